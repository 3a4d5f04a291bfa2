//! Atoms side by side: `Tree a`, `a tree`, `f(a)` and `List[a]`.

use super::postfix::FormulaReader;
use super::spelling::{is_marked, looks_like_variable};
use super::unreadable;
use crate::error::Error;
use crate::notation::Notation;
use crate::span::Span;
use crate::syntax::builder::incomplete;
use crate::syntax::parser::{Pair, Rule};
use crate::types::{Con, Form};

impl FormulaReader<'_> {
    /// Reads one application in any form, and then postfix names such as `list`.
    pub(super) fn juxtaposition(&mut self, atoms: &[Pair<'_>]) -> Result<(), Error> {
        let (first, rest) = atoms.split_first().ok_or_else(incomplete)?;
        let mut rest = if rest.is_empty() {
            self.atom(first)?;
            rest
        } else if is_keyword(first, &rest[0]) {
            let message = format!("`{}` starts a term, not a type", first.as_str());
            return Err(unreadable(message, self.span(first), ""));
        } else if self.is_bracket_call(first, &rest[0]) || self.is_call(first, rest) {
            self.call(first, &rest[0])?;
            &rest[1..]
        } else if self.is_prefix(first, &rest[0]) {
            self.prefix(first, rest)?
        } else if first.as_rule() == Rule::f_group
            && is_word(&rest[0])
            && self.arity(&rest[0]) != Some(1)
        {
            let count = self.spread(first)?;
            self.apply(&rest[0], count, Form::Postfix);
            &rest[1..]
        } else {
            self.atom(first)?;
            rest
        };
        while let [next, others @ ..] = rest {
            if !is_word(next) || self.arity(next) == Some(0) {
                return Err(self.stray(next));
            }
            self.apply(next, 1, Form::Postfix);
            rest = others;
        }
        Ok(())
    }

    fn stray(&self, pair: &Pair<'_>) -> Error {
        let span = self.span(pair);
        let message =
            format!("did not expect `{}` after a complete type", self.source.quote(span, 40));
        unreadable(message, span, "").help("an arrow, a `*` or a comma may be missing before it")
    }

    /// Whether the run begins with `f(a, b)`, and not with `Either (a, b) c`.
    fn is_call(&self, first: &Pair<'_>, rest: &[Pair<'_>]) -> bool {
        if rest[0].as_rule() != Rule::f_group || !is_word(first) {
            return false;
        }
        let touches = first.as_span().end() == rest[0].as_span().start();
        if touches && rest.len() == 1 {
            return true;
        }
        let count = rest[0].clone().into_inner().len();
        if let Some(arity) = self.arity(first) {
            // In Haskell, `Either (a, b)` may lack its second argument.
            return arity == count
                && (touches || count > 1 && !self.vocabulary.allows_partial_types)
                && rest[1..].iter().all(|next| self.is_postfix(next));
        }
        let first_use = self.vocabulary.first_use(self.types, first.as_str());
        let is_function = first_use
            .map_or(first.as_str().starts_with(char::is_lowercase), |(_, form)| form == Form::Call);
        (touches || is_function) && rest[1..].iter().all(|next| self.is_postfix(next))
    }

    /// Whether the two are `List[T]` or `list<T>`, and not Haskell's `Maybe[a]`.
    fn is_bracket_call(&self, name: &Pair<'_>, brackets: &Pair<'_>) -> bool {
        let is_haskell = || {
            let is_own = self.types.notation() == Notation::Haskell
                && self.vocabulary.knows(self.types, name.as_str());
            let takes_list = is_own
                || !self.vocabulary.is_about_term
                    && ["Maybe", "Either", "IO"].contains(&name.as_str())
                || looks_like_variable(name.as_str());
            takes_list
                && !self.types.course().names.has_brackets
                && brackets.clone().into_inner().len() <= 1
        };
        is_word(name)
            && (name.as_span().end() == brackets.as_span().start() || name.as_str() == "List")
            && match brackets.as_rule() {
                Rule::f_angles => true,
                Rule::f_list => !is_haskell(),
                _ => false,
            }
    }

    fn call(&mut self, name: &Pair<'_>, group: &Pair<'_>) -> Result<(), Error> {
        let count = self.spread(group)?;
        let was_prolog = self.postfix.conventions.call;
        self.called(self.span(name), count);
        // Only parentheses are a sign of Prolog's convention for variables.
        self.postfix.conventions.call = was_prolog || group.as_rule() == Rule::f_group;
        Ok(())
    }

    /// Ends `f(…)`, whose arguments have been added.
    pub(super) fn called(&mut self, span: Span, count: u32) {
        let (name, text) = (self.name_at(span), self.source.slice(span));
        // `List(a, b)` is a list of pairs.
        let takes_one = count > 1
            && (self.vocabulary.arity(self.types, text) == Some(1)
                || self.vocabulary.first_use(self.types, text) == Some((1, Form::Prefix)));
        if takes_one {
            self.vocabulary.spell(self.types, Con::TUPLE, "(,)", Form::Parenthesised);
            self.tuple(count);
        }
        self.applied(name, if takes_one { 1 } else { count }, Form::Call);
    }

    /// Whether a name is one that is written after its argument, as `list` and `tree` are.
    fn is_postfix(&self, pair: &Pair<'_>) -> bool {
        let text = pair.as_str();
        is_word(pair)
            && match self.arity(pair) {
                Some(arity) => arity > 0,
                None => text.starts_with(char::is_lowercase) && !looks_like_variable(text),
            }
    }

    /// Tells `Tree a` and `m a` from `a tree` and `int t`.
    fn is_prefix(&self, first: &Pair<'_>, second: &Pair<'_>) -> bool {
        if !is_word(first) {
            return false;
        }
        if let Some(arity) = self.arity(first) {
            return arity > 0;
        }
        let is_operand = looks_like_variable(first.as_str())
            || self.postfix.conventions.quoted && first.as_str().starts_with(char::is_lowercase);
        !(self.is_postfix(second) && (is_operand || self.arity(second).is_some()))
    }

    /// Reads `Tree a b`, and returns the atoms that are left.
    fn prefix<'r, 'i>(
        &mut self,
        head: &Pair<'_>,
        mut rest: &'r [Pair<'i>],
    ) -> Result<&'r [Pair<'i>], Error> {
        let (arity, mut count) = (self.arity(head), 0);
        while let [next, others @ ..] = rest {
            let is_applicable = is_word(next) && self.arity(next).is_some_and(|arity| arity > 0);
            let call = others.first().filter(|group| {
                self.is_bracket_call(next, group)
                    || group.as_rule() == Rule::f_group
                        && next.as_span().end() == group.as_span().start()
                        && (is_applicable || is_word(next) && arity.is_none())
            });
            if let Some(group) = call {
                self.call(next, group)?;
                rest = &others[1..];
            } else if count > 0 && (is_applicable || arity == Some(count) && self.is_postfix(next))
            {
                break;
            } else if is_applicable && !others.is_empty() {
                let message = format!("`{}` and its argument need parentheses here", next.as_str());
                return Err(unreadable(message, self.span(next), ""));
            } else {
                self.atom(next)?;
                rest = others;
            }
            count += 1;
        }
        self.apply(head, count as u32, Form::Prefix);
        Ok(rest)
    }
}

/// Whether the atom is a name that could take arguments.
fn is_word(pair: &Pair<'_>) -> bool {
    pair.as_rule() == Rule::f_name && !is_marked(pair.as_str())
}

/// Whether the atom opens a definition or a term, as it does not in `fun(a, b)`.
fn is_keyword(first: &Pair<'_>, next: &Pair<'_>) -> bool {
    match first.as_str() {
        "let" | "letrec" | "val" => first.as_span().end() < next.as_span().start(),
        "fun" | "fn" | "if" | "lambda" | "match" | "case" | "data" | "type" | "datatype"
        | "def" => next.as_rule() == Rule::f_name,
        _ => false,
    }
}
