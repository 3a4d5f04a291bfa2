//! Credit by the line.

use crate::outcomes::with_files;

const ARROWS: &str = "{X -> Y = Y -> Nat}";

#[test]
fn a_sheet_gives_credit_by_the_line() {
    let sheet = format!(
        "points = 6\ncredit = {{ wrong = 'per-line', incomplete = 'per-line' }}\n[[exercise]]\nid = '1'\nkind = 'steps'\nproblem = '{ARROWS}'"
    );
    // Two of three lines follow; one of three is there; and repeating a line earns nothing.
    let answers = "student,1\na,\"{X -> Y = Y -> Nat}\n{X = Y, Y = Nat}\n{Y = Bool} [X := Y]\n{} [Y := Bool]\"\nb,\"{X = Y, Y = Nat}\"\nc,\"{X = Y, Y = Nat}\n{X = Y, Y = Nat}\"\n";
    let run = with_files(
        &[("s.toml", sheet.as_bytes()), ("a.csv", answers.as_bytes())],
        &["grade", "s.toml", "a.csv"],
    );
    let marks: Vec<&str> = run
        .stdout
        .lines()
        .skip(1)
        .map(|row| row.match_indices(',').nth(3).map_or(row, |(at, _)| &row[..at]))
        .collect();
    assert_eq!(marks, ["a,1,wrong,4", "b,1,incomplete,2", "c,1,incomplete,2"], "{}", run.all());
    let sheet = sheet.replace("wrong =", "equivalent =");
    assert!(
        with_files(&[("s.toml", sheet.as_bytes())], &["sheet", "s.toml"])
            .stderr
            .contains("only `wrong` and `incomplete`")
    );
}

/// The share of the points that an answer earns.
fn share(kind: &str, problem: &str, answer: &str) -> f64 {
    let credit = "credit = { wrong = 'per-line', incomplete = 'per-line' }";
    let sheet = format!("{credit}\n[[exercise]]\nid = '1'\nkind = '{kind}'\nproblem = '{problem}'");
    let answers = format!("student,1\na,\"{answer}\"\n");
    let files = [("s.toml", sheet.as_bytes()), ("a.csv", answers.as_bytes())];
    let run = with_files(&files, &["grade", "s.toml", "a.csv", "--format", "json"]);
    run.results()[0]["points"].as_f64().unwrap()
}

#[test]
fn lines_that_go_round_in_circles_earn_nothing() {
    let padded = "{X -> Y = Y -> Nat, Nat = Nat}\n{X -> Y = Y -> Nat}\n".repeat(10);
    assert_eq!(share("steps", ARROWS, &padded), 0.0);
    // One of the three steps is there.
    assert_eq!(share("steps", ARROWS, &(padded + "{X = Y, Y = Nat}")), 0.3333);
    // A wrong line, and the unifier that follows from it.
    let repeated = format!("{{X = Bool}}\n{}", "[X := Bool]\n".repeat(10));
    assert_eq!(share("steps", ARROWS, &repeated), 0.5);

    let there_and_back = |times: usize| {
        let lines = ["⊢ λx. x : A → A", "⊢ λx. x : ∀A. A → A"].repeat(times).into_iter();
        let lines = lines.chain(["⊢ λx. x : A → A"]).enumerate();
        let answer: String = lines.map(|(depth, line)| " ".repeat(depth) + line + "\n").collect();
        share("derivation", "λx. x", &answer)
    };
    assert_eq!(there_and_back(10), there_and_back(1));
}

#[test]
fn a_wrong_line_cannot_bring_in_easy_work() {
    let solving = |count: usize| -> String {
        let set = |left: usize| {
            let types = (1..=left).map(|depth| format!("{}Nat", "Nat -> ".repeat(depth)));
            types.map(|ty| format!("{ty} = {ty}")).collect::<Vec<_>>().join(", ")
        };
        (0..=count).rev().map(|left| format!("{{{}}}\n", set(left))).collect()
    };
    // The problem takes three steps, and each of these deletes an equation of the wrong line.
    assert_eq!(share("steps", ARROWS, &solving(2)), 0.6667);
    assert_eq!(share("steps", ARROWS, &solving(3)), 0.75);
    assert_eq!(share("steps", ARROWS, &solving(20)), 0.75);
}
