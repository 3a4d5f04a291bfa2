//! Reads one judgement of a derivation.

use super::abbreviations::{DerivationReader, unreadable};
use super::layout::JudgementText;
use crate::constraint::Constraint;
use crate::document::math;
use crate::source::{Source, SourceError};
use crate::span::Span;
use crate::syntax::formula::Qualified;
use crate::syntax::text::{first_name, is_name_char, pieces, trimmed};
use crate::syntax::{judgement, normalise};
use crate::types::Symbol;

/// Joins the names of a recursive group, `f and g`, when the group is a judgement's subject.
pub const AND: &str = " and ";

/// `Γ ⊢ t : T | C`, with every abbreviation that the answer defines written out.
#[derive(Clone, Debug)]
pub struct Judgement {
    pub context: Vec<(Symbol, Qualified)>,
    /// Whether the context leaves out entries, as `Γ, x:T` does.
    pub is_abbreviated: bool,
    pub term: Source,
    pub ty: Qualified,
    /// The constraints after the bar, if it has one.
    pub set: Option<Vec<Constraint>>,
    /// Equations that stand beside the rule, and that the set does not list.
    pub aside: Vec<Constraint>,
}

impl DerivationReader<'_> {
    /// Reads a judgement, with the conditions that are written under it.
    pub fn judgement(&mut self, entry: &JudgementText) -> Result<Judgement, SourceError> {
        let text = self.plain(&entry.passage)?;
        let text = self.with_contexts(text)?;
        self.parts(entry, &text).or_else(|failed| {
            // The line may end in the name of a rule that is not known: `1 : int (Int)`.
            let closed = text.text().strip_suffix([')', ']']);
            let label = closed.and_then(|rest| rest.rsplit_once(" (").or(rest.rsplit_once(" [")));
            let is_name = |name: &str| {
                name.starts_with(char::is_uppercase)
                    && name.chars().all(|c| is_name_char(c) || c == '-')
            };
            let (rest, name) = label.filter(|(_, name)| is_name(name)).ok_or(failed.clone())?;
            let read =
                self.parts(entry, &text.only(Span::new(0, rest.len()))).map_err(|_| failed)?;
            self.vocabulary.notes.push(format!("{} was taken as a rule's name.", math(name)));
            Ok(read)
        })
    }

    fn parts(&mut self, entry: &JudgementText, text: &Source) -> Result<Judgement, SourceError> {
        let code = self.code(text)?;
        let whole = trimmed(&code, Span::new(0, code.len()));
        let parts = judgement::split(&code, whole, self.types.notation());
        let Some(ty) = parts.ty.filter(|ty| ty.start() < ty.end()) else {
            let mut failed =
                unreadable(text, whole, "expected a judgement, with a term and its type");
            failed.error = failed.error.help("write one on each line, as `x : A ⊢ x : A`");
            return Err(failed);
        };
        if let Some(at) = code[..ty.start()].find('⊢').filter(|at| *at >= parts.term.start()) {
            let message =
                "expected a context, such as `f : A → B, x : A`, before the one `⊢` of a line";
            return Err(unreadable(text, trimmed(&code, Span::new(whole.start(), at)), message));
        }
        let mut context = Vec::new();
        for (name, ty) in parts.context.iter().flat_map(|context| &context.entries) {
            let name = self.types.symbols.intern(text.slice(*name).trim_matches(['(', ')', ' ']));
            context.push((name, self.ty(text, *ty)?));
        }
        let (term, ty) = self.subject(text, &code, parts.term, ty)?;
        let mut aside = Vec::new();
        for condition in &entry.conditions {
            let condition = self.plain(condition)?;
            // The scheme of a constant only repeats the rule.
            if !condition.text().starts_with(&format!("{} : ", term.text())) {
                aside.extend(self.item(&condition, Span::new(0, condition.text().len()), 0)?);
            }
        }
        aside.retain(|constraint| matches!(constraint, Constraint::Equal(_)));
        let set = parts.constraints.map(|span| {
            let rest = text.slice(span).trim_start_matches(['-', '|', '⊣']);
            // The book lists the fresh variables under the bar: `|{X} C`.
            let listed = rest
                .trim_start_matches('_')
                .strip_prefix('{')
                .and_then(|names| names.split_once('}'))
                .or(rest.strip_prefix("_∅").map(|set| ("", set)));
            let after = listed.filter(|(names, set)| {
                !names.contains('=') && set.trim_start().starts_with(['{', '∅', 'C'])
            });
            self.vocabulary
                .notes
                .extend(after.map(|_| "The names under the bar are not marked.".to_owned()));
            let rest = after.map_or(rest, |(_, set)| set);
            self.set(text, Span::new(span.end() - rest.len(), span.end()), 0)
        });
        let is_abbreviated = parts.context.is_none_or(|context| context.is_abbreviated);
        Ok(Judgement { context, is_abbreviated, term, ty, set: set.transpose()?, aside })
    }

    /// The text with its literals masked, and with the brackets masked in a term that `...` shortens,
    /// since those may not balance.
    fn code(&self, text: &Source) -> Result<String, SourceError> {
        let plain = text.text();
        let is_character = |three: &[u8]| three[0] == b'\'' && three[2] == b'\'';
        let is_masked = ["\"", "(*", "{-", "--", "'\\"].iter().any(|sign| plain.contains(sign))
            || plain.as_bytes().windows(3).any(is_character);
        let mut code = match is_masked {
            true => normalise::code(text, self.types.notation())?,
            false => plain.to_owned(),
        };
        let set = code.rfind(['|', '⊣']).filter(|bar| code[*bar..].contains('{'));
        let end = code[..set.unwrap_or(code.len())].rfind(" : ");
        let start = code.find('⊢').or(code.find("|-")).unwrap_or(0);
        if let Some(end) = end.filter(|end| start < *end && code[start..*end].contains("...")) {
            let open = code[start..end].replace(['(', ')', '[', ']', '{', '}', ':'], "_");
            code.replace_range(start..end, &open);
        }
        Ok(code)
    }

    /// The term and its type. The names of a group, `f : S, g : T`, have the tuple of their types.
    fn subject(
        &mut self,
        text: &Source,
        code: &str,
        term: Span,
        ty: Span,
    ) -> Result<(Source, Qualified), SourceError> {
        let named = |piece: &Span| {
            let own = text.slice(*piece);
            let rest = own.trim_start_matches(is_name_char).strip_prefix(" : ")?;
            Some((first_name(own), Span::new(piece.end() - rest.len(), piece.end())))
        };
        let members: Option<Vec<_>> = pieces(code, term.to(ty), &[',']).iter().map(named).collect();
        let Some(members) = members.filter(|members| members.len() > 1) else {
            return Ok((text.only(term), self.ty(text, ty)?));
        };
        let (mut whole, mut bodies) = (Qualified::default(), Vec::new());
        for (_, ty) in &members {
            let own = self.ty(text, *ty)?;
            whole.quantified.extend(own.quantified);
            bodies.push(own.ty);
        }
        whole.ty = self.types.product(&bodies);
        let names: Vec<&str> = members.iter().map(|(name, _)| *name).collect();
        Ok((
            text.only(term).rewritten([(Span::new(0, term.end() - term.start()), names.join(AND))]),
            whole,
        ))
    }
}
