//! The `ocaml` and `sml` notations. Types are those of OCaml 4.13 and Poly/ML 5.7.

mod support;

use support::{types, tyrecon};

fn assert_types(syntax: &str, cases: &[(&str, &[&str])]) {
    for (program, expected) in cases {
        assert_eq!(types(&["--syntax", syntax], program), *expected, "{program}");
    }
}

/// Each program must end with this status and a message that has these words.
fn assert_refused(syntax: &str, exit: i32, cases: &[(&str, &str)]) {
    for (program, words) in cases {
        let run = tyrecon(&["infer", "--syntax", syntax, "--format", "json"], program);
        let error = run
            .results()
            .into_iter()
            .find_map(|mut result| result.get_mut("error").map(|error| error.take()));
        let error = error.unwrap_or_default();
        assert!(run.exit == exit && error.to_string().contains(words), "{program}\n{}", run.all());
        assert!(error["spans"][0]["line"].is_number(), "{program}");
    }
}

#[test]
fn ocaml_precedence() {
    assert_types(
        "ocaml",
        &[
            ("let f c r = if c then r := 1, 2", &["bool -> (int * int) ref -> unit"]),
            ("let f a b = if a then if b then () else (); 1", &["bool -> bool -> int"]),
            ("let f a = if a then let x = 1 in (); x else 2", &["bool -> int"]),
            ("let l = [fun x -> x; fun y -> y]", &["('a -> 'b -> 'b) list"]),
            ("let l = [1, 'a'; 2, 'b';]", &["(int * char) list"]),
            ("let f x = x -1, -1.5, -. 2., - x", &["int -> int * float * float * int"]),
            (
                "let f a b = match a with 0 -> match b with \"\" -> 1 | _ -> 2",
                &["int -> string -> int"],
            ),
            ("let f = function 0 -> 1 | -1 -> 2", &["int -> int"]),
            ("let f (lazy x) = x", &["'a lazy_t -> 'a"]),
            ("let x = begin (); end; let y = 1; in y", &["int"]),
            ("let f a i = !a.(i) <- 'x'", &["char array ref -> int -> unit"]),
            ("let f (x :: _ as l, y) = l, y", &["'a list * 'b -> 'a list * 'b"]),
            ("let ( => ) a b = not a || b;; true => false", &["bool -> bool -> bool", "bool"]),
            ("# let x = 1;;\n# x + 1;;", &["int", "int"]),
        ],
    );
}

#[test]
fn ocaml_aliases_have_the_type_of_their_pattern_alone() {
    assert_types(
        "ocaml",
        &[
            ("let f = function [] as l -> l | _ -> [1]", &["'a list -> int list"]),
            (
                "let f = function None as o -> o | Some n -> Some (n > 0)",
                &["int option -> bool option"],
            ),
            ("let f ([] as l) = l, l", &["'a list -> 'b list * 'c list"]),
            ("let f = function (None, _) as p -> p", &["'a option * 'b -> 'c option * 'b"]),
            ("let f = function (None | Some _) as o -> o", &["'a option -> 'a option"]),
        ],
    );
}

#[test]
fn ocaml_constants_and_declarations() {
    assert_types(
        "ocaml",
        &[
            ("let f = Printf.sprintf \"%d%% %s\"", &["int -> string -> string"]),
            ("let x = lazy (fun x -> x)", &["('a -> 'a) lazy_t"]),
            ("let a = [||] and b = [|[]|]", &["'a array", "'_weak1 list array"]),
            ("let f x = let true = x in 1", &["bool -> int"]),
            ("let f () = assert false", &["unit -> 'a"]),
            ("let rec ones = 1 :: ones", &["int list"]),
            ("let rec f = let n = 1 in fun x -> f (x + n)", &["int -> 'a"]),
            ("type t = A of u and u = v list and v = int;; fun (A [x]) -> x + 1", &["t -> int"]),
            ("type t = A of (int * int) let f p = A p", &["int * int -> t"]),
            ("type string = S let s = \"\" ^ \"\" = \"\"", &["bool"]),
            ("let c = '\"' (* '\"' *) and s = \"(*\"", &["char", "string"]),
            ("type empty = | let f (x : empty) = x", &["empty -> empty"]),
            ("type r = { f : int } let g r = r . f + r. f", &["r -> int"]),
            ("let f = function ( :: ) (x, _) -> ( ::) (x, []) | [] -> []", &["'a list -> 'a list"]),
            ("let größe 长 = 长 + 1", &["int -> int"]),
        ],
    );
}

