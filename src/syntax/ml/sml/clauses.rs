//! SML's `fun` declarations, whose clauses become the arms of a match.

use super::fixity::lone_infix;
use super::patterns::PatternReader;
use super::{Extent, without_op};
use crate::error::{Error, ErrorKind};
use crate::span::Span;
use crate::syntax::builder::{Operand, expect, incomplete};
use crate::syntax::ml::patterns::Pattern;
use crate::syntax::ml::{NameStatus, Reader};
use crate::syntax::parser::{Pair, Rule};
use crate::syntax::types::arguments_in_words;
use crate::term::{Arm, Binding, Match, Spelling, Term};

/// `f p1 … pn : T = t`, `p1 f p2 : T = t` or `(p1 f p2) p3 … pn : T = t`, not yet lowered.
struct Clause<'i> {
    name: Pair<'i>,
    /// The two sides of an infix name, which are the first parameter.
    sides: Option<[Pair<'i>; 2]>,
    parameters: Vec<Pair<'i>>,
    result: Option<Pair<'i>>,
    body: Pair<'i>,
    span: Span,
}

impl Clause<'_> {
    fn arity(&self) -> usize {
        self.parameters.len() + usize::from(self.sides.is_some())
    }
}

impl Reader<'_> {
    /// The functions that `and` joins.
    pub(super) fn functions(
        &mut self,
        pairs: Vec<Pair<'_>>,
        extent: Extent,
    ) -> Result<Vec<Binding>, Error> {
        // Every name is declared before any body is read.
        let mut functions = Vec::with_capacity(pairs.len());
        for pair in pairs {
            let span = self.build.span(&pair);
            let clauses: Vec<_> =
                pair.into_inner().map(|clause| self.clause(clause)).collect::<Result<_, _>>()?;
            let name = &clauses.first().ok_or_else(incomplete)?.name;
            if matches!(name.as_str(), "true" | "false" | "nil" | "::" | "ref") {
                return Err(super::reserved(name.as_str(), self.build.span(name)));
            }
            let symbol = self.build.symbol(name.as_str());
            if self.status(symbol).constructor.is_some() {
                self.shadow(symbol, NameStatus { constructor: None, ..self.status(symbol) });
            }
            let symbol = self.binding_name(symbol, extent);
            functions.push((
                self.build.terms.add_binder(symbol, self.build.span(name)),
                clauses,
                span,
            ));
        }
        let lowered = functions.into_iter().map(|(binder, clauses, span)| {
            Ok(Binding::plain(binder, self.clausal(clauses, span)?.term, span))
        });
        lowered.collect()
    }

    fn clause<'i>(&self, pair: Pair<'i>) -> Result<Clause<'i>, Error> {
        let span = self.build.span(&pair);
        let mut pairs = pair.into_inner();
        let (heading, body) = (expect(&mut pairs)?, pairs.next_back().ok_or_else(incomplete)?);
        let heading_span = self.build.span(&heading);
        let mut parameters: Vec<_> = heading.into_inner().collect();
        let result = parameters.pop_if(|last| last.as_rule() == Rule::s_type);
        let (name, sides) = if let Some([left, name, right]) = self.infixed(&parameters) {
            parameters.clear();
            (name, Some([left, right]))
        } else {
            let first =
                parameters.drain(..parameters.len().min(1)).next().ok_or_else(incomplete)?;
            let inner =
                first.clone().into_inner().filter(|_| first.as_rule() == Rule::s_subpattern);
            match self.infixed(&inner.flat_map(Pair::into_inner).collect::<Vec<_>>()) {
                Some([left, name, right]) => (name, Some([left, right])),
                None if self.infix(&first).is_some() => {
                    return Err(lone_infix(first.as_str(), self.build.span(&first)));
                }
                None => (without_op(first), None),
            }
        };
        let needs_brackets = |part: &&Pair<'_>| {
            self.infix(part).is_some() || matches!(part.as_rule(), Rule::s_type | Rule::ml_as)
        };
        if let Some(part) = parameters.iter().chain(sides.iter().flatten()).find(needs_brackets) {
            let error = Error::new(ErrorKind::Syntax, "this parameter needs parentheses");
            let help = match part.as_str() {
                name if self.infix(part).is_some() && name.starts_with(char::is_alphabetic) => {
                    format!("`{name}` is an infix operator, so a parameter needs another name")
                }
                _ => "write `fun f (x :: xs) = …`".to_owned(),
            };
            return Err(error.at(self.build.span(part), "").help(help));
        }
        let clause = Clause { name, sides, parameters, result, body, span };
        if clause.name.as_rule() != Rule::s_name
            || clause.name.as_str() == "_"
            || clause.arity() == 0
        {
            let error =
                Error::new(ErrorKind::Syntax, "`fun` needs a name and at least one parameter");
            return Err(error.at(heading_span, "").help("`val` defines what is not a function"));
        }
        Ok(clause)
    }

    /// The three parts, if they are `p1 name p2` with an infix name.
    fn infixed<'i>(&self, parts: &[Pair<'i>]) -> Option<[Pair<'i>; 3]> {
        <&[Pair<'i>; 3]>::try_from(parts)
            .ok()
            .filter(|[_, name, _]| self.infix(name).is_some())
            .cloned()
    }

    /// The function that the clauses define.
    fn clausal(&mut self, clauses: Vec<Clause<'_>>, span: Span) -> Result<Operand, Error> {
        let (count, mut error) = (clauses.len(), self.mismatch(&clauses));
        let mut arms = Vec::with_capacity(count);
        for (index, Clause { sides, parameters, result, body, .. }) in
            clauses.into_iter().enumerate()
        {
            let mut patterns = Vec::with_capacity(parameters.len() + 1);
            if let Some(sides) = sides {
                patterns.push(self.parameter(&sides)?);
            }
            for parameter in parameters {
                patterns.push(self.parameter(&[parameter])?);
            }
            let binders: Vec<_> =
                patterns.iter().flat_map(|pattern| &pattern.binders).copied().collect();
            error = error.or_else(|| self.build.bound_twice(&binders, "clause"));
            let result = result.map(|ty| self.annotation(ty)).transpose()?;
            let (stack, last) = self.sml_open_term(body)?;
            if index + 1 < count && stack.has_open_arms() {
                let error =
                    Error::new(ErrorKind::Syntax, "the next clause would be read as one more arm");
                return Err(error
                    .at(last.span, "after this")
                    .help("put the `case`, `fn` or `handle` in parentheses"));
            }
            let body = self.finish(stack, last);
            if count == 1 && error.is_none() {
                let parameters =
                    patterns.into_iter().map(|pattern| self.as_parameter(pattern)).collect();
                return Ok(self.function(parameters, result, body));
            }
            let patterns = patterns.iter().map(|pattern| pattern.operand.term).collect();
            arms.push(Arm {
                binders,
                patterns,
                guard: None,
                body: self.with_result(body, result).term,
            });
        }
        let cases = || Term::Match(Box::new(Match { scrutinee: None, arms, polymorphic: false }));
        Ok(self.build.add(error.map_or_else(cases, Term::Invalid), span, Spelling::Written))
    }

    /// A parameter: one atom, or the pair of the two sides of an infix name.
    fn parameter(&mut self, atoms: &[Pair<'_>]) -> Result<Pattern, Error> {
        let mut patterns = PatternReader::new(self, Extent::Inner);
        let parts: Vec<_> =
            atoms.iter().map(|atom| patterns.atom(atom.clone())).collect::<Result<_, _>>()?;
        let binders = patterns.binders;
        let operand = match parts[..] {
            [left, right] => self.build.tuple(&parts, left.span.to(right.span)),
            _ => *parts.first().ok_or_else(incomplete)?,
        };
        Ok(Pattern { binders, operand, is_retyped: false })
    }

    /// The error for the first clause whose name or number of parameters differs from the first.
    fn mismatch(&self, clauses: &[Clause<'_>]) -> Option<Error> {
        let (first, others) = clauses.split_first()?;
        let name = first.name.as_str();
        let other = others
            .iter()
            .find(|other| other.name.as_str() != name || other.arity() != first.arity())?;
        Some(if other.name.as_str() == name {
            let message = format!("the clauses of `{name}` have different numbers of arguments");
            Error::new(ErrorKind::Clash, message)
                .at(other.span, format!("this clause has {}", arguments_in_words(other.arity())))
                .at(first.span, format!("the first has {}", arguments_in_words(first.arity())))
        } else {
            let message = format!("a clause of `{name}` defines `{}` instead", other.name.as_str());
            let error = Error::new(ErrorKind::Clash, message).at(self.build.span(&other.name), "");
            error.help("`and` begins another function")
        })
    }
}
