//! Courses: the built-in ones against what they publish, and the file format.

#![allow(clippy::unwrap_used, reason = "test helpers")]

mod support;

use serde_json::Value;
use support::{Run, tyrecon, tyrecon_in};

/// The type and the equations of each statement, as `T | S = T, …`.
fn sets(run: &Run) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let set = |result: &Value| {
        let equations = result["constraints"].as_array().unwrap().iter();
        let equations =
            equations.map(|one| format!("{} = {}", text(&one["left"]), text(&one["right"])));
        format!("{} | {}", text(&result["type"]), equations.collect::<Vec<_>>().join(", "))
    };
    run.results().iter().map(set).collect()
}

fn fixture(course: &str, file: &str) -> Vec<String> {
    let path = format!("fixtures/courses/{file}");
    sets(&tyrecon(&["constraints", "--format", "json", "--course", course, &path], ""))
}

/// Runs a command with `--course course.toml`, in a folder that has that file and the others.
fn with_files(files: &[(&str, &str)], arguments: &[&str], input: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    tyrecon_in(folder.path(), &[arguments, &["--course", "course.toml"]].concat(), input)
}

fn under(course: &str, arguments: &[&str], input: &str) -> Run {
    with_files(&[("course.toml", course)], arguments, input)
}

fn set_under(course: &str, input: &str) -> String {
    sets(&under(course, &["constraints", "--format", "json"], input)).remove(0)
}

fn rule(term: &str, ty: &str, adds: &str) -> String {
    format!("[[rule]]\nname = \"Mine\"\nterm = '{term}'\ntype = '{ty}'\nadds = [{adds}]\n")
}

fn steps(run: &Run) -> Vec<String> {
    let step =
        |step: &Value| ["rule", "left", "right"].map(|key| step[key].as_str().unwrap()).join("; ");
    run.results()[0]["steps"].as_array().unwrap().iter().map(step).collect()
}

#[test]
fn cs3110_is_its_textbook_s_worked_example() {
    assert_eq!(
        fixture("cs3110", "cs3110.ml"),
        ["'a -> 'b -> 'e | 'a = 'd -> 'e, 'c = int -> 'd, int -> int -> int = 'b -> 'c"]
    );
    let run = tyrecon(&["explain", "--course", "cs3110", "fixtures/courses/cs3110.ml"], "");
    assert!(run.stdout.contains("{('d -> 'e) / 'a}; {(int -> 'd) / 'c}; {int / 'b}; {int / 'd}"));
    let run = tyrecon(
        &["unify", "--steps", "--course", "cs3110", "--format", "json"],
        "int -> 'a = int -> 'a",
    );
    assert_eq!(
        steps(&run),
        ["decompose; int -> 'a; int -> 'a", "delete; int; int", "delete; 'a; 'a"]
    );
}

#[test]
fn cs4110_follows_its_lecture() {
    assert_eq!(
        fixture("cs4110", "cs4110.f"),
        ["X0 -> X1 -> X2 -> X1 | X1 = int, int = int, X0 = int -> X3, X3 = bool, X1 = X2"]
    );
}

#[test]
fn cs162_is_its_manual_s_example_and_figure() {
    assert_eq!(fixture("cs162", "cs162.f"), ["X0 -> Bool | X0 = Int, Int = Int"]);
    assert_eq!(
        fixture("cs162", "cs162-match.ml"),
        ["X0 -> List[X2] | X0 = List[X1], X0 = List[Int], List[X2] = List[Int]"]
    );
    let run = tyrecon(&["constraints", "--format", "json", "--course", "cs162"], "lambda f. f 0");
    assert_eq!(sets(&run), ["X0 -> X2 | X0 = X1 -> X2, Int = X1"]);
}

