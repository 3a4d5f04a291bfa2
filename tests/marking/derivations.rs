//! Derivations, with constraints and without.

use crate::outcomes::assert_all;
use crate::support::tyrecon;

#[test]
fn constraint_derivations_may_be_written_in_many_ways() {
    let term = "λf. f 0";
    assert_all(
        "derivation",
        &[],
        &[
            [
                term,
                "⊢ λf. f 0 : A → B | C1\n  Γ1 ⊢ f 0 : B | C1\n    Γ1 ⊢ f : A\n    Γ1 ⊢ 0 : Nat | ∅\nwhere Γ1 = f : A\nC1 = {Nat → B = A}",
                "correct",
                "",
            ],
            [
                term,
                "(1) G |- f : a | {} by Var\n(2) G |- 0 : Nat | {}\n(3) G |- (f 0) : b | {a = Nat -> b} by App 1, 2\n(4) |- \\f. f 0 : a -> b | {a = Nat -> b} by Abs 3",
                "correct",
                "",
            ],
            [
                term,
                "\t\tf:A ⊢ f : A | {}\n\t\tf:A ⊢ 0 : Nat | {}\n\tf:A ⊢ f 0 : B | {A = Nat → B}\n⊢ λf:A. f 0 : A → B | {A = Nat → B}",
                "correct",
                "",
            ],
            [
                term,
                "\\vdash \\lambda f. f\\ 0 : A \\to B \\mid \\{A = Nat \\to B\\}\n  f : A \\vdash f\\ 0 : B \\mid \\{A = Nat \\to B\\}",
                "incomplete",
                "lacks its premise about f",
            ],
            [
                term,
                "⊢ λf. f 0 : A → B | {A = Nat → B}\n  f : A ⊢ f : A | {}\n  f : A ⊢ 0 : Nat | {}",
                "equivalent, 1 equivalent",
                "skips",
            ],
            [term, "f : A ⊢ f : A | {}", "incomplete", "whole term"],
            [
                "let f = λx. x in f 0",
                "⊢ let f = λx. x in f 0 : B | {A → A = Nat → B}\n  ⊢ (λx. x) 0 : B | {A → A = Nat → B}\n    ⊢ λx. x : A → A | {}\n      x : A ⊢ x : A | {}\n    ⊢ 0 : Nat | {}",
                "correct",
                "",
            ],
            [
                "let f = λx. x in f",
                "⊢ let f = λx. x in f : B → B | {}\n  ⊢ λx. x : A → A | {}\n    x : A ⊢ x : A | {}\n  f : ∀A. A → A ⊢ f : B → B | {}",
                "equivalent, 1 equivalent",
                "another rule",
            ],
            [
                "fun x -> x + 1",
                "⊢ fun x -> x + 1 : 'a -> int | {'a = int, int = int}\n  x : 'a ⊢ x + 1 : int | {'a = int, int = int}\n    x : 'a ⊢ x : 'a | {}\n    x : 'a ⊢ 1 : int | {}",
                "equivalent, 2 equivalent",
                "same solutions",
            ],
        ],
    );
}

