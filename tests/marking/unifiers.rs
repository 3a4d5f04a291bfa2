//! Unifiers and solutions.

use crate::outcomes::{assert_marks, assert_verdicts};
use crate::support::tyrecon;

#[test]
fn unifiers() {
    assert_marks(
        &[],
        "unifier",
        "X → Y = Y → Z, W = W",
        &[
            ("[X ↦ Z, Y ↦ Z]", "correct"),
            ("[Y ↦ X, Z ↦ X, W ↦ W]", "correct"),
            ("[X ↦ A, Y ↦ A, Z ↦ A]", "correct"),
            ("[X ↦ W, Y ↦ W, Z ↦ W, W ↦ X]", "correct"),
            ("[X ↦ A, Y ↦ A, Z ↦ A, A ↦ Nat]", "correct"),
            ("[X ↦ W, Y ↦ W, Z ↦ W]", "too-specific"),
            ("[X ↦ Z, Y ↦ Z, W ↦ Nat]", "too-specific"),
            ("[X ↦ Y, Y ↦ Z]", "wrong not-applied-throughout"),
            ("[X ↦ Y] ∘ [Y ↦ Z]", "wrong composition-order"),
            ("[X ↦ Y]; [Y ↦ Z]", "correct"),
            ("[X ↦ Y, Y ↦ X, Z ↦ X]", "wrong"),
            ("[]", "wrong"),
            ("fail", "wrong"),
            ("[Nat ↦ X]", "!syntax"),
        ],
    );
    assert_marks(
        &[],
        "unifier",
        "f(X, a) = f(Y, Z)",
        &[
            ("{X/Y, Z/a}", "correct"),
            ("{Y/X, a/Z}", "correct"),
            ("X = Y, Z = a", "correct"),
            ("{X/b, Y/b, Z/a}", "too-specific"),
            ("{X/a, a/Z}", "!syntax"),
        ],
    );
    assert_marks(&[], "unifier", "X = Nat", &[("[X ↦ Int]", "wrong")]);
    assert_marks(
        &[],
        "unifier",
        "λx:X. x 0",
        &[("[X ↦ Int → ?X0]", "correct"), ("[X ↦ Nat → A]", "correct")],
    );
    assert_marks(&[], "unifier", "X = Y =", &[("[]", "!syntax")]);
}

#[test]
fn solutions() {
    assert_marks(
        &[],
        "solution",
        "f : X; a : Y; g : W; f a",
        &[
            ("([X ↦ Y → Z], Z)", "correct"),
            ("([X ↦ A → X, Y ↦ A], X)", "correct"),
            ("([X ↦ Y → W], W)", "too-specific reused-variable"),
            ("([X ↦ Y → Nat], Nat)", "too-specific"),
            ("([X ↦ Y → Nat], Z)", "wrong"),
            ("([X ↦ Y → Z, Z ↦ Nat], Nat)", "wrong not-applied-throughout"),
            ("([], Z)", "wrong"),
        ],
    );
    assert_marks(
        &[],
        "solution",
        "λx:X. succ x",
        &[
            ("[X ↦ Nat], Nat → Nat", "correct"),
            ("([X ↦ Nat], X → Nat)", "wrong not-applied-throughout"),
            ("([X ↦ Nat], Nat)", "wrong body-type"),
        ],
    );
    assert_marks(&[], "solution", "f : X; let y = f 0; y", &[("([X ↦ Nat → A], A)", "correct")]);
    assert_marks(
        &["--syntax", "ocaml"],
        "solution",
        "fun (f : 'a) -> f 1",
        &[("({int -> 'b / 'a}, (int -> 'b) -> 'b)", "correct")],
    );
    assert_marks(
        &["--syntax", "haskell"],
        "solution",
        "\\x -> x == x",
        &[("([], Eq a => a -> Bool)", "correct"), ("([], a -> Bool)", "wrong")],
    );
}

#[test]
fn substitutions_are_read_in_every_spelling() {
    assert_verdicts(
        &[],
        "unifier",
        &[(
            "P = bool, Q = P -> P",
            &[
                ("{bool/P}{bool->bool/Q}", "correct"),
                ("{P->P/Q} {bool/P}", "correct"),
                ("{bool/P}{P->P/Q}", "wrong"),
                ("{| P->P/Q, bool/P |}", "correct"),
                ("{| bool/P, P->P/Q |}", "wrong"),
                ("[P ↦ bool][Q ↦ bool → bool]", "correct"),
                ("[P ↦ bool][Q ↦ P → P]", "refused"),
                ("{bool/P}, {P->P/Q}", "refused"),
                ("[(P, bool); (Q, bool -> bool)]", "correct"),
                ("{P ~> bool, Q \\pointer bool -> bool}", "correct"),
                ("substitution: P=bool Q=bool->bool", "correct"),
                ("[P 7→ bool, Q7→ bool → bool]", "correct"),
                ("The mgu is σ = {P := bool, Q := bool -> bool}", "correct"),
            ],
        )],
    );
}

