//! Puts problems and answers into the spellings that the grammar reads. Every step is a rewriting
//! of the [`Source`], so places still refer to the text as written.

mod items;
mod latex;
mod problems;
mod spellings;

pub use items::{ItemKind, items};
pub use problems::ContextScope;

use self::latex::Content;
use super::parser::{self, Pair, Rule};
use crate::notation::Notation;
use crate::options::Options;
use crate::source::{Source, SourceError};

/// A program as statements, without LaTeX, and in tyrecon's own spellings. Also returns where each
/// judgement's context ends.
pub fn program(
    source: &Source,
    notation: Notation,
    options: &Options,
) -> Result<(Source, Vec<ContextScope>), SourceError> {
    let plain = terms(source, notation, &options.spellings)?;
    if plain.text().len() > problems::LONGEST {
        return Ok((plain, Vec::new()));
    }
    let is_latex = latex::is_latex(source.text(), notation);
    let edits = problems::edits(&code(&plain, notation)?, notation, options, is_latex);
    let (edits, scopes) = edits.map_err(|error| plain.attach(error))?;
    Ok((plain.rewritten(edits), scopes))
}

/// A text that has terms in it, without LaTeX, and in tyrecon's own spellings.
pub fn terms(
    source: &Source,
    notation: Notation,
    table: &[(String, String)],
) -> Result<Source, SourceError> {
    let mut source = source.clone();
    if notation == Notation::Tapl && ["/*", "# "].iter().any(|sign| source.text().contains(sign)) {
        source = parser::with_deep_stack(|| without_comments(Rule::tapl_comments, &source))?;
    }
    // The first test is cheap, and the second leaves out what only a string or a comment says.
    if latex::is_latex(source.text(), notation)
        && latex::is_latex(&code(&source, notation)?, notation)
    {
        source = latex::plain(&source, Content::Terms)?;
    }
    if !table.is_empty() {
        let code = code(&source, notation)?;
        source = source.rewritten(spellings::edits(&code, table, notation));
    }
    Ok(source)
}

/// A formula without comments or LaTeX, and in tyrecon's own spellings.
pub fn formula(source: &Source, spellings: &[(String, String)]) -> Result<Source, SourceError> {
    let mut source = without_formula_comments(source)?;
    if source.text().contains(['\\', '$']) {
        source = latex::plain(&source, Content::Formula)?;
    }
    // A course may write `->` for the dot of a lambda, and a formula has no lambda.
    let is_arrow = |sign: &str| matches!(sign.trim(), "->" | "→");
    let table: Vec<_> = spellings.iter().filter(|(theirs, _)| !is_arrow(theirs)).cloned().collect();
    Ok(source.rewritten(spellings::edits(source.text(), &table, Notation::Tapl)))
}

/// A formula with its comments blanked, whichever language they are in the style of.
pub fn without_formula_comments(source: &Source) -> Result<Source, SourceError> {
    if !["/*", "(*", "%", "#", "--"].iter().any(|sign| source.text().contains(sign)) {
        return Ok(source.clone());
    }
    parser::with_deep_stack(|| without_comments(Rule::f_comments, source))
}

fn without_comments(rule: Rule, source: &Source) -> Result<Source, SourceError> {
    parser::rewrite(rule, source, |comment| Some(parser::blank(comment.as_str())))
}

/// The text at the same offsets, with a space for each byte of a comment and a `"` for each byte of
/// a literal. In `tapl`, which has no literals, the comments are gone already.
pub fn code(source: &Source, notation: Notation) -> Result<String, SourceError> {
    let rule = match notation {
        Notation::Tapl => return Ok(source.text().to_owned()),
        Notation::Ocaml => Rule::ocaml_verbatim,
        Notation::Sml => Rule::sml_verbatim,
        Notation::Haskell => Rule::haskell_verbatim,
    };
    let mask = |pair: &Pair<'_>| {
        let is_comment =
            matches!(pair.as_rule(), Rule::o_comment | Rule::s_comment | Rule::h_comment);
        let blank = |byte: u8| if byte == b'\n' { '\n' } else { ' ' };
        Some(pair.as_str().bytes().map(|byte| if is_comment { blank(byte) } else { '"' }).collect())
    };
    Ok(parser::with_deep_stack(|| parser::rewrite(rule, source, mask))?.text().to_owned())
}