#[test]
fn contexts_and_freshness_are_checked() {
    assert_all(
        "derivation",
        &[],
        &[
            [
                "λf. f 0",
                "⊢ λf. f 0 : A → A | {A = Nat → A}\n  f : A ⊢ f 0 : A | {A = Nat → A}\n    f : A ⊢ f : A | {}\n    f : A ⊢ 0 : Nat | {}",
                "wrong, 2 wrong",
                "A is in the context",
            ],
            [
                "λx. λy. x",
                "⊢ λx. λy. x : A → A → A | {}\n  x : A ⊢ λy. x : A → A | {}\n    x : A, y : A ⊢ x : A | {}",
                "wrong, 2 wrong",
                "should be fresh",
            ],
            [
                "(λx. x) (λy. y)",
                "⊢ (λx. x) (λy. y) : B | {A → A = (A → A) → B}\n  ⊢ λx. x : A → A | {}\n    x : A ⊢ x : A | {}\n  ⊢ λy. y : A → A | {}\n    y : A ⊢ y : A | {}",
                "wrong, 4 wrong",
                "drawn in line 2",
            ],
            [
                "λx. x",
                "⊢ λx. x : Nat → Nat | {}\n  x : Nat ⊢ x : Nat | {}",
                "wrong, 1 wrong",
                "fresh variable",
            ],
            [
                "λx. λy. y",
                "⊢ λx. λy. y : A → B → B | {}\n  x : A ⊢ λy. y : B → B | {}\n    y : B ⊢ y : B | {}",
                "wrong, 2 wrong",
                "lacks x",
            ],
            [
                "λx. succ x",
                "⊢ λx. succ x : A → Nat | {}\n  x : A ⊢ succ x : Nat | {A = Nat}\n    x : A ⊢ x : A | {}",
                "wrong, 1 wrong",
                "was lost",
            ],
            ["λx. x", "⊢ λx. x : A → A | {}\n  x : A ⊢ y : A | {}", "wrong, 2 wrong", "not a part"],
            ["f : X; f", "f : Y ⊢ f : X | {}", "wrong, 1 wrong", "does not have"],
        ],
    );
    assert_all(
        "derivation",
        &["--course", "cs3110"],
        &[
            [
                "fun y -> let x = y in x",
                "{} |- fun y -> let x = y in x : 'a -> 'b -| {}\n  y : 'a |- let x = y in x : 'b -| {}\n    y : 'a |- y : 'a -| {}\n    y : 'a, x : 'a . 'a |- x : 'b -| {}",
                "wrong, 2 wrong",
                "scheme of x",
            ],
            [
                "fun f -> (fun g -> g) f",
                "{} |- fun f -> (fun g -> g) f : 'a -> 'c -| {'b -> 'b = 'c -> 'a}\n  f : 'a |- (fun g -> g) f : 'c -| {'b -> 'b = 'c -> 'a}\n    f : 'a |- fun g -> g : 'b -> 'b -| {}\n      f : 'a, g : 'b |- g : 'b -| {}\n    f : 'a |- f : 'a -| {}",
                "wrong, 2 wrong",
                "wrong way round",
            ],
        ],
    );
}

#[test]
fn plain_typings_and_a_type_for_each_subterm() {
    let poly = "⊢ let f = λx. x in f f : B → B\n  ⊢ λx. x : ∀A. A → A  (GEN)\n    ⊢ λx. x : A → A\n      x : A ⊢ x : A\n  Γ1 ⊢ f f : B → B\n    Γ1 ⊢ f : (B → B) → B → B  SPEC\n      Γ1 ⊢ f : ∀A. A → A\n    Γ1 ⊢ f : B → B\nΓ1 = f : ∀A. A → A";
    assert_all(
        "derivation",
        &[],
        &[
            ["let f = λx. x in f f", poly, "correct", ""],
            [
                "λx. let y = x in y",
                "⊢ λx. let y = x in y : A → B\n  x : A ⊢ let y = x in y : B\n    x : A ⊢ x : ∀A. A\n      x : A ⊢ x : A\n    x : A, y : ∀A. A ⊢ y : B",
                "wrong, 3 wrong",
                "free in the context",
            ],
            ["λx. x", "⊢ λx. x : A → B", "wrong, 1 wrong", "?X0 -> ?X0"],
            ["λx. x", "⊢ λx. x : A → A", "incomplete", "premise about x"],
            [
                "λx. x",
                "1. ⊢ λx. x : A → B by SPEC 2\n2. ⊢ λx. x : A → B by SPEC 1",
                "wrong, 1 wrong, 2 equivalent",
                "own premises",
            ],
            [
                "λx:X. x 0",
                "⊢ λx:X. x 0 : (Nat → B) → B\n  x : Nat → B ⊢ x 0 : B\n    x : Nat → B ⊢ x : Nat → B\n    x : Nat → B ⊢ 0 : Nat",
                "correct",
                "",
            ],
            [
                "λf. λx. f (f x)",
                "x : A\nf : A → A\nf x : A\nf (f x) : A\nλx. f (f x) : A → A\nλf. λx. f (f x) : (A → A) → A → A",
                "correct",
                "",
            ],
            [
                "λf. f 0",
                "λf. f 0 : (Nat → Nat) → Nat\nf 0 : Nat\nf : Nat → Nat\n0 : Nat",
                "too-specific",
                "not principal",
            ],
            [
                "λf. f 0",
                "λf. f 0 : (Bool → A) → A\nf 0 : A\nf : Bool → A\n0 : Nat",
                "wrong, 2 wrong",
                "do not fit",
            ],
            [
                "let r = ref [] in r",
                "⊢ let r = ref [] in r : int list ref\n  ⊢ ref [] : 'a list ref\n    ⊢ ref : 'a list -> 'a list ref\n    ⊢ [] : 'a list\n  r : ∀'a. 'a list ref ⊢ r : int list ref",
                "wrong, 1 wrong",
                "scheme of r",
            ],
        ],
    );
}

