//! The names that a problem has used, which its answers are read against.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::spelling::{Conventions, plain_subscripts};
use crate::notation::Notation;
use crate::options::{Options, Slash, Variables};
use crate::syntax::Scope;
use crate::types::{Con, Form, Symbol, Type, Types, Var};

/// The meaning of each name read so far. A name means the same in a problem and in its answers.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub(super) scope: Option<Rc<Scope>>,
    /// Whether the formulas are about a term. If so, every type must be declared, and a built-in
    /// one may have the name that any notation gives it.
    pub(super) is_about_term: bool,
    /// What `--vars` says.
    pub(super) choice: Variables,
    /// The course's names for types, which are never variables though they may look so.
    pub(super) course_types: Vec<String>,
    pub(super) slash: Option<Slash>,
    pub(in crate::syntax) spellings: Vec<(String, String)>,
    pub(super) conventions: Conventions,
    /// What each name without arguments stands for.
    pub(super) meanings: FxHashMap<Symbol, Type>,
    /// The undeclared constructors, by name and arity.
    pub(super) constructors: FxHashMap<(Symbol, usize), Con>,
    /// The arity and form with which each name was first applied.
    first_uses: FxHashMap<Symbol, (usize, Form)>,
    /// The built-in constructors whose spelling is settled.
    spelled: Vec<Con>,
    /// How many names have been tried for `_`s.
    pub(super) underscores: usize,
    problem_variables: Vec<Type>,
    /// Whether the equations have been read, so that any further text is an answer to them.
    pub(super) is_for_answers: bool,
    /// Whether a constructor may lack arguments, as where a Haskell variable stands for `Either e`.
    pub allows_partial_types: bool,
    /// The labels of the problem's SML records.
    pub(super) record_labels: Vec<String>,
    /// A sentence on each thing that was read in a way that its writer might not expect.
    pub notes: Vec<String>,
}

impl Vocabulary {
    /// For equations between any first-order terms, whose constructors are kept as spelled.
    pub fn bare(options: &Options) -> Self {
        Self {
            scope: None,
            is_about_term: false,
            choice: options.vars.clone(),
            course_types: options.course.names.types.values().cloned().collect(),
            slash: options.slash,
            spellings: options.spellings.clone(),
            conventions: Conventions::default(),
            meanings: FxHashMap::default(),
            constructors: FxHashMap::default(),
            first_uses: FxHashMap::default(),
            spelled: Vec::new(),
            underscores: 0,
            problem_variables: Vec::new(),
            is_for_answers: false,
            allows_partial_types: false,
            record_labels: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// As [`Self::bare`], but the types that a program declares are known.
    pub fn with_declarations(options: &Options, scope: Scope) -> Self {
        Self { scope: Some(Rc::new(scope)), ..Self::bare(options) }
    }

    /// For answers about a term whose own type variables are `variables`.
    pub fn about_term(
        options: &Options,
        scope: Scope,
        variables: &[Type],
        types: &mut Types,
    ) -> Self {
        let mut vocabulary =
            Self { is_about_term: true, ..Self::with_declarations(options, scope) };
        vocabulary.problem_variables = variables.to_vec();
        vocabulary.record_labels = types.record_labels().map(str::to_owned).collect();
        for &var in variables {
            if !matches!(types.as_var(var), Some(Var::Anonymous(_))) {
                let name = types.show(var);
                let symbol = types.symbols.intern(&name);
                vocabulary.remember(types, symbol, var);
            }
        }
        vocabulary
    }

    /// The constructors with arguments that were read and that nothing declares.
    pub fn undeclared_constructors(&self) -> Vec<Con> {
        let applied = self.constructors.iter().filter(|((_, arity), _)| *arity > 0);
        let mut all: Vec<Con> = applied
            .map(|(_, con)| *con)
            .filter(|con| ![Con::LIST, Con::REF].contains(con))
            .collect();
        all.sort_unstable();
        all
    }

    /// Makes a built-in constructor print as the equations first spell it.
    pub(super) fn spell(&mut self, types: &mut Types, con: Con, name: &str, form: Form) {
        if !self.is_about_term && !self.spelled.contains(&con) {
            self.spelled.push(con);
            let name = types.symbols.intern(name);
            let constructor = types.constructor_mut(con);
            (constructor.name, constructor.form) = (name, form);
        }
    }

    pub(super) fn note_use(&mut self, name: Symbol, arity: usize, form: Form) {
        self.first_uses.entry(name).or_insert((arity, form));
    }

    pub(super) fn first_use(&self, types: &Types, name: &str) -> Option<(usize, Form)> {
        self.first_uses.get(&types.symbols.find(name)?).copied()
    }

    /// Records a meaning. A variable is also known with plain subscripts, so `α₁` is `α1`.
    pub(super) fn remember(&mut self, types: &mut Types, name: Symbol, ty: Type) {
        self.meanings.insert(name, ty);
        if types.is_var(ty)
            && let Cow::Owned(plain) = plain_subscripts(types.symbols.name(name))
        {
            self.meanings.entry(types.symbols.intern(&plain)).or_insert(ty);
        }
    }

    /// Whether the name is one of the problem's variables, constants or types.
    pub fn knows(&self, types: &Types, name: &str) -> bool {
        let is_used = |name: &str| {
            types.symbols.find(name).is_some_and(|name| self.meanings.contains_key(&name))
        };
        is_used(name)
            || is_used(&plain_subscripts(name))
            || self.scope.as_ref().is_some_and(|scope| scope.type_name(types, name).is_some())
    }

    /// Runs `read` on text that has been respelled already, and must not be respelled twice.
    pub(in crate::syntax) fn without_spellings<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let spellings = std::mem::take(&mut self.spellings);
        let result = read(self);
        self.spellings = spellings;
        result
    }

    /// Whether the variable is one of the term's own.
    pub(super) fn is_problem_variable(&self, var: Type) -> bool {
        self.problem_variables.contains(&var)
    }

    /// Whether `''a` says that its variable admits equality.
    pub(super) fn has_equality(&self, types: &Types) -> bool {
        !self.is_about_term || matches!(types.notation(), Notation::Sml | Notation::Haskell)
    }
}
