//! The parts of pattern lowering that both notations share.

use super::Reader;
use crate::error::{Error, ErrorKind};
use crate::span::Span;
use crate::syntax::builder::Operand;
use crate::syntax::types::arguments_in_words;
use crate::term::{BinderId, Spelling, Term};
use crate::types::Symbol;

/// A whole pattern, with the names that it binds.
pub struct Pattern {
    pub binders: Vec<BinderId>,
    pub operand: Operand,
    /// Whether it has an OCaml alias `p as x` for which p is typed a second time. That gives x the
    /// most general type of p, which in `[] as x` is more general than that of the matched value.
    pub is_retyped: bool,
}

impl Reader<'_> {
    /// A variable of a pattern, which is added to `binders`.
    pub(super) fn bound(
        &mut self,
        name: Symbol,
        span: Span,
        binders: &mut Vec<BinderId>,
    ) -> Operand {
        binders.push(self.build.terms.add_binder(name, span));
        self.build.add(Term::Var(name), span, Spelling::Written)
    }

    /// The whole pattern. It fails its statement if it binds a name twice.
    pub(super) fn checked(&mut self, binders: Vec<BinderId>, operand: Operand) -> Pattern {
        let operand = match self.build.bound_twice(&binders, "pattern") {
            Some(error) => self.build.invalid(error, operand.span),
            None => operand,
        };
        Pattern { binders, operand, is_retyped: false }
    }

    /// The failing term for a constructor that is given the wrong number of arguments.
    pub(super) fn wrong_arity(
        &mut self,
        name: &str,
        arity: usize,
        given: usize,
        span: Span,
    ) -> Operand {
        let symbol = self.build.symbol(name);
        if !self.is_sml && self.status(symbol).has_other_arities {
            return self.build.invalid(super::chosen_by_type("constructor", name, span), span);
        }
        let given = if given == 0 { "none".to_owned() } else { given.to_string() };
        let message = format!(
            "the constructor `{name}` takes {}, but is given {given}",
            arguments_in_words(arity)
        );
        let error = Error::new(ErrorKind::Clash, message).at(span, "");
        let error = match arity {
            0 => error,
            1 if given == "none" => {
                error.help(format!("write `{name} x`, or as a parameter `({name} x)`"))
            }
            1 => error.help(format!("write `{name} x`, or `{name} (…)` around more than one word")),
            _ => error.help(format!("write `{name} (…, …)`, with its arguments in one tuple")),
        };
        self.build.invalid(error, span)
    }
}