#[test]
fn every_part_of_a_judgement_is_marked() {
    assert_all(
        "derivation",
        &[],
        &[
            [
                "λx. x",
                "y : a ⊢ λx. x : ∀a. a → a\n  y : a ⊢ λx. x : a → a\n    y : a, x : a ⊢ x : a",
                "wrong, 1 wrong",
                "free in the context",
            ],
            [
                "λx. x",
                "y : Bool ⊢ λx. x : a → a\n  y : Nat, x : a ⊢ x : a",
                "wrong, 1 wrong",
                "should keep y",
            ],
            [
                "succ 0",
                "succ : Bool ⊢ succ 0 : Nat\n  ⊢ 0 : Nat",
                "wrong, 1 wrong",
                "does not have",
            ],
            [
                "0 (λy:Y. y)",
                "⊢ 0 (λy:Y. y) : Y | {Nat = (Y → Y) → Y}\n  ⊢ 0 : Nat | {}\n  ⊢ λy:Y. y : Y → Y | {}\n    y : Y ⊢ y : Y | {}",
                "wrong, 1 wrong",
                "problem's own",
            ],
            [
                "fn x => x = x",
                "⊢ fn x => x = x : 'a -> bool\n  x : 'a ⊢ x = x : bool\n    x : 'a ⊢ x : 'a\n    x : 'a ⊢ x : 'a",
                "wrong, 1 wrong",
                "equality",
            ],
            [
                "fn x => x = x",
                "⊢ fn x => x = x : ''a -> bool\n  x : ''a ⊢ x = x : bool\n    x : ''a ⊢ x : ''a\n    x : ''a ⊢ x : ''a",
                "correct",
                "",
            ],
            [
                "let i = \\x -> x in i True",
                "⊢ let i = \\x -> x in i True :: Bool\n  ⊢ \\x -> x :: a -> a\n    x :: a ⊢ x :: a\n  i :: forall a. a -> a ⊢ i True :: Bool\n    Γ ⊢ i :: Bool -> Bool\n    Γ ⊢ True :: Bool",
                "correct",
                "",
            ],
            [
                "λx. x",
                "1. x : a ⊢ x : a (Var)\n   x : a ∈ Γ\n2. ⊢ λx. x : a → a [→I] 1",
                "correct",
                "",
            ],
            ["succ 0", "⊢ succ 0 : Nat |{} {Nat = Nat} (Succ)\n  ⊢ 0 : Nat (Zero)", "correct", ""],
        ],
    );
    let answer = "Γ ⊢ (x, x) : A × B\n  Γ ⊢ x : A\n  Γ ⊢ x : B";
    assert_all("derivation", &["--open"], &[["(x, x)", answer, "wrong, 3 wrong", "gives A"]]);
}

#[test]
fn a_problem_whose_derivations_cannot_be_marked_is_refused() {
    for problem in ["fn (p : int * bool) => #1 p", "let rec f x = f x"] {
        let run = tyrecon(&["check", "--derivation", "x : A"], problem);
        assert!(run.exit == 2 && run.stderr.contains("cannot mark a derivation"), "{}", run.all());
    }
}

