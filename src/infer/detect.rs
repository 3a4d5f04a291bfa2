//! Chooses an input's notation.

use std::cmp::Reverse;

use super::Session;
use crate::error::{Error, ErrorKind};
use crate::options::{Notation, Options, Prelude};
use crate::source::{Fault, Source};
use crate::syntax;
use crate::term::{Program, Statement, StatementKind};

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
        return opened.map_err(|fault| (notation, with_prelude_hint(source, options, fault)));
    }
    detect(source, options)
        .map_err(|(notation, fault)| (notation, with_prelude_hint(source, options, fault)))
}

fn with_prelude_hint(source: &Source, options: &Options, mut fault: Fault) -> Fault {
    if source.text().contains("case_")
        && options.prelude != Prelude::Kfpts
        && fault.error.kind() == ErrorKind::Syntax
    {
        fault.error = fault.error.help("`case_List` and its like need `--prelude kfpts`");
    }
    fault
}

fn detect(source: &Source, options: &Options) -> Result<Opened, (Notation, Fault)> {
    let mut failures: Vec<(Rank, Notation, Fault)> = Vec::new();
    // Loading a prelude takes longer than typing an exercise, so a notation that cannot read the
    // text waits until its error is needed.
    let mut notations = Notation::ALL;
    notations.sort_by_cached_key(|notation| syntax::rules_out(*notation, source));
    for notation in notations {
        match attempt(source, notation, options) {
            Ok(opened) => return second_opinion(source, options, opened),
            Err((Rank::Certain, fault)) => return Err((notation, fault)),
            Err((rank, fault)) => failures.push((rank, notation, fault)),
        }
    }
    // Only `tapl` has a dot after a lambda, so a notation that stops there has not got far.
    let has_lambda = source.text().contains(['λ', '\\']) || source.text().contains("lambda");
    failures.retain(|(_, notation, fault)| {
        let stops_at_dot =
            fault.error.labels().first().is_some_and(|label| fault.source.slice(label.span) == ".");
        *notation == Notation::Tapl || !(has_lambda && stops_at_dot)
    });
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
    /// It is past a limit, or has a construct of the notation that is outside the subset.
    Certain,
}

fn attempt(
    source: &Source,
    notation: Notation,
    options: &Options,
) -> Result<Opened, (Rank, Fault)> {
    let mut session =
        Session::with_built_ins(notation, options).map_err(|fault| (Rank::Certain, fault))?;
    let assumed = session.assume();
    let program = session.read(source).map_err(|fault| {
        let is_certain =
            fault.error.kind() == ErrorKind::Limit || syntax::is_outside_subset(&fault.error);
        let offset = fault
            .error
            .labels()
            .first()
            .map_or(0, |label| fault.source.written_range(label.span).start);
        (if is_certain { Rank::Certain } else { Rank::ReadTo(offset) }, fault)
    })?;
    assumed.map_err(|fault| (Rank::Assumption, fault))?;
    Ok(Opened { session, program, is_detected: true })
}

/// Overrules a reading that only works by taking another notation's words for unbound names.
fn second_opinion(
    source: &Source,
    options: &Options,
    opened: Opened,
) -> Result<Opened, (Notation, Fault)> {
    let symbols = &opened.session.types.symbols;
    let other = match opened.session.notation() {
        Notation::Tapl => {
            let has = |word: &str| symbols.find(word).is_some();
            (has("andalso") || has("orelse") || has("end") && (has("val") || has("fun")))
                .then_some(Notation::Sml)
        }
        Notation::Ocaml | Notation::Sml => {
            (!options.open && defines_as_haskell_does(&opened)).then_some(Notation::Haskell)
        }
        Notation::Haskell => None,
    };
    match other.map(|other| (other, attempt(source, other, options))) {
        Some((_, Ok(other))) => Ok(other),
        Some((Notation::Haskell, Err((rank, fault))))
            if rank == Rank::Certain || opened.program.statements.len() == 1 =>
        {
            Err((Notation::Haskell, fault))
        }
        _ => Ok(opened),
    }
}

/// `twice f x = f (f x)` is a comparison to ML, of a name that nothing binds. Nobody means that.
fn defines_as_haskell_does(Opened { session, program, .. }: &Opened) -> bool {
    const OPENERS: &str = "let if fun fn function match case try begin while for raise assert op";
    let Some(Statement { kind: StatementKind::Term(_), span }) = program.statements.first() else {
        return false;
    };
    let text = program.source.slice(*span).trim_start_matches(['(', ' ']);
    let word =
        text.split(|c: char| !c.is_alphanumeric() && !"_'.".contains(c)).next().unwrap_or_default();
    let is_bound =
        session.types.symbols.find(word).is_some_and(|name| session.context.get(name).is_some());
    let is_name = word.starts_with(char::is_lowercase)
        && !["true", "false"].contains(&word)
        && !OPENERS.split(' ').any(|opener| opener == word);
    let defines = text.split_once('=').is_some_and(|(left, right)| {
        !left.contains("->")
            && !left.ends_with(['<', '>', ':', '!'])
            && !right.starts_with(['=', '>'])
    });
    is_name && !is_bound && defines
}
