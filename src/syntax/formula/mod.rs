//! Types, equations and substitutions, in every spelling.
//!
//! Which names are variables depends on the whole text, so reading takes two passes: `postfix`
//! flattens the text to a list of items, and `build` makes types of them.

mod answers;
mod applications;
mod build;
mod declared;
mod equations;
mod judgements;
mod labels;
mod names;
mod order;
mod postfix;
mod spelling;
mod substitutions;
mod vocabulary;
mod wrappers;

pub use answers::{Qualified, read_solution, read_substitution_and_type, read_type, read_types};
pub use equations::{ConstraintSet, Problem, read_constraints, read_problems};
pub use judgements::{Assumptions, ExpectedAnswer, Judgement, Subject, read_judgement};
pub use labels::{Refusal, failure, refusal, refusal_about, states_type, unlabelled};
pub use order::read_order;
pub use substitutions::{Composition, read_substitution};
pub use vocabulary::Vocabulary;
pub use wrappers::{InputShape, shape};

use super::normalise;
use super::parser::{self, Rule};
use crate::error::{Error, ErrorKind};
use crate::limits;
use crate::source::{Source, SourceError};
use crate::span::Span;

/// Nesting that fits any stack, and so need not pay for a larger one.
const SHALLOW: usize = 16;

/// A formula's text without comments or LaTeX, known to be within the nesting limit.
struct FormulaText {
    source: Source,
    /// How deep its brackets go.
    depth: usize,
}

impl FormulaText {
    fn new(source: &Source, vocabulary: &Vocabulary) -> Result<Self, SourceError> {
        let mut source = normalise::formula(source, &vocabulary.spellings)?;
        // The last is Markdown's mark for code.
        source = without(&source, &['\t', '\u{b}', '\u{c}', '`']);
        source = source.rewritten(vocabulary.numbered_names(source.text()));
        source = source.rewritten(wrappers::records(source.text(), &vocabulary.record_labels));
        let depth = depth(source.text()).map_err(|error| source.attach(error))?;
        Ok(Self { source, depth })
    }

    /// For a text in which line ends separate nothing.
    fn on_one_line(source: &Source, vocabulary: &Vocabulary) -> Result<Self, SourceError> {
        let text = Self::new(source, vocabulary)?;
        Ok(Self { source: without(&text.source, &['\n']), ..text })
    }

    /// Runs a pass that recurses on the text's nesting.
    fn descend<T>(&self, pass: impl FnOnce() -> Result<T, Error>) -> Result<T, SourceError> {
        let result = if self.depth < SHALLOW { pass() } else { parser::with_deep_stack(pass) };
        result.map_err(|error| self.source.attach(error))
    }
}

/// Whether a formula has a comment in it.
pub fn has_comment(source: &Source) -> bool {
    normalise::without_formula_comments(source).is_ok_and(|plain| plain.text() != source.text())
}

/// The text with a space for each of these signs.
fn without(source: &Source, signs: &[char]) -> Source {
    let places = source.text().match_indices(signs);
    source.rewritten(places.map(|(at, found)| (Span::new(at, at + found.len()), " ")))
}

/// How deep the brackets go. The `<` and `>` of `<-`, `->` and `=>` are not brackets.
fn depth(text: &str) -> Result<usize, Error> {
    let (mut depth, mut deepest) = (0_usize, 0);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' | b'<' => depth += 1,
            b'-' if text[..at].ends_with('<') => depth = depth.saturating_sub(1),
            b'>' if !text[..at].ends_with(['-', '=']) => depth = depth.saturating_sub(1),
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => continue,
        }
        if depth > limits::NESTING {
            return Err(limits::nesting().at(Span::new(at, at + 1), ""));
        }
        deepest = deepest.max(depth);
    }
    Ok(deepest)
}

/// What a syntax error calls each rule that it expected.
fn words(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::f_type
        | Rule::f_whole_type
        | Rule::f_printed_type
        | Rule::f_binding
        | Rule::f_bindings => "a type",
        Rule::f_step => "an equation",
        Rule::f_order => "a type",
        Rule::f_below | Rule::f_above => "`<`",
        Rule::f_equals => "`=`",
        Rule::f_maps => "`↦`",
        Rule::f_want_comma => "`,`",
        Rule::f_whole_substitution
        | Rule::f_composition
        | Rule::f_substitution
        | Rule::f_sequence => "a substitution",
        Rule::f_whole_solution => "a pair such as `([X ↦ Nat], Nat)`",
        _ => return None,
    })
}

fn unreadable(message: impl Into<String>, span: Span, label: &str) -> Error {
    Error::new(ErrorKind::Syntax, message).at(span, label)
}

#[cfg(test)]
mod round_trip;
#[cfg(test)]
mod tests;
