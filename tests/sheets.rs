//! `generate` and `sheet`, as a lecturer uses them.
#![allow(clippy::unwrap_used, reason = "helpers of tests")]

mod support;

use std::collections::BTreeSet;

use serde_json::Value;
use support::{Run, types, tyrecon, tyrecon_in};

const NOTATIONS: [&str; 4] = ["tapl", "ocaml", "sml", "haskell"];

fn text<'a>(result: &'a Value, field: &str) -> &'a str {
    result[field].as_str().unwrap()
}

fn generate(options: &str) -> Run {
    let run = tyrecon(&["generate"].into_iter().chain(options.split(' ')).collect::<Vec<_>>(), "");
    assert_eq!(run.exit, 0, "{options}: {}", run.stderr);
    run
}

/// A sheet of one exercise, with these lines as its fourth and later.
fn sheet(lines: &str) -> String {
    format!("version = 1\n[[exercise]]\nid = 'a'\n{lines}\n")
}

fn assert_key_earns_full_marks(options: &str) {
    let folder = tempfile::tempdir().unwrap();
    let sheet = generate(options).stdout;
    std::fs::write(folder.path().join("sheet.toml"), &sheet).unwrap();
    let key = tyrecon(&["sheet", "--key", "--format", "json"], &sheet).results();
    let row =
        |result: &Value| format!("ada,{},\"{}\"\n", text(result, "id"), text(result, "answer"));
    let answers = format!("student,exercise,answer\n{}", key.iter().map(row).collect::<String>());
    let marks =
        tyrecon_in(folder.path(), &["grade", "sheet.toml", "-", "--format", "json"], &answers)
            .results();
    assert_eq!(marks.len(), sheet.matches("[[exercise]]").count());
    for mark in marks {
        assert_eq!(
            (text(&mark, "verdict"), mark["points"].as_f64()),
            ("correct", Some(1.0)),
            "{mark}\n{sheet}\n{answers}"
        );
    }
}

#[test]
fn the_key_earns_full_marks_for_every_kind_level_and_notation() {
    for notation in NOTATIONS {
        for level in 1..=3 {
            let kinds = "type,constraints,unifier,solution";
            assert_key_earns_full_marks(&format!(
                "--seed {level} --count 8 --level {level} --syntax {notation} --kind {kinds}"
            ));
        }
    }
}

#[test]
fn typing_options_are_written_into_the_sheet() {
    for options in [
        "--rules per-node --level 1",
        "--let mono --level 3",
        "--prelude kfpts",
        "--prelude cardelli --ascii",
        "--recursive-types",
        "--prelude none --level 3",
    ] {
        assert_key_earns_full_marks(&format!("--count 4 {options}"));
    }
    assert!(generate("--count 1 --rules cs3110").stdout.contains("\nrules = \"cs3110\"\n"));
}

#[test]
fn a_few_exercises_fail_in_each_way() {
    for notation in NOTATIONS {
        let results =
            generate(&format!("--seed 3 --count 10 --kind type --syntax {notation} --format json"))
                .results();
        let outcome =
            |result: &Value| types(&["--syntax", notation], text(result, "problem")).pop().unwrap();
        let outcomes: BTreeSet<String> = results.iter().map(outcome).collect();
        assert_eq!(outcomes.len(), 10, "answers repeat: {outcomes:?}");
        assert_eq!(
            outcomes.iter().filter(|found| found.starts_with('!')).collect::<Vec<_>>(),
            ["!clash", "!occurs"]
        );
    }
    let results = generate("--count 10 --kind unifier --format json").results();
    let problems: Vec<&str> = results.iter().map(|result| text(result, "problem")).collect();
    let solved = tyrecon(&["unify", "--format", "json"], problems.join(";\n")).results();
    let mut kinds: Vec<&str> =
        solved.iter().filter_map(|result| result["error"]["kind"].as_str()).collect();
    kinds.sort_unstable();
    assert_eq!(kinds, ["clash", "occurs"]);
}

#[test]
fn exercises_differ_in_more_than_their_names() {
    let results = generate("--count 60 --kind type --level 1 --format json").results();
    let nameless = |result: &Value| {
        let body =
            text(result, "problem").split_whitespace().skip_while(|word| word.starts_with('λ'));
        let mut seen = String::new();
        let mut rename = |word: &str| {
            let name = word.trim_matches(['(', ')', 'λ', '.']);
            if name.len() > 1 || !name.starts_with(char::is_alphabetic) {
                return word.to_owned();
            }
            seen += name;
            word.replace(name, &format!("#{}", seen.find(name).unwrap()))
        };
        body.map(&mut rename).collect::<Vec<_>>()
    };
    assert_eq!(results.iter().map(nameless).collect::<BTreeSet<_>>().len(), 60);
}

#[test]
fn a_seed_decides_the_sheet_and_a_level_its_size() {
    let problems =
        |options: &str| generate(&format!("--count 6 --kind type --format json {options}")).stdout;
    assert_eq!(problems("--seed 5"), problems("--seed 5"));
    assert_ne!(problems("--seed 5"), problems("--seed 6"));
    let sizes = [1, 2, 3].map(|level| problems(&format!("--level {level}")).len());
    assert!(sizes[0] < sizes[1] && sizes[1] < sizes[2], "{sizes:?}");
}

