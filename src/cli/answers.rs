//! The commands about answers: `subst`, `compare` and `check`.

use clap::{Args, Subcommand};

use super::Surroundings;
use super::arguments::Inputs;
use crate::error::{Error, ErrorKind};
use crate::options::Options;
use crate::report::Report;

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Compose substitutions, and apply the result to a type
    #[command(
        after_help = "Example:\n  tyrecon subst --apply 'A -> B' -e '[A := Bool] o [B := A -> Nat]'"
    )]
    Subst {
        #[command(flatten)]
        inputs: Inputs,
        /// The type to apply it to
        #[arg(long, value_name = "TYPE", allow_hyphen_values = true)]
        apply: Option<String>,
    },
    /// Say which of two types is more general, or a subtype of the other
    #[command(
        after_help = "Example:\n  tyrecon compare --subtypes 'Nat < Int' 'Int -> Nat' 'Nat -> Int'"
    )]
    Compare {
        /// The first type
        a: String,
        /// The second type
        b: String,
        /// Compare by subtyping, with base types in this order, such as 'Nat < Int < Float'
        #[arg(long, value_name = "ORDER")]
        subtypes: Option<String>,
    },
    /// Mark one answer about the input's last statement
    #[command(
        after_help = "Example:\n  tyrecon check --type '(a -> a) -> a -> a' -e '\\f. \\x. f (f x)'"
    )]
    Check {
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        answer: Answer,
        /// Give the verdict and a hint, but not the right answer
        #[arg(long)]
        no_spoilers: bool,
    },
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
pub struct Answer {
    /// The principal type, or 'untypable'
    #[arg(long = "type", value_name = "TYPE", allow_hyphen_values = true)]
    pub ty: Option<String>,
    /// The constraint set, as 'T | {…}' or '{…}'
    #[arg(long, value_name = "SET", allow_hyphen_values = true)]
    pub constraints: Option<String>,
    /// The most general unifier of the input's equations, or 'fail'
    #[arg(long, value_name = "SUBST", allow_hyphen_values = true)]
    pub unifier: Option<String>,
    /// A principal solution, as '(σ, T)'
    #[arg(long, value_name = "PAIR", allow_hyphen_values = true)]
    pub solution: Option<String>,
}

pub fn run(_: &Command, _: &Options, _: &Surroundings<'_>, _: &mut Report) -> Result<(), Error> {
    Err(Error::new(ErrorKind::Input, "this command is not wired up"))
}