#[test]
fn cmsc330_is_its_discussion_s_solutions() {
    assert_eq!(
        fixture("cmsc330", "cmsc330.ml"),
        ["bool | int = int, bool = bool", "int | int = int, bool = bool", "int | 't0 = int"]
    );
    let answer = "--constraints=int ⊣ {t : int}";
    assert_eq!(
        tyrecon(&["check", answer, "--course", "cmsc330"], "let x = read () in x + 1").exit,
        0
    );
    let run = tyrecon(&["unify", "--course", "cmsc330"], "{'a:'b, 'a:bool, 'b:'c}");
    assert!(run.stdout.contains("['a ↦ bool, 'b ↦ bool, 'c ↦ bool]"), "{run:?}");
}

/// The slides write a name's equation either way round.
#[test]
fn kit_is_its_slides_examples() {
    assert_eq!(
        fixture("kit", "kit.f"),
        [
            "α1 | α1 = α2 -> α3, α3 = α4 -> α5, α5 = α2",
            "α1 | α1 = α2 -> α3, α4 = α5 -> α3, α4 = α2, α5 = α6 -> α7, α7 = α6",
            "α1 | α2 = α4 -> α4, α5 = α4, α1 = α3, α6 = α7 -> α3, α6 = α8 -> α8, α7 = α9 -> α9",
        ]
    );
}

#[test]
fn cs421_is_its_question_s_worked_example() {
    let run = tyrecon(
        &[
            "unify",
            "--steps",
            "--course",
            "cs421",
            "--format",
            "json",
            "fixtures/courses/cs421.txt",
        ],
        "",
    );
    assert_eq!(
        steps(&run),
        [
            "eliminate; 'b; F(N, S)",
            "decompose; P('a, 'c); P('c, F(N, S))",
            "eliminate; 'a; 'c",
            "eliminate; 'c; F(N, S)"
        ]
    );
    assert_eq!(run.results()[1]["steps"][0]["rule"], "orient");
}

#[test]
fn kfpts_gives_case_a_fresh_result() {
    assert_eq!(
        fixture("kfpts", "kfpts.hs"),
        [
            "a1 -> a5 | a4 = [a3], a1 = [a2], a1 = [a3], a5 = Bool, a5 = a3",
            "a1 -> a5 | a3 = [a2], a2 = [a4], a3 = [a4], a1 = [a2], a5 = [a4]"
        ]
    );
}

#[test]
fn figure_22_2_has_no_orient_step_unless_the_course_asks() {
    let arguments = ["unify", "--steps", "--format", "json"];
    assert_eq!(steps(&tyrecon(&arguments, "Nat = X")), ["eliminate; Nat; X"]);
    let run = under("[unification]\norient = true", &arguments, "Nat = X");
    assert_eq!(steps(&run), ["orient; Nat; X", "eliminate; X; Nat"]);
    let run = under(
        "[names.steps]\norient = 'swap'\n[unification]\norient = true",
        &["unify", "--steps"],
        "Nat = X",
    );
    assert!(run.stdout.contains("swap") && !run.stdout.contains("orient"));
}

#[test]
fn direct_derives_a_rule_from_each_operator_s_type() {
    for (syntax, term, set) in [
        ("tapl", "λp. fst p + 1", "?X0 -> Nat | ?X0 = ?X1 * ?X2, ?X1 = Nat, Nat = Nat"),
        ("tapl", "λx. pair x", "?X0 -> ?X3 | ?X1 -> ?X2 -> ?X1 * ?X2 = ?X0 -> ?X3"),
        ("tapl", "λfst. fst 0", "?X0 -> ?X1 | ?X0 = Nat -> ?X1"),
        ("ocaml", "fun x -> [x; 1; x]", "'t0 -> 't0 list | int = 't0, 't0 = 't0"),
        ("ocaml", "fun p -> fst p", "'t0 -> 't3 | 't1 * 't2 -> 't1 = 't0 -> 't3"),
        ("ocaml", "fun e -> raise e", "'t0 -> 't2 | exn -> 't1 = 't0 -> 't2"),
        ("sml", "fn x => fn l => x :: l", "'t0 -> 't1 -> 't0 list | 't1 = 't0 list"),
        ("haskell", "\\f g -> f . g", "t0 -> t1 -> t4 -> t3 | t0 = t2 -> t3, t1 = t4 -> t2"),
        ("haskell", "\\x -> Just x", "t0 -> Maybe t0 | "),
    ] {
        let run = tyrecon(
            &["constraints", "--format", "json", "--course", "direct", "--syntax", syntax],
            term,
        );
        assert_eq!(sets(&run), [set], "{term}");
    }
}

