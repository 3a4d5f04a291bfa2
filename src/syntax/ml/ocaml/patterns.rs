//! OCaml's patterns.
//!
//! In `p as x`, OCaml gives x the most general type of p, which may be more general than that of
//! the matched value: `[] as l` makes `l` polymorphic. To get this, p is *retyped*: lowered twice,
//! once for the value and once for x.

use rustc_hash::FxHashSet;

use super::Items;
use super::fields::FieldUse;
use super::records::WrittenFields;
use crate::error::{Error, ErrorKind};
use crate::span::Span;
use crate::syntax::builder::{Operand, expect, incomplete};
use crate::syntax::chain::{Associativity, Chain, Fixity, Reduce};
use crate::syntax::ml::Reader;
use crate::syntax::ml::functions::Parameter;
use crate::syntax::ml::patterns::Pattern;
use crate::syntax::parser::{Pair, Rule};
use crate::term::{BinderId, Builtin, Spelling};

/// The precedence of `exception p`, which is above that of `|`, `,` and `::`.
const EXCEPTION: u8 = 4;

/// Reads one whole pattern.
struct PatternReader<'r, 'a> {
    reader: &'r mut Reader<'a>,
    binders: Vec<BinderId>,
    /// `Some` if aliases are retyped. Each `_` then gets a name, so that it has one type in both
    /// copies of p.
    wildcards: Option<Vec<BinderId>>,
    /// How many aliases have been retyped.
    aliases: usize,
}

/// A subpattern, which may be a tuple that is still open.
struct Subpattern {
    /// The components before `last`, if it is an open tuple.
    earlier: Vec<Operand>,
    last: Operand,
    /// How many binders and aliases came before it.
    start: (usize, usize),
}

impl Reader<'_> {
    /// The pattern of an arm or a parameter.
    pub(super) fn ocaml_pattern(&mut self, pair: Pair<'_>) -> Result<Pattern, Error> {
        let retypes = pair.as_str().contains("as") && self.needs_retyping(&pair);
        self.whole_pattern(pair, retypes.then(Vec::new))
    }

    /// The pattern of a `let`. It is never retyped, since the names for its `_`s would be defined.
    pub(super) fn let_pattern(&mut self, pair: Pair<'_>) -> Result<Pattern, Error> {
        self.forbid_exceptions(std::slice::from_ref(&pair))?;
        self.whole_pattern(pair, None)
    }

    /// One parameter of a function.
    pub(super) fn ocaml_parameter(&mut self, pair: Pair<'_>) -> Result<Parameter, Error> {
        if pair.as_rule() == Rule::o_variable && !matches!(pair.as_str(), "true" | "false") {
            self.shadow_format_function(pair.as_str());
            return Ok(Parameter::Name(self.build.binder(&pair), None, self.build.span(&pair)));
        }
        self.forbid_exceptions(std::slice::from_ref(&pair))?;
        let pattern = self.ocaml_pattern(pair)?;
        Ok(self.as_parameter(pattern))
    }

    fn whole_pattern(
        &mut self,
        pair: Pair<'_>,
        wildcards: Option<Vec<BinderId>>,
    ) -> Result<Pattern, Error> {
        let mut patterns =
            PatternReader { reader: self, binders: Vec::new(), wildcards, aliases: 0 };
        let operand = patterns.atom(pair)?;
        let PatternReader { binders, wildcards, aliases, .. } = patterns;
        let mut pattern = Pattern { is_retyped: aliases > 0, ..self.checked(binders, operand) };
        pattern.binders.extend(wildcards.into_iter().flatten());
        Ok(pattern)
    }

    /// A `_` that has the same type in both copies of a pattern.
    pub(super) fn named_wildcard(&mut self, span: Span, wildcards: &mut Vec<BinderId>) -> Operand {
        let name = self.build.types.symbols.unique("_");
        self.bound(name, span, wildcards)
    }

    /// Whether there is an alias, and a constructor that could give it a more general type.
    fn needs_retyping(&self, pattern: &Pair<'_>) -> bool {
        let parts = || pattern.clone().into_inner().flatten();
        let has_free_parameter = |part: Pair<'_>| match part.as_rule() {
            Rule::o_patterns => part.into_inner().next().is_none(),
            Rule::o_constructor => self
                .status_of(part.as_str())
                .constructor
                .is_some_and(|known| known.has_free_parameter),
            _ => false,
        };
        parts().any(|part| part.as_rule() == Rule::ml_as) && parts().any(has_free_parameter)
    }
}

