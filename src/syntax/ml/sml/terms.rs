//! SML's terms, apart from records.

use smallvec::smallvec;

use super::fixity::{infix_after_type, lone_infix};
use super::{Extent, without_op};
use crate::error::Error;
use crate::span::Span;
use crate::syntax::builder::{Operand, expect, incomplete};
use crate::syntax::chain::{Associativity, Fixity};
use crate::syntax::ml::Reader;
use crate::syntax::ml::diagnosis::misplaced_wildcard;
use crate::syntax::ml::ocaml::exceptions::ExceptionCases;
use crate::syntax::ml::precedence::{ArmHead, OPEN_ENDED, OperatorStack, Pending, Scrutinee};
use crate::syntax::parser::{Pair, Pairs, Rule};
use crate::term::{Builtin, Spelling, Term};
use crate::types::{Scheme, Type};

const HANDLE: Fixity = Fixity(1, Associativity::Left);
const ORELSE: Fixity = Fixity(2, Associativity::Right);
const ANDALSO: Fixity = Fixity(3, Associativity::Right);
const ANNOTATION: Fixity = Fixity(4, Associativity::Left);
impl Reader<'_> {
    pub(super) fn sml_term(&mut self, pair: Pair<'_>) -> Result<Operand, Error> {
        let (stack, last) = self.sml_open_term(pair)?;
        Ok(self.finish(stack, last))
    }

    /// Reads a term, and returns its open constructs and its last operand.
    pub(super) fn sml_open_term(
        &mut self,
        pair: Pair<'_>,
    ) -> Result<(OperatorStack, Operand), Error> {
        self.build.descend(&pair)?;
        self.check_associativity(&pair)?;
        let mut items = pair.into_inner();
        let (mut stack, mut last) = (OperatorStack::default(), None::<Operand>);
        let mut infix = Span::default();
        let source = self.build.source;
        let lone = |span| lone_infix(source.slice(span), span);
        let mut previous = Rule::s_term;
        while let Some(item) = items.next() {
            let span = self.build.span(&item);
            let follows_type = std::mem::replace(&mut previous, item.as_rule()) == Rule::s_type;
            if let Some(fixity) = self.infix(&item) {
                if follows_type {
                    return Err(infix_after_type(item.as_str(), span));
                }
                infix = span;
                let left = self.left_of(&mut stack, last.take().ok_or_else(|| lone(span))?, fixity);
                let operator = self.sml_name(item.as_str(), span, Spelling::Implied)?;
                stack.push(Pending::Paired(operator, left), fixity.0);
                continue;
            }
            match item.as_rule() {
                Rule::s_connective | Rule::s_handle | Rule::s_arm | Rule::s_type => {
                    let left = last.take().ok_or_else(|| lone(infix))?;
                    last = self.after_operand(left, item, &mut items, &mut stack)?;
                }
                Rule::s_fn | Rule::s_case | Rule::ml_if | Rule::s_raise | Rule::ml_while => {
                    self.sml_prefix(item.as_rule(), span, &mut items, &mut stack)?;
                }
                _ => {
                    let atom = self.sml_atom(item)?;
                    last = Some(self.applied_to(last, atom));
                }
            }
        }
        self.build.ascend();
        Ok((stack, last.ok_or_else(|| lone(infix))?))
    }

    /// Applies the function so far, if any, to the next atom. `#l t` is one operation.
    fn applied_to(&mut self, function: Option<Operand>, atom: Operand) -> Operand {
        let Some(function) = function else { return atom };
        match self.build.terms.builtin(function.term) {
            Some(Builtin::Selector(_)) => self.build.apply(function, &[atom]),
            _ => self.build.app(function, atom, Spelling::Written),
        }
    }

    /// Reads the keyword, arm or annotation after `left`. Only an annotation returns an operand.
    fn after_operand(
        &mut self,
        left: Operand,
        item: Pair<'_>,
        items: &mut Pairs<'_>,
        stack: &mut OperatorStack,
    ) -> Result<Option<Operand>, Error> {
        let span = self.build.span(&item);
        match item.as_rule() {
            Rule::s_type => {
                let (inner, ty) = (self.left_of(stack, left, ANNOTATION), self.annotation(item)?);
                return Ok(Some(self.build.ascribe(
                    inner,
                    ty,
                    inner.span.to(span),
                    Spelling::Written,
                )));
            }
            Rule::s_connective => {
                let (builtin, fixity) = match item.as_str() {
                    "orelse" => (Builtin::OrElse, ORELSE),
                    _ => (Builtin::AndAlso, ANDALSO),
                };
                let connective = self.build.constant(builtin, span, |types| {
                    Scheme::mono(types.arrows(&[Type::BOOL, Type::BOOL], Type::BOOL))
                });
                self.curried(stack, left, connective, fixity);
            }
            Rule::s_handle => {
                let protected = self.left_of(stack, left, HANDLE);
                stack.open_arms(Scrutinee::Raised(protected), span, self.sml_head(expect(items)?)?);
            }
            _ => {
                let head = self.sml_head(item)?;
                self.next_arm(stack, left, head)?;
            }
        }
        Ok(None)
    }

    /// Pushes the start of an `if`, `while`, `raise`, `case` or `fn`.
    fn sml_prefix(
        &mut self,
        keyword: Rule,
        span: Span,
        items: &mut Pairs<'_>,
        stack: &mut OperatorStack,
    ) -> Result<(), Error> {
        // Each inner term is followed by a keyword.
        let mut term = || {
            let term = expect(items)?;
            items.next();
            self.sml_term(term)
        };
        match keyword {
            Rule::ml_if => stack.push(Pending::Else(term()?.term, term()?.term, span), OPEN_ENDED),
            Rule::ml_while => {
                let condition = term()?;
                stack.push(
                    Pending::Operator(self.loop_while(span), smallvec![condition]),
                    OPEN_ENDED,
                );
            }
            Rule::s_raise => {
                let exception = self.base.exception;
                let raise = self
                    .build
                    .polymorphic(Builtin::Raise, span, |types, [a]| types.arrow(exception, a));
                stack.push(Pending::Operator(raise, smallvec![]), OPEN_ENDED);
            }
            _ => {
                let subject = if keyword == Rule::s_case {
                    Scrutinee::Value(term()?.term)
                } else {
                    Scrutinee::Argument
                };
                stack.open_arms(subject, span, self.sml_head(expect(items)?)?);
            }
        }
        Ok(())
    }

    fn sml_head(&mut self, arm: Pair<'_>) -> Result<ArmHead, Error> {
        let pattern = self.sml_pattern(expect(&mut arm.into_inner())?, Extent::Inner)?;
        Ok(ArmHead { pattern, guard: None, exceptions: ExceptionCases::NONE })
    }

    fn sml_atom(&mut self, atom: Pair<'_>) -> Result<Operand, Error> {
        let span = self.build.span(&atom);
        match atom.as_rule() {
            Rule::s_literal => self.literal(&atom, span),
            Rule::s_record => self.sml_record(atom),
            Rule::s_selector => self.selector(atom),
            Rule::s_let => self.sml_let(atom, span),
            Rule::s_list => {
                let elements = self.sml_terms(atom.into_inner())?;
                Ok(self.build.list(&elements, span))
            }
            Rule::s_group => {
                let pairs = atom.into_inner();
                let is_tuple =
                    pairs.clone().nth(1).is_some_and(|sign| sign.as_rule() == Rule::s_comma);
                let parts = self.sml_terms(pairs)?;
                let whole = if is_tuple {
                    Some(self.build.tuple(&parts, span))
                } else {
                    self.in_order(&parts)
                };
                Ok(Operand { span, ..whole.unwrap_or_else(|| self.build.unit(span)) })
            }
            _ => self.sml_name(without_op(atom).as_str(), span, Spelling::Written),
        }
    }

    fn sml_terms(&mut self, pairs: Pairs<'_>) -> Result<Vec<Operand>, Error> {
        pairs
            .filter(|pair| pair.as_rule() == Rule::s_term)
            .map(|term| self.sml_term(term))
            .collect()
    }

    /// `t1; …; tn`, unless there is no term.
    fn in_order(&mut self, terms: &[Operand]) -> Option<Operand> {
        terms.iter().copied().rev().reduce(|rest, first| {
            let then = self.sequence(first.span);
            self.build.apply(then, &[first, rest])
        })
    }

    fn sml_name(&mut self, name: &str, span: Span, spelling: Spelling) -> Result<Operand, Error> {
        if name == "_" {
            return Err(misplaced_wildcard(span));
        }
        Ok(self.build.boolean(name, span).unwrap_or_else(|| {
            let name = self.build.symbol(name);
            self.build.add(Term::Var(self.status(name).local.unwrap_or(name)), span, spelling)
        }))
    }

    /// `let d1 … dn in t end`.
    fn sml_let(&mut self, pair: Pair<'_>, span: Span) -> Result<Operand, Error> {
        let outer = self.shadowed.enter();
        let mut pairs = pair.into_inner();
        let mut definitions =
            self.inner_declarations(pairs.nth(1).ok_or_else(incomplete)?, span)?;
        let terms = self.sml_terms(pairs)?;
        self.leave_scope(outer);
        let body = self.in_order(&terms).ok_or_else(incomplete)?;
        // A `let` is never a value, even if it defines nothing.
        if definitions.is_empty() {
            definitions.push((self.definition(Vec::new(), false), span));
        }
        let whole = definitions.into_iter().rfold(body, |body, (definition, start)| {
            self.build.add(
                Term::Let { definition, body: body.term },
                Span::new(start.start(), span.end()),
                Spelling::Written,
            )
        });
        Ok(self.build.written(whole, span))
    }
}
