//! Gives renamed bound variables the problem's names again.
//!
//! The book renames a variable that would hide another. Below its binder the new name is free, so
//! those lines would be about no subterm.

use indexmap::IndexMap;

use super::subjects::LineSubjects;
use crate::document::math;
use crate::syntax::formula::Vocabulary;
use crate::syntax::working::DerivationLine;
use crate::types::{Symbol, Types};

/// Rewrites the lines. Returns whether there was anything to rewrite.
pub fn restore_names(
    types: &mut Types,
    lines: &mut [DerivationLine],
    about: &[LineSubjects],
    vocabulary: &mut Vocabulary,
) -> bool {
    // The first line that fits just one subterm says what a new name stands for.
    let mut names: IndexMap<Symbol, Symbol> = IndexMap::new();
    for (new, old) in
        about.iter().filter(|own| own.subjects.len() == 1).flat_map(|own| &own.renamed)
    {
        names.entry(*new).or_insert(*old);
    }
    if names.is_empty() {
        return false;
    }
    let (name, notation) =
        (|symbol: Symbol| types.symbols.name(symbol).to_owned(), types.notation());
    let table: Vec<_> = names.iter().map(|(new, old)| (name(*new), name(*old))).collect();
    let restored = |own: Symbol| names.get(&own).copied().unwrap_or(own);
    for judgement in lines.iter_mut().filter_map(|line| line.read.as_mut().ok()) {
        // The new name may leave one in sight that the old would hide.
        let mentions = |own: Symbol| {
            let without = judgement.term.respelled(&[(name(own), String::new())], notation);
            without.text() != judgement.term.text()
        };
        let is_captured = |(index, (own, _)): (usize, &(Symbol, _))| {
            let mut later = judgement.context[index + 1..].iter().map(|(later, _)| *later);
            later.any(|later| later != *own && restored(later) == restored(*own)) && mentions(*own)
        };
        if !judgement.context.iter().enumerate().any(is_captured) {
            judgement.term = judgement.term.respelled(&table, notation);
            judgement.context.iter_mut().for_each(|(own, _)| *own = restored(*own));
        }
    }
    vocabulary.notes.extend(
        table
            .iter()
            .map(|(new, old)| format!("{} was taken as the problem's {}.", math(new), math(old))),
    );
    true
}
