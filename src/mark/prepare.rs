//! Reads a problem and solves it, once for all the answers that are marked against it.

use super::constraints::ConstraintsKey;
use super::facts::Claim;
use super::setting::ProblemSetting;
use super::statement::Statement;
use super::term::TermKey;
use super::unifier::UnifierKey;
use super::working::{DerivationKey, StepsKey};
use super::{Key, Kind, Marker, Problem};
use crate::detect;
use crate::error::{Error, ErrorKind};
use crate::infer::Session;
use crate::options::{Options, Variables};
use crate::solve::Classes;
use crate::source::{Source, SourceError};
use crate::syntax::formula::{self, InputShape, Vocabulary};
use crate::term::Program;
use crate::types::Types;

impl Problem {
    /// The problem that the last statement of a text poses. A unifier is about the text's last
    /// set of equations or, if it is a program, about its last statement's constraints.
    pub fn new(kind: Kind, source: &Source, options: &Options) -> Result<Self, SourceError> {
        Self::either(kind, source, options, || {
            let opened = detect::open(source, options).map_err(|(_, fault)| fault)?;
            Self::of_program(kind, opened.session, &opened.program)
        })
    }

    /// As [`Self::new`], for a program that the session has read.
    pub fn in_session(
        kind: Kind,
        session: Session,
        program: &Program,
    ) -> Result<Self, SourceError> {
        let options = session.options.clone();
        Self::either(kind, &program.source, &options, || Self::of_program(kind, session, program))
    }

    /// Reads the text as the kind requires. For a unifier it may be equations or a program, and the
    /// reading with fewer errors is taken.
    fn either(
        kind: Kind,
        source: &Source,
        options: &Options,
        of_program: impl FnOnce() -> Result<Self, SourceError>,
    ) -> Result<Self, SourceError> {
        if kind == Kind::Term {
            return Self::of_type(source, options);
        } else if !kind.takes_equations() {
            return of_program();
        }
        let equations = Self::of_equations(kind, source, options);
        let is_unread =
            equations.as_ref().is_err_and(|fault| fault.error.kind() == ErrorKind::Syntax);
        let shape = if options.vars == Variables::Detect {
            formula::shape(source)
        } else {
            InputShape::Equations
        };
        if !is_unread && shape == InputShape::Equations {
            return equations;
        }
        // Equations with a slip in them may parse as a program, but then its names are unbound.
        match (of_program(), equations) {
            (Ok(program), Err(_)) if shape == InputShape::Program => Ok(program),
            (Ok(program), equations) if !program.errors.is_empty() => equations,
            (Ok(_), Ok(mut equations))
                if shape == InputShape::Either && detect::told(source, options).is_none() =>
            {
                let note = "The input was read as an equation. If it is a definition, give --syntax haskell.";
                equations.vocabulary.notes.push(note.to_owned());
                Ok(equations)
            }
            (Ok(program), _) => Ok(program),
            (Err(fault), Err(_)) if shape == InputShape::Program => Err(fault),
            // Braces are far likelier to hold a set of equations than a Haskell module.
            (Err(fault), Err(_))
                if fault.error.is_outside_subset()
                    && !source.text().trim_start().starts_with('{') =>
            {
                Err(fault)
            }
            (Err(_), equations) => equations,
        }
    }

    fn of_type(source: &Source, options: &Options) -> Result<Self, SourceError> {
        let key = TermKey::new(source, options)?;
        Ok(Self {
            marker: Marker::new(Types::new(key.notation()), Classes::default(), options),
            vocabulary: Vocabulary::bare(options),
            key: Key::Term(Box::new(key)),
            kind: Kind::Term,
            setting: None,
            errors: Vec::new(),
            keeps_meanings: false,
        })
    }

    fn of_equations(kind: Kind, source: &Source, options: &Options) -> Result<Self, SourceError> {
        let mut types = Types::for_equations(options);
        let read = formula::read_problems(source, options, &mut types)?;
        let problem = read.problems.last().ok_or_else(|| {
            Error::new(ErrorKind::Input, "the input has no equations for the answer to be about")
        })?;
        let mut marker = Marker::new(types, Classes::default(), options);
        let key = if kind == Kind::Steps {
            Key::Steps(StepsKey::new(&mut marker, problem, None)?)
        } else {
            Key::Unifier(UnifierKey::new(&mut marker, &read.source, problem)?)
        };
        Ok(Self {
            marker,
            vocabulary: read.vocabulary,
            key,
            kind,
            setting: None,
            errors: Vec::new(),
            keeps_meanings: false,
        })
    }

    fn of_program(
        kind: Kind,
        mut session: Session,
        program: &Program,
    ) -> Result<Self, SourceError> {
        if let Some(error) = program.unread() {
            return Err(program.source.attach(error.clone()));
        }
        let mut setting = ProblemSetting::new(&mut session, program);
        let (statement, errors) = Statement::last(&mut session, program, kind)?;
        setting.about(&session, program, statement.term, statement.name);
        let Session { types, scope, classes, options, .. } = session;
        let mut marker = Marker::new(types, classes, &options);
        let mut variables = statement.variables.clone();
        let key = match kind {
            Kind::Type | Kind::Term => Key::Type(statement),
            Kind::Steps => {
                let problem = statement.equations(&marker.types);
                if let (None, Err(fault)) = (statement.result, &statement.principal) {
                    return Err(fault.clone());
                }
                // Unification is about equations alone, so no line lists a class constraint.
                let mut statement = statement;
                statement.constraints.retain(|own| !matches!(own.claim, Claim::Class(_)));
                let term = Box::new(ConstraintsKey::new(&mut marker, statement));
                Key::Steps(StepsKey::new(&mut marker, &problem, Some(term))?)
            }
            Kind::Derivation => Key::Derivation(Box::new(DerivationKey::new(
                statement,
                &setting,
                &mut marker.types,
            )?)),
            Kind::Solution => Key::Solution(statement),
            Kind::Constraints => {
                Key::Constraints(Box::new(ConstraintsKey::new(&mut marker, statement)))
            }
            Kind::Unifier => {
                let problem = statement.equations(&marker.types);
                variables.extend(&problem.variables);
                Key::Unifier(
                    UnifierKey::new(&mut marker, &program.source, &problem)?.of_term(&statement),
                )
            }
        };
        let mut vocabulary = Vocabulary::about_term(&options, scope, &variables, &mut marker.types);
        vocabulary.allows_partial_types =
            matches!(kind, Kind::Unifier | Kind::Solution | Kind::Steps)
                && marker.types.notation().description().has_classes();
        Ok(Self {
            marker,
            vocabulary,
            key,
            kind,
            setting: Some(setting),
            errors,
            keeps_meanings: false,
        })
    }
}
