//! Runs the examples of the README and the manual, and checks their links.
//!
//! A `console` block is `$ tyrecon …` lines, each followed by what it prints: standard output, then
//! standard error. A line of `…` stands for any lines. A `toml` block is a sheet or a course, and a
//! `repl` block is what the REPL shows, with its prompts.
//!
//! With `TYRECON_INSTALLED` set, the binary gets the README's examples alone, away from the
//! checkout, to show that it needs no file from there.

#![allow(clippy::unwrap_used, reason = "test helpers")]

mod support;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

/// The parts of a Markdown file that can go out of date.
#[derive(Default)]
struct Page {
    path: PathBuf,
    /// Each fenced block's language and text.
    blocks: Vec<(String, String)>,
    links: Vec<String>,
    anchors: Vec<String>,
}

impl Page {
    fn read(path: PathBuf) -> Page {
        let source = std::fs::read_to_string(&path).unwrap();
        let mut page = Page { path, ..Page::default() };
        let (mut language, mut text) = (String::new(), String::new());
        for event in Parser::new_ext(&source, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.to_string());
                }
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(name))) => {
                    language = name.to_string();
                    text.clear();
                }
                Event::Start(Tag::Heading { .. }) => text.clear(),
                Event::Text(part) | Event::Code(part) => text.push_str(&part),
                Event::End(TagEnd::CodeBlock) => {
                    page.blocks.push((std::mem::take(&mut language), text.clone()));
                }
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&text)),
                _ => {}
            }
        }
        page
    }

    fn blocks(&self, language: &str) -> impl Iterator<Item = &str> {
        self.blocks.iter().filter(move |(name, _)| name == language).map(|(_, text)| text.as_str())
    }
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let mut anchor = heading.to_lowercase().replace(' ', "-");
    anchor.retain(|letter| letter.is_alphanumeric() || matches!(letter, '-' | '_'));
    anchor
}

fn readme() -> Page {
    Page::read(support::root().join("README.md"))
}

fn manual() -> impl Iterator<Item = Page> {
    let files = std::fs::read_dir(support::root().join("docs")).unwrap();
    files
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .map(Page::read)
}

fn pages() -> Vec<Page> {
    manual().chain([readme()]).collect()
}

/// Each command of a `console` block, with the lines that it should print.
fn examples(block: &str) -> Vec<(String, Vec<&str>)> {
    let mut found: Vec<(String, Vec<&str>)> = Vec::new();
    for line in block.lines() {
        match (line.strip_prefix("$ "), found.last_mut()) {
            // As in a shell, a command goes on after a backslash or inside a quotation.
            (_, Some((command, _))) if shlex::split(command).is_none() => {
                *command = format!("{}\n{line}", command.trim_end_matches('\\'));
            }
            (Some(command), _) => found.push((command.to_owned(), Vec::new())),
            (None, last) => last.unwrap().1.push(line.trim_end()),
        }
    }
    found
}

fn matches(expected: &[&str], actual: &[&str]) -> bool {
    match expected.split_first() {
        None => actual.iter().all(|line| line.is_empty()),
        Some((line, rest)) if line.trim() == "…" => {
            (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..]))
        }
        Some((line, rest)) => {
            actual.first().unwrap_or(&"") == line
                && matches(rest, actual.get(1..).unwrap_or_default())
        }
    }
}

/// What an example's command prints when `binary` runs it in `folder`.
fn printed(binary: &Path, folder: &Path, command: &str) -> String {
    let words = shlex::split(command).unwrap();
    assert_eq!(words[0], "tyrecon", "{command}");
    // An example may name `tyrecon` as the solver to audit.
    let search = std::env::var_os("PATH").unwrap_or_default();
    let own = binary.parent().map(Path::to_owned);
    let search = std::env::join_paths(own.into_iter().chain(std::env::split_paths(&search)));
    let output = Command::new(binary)
        .args(&words[1..])
        .current_dir(folder)
        .env("PATH", search.unwrap())
        .stdin(Stdio::null())
        .output()
        .unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn examples_print_what_the_docs_say() {
    let elsewhere = tempfile::tempdir().unwrap();
    let (folder, pages) = match std::env::var_os("TYRECON_INSTALLED") {
        Some(_) => (elsewhere.path(), vec![readme()]),
        None => (support::root(), pages()),
    };
    let binary = Path::new(support::binary());
    let (mut count, mut wrong) = (0, Vec::new());
    for page in &pages {
        for (command, expected) in page.blocks("console").flat_map(examples) {
            let printed = printed(binary, folder, &command);
            count += 1;
            if !matches(&expected, &printed.lines().map(str::trim_end).collect::<Vec<_>>()) {
                wrong.push(format!("{}: $ {command}\n{printed}", page.path.display()));
            }
        }
    }
    assert!(count > 0 && wrong.is_empty(), "these print something else:\n\n{}", wrong.join("\n"));
}

#[test]
fn the_repl_answers_as_the_docs_say() {
    let page = Page::read(support::root().join("docs/repl.md"));
    assert!(page.blocks("repl").next().is_some());
    for block in page.blocks("repl") {
        let (notation, _) = block.split_once('>').unwrap();
        let (mut typed, mut expected) = (String::new(), String::new());
        for line in block.split_inclusive('\n') {
            match line.strip_prefix(notation) {
                Some(entry) => typed.push_str(&entry["> ".len()..]),
                None => expected.push_str(line),
            }
        }
        assert_eq!(support::tyrecon(&["repl", "--syntax", notation], typed).all(), expected);
    }
}

#[test]
fn sheets_and_courses_in_the_docs_are_accepted() {
    let (folder, pages) = (tempfile::tempdir().unwrap(), pages());
    let files: Vec<&str> = pages.iter().flat_map(|page| page.blocks("toml")).collect();
    assert!(!files.is_empty());
    for file in files {
        std::fs::write(folder.path().join("file.toml"), file).unwrap();
        let command = if file.contains("[[exercise]]") { "sheet" } else { "course" };
        let run = support::tyrecon_in(folder.path(), &[command, "file.toml"], "");
        assert_eq!(run.exit, 0, "{file}\n{}", run.stderr);
    }
}

#[test]
fn links_lead_to_files_and_headings_that_exist() {
    let mut broken = Vec::new();
    for page in pages() {
        for link in page.links.iter().filter(|link| !link.starts_with("http")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target =
                if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            let has_heading = |target| Page::read(target).anchors.iter().any(|own| own == heading);
            if !(target.exists() && (heading.is_empty() || has_heading(target))) {
                broken.push(format!("{}: {link}", page.path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "these lead nowhere:\n{}", broken.join("\n"));
}

#[test]
fn the_readme_lists_every_page() {
    let links = readme().links;
    for page in manual() {
        let link = format!("docs/{}", page.path.file_name().unwrap().display());
        assert!(links.contains(&link), "{link}");
    }
}
