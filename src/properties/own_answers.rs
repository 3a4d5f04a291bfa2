//! tyrecon's own answer of each kind is marked correct, on the random programs that are compared
//! with the compilers.

use super::setting;
use super::soundness::random::programs;
use crate::infer::{RunOptions, Session};
use crate::mark::{Kind, Problem, Verdict};
use crate::notation::Notation;
use crate::options::Options;
use crate::source::Source;

const KINDS: [Kind; 6] =
    [Kind::Type, Kind::Constraints, Kind::Unifier, Kind::Solution, Kind::Steps, Kind::Derivation];

fn check_own_answers(notation: Notation) {
    let count = setting("TYRECON_PROGRAMS", 8) as usize;
    let (declarations, mut next) = programs(notation);
    let mut session = Session::new(notation, &Options::default()).unwrap();
    let shared = session.read(&Source::new("", &declarations)).unwrap();
    session.run(&shared, RunOptions::default());
    let (mut marked, mut faults) = (0, Vec::new());
    for text in std::iter::repeat_with(&mut next).take(count) {
        let mut session = session.clone();
        let Ok(program) = session.read(&Source::new("", &text)) else { continue };
        for kind in KINDS {
            // Some derivations cannot be marked, and are refused.
            let Ok(mut problem) = Problem::in_session(kind, session.clone(), &program) else {
                continue;
            };
            let own = problem.model_answer();
            marked += 1;
            let why = match problem.mark(&Source::new("", &own)) {
                Ok(marking) if matches!(marking.verdict, Verdict::Correct | Verdict::Undecided) => {
                    continue;
                }
                Ok(marking) => marking.reason(true),
                Err(fault) => fault.error.message().to_owned(),
            };
            faults.push(format!("{}: {why}\n{text}\n", kind.name()));
        }
    }
    assert!(faults.is_empty(), "{} of {marked}:\n{}", faults.len(), faults.join("\n"));
    assert!(marked > count, "{marked}");
}

#[test]
fn own_answers_are_correct_in_ocaml() {
    check_own_answers(Notation::Ocaml);
}

#[test]
fn own_answers_are_correct_in_sml() {
    check_own_answers(Notation::Sml);
}

#[test]
fn own_answers_are_correct_in_haskell() {
    check_own_answers(Notation::Haskell);
}
