//! Answers of several lines: unification steps, and derivations. Each line is read on its own, so
//! one that cannot be read loses no other.

mod abbreviations;
mod judgements;
mod labels;
mod layout;
mod steps;
mod tree;
mod wrapping;

pub use judgements::{AND, Judgement};
pub use labels::family;
pub use steps::{StepLine, read_step};
pub use tree::{DerivationLine, DerivationShape, WrittenDerivation, read_derivation};
pub use wrapping::step_lines;

use super::text::trimmed;
use crate::limits;
use crate::source::{Source, SourceError};
use crate::span::Span;

/// A line that is not blank.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    /// From 1, among all the answer's lines.
    pub number: usize,
    /// The number that its writer gave it, and whether that is in parentheses.
    pub label: Option<(usize, bool)>,
    /// The column in which its text starts, after any such number.
    pub indent: usize,
    pub span: Span,
}

/// The answer's lines, without blank ones and Markdown's fences.
pub fn lines(source: &Source) -> Result<Vec<Line>, SourceError> {
    let (text, mut all, mut start) = (source.text(), Vec::new(), 0);
    for (piece, number) in text.split('\n').zip(1..) {
        let (margin, whole) = (start, trimmed(text, Span::new(start, start + piece.len())));
        start += piece.len() + 1;
        let written = source.slice(whole);
        if written.is_empty() || written.starts_with("```") {
            continue;
        }
        if all.len() == limits::ANSWER_LINES {
            return Err(source.attach(limits::answer_lines().at(whole, "")));
        }
        let label = numbering(written);
        let skipped = label.map_or(0, |(_, length)| length);
        let span = trimmed(text, Span::new(whole.start() + skipped, whole.end()));
        let width =
            |column: usize, c: char| if c == '\t' { column / 8 * 8 + 8 } else { column + 1 };
        all.push(Line {
            number,
            label: label.map(|(label, _)| (label, written.starts_with('('))),
            indent: text[margin..span.start()].chars().fold(0, width),
            span,
        });
    }
    Ok(all)
}

/// The number in `3.`, `3)`, `(3)`, `Step 3:` or `3` before a gap, and the length of all that.
fn numbering(line: &str) -> Option<(usize, usize)> {
    if let Some((number, rest)) =
        line.strip_prefix("Step ").and_then(|rest| rest.split_once([':', '.']))
    {
        return Some((number.parse().ok()?, line.len() - rest.len()));
    }
    let inside = line.strip_prefix('(').unwrap_or(line);
    let rest = inside.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = inside[..inside.len() - rest.len()].parse().ok()?;
    let after = match rest.strip_prefix(')') {
        Some(after) => after,
        None if inside.len() < line.len() => return None,
        None => rest.strip_prefix('.').or_else(|| {
            let is_before_more = rest.trim_start().starts_with(['{', '⊢', 'Γ']);
            (rest.starts_with("  ") || rest.starts_with('\t') || is_before_more).then_some(rest)
        })?,
    };
    // `1  : int` is about a numeral.
    let is_label = after.starts_with(char::is_whitespace) && !after.trim_start().starts_with(':');
    is_label.then_some((number, line.len() - after.len()))
}
