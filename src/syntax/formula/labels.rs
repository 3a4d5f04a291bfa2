//! The prose in an answer: a label such as `Type:`, or the claim that there is no type or unifier.

use super::FormulaText;
use super::judgements::{Subject, subject};
use super::vocabulary::Vocabulary;
use crate::source::Source;
use crate::span::Span;
use crate::syntax::normalise::{self, ItemKind};
use crate::syntax::parser::{self, Rule};
use crate::syntax::text::{first_name, is_listed, is_name_char, trimmed};
use crate::types::Types;

/// What a label may call a type, and what it may call the other answers.
const TYPE_NOUNS: &str = "type typing scheme typ tipo";
const SET_NOUNS: &str = "constraints constraint equations";
const OTHER_NOUNS: &str = "answer ans solution result unifier mgu substitution";
/// The words that can stand beside those without changing what is claimed.
const FILLERS: &str = "the a its it this my our so thus therefore hence final inferred principal most \
    general resulting generated overall set of term expression has we get";

const UNMARKED_REASON: &str = "The reason that the answer gives is not marked.";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Label {
    Type,
    Constraints,
    Other,
}

/// The label that the text starts with, and its length: `Inferred type:`, `The mgu is`.
fn label(text: &str, is_defined: &dyn Fn(&str) -> bool) -> Option<(Label, usize)> {
    let (mut rest, mut noun, mut count, mut last) = (text, None, 0, "");
    loop {
        let word = first_name(rest);
        let kinds = [
            (TYPE_NOUNS, Label::Type),
            (SET_NOUNS, Label::Constraints),
            (OTHER_NOUNS, Label::Other),
        ];
        match kinds.into_iter().find(|(nouns, _)| is_listed(nouns, &word.to_ascii_lowercase())) {
            Some((_, kind)) => noun = noun.or(Some(kind)),
            None if is_listed(FILLERS, &word.to_ascii_lowercase()) => {}
            None => break,
        }
        count += 1;
        rest = rest[word.len()..].trim_start_matches([' ', '\t']);
        rest = rest.strip_prefix(", ").filter(|_| noun.is_none()).unwrap_or(rest);
        if std::mem::replace(&mut last, word) == "has" && word == "type" {
            // "It has type T."
            let rest = rest.strip_prefix(':').unwrap_or(rest);
            return Some((Label::Type, text.len() - rest.len()));
        }
    }
    let verb = Some(first_name(rest))
        .filter(|word| is_listed("is are", &word.to_ascii_lowercase()))
        .unwrap_or_default();
    let after_verb = rest[verb.len()..].trim_start_matches(' ');
    let is_sign = |after: &&str| !after.starts_with([':', '=', '>']);
    let after_sign = after_verb.strip_prefix([':', '=']).filter(is_sign);
    let is_marked_off = !verb.is_empty() || after_verb.starts_with(['`', '$']);
    let rest = after_sign.or(is_marked_off.then_some(after_verb))?;
    let is_name = count == 1 && is_defined(first_name(text));
    noun.filter(|_| !is_name).map(|noun| (noun, text.len() - rest.len()))
}

/// The answer without its item number and its labels. `Type: T` with `Constraints: C`, in either
/// order, becomes `T | C`. `is_defined` tells which words are the problem's own names.
pub fn unlabelled(source: &Source, is_defined: &dyn Fn(&str) -> bool) -> Source {
    let text = source.text();
    let item = normalise::items(text, ItemKind::Formulas).filter(|items| items.len() == 1);
    let start = item.map_or(text.len() - text.trim_start().len(), |items| items[0].start());
    let Some((first, length)) = label(&text[start..], is_defined) else {
        // `= …` continues a line of working.
        let continues = text[start..].starts_with("= ");
        return source.rewritten([(Span::new(0, start + usize::from(continues)), "")]);
    };
    let mut edits = vec![(Span::new(0, start + length), "")];
    let mut breaks = text.match_indices(['\n', ',', ';']).filter(|(at, _)| *at > start + length);
    let second = breaks.find_map(|(at, _)| {
        let rest = text[at + 1..].trim_start();
        let (second, length) = label(rest, is_defined)?;
        Some((second, Span::new(at, text.len() - rest.len() + length)))
    });
    match (first, second) {
        (Label::Type, Some((Label::Constraints, span))) => edits.push((span, " | ")),
        (Label::Constraints, Some((Label::Type, span))) => {
            edits.extend([(span, "\n"), (Span::new(text.trim_end().len(), text.len()), " |")])
        }
        _ => {}
    }
    source.rewritten(edits)
}

