//! SML's fixity declarations, and its rule on mixing operators of one precedence.

use crate::error::{Error, ErrorKind};
use crate::span::Span;
use crate::syntax::builder::{expect, incomplete};
use crate::syntax::chain::{Associativity, Fixity};
use crate::syntax::ml::{NameStatus, Reader};
use crate::syntax::parser::{Pair, Rule};

/// The precedence of `infix 0`. The keywords that join terms have those below it.
const LOOSEST_INFIX: u8 = 5;

/// The error for `x : int + 1`, where a compiler takes the operator for a part of the type.
pub fn infix_after_type(name: &str, span: Span) -> Error {
    Error::new(ErrorKind::Syntax, format!("`{name}` cannot follow a type"))
        .at(span, "")
        .help(format!("put the annotation in parentheses: `(x : int) {name} y`"))
}

/// The error for an infix name with nothing on one side.
pub fn lone_infix(name: &str, span: Span) -> Error {
    let error = Error::new(
        ErrorKind::Syntax,
        format!("`{name}` is infix, so it needs an operand on each side"),
    );
    let error = error.at(span, "").help(format!("write `op {name}` for the function itself"));
    if name == "-" { error.help("a negative number is written `~1`") } else { error }
}

impl Reader<'_> {
    /// `infix 5 ++`, `infixr` or `nonfix`.
    pub(super) fn fixities(&mut self, pair: Pair<'_>) -> Result<(), Error> {
        let mut pairs = pair.into_inner();
        let associativity = match expect(&mut pairs)?.as_str() {
            "infix" => Some(Associativity::Left),
            "infixr" => Some(Associativity::Right),
            _ => None,
        };
        let mut precedence = LOOSEST_INFIX;
        for part in pairs {
            if part.as_rule() == Rule::s_precedence {
                precedence += part.as_str().parse::<u8>().map_err(|_| incomplete())?;
            } else {
                let name = self.build.symbol(part.as_str());
                let fixity = associativity.map(|way| Fixity(precedence, way));
                self.shadow(name, NameStatus { fixity, ..self.status(name) });
            }
        }
        Ok(())
    }

    /// The fixity of the item, if it is an infix name.
    pub(super) fn infix(&self, item: &Pair<'_>) -> Option<Fixity> {
        if !matches!(item.as_rule(), Rule::s_name | Rule::s_equals) {
            return None;
        }
        self.status_of(item.as_str()).fixity
    }

    /// Fails if a left and a right operator of one precedence share an operand in a term or pattern.
    pub(super) fn check_associativity(&self, run: &Pair<'_>) -> Result<(), Error> {
        // The operators that still wait for their right operand, the tightest last.
        let mut waiting: Vec<(Fixity, Pair<'_>)> = Vec::new();
        for item in run.clone().into_inner() {
            let Some(fixity) = self.infix(&item) else {
                use Rule::{ml_as, s_arm, s_connective, s_type};
                if matches!(item.as_rule(), s_type | s_arm | s_connective | ml_as) {
                    waiting.clear();
                }
                continue;
            };
            while waiting.pop_if(|(own, _)| own.0 > fixity.0 || *own == fixity).is_some() {}
            if let Some((_, earlier)) = waiting.last().filter(|(own, _)| own.0 == fixity.0) {
                let (first, second) = (earlier.as_str(), item.as_str());
                let message =
                    format!("`{first}` and `{second}` cannot be mixed without parentheses");
                return Err(Error::new(ErrorKind::Syntax, message)
                    .at(self.build.span(&item), "")
                    .at(self.build.span(earlier), "")
                    .note("they have the same precedence, but associate in opposite directions"));
            }
            waiting.push((fixity, item));
        }
        Ok(())
    }
}
