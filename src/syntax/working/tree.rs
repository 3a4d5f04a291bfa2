//! Which of a derivation's judgements are premises of which.

use rustc_hash::FxHashMap;

use super::abbreviations::{DerivationReader, unreadable};
use super::judgements::Judgement;
use super::layout::{DerivationText, JudgementText};
use crate::source::{Source, SourceError};
use crate::syntax::formula::Vocabulary;
use crate::types::Types;

/// One judgement of an answer.
#[derive(Clone, Debug)]
pub struct DerivationLine {
    /// The line on which it starts, from 1.
    pub line: usize,
    pub read: Result<Judgement, SourceError>,
    /// The name of its rule, if it gives one.
    pub rule: String,
    /// As indices into the answer's judgements.
    pub premises: Vec<usize>,
}

/// How an answer shows which lines are premises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DerivationShape {
    /// By indentation, or by numbers.
    Tree,
    /// Not at all.
    List,
}

/// A derivation as it is written.
pub struct WrittenDerivation {
    /// In the order written, each with its premises.
    pub lines: Vec<DerivationLine>,
    pub shape: DerivationShape,
    /// The error for a set of equations that no judgement uses.
    pub loose_set: Option<SourceError>,
}

/// Reads the judgements of a derivation.
pub fn read_derivation(
    source: &Source,
    vocabulary: &mut Vocabulary,
    types: &mut Types,
) -> Result<WrittenDerivation, SourceError> {
    let layout = DerivationText::new(source)?;
    let mut reader = DerivationReader::new(source, &layout, vocabulary, types);
    let read = |entry: &JudgementText| DerivationLine {
        line: entry.passage.line.number,
        read: reader.judgement(entry),
        rule: entry.justification.rule.clone(),
        premises: Vec::new(),
    };
    let mut all: Vec<DerivationLine> = layout.entries.iter().map(read).collect();
    let loose_set = reader.loose_set(&layout);
    reader.finish(&layout);
    let entries = &layout.entries;
    let indent = |at: usize| entries[at].passage.line.indent;
    let is_numbered = entries.iter().any(|entry| entry.passage.line.label.is_some());
    if entries.iter().any(|entry| !entry.justification.premises.is_empty()) {
        by_numbers(source, entries, &mut all);
    } else if (1..all.len()).any(|at| indent(at).abs_diff(indent(0)) > usize::from(is_numbered)) {
        by_indentation(&(0..all.len()).map(indent).collect::<Vec<_>>(), &mut all);
    } else {
        return Ok(WrittenDerivation { lines: all, shape: DerivationShape::List, loose_set });
    }
    Ok(WrittenDerivation { lines: all, shape: DerivationShape::Tree, loose_set })
}

/// Links each judgement to those whose numbers it cites.
fn by_numbers(source: &Source, entries: &[JudgementText], all: &mut [DerivationLine]) {
    let number = |entry: &JudgementText| {
        let line = entry.passage.line;
        line.label.map_or(line.number, |(label, _)| label)
    };
    let mut places: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for (at, entry) in entries.iter().enumerate() {
        places.entry(number(entry)).or_default().push(at);
    }
    for (entry, written) in entries.iter().zip(all) {
        for cited in &entry.justification.premises {
            match places.get(cited).map(Vec::as_slice) {
                Some([only]) => written.premises.push(*only),
                found => {
                    let how_many = if found.is_some() { "more than one" } else { "no" };
                    let message = format!("{how_many} judgement has the number {cited}");
                    written.read = Err(unreadable(source, entry.passage.line.span, message));
                }
            }
        }
    }
}

/// Premises are indented under their conclusion, or all above it.
fn by_indentation(indents: &[usize], all: &mut [DerivationLine]) {
    let (last, others) = indents.split_last().unwrap_or((&0, &[]));
    let is_upwards = others.iter().all(|indent| indent > last);
    let mut open: Vec<usize> = Vec::new();
    for step in 0..all.len() {
        let at = if is_upwards { all.len() - 1 - step } else { step };
        open.truncate(open.partition_point(|above| indents[*above] < indents[at]));
        if let Some(conclusion) = open.last() {
            all[*conclusion].premises.push(at);
        }
        open.push(at);
    }
    all.iter_mut().for_each(|written| written.premises.sort_unstable());
}