impl Reduce for PatternReader<'_, '_> {
    type Operand = Subpattern;
    /// Where `exception` stands.
    type Prefix = Span;
    type Infix = (Rule, Span);

    fn prefix(&mut self, keyword: Span, part: Subpattern) -> Result<Subpattern, Error> {
        let (start, raised) = (part.start, self.close(part));
        let (exception, build) = (self.reader.base.exception, &mut self.reader.build);
        let caught = build.polymorphic(Builtin::ExceptionPattern, keyword, |types, [a]| {
            types.arrow(exception, a)
        });
        Ok(Subpattern { earlier: Vec::new(), last: build.apply(caught, &[raised]), start })
    }

    fn infix(
        &mut self,
        mut left: Subpattern,
        (sign, span): (Rule, Span),
        right: Subpattern,
    ) -> Result<Subpattern, Error> {
        let (start, middle, right) = (left.start, right.start.0, self.close(right));
        if sign == Rule::o_comma {
            left.earlier.push(std::mem::replace(&mut left.last, right));
            return Ok(left);
        }
        let left = self.close(left);
        let last = if sign == Rule::o_cons {
            let cons = self.reader.build.cons(span);
            self.reader.build.apply(cons, &[left, right])
        } else {
            let fault = self.unequal_names(start.0, middle);
            self.binders.truncate(middle);
            match fault {
                Some(error) => self.reader.build.invalid(error, left.span.to(right.span)),
                None => self.reader.build.both(Builtin::Alternative, left, right),
            }
        };
        Ok(Subpattern { earlier: Vec::new(), last, start })
    }

    fn ambiguous(&self, _: &Self::Infix, _: &Self::Infix) -> Option<Error> {
        None
    }
}

impl PatternReader<'_, '_> {
    fn pattern(&mut self, pair: Pair<'_>) -> Result<Operand, Error> {
        self.reader.build.descend(&pair)?;
        let mut items = pair.into_inner().peekable();
        let mut chain = Chain::new();
        let mut part = self.application(&mut items, &mut chain)?;
        while let Some(item) = items.next() {
            let span = self.reader.build.span(&item);
            let fixity = match item.as_rule() {
                Rule::o_bar => Fixity(1, Associativity::Left),
                Rule::o_comma => Fixity(2, Associativity::Left),
                Rule::o_cons => Fixity(3, Associativity::Right),
                Rule::ml_as => {
                    let whole = chain.reduce_above(self, part, 0)?;
                    part = self.alias(whole, items.next().ok_or_else(incomplete)?)?;
                    continue;
                }
                _ => {
                    let message = "only a constructor can have an argument in a pattern";
                    return Err(Error::new(ErrorKind::Syntax, message).at(span, ""));
                }
            };
            chain.infix(self, part, (item.as_rule(), span), fixity)?;
            part = self.application(&mut items, &mut chain)?;
        }
        self.reader.build.ascend();
        let whole = chain.finish(self, part)?;
        Ok(self.close(whole))
    }

    /// Ends any open tuple.
    fn close(&mut self, Subpattern { mut earlier, last, .. }: Subpattern) -> Operand {
        let Some(first) = earlier.first().map(|first| first.span) else {
            return last;
        };
        earlier.push(last);
        self.reader.build.tuple(&earlier, first.to(last.span))
    }

