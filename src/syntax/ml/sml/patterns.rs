//! SML's patterns.

use super::fixity::{infix_after_type, lone_infix};
use super::{Extent, without_op};
use crate::error::{Error, ErrorKind};
use crate::span::Span;
use crate::syntax::builder::{Operand, incomplete};
use crate::syntax::chain::{Associativity, Chain, Fixity, Reduce};
use crate::syntax::ml::Reader;
use crate::syntax::ml::patterns::Pattern;
use crate::syntax::parser::{Pair, Rule};
use crate::syntax::records::Braces;
use crate::term::{BinderId, Builtin, Spelling, Term};

const ALIAS: Fixity = Fixity(0, Associativity::Right);

/// Reads the patterns of one arm, clause or binding.
pub struct PatternReader<'r, 'a> {
    reader: &'r mut Reader<'a>,
    extent: Extent,
    pub binders: Vec<BinderId>,
}

impl Reader<'_> {
    pub(super) fn sml_pattern(&mut self, pair: Pair<'_>, extent: Extent) -> Result<Pattern, Error> {
        let mut patterns = PatternReader::new(self, extent);
        let operand = patterns.pattern(pair)?;
        let binders = patterns.binders;
        Ok(self.checked(binders, operand))
    }
}

impl Reduce for PatternReader<'_, '_> {
    type Operand = Operand;
    type Prefix = std::convert::Infallible;
    /// A constructor, or none for `as`.
    type Infix = Option<Operand>;

    fn prefix(&mut self, none: Self::Prefix, _: Operand) -> Result<Operand, Error> {
        match none {}
    }

    fn infix(
        &mut self,
        left: Operand,
        operator: Option<Operand>,
        right: Operand,
    ) -> Result<Operand, Error> {
        Ok(match operator {
            Some(constructor) => self.reader.build.apply_to_pair(left, constructor, right),
            None if self.is_variable(left) => self.reader.build.both(Builtin::Alias, left, right),
            None => {
                let error = Error::new(ErrorKind::Syntax, "only a name can stand before `as`");
                return Err(error.at(left.span, "").help("write `all as x :: xs`"));
            }
        })
    }

    fn ambiguous(&self, _: &Self::Infix, _: &Self::Infix) -> Option<Error> {
        None
    }
}

impl<'r, 'a> PatternReader<'r, 'a> {
    pub(super) fn new(reader: &'r mut Reader<'a>, extent: Extent) -> Self {
        Self { reader, extent, binders: Vec::new() }
    }

    /// Whether the pattern is a variable, with or without an annotation.
    fn is_variable(&self, pattern: Operand) -> bool {
        let terms = &self.reader.build.terms;
        let inner = if let Term::As(inner, _) = terms[pattern.term] { inner } else { pattern.term };
        match terms[inner] {
            Term::Var(name) => self.reader.status(name).constructor.is_none(),
            Term::Invalid(_) => true,
            _ => false,
        }
    }

    fn pattern(&mut self, pair: Pair<'_>) -> Result<Operand, Error> {
        self.reader.build.descend(&pair)?;
        self.reader.check_associativity(&pair)?;
        let mut chain = Chain::new();
        // The atoms since the last operator, and the annotated pattern if there was a `: T`.
        let (mut atoms, mut last) = (Vec::new(), None);
        let mut sign = self.reader.build.span(&pair);
        for item in pair.into_inner() {
            let (span, fixity) = (self.reader.build.span(&item), self.reader.infix(&item));
            if fixity.is_none() && !matches!(item.as_rule(), Rule::s_type | Rule::ml_as) {
                atoms.push(item);
                continue;
            }
            if fixity.is_some() && last.is_some() {
                return Err(infix_after_type(item.as_str(), span));
            }
            sign = if fixity.is_some() { span } else { sign };
            let left = self.operand(&mut atoms, last.take(), sign)?;
            match (fixity, item.as_rule()) {
                (Some(fixity), _) => {
                    let constructor = self.constructor(item.as_str(), span, 1);
                    chain.infix(self, left, Some(constructor), fixity)?;
                }
                (_, Rule::s_type) => {
                    let (inner, ty) =
                        (chain.reduce_above(self, left, ALIAS.0)?, self.reader.annotation(item)?);
                    last = Some(self.reader.build.ascribe(
                        inner,
                        ty,
                        inner.span.to(span),
                        Spelling::Written,
                    ));
                }
                _ => chain.infix(self, left, None, ALIAS)?,
            }
        }
        let last = self.operand(&mut atoms, last, sign)?;
        self.reader.build.ascend();
        chain.finish(self, last)
    }

