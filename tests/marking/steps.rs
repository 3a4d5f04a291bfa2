//! Unification steps.

use crate::outcomes::{assert_all, result};

const ARROWS: &str = "{X -> Y = Y -> Nat}";

#[test]
fn steps_may_be_written_in_many_ways() {
    assert_all(
        "steps",
        &[],
        &[
            [ARROWS, "{X = Y, Y = Nat}\n{X = Nat, Y = Nat}", "correct", ""],
            [
                ARROWS,
                "1. X -> Y = Y -> Nat\n2. X = Y, Y = Nat (decompose)\n3. Y = Nat [X := Y]\n4. ∅ [Y := Nat]",
                "correct",
                "",
            ],
            [
                ARROWS,
                "{X = Y, Y = Nat} [X := Y]\n\n⇒ {Y = Nat} [Y := Nat]\n⇒ {}\nσ = [X ↦ Nat, Y ↦ Nat]",
                "correct",
                "",
            ],
            [
                ARROWS,
                "{X = Y, Y = Nat}\n{Y = Nat} [X := Y]\n{} [X := Nat, Y := Nat]\n{X = Nat, Y = Nat}",
                "correct",
                "",
            ],
            [ARROWS, "{X = Y, Y = Nat}", "incomplete", "not empty"],
            [
                ARROWS,
                "{X -> Y = Y -> Nat}\n{X = Nat, Y = Nat}",
                "equivalent, 2 equivalent",
                "no one step",
            ],
            [
                ARROWS,
                "{X = Y, Y = Nat} by delete\n{X = Nat, Y = Nat}",
                "equivalent, 1 equivalent",
                "The step is decompose",
            ],
            [
                "{Nat -> X = Bool -> X}",
                "{Nat -> X = Bool -> X}\nfail",
                "equivalent, 2 equivalent",
                "more steps",
            ],
            ["{Nat -> X = Bool -> X}", "{Nat = Bool, X = X}\nfail (clash)", "correct", ""],
            ["λf. f 0", "{A = Nat -> B}\n{} [A := Nat -> B]", "correct", ""],
            ["λf. f 0", "{A = B -> Nat}\n{} [A := B -> Nat]", "wrong, 1 wrong", "not the term's"],
        ],
    );
    assert_all(
        "steps",
        &["--course", "cs421"],
        &[
            [
                "{f(g(y)) = f(x)}",
                "Unify {(f(g(y)) = f(x))}\n= Unify {(g(y) = x)} by Decompose on (f(g(y)) = f(x))\n= Unify {(x = g(y))} by Orient\n= Unify {} o {x -> g(y)} by Eliminate",
                "correct",
                "",
            ],
            ["{f(a) = x}", "{} [x := f(a)]", "equivalent, 1 equivalent", "two steps"],
        ],
    );
    assert_all(
        "steps",
        &["--recursive-types"],
        &[["{X = X -> Nat}", "{} [X := μY. Y -> Nat]", "correct", ""]],
    );
}

#[test]
fn a_wrong_step_says_what_happened() {
    assert_all(
        "steps",
        &[],
        &[
            [ARROWS, "{X = Y}\n{} [X := Y]", "wrong, 1 wrong", "was lost"],
            [ARROWS, "{X = Nat, Y = Y}\n{X = Nat}", "wrong, 1 wrong", "arrow were crossed"],
            [
                "{X = Nat, Y = X -> X}",
                "{Y = Nat -> X} [X := Nat]",
                "wrong, 1 wrong",
                "not applied throughout",
            ],
            ["{X = X -> Nat}", "{} [X := X -> Nat]", "wrong, 1 wrong", "occurs check was missed"],
            [
                "{X = Y -> Y, Y = X}",
                "{} [X := Y -> Y, Y := X]",
                "wrong, 1 wrong",
                "occurs check was missed",
            ],
            ["{Nat = Bool, X = Y}", "{X = Y}", "wrong, 1 wrong", "clash was missed"],
            [ARROWS, "{X = Y, Y = Nat}\nfail", "wrong, 2 wrong", "have a solution"],
            [
                ARROWS,
                "{X = Y, Y = Nat}\n{Y = Nat} [X := Y]\n{} [Y := Nat]\n[X := Y, Y := Nat]",
                "wrong, 4 wrong",
                "not the unifier",
            ],
            ["{X = Nat}", "{} [X := Nat, Z := Bool]", "wrong, 1 wrong", "does not follow"],
        ],
    );
}

