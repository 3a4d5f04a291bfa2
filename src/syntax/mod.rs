//! Text to core terms. This is the only place that knows how the notations are written.

mod builder;
mod chain;
mod directives;
pub mod formula;
mod haskell;
mod judgement;
pub mod library;
mod ml;
mod normalise;
mod parser;
mod records;
mod scope;
mod shapes;
mod skipping;
mod tapl;
mod text;
mod types;
pub mod working;

pub use directives::directives;
pub use haskell::why_undefined;
pub use ml::{chosen_by_type, phrase_ends};
pub use parser::with_deep_stack;
pub use scope::{Hidden, Scope, TypeName};
pub use tapl::one_letter_note;
pub use text::is_bracketed;
pub use types::base_type;

use crate::error::{Error, ErrorKind};
use crate::notation::Notation;
use crate::options::{Options, Prelude};
use crate::source::{Source, SourceError};
use crate::span::Span;
use crate::term::{Program, Statement, StatementKind};
use crate::types::Types;

/// Who wrote a text. A built-in prelude may use declarations that programs cannot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    User,
    BuiltIn,
}

/// Reads a program in the arena's notation, and adds what it declares to the scope.
pub fn read(
    source: &Source,
    author: Author,
    options: &Options,
    scope: &mut Scope,
    types: &mut Types,
) -> Result<Program, SourceError> {
    parser::with_deep_stack(|| {
        let (source, scopes) = &match author {
            Author::User => normalise::program(source, types.notation(), options)?,
            Author::BuiltIn => (normalise::terms(source, types.notation(), &[])?, Vec::new()),
        };
        let program = match types.notation() {
            Notation::Tapl => tapl::read(source, author, options, scope, types)?,
            Notation::Ocaml | Notation::Sml => ml::read(source, author, options, scope, types)?,
            // A Haskell text is one scope.
            Notation::Haskell => return haskell::read(source, author, options, scope, types),
        };
        Ok(with_scopes(program, scopes, types))
    })
}

/// Keeps one judgement's assumptions from the next. What they hide is saved under another name.
fn with_scopes(
    mut program: Program,
    scopes: &[normalise::ContextScope],
    types: &mut Types,
) -> Program {
    for scope in scopes.iter().rev() {
        let statements = &mut program.statements;
        let [start, end] = [scope.span.start(), scope.span.end()]
            .map(|offset| statements.partition_point(|own| own.span.start() < offset));
        let mut saved = Vec::new();
        for text in &scope.names {
            let name = types.symbols.intern(text);
            // A definition stays, even if it has the name of an assumption.
            let defines = |own: &Statement| match &own.kind {
                StatementKind::Define(definition) => {
                    let binders =
                        definition.bindings.iter().flat_map(|id| program.terms[*id].binders());
                    binders.into_iter().any(|binder| program.terms[*binder].name == name)
                }
                _ => false,
            };
            if !statements[start..end].iter().any(defines)
                && saved.iter().all(|(own, _)| *own != name)
            {
                saved.push((name, types.symbols.unique(text)));
            }
        }
        let at = |offset: usize, kind| Statement { kind, span: Span::new(offset, offset) };
        let aliases = saved.iter().map(|&(name, copy)| (copy, Some(name))).collect();
        statements.insert(end, at(scope.span.end(), StatementKind::Restore(saved)));
        statements.insert(start, at(scope.span.start(), StatementKind::Import(aliases)));
    }
    program
}

/// Whether the grammar alone shows that a short text is not in the notation. Detection asks this
/// first, since it costs less than loading a prelude.
pub fn rules_out(notation: Notation, source: &Source, options: &Options) -> bool {
    const SHORT: usize = 4096;
    let rule = match notation {
        Notation::Ocaml => parser::Rule::ocaml_phrase,
        Notation::Sml => parser::Rule::sml_phrase,
        Notation::Tapl | Notation::Haskell => return false,
    };
    // The grammar alone cannot read past a comment.
    if source.text().len() > SHORT || source.text().contains("(*") {
        return false;
    }
    let names_a_construct = || {
        let mut types = Types::new(notation);
        let options = &Options { keep_going: false, ..options.clone() };
        read(source, Author::User, options, &mut Scope::new(&types), &mut types)
            .is_err_and(|failed| failed.error.is_outside_subset())
    };
    parser::with_deep_stack(|| {
        normalise::program(source, notation, options).is_ok_and(|(plain, _)| {
            parser::parse(rule, &plain, 0, |_| None).map_or(true, ml::has_wildcard_term)
        }) && !names_a_construct()
    })
}

/// The built-in sources that a notation starts with, in order. Those that its syntax relies on
/// come first, and are all that `none` or the user's own prelude get.
pub fn prelude(notation: Notation, choice: &Prelude) -> Result<&'static [&'static str], Error> {
    let sources = match notation {
        Notation::Tapl => tapl::prelude(choice),
        Notation::Ocaml | Notation::Sml => ml::prelude(notation, choice),
        Notation::Haskell => haskell::prelude(choice),
    };
    sources.ok_or_else(|| {
        Error::new(
            ErrorKind::Input,
            format!("the {} notation has no such prelude", notation.name()),
        )
        .note("`cardelli` belongs to `--syntax tapl`, and `kfpts` and `ghc` to `--syntax haskell`")
    })
}

/// The error for a construct that the language has and tyrecon does not.
/// Notation detection takes it as proof that the text is in this notation.
pub(crate) fn outside_subset(construct: &str, span: Span) -> Error {
    Error::new(ErrorKind::Syntax, format!("tyrecon does not read {construct}"))
        .at(span, "outside the subset that exercises use")
        .outside_subset()
}
