//! Loads the built-in preludes, and finds which of them define a name.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::{Library, Session};
use crate::context::{Context, Provenance};
use crate::course::FreshNames;
use crate::notation::Notation;
use crate::options::{Options, Prelude};
use crate::solve::Classes;
use crate::source::{Source, SourceError};
use crate::syntax::{self, Author, Scope};
use crate::types::Types;

/// Each prelude, with the option that chooses it.
const PRELUDES: [(Notation, Prelude, &str); 6] = [
    (Notation::Tapl, Prelude::Default, "--syntax tapl"),
    (Notation::Ocaml, Prelude::Default, "--syntax ocaml"),
    (Notation::Sml, Prelude::Default, "--syntax sml"),
    (Notation::Haskell, Prelude::Default, "--syntax haskell"),
    (Notation::Tapl, Prelude::Cardelli, "--prelude cardelli"),
    (Notation::Haskell, Prelude::Kfpts, "--prelude kfpts"),
];

/// How many loaded preludes are kept.
const KEPT: usize = 16;

/// All that a loaded prelude depends on. Of the course, that is only how it names variables.
#[derive(PartialEq)]
struct Key {
    notation: Notation,
    texts: &'static [&'static str],
    variables: (FreshNames, u32),
}

thread_local! {
    /// Reading a prelude takes longer than typing an exercise, and a sheet has many exercises. So
    /// the latest are kept.
    static LOADED: RefCell<Vec<(Key, Rc<Session>)>> = RefCell::default();
}

impl Session {
    /// A session with its built-in prelude, to which [`Self::assume`] adds the rest.
    pub fn with_built_ins(notation: Notation, options: &Options) -> Result<Self, SourceError> {
        let mut session = Self::clone(&*Self::loaded(notation, options)?);
        session.types.set_course(Arc::clone(&options.course));
        Ok(Self { options: options.clone(), ..session })
    }

    fn loaded(notation: Notation, options: &Options) -> Result<Rc<Self>, SourceError> {
        let (texts, names) = (syntax::prelude(notation, &options.prelude)?, &options.course.names);
        let key = Key { notation, texts, variables: (names.fresh.clone(), names.first) };
        let kept = LOADED.with_borrow_mut(|all| {
            let place = all.iter().position(|(own, _)| *own == key)?;
            Some(all.remove(place).1)
        });
        let session = match kept {
            Some(session) => session,
            None => {
                let types = Types::for_course(notation, Arc::clone(&options.course));
                Rc::new(Self::of_texts(types, texts)?)
            }
        };
        LOADED.with_borrow_mut(|all| {
            all.truncate(KEPT - 1);
            all.insert(0, (key, Rc::clone(&session)));
        });
        Ok(session)
    }

    fn of_texts(types: Types, texts: &[&str]) -> Result<Self, SourceError> {
        let mut session = Self {
            scope: Scope::new(&types),
            types,
            context: Context::default(),
            classes: Classes::default(),
            options: Options::default(),
            rules: Rc::default(),
            library: Rc::default(),
            has_references: false,
            scope_before: None,
        };
        for text in texts {
            let program = syntax::read(
                &Source::new("<prelude>", text),
                Author::BuiltIn,
                &session.options,
                &mut session.scope,
                &mut session.types,
            )?;
            session.load(&program, Provenance::Prelude)?;
        }
        session.library =
            Rc::new(Library { scope: session.scope.clone(), context: session.context.clone() });
        session.scope.end_prelude();
        Ok(session)
    }
}

/// The options that choose a prelude with this name in it, one for each notation.
pub fn preludes_with(name: &str) -> Vec<String> {
    let (mut notations, mut flags) = (Vec::new(), Vec::new());
    for (notation, prelude, flag) in PRELUDES {
        let session = Session::loaded(notation, &Options { prelude, ..Options::default() });
        let defines = session.is_ok_and(|session| {
            let symbol = session.types.symbols.find(name);
            symbol.is_some_and(|name| session.context.get(name).is_some())
        });
        if defines && !notations.contains(&notation) {
            notations.push(notation);
            flags.push(format!("`{flag}`"));
        }
    }
    flags
}
