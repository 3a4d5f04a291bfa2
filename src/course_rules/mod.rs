//! Compiles a course's rules into a rule table, and refuses any that would change a type.

mod compile;
mod soundness;

use std::sync::Arc;

use self::compile::{Refusal, compile};
use crate::context::Context;
use crate::error::{Error, ErrorKind};
use crate::generate::{Row, RuleTable};
use crate::options::Options;
use crate::source::{Source, SourceError};
use crate::syntax::{Scope, TypeName, base_type};
use crate::term::Program;
use crate::types::{Con, Types};

/// The session that a course is compiled for.
pub trait Environment {
    /// Reads a rule's term as it would read a program, but keeps none of its declarations.
    fn read_term(&mut self, source: &Source) -> Result<Program, SourceError>;

    fn declarations(&mut self) -> Declarations<'_>;
}

/// The types and the names that a course can speak of.
pub struct Declarations<'a> {
    pub types: &'a mut Types,
    pub scope: &'a mut Scope,
    pub context: &'a Context,
    pub options: &'a Options,
}

/// A session's two rule tables. Types are always found by the chapter's, so a course can change
/// only the working.
#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub chapter: RuleTable,
    pub course: RuleTable,
    /// An error for each part of the course that is about something which this notation lacks.
    pub foreign: Vec<SourceError>,
}

impl Rules {
    /// Fails if one of the course's rules is wrong.
    pub fn new(session: &mut dyn Environment) -> Result<Self, SourceError> {
        let Declarations { types, scope, context, options } = session.declarations();
        let course = Arc::clone(&options.course);
        let chapter = RuleTable::chapter(context);
        let mut table = chapter.clone().varied(&course.generation);
        table.follow(types, options.rules);
        let mut foreign = Vec::new();
        for name in course
            .renamed_types
            .iter()
            .filter(|name| named_type(types, scope, name.text()).is_none())
        {
            let error = Error::new(
                ErrorKind::Input,
                format!("there is no type `{}` to rename", name.text()),
            );
            foreign.push(course.attach(name, error));
        }
        for rule in &course.rules {
            match compile(session, &course, rule) {
                Ok((template, scheme)) => {
                    table.insert(template.construct, Row::Written(template.into()), scheme)
                }
                Err(Refusal::Foreign(fault)) => foreign.push(fault),
                Err(Refusal::Wrong(fault)) => return Err(fault),
            }
        }
        Ok(Self { chapter, course: table, foreign })
    }
}

/// The data type of this name. The built-in ones may have their names from any notation.
fn named_type(types: &Types, scope: &Scope, name: &str) -> Option<(Con, usize)> {
    match (scope.type_name(types, name), name) {
        (Some(&TypeName::Data { con, arity }), _) => Some((con, arity)),
        (_, "List" | "list") => Some((Con::LIST, 1)),
        (_, "Ref" | "ref") => Some((Con::REF, 1)),
        _ => Some((types.as_con(base_type(name)?)?.0, 0)),
    }
}

/// Gives types the course's names, under which they are then printed and read.
pub fn rename_types(session: &mut dyn Environment) -> Result<(), SourceError> {
    let Declarations { types, scope, options, .. } = session.declarations();
    let course = &options.course;
    for ours in &course.renamed_types {
        let (Some((con, arity)), Some(theirs)) =
            (named_type(types, scope, ours.text()), course.names.types.get(ours.text()))
        else {
            continue;
        };
        if named_type(types, scope, theirs).is_some_and(|(other, _)| other != con) {
            let error =
                Error::new(ErrorKind::Input, format!("`{theirs}` is the name of another type"));
            return Err(course.attach(ours, error));
        }
        if course.names.fresh_index(types.notation(), theirs).is_some() {
            let error = Error::new(
                ErrorKind::Input,
                format!("`{theirs}` is also the name of a fresh variable"),
            );
            return Err(course.attach(ours, error.help("give the type or `fresh` another name")));
        }
        let name = types.symbols.intern(theirs);
        types.constructor_mut(con).name = name;
        scope.type_names.insert(name, TypeName::Data { con, arity });
    }
    Ok(())
}
