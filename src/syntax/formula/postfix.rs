//! The first pass over a formula: its types in postfix order, before any name has a meaning.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::spelling::{Conventions, is_greek_name};
use super::unreadable;
use super::vocabulary::Vocabulary;
use crate::document::math;
use crate::error::Error;
use crate::notation::Notation;
use crate::source::Source;
use crate::span::Span;
use crate::syntax::builder::expect;
use crate::syntax::parser::{self, Pair, Pairs, Rule};
use crate::syntax::records::{Label, check_distinct};
use crate::syntax::text::first_name;
use crate::syntax::types::{TypeSyntax, read_run};
use crate::types::{Con, Form, Symbol, Types};

/// A name, and where it is written.
#[derive(Clone, Copy, Debug)]
pub struct WrittenName {
    pub symbol: Symbol,
    pub span: Span,
}

/// One step of a type in postfix order.
#[derive(Clone, Copy, Debug)]
pub enum PostfixItem {
    /// A name with no arguments.
    Bare(WrittenName),
    /// A name applied to this many of the types before it.
    Applied(WrittenName, u32, Form),
    /// A constructor with syntax of its own, such as `→`, and its number of arguments.
    BuiltIn(Con, u32),
    /// `μX. T`, of the type before it.
    Mu(WrittenName),
    /// OCaml's `T as 'a`, of the type before it.
    Alias(WrittenName),
}

/// A type, as a range of items.
#[derive(Clone, Debug)]
pub struct WrittenType {
    pub items: Range<usize>,
    pub span: Span,
}

/// All the types of one text, and what the second pass must know of its names.
#[derive(Debug, Default)]
pub struct Postfix {
    pub items: Vec<PostfixItem>,
    pub conventions: Conventions,
    /// The names after `∀`, `μ` and `as`, which are variables however they are spelled.
    pub bound: FxHashSet<Symbol>,
    /// The names that start with `_`. The name made up for a `_` must not be one of them.
    pub underscored: FxHashSet<Symbol>,
}

/// `where T1 = …`.
pub type Definitions = Vec<(WrittenName, WrittenType)>;

/// Makes the first pass.
pub struct FormulaReader<'a> {
    pub source: &'a Source,
    pub vocabulary: &'a mut Vocabulary,
    pub types: &'a mut Types,
    pub postfix: Postfix,
    /// Where the text that the current pairs index begins.
    pub base: usize,
}

impl<'a> FormulaReader<'a> {
    pub fn new(source: &'a Source, vocabulary: &'a mut Vocabulary, types: &'a mut Types) -> Self {
        Self { source, vocabulary, types, postfix: Postfix::default(), base: 0 }
    }

