//! Decides whether each name in a formula is a variable, a constant or a declared type.

use std::borrow::Cow;

use super::declared::{is_base_type_name, other_base_type};
use super::postfix::{Postfix, WrittenName};
use super::spelling::{Conventions, is_greek_name, looks_like_variable, plain_subscripts};
use super::unreadable;
use super::vocabulary::Vocabulary;
use crate::document::math;
use crate::error::{Error, ErrorKind};
use crate::notation::Notation;
use crate::options::Variables;
use crate::span::Span;
use crate::syntax::TypeName;
use crate::syntax::types::{equality_constraints, unary_constructor, wrong_arity};
use crate::types::{Con, Form, Predicate, Substitution, Symbol, Type, Types, Var};

impl Vocabulary {
    /// Makes a name a constant, however it is spelled.
    pub fn constant(&mut self, types: &mut Types, name: &str) -> Type {
        let symbol = types.symbols.intern(name);
        let ty = match self.declared(types, name, 0).filter(|meaning| meaning.arity() == 0) {
            Some(meaning) => meaning.apply(types, &[]),
            None => self.undeclared(types, symbol, &[], Form::Prefix),
        };
        self.remember(types, symbol, ty);
        ty
    }

    /// What a name without arguments stands for.
    pub(super) fn bare_name(
        &mut self,
        types: &mut Types,
        name: WrittenName,
        postfix: &Postfix,
    ) -> Result<Type, Error> {
        let is_bound = postfix.bound.contains(&name.symbol);
        match self.meanings.get(&name.symbol) {
            Some(ty) if !is_bound || types.is_var(*ty) => return Ok(*ty),
            _ => {}
        }
        let text = types.symbols.name(name.symbol);
        if text == "_" {
            return Ok(self.unnamed(types, postfix));
        }
        let respelled = match plain_subscripts(text) {
            Cow::Owned(plain) => {
                types.symbols.find(&plain).and_then(|plain| self.meanings.get(&plain))
            }
            Cow::Borrowed(_) => None,
        };
        // A handout prints `?X0` as `X₀`.
        let marked = || {
            types
                .symbols
                .find(&format!("?{}", plain_subscripts(text)))
                .filter(|_| self.is_for_answers)
        };
        let respelled = respelled.or_else(|| self.meanings.get(&marked()?));
        // An answer may leave the parentheses off a constant that its problem wrote as `g()`.
        let is_constant = self.is_for_answers && self.constructors.contains_key(&(name.symbol, 0));
        let is_declared = is_constant || self.declared(types, text, 0).is_some();
        let ty = if let Some(var) = respelled.filter(|ty| types.is_var(**ty)) {
            *var
        } else if is_bound && is_declared {
            let message = format!("`{text}` is a type, so it cannot be bound as a variable");
            return Err(unreadable(message, name.span, ""));
        } else if self.is_about_term
            && !is_bound
            && !is_declared
            && text.starts_with(char::is_uppercase)
            && is_base_type_name(text)
            && types.notation() == Notation::Tapl
        {
            // `String → String` says more than `X → X`, though `tapl` has no strings.
            self.undeclared(types, name.symbol, &[], Form::Prefix)
        } else if is_bound
            || !is_declared && self.is_variable(text, types.notation(), postfix.conventions)
        {
            let is_word = text.chars().take_while(char::is_ascii_alphabetic).count() > 2;
            let is_usual = text.starts_with('_')
                || is_greek_name(text)
                || looks_like_variable(text) && !is_word;
            if self.is_about_term && !is_bound && !is_usual {
                let note =
                    format!("There is no type named {}, so it was read as a variable.", math(text));
                self.notes.push(note);
            }
            types.var(Var::Named(name.symbol))
        } else {
            let is_renamed = self.is_about_term
                && other_base_type(text, types.notation()).is_some()
                && self.scope.as_ref().is_some_and(|scope| scope.type_name(types, text).is_none());
            let written = math(text);
            let ty = self.applied(types, name, &[], Form::Prefix)?;
            self.notes.extend(
                is_renamed.then(|| format!("{written} was read as {}.", math(types.show(ty)))),
            );
            ty
        };
        self.remember(types, name.symbol, ty);
        Ok(ty)
    }