#[test]
fn every_part_of_a_step_is_marked() {
    let pair = "{X -> Y = Nat -> Bool}";
    assert_all(
        "steps",
        &[],
        &[
            [
                pair,
                "Step 1: unify({X = Nat, Y = Bool}) (taken apart)\nStep 2: {Y = Bool} by eliminate [X ↦ Nat]",
                "correct",
                "",
            ],
            [
                pair,
                "{X = Nat, Y = Bool}\n{X = Nat}\nmgu = [X ↦ Nat]",
                "wrong, 3 wrong",
                "not the unifier",
            ],
            [
                pair,
                "{X = Nat, Y = Bool}\n{Y = Bool} by eliminate [X ↦ Bool]",
                "wrong, 2 wrong",
                "does not follow",
            ],
            [
                pair,
                "{X = Nat, Y = Bool}\n{Y = Bool} (eliminate X := Bool)",
                "wrong, 2 wrong",
                "does not follow",
            ],
            [
                pair,
                "{X = Nat, Y = Bool} by Decompose on (Bool = Nat)",
                "wrong, 1 wrong",
                "not there",
            ],
        ],
    );
}

#[test]
fn the_first_line_for_a_term_is_marked_whole() {
    assert_all(
        "steps",
        &[],
        &[
            ["λf. f 0", "{A = Nat -> B} [A := Nat -> B]", "correct", ""],
            ["λf. f 0", "{A = Nat -> B} [A := Bool]", "wrong, 1 wrong", "binding"],
            ["λx. x x", "{A = A -> B}\nfail", "correct", ""],
            ["λx. x x", "fail", "equivalent, 1 equivalent", "constraints are not given"],
        ],
    );
}

#[test]
fn a_recursive_type_is_no_unifier_where_types_are_finite() {
    assert_all(
        "steps",
        &[],
        &[["{X = X -> Nat}", "[X := μY. Y -> Nat]", "wrong, 1 wrong", "finite"]],
    );
}

#[test]
fn the_last_line_must_keep_the_whole_unifier() {
    let (chain, steps) = ("{X = Y -> Y, Y = Nat}", "{Y = Nat} [X := Y -> Y]\n{} [Y := Nat]\n");
    let ending = |last: &str| format!("{steps}{last}");
    let composed =
        |last: &str| format!("unify({{Y = Nat}}) ∘ [X ↦ Y -> Y]\n= unify({{}}) ∘ {last}");
    assert_all(
        "steps",
        &[],
        &[
            [chain, &ending("{X = Nat -> Nat, Y = Nat}"), "correct", ""],
            [chain, &ending("σ = {X = Nat -> Nat, Y = Nat}"), "correct", ""],
            [chain, &ending("mgu: X = Nat -> Nat, Y = Nat"), "correct", ""],
            [chain, &ending("{Y = Nat}"), "wrong, 3 wrong", "binding was lost"],
            [chain, &ending("σ = {Y = Nat}"), "wrong, 3 wrong", "not the unifier"],
            [chain, &ending("σ = {X = Y -> Y, Y = Nat}"), "wrong, 3 wrong", "not the unifier"],
            [chain, &ending("{X = Y -> Y, Y = Nat}"), "incomplete", "not yet a solved form"],
            [chain, &composed("[Y ↦ Nat] ∘ [X ↦ Y -> Y]"), "correct", ""],
            [chain, &composed("[X ↦ Y -> Y] ∘ [Y ↦ Nat]"), "wrong, 2 wrong", "composed here"],
            ["{X = Nat, Y = Bool}", "{X = Nat}", "incomplete", "was dropped"],
            ["{X = Nat, Y = Bool}", "{X = Nat} [Y := Bool]", "correct", ""],
            ["{X = Nat, Y = Bool}", "{X = Nat}\n{}", "correct", ""],
        ],
    );
    let listed = result(&[], "steps", chain, &composed("[X ↦ Y -> Y, Y ↦ Nat]"));
    assert!(listed["notes"].to_string().contains("applied to each other"), "{listed}");
}

#[test]
fn words_between_and_after_equations_are_no_types() {
    let (cycle, two) = ("{X = X -> Nat}", "{X -> Y = Nat -> Bool}");
    assert_all(
        "steps",
        &[],
        &[
            [cycle, "fail: X occurs in X -> Nat", "correct", ""],
            [cycle, "fail: occurs check", "correct", ""],
            [cycle, "no unifier, occurs check", "correct", ""],
            [two, "fail: Nat is not Bool", "wrong, 1 wrong", "have a solution"],
            [two, "X = Nat and Y = Bool", "correct", ""],
            ["Unify X -> Y = Nat -> Bool", "X = Nat, and Y = Bool", "correct", ""],
        ],
    );
    assert_all(
        "unifier",
        &[],
        &[
            [cycle, "fail: X occurs in X -> Nat", "correct", ""],
            [two, "X = Nat and Y = Bool", "correct", ""],
            [two, "X := Nat ∧ Y := Bool", "correct", ""],
            ["X = Nat and Y = X", "[X := Nat, Y := Nat]", "correct", ""],
            ["X = and(a, Y)", "X = and(a, Y)", "correct", ""],
        ],
    );
    assert_all(
        "type",
        &[],
        &[["0", "Nat ---> Bool", "wrong", ""], ["succ", "Nat ---> Nat", "correct", ""]],
    );
    assert_all(
        "solution",
        &[],
        &[["λx:X. x 0", "σ = [X ↦ Nat → A], T = (Nat → A) → A", "correct", ""]],
    );
}