    /// The parts of what a rule matches from [`Self::base`] on.
    pub fn parse(&self, rule: Rule) -> Result<Pairs<'a>, Error> {
        Ok(expect(&mut parser::parse(rule, self.source, self.base, super::words)?)?.into_inner())
    }

    pub fn span(&self, pair: &Pair<'_>) -> Span {
        let span = pair.as_span();
        Span::new(self.base + span.start(), self.base + span.end())
    }

    pub fn name(&mut self, pair: &Pair<'_>) -> WrittenName {
        self.name_at(self.span(pair))
    }

    pub(super) fn name_at(&mut self, span: Span) -> WrittenName {
        WrittenName { symbol: self.types.symbols.intern(self.source.slice(span)), span }
    }

    /// A name after `∀`, `μ` or `as`.
    pub fn bound_name(&mut self, pair: &Pair<'_>) -> WrittenName {
        let name = self.name(pair);
        self.postfix.bound.insert(name.symbol);
        name
    }

    /// Passes over the `C` of `C = {…}` or the `σ` of `σ = […]`. An unusual name gets a note,
    /// since its writer may have meant something by it.
    pub fn label(&mut self, label: &Pair<'_>) {
        let name = first_name(label.as_str());
        let is_usual = name.chars().filter(|c| c.is_alphabetic()).count() <= 2
            || is_greek_name(name)
            || ["mgu", "subst", "sub", "eqs"].contains(&name.to_lowercase().as_str());
        if !is_usual {
            self.vocabulary
                .notes
                .push(format!("{} was taken as a name for the answer.", math(name)));
        }
    }

    /// Adds the items of a type.
    pub fn formula(&mut self, pair: Pair<'_>) -> Result<WrittenType, Error> {
        let (start, span) = (self.postfix.items.len(), self.span(&pair));
        match pair.as_rule() {
            Rule::f_type => self.ty(pair)?,

            _ => self.atom(&pair)?,
        }
        Ok(WrittenType { items: start..self.postfix.items.len(), span })
    }

    pub fn definitions(&mut self, pair: Pair<'_>) -> Result<Definitions, Error> {
        let read = |definition: Pair<'_>| {
            let mut parts = definition.into_inner();
            Ok((self.name(&expect(&mut parts)?), self.formula(expect(&mut parts)?)?))
        };
        pair.into_inner().map(read).collect()
    }

    /// `Eq a` or `(Eq a, Show b)`.
    pub fn context(&mut self, pair: Pair<'_>) -> Result<Vec<(WrittenName, WrittenType)>, Error> {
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
        let mut parts = pair.into_inner();
        if parts.len() == 1 {
            return self.atom(&expect(&mut parts)?);
        }
        let alias = parts.clone().next_back().filter(|last| last.as_rule() == Rule::f_alias);
        let length = parts.len() - usize::from(alias.is_some());
        read_run(self, parts.take(length))?;
        if let Some(alias) = alias {
            let name = self.bound_name(&expect(&mut alias.into_inner())?);
            self.postfix.items.push(PostfixItem::Alias(name));
        }
        Ok(())
    }

    pub(super) fn tuple(&mut self, count: u32) {
        if count > 1 {
            self.postfix.items.push(PostfixItem::BuiltIn(Con::TUPLE, count));
        }
    }

    fn bare(&mut self, span: Span) {
        let (name, text) = (self.name_at(span), self.source.slice(span));
        self.postfix.conventions.observe(text);
        if text.starts_with('_') {
            self.postfix.underscored.insert(name.symbol);
        }
        self.postfix.items.push(PostfixItem::Bare(name));
    }

    pub(super) fn atom(&mut self, pair: &Pair<'_>) -> Result<(), Error> {
        if pair.as_rule() == Rule::f_name {
            self.bare(self.span(pair));
            return Ok(());
        }
        if pair.as_rule() == Rule::f_record {
            return self.record(pair);
        }
        let is_list = pair.as_rule() == Rule::f_list;
        match self.spread(pair)? {
            count if is_list && count > 1 || pair.as_rule() == Rule::f_angles => {
                return Err(unreadable(
                    "these brackets need a constructor before them",
                    self.span(pair),
                    "",
                )
                .help("a list type has one element type, and a tuple has parentheses"));
            }
            0 => {
                let symbol = self.types.symbols.intern(if is_list { "[]" } else { "()" });
                self.postfix
                    .items
                    .push(PostfixItem::Bare(WrittenName { symbol, span: self.span(pair) }));
            }
            1 if is_list => {
                self.vocabulary.spell(self.types, Con::LIST, "[]", Form::Bracket);
                self.postfix.items.push(PostfixItem::BuiltIn(Con::LIST, 1));
            }
            1 => {}
            count => {
                self.vocabulary.spell(self.types, Con::TUPLE, "(,)", Form::Parenthesised);
                self.tuple(count);
            }
        }
        Ok(())
    }

    /// SML's `{l1: T1, …}`.
    fn record(&mut self, braces: &Pair<'_>) -> Result<(), Error> {
        if self.types.notation() != Notation::Sml {
            return Err(unreadable("only SML has types of this form", self.span(braces), ""));
        }
        let (mut parts, mut labels, mut fields) = (braces.clone().into_inner(), vec![], vec![]);
        while let (Some(label), Some(ty)) = (parts.next(), parts.next()) {
            let WrittenName { symbol: name, span } = self.name(&label);
            labels.push(Label { name, span });
            fields.push((name, ty));
        }
        if check_distinct(self.types, &labels).is_err() {
            return Err(unreadable("this record has a field twice", self.span(braces), ""));
        }
        let con = self.types.record_con(&mut fields);
        fields.into_iter().try_for_each(|(_, ty)| self.ty(ty))?;
        self.postfix.items.push(PostfixItem::BuiltIn(con, labels.len() as u32));
        Ok(())
    }

    /// Adds each type between a pair of brackets, and returns how many there are.
    pub(super) fn spread(&mut self, brackets: &Pair<'_>) -> Result<u32, Error> {
        brackets.clone().into_inner().try_fold(0, |count, part| self.ty(part).map(|()| count + 1))
    }

    pub(super) fn apply(&mut self, pair: &Pair<'_>, arity: u32, form: Form) {
        let name = self.name(pair);
        self.applied(name, arity, form);
    }

    pub(super) fn applied(&mut self, name: WrittenName, arity: u32, form: Form) {
        self.postfix.conventions.call |= form == Form::Call;
        self.vocabulary.note_use(name.symbol, arity as usize, form);
        self.postfix.items.push(PostfixItem::Applied(name, arity, form));
    }

    pub(super) fn arity(&self, pair: &Pair<'_>) -> Option<usize> {
        self.vocabulary.arity(self.types, pair.as_str())
    }
}

impl<'i> TypeSyntax<'i> for FormulaReader<'_> {
    type Output = ();

    fn application(&mut self, atoms: &[Pair<'i>]) -> Result<(), Error> {
        self.juxtaposition(atoms)
    }

    fn connect(&mut self, con: Con, parts: &[()]) {
        self.postfix.items.push(PostfixItem::BuiltIn(con, parts.len() as u32));
    }

    fn note_sign(&mut self, con: Con, sign: &Pair<'i>) {
        let text = if sign.as_str().starts_with('-') { "->" } else { sign.as_str() };
        self.vocabulary.spell(self.types, con, text, Form::Infix);
    }

    fn recursive(&mut self, mu: Pair<'i>, (): ()) -> Result<(), Error> {
        let name = self.bound_name(&expect(&mut mu.into_inner())?);
        self.postfix.items.push(PostfixItem::Mu(name));
        Ok(())
    }

    fn place(&self, pair: &Pair<'i>) -> Span {
        self.span(pair)
    }
}

/// The two types of `(S, T)`, which is how a program would list an equation or a binding.
pub fn as_pair<'i>(ty: &Pair<'i>) -> Option<[Pair<'i>; 2]> {
    let mut atoms = ty.clone().into_inner();
    let group =
        atoms.next().filter(|group| group.as_rule() == Rule::f_group && atoms.is_empty())?;
    group.into_inner().collect::<Vec<_>>().try_into().ok()
}