#[test]
fn a_weak_variable_is_shown_as_it_stands_at_the_end_of_its_phrase() {
    assert_types(
        "ocaml",
        &[
            ("let r = ref [] let u = r := [1]", &["int list ref", "unit"]),
            ("let r = ref [] (* a *) ;; let u = r := [1]", &["'_weak1 list ref", "unit"]),
            ("let r = ref [];; (r := [1]);; r", &["'_weak1 list ref", "unit", "int list ref"]),
            (
                "let r = ref [] let s = ref [] let f x = r := [!s]; x let () = s := ['a']",
                &["char list list ref", "char list ref", "'a -> 'a"],
            ),
            (
                "let r = ref [] type t = { a : int; } let u = r := [1];; 1",
                &["int list ref", "unit", "int"],
            ),
            ("let r = ref [] let u = r := [1]; 1 2", &["'_weak1 list ref", "!clash"]),
        ],
    );
    assert_types(
        "sml",
        &[
            ("val r = ref [] val u = r := [1]", &["int list ref", "unit"]),
            ("val r = ref [] val b = !r = [] val u = r := [1]", &["int list ref", "bool", "unit"]),
            ("local val r = ref []; in val u = r := [1] end", &["int list ref", "unit"]),
        ],
    );
}

#[test]
fn a_recursive_value_may_not_need_itself() {
    assert_types(
        "ocaml",
        &[
            ("let rec x = (fun x -> x + 1) 1", &["int"]),
            ("let rec x = match 1 with x -> x", &["int"]),
            ("let rec r = ref (fun () -> !r () + 1)", &["(unit -> int) ref"]),
            ("let f ref = let rec x = ref x in x", &["!clash"]),
            ("let rec a = 1 :: b and b = List.tl a", &["!clash", "!clash"]),
            ("let f () = let rec x = if true then x else 1 in x", &["!clash"]),
        ],
    );
}

#[test]
fn an_opened_format_function_has_a_scope() {
    assert_types(
        "ocaml",
        &[
            (
                "open Printf let f printf = printf \"%d\" let g = printf \"%d\"",
                &["(string -> 'a) -> 'a", "int -> unit"],
            ),
            ("open Printf let sprintf s = s let g = sprintf \"%d\"", &["'a -> 'a", "string"]),
            (
                "let sprintf s = s let f = Printf.(sprintf \"%d\"), sprintf \"%d\"",
                &["'a -> 'a", "(int -> string) * string"],
            ),
            ("let f = Stdlib.Printf.sprintf \"%d\"", &["int -> string"]),
        ],
    );
}

#[test]
fn sml_declarations() {
    assert_types(
        "sml",
        &[
            ("infix 3 oo fun (f oo g) x = f (g x)", &["('a -> 'b) * ('c -> 'a) -> 'c -> 'b"]),
            ("val a = let infix 1 f fun x f y = x in 1 f 2 end fun f x = x", &["int", "'a -> 'a"]),
            ("fun f x y = x + y; fun g x = x < \"a\"", &["int -> int -> int", "string -> bool"]),
            ("fun f x = ref x = ref x; fun g (x : real) = x = x", &["'a -> bool", "!instance"]),
            (
                "fun f x = let exception E of int in x handle E n => n end fun g E = E",
                &["int -> int", "'a -> 'a"],
            ),
            (
                "local fun length _ = true in fun f x = length x end val n = length []",
                &["'a -> bool", "'a -> bool", "int"],
            ),
            ("val f : ''a -> 'b val g = fn x => f [x]", &["''a -> 'b"]),
        ],
    );
}

