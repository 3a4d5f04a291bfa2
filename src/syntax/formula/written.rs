//! The first pass: types as they are written, before any name has a meaning.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::names::Vocabulary;
use super::spelling::{Clues, is_marked, looks_like_variable};
use super::unreadable;
use crate::error::Error;
use crate::source::{Source, Span};
use crate::syntax::builder::{expect, incomplete};
use crate::syntax::parser::{self, Pair, Pairs, Rule};
use crate::types::{Con, Form, Symbol, Types};

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

/// One step of a type in postfix order.
#[derive(Clone, Copy, Debug)]
pub enum Item {
    Bare(Name),
    Applied(Name, u32, Form),
    BuiltIn(Con, u32),
    Mu(Name),
    Alias(Name),
}

/// A type, as a range of items.
#[derive(Clone, Debug)]
pub struct Formula {
    pub items: Range<usize>,
    pub span: Span,
}

/// Everything that one text has written.
#[derive(Debug, Default)]
pub struct Written {
    pub items: Vec<Item>,
    pub clues: Clues,
    /// The names after `∀`, `μ` and `as`, which are variables however they are spelled.
    pub bound: FxHashSet<Symbol>,
    /// The names that start with `_`, which no `_` may be given.
    pub underscored: FxHashSet<Symbol>,
}

/// `where T1 = …`.
pub type Definitions = Vec<(Name, Formula)>;

pub struct Writer<'a> {
    pub source: &'a Source,
    pub vocabulary: &'a mut Vocabulary,
    pub types: &'a mut Types,
    pub written: Written,
    /// Where the text that the current pairs index begins.
    pub base: usize,
}

impl<'a> Writer<'a> {
    pub fn new(source: &'a Source, vocabulary: &'a mut Vocabulary, types: &'a mut Types) -> Self {
        Self { source, vocabulary, types, written: Written::default(), base: 0 }
    }

