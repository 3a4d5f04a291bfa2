//! `grade`, on files as spreadsheets and forms save them.
#![allow(clippy::unwrap_used, reason = "helpers of tests")]

mod support;

use std::fs;

use support::{Run, tyrecon_in};
use tempfile::TempDir;

const SHEET: &str = r#"
version = 1
points = 2
credit = { too-specific = 0.5 }

[[exercise]]
id = "1"
kind = "type"
problem = "fun x -> x"

[[exercise]]
id = "2b"
kind = "unifier"
problem = "X = Nat, Y = X → X"
points = 3
credit = { wrong = 0.1 }
"#;

const LONG: &str = "student,exercise,answer
Zoë,1,'a -> 'a
Zoë,2b,\"[X := Nat, Y := Nat -> Nat]\"
bo,1,int -> int
";

const MARKS: [&str; 4] =
    ["Zoë 1 correct 2", "Zoë 2b correct 3", "bo 1 too-specific 1", "bo 2b blank 0"];

fn folder(answers: impl AsRef<[u8]>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("sheet.toml"), SHEET).unwrap();
    fs::write(folder.path().join("answers.csv"), answers).unwrap();
    folder
}

fn grade_in(folder: &TempDir, options: &[&str]) -> Run {
    tyrecon_in(folder.path(), &[&["grade", "sheet.toml", "answers.csv"], options].concat(), "")
}

