//! Reads an entry, following the student into another notation if none was chosen.

use super::desk::Unfinished;
use super::transcript::Transcript;
use crate::error::{Error, ErrorKind};
use crate::infer::{self, Session, Wants};
use crate::options::Notation;
use crate::source::{Fault, Source};
use crate::term::Program;

/// A program, with a copy of the session that it was read in.
pub struct Read {
    pub session: Session,
    pub program: Program,
    /// What the transcript and its session become, if the notation had to change.
    pub moved: Option<(Transcript, Session)>,
}

/// The notation stays as long as it reads what is typed. It changes to one that reads both the
/// entry and every definition so far.
pub fn read(transcript: &Transcript, session: &Session, source: &Source) -> Result<Read, Fault> {
    let here = read_in(session, source);
    if transcript.is_fixed {
        return here;
    }
    let elsewhere = |notation: Notation| {
        let (transcript, session) = transcript.translated(notation)?;
        let read = read_in(&session, source);
        Some(read.map(|read| Read { moved: Some((transcript, session)), ..read }))
    };
    if let Some(named) = Notation::of_file(source.name()) {
        if named == transcript.notation {
            return here;
        }
        return elsewhere(named).unwrap_or_else(|| Err(other_notation(transcript, source, named)));
    }
    let detect = || match infer::open(source, &transcript.settings.options) {
        Ok(opened) => opened.session.notation(),
        Err((notation, _)) => notation,
    };
    match here {
        // `twice f x = f (f x)` reads as OCaml, and `f : X` as Haskell, but nobody means that.
        Ok(read) if !transcript.has_definitions() => {
            let detected = detect();
            let is_misread = detected != transcript.notation && has_unbound_name(&read);
            let better = is_misread.then(|| elsewhere(detected)?.ok()).flatten();
            Ok(better.filter(|better| !has_unbound_name(better)).unwrap_or(read))
        }
        Err(fault) if fault.error.kind() == ErrorKind::Syntax && unfinished(&fault).is_none() => {
            let detected = detect();
            let closest = match elsewhere(detected) {
                Some(Ok(read)) => return Ok(read),
                Some(Err(closest)) => closest,
                None => out_of_reach(transcript, source, fault),
            };
            let others = Notation::ALL.into_iter().filter(|other| *other != detected);
            others.filter_map(elsewhere).find_map(Result::ok).ok_or(closest)
        }
        here => here,
    }
}

fn read_in(session: &Session, source: &Source) -> Result<Read, Fault> {
    let mut session = session.clone();
    Ok(Read { program: session.read(source)?, session, moved: None })
}

fn has_unbound_name(Read { session, program, .. }: &Read) -> bool {
    let outcomes = session.clone().run(program, Wants::default());
    let mut errors = outcomes.iter().filter_map(|outcome| outcome.result.as_ref().err());
    errors.any(|error| error.kind() == ErrorKind::Unbound)
}

/// Says so, if the entry is in a notation that does not read the definitions before it.
fn out_of_reach(transcript: &Transcript, source: &Source, mut fault: Fault) -> Fault {
    if let Ok(opened) = infer::open(source, &transcript.settings.options) {
        let name = opened.session.notation().name();
        fault.error = fault.error.help(format!(
            "{name} reads this, but not the definitions so far; `:set syntax {name}` starts a new session"
        ));
    }
    fault
}

fn other_notation(transcript: &Transcript, source: &Source, named: Notation) -> Fault {
    let (file, named, current) = (source.name(), named.name(), transcript.notation.name());
    let message = format!("{file} is in {named}, but this session's definitions are in {current}");
    Error::new(ErrorKind::Input, message)
        .help(format!("`:set syntax {named}` starts a new session"))
        .into()
}

/// Whether more text could mend the fault, because reading stopped only when the text did.
pub fn unfinished(Fault { source, error }: &Fault) -> Option<Unfinished> {
    let place = error.labels().first().filter(|_| error.kind() == ErrorKind::Syntax)?.span;
    if ["/*", "(*", "{-"].contains(&source.slice(place)) {
        return Some(Unfinished::Comment);
    }
    // Layout is marked with control characters.
    let rest = source.text().get(place.start()..)?;
    rest.chars().all(|c| c.is_whitespace() || c.is_control()).then_some(Unfinished::Statement)
}