#[test]
fn no_working_under_direct_has_an_invented_name() {
    let programs = [
        ("haskell", "f xs = [(+ y) ((y *) (-y)) | y <- xs, y > 0, z <- [1 .. y]]"),
        ("ocaml", "let f = function (Some _ | None) as o -> [|o|].(0); for i = 0 to 1 do () done"),
        ("sml", "fun f (l as x :: _) = (x + 1; #1 (x, l) handle Div => raise Div)"),
    ];
    let invented = [
        "section",
        "flip",
        "forEach",
        "onlyIf",
        "singleton",
        "enumFrom",
        "negate",
        "Fun.id",
        "_#",
        "(,)",
        "(::) x",
        "(as",
        "(;)",
        "Array.",
    ];
    for (syntax, program) in programs {
        for method in ["constraints", "w", "j"] {
            let arguments = [
                "explain",
                "--typing-derivation",
                "--course",
                "direct",
                "--syntax",
                syntax,
                "--method",
                method,
            ];
            let run = tyrecon(&arguments, program);
            assert_eq!(run.exit, 0, "{run:?}");
            let found = invented.iter().find(|name| run.stdout.contains(**name));
            assert_eq!(found, None, "{}", run.stdout);
        }
    }
}

#[test]
fn files_can_express_the_courses_that_are_not_built_in() {
    // CS 3110 in 2016.
    let course = "rules = 'per-node'\n[constraints]\nbare-constants = true";
    assert_eq!(set_under(course, "λf. f 0"), "?X0 | ?X3 = ?X1, ?X3 = Nat -> ?X2, ?X0 = ?X1 -> ?X2");
    // Utrecht.
    let course = "syntax = 'haskell'\n[constraints]\ndirect = ['names']";
    assert_eq!(set_under(course, "\\x -> not (head x)"), "t0 -> Bool | t0 = [t1], t1 = Bool");
    // NYU.
    let course = "syntax = 'ocaml'\n[constraints]\nfresh-function-result = true";
    assert_eq!(set_under(course, "let f x y = x"), "'t0 -> 't1 -> 't2 | 't2 = 't0");
}

#[test]
fn a_solved_let_applies_its_solution_to_the_context_of_its_body() {
    let course = "let = 'generalize'\n[constraints]\nlet-passes-solved = true";
    assert_eq!(
        set_under(course, "λx. if (let y = succ x in x) then x else x"),
        "?X0 -> ?X0 | ?X0 = Nat, Nat = Bool, ?X0 = ?X0"
    );
}

#[test]
fn a_rule_keeps_its_operator_s_class_and_yields_to_a_new_definition() {
    let course = format!("syntax = 'haskell'\n{}", rule("t1 + t2", "X", "'X = T1', 'X = T2'"));
    let run = under(&course, &["constraints", "--format", "json"], "\\x -> x + x");
    assert_eq!(sets(&run), ["t0 -> t1 | t1 = t0"]);
    assert_eq!(run.results()[0]["classes"][0]["class"], "Num");
    let course = format!("syntax = 'ocaml'\n{}", rule("t1 + t2", "int", "'T1 = T2', 'T1 = int'"));
    let run = under(&course, &["constraints", "--format", "json"], "let (+) a b = a;; true + 1");
    assert_eq!(run.results()[1]["constraints"][0]["rule"], "CT-App");
    assert_eq!(set_under(&rule("nil", "X", "'X = List Y'"), "nil"), "?X0 | ?X0 = List ?X1");
}