    /// The variable that one `_` stands for. It gets a name, so that an answer can bind it.
    fn unnamed(&mut self, types: &mut Types, postfix: &Postfix) -> Type {
        loop {
            self.underscores += 1;
            let symbol = types.symbols.intern(&format!("_{}", self.underscores));
            if !self.meanings.contains_key(&symbol) && !postfix.underscored.contains(&symbol) {
                let var = types.var(Var::Named(symbol));
                self.meanings.insert(symbol, var);
                return var;
            }
        }
    }

    /// Whether a name that is not declared is a variable. The first rule that matches decides, as
    /// the manual's "Which names are variables" lists them.
    fn is_variable(&self, name: &str, notation: Notation, own: Conventions) -> bool {
        let letter = name.trim_start_matches(['?', '\'']).chars().next().unwrap_or(' ');
        let is_capital = letter.is_uppercase() || letter == '_';
        let conventions = self.conventions;
        match &self.choice {
            _ if self.course_types.iter().any(|own| own == name) => false,
            // SML/NJ calls a weak variable `?.X1`, and any other name with a module is a type.
            _ if name.contains(['.', '∕']) => name.starts_with("?.X"),
            _ if self.is_about_term && name.starts_with(['\'', '?', '_']) => true,
            _ if self.is_for_answers && name.starts_with('_') => true,
            // Prolog's `'John'` is an atom.
            Variables::Upper => is_capital && !(name.starts_with('\'') && name.ends_with('\'')),
            Variables::Lower => letter.is_lowercase(),
            Variables::Listed(names) => {
                names.iter().any(|listed| plain_subscripts(listed) == plain_subscripts(name))
            }
            _ if name.starts_with(['\'', '?', '_']) => true,
            _ if self.is_about_term && notation == Notation::Tapl && is_capital => true,
            _ if own.quoted || conventions.quoted && conventions.call => false,
            _ if self.is_about_term => {
                looks_like_variable(name) || notation == Notation::Haskell && letter.is_lowercase()
            }
            _ if conventions.call && conventions.capital_letter && conventions.small_letter => {
                is_capital
            }
            _ => looks_like_variable(name),
        }
    }

    /// Applies a name to arguments. In an answer about a term, the name must be declared.
    pub(super) fn applied(
        &mut self,
        types: &mut Types,
        name: WrittenName,
        arguments: &[Type],
        form: Form,
    ) -> Result<Type, Error> {
        if let Some(ty) = self.symbolic(types, name, arguments)? {
            return Ok(ty);
        }
        if let Some(scope) = &self.scope {
            let text = types.symbols.name(name.symbol).to_owned();
            let meaning = self.declared(types, &text, arguments.len().max(1));
            if let Some(meaning) =
                meaning.as_ref().filter(|meaning| meaning.arity() == arguments.len())
            {
                let ty = meaning.apply(types, arguments);
                if let TypeName::Data { con: con @ (Con::LIST | Con::REF), .. } = meaning {
                    self.spell(types, *con, &text, form);
                }
                return Ok(ty);
            }
            match meaning {
                _ if !self.is_about_term || types.notation() != Notation::Haskell => {}
                None if !arguments.is_empty() && looks_like_variable(&text) => {
                    let function = self.bare_name(types, name, &Postfix::default())?;
                    return Ok(types.applied(function, arguments));
                }
                // `Maybe` alone is a type's argument in `Fix Maybe`.
                Some(TypeName::Data { con, arity })
                    if arguments.len() < arity
                        && (self.allows_partial_types || types.has_higher_kinds()) =>
                {
                    return Ok(types.con(con, arguments));
                }
                _ => {}
            }
            if self.is_about_term || meaning.is_some() {
                let error = match meaning {
                    Some(meaning) => Error::new(
                        ErrorKind::Syntax,
                        wrong_arity(&text, meaning.arity(), arguments.len()),
                    ),
                    None => scope.unknown_type(types, &text, ErrorKind::Syntax),
                };
                let error = error.at(name.span, "");
                if arguments.is_empty() && looks_like_variable(&text) {
                    return Err(error.note("it is no variable: only those that `--vars` gives are, or else only quoted names where there are any"));
                }
                return Err(error);
            }
        }
        Ok(self.undeclared(types, name.symbol, arguments, form))
    }

