//! Problems as courses write them, and the choice of their notation.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod support;

use support::{types, tyrecon};

fn assert_types(options: &[&str], cases: &[(&str, &[&str])]) {
    let found = cases.iter().map(|(text, wanted)| (text, types(options, text), wanted));
    let wrong: Vec<_> = found.filter(|(_, found, wanted)| found != *wanted).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_notation_with_the_fewest_unbound_names_is_taken() {
    assert_types(
        &[],
        &[
            ("max a b = if a > b then a else b", &["Ord a => a -> a -> a"]),
            ("map concat", &["string list list -> string list"]),
            ("zipWith3 (,,)", &["[a] -> [b] -> [c] -> [(a, b, c)]"]),
            ("List.length [1]", &["int"]),
            ("hd [true]", &["bool"]),
            ("x = 5", &["Num a => a"]),
            ("data T = A\nf = A", &["T"]),
            // Haskell would read each of these, as a definition of `val`, `fun` or `rec`.
            ("val x = x + 1", &["!unbound"]),
            ("fun f x = even x", &["!unbound"]),
            ("let rec f x = even x", &["!unbound"]),
        ],
    );
    let notation = |options: &[&str], text| {
        let run = tyrecon(&[&["infer", "--format", "json"], options].concat(), text);
        serde_json::from_str::<serde_json::Value>(&run.stdout).unwrap()["syntax"].clone()
    };
    assert_eq!(notation(&[], "zipWith3 foo"), "haskell");
    assert_eq!(notation(&[], "foo bar"), "tapl");
    assert_eq!(notation(&["--open"], "map concat"), "tapl");
    assert_eq!(notation(&["--open"], "a andalso b"), "sml");
    assert!(tyrecon(&["infer"], "let f x = f x").stderr.contains("in tapl, `f` is not defined"));
}

#[test]
fn exercises_are_read_as_they_are_set() {
    assert_types(
        &[],
        &[
            ("\\vdash \\lambda u.\\, \\lambda v.\\, v : \\alpha_1", &["?X0 -> ?X1 -> ?X1"]),
            ("∅ ⊢ λx:X. succ x : S |_χ C", &["Nat -> Nat"]),
            ("f : Nat → Y, a : X ⊢ f a : ?", &["Y"]),
            ("f : X ⊢ f 0 : X", &["!occurs"]),
            ("⊢ λx. x : a → Bool", &["Bool -> Bool"]),
            ("{} |- fun x -> x + 1 : t -| C", &["int -> int"]),
            ("{x : int} |- fun y -> x : bool -> 'a", &["bool -> int"]),
            ("{x : 'a} |- fun y -> x", &["!syntax"]),
            ("x :: Char ⊢ \\y -> x : y :: τ", &["[Char] -> [Char]"]),
            ("let f = function |-1 -> true | _ -> false", &["int -> bool"]),
            ("$t = \\lambda g : P \\to Q.\\ g\\ true$.", &["(Bool -> Q) -> Q"]),
            ("K ≡ λx y. x; K K", &["?X0 -> ?X1 -> ?X0", "?X0 -> ?X1 -> ?X2 -> ?X1"]),
            ("t := λx. succ x", &["Nat -> Nat"]),
            (
                "$\\lambda f^{\\alpha \\to \\beta}. \\lambda x^\\alpha. f\\, x$",
                &["(α -> β) -> α -> β"],
            ),
            ("e = fun x -> x", &["'a -> 'a"]),
            ("e = fn x => x", &["'a -> 'a"]),
            ("1. fun n -> n + 2\n2. fun b ->\n     not b", &["int -> int", "bool -> bool"]),
            ("(a) λx. succ x,\n(b) iszero 0.", &["Nat -> Nat", "Bool"]),
            ("i) `map fst`\nii) `not . not`", &["[(a, b)] -> [a]", "Bool -> Bool"]),
            ("- fun f x = x;", &["'a -> 'a"]),
            ("```ocaml\nlet x = 1\n```", &["int"]),
            ("```\nlet x = 1\n```", &["Nat"]),
            ("ghci> :t map map", &["[a -> b] -> [[a] -> [b]]"]),
            ("1. +. 2.", &["float"]),
            ("5.3. uncurry ($)", &["(a -> b, a) -> b"]),
            ("- b) `not True`", &["Bool"]),
            ("(1) true", &["!clash"]),
            ("fix go. λn. if iszero n then true else go (pred n)", &["Nat -> Bool"]),
            ("fix f is λn. succ (f n)", &["?X0 -> Nat"]),
            ("fix f : Nat → Bool. λn. f n", &["Nat -> Bool"]),
            ("λl:List[Nat]. head l", &["List Nat -> Nat"]),
            ("λx, y : α. λf : α → β, z : α. f y", &["α -> α -> (α -> β) -> α -> β"]),
            ("$\\mathsf{fun}\\ x \\to x + 1$", &["int -> int"]),
            ("f s = \"$\\\\lambda \" ++ s ++ \"$\" -- $ \\text{a} $", &["[Char] -> [Char]"]),
        ],
    );
    assert_types(
        &["--prelude", "kfpts"],
        &[("$h\\ y = (\\text{Cons } y\\ \\text{Nil})$", &["a -> [a]"])],
    );
    assert_types(&["--assume", "a : Nat → Bool"], &[("(a) 0", &["Bool"])]);
    let run = tyrecon(&["infer"], "1. λx. x\n2. x : Nat ⊢ succ y");
    assert!(run.stderr.contains(":2:19"), "{}", run.all());
}

#[test]
fn names_have_one_letter_only_when_asked() {
    assert_types(
        &["--one-letter-names"],
        &[
            ("λpq. q(p)", &["?X0 -> (?X0 -> ?X1) -> ?X1"]),
            ("λfx. f(fx)", &["(?X0 -> ?X0) -> ?X0 -> ?X0"]),
            ("λx1x2f'. f'x2", &["?X0 -> ?X1 -> (?X1 -> ?X2) -> ?X2"]),
            ("let twice = λfx. f(fx) in λxy:Nat. twice succ y", &["Nat -> Nat -> Nat"]),
        ],
    );
    let notes = |text| tyrecon(&["infer"], text).stderr.contains("--one-letter-names");
    assert!(notes("λuv.uv") && notes("λf x. fx") && !notes("λxs. xs") && !notes("λacc. acc"));
}

#[test]
fn other_languages_are_refused_by_name() {
    for (text, name) in [
        ("(lambda (g) (lambda (y) (g y)))", "S-expressions"),
        ("(define (id x) x)", "S-expressions"),
        ("(let ((x 1)) x)", "S-expressions"),
        ("((λ (x) x) 1)", "S-expressions"),
        ("def loop(a) = loop(a)(a)", "`def`"),
        ("def f(x):\n  return x", "`def`"),
    ] {
        for answer in ["--type=untypable", "--unifier=none"] {
            let run = tyrecon(&["check", answer], text);
            assert!(run.exit == 2 && run.stderr.contains(name), "{text}: {}", run.all());
        }
    }
    assert_types(&[], &[("(λ(x:Nat). x) 0", &["Nat"])]);
}

#[test]
fn equations_are_read_as_they_are_set() {
    let unifiers = |text: &str| {
        let results = tyrecon(&["unify", "--format", "json"], text).results();
        let bindings = results.iter().map(|result| result["unifier"].to_string().replace('"', ""));
        bindings.collect::<Vec<_>>().join(" ")
    };
    let cases = [
        ("List[P] = List(Bool)", "{P:Bool}"),
        ("Map[K, list<V>] = Map(Int, Bool list)", "{K:Int,V:Bool}"),
        ("Maybe[a] = Maybe b", "{b:[a]}"),
        ("gamma -> delta_1 = bool -> γ", "{gamma:bool,delta_1:bool}"),
        ("f(X, alpha) = f(beta, Y)", "{X:beta,Y:alpha}"),
        ("unify('p = 'q -> bool, 'q = int)", "{'p:int -> bool,'q:int}"),
        ("Unify {a = Nat}\nmgu({b ≐ Bool}) = ?", "{a:Nat} {b:Bool}"),
        ("unify ['a = int; 'b = 'a]", "{'a:int,'b:int}"),
        ("Unify(bool -> t1, t2 -> int)", "{t2:bool,t1:int}"),
        ("unify(X, a) = unify(b, Y)", "{X:b,Y:a}"),
        ("bool -> t1\nt2 -> int", "{t2:bool,t1:int}"),
        ("a -> Nat and Bool -> b", "{a:Bool,b:Nat}"),
        ("{('p = G(K)), (H('q,'p) = H(K,'r))}", "{'p:G(K),'q:K,'r:G(K)}"),
        ("{(a, Nat), (b, a)}", "{a:Nat,b:Nat}"),
        ("{a : Nat, b : a}", "{a:Nat,b:Nat}"),
        ("(a) {a = Nat}\n(b) {a = Bool}", "{a:Nat} {a:Bool}"),
        ("1. a = Nat\n2. b = a", "{a:Nat,b:Nat}"),
        ("- f(X) and f(a)\n- g(Y, b) and g(b, Y)", "{X:a} {Y:b}"),
        ("2.p(x,x) and p(f(y),z)", "{x:f(y),z:f(y)}"),
        ("?- f(X, b) = f(a, Y).", "{X:a,Y:b}"),
        ("\\{\\tau_1 \\doteq [\\beta] \\doteq [\\text{Int}]\\}", "{τ_1:[Int],β:Int}"),
        ("a \\stackrel{?}{=} \\mathbb{N} \\land b ≈ a", "{a:Nat,b:Nat}"),
        ("\\{ { \\mathsf X } _ { 1 } = \\textcolor{red}{\\mathsf { N a t }} \\}", "{X_1:Nat}"),
    ];
    let found = cases.iter().map(|(text, wanted)| (text, unifiers(text), wanted));
    let wrong: Vec<_> = found.filter(|(_, found, wanted)| found != *wanted).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
    let run = tyrecon(&["unify"], "Tg = Ty -> T2\nTy = Bool");
    assert!(run.exit == 1 && run.stderr.contains("--vars"), "{}", run.all());
    for text in ["let f x = x", "x : Nat", "(a = b) -> c", "a = [b, c]"] {
        assert_eq!(tyrecon(&["unify"], text).exit, 2, "{text}");
    }
}

#[test]
fn a_hidden_type_is_printed_as_its_compiler_prints_it() {
    let ocaml = "type t = A let x = A type t = B";
    assert_types(
        &["--syntax", "ocaml"],
        &[
            (&format!("{ocaml} let y = (x, B)"), &["t/2", "t/2 * t"]),
            (&format!("{ocaml} let y = B"), &["t", "t"]),
        ],
    );
    assert_types(
        &["--syntax", "sml"],
        &[("datatype 'a option = No; val x = SOME 1", &["int ?.option"])],
    );
    assert_types(
        &["--syntax", "haskell"],
        &[("data Maybe a = No\nx = (No, Just 'a')", &["(Maybe a, Prelude.Maybe Char)"])],
    );
}

#[test]
fn separate_items_stay_separate() {
    let two: &[&str] = &["?X0 -> ?X0", "?X0 -> ?X0"];
    assert_types(
        &[],
        &[
            ("(1) λx. x   (2) λf. f", two),
            ("(a) λx. x (b) λf. f", two),
            ("\\[ \\lambda x. x \\]\n\\[ \\lambda y. y \\]", two),
            ("$\\lambda x. x$ \\quad $\\lambda y. y$", two),
            ("λx. x\n\nλy. y", two),
            ("λx.\n\nλy. y", &["?X0 -> ?X1 -> ?X1"]),
            ("(a) x : Nat ⊢ succ x\n(b) ∅ ⊢ succ x", &["Nat", "!unbound"]),
            ("(a) x : Nat ⊢ succ x\n(b) Γ ⊢ succ x\n(c) ⊢ λx. x", &["Nat", "Nat", "?X0 -> ?X0"]),
            ("(a) succ : Bool ⊢ succ\n(b) ⊢ succ 0", &["Bool", "Nat"]),
            ("1. x : Nat ⊢ succ x\n2. x = true\n3. ⊢ x", &["Nat", "Bool", "Bool"]),
            (
                "1. f = true\n2. f : Nat ⊢ f\n3. y : Nat ⊢ f\n4. ⊢ y",
                &["Bool", "Nat", "Bool", "!unbound"],
            ),
            ("f : a → b, x : a ⊢ f x : b", &["b"]),
            ("{x : Bool} + {y : Nat, x : Nat} ⊢ if x then y else y", &["Nat"]),
            ("$\\lambda f.\\ f\n\\lambda x.\\ x$", &["((?X0 -> ?X0) -> ?X1) -> ?X1"]),
            ("(a) fun b -> (0, (b) 1)\n(b) List.length []", &["(int -> 'a) -> int * 'a", "int"]),
        ],
    );
    let run = tyrecon(&["infer", "--syntax", "haskell"], "1. f x y = x\n2. f x y = y");
    assert!(run.exit == 2 && run.stderr.contains("two items define `f`"), "{}", run.all());
}

#[test]
fn words_and_numbers_round_equations_are_no_types() {
    for (problem, unifier) in [
        ("Unify X → Y and Z → Nat", "[X := Z, Y := Nat]"),
        ("Unify f(X) with f(a)", "[X := a]"),
        ("Solve X → Y = Z → Nat", "[X := Z, Y := Nat]"),
        ("X = Y (1)\nY = U → W (2)", "[X := U → W, Y := U → W]"),
        ("$X = \\mathsf{Nat} \\quad Y = X$", "[X := Nat, Y := Nat]"),
        ("Unify X = Nat\nY = X", "[X := Nat, Y := Nat]"),
        ("f (X) = f (1)\ng (Y) = g (2)", "[X := 1, Y := 2]"),
        ("and (X, Y) = and (a, b)", "[X := a, Y := b]"),
        ("$X = Y \\quad = Nat$", "[X := Nat, Y := Nat]"),
        ("?- X = a, X = b.", "fail"),
        ("?- likes(john, Who) = likes(What, mary).", "Who = mary, What = john"),
        ("?- f(X, 'John') = f(b, Y).", "X = b, Y = 'John'"),
    ] {
        let run = tyrecon(&["check", &format!("--unifier={unifier}")], problem);
        assert_eq!(run.exit, 0, "{problem}\n{}", run.all());
    }
    let run = tyrecon(&["subst", "--apply", "x : X, y : X → Y"], "[X ↦ Nat]");
    assert!(run.exit == 2 && run.stderr.contains("this is a context"), "{}", run.all());
}
