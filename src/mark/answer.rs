//! Reads an answer that is one formula. Every part of it is marked, gets a note, or is an error.

use super::Kind;
use crate::error::{Error, ErrorKind};
use crate::source::{Source, SourceError};
use crate::span::Span;
use crate::syntax::formula::{
    self, Composition, ExpectedAnswer, Judgement, Qualified, Refusal, Subject, Vocabulary,
};
use crate::types::Types;

/// An answer as it was read.
pub enum Answer {
    /// `untypable`, `fail` or `none`, with the term or name that it is said of, if any.
    Refusal(Refusal, Option<Subject>),
    /// A judgement with a type, or with a term whose annotations give one.
    Type(Judgement),
    /// A judgement with a constraint set.
    Constraints(Judgement),
    Solution(Composition, Qualified),
    Unifier(Composition),
}

impl Answer {
    /// Reads the kind of answer that is asked for. `is_defined` tells which words name the
    /// program's own definitions, and so are no labels.
    pub fn read(
        kind: Kind,
        source: &Source,
        is_defined: &dyn Fn(&str) -> bool,
        vocabulary: &mut Vocabulary,
        types: &mut Types,
    ) -> Result<Self, SourceError> {
        let is_name =
            |word: &str| is_defined(word) || kind == Kind::Unifier && vocabulary.knows(types, word);
        let source = &formula::unlabelled(source, &is_name);
        let misfit = |message: &str, help: &str| {
            let whole = Span::new(0, source.text().len());
            Err(source.attach(Error::new(ErrorKind::Syntax, message).at(whole, "").help(help)))
        };
        let refusal = if kind == Kind::Unifier { formula::failure } else { formula::refusal };
        let answer = match (refusal(source, vocabulary, types), kind) {
            (Some(refusal), _) => Self::Refusal(refusal, None),
            (None, Kind::Type) => {
                if let Some((refusal, subject)) = formula::refusal_about(source, vocabulary, types)
                {
                    return Ok(Self::Refusal(refusal, Some(subject)));
                }
                let judgement =
                    formula::read_judgement(source, ExpectedAnswer::Type, vocabulary, types)?;
                let has_equations = |set: &formula::ConstraintSet| {
                    !set.equations.is_empty() || !set.predicates.is_empty()
                };
                if judgement.constraints.as_ref().is_some_and(has_equations) {
                    return misfit(
                        "expected a type, but this has constraints too",
                        "solve them, and give the type that results",
                    );
                }
                Self::Type(judgement)
            }
            (None, Kind::Constraints) => {
                let judgement = formula::read_judgement(
                    source,
                    ExpectedAnswer::Constraints,
                    vocabulary,
                    types,
                )?;
                if judgement.constraints.is_none() {
                    return misfit(
                        "expected constraints after the term and its type",
                        "write `Γ ⊢ t : T | {…}`, or `T | {…}` alone",
                    );
                }
                Self::Constraints(judgement)
            }
            (None, Kind::Solution) => {
                let (composition, ty) = formula::read_solution(source, vocabulary, types)?;
                Self::Solution(composition, ty)
            }
            (None, Kind::Steps | Kind::Derivation | Kind::Term) => {
                return Err(Error::internal("this kind of answer is no formula").into());
            }
            (None, Kind::Unifier) => {
                Self::Unifier(formula::read_substitution(source, vocabulary, types)?)
            }
        };
        // Comment signs are looked for after the term, in which `%` and `#` are operators.
        let text = source.text();
        let has_term =
            matches!(&answer, Self::Type(read) | Self::Constraints(read) if read.has_term());
        let formulas = if has_term { text.rfind(':').unwrap_or(text.len()) } else { 0 };
        if formula::has_comment(&source.only(Span::new(formulas, text.len())))
            || ["/*", "(* ", "{-", "-- "].iter().any(|sign| text[..formulas].contains(sign))
        {
            vocabulary.notes.push("The answer has a comment, which is not marked.".to_owned());
        }
        Ok(answer)
    }
}
