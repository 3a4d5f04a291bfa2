//! The types and classes that a formula's names stand for, under all the names that courses and
//! compilers give them.

use super::postfix::WrittenName;
use super::spelling::{looks_like_variable, recased};
use super::vocabulary::Vocabulary;
use crate::error::{Error, ErrorKind};
use crate::notation::Notation;
use crate::span::Span;
use crate::syntax::TypeName;
use crate::syntax::haskell::needs_ghc_prelude;
use crate::syntax::text::{Edit, is_listed, is_name_char};
use crate::syntax::types::{EQUALITY, base_type, unary_constructor};
use crate::types::{Con, Symbol, Types};

/// The other notations' names for a type that a prelude may declare.
const COUNTERPARTS: &[&[&str]] = &[
    &["string", "String"],
    &["char", "Char"],
    &["float", "real", "Float", "Double"],
    &["option", "Maybe"],
    &["integer", "Integer"],
];

/// Whether the name is that of a base type in some language, whether or not this one has it.
pub fn is_base_type_name(name: &str) -> bool {
    const NAMES: &str = "nat natural int integer number num bool boolean unit void string str char \
        float real double";
    is_listed(NAMES, &name.to_ascii_lowercase())
}

/// The built-in type that some course calls by a name which no notation has for it.
pub fn other_base_type(name: &str, notation: Notation) -> Option<Con> {
    // In Haskell `Num` is a class, and a word in small letters a variable.
    let is_other =
        notation == Notation::Haskell && (name == "Num" || name == "number" || name == "num");
    match name.to_ascii_lowercase().as_str() {
        _ if is_other || base_type(name).is_some() => None,
        "nat" | "natural" | "int" | "integer" | "number" | "num" => Some(Con::NAT),
        "bool" | "boolean" => Some(Con::BOOL),
        "unit" => Some(Con::UNIT),
        _ => None,
    }
}

/// The module and the name in a name that a compiler qualifies: `GHC.Maybe.Maybe`, `Stdlib.ref`,
/// `Int.int`.
fn unqualified(name: &str) -> Option<(&str, &str)> {
    if let Some(rest) = name.strip_prefix("Stdlib.") {
        return Some(("Stdlib", rest));
    }
    let (module, plain) = name.rsplit_once('.')?;
    let top = module.split('.').next()?.trim_end_matches(char::is_numeric);
    let is_known = ["GHC", "Data", "Prelude", "Main", "Ghci", "General"].contains(&top);
    (is_known || module.eq_ignore_ascii_case(plain)).then_some((top, plain))
}

impl Vocabulary {
    /// How many arguments a name takes, if that is known before it is used.
    pub(super) fn arity(&self, types: &Types, name: &str) -> Option<usize> {
        if let Some(meaning) = self.declared(types, name, 1) {
            return Some(meaning.arity());
        }
        match name {
            "(->)" | "(→)" => Some(2),
            _ if name.starts_with("(,") => Some(name.len() - 1),
            _ if unary_constructor(name).is_some() => Some(1),
            "string" | "String" | "char" | "Char" | "float" | "Float" | "real" | "Double" => {
                Some(0)
            }
            _ => base_type(name).map(|_| 0),
        }
    }

    /// The program's type of this name. An answer about a term may also use the name that another
    /// notation has for it, such as `Maybe` for `option`.
    pub(super) fn declared(&self, types: &Types, name: &str, arguments: usize) -> Option<TypeName> {
        let scope = self.scope.as_ref()?;
        let find = |name: &str| scope.type_name(types, name).cloned();
        if let Some(meaning) = find(name).or_else(|| self.qualified(types, name)) {
            return Some(meaning);
        }
        if !self.is_about_term {
            return None;
        }
        let family = COUNTERPARTS.iter().find(|family| family.contains(&name));
        let recased = || {
            find(&recased(name))
                .filter(|meaning| family.is_some() || arguments > 0 && meaning.arity() > 0)
        };
        let built_in = || {
            if let Some(con) = unary_constructor(name) {
                return (arguments > 0).then_some(TypeName::Data { con, arity: 1 });
            }
            let con = match base_type(name) {
                Some(ty) => types.as_con(ty)?.0,
                None if name == "()" => Con::UNIT,
                None => other_base_type(name, types.notation())?,
            };
            Some(TypeName::Data { con, arity: 0 })
        };
        (!looks_like_variable(name))
            .then(recased)
            .flatten()
            .or_else(built_in)
            .or_else(|| family?.iter().find_map(|other| find(other)))
    }

    /// The type of a name with a module before it or a number after it.
    fn qualified(&self, types: &Types, name: &str) -> Option<TypeName> {
        let scope = self.scope.as_ref()?;
        let find = |name: &str| scope.type_name(types, name).cloned();
        if let Some((plain, number)) = name.split_once('∕') {
            return if number == "1" { find(plain) } else { find(&format!("{plain}/{number}")) };
        }
        // A library's type keeps its qualified name when the program hides the plain one.
        let standard = |plain: &str| scope.standard_type(types, plain).cloned();
        match unqualified(name) {
            Some(("Main" | "Ghci", plain)) => find(plain),
            Some((_, plain)) => standard(plain).or_else(|| self.qualified(types, plain)),
            None => standard(&name.strip_suffix(".t")?.to_lowercase()),
        }
    }

    /// Edits that make one word of each `t/2`, OCaml's name for a shadowed type. Outside answers
    /// about a term, that is a binding of a substitution.
    pub(super) fn numbered_names(&self, text: &str) -> Vec<Edit> {
        if !self.is_about_term {
            return Vec::new();
        }
        let is_numbered = |at: &usize| {
            text[..*at].ends_with(is_name_char)
                && text[at + 1..].starts_with(|c: char| c.is_ascii_digit())
        };
        let slashes = text.match_indices('/').map(|(at, _)| at).filter(is_numbered);
        slashes.map(|at| (Span::new(at, at + 1), "∕".to_owned())).collect()
    }

    /// The class that a name stands for. About a term, the program must have it.
    pub(super) fn class(&self, types: &Types, mut name: WrittenName) -> Result<Symbol, Error> {
        let text = types.symbols.name(name.symbol);
        let plain = unqualified(text).and_then(|(_, plain)| types.symbols.find(plain));
        name.symbol = plain.unwrap_or(name.symbol);
        let Some(scope) = self.scope.as_ref().filter(|_| self.is_about_term) else {
            return Ok(name.symbol);
        };
        name.symbol = scope.class_named(name.symbol);
        if let Some(error) =
            needs_ghc_prelude(text, name.span).filter(|_| !scope.classes.contains(&name.symbol))
        {
            return Err(error);
        }
        if scope.classes.contains(&name.symbol)
            || text == EQUALITY && types.notation() == Notation::Sml
        {
            return Ok(name.symbol);
        }
        Err(scope.unknown_class(types, text, ErrorKind::Syntax).at(name.span, ""))
    }
}
