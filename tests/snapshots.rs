//! `tyrecon test`, as a course would use it.

mod support;

use std::fs;

use support::{Run, tyrecon, tyrecon_in};
use tempfile::TempDir;

struct Course(TempDir);

#[allow(clippy::unwrap_used, reason = "test helpers")]
impl Course {
    fn new() -> Self {
        let course = Self(tempfile::tempdir().unwrap());
        course.write("in/week 1/id.f", "/* tyrecon: infer --ascii */\nλx. x");
        course.write("in/plain.f", "succ 0");
        course
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn test(&self, more: &[&str]) -> Run {
        tyrecon_in(self.0.path(), &[&["test", "in", "--snapshots", "out"], more].concat(), "")
    }
}

#[test]
fn the_repository_s_own_snapshots_hold_and_have_no_orphan() {
    let run = tyrecon(&["test", "fixtures", "--snapshots", "snapshots"], "");
    assert!(run.exit == 0 && !run.stdout.contains("orphan"), "{}", run.all());
}

#[test]
fn only_update_writes_and_a_change_shows_as_a_diff() {
    let course = Course::new();
    let missing = course.test(&[]);
    assert!(missing.exit == 1 && missing.stdout.contains("missing: week 1/id.f"));
    assert!(!course.0.path().join("out").exists());

    assert_eq!(course.test(&["--update"]).exit, 0);
    assert!(course.read("out/plain.f.snap").contains("$ tyrecon explain"));
    assert_eq!(course.test(&[]).stdout, "2 fixtures: 2 unchanged\n");

    let stored = course.read("out/week 1/id.f.snap");
    course.write("in/week 1/id.f", "/* tyrecon: infer --ascii */\nλx. succ x");
    course.write("out/gone.f.snap", &stored);
    let changed = course.test(&[]);
    assert_eq!(changed.exit, 1);
    for line in
        ["-\\x. x : ?X0 -> ?X0", "+\\x. succ x : Nat -> Nat", "orphan: gone.f.snap has no fixture"]
    {
        assert!(changed.stdout.lines().any(|found| found == line), "{}", changed.stdout);
    }
    assert_eq!(course.read("out/week 1/id.f.snap"), stored);
    assert_eq!(course.test(&["--update"]).exit, 0);
    assert_eq!(course.read("out/gone.f.snap"), stored);
}

/// A snapshot of this release, as a Windows checkout has it. Every later release must open it.
#[test]
fn a_stored_snapshot_opens_whatever_its_header_and_line_ends() {
    let course = Course::new();
    course.test(&["--update"]);
    let stored = "\u{feff}---\nsource: elsewhere.rs\nexpression: output\n---\n/* tyrecon: infer --ascii */\nλx. x\n\n$ tyrecon infer --ascii\n\\x. x : ?X0 -> ?X0\n[exit 0]\n";
    course.write("out/week 1/id.f.snap", &stored.replace('\n', "\r\n"));
    assert_eq!(course.test(&[]).exit, 0);
}

#[test]
fn a_fixture_runs_only_commands_that_print_and_a_bad_one_stops_no_other() {
    let course = Course::new();
    course.test(&["--update"]);
    let stored = course.read("out/plain.f.snap");
    for command in [
        "test . --update",
        "repl",
        "rm -rf .",
        "infer --help",
        "infer 'open",
        "grade a.toml b.csv --output c.csv",
    ] {
        course.write("in/plain.f", &format!("/* tyrecon: {command} */ 0"));
        let run = course.test(&["--update"]);
        assert!(
            run.exit == 2 && run.stdout.contains("1 unchanged, 1 unreadable"),
            "{command}: {}",
            run.all()
        );
        assert_eq!(course.read("out/plain.f.snap"), stored);
    }
    course.write("in/plain.f", "0; /* tyrecon: infer */");
    assert!(course.test(&[]).stderr.contains("would not be run"));
}
