//! Finds fixtures, and runs the commands in their leading comments.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use clap::Parser;

use super::arguments::{Arguments, Command, Inputs};
use super::{Surroundings, execute, files};
use crate::error::{Error, ErrorKind};
use crate::source::{Fault, Source, Span};
use crate::syntax::directives;

/// Endings of files that may lie among fixtures and are not fixtures.
const OTHER_FILES: &[&str] =
    &[".snap", ".snap.new", ".md", ".csv", ".tsv", ".pdf", ".png", ".bak", "~"];

/// The files under a folder, relative to it and in order. Hidden ones are passed over.
pub fn files_under(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let (mut found, mut waiting) = (Vec::new(), vec![PathBuf::new()]);
    while let Some(inner) = waiting.pop() {
        let whole =
            if inner.as_os_str().is_empty() { folder.to_owned() } else { folder.join(&inner) };
        let failed = |error| files::io_error("list", &whole, &error);
        for entry in std::fs::read_dir(&whole).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            // A link to a folder is not followed, since it could lead in a circle.
            let list =
                if entry.file_type().map_err(failed)?.is_dir() { &mut waiting } else { &mut found };
            list.extend(
                (!entry.file_name().to_string_lossy().starts_with('.'))
                    .then(|| inner.join(entry.file_name())),
            );
        }
    }
    found.sort();
    Ok(found)
}

/// The fixtures under a folder, relative to it.
pub fn find(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut found = files_under(folder)?;
    found.retain(|path| !OTHER_FILES.iter().any(|ending| path.to_string_lossy().ends_with(ending)));
    Ok(found)
}

/// A fixture's name, which is the same on every system.
pub fn name(fixture: &Path) -> String {
    fixture.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// The fixture's text, and below it each of its commands with what that prints.
pub fn transcript(folder: &Path, fixture: &Path) -> Result<String, Fault> {
    let path = folder.join(fixture);
    let source = Source::new(&name(fixture), &files::read_text(&path)?);
    let mut commands = directives(&source)?;
    if commands.is_empty() {
        commands.push(("explain".to_owned(), Span::default()));
    }
    let sources = |inputs: &Inputs| {
        let is_bare = inputs.files.is_empty() && inputs.texts.is_empty();
        vec![if is_bare {
            Ok(source.clone())
        } else {
            Err(Error::new(
                ErrorKind::Input,
                "a fixture is its own input, so its commands name no other",
            ))
        }]
    };
    let surroundings =
        Surroundings { folder: path.parent().unwrap_or(folder), colour: false, sources: &sources };
    let mut transcript = source.written().trim().to_owned() + "\n";
    for (line, span) in commands {
        let Arguments { command, shared } = parse(&line).map_err(|reason| {
            source.fault(Error::new(ErrorKind::Input, reason).at(span, "in this command"))
        })?;
        let output = execute(&command, &shared, &surroundings);
        let _ = write!(transcript, "\n$ tyrecon {line}\n{}", output.stdout);
        if !output.stderr.is_empty() {
            let _ = write!(transcript, "[stderr]\n{}", output.stderr);
        }
        let _ = writeln!(transcript, "[exit {}]", output.status.exit_code());
    }
    Ok(transcript)
}

fn parse(line: &str) -> Result<Arguments, String> {
    let words = shlex::split(line).ok_or("a quotation mark in the command is never closed")?;
    let arguments = Arguments::try_parse_from(std::iter::once("tyrecon".to_owned()).chain(words))
        .map_err(|error| {
        let message = error.to_string();
        let first = message.split("\n\n").next().and_then(|first| first.strip_prefix("error: "));
        first.map_or("this is not a command that prints a result".to_owned(), |first| {
            first.split_whitespace().collect::<Vec<_>>().join(" ")
        })
    })?;
    if arguments.command.can_be_in_fixture() {
        Ok(arguments)
    } else {
        Err("a fixture may run only commands that print a result and write no file".to_owned())
    }
}

impl Command {
    fn can_be_in_fixture(&self) -> bool {
        match self {
            Self::Infer(_)
            | Self::Constraints { .. }
            | Self::Unify { .. }
            | Self::Explain { .. }
            | Self::Groups(_)
            | Self::Answers(_) => true,
            Self::Exercises(command) => command.can_be_in_fixture(),
            Self::Test { .. } | Self::Repl | Self::Completions { .. } => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The same fixtures, code and files as `tyrecon test fixtures --snapshots snapshots`.
    #[test]
    fn fixtures_match_their_snapshots() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"));
        let fixtures = find(&root.join("fixtures")).unwrap();
        assert!(!fixtures.is_empty());
        for fixture in fixtures {
            let transcript = transcript(&root.join("fixtures"), &fixture).unwrap();
            let mut settings = insta::Settings::new();
            settings.set_snapshot_path(root.join("snapshots").join(fixture.parent().unwrap()));
            settings.set_prepend_module_to_snapshot(false);
            settings.set_omit_expression(true);
            settings.bind(|| {
                insta::assert_snapshot!(fixture.file_name().unwrap().to_str().unwrap(), transcript)
            });
        }
    }
}
