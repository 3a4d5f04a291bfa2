//! What steps and derivations have in common: limits, hints, files and keys.

use crate::outcomes::{marked, result, with_files};
use crate::support::tyrecon;

const ARROWS: &str = "{X -> Y = Y -> Nat}";

#[test]
fn an_unreadable_line_loses_no_other() {
    let run = tyrecon(
        &["check", "--steps={X = Y, Y = Nat}\n{Y = = Nat}\n{} [X := Nat, Y := Nat]"],
        ARROWS,
    );
    assert!(run.stderr.contains("<answer>:2:6"), "{}", run.all());
    assert_eq!(
        marked(&result(
            &[],
            "steps",
            ARROWS,
            "{X = Y, Y = Nat}\n{Y = = Nat}\n{} [X := Nat, Y := Nat]"
        )),
        "incomplete, 2 unreadable"
    );
    let answer = "⊢ λf. f 0 : A → B | {A = Nat → B}\n  f : A ⊢ f 0 : B → | {A = Nat → B}\n    f : A ⊢ f : A | {}\n    f : A ⊢ 0 : Bool | {}";
    assert_eq!(
        marked(&result(&[], "derivation", "λf. f 0", answer)),
        "wrong, 1 undecided, 2 unreadable, 4 wrong"
    );
}

#[test]
fn an_answer_has_at_most_two_thousand_lines() {
    let lines = |count: usize| {
        tyrecon(&["check", &format!("--steps={}", "{X = Nat}\n".repeat(count))], "X = Nat")
    };
    assert!(lines(2000).stdout.starts_with("Verdict: equivalent"));
    assert!(lines(2001).stderr.contains("more than 2,000 lines"));
}

#[test]
fn without_spoilers_the_first_wrong_line_is_pointed_at() {
    let result = result(&["--no-spoilers"], "steps", ARROWS, "{X = Y}\n{} [X := Bool]");
    assert_eq!(result["reason"], "Line 1: An equation was lost.");
    assert_eq!(result["lines"].as_array().unwrap().len(), 1);
    assert!(!result.to_string().contains("Nat"), "{result}");
}

#[test]
fn any_answer_may_come_from_a_file() {
    let text = "\u{feff}⊢ λx. x : A → A\r\n\tx : A ⊢ x : A\r\n";
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (kind, bytes) in
        [("derivation", text.as_bytes()), ("derivation", &wide), ("type", b"A -> A\n")]
    {
        let run = with_files(
            &[("a", bytes)],
            &["check", "--answer-file", "a", "--kind", kind, "-e", "λx. x"],
        );
        assert!(run.stdout.starts_with("Verdict: correct"), "{}", run.all());
    }
}

#[test]
fn invented_exercises_have_keys_that_are_marked_correct() {
    for options in [["--syntax", "tapl"], ["--course", "cs3110"], ["--syntax", "haskell"]] {
        let order = [
            "generate",
            "--kind",
            "steps,derivation,term",
            "--count",
            "9",
            "--level",
            "2",
            "--seed",
            "5",
        ];
        let sheet = tyrecon(&[&order[..], &options].concat(), "").stdout;
        let key = with_files(
            &[("s.toml", sheet.as_bytes())],
            &["sheet", "s.toml", "--key", "--format", "json"],
        )
        .results();
        let mut answers = csv::Writer::from_writer(Vec::new());
        answers.write_record(["student", "exercise", "answer"]).unwrap();
        for exercise in &key {
            answers
                .write_record([
                    "s",
                    exercise["id"].as_str().unwrap(),
                    exercise["answer"].as_str().unwrap(),
                ])
                .unwrap();
        }
        let files = [("s.toml", sheet.as_bytes()), ("a.csv", &answers.into_inner().unwrap())];
        let run = with_files(&files, &["grade", "s.toml", "a.csv"]);
        assert_eq!(run.stdout.matches(",correct,1,").count(), 9, "{}", run.all());
    }
}

#[test]
fn a_printed_key_is_marked_correct_although_its_lines_wrap() {
    for (seed, options) in
        [("16", ["--syntax", "ocaml"]), ("46", ["--course", "kfpts"]), ("40", ["--course", "kit"])]
    {
        let invent = [
            "generate",
            "--seed",
            seed,
            "--count",
            "4",
            "--level",
            "3",
            "--kind",
            "steps,derivation",
        ];
        let sheet = tyrecon(&[&invent[..], &options].concat(), "").stdout;
        let print = |more: &[&str]| {
            with_files(
                &[("s.toml", sheet.as_bytes())],
                &[&["sheet", "s.toml", "--key"], more].concat(),
            )
        };
        let (exercises, key) = (print(&["--format", "json"]).results(), print(&[]).stdout);
        let answers: Vec<&str> = key.split("\nAnswer\n").skip(1).collect();
        assert_eq!(answers.len(), 4);
        for (exercise, answer) in exercises.iter().zip(answers) {
            let [kind, problem] =
                ["kind", "problem"].map(|field| exercise[field].as_str().unwrap());
            let found = result(&options, kind, problem, answer.split("\n\n").next().unwrap());
            assert_eq!(found["verdict"], "correct", "{found}");
        }
    }
}
