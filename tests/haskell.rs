//! The `haskell` notation, as a user meets it. The types are GHC's, up to the names of variables,
//! except for KFPTS, typeset text and the deliberate differences.
#![cfg(test)]

mod support;

const HASKELL: &[&str] = &["--syntax", "haskell"];
const KFPTS: &[&str] = &["--prelude", "kfpts"];

/// Each program, with its results joined by `; `.
fn assert_types(options: &[&str], cases: &[(&str, &str)]) {
    for (program, expected) in cases {
        assert_eq!(support::types(options, program).join("; "), *expected, "{program}");
    }
}

/// Each program, with words that its error must have.
fn assert_errors(exit: i32, cases: &[(&str, &str)]) {
    for (program, words) in cases {
        let run = support::tyrecon(&["infer", "--syntax", "haskell"], program);
        let message = run.stderr.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(run.exit == exit && message.contains(words), "{program}\n{}", run.all());
    }
}

#[test]
fn indentation_makes_blocks() {
    assert_types(
        HASKELL,
        &[
            ("f x = y\n  where\n\ty = z\n        z = x", "a -> a"),
            ("   f x = y\n     where y = x\n   g = f 'c'", "a -> a; Char"),
            ("f x = let {a = x;\n b = a} in b; g = ()", "a -> a; ()"),
            ("f x = x where\ng = f", "a -> a; a -> a"),
            ("f x = case x of\n  True -> y\n  False -> y\n  where y = 'c'", "Bool -> Char"),
            ("f x = case x of\n  True -> 'a'\n  : []", "Bool -> [Char]"),
            ("f x = let {- λ -} a = x\n                  b = a in b", "a -> a"),
        ],
    );
}

#[test]
fn a_block_ends_where_it_could_not_go_on() {
    assert_types(
        HASKELL,
        &[
            ("f x = (case x of y -> y, [case x of y -> y])", "a -> (a, [a])"),
            ("f x = let a = let b = x in b in a", "a -> a"),
            ("f x = let a = let b = x\n              in b\n      in a", "a -> a"),
            ("f x = if case x of y -> y then case x of _ -> 'a' else 'b'", "Bool -> Char"),
            ("f x = case case x of y -> y of z -> z", "a -> a"),
            ("f xs = [case x of y -> y | x <- xs, let z = x, z]", "[Bool] -> [Bool]"),
            ("f x = (let a, b :: Char; a = x; b | True, True = a in b, x)", "Char -> (Char, Char)"),
            ("f x | let y = x = y", "a -> a"),
            ("f x = case x of y | let g = \\z -> y -> g", "a -> b -> a"),
        ],
    );
}

#[test]
fn comments_and_literals_are_told_apart() {
    assert_types(
        HASKELL,
        &[
            ("a --> b = b --- c\nx |-- y = x", "a -> b -> b; a -> b -> a"),
            ("f = (\"-- {-\", '\"', '\\'') {- \" {- -} -}", "(String, Char, Char)"),
            ("f x' = [x', 'x', '\\DEL', '\\65']", "Char -> [Char]"),
            ("f = \"a\\\n  \\b\"", "String"),
            ("f = [0xE, 0o7]\ng = 1e3", "Num a => [a]; Fractional a => a"),
            (
                "f 1 = ()\ng (-0.5) = ()",
                "(Eq a, Num a) => a -> (); (Eq a, Fractional a) => a -> ()",
            ),
        ],
    );
}

#[test]
fn typeset_haskell_is_read() {
    assert_types(
        HASKELL,
        &[
            ("f ∷ ∀a. Eq a ⇒ a → [a]\nf = λx → [y | y ← [x], x ≠ y]", "Eq a => a -> [a]"),
            ("größe = length ∘ words", "String -> Int"),
            ("f xs = length xs ‘div‘ 2\nc = ‘c’", "[a] -> Int; Char"),
        ],
    );
}