#[test]
fn sml_type_variables_belong_to_the_outermost_declaration_that_has_them() {
    assert_types(
        "sml",
        &[
            ("fun f x = let val id : 'a -> 'a = fn z => z in id id x end", &["'a -> 'a"]),
            ("fun f x = let val id : 'a -> 'a = fn z => z in (id 1, x : 'a) end", &["!signature"]),
            ("fun f x = let val y : 'a = x in y end", &["!signature"]),
            ("fun 'a f x = let val y : 'a = x in y end", &["'a -> 'a"]),
            ("fun f (x : 'a) = x = x", &["!signature"]),
            ("fn (x : 'a) => x; fn (x : 'a) => x + 1", &["'a -> 'a", "!signature"]),
        ],
    );
}

#[test]
fn sml_selectors_wait_for_their_tuples() {
    assert_types(
        "sml",
        &[
            ("fun swap (p : 'a * 'b) = (#2 p, #1 p)", &["'a * 'b -> 'b * 'a"]),
            ("val x = (3, (4, \"a\")) val y = #2 (#2 x)", &["int * (int * string)", "string"]),
            (
                "fun f (l : (int * bool) list) = let val p = hd (tl l) in #2 p end",
                &["(int * bool) list -> bool"],
            ),
            (
                "fun f (l : (int * bool) list) = case l of [] => 0 | p :: _ => #1 p",
                &["(int * bool) list -> int"],
            ),
            ("fun f (p : int * int) = (fn p => p, #1 p)", &["int * int -> ('a -> 'a) * int"]),
            ("fun f (p : int * int) = fn p => #1 p", &["!instance"]),
            ("#3 (1, 2)", &["!clash"]),
        ],
    );
}

#[test]
fn a_wrong_declaration_fails_alone() {
    assert_types(
        "ocaml",
        &[
            ("type t = A of foo let x = A 1 let y = 2", &["!unbound", "'a", "int"]),
            ("type t = { v : foo } let f r = r.v", &["!unbound", "!unbound"]),
            ("type t = A of { v : foo } let f (A { v }) = v", &["!unbound", "!unbound"]),
            ("type t = foo list let f (x : t) = x, List.hd x", &["!unbound", "!clash"]),
            ("type t = foo list let f (x : t) = x", &["!unbound", "t -> t"]),
        ],
    );
    assert_types("sml", &[("type t = foo list fun f (x : t) = hd x", &["!unbound", "!clash"])]);
    assert_refused(
        "ocaml",
        1,
        &[
            ("type t = A of int * int let f p = A p", "takes 2 arguments, but is given 1"),
            ("type t = A of int * int let x = A 1 2", "in one tuple"),
            ("let f = List.map Some", "takes 1 argument, but is given none"),
            ("let f (None x) = x", "takes no argument"),
            ("let f (x : lst) = x", "no type named `lst`"),
            ("let f (x : list) = x", "takes 1 argument"),
            ("let f (x, x) = x", "bound twice in one pattern"),
            ("let x = 1 and x = 2", "bound twice in one group"),
            ("type t = A | A", "bound twice"),
            ("let f (Some x | None) = 0", "both sides"),
            ("type t = A of 'a", "not a parameter"),
            ("type t = t list", "defined by itself"),
            ("let rec x = x + 1", "needs the value of `x`"),
        ],
    );
    assert_refused(
        "sml",
        1,
        &[
            ("fun f 0 = 1 | f x y = 2", "different numbers of arguments"),
            ("fun f 0 = 1 | g x = 2", "defines `g` instead"),
            ("fun f x x = 1", "bound twice"),
            ("fun f SOME = 1", "takes 1 argument"),
            ("fun f (Some x) = x", "not a constructor"),
            ("fun f (x : float) = x", "no type named `float`"),
            ("fun f 1.0 = 1", "real cannot be a pattern"),
            ("val rec x = 1", "only define a function"),
        ],
    );
}

#[test]
fn a_skipped_type_still_shadows_fields_and_lists() {
    let found = |program| types(&["--syntax", "ocaml", "--keep-going"], program);
    assert_eq!(
        found("type t = { v : int } type u = { v : [ `A ] } let f r = r.v"),
        ["!syntax", "!unbound"]
    );
    assert_eq!(
        found("type t = [] | ( :: ) of int * t let f (x :: _) = x let e = [] let a = [| 1 |]"),
        ["!syntax", "!syntax", "!syntax", "int array"]
    );
}