    /// The operand beside the operator at `sign`: an annotated pattern, an atom, or a constructor
    /// and its argument.
    fn operand(
        &mut self,
        atoms: &mut Vec<Pair<'_>>,
        annotated: Option<Operand>,
        sign: Span,
    ) -> Result<Operand, Error> {
        let mut atoms = atoms.drain(..);
        let Some(head) = atoms.next() else {
            return annotated.ok_or_else(|| lone_infix(self.reader.build.source.slice(sign), sign));
        };
        let span = self.reader.build.span(&head);
        let is_name = matches!(head.as_rule(), Rule::s_name | Rule::s_op);
        if annotated.is_some() || !is_name && atoms.len() > 0 {
            let message = "only a constructor can have an argument in a pattern";
            return Err(Error::new(ErrorKind::Syntax, message).at(span, ""));
        }
        if atoms.len() == 0 {
            return self.atom(head);
        }
        let constructor = self.constructor(without_op(head).as_str(), span, atoms.len());
        let arguments: Vec<_> = atoms.map(|atom| self.atom(atom)).collect::<Result<_, _>>()?;
        Ok(self.reader.build.apply(constructor, &arguments))
    }

    /// A name that must be a constructor of `given` arguments.
    fn constructor(&mut self, name: &str, span: Span, given: usize) -> Operand {
        let symbol = self.reader.build.symbol(name);
        match self.reader.status(symbol).constructor {
            Some(known) if known.arity == given => {
                self.reader.build.add(Term::Var(symbol), span, Spelling::Written)
            }
            Some(known) => self.reader.wrong_arity(name, known.arity, given, span),
            None => {
                let error =
                    Error::new(ErrorKind::Unbound, format!("`{name}` is not a constructor"));
                self.reader
                    .build
                    .invalid(error.at(span, "a pattern can only take constructors apart"), span)
            }
        }
    }

    /// `{l1 = p1, l2, ...}`.
    fn fields(&mut self, pair: Pair<'_>) -> Result<Operand, Error> {
        let span = self.reader.build.span(&pair);
        let (mut labels, mut operands, mut braces) = (Vec::new(), Vec::new(), Braces::Plain);
        for field in pair.into_inner() {
            let mut parts = field.into_inner();
            let Some(pattern) = parts.next_back() else {
                braces = Braces::Flexible;
                continue;
            };
            let label = parts.next().map_or_else(|| self.punned(&pattern), Ok)?;
            labels.push(self.reader.label(&label));
            operands.push(self.pattern(pattern)?);
        }
        Ok(self.reader.fields(braces, &labels, &operands, span))
    }

    /// The label of a punned field: the variable of `x`, `x : T` or `x as p`.
    fn punned<'i>(&self, pattern: &Pair<'i>) -> Result<Pair<'i>, Error> {
        let mut parts = pattern.clone().into_inner();
        let is_word = |name: &Pair<'_>| {
            name.as_rule() == Rule::s_name && name.as_str().starts_with(char::is_alphabetic)
        };
        match (parts.next().filter(is_word), parts.next().map(|next| next.as_rule())) {
            (Some(name), None | Some(Rule::s_type | Rule::ml_as)) => Ok(name),
            _ => {
                let error = Error::new(ErrorKind::Syntax, "expected a field and `=` before this");
                Err(error.at(self.reader.build.span(pattern), ""))
            }
        }
    }

    /// A pattern that needs no parentheses. A name is a variable unless it is a constructor.
    pub(super) fn atom(&mut self, atom: Pair<'_>) -> Result<Operand, Error> {
        let span = self.reader.build.span(&atom);
        let rule = atom.as_rule();
        if matches!(rule, Rule::s_subpattern | Rule::s_patterns) {
            let parts: Vec<_> =
                atom.into_inner().map(|part| self.pattern(part)).collect::<Result<_, _>>()?;
            return Ok(match (rule, parts.as_slice()) {
                (Rule::s_patterns, _) => self.reader.build.list(&parts, span),
                (_, []) => self.reader.build.unit(span),
                (_, [only]) => Operand { span, ..*only },
                _ => Operand { span, ..self.reader.build.tuple(&parts, span) },
            });
        }
        if rule == Rule::s_fields {
            return self.fields(atom);
        }
        if rule == Rule::s_literal {
            let literal = self.reader.literal(&atom, span)?;
            if self.reader.build.terms.builtin(literal.term) != Some(Builtin::Fraction) {
                return Ok(literal);
            }
            let error = Error::new(
                ErrorKind::Instance,
                "a real cannot be a pattern, since reals have no equality",
            );
            return Ok(self.reader.build.invalid(error.at(span, ""), span));
        }
        if !matches!(rule, Rule::s_name | Rule::s_op) {
            return Err(incomplete().at(span, ""));
        }
        let name = without_op(atom).as_str();
        let symbol = self.reader.build.symbol(name);
        let is_qualified = name.starts_with(char::is_alphabetic) && name.contains('.');
        Ok(if name == "_" {
            self.reader.build.wildcard(span)
        } else if is_qualified || self.reader.status(symbol).constructor.is_some() {
            self.constructor(name, span, 0)
        } else {
            self.reader.build.boolean(name, span).unwrap_or_else(|| {
                let name = self.reader.binding_name(symbol, self.extent);
                self.reader.bound(name, span, &mut self.binders)
            })
        })
    }
}