#[test]
fn an_order_that_cannot_be_met_is_refused() {
    let run = tyrecon(&["generate", "--count", "1001"], "");
    assert!(run.exit == 2 && run.stderr.contains("1000"), "{run:?}");
    let run = tyrecon(&["generate", "--kind", "unifier", "--vars", "lower"], "");
    assert!(run.exit == 2 && run.stdout.is_empty() && run.stderr.contains("--vars"), "{run:?}");
}

#[test]
fn a_fault_in_a_sheet_is_reported_at_its_line() {
    let typed = |line: &str| sheet(&format!("kind = 'type'\n{line}"));
    let with = |line: &str| typed(&format!("problem = '0'\n{line}"));
    for (sheet, line, words) in [
        ("version = 2\nnew = true".to_owned(), 1, "version 2"),
        ("title = 'λ'\n[exercise]\nid = 1".to_owned(), 2, "double brackets"),
        (sheet("kind = 'typing'\nproblem = '0'"), 4, "not one of type"),
        (sheet("kind = 'type'"), 2, "no `problem`"),
        (with("pionts = 2"), 6, "did you mean `points`"),
        (with("title = 'late'"), 6, "above the first"),
        (with("points = -1"), 6, "from 0"),
        (with("points = nan"), 6, "from 0"),
        (with("credit = { too-specific = 2 }"), 6, "from 0 to 1"),
        (with("credit = { nearly = 0.5 }"), 6, "expected a verdict"),
        (with("let = 'poly'"), 6, "not one of substitute"),
        (with("prelude = 'missing.f'"), 6, "cannot read missing.f"),
        (with("[[exercise]]\nid = 'A'\nkind = 'type'\nproblem = '0'"), 7, "two exercises"),
        (typed("problem = '''\n𝜆x.\n  (x ]'''"), 7, "exercise `a`"),
        (typed("problem = 'λx. y'"), 5, "`y`"),
        (typed(r#"problem = "\f. f""#), 5, "single quotes"),
        (typed(r#"problem = "\f. \x. f x""#), 5, "single quotes"),
        (typed(r#"problem = "\n. succ n""#), 5, "single quotes"),
        (with(r#"answer = "X \to Y""#), 6, "single quotes"),
    ] {
        let run = tyrecon(&["sheet", "--format", "json"], &sheet);
        let error = &run.results()[0]["error"];
        assert_eq!((run.exit, &error["spans"][0]["line"]), (2, &line.into()), "{sheet}\n{error}");
        assert!(error.to_string().contains(words), "{sheet}\n{error}");
    }
}

#[test]
fn escapes_that_are_meant_and_curled_quotes_are_read() {
    for problem in [r#""\\f.\n\tf 0""#, r#""\u03bbf. f 0""#, "“λf. f 0”"] {
        let run = tyrecon(
            &["sheet", "--key", "--format", "json"],
            sheet(&format!("kind = 'type'\nproblem = {problem}")),
        );
        assert_eq!(text(&run.results()[0], "answer"), "(Nat -> ?X0) -> ?X0", "{problem}");
    }
}

#[test]
fn the_lecturers_own_answer_is_checked() {
    let run = |answer: &str| {
        tyrecon(
            &["sheet"],
            sheet(&format!("kind = 'type'\nproblem = 'λx. x'\nanswer = '{answer}'")),
        )
    };
    let (right, wrong) = (run("Q → Q"), run("Nat → Nat"));
    assert_eq!((right.exit, right.stderr.as_str()), (0, ""));
    assert!(wrong.exit == 1 && wrong.stderr.contains("too-specific"), "{wrong:?}");
    assert_eq!(right.stdout, wrong.stdout);
}

#[test]
fn a_handout_gives_nothing_away() {
    let handout = |problem: &str| {
        let run = tyrecon(&["sheet"], sheet(&format!("kind = 'solution'\nproblem = '{problem}'")));
        run.all().replace(problem, "")
    };
    let typable = handout("f : X; let y = f 0; head (f y)");
    assert!(!typable.contains("Nat"), "{typable}");
    assert_eq!(typable, handout("f : X; let y = f 0; head (f f)"));
}

#[test]
fn a_prelude_lies_relative_to_the_sheet() {
    let folder = tempfile::tempdir().unwrap();
    let week = folder.path().join("week");
    std::fs::create_dir(&week).unwrap();
    std::fs::write(week.join("names.f"), "even : Nat → Bool;").unwrap();
    std::fs::write(
        week.join("sheet.toml"),
        sheet("kind = 'type'\nproblem = 'even 0'\nprelude = 'names.f'"),
    )
    .unwrap();
    let key = tyrecon_in(folder.path(), &["sheet", "week/sheet.toml", "--key"], "").stdout;
    assert!(key.contains("even : Nat → Bool;") && key.contains("Answer\n  Bool\n"), "{key}");
}