#[test]
fn an_annotation_deep_in_a_term_is_held_to_the_premises() {
    let premises = "\n  x : A ⊢ λy. x : B → A\n    x : A, y : B ⊢ x : A";
    let [right, wrong] = ["B", "Bool"].map(|ty| format!("⊢ λx. λy:{ty}. x : A → B → A{premises}"));
    assert_all(
        "derivation",
        &[],
        &[
            ["λx. λy. x", &right, "correct", ""],
            ["λx. λy. x", &wrong, "wrong, 1 wrong", "has type B there, not Bool"],
        ],
    );
}

#[test]
fn a_term_with_no_derivation_is_answered_by_untypable() {
    assert_all("derivation", &[], &[["let f = fun x -> x x in f", "untypable", "correct", ""]]);
}

#[test]
fn no_line_has_a_recursive_type_where_types_are_finite() {
    let answer =
        "(λx. 0) nil : Nat\nλx. 0 : List (μa. a → a) → Nat\n0 : Nat\nnil : List (μa. a → a)";
    assert_all("derivation", &[], &[["(λx. 0) nil", answer, "wrong, 2 wrong, 4 wrong", "finite"]]);
}

#[test]
fn a_bound_variable_may_be_renamed() {
    let ending = |last: &str| format!("⊢ λx. λy. y : A → B → B\n  x:A ⊢ λy. y : B → B\n    {last}");
    assert_all(
        "derivation",
        &[],
        &[
            ["λx. λx. x", &ending("x:A, y:B ⊢ y : B"), "correct", ""],
            ["λa. λb. b", &ending("x:A, y:B ⊢ y : B"), "correct", ""],
            ["λx. λx. x", &ending("x:A, y:B ⊢ x : B"), "wrong, 2 wrong, 3 wrong", ""],
            ["λx. 0", "⊢ λz. 0 : A → Nat\n  z:A ⊢ 0 : Nat", "correct", ""],
        ],
    );
}

#[test]
fn contexts_and_side_conditions_have_several_spellings() {
    let ending = |last: &str| format!("⊢ λx. λy. x : A → B → A\n  x:A ⊢ λy. x : B → A\n    {last}");
    for last in [
        "Γ[x ↦ A][y ↦ B] ⊢ x : A",
        "{y : B} + {x : A} ⊢ x : A",
        "x:A, y:B ⊢ x : A\n      Γ(x) = A",
        "x:A,\n      y:B ⊢ x : A",
    ] {
        assert_all("derivation", &[], &[["λx. λy. x", &ending(last), "correct", ""]]);
    }
    let hidden = "⊢ λx. λx. x : A → B → B\n  x:A ⊢ λx. x : B → B\n    {x : B} + {x : A} ⊢ x : B";
    let from_empty = hidden.replace("{x : B} + {x : A}", "∅ + {x : A} + {x : B}");
    assert_all("derivation", &[], &[["λx. λx. x", &from_empty, "correct", ""]]);
    let book = "⊢ λx. x : A → A |_{A} {}\n  x:A ⊢ x : A |_∅ {}";
    assert_all(
        "derivation",
        &[],
        &[["λx. λx. x", hidden, "correct", ""], ["λx. x", book, "correct", ""]],
    );
}

#[test]
fn a_tree_of_variables_with_one_set_is_refused_and_not_marked_wrong() {
    let answer = "⊢ λx. x : α1\n  x:α2 ⊢ x : α3\nC = {α1 = α2 → α3, α3 = α2}";
    let found = crate::outcomes::result(&["--course", "kit"], "derivation", "λx. x", answer);
    assert_eq!(found["error"]["message"], "these constraints belong to no judgement");
}

#[test]
fn a_renaming_is_held_to_its_own_names() {
    let twice = |a: &str, b: &str| {
        format!(
            "⊢ (λx. x) (λx. x) : B → B\n  ⊢ λ{a}. {a} : (B → B) → B → B\n    {a}:B → B ⊢ {a} : B → B\n  ⊢ λ{b}. {b} : B → B\n    {b}:B ⊢ {b} : B"
        )
    };
    assert_all(
        "derivation",
        &[],
        &[
            ["(λx. x) (λx. x)", &twice("z", "y"), "correct", ""],
            ["λx. x", "⊢ λa. a : A → A\n  a:A ⊢ x : A", "wrong, 1 wrong, 2 wrong", ""],
            [
                "λx. λx. x",
                "⊢ λa. λx. x : A → B → B\n  a:A ⊢ λx. x : B → B\n    a:A, x:B ⊢ x : B",
                "correct",
                "",
            ],
        ],
    );
    let merged = "⊢ λz. λz. z : A → B → B\n  z:A ⊢ λz. z : B → B\n    z:B ⊢ z : B";
    let found = crate::outcomes::result(&[], "derivation", "λx. λy. y", merged);
    assert_eq!(found["error"]["message"], "`z` could be the problem's `x` or its `y`");
}