#[test]
fn operators_have_their_fixities() {
    assert_types(
        HASKELL,
        &[
            (
                "f = 'a' # 'b' # ()\nx # y = (x, y)\ninfixr 5 #",
                "(Char, (Char, ())); a -> b -> (a, b)",
            ),
            ("f = 'a' # 'b' # () where x # y = (x, y)", "((Char, Char), ())"),
            ("f = 'a' # 'b' # () where {infixr #; x # y = (x, y)}", "(Char, (Char, ()))"),
            (
                "f = let x $ y = (x, y) in 'a' $ 'b' $ ()\ng = not $ not $ True",
                "((Char, Char), ()); Bool",
            ),
            (
                "f x = x == -1\ng = (-1)\nh = (subtract 1 . (1 -))",
                "(Eq a, Num a) => a -> Bool; Num a => a; Num a => a -> a",
            ),
            ("f g = ('c' `g`)", "(Char -> a -> b) -> a -> b"),
            ("f = (True `not`)", "!clash"),
            ("f ((,) a _) ((:) b _) = [a, b]", "(a, b) -> [a] -> [a]"),
        ],
    );
}

#[test]
fn no_definition_changes_what_syntax_means() {
    assert_types(
        HASKELL,
        &[(
            "negate = (); flip = (); enumFromTo = ()\nf x = [-y | y <- [x .. 9], (> 0) y]",
            "(); (); (); (Enum a, Num a, Ord a) => a -> [a]",
        )],
    );
}

#[test]
fn signatures_are_rigid() {
    assert_types(
        HASKELL,
        &[
            ("f = (id :: a -> a) True", "Bool"),
            ("f x = (x :: a)", "!signature"),
            ("f = \\x -> x :: Int", "Int -> Int"),
            ("n :: Int\n(n, c) = (1, 'c')", "Int; Char"),
            ("f :: a -> a\nf x = y where { y :: a; y = x }", "!signature"),
        ],
    );
}

#[test]
fn declarations_may_follow_their_uses() {
    assert_types(
        HASKELL,
        &[(
            "f (x :+ _) = size x\ninstance Big T\nclass Small a => Big a\ninstance Small T\n\
         type U = V\ntype V = T\ndata T = E | U :+ !U\nclass Small a where size :: a -> Int",
            "T -> Int",
        )],
    );
}

#[test]
fn methods_are_held_to_their_classes() {
    let class = "class C a where m :: a -> b -> b\n";
    let cases = [
        ("instance C [b] where m _ y = y", ""),
        ("instance C [b] where m xs _ = head xs", "!signature"),
        ("instance Eq a => C [a] where m xs y = if xs == xs then y else y", ""),
        ("instance C [a] where m xs y = if xs == xs then y else y", "!signature"),
        ("instance Eq a => C [a] where\n m :: [a] -> b -> b\n m xs y = seq (xs == xs) y", ""),
        ("instance C [a] where\n m :: [a] -> Int -> Int\n m _ y = y", "!signature"),
    ];
    for (instance, expected) in cases {
        assert_types(HASKELL, &[(&format!("{class}{instance}"), expected)]);
    }
}

#[test]
fn deliberate_differences_from_ghc() {
    assert_types(
        HASKELL,
        &[
            ("[] == []\nlet x = 'c'\nin x\nNothing :: Maybe Int", "Bool; Char; Maybe Int"),
            ("let double x = x + x", "Num a => a -> a"),
            ("Pair :: a -> b -> (a, b)\nf (Pair x _) = x", "(a, b) -> a"),
            ("data Bool = False | True\nf x = if x then True else not x", "Bool -> Bool"),
            (
                "data Maybe a = Just a\nf = Just\ng = lookup 'c'",
                "a -> Maybe a; [(Char, a)] -> Prelude.Maybe a",
            ),
            (
                "class Eq a where (==) :: a -> a -> Bool\ninstance Eq ()\n() == ()\n'a' == 'a'",
                "Bool; !instance",
            ),
            ("a || _ = a\nf = 'a' == 'b' || True", "a -> b -> a; Bool"),
        ],
    );
}