    /// An atom, or a constructor with what follows it.
    fn application(
        &mut self,
        items: &mut Items<'_>,
        chain: &mut Chain<Self>,
    ) -> Result<Subpattern, Error> {
        if let Some(keyword) = items.next_if(|item| item.as_rule() == Rule::o_raised) {
            chain.prefix(self.reader.build.span(&keyword), EXCEPTION);
        }
        let start = (self.binders.len(), self.aliases);
        let mut head = items.next().ok_or_else(incomplete)?;
        let is_atom = |item: &Pair<'_>| {
            !matches!(item.as_rule(), Rule::o_bar | Rule::o_comma | Rule::o_cons | Rule::ml_as)
        };
        // `Some Some x` is `Some (Some x)`.
        let mut outer = Vec::new();
        while (head.as_rule() == Rule::o_constructor || matches!(head.as_str(), "lazy" | "::"))
            && let Some(next) = items.next_if(is_atom)
        {
            outer.push(std::mem::replace(&mut head, next));
        }
        let mut arguments = Vec::new();
        let is_braces = head.as_rule() == Rule::o_fields;
        let mut last = match outer.pop_if(|name| is_braces && self.reader.is_inline(name.as_str()))
        {
            Some(constructor) => self.fields(Some(&constructor), head)?,
            None => self.atom(head)?,
        };
        while let Some(constructor) = outer.pop() {
            arguments.clear();
            arguments.push(last);
            while let Some(extra) = items.next_if(is_atom) {
                arguments.push(self.atom(extra)?);
            }
            let span = self.reader.build.span(&constructor);
            last = match constructor.as_str() {
                "lazy" => {
                    let forced = self.reader.special("lazy", span, &arguments)?;
                    self.pinned(forced)
                }
                name => self.reader.constructed(name, span, &arguments, true),
            };
        }
        Ok(Subpattern { earlier: Vec::new(), last, start })
    }

    fn atom(&mut self, atom: Pair<'_>) -> Result<Operand, Error> {
        let (text, span) = (atom.as_str(), self.reader.build.span(&atom));
        match atom.as_rule() {
            Rule::o_pattern => self.pattern(atom),
            Rule::o_fields => self.fields(None, atom),
            Rule::o_constructor => Ok(self.reader.constructed(text, span, &[], true)),
            Rule::o_constant => {
                let mut literals = atom.into_inner();
                let first = self.reader.literal(&expect(&mut literals)?, span)?;
                let Some(second) = literals.next() else {
                    return Ok(first);
                };
                let second = self.reader.literal(&second, span)?;
                if [first, second].iter().all(|end| {
                    self.reader.build.terms.builtin(end.term) == Some(Builtin::Character)
                }) {
                    return Ok(first);
                }
                let error =
                    Error::new(ErrorKind::Clash, "only characters can form a range in a pattern");
                Ok(self.reader.build.invalid(error.at(span, ""), span))
            }
            Rule::o_subpattern => {
                let mut pairs = atom.into_inner();
                let Some(inner) = pairs.next() else {
                    return Ok(self.reader.build.unit(span));
                };
                let inner = self.pattern(inner)?;
                Ok(match pairs.next().map(|ty| self.reader.annotation(ty)).transpose()? {
                    Some(ty) => {
                        self.reader.annotated.extend(ty.iter().map(|ty| (inner.span, *ty)));
                        self.reader.build.ascribe(inner, ty, span, Spelling::Written)
                    }
                    None => Operand { span, ..inner },
                })
            }
            Rule::o_patterns => {
                let patterns = atom.into_inner().filter(|part| part.as_rule() == Rule::o_pattern);
                let elements: Vec<_> =
                    patterns.map(|part| self.pattern(part)).collect::<Result<_, _>>()?;
                let is_array = text.starts_with("[|");
                let all = self.reader.collection(&elements, is_array, span);
                Ok(if is_array { self.pinned(all) } else { all })
            }
            _ if text == "_" => Ok(match &mut self.wildcards {
                Some(wildcards) => self.reader.named_wildcard(span, wildcards),
                None => self.reader.build.wildcard(span),
            }),
            _ => Ok(self.reader.build.boolean(text, span).unwrap_or_else(|| {
                self.reader.shadow_format_function(text);
                let name = self.reader.build.symbol(text);
                self.reader.bound(name, span, &mut self.binders)
            })),
        }
    }

    /// The pattern, with one type in both copies. OCaml does not retype an array or a `lazy`, whose
    /// contents can change.
    fn pinned(&mut self, pattern: Operand) -> Operand {
        let Some(wildcards) = &mut self.wildcards else { return pattern };
        let name = self.reader.named_wildcard(pattern.span, wildcards);
        self.reader.build.both(Builtin::Alias, pattern, name)
    }

    /// `{l1 = p1; l2; _}`. It follows `constructor` if it is an inline record.
    fn fields(
        &mut self,
        constructor: Option<&Pair<'_>>,
        braces: Pair<'_>,
    ) -> Result<Operand, Error> {
        let span = self.reader.build.span(&braces);
        let mut given = WrittenFields { labels: Vec::new(), operands: Vec::new(), span };
        let mut fields = braces.into_inner().peekable();
        while let Some(field) = fields.next() {
            let span = self.reader.build.span(&field);
            let find = |rule| field.clone().into_inner().find(|part| part.as_rule() == rule);
            let label = find(Rule::o_path).ok_or_else(incomplete)?;
            if label.as_str() == "_" {
                if fields.peek().is_none()
                    && !given.labels.is_empty()
                    && field.as_str().trim() == "_"
                {
                    break;
                }
                let message = "`_` can only follow the fields that are named";
                return Err(Error::new(ErrorKind::Syntax, message).at(span, ""));
            }
            given.labels.push(self.reader.label(&label));
            let inner = self.atom(find(Rule::o_pattern).unwrap_or(label))?;
            let ty = find(Rule::o_type).map(|ty| self.reader.annotation(ty)).transpose()?;
            given.operands.push(self.reader.with_result(inner, ty));
        }
        Ok(self.reader.record(constructor, FieldUse::Match, given, self.wildcards.as_mut()))
    }

    /// `part as name`.
    fn alias(&mut self, part: Subpattern, name: Pair<'_>) -> Result<Subpattern, Error> {
        let (start, pattern) = (part.start, self.close(part));
        let name = self.atom(name)?;
        // Only the innermost alias is retyped, or the work would double at each level.
        let retypes = self.wildcards.is_some() && start.1 == self.aliases;
        self.aliases += usize::from(retypes);
        let build = &mut self.reader.build;
        let last = if retypes {
            let alias = build.polymorphic(Builtin::RebuiltAlias, name.span, |types, [a, b]| {
                types.arrows(&[a, b, b], a)
            });
            build.apply(alias, &[pattern, pattern, name])
        } else {
            build.both(Builtin::Alias, pattern, name)
        };
        Ok(Subpattern { earlier: Vec::new(), last, start })
    }

    /// The error if the two sides of a `|`, whose binders begin at `left` and `right`, differ.
    fn unequal_names(&self, left: usize, right: usize) -> Option<Error> {
        let build = &self.reader.build;
        let (left, right) = (&self.binders[left..right], &self.binders[right..]);
        let missing = |these: &[BinderId], those: &[BinderId]| {
            let names: FxHashSet<_> =
                those.iter().map(|binder| build.terms[*binder].name).collect();
            these
                .iter()
                .map(|binder| build.terms[*binder])
                .find(|binder| !names.contains(&binder.name))
        };
        let Some(binder) = missing(left, right).or_else(|| missing(right, left)) else {
            return build.bound_twice(right, "pattern");
        };
        let name = build.types.symbols.name(binder.name);
        let message = format!("`{name}` must be bound on both sides of `|`");
        Some(Error::new(ErrorKind::Unbound, message).at(binder.span, "bound on this side only"))
    }
}