#[test]
fn a_step_may_be_wrapped() {
    let problem = "{X = Nat -> Y, Z -> X = U -> X}";
    let rest = "{Z = U, Nat -> Y = Nat -> Y}\n{Z = U}";
    let answers = [
        "{Z -> Nat -> Y\n  = U -> Nat -> Y}  [X ↦ Nat -> Y]  by eliminate",
        "{Z -> Nat -> Y = U -> Nat -> Y}\n  [X ↦ Nat -> Y]  by eliminate",
        "{Z -> Nat -> Y = U -> Nat -> Y}  [X\n  ↦ Nat -> Y]  by\n  eliminate",
    ];
    for first in answers {
        assert_all("steps", &[], &[[problem, &format!("{first}\n{rest}"), "correct", ""]]);
    }
    let unclosed = "{X = Y, Y = Nat\n{X = Y, Y = Nat}\n{X = Nat, Y = Nat}";
    assert_all("steps", &[], &[[ARROWS, unclosed, "incomplete, 1 unreadable", ""]]);
}

#[test]
fn separate_steps_are_not_joined() {
    for answer in [
        "X -> Y = Y -> Nat,\nX = Y, Y = Nat,\nX = Nat, Y = Nat.",
        "{X = Y, Y = Nat}\n{Y = Nat} [X ↦ Y]\n{} [Y ↦ Nat]\nX = Y, Y = Nat\nX = Nat, Y = Nat",
        "{X -> Y = Y -> Nat}\n  [X = Y, Y = Nat] by decompose\n[X = Nat, Y = Nat]",
        "σ = {X = Y, Y = Nat}\nσ = {X = Nat, Y = Nat}",
    ] {
        assert_all("steps", &[], &[[ARROWS, answer, "correct", ""]]);
    }
}

#[test]
fn a_check_that_passes_is_no_failure() {
    for answer in ["occurs check: ok, X = X -> Nat", "none (the identity)"] {
        assert_all("unifier", &[], &[["{X = X -> Nat}", answer, "no verdict", ""]]);
    }
}

#[test]
fn a_first_line_may_be_the_orient_step() {
    let marked = result(&["--course", "cs421"], "steps", "Nat = X", "{X = Nat} by Orient");
    assert!(marked["lines"][0]["reason"].as_str().unwrap().contains("Orient on"), "{marked}");
}

#[test]
fn what_follows_the_last_set_is_read_as_one_result() {
    let (problem, steps) = ("{X = Nat, Y = X}", "{Y = Nat} [X ↦ Nat]\n{}");
    let ending = |last: &str| format!("{steps}{last}");
    assert_all(
        "steps",
        &[],
        &[
            [problem, &ending(" [Y ↦ Nat]\nσ = [Y ↦ Nat]\n  ∘ [X ↦ Nat]"), "correct", ""],
            [problem, &ending(" [Y ↦ Nat]\nX ↦ Nat,\nY ↦ Nat"), "correct", ""],
            [problem, &ending(" [Y ↦ Nat]\nX = Nat\nY = Nat"), "correct", ""],
            [problem, &ending(" mgu = [X ↦ Nat, Y ↦ Nat]"), "correct", ""],
            [problem, &ending(" mgu = [Y ↦ Nat]"), "wrong, 2 wrong", "binding was lost"],
            ["{X = X → Nat}", "fail: cannot bind X (occurs check)", "correct", ""],
            ["λx. succ x", "{X = Nat}\n{} [X ↦ Nat]\nType: Nat → Nat", "correct", ""],
        ],
    );
}

#[test]
fn the_steps_for_a_term_leave_its_classes_out() {
    let steps = "{a -> a = x -> r}\n{a = x, a = r}\n{a = r, x = r}";
    assert_all("steps", &["--syntax", "haskell"], &[["\\x -> negate x", steps, "correct", ""]]);
    let steps = "{'a -> 'a = 'x -> 'r}\n{'a = 'x, 'a = 'r}\n{'a = 'r, 'x = 'r}";
    assert_all("steps", &["--syntax", "sml"], &[["fn x => ~ x", steps, "correct", ""]]);
}
