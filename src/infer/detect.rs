//! Chooses an input's notation.

use std::cmp::Reverse;

use super::Session;
use crate::error::{Error, ErrorKind};
use crate::options::{Notation, Options, Prelude};
use crate::source::{Fault, Source};
use crate::syntax;
use crate::term::{Program, StatementKind, Term, TermId};

/// A program that has been read, with the session to type it in.
pub struct Opened {
    pub session: Session,
    pub program: Program,
    /// Whether the notation was found by trying, not told by an option or a file's name.
    pub is_detected: bool,
}

/// Reads a program in the notation that the options or its name give, or else in the first of the
/// four that reads it. A failure comes with the notation that it is about.
pub fn open(source: &Source, options: &Options) -> Result<Opened, (Notation, Fault)> {
    let implied = match options.prelude {
        Prelude::Cardelli => Some(Notation::Tapl),
        Prelude::Kfpts => Some(Notation::Haskell),
        _ => None,
    };
    if let Some(notation) = options.syntax.or(Notation::of_file(source.name())).or(implied) {
        let opened = Session::new(notation, options).and_then(|mut session| {
            Ok(Opened { program: session.read(source)?, session, is_detected: false })
        });
        return opened.map_err(|fault| (notation, fault));
    }
    let mut failures: Vec<(Rank, Notation, Fault)> = Vec::new();
    // Loading a prelude takes longer than typing an exercise, so a notation that cannot read the
    // text waits until its error is needed.
    let mut notations = Notation::ALL;
    notations.sort_by_cached_key(|notation| syntax::rules_out(*notation, source));
    for notation in notations {
        match attempt(source, notation, options) {
            Ok(opened) if defines_as_haskell_does(&opened) => {
                return Ok(attempt(source, Notation::Haskell, options).unwrap_or(opened));
            }
            Ok(opened) => return Ok(opened),
            Err((Rank::Limit, fault)) => return Err((notation, fault)),
            Err((rank, fault)) => failures.push((rank, notation, fault)),
        }
    }
    let best =
        failures.into_iter().max_by_key(|(rank, notation, _)| (*rank, Reverse(*notation as usize)));
    let Some((rank, notation, mut fault)) = best else {
        return Err((
            Notation::Tapl,
            Error::new(ErrorKind::Syntax, "no notation reads this").into(),
        ));
    };
    if matches!(rank, Rank::ReadTo(_)) && notation != Notation::Tapl {
        let name = notation.name();
        fault.error = fault.error.note(format!(
            "no notation reads all of this, and {name} reads the most; `--syntax` picks one"
        ));
    }
    Err((notation, fault))
}

/// How sure a failure makes it that the input is in the notation that was tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// It was read up to this offset.
    ReadTo(usize),
    /// It was all read, but an assumption was not.
    Assumption,
    /// It has a construct of the notation that is outside the subset.
    OutsideSubset,
    /// It is too large or too deep, as it would be in any other.
    Limit,
}

fn attempt(
    source: &Source,
    notation: Notation,
    options: &Options,
) -> Result<Opened, (Rank, Fault)> {
    let mut session =
        Session::with_built_ins(notation, options).map_err(|fault| (Rank::Limit, fault))?;
    let assumed = session.assume();
    let program = session.read(source).map_err(|fault| {
        let offset = fault
            .error
            .labels()
            .first()
            .map_or(0, |label| fault.source.written_range(label.span).start);
        let rank = match fault.error.kind() {
            ErrorKind::Limit => Rank::Limit,
            _ if syntax::is_outside_subset(&fault.error) => Rank::OutsideSubset,
            _ => Rank::ReadTo(offset),
        };
        (rank, fault)
    })?;
    assumed.map_err(|fault| (Rank::Assumption, fault))?;
    Ok(Opened { session, program, is_detected: true })
}

/// `twice f x = f (f x)` is a comparison to ML, of a name that nothing binds. Nobody means that.
fn defines_as_haskell_does(Opened { session, program, .. }: &Opened) -> bool {
    let terms = &program.terms;
    let name = |term: TermId| match terms[term] {
        Term::Var(name) => Some(name),
        _ => None,
    };
    let leftmost = |root: TermId| {
        let mut at = root;
        while let Term::App(function, argument) = terms[at] {
            at = if terms.span(argument).start() == terms.span(at).start() {
                argument
            } else {
                function
            };
            if name(at).is_none() && matches!(terms[at], Term::Const(_)) {
                at = argument;
            }
        }
        name(at)
    };
    let Some(statement) = program
        .statements
        .first()
        .filter(|_| matches!(session.notation(), Notation::Ocaml | Notation::Sml))
    else {
        return false;
    };
    let StatementKind::Term(term) = statement.kind else { return false };
    let is_unbound = leftmost(term).is_some_and(|name| session.context.get(name).is_none());
    is_unbound && program.source.slice(statement.span).contains('=')
}