#[test]
fn fresh_names_skip_those_that_are_written() {
    assert_eq!(
        set_under("[names]\nfresh = 'X{n}'\nfirst = 1", "λf:X1. λx. f x"),
        "X1 -> X2 -> X3 | X1 = X2 -> X3"
    );
    assert_eq!(
        set_under("[names]\nfresh = 'letters'", "fun (f : 'a) x -> f x"),
        "'a -> 'b -> 'c | 'a = 'b -> 'c"
    );
}

#[test]
fn a_type_is_printed_and_read_by_the_course_s_name() {
    let course = "[names]\ntypes = { Nat = 'Z' }";
    assert_eq!(set_under(course, "λx:Z. succ x"), "Z -> Z | Z = Z");
    assert_eq!(under(course, &["check", "--type=Z -> Nat"], "λx. succ x").exit, 0);
    assert_eq!(under(course, &["check", "--type=Z -> Z"], "λx. x").exit, 1);
    assert_eq!(under(course, &["unify"], "Z = Bool").exit, 1);
}

#[test]
fn flags_override_a_course_and_files_are_found_from_the_one_that_names_them() {
    let files = [
        ("course.toml", "extends = 'base/first.toml'"),
        ("base/first.toml", "extends = 'second.toml'\nlet = 'mono'"),
        ("base/second.toml", "prelude = 'names.f'\nlet = 'substitute'"),
        ("base/names.f", "yes : Bool;"),
    ];
    let term = "let id = λx. x in (id 0, id yes)";
    assert_eq!(with_files(&files, &["infer"], term).exit, 1);
    assert_eq!(with_files(&files, &["infer", "--let", "generalize"], term).exit, 0);
}

#[test]
fn a_faulty_course_is_refused_at_its_line() {
    for (course, line, words) in [
        ("version = 1\noreint = true".to_owned(), 2, "`orient` belongs under `[unification]`"),
        ("version = 2\nlater = 1".to_owned(), 1, "newer tyrecon"),
        ("\nextends = 'course.toml'".to_owned(), 2, "extends itself"),
        ("extends = './course.toml'".to_owned(), 1, "extends itself"),
        ("extends = 'driect'".to_owned(), 1, "did you mean `direct`?"),
        ("let = 'poly'".to_owned(), 1, "not one of"),
        ("[names]\nfresh = 'var{n}'".to_owned(), 2, "cannot name the fresh variables"),
        ("[names]\ntypes = { Natt = 'Z' }".to_owned(), 2, "no type `Natt`"),
        ("[names]\ntypes = { Nat = 'Bool' }".to_owned(), 2, "another type"),
        ("\nassume = ['f : ->']".to_owned(), 2, "expected"),
        (
            rule("t1 + t2", "Nat", "'T1 = Nat'"),
            2,
            "`λt1. λt2. t1 + t2` has the type `Nat → ?X0 → Nat`",
        ),
        (rule("t1 < t2", "Bool", "'T1 = T2'"), 2, "Mine allows too much"),
        (rule("t1 t2", "T2", "'T1 = T2 -> T2'"), 2, "Mine allows too little"),
        (rule("t1 t2", "T2", "'T1 = T1 -> T2'"), 2, "no solution"),
        (rule("t1 + t2", "Bool", "'T1 = Nat', 'T2 = Nat'"), 2, "wrong type"),
        (rule("t2 + t1", "Nat", ""), 3, "not one construct"),
        (rule("λx. t1", "X -> T1", ""), 3, "not one construct"),
        (rule("cons t1", "List T1 -> List T1", ""), 3, "all its arguments"),
        (rule("frob t1", "T1", ""), 3, "`frob` is not defined"),
        (rule("t1 + t2", "Nat", "'T1 = = Nat'"), 5, "rule Mine"),
    ] {
        let run = under(&course, &["unify"], "X = Y");
        let is_right =
            run.stderr.contains(&format!("course.toml:{line}:")) && run.stderr.contains(words);
        assert!(run.exit == 2 && run.stdout.is_empty() && is_right, "{course}\n{}", run.all());
    }
}