#[test]
fn kfpts_has_no_classes() {
    assert_types(
        KFPTS,
        &[
            ("f x = [-x .. x + 1]\ng 0 = bot", "Int -> [Int]; Int -> a"),
            ("λx.λy.case_List x {Nil → y; Cons z zs → z}", "[a] -> a -> a"),
            ("data T = A deriving Show\nf x = case_T x of {A -> x}", "T -> T"),
            ("f x = case_Bool x of {Nil -> x}", "!clash"),
            ("f (Cons x) = x", "!clash"),
            ("2.5", "!syntax"),
        ],
    );
    assert_types(HASKELL, &[("case_x = ()", "()")]);
    assert_types(
        &["--syntax", "haskell", "--prelude", "none"],
        &[("1 + 1\nmap", "Num a => a; !unbound")],
    );
}

#[test]
fn a_wrong_declaration_fails_alone() {
    let cases = [
        (
            "f (Just x y) = x",
            "the constructor `Just` takes 1 argument, but this pattern gives it 2",
        ),
        ("f Just = 1", "gives it 0"),
        ("f 1 = 1\nf 1 2 = 2", "the clauses of `f` have different numbers of arguments"),
        ("f x (x:_) = x", "`x` is bound twice in one pattern"),
        ("f 1 = 1\ng = 2\nf 2 = 3", "`f` is bound twice in one group"),
        ("f = x where {x = 1; (x, y) = (1, 2)}", "`x` is bound twice in one group"),
        ("class C a where m :: a\nm = 1", "`m` is bound twice"),
        ("f :: Int\nf :: Int\nf = 1", "`f` has two signatures"),
        ("f = 1 where g :: Int", "`g` has a signature here, but no definition"),
        ("f :: Boll\nf = True", "there is no type named `Boll`"),
        ("f :: Maybe\nf = f", "the type `Maybe` takes 1 argument"),
        ("f :: Shwo a => a", "did you mean `Show`?"),
        ("f :: Eq b => a", "the constraint `Eq b` is ambiguous"),
        ("f :: forall a. b", "`b` is not listed after `forall`"),
        ("f = _", "`_` is a pattern"),
        ("data T = A b", "the type variable `b` is not listed"),
        ("data T a a = A", "the type variable `a` is listed twice"),
        ("data T = A\ntype T = Int", "`T` is declared twice"),
        ("data T = A\ndata U = A", "the constructor `A` is declared twice"),
        ("data T = A Int deriving Enum", "`Enum` needs constructors without fields"),
        ("data T = A deriving Num", "`Num` cannot be derived"),
        ("type A = [B]\ntype B = A", "is defined in terms of itself"),
        ("class D a => C a\nclass C a => D a", "is its own superclass"),
        ("data T = A\ninstance Show T where shw = 1", "`shw` is not a method of the class `Show`"),
    ];
    assert_errors(1, &cases);
    for (program, _) in cases {
        let results = support::types(HASKELL, &format!("{program}\nlater = ()"));
        assert_eq!(results.last().unwrap(), "()", "{program}");
    }
}

#[test]
fn constructs_outside_the_subset_are_named() {
    assert_errors(
        2,
        &[
            ("import Graphics.Gloss", "the module `Graphics.Gloss` --> <stdin>:1:8"),
            ("module M where { f = 1 }", "braces around a whole module"),
            ("f = (, 1)", "tuple sections"),
            ("class C (f :: * -> *)", "kind signatures"),
            ("class C a b", "multi-parameter classes"),
            ("class C a\ninstance C String", "flexible instances"),
            ("f :: Eq [a] => a", "constraints on anything but a type variable"),
            ("data T where A :: T", "GADT"),
            ("f :: (forall a. a) -> Int", "`forall` inside a type"),
            ("f (n+1) = n", "`n+k` patterns"),
            ("f !x = x", "bang patterns"),
            ("a :: [b]\n(a, _) = ([], 1)", "polymorphic signatures"),
            ("{-# LANGUAGE OverloadedStrings #-}", "`OverloadedStrings`"),
        ],
    );
}