    /// The parts of what a rule matches from [`Self::base`] on.
    pub fn parse(&self, rule: Rule) -> Result<Pairs<'a>, Error> {
        Ok(expect(&mut parser::parse(rule, self.source, self.base, super::words)?)?.into_inner())
    }

    pub fn span(&self, pair: &Pair<'_>) -> Span {
        let span = pair.as_span();
        Span::new(self.base + span.start(), self.base + span.end())
    }

    pub fn name(&mut self, pair: &Pair<'_>) -> Name {
        self.name_at(self.span(pair))
    }

    fn name_at(&mut self, span: Span) -> Name {
        Name { symbol: self.types.symbols.intern(self.source.slice(span)), span }
    }

    pub fn bound_name(&mut self, pair: &Pair<'_>) -> Name {
        let name = self.name(pair);
        self.written.bound.insert(name.symbol);
        name
    }

    pub fn formula(&mut self, pair: Pair<'_>) -> Result<Formula, Error> {
        let (start, span) = (self.written.items.len(), self.span(&pair));
        match pair.as_rule() {
            Rule::f_type => self.ty(pair)?,
            Rule::f_term => self.term(pair),
            _ => self.atom(&pair)?,
        }
        Ok(Formula { items: start..self.written.items.len(), span })
    }

    pub fn definitions(&mut self, pair: Pair<'_>) -> Result<Definitions, Error> {
        let read = |definition: Pair<'_>| {
            let mut parts = definition.into_inner();
            Ok((self.name(&expect(&mut parts)?), self.formula(expect(&mut parts)?)?))
        };
        pair.into_inner().map(read).collect()
    }

    /// `Eq a` or `(Eq a, Show b)`.
    pub fn context(&mut self, pair: Pair<'_>) -> Result<Vec<(Name, Formula)>, Error> {
        let span = self.span(&pair);
        match pair.into_inner().collect::<Vec<_>>().as_slice() {
            [group] if group.as_rule() == Rule::f_group => {
                let mut all = Vec::new();
                for part in group.clone().into_inner() {
                    all.extend(self.context(part)?);
                }
                Ok(all)
            }
            [class, argument]
                if class.as_str().starts_with(char::is_uppercase)
                    && argument.as_rule() != Rule::f_alias =>
            {
                Ok(vec![(self.name(class), self.formula(argument.clone())?)])
            }
            _ => Err(unreadable("expected a class constraint, such as `Eq a`", span, "")),
        }
    }

    fn ty(&mut self, pair: Pair<'_>) -> Result<(), Error> {
        // Arrows and `μ`s reach to the end of the type, so they are all applied there.
        let (mut waiting, mut run, mut factors) = (Vec::new(), Vec::new(), 1);
        let mut alias = None;
        let mut parts = pair.into_inner();
        if parts.len() == 1 {
            return self.atom(&expect(&mut parts)?);
        }
        for part in parts {
            match part.as_rule() {
                Rule::f_times => {
                    self.vocabulary.spell(self.types, Con::TUPLE, part.as_str(), Form::Infix);
                    self.run(&mut run)?;
                    factors += 1;
                }
                Rule::f_arrow => {
                    let sign = if part.as_str() == "→" { "→" } else { "->" };
                    self.vocabulary.spell(self.types, Con::ARROW, sign, Form::Infix);
                    self.run(&mut run)?;
                    self.tuple(std::mem::replace(&mut factors, 1));
                    waiting.push(Item::BuiltIn(Con::ARROW, 2));
                }
                Rule::f_mu if factors > 1 => {
                    let message = "a recursive type in a product needs parentheses";
                    return Err(unreadable(message, self.span(&part), ""));
                }
                Rule::f_mu => {
                    waiting.push(Item::Mu(self.bound_name(&expect(&mut part.into_inner())?)))
                }
                Rule::f_alias => alias = Some(self.bound_name(&expect(&mut part.into_inner())?)),
                _ => run.push(part),
            }
        }
        self.run(&mut run)?;
        self.tuple(factors);
        self.written.items.extend(waiting.into_iter().rev().chain(alias.map(Item::Alias)));
        Ok(())
    }

    fn tuple(&mut self, count: u32) {
        if count > 1 {
            self.written.items.push(Item::BuiltIn(Con::TUPLE, count));
        }
    }

    /// A name, or `f(a, b)`.
    fn term(&mut self, pair: Pair<'_>) {
        let (span, bracket) = (self.span(&pair), pair.as_str().find('('));
        let Some(length) = bracket else { return self.bare(span) };
        let arguments = pair.into_inner();
        let count = arguments.len();
        arguments.for_each(|argument| self.term(argument));
        self.called(Span::new(span.start(), span.start() + length), count as u32);
    }

    fn bare(&mut self, span: Span) {
        let (name, text) = (self.name_at(span), self.source.slice(span));
        self.written.clues.observe(text);
        if text.starts_with('_') {
            self.written.underscored.insert(name.symbol);
        }
        self.written.items.push(Item::Bare(name));
    }

    fn atom(&mut self, pair: &Pair<'_>) -> Result<(), Error> {
        if pair.as_rule() == Rule::f_name {
            self.bare(self.span(pair));
            return Ok(());
        }
        let is_list = pair.as_rule() == Rule::f_list;
        match self.spread(pair)? {
            0 => {
                let symbol = self.types.symbols.intern(if is_list { "[]" } else { "()" });
                self.written.items.push(Item::Bare(Name { symbol, span: self.span(pair) }));
            }
            1 if is_list => {
                self.vocabulary.spell(self.types, Con::LIST, "[]", Form::Bracket);
                self.written.items.push(Item::BuiltIn(Con::LIST, 1));
            }
            1 => {}
            count => {
                self.vocabulary.spell(self.types, Con::TUPLE, "(,)", Form::Parenthesised);
                self.tuple(count);
            }
        }
        Ok(())
    }

    /// Writes each type between a pair of brackets, and returns how many there are.
    fn spread(&mut self, brackets: &Pair<'_>) -> Result<u32, Error> {
        brackets.clone().into_inner().try_fold(0, |count, part| self.ty(part).map(|()| count + 1))
    }

    fn apply(&mut self, pair: &Pair<'_>, arity: u32, form: Form) {
        let name = self.name(pair);
        self.applied(name, arity, form);
    }

    fn applied(&mut self, name: Name, arity: u32, form: Form) {
        self.written.clues.call |= form == Form::Call;
        self.vocabulary.note_use(name.symbol, arity as usize, form);
        self.written.items.push(Item::Applied(name, arity, form));
    }

    fn arity(&self, pair: &Pair<'_>) -> Option<usize> {
        self.vocabulary.arity(self.types, pair.as_str())
    }

    /// Atoms side by side: one application in any form, then the names that follow their argument.
    fn run(&mut self, run: &mut Vec<Pair<'_>>) -> Result<(), Error> {
        let (first, rest) = run.split_first().ok_or_else(incomplete)?;
        let mut rest = if rest.is_empty() {
            self.atom(first)?;
            rest
        } else if self.is_call(first, rest) {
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
        run.clear();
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
            return arity == count
                && (touches || count > 1)
                && rest[1..].iter().all(|next| self.follows(next));
        }
        let first_use = self.vocabulary.first_use(self.types, first.as_str());
        let is_function = first_use
            .map_or(first.as_str().starts_with(char::is_lowercase), |(_, form)| form == Form::Call);
        (touches || is_function) && rest[1..].iter().all(|next| self.follows(next))
    }

    fn call(&mut self, name: &Pair<'_>, group: &Pair<'_>) -> Result<(), Error> {
        let count = self.spread(group)?;
        self.called(self.span(name), count);
        Ok(())
    }

    /// Ends `f(…)`, whose arguments have been written.
    fn called(&mut self, span: Span, count: u32) {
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
    fn follows(&self, pair: &Pair<'_>) -> bool {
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
            || self.written.clues.quoted && first.as_str().starts_with(char::is_lowercase);
        !(self.follows(second) && (is_operand || self.arity(second).is_some()))
    }

    /// Writes `Tree a b`, and returns the atoms that are left.
    fn prefix<'r, 'i>(
        &mut self,
        head: &Pair<'_>,
        mut rest: &'r [Pair<'i>],
    ) -> Result<&'r [Pair<'i>], Error> {
        let (arity, mut count) = (self.arity(head), 0);
        while let [next, others @ ..] = rest {
            let is_applicable = is_word(next) && self.arity(next).is_some_and(|arity| arity > 0);
            let call = others.first().filter(|group| {
                group.as_rule() == Rule::f_group
                    && next.as_span().end() == group.as_span().start()
                    && (is_applicable || is_word(next) && arity.is_none())
            });
            if let Some(group) = call {
                self.call(next, group)?;
                rest = &others[1..];
            } else if count > 0 && (is_applicable || arity == Some(count) && self.follows(next)) {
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
