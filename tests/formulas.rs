//! Spellings of types and substitutions, and the commands `subst` and `compare`.

mod support;

use serde_json::Value;
use support::tyrecon;

fn result(arguments: &[&str], input: &str) -> Value {
    tyrecon(&[arguments, &["--format", "json"]].concat(), input).results().remove(0)
}

/// A field of the result, or else its error's message.
fn field(result: &Value, name: &str) -> String {
    result[name].as_str().or(result["error"]["message"].as_str()).unwrap_or_default().to_owned()
}

fn assert_all(find: impl Fn(&str) -> String, cases: &[(&str, &str)]) {
    let found = cases.iter().map(|(text, wanted)| (text, find(text), wanted));
    let wrong: Vec<_> = found.filter(|(_, found, wanted)| found != *wanted).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// Each case is `A vs B` and the relation.
fn assert_relations(options: &[&str], input: &str, cases: &[(&str, &str)]) {
    let relation = |both: &str| {
        let sides: Vec<&str> = both.split(" vs ").collect();
        field(&result(&[&["compare"], &sides[..], options].concat(), input), "relation")
    };
    assert_all(relation, cases);
}

#[test]
fn every_spelling_of_a_type_is_read_in_every_notation() {
    let spellings = [
        "a -> b -> (a, [b])",
        "'a -> 'b -> 'a * 'b list",
        "’a → ’b → ’a × ’b list",
        "'a 'b. 'a -> 'b -> 'a * 'b list",
        "forall a b. a -> b -> (a, List b)",
        "∀α.∀β. α → β → α × List(β)",
        "∀α, β. α ⟶ β ⟶ α × β list",
        "𝛼₁ → 𝛼₂ → 𝛼1 × List 𝛼_2",
        "$\\forall\\alpha\\,\\beta.\\ \\alpha \\to \\beta \\rightarrow \\alpha \\times \\mathsf{List}~\\beta$",
        "\\tau_{1} \\to \\tau_2 \\to \\tau_1 \\times [\\tau_{2}]",
        "ZZ -> t1 -> ZZ * [t1]",
        "- : 'a -> 'b -> 'a * 'b list = <fun>",
        "val f : 'a ->\n  'b -> 'a * 'b list",
        "`f :: p1 -> p2 -> (p1, [p2])`",
    ];
    let terms = [
        ("tapl", "λx. λy. (x, cons y nil)"),
        ("ocaml", "fun x y -> (x, [y])"),
        ("sml", "fun f x y = (x, [y])"),
        ("haskell", "f x y = (x, [y])"),
    ];
    for (syntax, term) in terms {
        let verdict = |answer: &str| {
            field(&result(&["check", "--syntax", syntax, "--type", answer], term), "verdict")
        };
        assert_all(verdict, &spellings.map(|answer| (answer, "correct")));
    }
}

fn applied(substitution: &str) -> String {
    field(&result(&["subst", "--apply", "X → Y"], substitution), "type")
}

#[test]
fn every_spelling_of_a_substitution_is_simultaneous() {
    let signs = ["↦", "|->", "\\mapsto", ":=", "<-", "=", ":", "->", "→", "/"];
    let mut spellings: Vec<String> =
        signs.map(|sign| format!("{{X {sign} Y, Y {sign} X -> Nat}}")).into();
    spellings.extend(
        [
            "[Y / X, X → Nat / Y]",
            "σ = [X ↦ Y\n Y ↦ X → Nat]",
            "X = Y, Y = X → Nat.",
            "$\\{X \\mapsto Y,\\; Y \\mapsto X \\to \\text{Nat}\\}$",
        ]
        .map(str::to_owned),
    );
    assert_all(
        applied,
        &spellings.iter().map(|text| (text.as_str(), "Y -> X -> Nat")).collect::<Vec<_>>(),
    );
}

#[test]
fn compositions_and_their_faults() {
    assert_all(
        applied,
        &[
            ("[Y ↦ Nat] ∘ [X ↦ Y]", "Nat -> Nat"),
            ("[Y ↦ Nat] o [X ↦ Y]", "Nat -> Nat"),
            ("[Y ↦ Nat]; [X ↦ Y]", "Y -> Nat"),
            ("[X ↦ Nat] ∘ [X ↦ Bool]", "Bool -> Y"),
            ("([Z ↦ Nat] ∘ [Y ↦ Z]) ∘ [X ↦ Y]", "Nat -> Nat"),
            ("[X ↦ Y]; [Z ↦ Nat] ∘ [Y ↦ Z]", "Nat -> Nat"),
            ("[] ∘ ∅ ∘ id", "X -> Y"),
            ("[X / Y]; [Nat / Z]", "X -> X"),
            ("[X / Y]", "cannot tell which side of the slash is replaced"),
            ("[X / Nat, Bool / Y]", "the slash is written both ways round"),
            ("[X ↦ Nat, X ↦ Bool]", "`X` is given two different types"),
            ("[X → Y ↦ Nat]", "`X → Y` is not a variable, so it cannot be replaced"),
            ("[X]", "expected a binding, such as `X ↦ Nat`"),
        ],
    );
    let slashed = |way: &str| {
        field(&result(&["subst", "--apply", "X → Y", "--slash", way], "[X / Y]"), "type")
    };
    assert_all(slashed, &[("type/var", "X -> X"), ("var/type", "Y -> Y")]);
}

#[test]
fn a_composition_binds_no_variable_to_itself() {
    let composed = &result(&["subst"], "[Y ↦ X] ∘ [X ↦ Y]")["substitution"];
    assert_eq!(composed.to_string(), r#"{"Y":"X"}"#);
}

#[test]
fn a_substitution_does_not_capture() {
    let applied = |ty: &str| field(&result(&["subst", "--apply", ty], "[a ↦ Nat, b ↦ a]"), "type");
    assert_all(
        applied,
        &[("∀a. a → c", "a -> c"), ("∀a. a → b", "a1 -> a"), ("∀a. a → b → a1", "a2 -> a -> a1")],
    );
}

#[test]
fn generality() {
    assert_relations(
        &[],
        "",
        &[
            ("a -> b vs b -> a", "same"),
            ("'a list -> 'a vs [t] -> t", "same"),
            ("a -> b vs a -> a", "more-general"),
            ("[a] vs a", "more-specific"),
            ("a -> Int vs Int -> a", "unrelated"),
            ("Nat vs Int", "unrelated"),
            ("f(X, a) vs f(b, a)", "more-general"),
            ("∀a. a → b vs Int → b", "more-general"),
            ("∀a. a → b vs ∀a. a → Int", "unrelated"),
            ("∀a b. a → b vs ∀a. a → b", "more-general"),
            ("Ord a => a vs Eq b => b", "more-specific"),
            ("Eq a => a vs [Int]", "more-general"),
            ("''a vs 'a", "more-specific"),
            ("''a vs int list", "more-general"),
            ("μa. Nat → a vs Nat → μb. Nat → Nat → b", "same"),
        ],
    );
    assert_relations(&["--syntax", "haskell"], "", &[("String vs [a]", "more-specific")]);
}

#[test]
fn subtypes() {
    assert_relations(
        &["--subtypes", "Nat < Int < Float, Bool <: Int; B > A"],
        "",
        &[
            ("Nat vs Float", "subtype"),
            ("Nat vs Bool", "unrelated"),
            ("B vs A", "supertype"),
            ("Int vs Int", "same"),
            ("Int -> Int vs Nat -> Float", "subtype"),
            ("(Int -> Int) -> Int vs (Nat -> Int) -> Int", "supertype"),
            ("([Nat], a) vs ([Int], a)", "subtype"),
            ("Nat * Float vs Int * Int", "unrelated"),
            ("Nat * Nat vs Nat * Nat * Nat", "unrelated"),
            ("Ref Nat vs Ref Int", "unrelated"),
            ("Maybe Nat vs Maybe Int", "subtype"),
            ("Nat option vs Int option", "subtype"),
            ("Tree Nat vs Tree Int", "unrelated"),
            ("μa. Int -> Nat * a vs μb. Nat -> Int * b", "subtype"),
            ("a -> a vs Int -> Int", "more-general"),
        ],
    );
    assert_relations(
        &["--subtypes", "A < B < A"],
        "",
        &[("A vs B", "`B` and `A` are each below the other")],
    );
}

#[test]
fn a_declared_type_varies_as_its_constructors_do() {
    let program = "data Tree a = Leaf | Node (Tree a) a\ndata Sink a = Sink (a -> Bool)\ndata Cell a = Cell a (Sink a)\n\
                   data Tag a = Tag\ndata Cont a = Cont (Sink (Sink a))\ntype Test a = a -> Bool\n";
    let cases = [
        ("Tree Int vs Tree Float", "subtype"),
        ("Sink Int vs Sink Float", "supertype"),
        ("Cell Int vs Cell Float", "unrelated"),
        ("Tag Int vs Tag Bool", "same"),
        ("Cont Int vs Cont Float", "subtype"),
        ("Test Int vs Float -> Bool", "supertype"),
    ];
    let order = ["--subtypes", "Int < Float"];
    assert_relations(&order, program, &cases);
    assert_relations(&[&order[..], &["-e", program]].concat(), "", &cases);
    assert_relations(&[&order[..], &["--assume", program]].concat(), "", &cases);
    let ocaml = [
        "--subtypes",
        "int < float",
        "--assume",
        "type 'a box = Box of 'a ref | Empty type 'a one = One of 'a",
    ];
    assert_relations(
        &ocaml,
        "",
        &[("int box vs float box", "unrelated"), ("int one vs float one", "subtype")],
    );
}