#[test]
fn syntax_errors_are_in_a_students_words() {
    assert_errors(
        2,
        &[
            ("f x =\ng = 1", "expected an expression, but found the end of this line or block"),
            ("f = if a then b", "expected `else`"),
            ("f = let x = 1", "expected `in`"),
            ("f = \\x. x", "expected `->`, but found `.`"),
            ("f x = 1\n g y = 2", "start it in the column of the one before"),
            ("f x\n| x = 1", "indent this line"),
            (" f = g\nx", "indented less than the first"),
            ("f x:xs = 1", "`f (x:xs)`"),
            ("f (\\x -> x) = 1", "cannot be part of a pattern"),
            ("f = x@y", "`@` belongs in a pattern"),
            ("f = 1 == 2 == 3", "without parentheses"),
            ("f = 1 + -2", "`+` and `-` cannot be mixed"),
            ("f = (* 1 + 2)", "the operand of this section needs parentheses"),
            ("f = [1, 2, 3 .. 9]", "one or two items before `..`"),
            ("infixl 10 +", "from 0 to 9"),
            ("newtype T = A | B", "one constructor with one field"),
            ("f = \"abc", "never closed"),
            ("{- {- -}", "never closed"),
        ],
    );
}

#[test]
fn nesting_is_limited() {
    let nests = [
        ("r = ", "(", "()", ")"),
        ("r = ", "let x = ", "()", " in x"),
        ("r = ", "case () of _ -> ", "()", ""),
    ];
    for (start, open, middle, close) in nests {
        let nest = |depth| format!("{start}{}{middle}{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(support::types(HASKELL, &nest(10_000)), ["()"], "{open}");
        assert_eq!(support::types(HASKELL, &nest(10_001)), ["!limit"], "{open}");
    }
    assert_eq!(support::types(HASKELL, &"(".repeat(1_000_000)), ["!limit"]);
    for open in ["(", "[1 + ", "[x | let y = ", "(`f` ", "[a |- ", "if "] {
        assert_eq!(support::types(HASKELL, &open.repeat(3_000)), ["!syntax"], "{open}");
    }
}

#[test]
fn chains_do_not_count_as_nesting() {
    let chains = [
        ("r = ", "let x = () in ", "x"),
        ("r = ", "if True then () else ", "()"),
        ("r = ", "id $ ", "()"),
        ("r = const () $ ", "\\x -> ", "x"),
        ("r = head [", "(), ", "()]"),
        ("r = head [() | ", "x <- [], ", "True]"),
        ("r = () where f (", "_:", "_) = ()"),
    ];
    for (start, link, end) in chains {
        let chain = format!("{start}{}{end}", link.repeat(11_000));
        assert_eq!(support::types(HASKELL, &chain), ["()"], "{link}");
    }
}

#[test]
fn the_library_wrappers_are_monads() {
    assert_types(
        HASKELL,
        &[
            ("import Data.Monoid\nh = (+) <$> Sum 1 <*> Sum 2", "Num a => Sum a"),
            ("import Data.Monoid\nh = fmap not (First Nothing)", "First Bool"),
            ("import Data.Ord\nh = Down 1 / 2", "Fractional a => Down a"),
            ("h = fmap not ('a', 'b', 'c', True)", "(Char, Char, Char, Bool)"),
        ],
    );
}

#[test]
fn help_names_the_real_cause() {
    let instance = "data T a = T a\ninstance Eq (T a) where T a == T b = a == b";
    assert_errors(1, &[(instance, "write `instance Eq a => …`")]);
    assert_errors(2, &[("f x = case x of {}", "no alternative")]);
}
