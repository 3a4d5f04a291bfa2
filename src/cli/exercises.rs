//! The commands about sheets: `generate`, `sheet` and `grade`.

use clap::Subcommand;

use super::Surroundings;
use super::arguments::Shared;
use crate::error::Error;
use crate::report::Report;

#[derive(Debug, Subcommand)]
pub enum Command {}

impl Command {
    /// Whether it only prints a result, and writes no file.
    pub fn can_be_in_fixture(&self) -> bool {
        match *self {}
    }
}

pub fn run(
    command: &Command,
    _: &Shared,
    _: &Surroundings<'_>,
    _: &mut Report,
) -> Result<(), Error> {
    match *command {}
}