#[test]
fn a_pattern_leaves_its_body_a_line_with_the_same_text() {
    let tail = "⊢ fun l -> match l with [] -> [] | h :: t -> t : 'a list -> 'a list
  l : 'a list ⊢ match l with [] -> [] | h :: t -> t : 'a list
    l : 'a list ⊢ l : 'a list
    l : 'a list ⊢ [] : 'a list
    l : 'a list, h : 'a, t : 'a list ⊢ t : 'a list";
    let zero = "⊢ fun l -> match l with [] -> 0 | h :: t -> 0 : 'a list -> int
  l : 'a list ⊢ match l with [] -> 0 | h :: t -> 0 : int
    l : 'a list ⊢ l : 'a list
    l : 'a list ⊢ 0 : int
    l : 'a list, h : 'a, t : 'a list ⊢ 0 : int";
    assert_all(
        "derivation",
        &["--syntax", "ocaml"],
        &[
            ["fun l -> match l with [] -> [] | h :: t -> t", tail, "correct", ""],
            ["fun l -> match l with [] -> 0 | h :: t -> 0", zero, "correct", ""],
        ],
    );
}

#[test]
fn a_false_equation_about_a_premise_is_wrong() {
    let with = |set: &str| {
        format!("⊢ fun (h :: t) -> h : 'h list -> 'h | {{{set}}}\n  h:'h, t:'t ⊢ h : 'h | {{}}")
    };
    let problem = "fun (h :: t) -> h";
    assert_all(
        "derivation",
        &["--syntax", "ocaml", "--course", "direct"],
        &[
            [problem, &with("'t = 'h list"), "correct", ""],
            [problem, &with("'t = bool"), "wrong, 1 wrong", ""],
            [problem, &with("'t = 'h"), "wrong, 1 wrong", ""],
        ],
    );
}

#[test]
fn a_term_may_be_wrapped_and_a_named_context_extended() {
    let wrapped = "⊢ if true then 0\n  else 1 : Nat\n  ⊢ true : Bool\n  ⊢ 0 : Nat\n  ⊢ 1 : Nat";
    let extended = "Γ = {x:A}\n⊢ λx. λx. x : A → B → B\n  Γ ⊢ λx. x : B → B\n    Γ + {x:B} ⊢ x : B";
    assert_all(
        "derivation",
        &[],
        &[
            ["if true then 0 else 1", wrapped, "correct", ""],
            ["λx. λx. x", extended, "correct", ""],
        ],
    );
}

#[test]
fn a_reference_holds_back_the_variables_of_its_pattern() {
    let problem = "let { contents = x } = ref [] in 0";
    let with = |scheme: &str| {
        format!(
            "⊢ {problem} : int\n  ⊢ ref [] : 'a list ref\n    ⊢ ref : 'a list -> 'a list ref\n    ⊢ [] : 'a list\n  x : {scheme} ⊢ 0 : int"
        )
    };
    assert_all(
        "derivation",
        &["--syntax", "ocaml"],
        &[
            [problem, &with("'a list"), "correct", ""],
            [problem, &with("∀'a. 'a list"), "wrong, 1 wrong", "scheme"],
        ],
    );
}

#[test]
fn a_context_may_have_a_record_type() {
    let answer = "⊢ fn (r : {a: int}) => r : {a: int} -> {a: int}\n  r : {a: int} ⊢ r : {a: int}";
    assert_all(
        "derivation",
        &["--syntax", "sml"],
        &[["fn (r : {a: int}) => r", answer, "correct", ""]],
    );
}