    /// Applies `(->)`, `(,)` or `[]`, if the name is one of these.
    fn symbolic(
        &self,
        types: &mut Types,
        name: WrittenName,
        arguments: &[Type],
    ) -> Result<Option<Type>, Error> {
        let text = types.symbols.name(name.symbol);
        let (con, arity) = match text {
            "[]" if self.allows_partial_types => (Con::LIST, 1),
            "(->)" | "(→)" => (Con::ARROW, 2),
            _ if text.starts_with("(,") => {
                let width = text.len() - 1;
                (types.partial_tuple(width), width)
            }
            _ => return Ok(None),
        };
        if arguments.len() > arity || arguments.len() < arity && !self.allows_partial_types {
            let message = wrong_arity(types.symbols.name(name.symbol), arity, arguments.len());
            return Err(Error::new(ErrorKind::Syntax, message).at(name.span, ""));
        }
        Ok(Some(types.con(types.with_arguments(con, arguments.len()), arguments)))
    }

    /// Applies a constructor that nothing declares. Each name and arity is a constructor of its own.
    fn undeclared(
        &mut self,
        types: &mut Types,
        name: Symbol,
        arguments: &[Type],
        form: Form,
    ) -> Type {
        let key = (name, arguments.len());
        let con = self.constructors.get(&key).copied().unwrap_or_else(|| {
            let text = types.symbols.name(name).to_owned();
            let built_in = unary_constructor(&text).filter(|_| arguments.len() == 1);
            let con = built_in.unwrap_or_else(|| types.declare(&text, false));
            if built_in.is_some() {
                self.spell(types, con, &text, form);
            } else {
                types.constructor_mut(con).form = form;
            }
            self.constructors.insert(key, con);
            con
        });
        types.con(con, arguments)
    }

    /// Gives the variables of a type that a program's reader has read the meanings that their
    /// names have in formulas. Each of SML's equality variables adds a constraint to `context`.
    pub fn adopt(
        &mut self,
        types: &mut Types,
        ty: Type,
        context: &mut Vec<Predicate>,
    ) -> Result<Type, Error> {
        let mut meanings = Substitution::default();
        for var in types.variables(&[ty]) {
            let Some(Var::Named(symbol)) = types.as_var(var) else { continue };
            let meaning = self.bare_name(
                types,
                WrittenName { symbol, span: Span::default() },
                &Postfix::default(),
            )?;
            if self.has_equality(types) {
                let implied = equality_constraints(types, &[var]).into_iter();
                context.extend(implied.map(|predicate| Predicate { ty: meaning, ..predicate }));
            }
            meanings.bind(var, meaning);
        }
        Ok(meanings.apply(types, ty))
    }

    /// Adds a note if equations have constants that some course would mean as variables: `Tf`, `tx`.
    pub(super) fn doubt_constants(&mut self, types: &Types) {
        if self.choice != Variables::Detect || self.conventions.quoted || self.conventions.call {
            return;
        }
        let is_doubtful = |name: &str| {
            let letters = name.chars().filter(|c| c.is_alphabetic()).count();
            let is_type = ["Tree", "True", "Type", "Top", "Text", "Term", "IO"].contains(&name);
            !is_type && (letters == 2 || letters > 2 && name.starts_with('T'))
        };
        let mut names: Vec<(Type, &str)> =
            self.meanings.iter().map(|(name, ty)| (*ty, types.symbols.name(*name))).collect();
        names.retain(|(ty, name)| types.is_var(*ty) || is_doubtful(name));
        if names.len() > 40 || names.iter().all(|(ty, _)| types.is_var(*ty)) {
            return;
        }
        names.sort_unstable();
        names.dedup_by_key(|(ty, _)| *ty);
        let constants: Vec<String> =
            names.iter().filter(|(ty, _)| !types.is_var(*ty)).map(|(_, name)| math(name)).collect();
        let all: Vec<&str> = names.iter().map(|(_, name)| *name).collect();
        self.notes.push(format!(
            "Taken as constants: {}. If they are variables, give --vars {}.",
            constants.join(", "),
            all.join(",")
        ));
    }
}