#[test]
fn constructs_outside_the_subset_are_named() {
    assert_refused(
        "ocaml",
        2,
        &[
            ("module M = struct end", "modules"),
            ("let x = 1\ninclude List", "modules"),
            ("let x = let module M = List in 1", "modules"),
            ("let x = let open Mine in 1", "the module `Mine`"),
            ("type p = { id : 'a. 'a -> 'a }", "polymorphic fields"),
            ("let f p = p.Complex.re", "fields that a module qualifies"),
            ("type t = A of { x : int } let f (A r) = r.x", "inline records"),
            ("exception E of { x : int }", "inline records"),
            ("let o = object end", "objects"),
            ("let f o = o#m", "objects"),
            ("class c = object end", "classes"),
            ("let f ~x = x", "labelled"),
            ("let f ?(x = 1) () = x", "optional"),
            ("let v = `A", "polymorphic variants"),
            ("type t = [ `A ]", "polymorphic variants"),
            ("type _ t = I : int t", "GADTs"),
            ("let f (type a) (x : a) = x", "locally abstract"),
            ("let x = let* y = 1 in y", "binding operators"),
            ("type t = A [@@deriving show]", "attributes"),
            ("let x = let exception E in 1", "local exceptions"),
            ("#use \"a.ml\";;", "directives"),
            ("let x = Int64.add 1L 2L", "`int64`"),
            ("let x = 0x1p3", "hexadecimal floats"),
            ("let s = {id|a|id}", "quoted strings"),
            ("type 'a t =\n  | []\n  | ( :: ) of 'a * 'a t", "new meanings"),
            ("type 'a t = Nil | ( :: ) of 'a * 'a t", "new meanings"),
            ("type t = ()", "new meanings"),
            ("type 'a t = |", "empty variant"),
            ("type t = private int", "private types"),
            ("type t = private A", "private types"),
            ("type ('a, _) t = A", "as a parameter"),
            ("type 'a t = A constraint 'a = int", "constraints"),
            ("type 'a t = 'a constraint 'a = int", "constraints"),
            ("type t = ..", "extensible"),
            ("type t = x:int -> int", "labelled"),
            ("let f (g : x:int -> int) = 1", "labelled"),
            ("let f (o : < m : int >) = 1", "objects"),
            ("let f (l : int list as 'a) = l", "aliases in types"),
            ("let ( let* ) x f = f x", "binding operators"),
            ("let ( .%() ) a i = a", "indexing operators"),
            ("let f a = a.{0}", "big arrays"),
            ("let f s = s.[0] <- 'a'", "Bytes.set"),
            ("exception E = Not_found", "second names"),
        ],
    );
    assert_refused(
        "sml",
        2,
        &[
            ("structure S = struct end", "structures"),
            ("fun f ({...} : {a: int}) = 1", "name no field"),
            ("abstype t = A with end", "abstype"),
            ("datatype t = datatype option", "second names"),
            ("val x = let datatype t = A in 1 end", "types inside `let`"),
        ],
    );
}

#[test]
fn common_slips_get_advice() {
    assert_refused(
        "ocaml",
        2,
        &[
            ("let f x = if x then print_int 1; 2 else 3", "`begin` and `end`"),
            ("let f = not let x = true in x", "`;;`"),
            ("let f = List.fold_left (*) 1", "( * )"),
            ("type t = F of int -> int", "needs parentheses"),
            ("let f x = match x with", "expected a pattern"),
            ("let f x = (x + ", "expected a term"),
            ("let s = \"abc", "never closed"),
            ("let f a = a . (0)", "no space after the dot"),
            ("let f = List. map", "with no spaces"),
        ],
    );
    assert_refused(
        "sml",
        2,
        &[
            ("fun f x :: xs = x", "needs parentheses"),
            ("fn (x :: xs as all) => all", "before `as`"),
            ("val x = -1", "`~1`"),
            ("val s = foldl + 0 o", "`op o`"),
            ("val x = 1 + if true then 1 else 2", "needs parentheses"),
            ("fun f 0 = case 1 of _ => 1 | f n = 2", "one more arm"),
            ("val x = let val y = 1 in y", "expected `end`"),
        ],
    );
}