/// Whether a line gives a term's type, as `Type: T` and `τ = T` do.
pub fn states_type(line: &str, is_defined: &dyn Fn(&str) -> bool) -> bool {
    let name = first_name(line);
    let is_named = is_listed("τ T", name) && line[name.len()..].trim_start().starts_with('=');
    is_named && !is_defined(name) || matches!(label(line, is_defined), Some((Label::Type, _)))
}

/// An answer which says that there is no type, unifier or term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// `none`, which of a set may also mean that it is empty.
    None,
    /// `untypable`, `fail` or the like.
    Failure,
}

/// Reads a [`Refusal`] that writes out its term: `So λx. x x is not typable`.
pub fn refusal_about(
    source: &Source,
    vocabulary: &mut Vocabulary,
    types: &Types,
) -> Option<(Refusal, Subject)> {
    const MOST: usize = 8;
    let plain = normalise::terms(source, types.notation(), &vocabulary.spellings).ok()?;
    let text = plain.text();
    let mut start = text.len() - text.trim_start().len();
    for word in ["So ", "Thus ", "Hence ", "Therefore ", "The term ", "the term "] {
        start += if text[start..].starts_with(word) { word.len() } else { 0 };
    }
    let verbs = [" is ", " has ", " does", " cannot ", " : ", " :: "].into_iter();
    let mut ends =
        verbs.flat_map(|verb| text.rmatch_indices(verb).take(MOST)).filter(|(at, _)| *at > start);
    ends.find_map(|(end, verb)| {
        let claim = Span::new(end + if verb.contains(':') { verb.len() } else { 0 }, text.len());
        let mut own = vocabulary.clone();
        own.spellings.clear();
        let refusal = refusal(&plain.only(claim), &mut own, types)?;
        vocabulary.notes = own.notes;
        Some((refusal, subject(&plain, trimmed(text, Span::new(start, end)), vocabulary)))
    })
}

/// Reads a [`Refusal`]. A reason after it gets a note, since it is not marked.
pub fn refusal(source: &Source, vocabulary: &mut Vocabulary, types: &Types) -> Option<Refusal> {
    let text = FormulaText::on_one_line(source, vocabulary).ok()?;
    let whole = parser::parse(Rule::f_refusal, &text.source, 0, |_| None).ok()?;
    let has = |rule: Rule| whole.clone().flatten().any(|pair| pair.as_rule() == rule);
    // A program may have a type called `error`, and only Prolog says `false`.
    let word = text.source.text().trim_matches(|c| !is_name_char(c));
    if vocabulary.knows(types, word) && has(Rule::f_one_word)
        || has(Rule::f_false) && vocabulary.is_about_term
    {
        return None;
    }
    if has(Rule::f_reason) {
        vocabulary.notes.push(UNMARKED_REASON.to_owned());
    }
    Some(if has(Rule::f_none) { Refusal::None } else { Refusal::Failure })
}

/// Reads a [`Refusal`] to unify, after which any text is its reason: `fail: X occurs in X → Nat`.
/// Of a term, that would be a judgement about a function called `fail`.
pub fn failure(source: &Source, vocabulary: &mut Vocabulary, types: &Types) -> Option<Refusal> {
    refusal(source, vocabulary, types).or_else(|| {
        let (claim, reason) = source.text().split_once([':', ',', '(', '—'])?;
        // These go on to say what the check found, or that the unifier is empty.
        let is_open =
            is_listed("occurs occur none", &first_name(claim.trim_start()).to_lowercase())
                && !claim.contains("fail");
        if is_open || reason.starts_with('=') || vocabulary.knows(types, claim.trim()) {
            return None;
        }
        let found = refusal(&source.only(Span::new(0, claim.len())), vocabulary, types)?;
        vocabulary.notes.extend((!reason.trim().is_empty()).then(|| UNMARKED_REASON.to_owned()));
        Some(found)
    })
}
