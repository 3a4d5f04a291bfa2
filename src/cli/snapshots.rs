//! `test`: holds each fixture's output against its snapshot, which is in insta's format.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use similar::TextDiff;

use super::{files, fixtures};
use crate::error::{Error, ErrorKind, Status};
use crate::report::{Output, Report, Style};
use crate::source::Fault;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Finding {
    Unchanged,
    Changed,
    Missing,
    Written,
    Unreadable,
}

pub fn test(folder: &Path, snapshots: &Path, update: bool, colour: bool) -> Output {
    let mut report = Report::new(Style { colour, ..Style::default() });
    if let Err(error) = run(folder, snapshots, update, &mut report) {
        report.fail(error.into());
    }
    report.render()
}

fn run(folder: &Path, snapshots: &Path, update: bool, report: &mut Report) -> Result<(), Error> {
    let all = fixtures::find(folder)?;
    if all.is_empty() {
        return Err(Error::new(
            ErrorKind::Input,
            format!("there is no fixture in {}", folder.display()),
        ));
    }
    let mut findings = Vec::new();
    for fixture in &all {
        let found = check(
            folder,
            fixture,
            &snapshots.join(snapshot_of(fixture)),
            update,
            &mut report.verbatim,
        );
        findings.push(found.unwrap_or_else(|fault| {
            report.fail(fault);
            Finding::Unreadable
        }));
    }
    let stored = if snapshots.is_dir() { fixtures::files_under(snapshots)? } else { Vec::new() };
    let is_orphan = |path: &&PathBuf| {
        path.extension().is_some_and(|extension| extension == "snap")
            && all.binary_search(&path.with_extension("")).is_err()
    };
    for orphan in stored.iter().filter(is_orphan) {
        let _ = writeln!(report.verbatim, "orphan: {} has no fixture", fixtures::name(orphan));
    }

    let kinds = [
        (Finding::Unchanged, "unchanged"),
        (Finding::Changed, "changed"),
        (Finding::Missing, "missing"),
        (Finding::Written, "written"),
        (Finding::Unreadable, "unreadable"),
    ];
    let counts = kinds
        .iter()
        .map(|(kind, word)| (findings.iter().filter(|found| *found == kind).count(), word));
    let counts: Vec<String> = counts
        .filter(|(count, _)| *count > 0)
        .map(|(count, word)| format!("{count} {word}"))
        .collect();
    let _ = writeln!(
        report.verbatim,
        "{} fixture{}: {}",
        all.len(),
        if all.len() == 1 { "" } else { "s" },
        counts.join(", ")
    );
    if findings.iter().any(|found| matches!(found, Finding::Changed | Finding::Missing)) {
        report.raise(Status::No);
        report.note("if the new output is right, run again with `--update`");
    }
    Ok(())
}

fn snapshot_of(fixture: &Path) -> PathBuf {
    let mut name = fixture.as_os_str().to_owned();
    name.push(".snap");
    name.into()
}

fn check(
    folder: &Path,
    fixture: &Path,
    snapshot: &Path,
    update: bool,
    out: &mut String,
) -> Result<Finding, Fault> {
    let (name, new) =
        (fixtures::name(fixture), normalized(&fixtures::transcript(folder, fixture)?));
    let stored =
        if snapshot.exists() { Some(normalized(&files::read_text(snapshot)?)) } else { None };
    let old = stored.as_deref().map(|stored| split(stored, snapshot)).transpose()?;
    match old {
        Some((_, body)) if body == new => return Ok(Finding::Unchanged),
        Some((_, body)) => {
            let diff = TextDiff::from_lines(body, &new);
            let _ = writeln!(
                out,
                "changed: {name}\n{}",
                diff.unified_diff().header("snapshot", "output")
            );
        }
        None if update => drop(writeln!(out, "new: {name}")),
        None => drop(writeln!(out, "missing: {name} has no snapshot")),
    }
    if !update {
        return Ok(if old.is_some() { Finding::Changed } else { Finding::Missing });
    }
    let header = old.map_or_else(
        || format!("---\nsource: {}\n---\n", serde_json::Value::from(name)),
        |(header, _)| header.to_owned(),
    );
    files::write_atomically(snapshot, (header + &new).as_bytes())?;
    Ok(Finding::Written)
}

/// As insta compares: whatever the line ends, and whatever whitespace is at the very end.
fn normalized(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n").trim_end().to_owned() + "\n"
}

/// A snapshot's header, which lies between two lines of `---`, and its body.
fn split<'t>(text: &'t str, path: &Path) -> Result<(&'t str, &'t str), Error> {
    const RULE: &str = "\n---\n";
    let end = text.starts_with("---\n").then(|| text.find(RULE)).flatten();
    end.map(|end| text.split_at(end + RULE.len())).ok_or_else(|| {
        let message = format!(
            "{} is not a snapshot: it has no header between lines of `---`",
            path.display()
        );
        Error::new(ErrorKind::Input, message).help("delete it, and `--update` will write it anew")
    })
}