#[test]
fn a_term_s_unifier_may_have_the_student_s_own_fresh_names() {
    assert_verdicts(
        &[],
        "unifier",
        &[
            (
                "λp:P. λr:R. λq:Q. r (p q)",
                &[
                    ("[P ↦ Q → M, R ↦ M → N]", "correct"),
                    ("[P ↦ Q → M, R ↦ M → M]", "too-specific"),
                    ("[P ↦ Q → M, R ↦ N → M]", "wrong"),
                ],
            ),
            (
                "λx:X. λy:Y. λz:Z. (x z) (y z)",
                &[
                    ("[X ↦ Z → B → C, Y ↦ Z → B, A ↦ B → C]", "correct"),
                    ("[X ↦ Z → B → C, Y ↦ Z → B]", "correct"),
                    ("[X ↦ Z → B → C, Y ↦ Z → B, A ↦ Nat]", "wrong"),
                ],
            ),
            (
                "fun g -> not (g 1)",
                &[
                    ("{int -> bool / 'a, bool / 'b, bool / 'c}", "correct"),
                    ("{int -> bool / 'a, bool / 'b, int / 'c}", "wrong"),
                    ("{int / 'a}", "wrong"),
                    ("{}", "wrong"),
                ],
            ),
        ],
    );
}

#[test]
fn a_definition_is_not_taken_for_an_equation() {
    assert_verdicts(
        &[],
        "unifier",
        &[
            ("let apply f x = f x", &[("none", "wrong")]),
            ("apply f x = f x", &[("none", "wrong")]),
            ("fun apply f x = f x", &[("none", "wrong")]),
            ("let apply f x = g x", &[("none", "correct"), ("[]", "refused")]),
            ("pair a b = pair b a", &[("[a ↦ b]", "correct")]),
            ("f x = x", &[("none", "correct")]),
        ],
    );
    assert_verdicts(&["--syntax", "haskell"], "unifier", &[("f x = x", &[("none", "wrong")])]);
}

#[test]
fn a_student_s_own_names_may_be_the_rules_in_another_order() {
    let cases = [("{'a -> 'c / 'b}", "correct"), ("{'a -> 'a / 'b}", "wrong")];
    assert_marks(&["--course", "cs3110"], "unifier", "fun f x -> f x", &cases);
}

#[test]
fn a_variable_of_the_term_counts_though_no_equation_has_it() {
    let cases = [
        ("[X ↦ Nat → A]", "correct"),
        ("[X ↦ Nat → ?X0, Y ↦ Bool]", "too-specific"),
        ("[X ↦ Nat → Y]", "too-specific"),
    ];
    assert_marks(&[], "unifier", "λx:X. λy:Y. x 0", &cases);
}

#[test]
fn equations_in_braces_get_their_own_error() {
    let run = tyrecon(&["check", "--unifier=[]"], "{X = μY. Y → Nat}");
    assert!(run.exit == 2 && run.stderr.contains("this is a recursive type"), "{run:?}");
}

#[test]
fn a_variable_may_stand_for_a_constructor() {
    let (haskell, steps) = (["--syntax", "haskell"], "{f b -> f () = [x] -> r}");
    let problem = "void :: f b -> f ()\nvoid []";
    let ending = |rest: &str| format!("{steps}\n{{f b = [x], f () = r}}\n{rest}");
    let right = ending("{f = [], b = x, f () = r}\n{f = [], b = x, [()] = r}");
    let wrong = ending("{f = Maybe, b = x, f () = r}\n{f = Maybe, b = x, Maybe () = r}");
    crate::outcomes::assert_all(
        "steps",
        &haskell,
        &[[problem, &right, "correct", ""], [problem, &wrong, "wrong, 3 wrong", ""]],
    );
    crate::outcomes::assert_all("type", &haskell, &[["id", "(->) a a", "correct", ""]]);
}

#[test]
fn a_record_type_may_be_a_side_of_an_equation() {
    let problem = "(fn x => x) {count = true}";
    let set = "{'x -> 'x = {count: bool} -> 'r}";
    let steps = format!(
        "{set}\n{{{{count: bool}} = 'x, 'x = 'r}}\n{{{{count: bool}} = 'x, 'r = {{count: bool}}}}"
    );
    let found = crate::outcomes::result(&["--syntax", "sml"], "steps", problem, &steps);
    assert_eq!(crate::outcomes::marked(&found), "correct", "{found}");
}