#[test]
fn each_notation_is_recognised() {
    for (program, syntax) in [
        ("let f = function [] -> 0 | _ -> 1", "ocaml"),
        ("fun x -> x", "ocaml"),
        ("let f p = p.x +. 1.", "ocaml"),
        ("fn x => x", "sml"),
        ("fun f x = ~x", "sml"),
        ("val x = 1", "sml"),
        ("datatype t = A | B", "sml"),
        ("structure S = struct end", "sml"),
        ("twice f x = f (f x)", "haskell"),
        ("f = not.even", "haskell"),
        ("let f = not . even", "haskell"),
        ("let h f g x = f . (g x)", "haskell"),
        ("let f (x:y:zs) = g (and zs)", "haskell"),
        ("f x = x `div` 2", "haskell"),
        ("data T = A | B", "haskell"),
        ("class Sized a where\n  size :: a -> Int", "haskell"),
        ("module Main where\nf = 1", "haskell"),
    ] {
        let run = tyrecon(&["infer", "--format", "json"], program);
        let report: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
        assert_eq!(report["syntax"], syntax, "{program}");
    }
}

#[test]
fn brackets_nest_up_to_the_limit() {
    let nested =
        |depth: usize, inner: &str| format!("{}{inner}{}", "(".repeat(depth), ")".repeat(depth));
    for syntax in ["ocaml", "sml"] {
        let options = ["--syntax", syntax];
        assert_eq!(types(&options, &nested(10_000, "1")), ["int"]);
        assert_eq!(types(&options, &nested(10_001, "1")), ["!limit"]);
        assert_eq!(types(&options, &format!("(1 : {})", nested(10_001, "int"))), ["!limit"]);
        assert_eq!(types(&options, &"(".repeat(9_000)), ["!syntax"]);
    }
    assert_eq!(
        types(&["--syntax", "ocaml"], &format!("fun {} -> 1", nested(10_001, "x"))),
        ["!limit"]
    );
    assert_eq!(
        types(&["--syntax", "sml"], &format!("fn {} => 1", nested(10_001, "x"))),
        ["!limit"]
    );
}

#[test]
fn chains_do_not_count_as_nesting() {
    let chains = [
        ("ocaml", "", "let x = 1 in ", "x"),
        ("ocaml", "", "if true then 1 else ", "1"),
        ("ocaml", "", "(); ", "1"),
        ("ocaml", "match 1 with ", "0 -> 0 | ", "n -> n"),
        ("ocaml", "match [] with ", "1 :: ", "_ -> 1"),
        ("ocaml", "List.hd [", "1; ", "]"),
        ("sml", "let ", "val x = 1 ", "in x end"),
        ("sml", "", "if true then 1 else ", "1"),
        ("sml", "hd (", "1 :: ", "nil)"),
        ("sml", "case 1 of ", "0 => 0 | ", "n => n"),
    ];
    for (syntax, start, link, end) in chains {
        let program = format!("{start}{}{end}", link.repeat(11_000));
        assert_eq!(types(&["--syntax", syntax], &program), ["int"], "{link}");
    }
}

#[test]
fn an_alias_of_an_array_or_a_lazy_pattern_is_not_retyped() {
    assert_types(
        "ocaml",
        &[
            ("let f ([||] as a) = a", &["'a array -> 'a array"]),
            ("let f ([|None|] as a) = a", &["'a option array -> 'a option array"]),
            ("let f (lazy None as l) = l", &["'a option lazy_t -> 'a option lazy_t"]),
            ("let f (([||], []) as p) = p", &["'a array * 'b list -> 'a array * 'c list"]),
        ],
    );
}

#[test]
fn what_a_compiler_reads_otherwise_is_refused() {
    let after_type = "cannot follow a type";
    assert_refused(
        "sml",
        2,
        &[
            ("fun f x = x : int + 1", after_type),
            ("fun f (x : int :: y) = y", after_type),
            ("fun f o = o", "infix"),
            ("f λx.x", "syntax"),
        ],
    );
    assert_refused("ocaml", 2, &[(r#"let f = Printf.sprintf "\037d""#, "this conversion")]);
}