/// Each row without its reason, and standard error on one line.
fn grade(answers: impl AsRef<[u8]>) -> (Vec<String>, String) {
    let run = grade_in(&folder(answers), &[]);
    assert_eq!(run.exit, 0, "{run:?}");
    assert!(run.stdout.starts_with("student,exercise,verdict,points,reason\n"));
    let row = |row: csv::Result<csv::StringRecord>| {
        row.unwrap().iter().take(4).collect::<Vec<_>>().join(" ")
    };
    let rows = csv::Reader::from_reader(run.stdout.as_bytes()).records().map(row).collect();
    (rows, run.stderr.split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn every_way_of_saving_gives_the_same_marks() {
    let unifier = "[X := Nat, Y := Nat -> Nat]";
    let with =
        |delimiter: &str| LONG.replace(',', delimiter).replace(&format!("Nat{delimiter}"), "Nat,");
    let texts = [
        LONG.to_owned(),
        with(";"),
        with("\t").replace('"', ""),
        with(", "),
        format!("sep=;\n{}", with(";")),
        format!("\u{feff}{}", LONG.replace('\n', "\r\n")),
        LONG.replace('\n', "\r"),
        LONG.replace('\n', ",,\n,,,,\n\n"),
        format!("Homework 7; all students,,\nStudent answers\n\n{LONG}"),
        LONG.replace("student,exercise,answer", " Student ID , EXERCISE,Answer\u{a0}"),
        LONG.replace("Nat, Y", "Nat,\r\n Y"),
        LONG.replace(",1,", ",1.0,").replace("2b", "2B"),
        LONG.replace(",1,", ",01,").replace("2b", "Exercise 2b"),
        LONG.replace(",'a", ",a"),
        LONG.replace('"', ""),
        LONG.replace("bo,", "student,exercise,answer\nbo,"),
        LONG.replacen('ë', "e\u{308}", 1),
        format!(
            "answer,time,exercise,student\n'a -> 'a,9:00,1,Zoë\n\"{unifier}\",,2b,Zoë\nint -> int,,1,bo"
        ),
        format!(
            "student,exercise,answer,note\nZoë,1,'a -> 'a,\nZoë,2b,{unifier},late\nbo,1,int -> int,"
        ),
        format!("student,1,2b\nZoë,'a -> 'a,\"{unifier}\"\nbo,int -> int\n"),
        format!("student,2b,1\nZoë,{unifier},'a -> 'a\nbo,,int -> int\n"),
        format!(
            "Time;Student;Q1;2b. Unify these;2b. Unify these [Score]\n9:00;Zoë;'a -> 'a;{unifier};0\n9:05;bo;int -> int; ;0\n"
        ),
    ];
    let little: Vec<u8> = with("\t").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = LONG.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let latin = LONG.chars().map(|c| c as u8).collect();
    let encoded =
        [[b"\xff\xfe", &little[..]].concat(), [b"\xfe\xff", &big[..]].concat(), little, latin];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(grade(&bytes).0, MARKS, "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn an_id_that_lost_its_zero_is_found() {
    let folder = folder(LONG);
    fs::write(folder.path().join("sheet.toml"), SHEET.replace("\"1\"", "\"01\"")).unwrap();
    assert!(grade_in(&folder, &[]).stdout.contains("Zoë,01,correct,2,"));
}

#[test]
fn the_summary_and_the_points_follow_the_sheet() {
    let (rows, stderr) = grade(format!("{LONG}bo,2b,fail\n"));
    assert_eq!(rows[3], "bo 2b wrong 0.3");
    assert_eq!(
        stderr,
        "note: answers.csv is read as a plain table student: column 1, `student` exercise: column 2, `exercise` answer: column 3, `answer` \
         note: marked 2 students 1 mean 1.50 of 2: 1 correct, 1 too-specific 2b mean 1.65 of 3: 1 correct, 1 wrong"
    );
}

#[test]
fn the_last_duplicate_that_is_not_blank_counts() {
    let (rows, stderr) = grade("student,exercise,answer\nbo,1,'a -> 'a\nbo,1,int -> int\nbo,1,\n");
    assert_eq!(rows, ["bo 1 correct 0", "bo 1 blank 0", "bo 1 too-specific 1", "bo 2b blank 0"]);
    assert!(stderr.contains("lines 2, 3, 4: `bo` has duplicate answers to `1`"), "{stderr}");
}

#[test]
fn unknown_exercises_and_nameless_rows_are_kept_and_reported() {
    let (rows, stderr) = grade(format!("{LONG}bo,9,int\n,1,'b -> 'b\n"));
    assert_eq!(rows[4..], ["bo 9 unreadable 0", "(line 6) 1 correct 2"]);
    assert!(stderr.contains("line 5: unknown exercise: the sheet has no id `9`"), "{stderr}");
    assert!(stderr.contains("line 6: the row names no student"), "{stderr}");

    let (rows, stderr) = grade("student,email,1,2c\nbo,bo@example.org,int -> int,fail\n");
    assert_eq!(rows, ["bo 1 too-specific 1", "bo 2b blank 0", "bo 2c unreadable 0"]);
    assert!(["`email`", "`2b`", "`2c`"].iter().all(|name| stderr.contains(name)), "{stderr}");
}

#[test]
fn an_answer_that_may_be_cut_short_is_not_marked() {
    for answers in [
        "student,exercise,answer,note\nbo,2b,X := Nat, Y := Nat -> Nat,late\n",
        "student,exercise,answer,note\nbo,2b,X := Nat,Y := Nat -> Nat,\n",
        "student,exercise,answer,note\nbo,2b,X := Nat, Y := Nat -> Nat\n",
        "student,2b,1\nbo,X := Nat, Y := Nat -> Nat,'a -> 'a\n",
    ] {
        let (rows, stderr) = grade(answers);
        assert_eq!(rows[1], "bo 2b unreadable 0", "{answers}");
        assert!(stderr.contains("line 2: the row's cells do not line up"), "{stderr}");
    }
}

#[test]
fn one_bad_answer_does_not_stop_the_rest() {
    let rest = LONG.replace("->", "→").replace("student,exercise,answer\n", "");
    let (deep, long) = ("(".repeat(20_000), "a -> ".repeat(100_000));
    let bad: [&[u8]; 8] = [
        b"#NAME?",
        b"\"'a -> 'a",
        b"a \0 b",
        b"a \xff\xa4",
        b"a ? a",
        b"-> ->",
        deep.as_bytes(),
        long.as_bytes(),
    ];
    for answer in bad {
        let (rows, _) =
            grade([b"student,exercise,answer\ncy,1,", answer, b"\n", rest.as_bytes()].concat());
        assert_eq!(rows[0], "cy 1 unreadable 0");
        assert_eq!(rows[2..], MARKS);
    }
}

#[test]
fn no_cell_can_be_taken_for_a_formula() {
    let run =
        grade_in(&folder("student,exercise,answer\n=1+1,1,=A1\n@bo,-2,+3\n\t+cy,1,-int\n"), &[]);
    let rows: Vec<_> =
        csv::Reader::from_reader(run.stdout.as_bytes()).records().map(Result::unwrap).collect();
    assert_eq!((rows.len(), &rows[0][0]), (7, "'=1+1"));
    assert!(
        rows.iter().flatten().all(|cell| !cell.starts_with(['=', '+', '-', '@', '\t', '\r'])),
        "{rows:?}"
    );
}

#[test]
fn a_file_that_cannot_be_marked_says_why() {
    for (answers, words) in [
        (&b""[..], "it is empty"),
        (b"name,1\nbo,int", "`student`"),
        (b"student,exercise,answer,Answer\n", "2 columns"),
        (b"PK\x03\x04\x14\0", "workbook"),
    ] {
        let run = grade_in(&folder(answers), &[]);
        assert!(run.exit == 2 && run.stdout.is_empty() && run.stderr.contains(words), "{run:?}");
    }
}

#[test]
fn a_wrong_answer_in_the_sheet_is_reported_but_changes_no_mark() {
    let folder = folder(LONG);
    let before = grade_in(&folder, &[]);
    fs::write(folder.path().join("sheet.toml"), format!("{SHEET}answer = 'fail'")).unwrap();
    let after = grade_in(&folder, &[]);
    assert_eq!((after.exit, &after.stdout), (0, &before.stdout));
    assert!(after.stderr.contains("own answer to exercise `2b` is wrong"), "{after:?}");
}

#[test]
fn reasons_can_keep_the_answer_back() {
    let folder = folder("student,1\nbo,'a -> bool list");
    let [open, kept] =
        [&[][..], &["--no-spoilers"]].map(|options| grade_in(&folder, options).stdout);
    assert!(
        open.contains("bo,1,wrong") && kept.contains("bo,1,wrong") && open != kept,
        "{open}{kept}"
    );
}

#[test]
fn output_goes_to_a_file_in_any_format() {
    let folder = folder(LONG);
    for format in ["text", "json"] {
        let run = grade_in(&folder, &["--format", format, "--output", "out/marks"]);
        assert!(
            run.exit == 0 && run.stdout.is_empty() && run.stderr.contains("marked 2"),
            "{run:?}"
        );
        let written = fs::read_to_string(folder.path().join("out/marks")).unwrap();
        assert_eq!(written, grade_in(&folder, &["--format", format]).stdout);
    }
}

#[test]
fn output_never_overwrites_an_input() {
    let folder = folder(LONG);
    let path = |name: &str| folder.path().join(name);
    let sheet = format!("{SHEET}prelude = 'names.ml'");
    fs::write(path("sheet.toml"), &sheet).unwrap();
    fs::write(path("names.ml"), "val n : int").unwrap();
    fs::hard_link(path("answers.csv"), path("hard.csv")).unwrap();
    #[cfg(unix)]
    std::os::unix::fs::symlink("answers.csv", path("soft.csv")).unwrap();
    let outputs = ["answers.csv", "./sheet.toml", "new/../answers.csv", "names.ml", "hard.csv"];
    for output in outputs.into_iter().chain(cfg!(unix).then_some("soft.csv")) {
        let run = grade_in(&folder, &["--output", output]);
        assert!(run.exit == 2 && run.stderr.contains("overwrite"), "{output}: {run:?}");
    }
    let contents = ["answers.csv", "sheet.toml", "names.ml"]
        .map(|name| fs::read_to_string(path(name)).unwrap());
    assert_eq!(contents, [LONG, &sheet, "val n : int"]);
}

#[test]
fn a_first_word_that_is_no_variable_gets_no_apostrophe() {
    let cases = [
        ("type", "type t = A let f A y = y", "t -> 'a -> 'a"),
        ("type", "fun x -> x", "τ = 'a -> 'a"),
        ("unifier", "{'a = int}", "σ = ['a := int]"),
        ("steps", "{'a = int}", "1. {'a = int}\n2. {} ['a := int]"),
        ("term", "a -> Char", "f x = 'c'"),
    ];
    let (mut sheet, mut answers) = (String::new(), "student,exercise,answer\n".to_owned());
    for (id, (kind, problem, answer)) in cases.iter().enumerate() {
        sheet += &format!("[[exercise]]\nid = {id}\nkind = '{kind}'\nproblem = \"{problem}\"\n");
        answers += &format!("bo,{id},\"{answer}\"\n");
    }
    let folder = folder(answers);
    fs::write(folder.path().join("sheet.toml"), sheet).unwrap();
    let run = grade_in(&folder, &[]);
    assert_eq!(run.stdout.matches(",correct,1,").count(), cases.len(), "{run:?}");
    assert!(!run.stdout.contains("apostrophe"), "{run:?}");
}

#[test]
fn an_apostrophe_is_not_changed_where_it_means_something() {
    let cases = [
        ("type", "fn x => fn y => y = y", "'a -> ''a -> bool", "correct"),
        ("unifier", "{'a = f(a)}", "'a := f(a)", "correct"),
        ("type", "fn x => x", "''a -> 'a", "wrong"),
    ];
    for (kind, problem, answer, verdict) in cases {
        let folder = folder(format!("student,1\nbo,{answer}\n"));
        let sheet = format!("[[exercise]]\nid = 1\nkind = '{kind}'\nproblem = \"{problem}\"");
        fs::write(folder.path().join("sheet.toml"), sheet).unwrap();
        let run = grade_in(&folder, &[]);
        assert!(run.stdout.contains(&format!("bo,1,{verdict},")), "{run:?}");
    }
}

#[test]
fn an_id_that_two_students_claim_is_not_exported() {
    let answers = "Timestamp,Email Address,Student ID,1. Type,2b. Unifier
10/13/2026 10:00:00,ann@example.edu,111,'a -> 'a,
10/13/2026 11:00:00,bob@example.edu,111,int,
";
    let run = grade_in(&folder(answers), &["--export", "canvas"]);
    assert!(run.stdout.contains("ann@example.edu,,,ann@example.edu,,2\n"), "{run:?}");
    assert!(!run.stdout.contains("111") && run.stderr.contains("`111`"), "{run:?}");
}

#[test]
fn one_students_rows_are_gathered_and_put_in_order() {
    for answers in [
        "student,1\nann@example.edu,int\nAnn@example.edu,'a -> 'a\n",
        "student,Attempt number,1\nann@example.edu,2,'a -> 'a\nann@example.edu,1,int\n",
        "student,Submitted at,1\nann@example.edu,2026-10-06 09:00,'a -> 'a\nann@example.edu,2026-10-05 09:00,int\n",
    ] {
        let run = grade_in(&folder(answers), &["--export", "totals"]);
        assert_eq!(run.stdout, "student,name,1,2b,total\nann@example.edu,,2,0,2\n", "{answers}");
    }
}
