//! Types in `tapl` programs.

use super::Reader;
use crate::error::{Error, ErrorKind};
use crate::syntax::builder::incomplete;
use crate::syntax::parser::{Pair, Rule};
use crate::types::{Con, Type};

/// The base type that a name stands for in terms and in answers about terms.
pub fn base_type(name: &str) -> Option<Type> {
    match name {
        "Nat" | "nat" | "Int" | "int" | "integer" => Some(Type::NAT),
        "Bool" | "bool" => Some(Type::BOOL),
        "Unit" | "unit" => Some(Type::UNIT),
        _ => None,
    }
}

/// A word in small letters is more likely a type that does not exist than a variable.
fn is_variable(name: &str) -> bool {
    let mut chars = name.chars();
    let is_small = chars.next().is_some_and(|first| first.is_lowercase() || first == '_');
    !is_small || chars.all(|c| !c.is_alphabetic())
}

impl Reader<'_> {
    /// A type inside a term. The inner error is one that fails only the statement.
    pub(super) fn annotation(&mut self, pair: Pair<'_>) -> Result<Result<Type, Error>, Error> {
        let ty = self.ty(pair)?;
        Ok(self.bad_type.take().map_or(Ok(ty), Err))
    }

    pub(super) fn ty(&mut self, pair: Pair<'_>) -> Result<Type, Error> {
        self.build.descend(&pair)?;
        let (mut parameters, mut factors, mut head) = (Vec::new(), Vec::new(), None);
        for item in pair.into_inner() {
            let container =
                if item.as_str().starts_with(['L', 'l']) { Con::LIST } else { Con::REF };
            match item.as_rule() {
                Rule::t_times => {}
                Rule::t_arrow => parameters.push(self.product(&std::mem::take(&mut factors))),
                Rule::t_type_head => head = Some(container),
                Rule::t_type_tail => {
                    let element = factors.pop().ok_or_else(incomplete)?;
                    factors.push(self.build.types.con(container, &[element]));
                }
                rule => {
                    let atom =
                        if rule == Rule::t_type { self.ty(item)? } else { self.type_name(&item) };
                    factors
                        .push(head.take().map_or(atom, |con| self.build.types.con(con, &[atom])));
                }
            }
        }
        self.build.ascend();
        let result = self.product(&factors);
        Ok(self.build.types.arrows(&parameters, result))
    }

    fn product(&mut self, factors: &[Type]) -> Type {
        match factors {
            [one] => *one,
            _ => self.build.types.con(Con::TUPLE, factors),
        }
    }

    fn type_name(&mut self, pair: &Pair<'_>) -> Type {
        let (name, span) = (pair.as_str(), self.build.span(pair));
        if let Some(ty) = base_type(name) {
            return ty;
        }
        if name == "_" {
            return self.build.types.anonymous();
        }
        if is_variable(name) && self.build.scope.type_name(self.build.types, name).is_none() {
            return self.build.types.named(name);
        }
        self.build.scope.apply(self.build.types, name, &[], span).unwrap_or_else(|error| {
            let hinted = if is_variable(name) {
                error
            } else {
                error.note("a type variable starts with a capital, or is one letter")
            };
            self.bad_type.get_or_insert(hinted);
            Type::UNIT
        })
    }

    pub(super) fn quantified_variable(&mut self, pair: &Pair<'_>) -> Type {
        let ty = self.type_name(pair);
        if !self.build.types.is_var(ty) {
            let error = Error::new(
                ErrorKind::Clash,
                format!("`{}` is a type, so it cannot be quantified", pair.as_str()),
            );
            self.bad_type
                .get_or_insert(error.at(self.build.span(pair), "expected a type variable"));
        }
        ty
    }
}
