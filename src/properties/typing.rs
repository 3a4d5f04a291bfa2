//! Principal types of random terms: the methods and the variations on the rules must agree.

use super::terms::TermBuilder;
use super::{Choices, for_all};
use crate::infer::{Outcome, RunOptions, Session};
use crate::notation::Notation;
use crate::solve::TextbookSolver;
use crate::source::Source;
use crate::types::{Type, match_types};

const CASES: u32 = 100;

fn session() -> Session {
    super::session(Notation::Tapl)
}

/// Types the last statement with options given as `name=value`.
fn run(session: &mut Session, text: &str, options: &str, run_options: RunOptions) -> Outcome {
    session.set_options(&super::options(options));
    let program = session.read(&Source::new("", text)).unwrap();
    session.run(&program, run_options).pop().unwrap()
}

/// The principal type. Types are hash-consed, and a finished one has its variables numbered by first
/// appearance, so two results compare with `==`.
fn type_of(session: &mut Session, text: &str, options: &str) -> Option<Type> {
    run(session, text, options, RunOptions::default())
        .result
        .ok()
        .map(|typing| typing.schemes[0].body())
}

/// The type that the textbook solver finds for the constraints as they are shown.
fn solve_as_shown(session: &mut Session, text: &str, options: &str) -> Option<Type> {
    let outcome =
        run(session, text, options, RunOptions { constraints: true, ..RunOptions::default() });
    let generated = outcome.working.unwrap().generated.unwrap();
    let sigma = TextbookSolver::default()
        .unify(&mut session.types, &generated.constraints.pairs())
        .unwrap()
        .ok()?;
    Some(sigma.apply(&mut session.types, generated.ty()?))
}

fn are_variants(session: &mut Session, one: Option<Type>, other: Option<Type>) -> bool {
    let types = &mut session.types;
    match (one, other) {
        (Some(one), Some(other)) => {
            match_types(types, &[(one, other)]).is_ok()
                && match_types(types, &[(other, one)]).is_ok()
        }
        _ => one == other,
    }
}

#[test]
fn a_term_that_is_built_from_a_type_has_one() {
    for_all(CASES, |choices| {
        let text = TermBuilder::typable(&choices);
        assert!(type_of(&mut session(), &text, "").is_some(), "{text}");
    });
}

#[test]
fn every_method_let_rule_and_rule_set_gives_the_same_type() {
    for_all(CASES, |choices| {
        let (session, text) = (&mut session(), TermBuilder::any(&choices, false));
        let base = format!("value-restriction={}", choices.clone().pick(&["off", "on"]));
        let expected = type_of(session, &text, &base);
        for variation in [
            "method=w",
            "method=j",
            "let=substitute",
            "rules=cs3110 method=j",
            "rules=per-node let=substitute",
        ] {
            assert_eq!(
                type_of(session, &text, &format!("{base} {variation}")),
                expected,
                "{}: {}",
                variation,
                text
            );
        }
        let rules = choices.clone().pick(&["tapl", "cs3110", "per-node"]);
        let shown = solve_as_shown(session, &text, &format!("{base} let=generalize rules={rules}"));
        assert!(are_variants(session, shown, expected), "{}: {}", rules, text);
    });
}

#[test]
fn the_methods_agree_without_polymorphism_and_without_the_occurs_check() {
    for_all(CASES, |choices| {
        let (session, text) = (&mut session(), TermBuilder::any(&choices, false));
        for base in ["let=mono", "groups=whole", "recursive-types=on"] {
            let (one, other) = (
                type_of(session, &text, base),
                type_of(session, &text, &format!("{base} method=w")),
            );
            assert!(are_variants(session, one, other), "{}: {}", base, text);
        }
    });
}

#[test]
fn renaming_bound_variables_changes_nothing() {
    for_all(CASES, |choices| {
        let mut constraints = {
            let mut session = session();
            move |text: &str| {
                let outcome = run(
                    &mut session,
                    text,
                    "",
                    RunOptions { constraints: true, ..RunOptions::default() },
                );
                let generated = outcome.working.unwrap().generated.unwrap();
                (
                    generated.ty(),
                    generated.constraints.pairs(),
                    outcome.result.ok().map(|typing| typing.schemes[0].body()),
                )
            }
        };
        assert_eq!(
            constraints(&TermBuilder::any(&choices, false)),
            constraints(&TermBuilder::any(&choices, true))
        );
    });
}

#[test]
fn a_printed_type_reads_back_as_the_same_type() {
    for_all(CASES, |choices| {
        let (session, text) = (&mut session(), TermBuilder::typable(&choices));
        let ty = type_of(session, &text, "").unwrap();
        let printed = session.types.show(ty);
        for printed in [crate::types::ascii(&printed).into_owned(), printed] {
            assert_eq!(type_of(session, &format!("{text} as {printed}"), ""), Some(ty));
        }
    });
}

#[test]
fn an_iterative_type_is_at_least_as_general_as_milners() {
    for_all(CASES, |choices| {
        let (session, text) = (&mut session(), TermBuilder::any(&choices, false));
        if let Some(milner) = type_of(session, &text, "") {
            let iterative = type_of(session, &text, "recursion=iterative");
            assert!(
                iterative
                    .is_some_and(|ty| match_types(&mut session.types, &[(ty, milner)]).is_ok()),
                "{}",
                text
            );
        }
    });
}

#[test]
fn a_reported_core_is_solvable_without_any_one_equation() {
    for_all(CASES, |choices| {
        let (session, text) = (&mut session(), TermBuilder::any(&choices, false));
        let outcome = run(
            session,
            &text,
            "let=generalize",
            RunOptions { constraints: true, ..RunOptions::default() },
        );
        if let Some(error) = run(session, &text, "", RunOptions::default()).result.err() {
            let equations = outcome.working.unwrap().generated.unwrap().constraints.pairs();
            let mut solves = |dropped: usize| {
                let kept: Vec<_> = error
                    .core()
                    .iter()
                    .filter(|number| **number != dropped)
                    .map(|number| equations[number - 1])
                    .collect();
                TextbookSolver::default().unify(&mut session.types, &kept).unwrap().is_ok()
            };
            assert!(!solves(0) && error.core().iter().all(|number| solves(*number)), "{}", text);
        }
    });
}

/// The properties above would say little if nearly all terms were of one kind.
#[test]
fn careless_terms_are_typable_and_not_in_fair_shares() {
    let session = &mut session();
    let terms = Choices::supply().take(200).map(|choices| TermBuilder::any(&choices, false));
    let typable = terms.filter(|text| type_of(session, text, "").is_some()).count();
    assert!((60..=170).contains(&typable), "{typable} of 200 are typable");
}
