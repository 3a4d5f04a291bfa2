//! Error messages for text that is not Haskell, or that is outside the subset which is read.

use crate::error::{Error, ErrorKind};
use crate::notation::Notation;
use crate::options::Prelude;
use crate::source::Source;
use crate::span::Span;
use crate::syntax::builder::expect;
use crate::syntax::library::{modules, split_qualified};
use crate::syntax::parser::{self, Pair, Rule};
use crate::syntax::text::is_listed;
use crate::syntax::{Scope, outside_subset};
use crate::types::Types;

/// Extensions that change no type that tyrecon gives. What some of them allow is still refused
/// where it is used.
const HARMLESS_EXTENSIONS: &str = "BangPatterns EmptyDataDecls ExplicitForAll FlexibleContexts \
    FlexibleInstances Haskell2010 InstanceSigs LambdaCase MultiParamTypeClasses NoImplicitPrelude \
    NoMonomorphismRestriction TupleSections TypeSynonymInstances UnicodeSyntax";

/// Parses the top-level item that starts at `base`.
pub fn parse_item(rule: Rule, source: &Source, base: usize) -> Result<Pair<'_>, Error> {
    let parsed = parser::parse(rule, source, base, words);
    expect(&mut parsed.map_err(|error| reword(error, source, base))?)
}

fn words(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::h_expression | Rule::h_generator | Rule::want_term => "an expression",
        Rule::h_type | Rule::h_scheme => "a type",
        Rule::h_variant => "a constructor",
        Rule::h_alternative => "a pattern",
        Rule::h_want_of => "`of`",
        _ => return None,
    })
}

/// Improves a syntax error that is at the start of an unsupported construct, or of a common slip.
fn reword(error: Error, source: &Source, base: usize) -> Error {
    let Some(span) = error.labels().first().map(|label| label.span) else { return error };
    if error.kind() != ErrorKind::Syntax {
        return error;
    }
    let before = source.slice(Span::new(base, span.start())).trim_end();
    let outside = |construct| outside_subset(construct, span);
    match source.slice(span) {
        "do" if !before.is_empty() => {
            error.help("as an argument, a `do` block needs parentheses or a `$` before it")
        }
        "foreign" => outside("`foreign` declarations"),
        "default" => outside("`default` declarations"),
        "deriving" if before.is_empty() => outside("standalone `deriving`"),
        "{" if before.is_empty() => outside("braces around a whole module"),
        "}" if before.trim_end_matches(['{', ' ']).ends_with(" of") => {
            outside("a `case` with no alternative")
        }
        "," | "}" | "." if before.rfind('{') > before.rfind('}') && !before.ends_with('=') => {
            outside("record puns and wildcards")
                .help("give each field a pattern or a value: `{x = x}`")
        }
        "," | ")" if before.ends_with(['(', ',']) => outside("tuple sections"),
        _ if before.ends_with("(,") => outside("tuple sections"),
        "::" if before.starts_with("class ") || before.starts_with("data ") => {
            outside("kind signatures")
        }
        "forall" | "∀" => outside("`forall` inside a type"),
        "|" if before.ends_with("if") => outside("multi-way `if`"),
        "where" if before.starts_with("data ") => outside("GADT declarations"),
        "where" | "|" | "=" if before.is_empty() => {
            error.help("indent this line, so that it continues the definition above")
        }
        "=" if source.written()[source.written_range(Span::new(base, span.start()))]
            .contains('\n') =>
        {
            error.help("if this line is a new definition, start it in the column of the one before")
        }
        _ => error,
    }
}

/// Fails for a malformed literal or a control character.
pub fn check_lexeme(text: &str, span: Span) -> Result<(), Error> {
    let message = match text {
        "\"" => "this string is never closed, or has an escape that Haskell lacks",
        "'" => "this quote does not enclose one character",
        _ if text.starts_with(char::is_control) => "the text has a control character here",
        _ if text.starts_with(['"', '\'']) && has_large_escape(text) => {
            "no character has a code as large as the one in this escape"
        }
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::Syntax, message).at(span, ""))
}

fn has_large_escape(literal: &str) -> bool {
    let is_large = |escape: &str| {
        let (radix, rest) = match escape.split_at_checked(1) {
            Some(("x", rest)) => (16, rest),
            Some(("o", rest)) => (8, rest),
            _ => (10, escape),
        };
        let step =
            |code: u32, digit| Some(code * radix + digit).filter(|code| *code <= char::MAX.into());
        rest.chars().map_while(|c| c.to_digit(radix)).try_fold(0, step).is_none()
    };
    literal.split("\\\\").flat_map(|part| part.split('\\').skip(1)).any(is_large)
}

/// A `LANGUAGE` pragma can change a type, so it cannot be passed over as a comment.
pub fn check_pragma(comment: &str, span: Span) -> Result<(), Error> {
    let inside = comment.strip_prefix("{-#").unwrap_or_default();
    let mut words = inside.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    if !words.next().is_some_and(|word| word.eq_ignore_ascii_case("language")) {
        return Ok(());
    }
    words.find(|word| !is_listed(HARMLESS_EXTENSIONS, word)).map_or(Ok(()), |extension| {
        Err(outside_subset(&format!("the language extension `{extension}`"), span))
    })
}

/// Why a name that GHC knows is not defined here.
pub fn why_undefined(
    name: &str,
    scope: &Scope,
    types: &Types,
    prelude: &Prelude,
) -> Option<String> {
    if types.symbols.find(name).is_some_and(|name| scope.haskell.ambiguous.contains(&name)) {
        return Some(format!(
            "two imported modules have a `{name}`: qualify it, or hide one of them"
        ));
    }
    if let Some((module, _)) =
        split_qualified(name).filter(|(module, _)| scope.module(types, module).is_none())
    {
        return Some(format!(
            "this is read as a name from the module `{module}`; if the dot is composition, put spaces around it"
        ));
    }
    let declares = |text: &str| {
        let names = text
            .lines()
            .filter_map(|line| line.split_once(" :: "))
            .flat_map(|(names, _)| names.split(", "));
        names.map(|own| own.trim_matches([' ', '(', ')'])).any(|own| own == name)
    };
    let is_hidden = scope
        .module(types, "Prelude")
        .zip(types.symbols.find(name))
        .is_some_and(|(all, name)| all.has(name));
    match prelude {
        Prelude::Default | Prelude::Ghc if is_hidden => {
            Some(format!("the `import Prelude` line hides `{name}`"))
        }
        Prelude::Default if declares(super::GHC) => {
            Some(format!("`{name}` needs `Foldable` or `Traversable`: try `--prelude ghc`"))
        }
        Prelude::Default | Prelude::Ghc => {
            let module = modules(Notation::Haskell).find(|module| declares(module.text))?.name;
            Some(format!("`{name}` is in `{module}`, not the Prelude: add `import {module}`"))
        }
        _ => None,
    }
}

/// Whether only `--prelude ghc` has this class.
pub fn is_ghc_class(class: &str) -> bool {
    matches!(class, "Foldable" | "Traversable")
}

/// The error for a class that only `--prelude ghc` has, if this is one.
pub fn needs_ghc_prelude(class: &str, span: Span) -> Option<Error> {
    is_ghc_class(class).then(|| {
        Error::new(ErrorKind::Syntax, format!("the class `{class}` needs `--prelude ghc`"))
            .at(span, "")
            .note("by default the list functions have their types of Haskell 2010, such as `length :: [a] -> Int`")
            .outside_subset()
    })
}