#[test]
fn each_built_in_course_s_file_loads_as_a_user_s_own() {
    let listed = tyrecon(&["course", "--format", "json"], "").results();
    assert_eq!(listed.len(), 9);
    for name in listed.iter().map(|course| course["name"].as_str().unwrap()) {
        let file = tyrecon(&["course", name, "--toml"], "").stdout;
        let arguments = ["constraints", "--syntax", "haskell", "-e", "\\f -> f True"];
        assert_eq!(under(&file, &["course"], "").exit, 0, "{name}");
        let built_in = tyrecon(&[&arguments[..], &["--course", name]].concat(), "");
        assert_eq!(under(&file, &arguments, "").stdout, built_in.stdout, "{name}");
    }
}

#[test]
fn a_generated_sheet_names_its_course_and_its_key_is_marked_correct() {
    for name in ["direct", "cs3110", "cs4110", "cs162", "cmsc330", "kit", "cs421", "kfpts"] {
        let sheet = tyrecon(&["generate", "--count", "6", "--course", name], "").stdout;
        assert!(sheet.contains(&format!("course = \"{name}\"")), "{sheet}");
        let key = tyrecon(&["sheet", "--key", "--format", "json"], &sheet).results();
        let mut parts = sheet.split("[[exercise]]");
        let mut answered = parts.next().unwrap().to_owned();
        for (exercise, result) in parts.zip(&key) {
            answered += &format!("[[exercise]]{exercise}answer = {}\n", result["answer"]);
        }
        let run = tyrecon(&["sheet"], &answered);
        assert_eq!((run.exit, key.len()), (0, 6), "{answered}\n{}", run.stderr);
        assert!(run.stdout.contains("The rules"), "{name}");
    }
}

#[test]
fn explain_points_to_direct_only_where_it_would_help() {
    let is_mentioned = |arguments: &[&str], term: &str| {
        tyrecon(&[&["explain"], arguments].concat(), term).stderr.contains("--course direct")
    };
    assert!(is_mentioned(&[], "λx. x + 1"));
    assert!(!is_mentioned(&[], "λx. succ x"));
    assert!(!is_mentioned(&["--course", "cs3110"], "fun x -> x + 1"));
}

#[test]
fn what_a_course_prints_it_can_read() {
    let is_correct = |course: &str, answer: &str, problem: &str| {
        let run = under(course, &["check", answer], problem);
        assert_eq!(run.exit, 0, "{}", run.all());
    };
    is_correct("[layout]\nsequence = true", "--unifier={Y / X}; {Z / Y}", "{X = Y, Y = Z}");
    is_correct("[spellings]\nfun = 'λ'\n'->' = '.'", "--type=Nat -> Nat", "fun x -> succ x");
}

#[test]
fn a_type_cannot_have_the_name_of_a_fresh_variable() {
    let run = under("[names]\nfresh = 'letters'\ntypes = { Bool = 'B' }", &["infer"], "λx. λy. x");
    assert!(run.exit == 2 && run.stderr.contains("name of a fresh variable"), "{}", run.all());
}

#[test]
fn invented_exercises_use_the_courses_names() {
    let invent = |kind: &str| {
        let course = "[names]\ntypes = { Nat = 'Z', Bool = 'B' }";
        let run = under(course, &["generate", "--kind", kind, "--count", "4", "--seed", "1"], "");
        assert_eq!(run.exit, 0, "{}", run.all());
        run.stdout
    };
    let equations = invent("unifier");
    assert!(equations.contains("Z1") && !equations.contains("Nat"), "{equations}");
    let types = invent("term");
    assert!(types.contains("C →") && !types.contains("B →"), "{types}");
}

#[test]
fn a_refused_rule_shows_the_classes_of_its_type() {
    let rule =
        "[[rule]]\nname = 'Add'\nterm = 't1 + t2'\ntype = 'Int'\nadds = ['T1 = Int', 'T2 = Int']";
    let run = under(rule, &["infer", "--syntax", "haskell"], "1");
    assert!(run.stderr.contains("`Num a => a -> a -> a`"), "{}", run.all());
}
