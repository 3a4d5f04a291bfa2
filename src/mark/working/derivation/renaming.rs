//! Gives renamed bound variables the problem's names again.
//!
//! The book renames a variable that would hide another. Below its binder the new name is free, so
//! those lines would be about no subterm.

use indexmap::{IndexMap, IndexSet};

use super::subjects::{LineSubjects, read_term, refusal};
use crate::document::math;
use crate::mark::same_term::free_names;
use crate::mark::setting::ProblemSetting;
use crate::source::SourceError;
use crate::syntax::formula::Vocabulary;
use crate::syntax::working::{DerivationLine, Judgement};
use crate::types::{Symbol, Types};

/// The problem's name for each new one.
type Renaming = IndexMap<Symbol, Symbol>;

/// Rewrites the lines. Returns whether there was anything to rewrite.
pub fn restore_names(
    types: &mut Types,
    setting: &ProblemSetting,
    lines: &mut [DerivationLine],
    about: &[LineSubjects],
    vocabulary: &mut Vocabulary,
) -> Result<bool, SourceError> {
    let names = renaming(types, lines, about)?;
    if names.is_empty() {
        return Ok(false);
    }
    let name = |symbol: &Symbol| types.symbols.name(*symbol).to_owned();
    let table: Vec<_> = names.iter().map(|(new, old)| (name(new), name(old))).collect();
    for judgement in lines.iter_mut().filter_map(|line| line.read.as_mut().ok()) {
        let free = setting.in_session(types, |session, _| {
            let (program, term) = read_term(session, &judgement.term).ok()?;
            Some(free_names(&session.types, &program, term))
        });
        if !free
            .flatten()
            .unwrap_or_default()
            .iter()
            .any(|own| is_captured(*own, judgement, &names))
        {
            judgement.term = judgement.term.respelled(&table, types.notation());
            judgement.context.iter_mut().for_each(|(own, _)| *own = restored(*own, &names));
        }
    }
    let note = |(new, old): &(String, String)| {
        format!("{} was taken as the problem's {}.", math(new), math(old))
    };
    vocabulary.notes.extend(table.iter().map(note));
    Ok(true)
}

fn restored(name: Symbol, names: &Renaming) -> Symbol {
    names.get(&name).copied().unwrap_or(name)
}

/// Whether restoring the names would tie a free name to another entry of the context than its own.
fn is_captured(name: Symbol, judgement: &Judgement, names: &Renaming) -> bool {
    let mut entries = judgement.context.iter().map(|(own, _)| *own);
    entries
        .rfind(|own| restored(*own, names) == restored(name, names))
        .is_some_and(|own| own != name)
}

/// What the lines make of each new name. Fails if one that a context lists stands for two.
fn renaming(
    types: &Types,
    lines: &[DerivationLine],
    about: &[LineSubjects],
) -> Result<Renaming, SourceError> {
    let judgements = || lines.iter().filter_map(|line| line.read.as_ref().ok());
    let mut names = Renaming::new();
    // A line that fits several subterms counts only where no other line tells.
    for is_sure in [true, false] {
        let mut found: IndexMap<Symbol, IndexSet<Symbol>> = IndexMap::new();
        let telling = about.iter().filter(|own| (own.subjects.len() == 1) == is_sure);
        for (new, old) in
            telling.flat_map(|own| &own.renamed).filter(|(new, _)| !names.contains_key(new))
        {
            found.entry(*new).or_default().insert(*old);
        }
        for (new, olds) in found {
            let lists = |own: &&Judgement| own.context.iter().any(|(name, _)| *name == new);
            match judgements().find(lists) {
                Some(Judgement { term, .. }) if olds.len() > 1 => {
                    let [new, one, other] =
                        [new, olds[0], olds[1]].map(|own| types.symbols.name(own));
                    let message =
                        format!("`{new}` could be the problem's `{one}` or its `{other}`");
                    let mut fault = refusal(term, &message);
                    fault.error = fault.error.help("keep the problem's names for bound variables");
                    return Err(fault);
                }
                _ => names.extend((olds.len() == 1).then(|| (new, olds[0]))),
            }
        }
    }
    Ok(names)
}
