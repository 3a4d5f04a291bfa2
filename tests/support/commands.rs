//! The commands of the fixtures, to be run again with other options.
#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

use std::path::PathBuf;

use crate::support::{Run, root, tyrecon_in};

#[derive(Debug)]
pub struct FixtureCommand {
    pub file: PathBuf,
    pub words: Vec<String>,
}

impl FixtureCommand {
    pub fn has(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    pub fn run(&self, options: &[&str]) -> Run {
        let name = self.file.file_name().unwrap().to_str().unwrap();
        let words: Vec<&str> = self.words.iter().map(String::as_str).collect();
        tyrecon_in(self.file.parent().unwrap(), &[&words, options, &[name]].concat(), "")
    }
}

/// Each command that a snapshot records, in order.
pub fn fixture_commands() -> Vec<FixtureCommand> {
    let (mut found, mut waiting) = (Vec::new(), vec![root().join("snapshots")]);
    while let Some(path) = waiting.pop() {
        if path.is_dir() {
            waiting.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|ending| ending == "snap") {
            let name = path.strip_prefix(root().join("snapshots")).unwrap().with_extension("");
            let transcript = std::fs::read_to_string(&path).unwrap();
            let lines = transcript.lines().filter_map(|line| line.strip_prefix("$ tyrecon "));
            found.extend(lines.map(|line| FixtureCommand {
                file: root().join("fixtures").join(&name),
                words: shlex::split(line).unwrap(),
            }));
        }
    }
    found.sort_by(|one, other| one.file.cmp(&other.file));
    assert!(!found.is_empty());
    found
}
