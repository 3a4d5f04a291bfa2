//! Verdicts on answers. A [`Problem`] is prepared once, and any number of answers are marked
//! against it. Answers are compared by meaning, which comes down to one-way matching.

mod alignment;
pub mod comparison;
mod constraints;
mod differences;
mod facts;
pub mod generality;
mod principal_type;
mod renaming;
mod slips;
mod solution;
mod statement;
pub mod subtyping;
mod unifier;
mod verdict;

pub use slips::Slip;
pub use verdict::{LISTED, Marking, Reading, Verdict, listing, mention};

use self::constraints::ConstraintsKey;
use self::statement::Statement;
use self::unifier::UnifierKey;
use crate::infer::{self, Session};
use crate::options::{Notation, Options, choice};
use crate::solve::Classes;
use crate::source::{Fault, Source};
use crate::syntax::formula::{self, Vocabulary};
use crate::term::Program;
use crate::types::{Con, Type, Types};

choice! {
    /// What an exercise asks for.
    pub Kind {
        /// A term's principal type.
        Type = "type",
        /// A term's constraint set.
        Constraints = "constraints",
        /// The most general unifier of a set of equations.
        Unifier = "unifier",
        /// A term's principal solution (definition 22.2.1).
        Solution = "solution",
    }
}

/// What answers are compared with.
#[derive(Debug)]
enum Key {
    Type(Statement),
    Solution(Statement),
    Constraints(Box<ConstraintsKey>),
    Unifier(UnifierKey),
}

/// A problem, solved and ready to mark answers.
#[derive(Debug)]
pub struct Problem {
    marker: Marker,
    vocabulary: Vocabulary,
    key: Key,
    /// Faults that suggest the problem is not what its author meant: an unbound name, or an
    /// earlier statement with no type.
    pub flaws: Vec<Fault>,
}

/// What marking any kind of answer needs.
#[derive(Debug)]
struct Marker {
    types: Types,
    classes: Classes,
    allows_recursive_types: bool,
}

impl Problem {
    /// The problem that the last statement of a text poses, or its last set of equations.
    pub fn new(kind: Kind, source: &Source, options: &Options) -> Result<Self, Fault> {
        if kind != Kind::Unifier {
            let opened = infer::open(source, options).map_err(|(_, fault)| fault)?;
            return Self::in_session(kind, opened.session, &opened.program);
        }
        let mut types = Types::new(Notation::Tapl);
        let read = formula::read_problems(source, options, &mut types)?;
        let mut marker = Marker {
            types,
            classes: Classes::default(),
            allows_recursive_types: options.recursive_types,
        };
        let key = Key::Unifier(UnifierKey::new(&mut marker, &read)?);
        Ok(Self { marker, vocabulary: read.vocabulary, key, flaws: Vec::new() })
    }

    /// As [`Self::new`], for a program that the session has read.
    pub fn in_session(kind: Kind, mut session: Session, program: &Program) -> Result<Self, Fault> {
        if kind == Kind::Unifier {
            return Self::new(kind, &program.source, &session.options);
        }
        let (statement, flaws) = Statement::last(&mut session, program, kind)?;
        let Session { mut types, scope, classes, options, .. } = session;
        let vocabulary = Vocabulary::about_term(&options, scope, &statement.variables, &mut types);
        let mut marker = Marker { types, classes, allows_recursive_types: options.recursive_types };
        let key = match kind {
            Kind::Constraints => {
                Key::Constraints(Box::new(ConstraintsKey::new(&mut marker, statement)))
            }
            Kind::Solution => Key::Solution(statement),
            _ => Key::Type(statement),
        };
        Ok(Self { marker, vocabulary, key, flaws })
    }

    pub fn notation(&self) -> Notation {
        self.marker.types.notation()
    }

    /// Marks an answer, or says why it cannot be read. No answer affects the next.
    pub fn mark(&mut self, answer: &Source) -> Result<Marking, Fault> {
        let before = self.marker.types.checkpoint();
        let marking = self.read_and_mark(answer);
        self.marker.types.roll_back(before);
        marking
    }

    fn read_and_mark(&mut self, answer: &Source) -> Result<Marking, Fault> {
        let (marker, mut vocabulary) = (&mut self.marker, self.vocabulary.clone());
        let (names, types) = (&mut vocabulary, &mut marker.types);
        let mut marking = match (&self.key, formula::refusal(answer)) {
            (Key::Type(statement) | Key::Solution(statement), Some(_)) => {
                marker.untypable(statement)
            }
            (Key::Constraints(key), Some(refusal)) => marker.no_constraints(key, refusal),
            (Key::Unifier(key), Some(_)) => marker.no_unifier(key),
            (Key::Type(statement), None) => {
                let ty = formula::read_type(answer, names, types)?;
                marker.principal_type(statement, &ty)
            }
            (Key::Solution(statement), None) => {
                let (composition, ty) = formula::read_solution(answer, names, types)?;
                marker.solution(statement, &composition, &ty)
            }
            (Key::Constraints(key), None) => {
                let set = formula::read_constraints(answer, names, types)?;
                marker.constraints(key, &set)
            }
            (Key::Unifier(key), None) => {
                let composition = formula::read_substitution(answer, names, types)?;
                marker.unifier(key, &composition)
            }
        };
        marking.reading.notes.append(&mut vocabulary.notes);
        Ok(marking)
    }

    /// An answer that is marked `correct`.
    pub fn model_answer(&self) -> String {
        let types = &self.marker.types;
        let model = match &self.key {
            Key::Type(statement) => {
                statement.principal.as_ref().ok().map(|found| found.show_type(types))
            }
            Key::Solution(statement) => solution::model(types, statement),
            Key::Constraints(key) => key.model(types),
            Key::Unifier(key) => return key.model(types),
        };
        model.unwrap_or_else(|| "untypable".to_owned())
    }
}

impl Marker {
    /// The verdict on an answer that has a recursive type where none is allowed.
    fn forbidden_recursion(&self, answer: &[Type]) -> Option<Marking> {
        let is_recursive =
            |ty: &Type| self.types.as_con(*ty).is_some_and(|(con, _)| con == Con::MU);
        (!self.allows_recursive_types && self.types.postorder(answer).iter().any(is_recursive))
            .then(|| {
                let reason = "The answer has a recursive type, and here every type is finite.";
                Marking::new(Verdict::Wrong, reason)
            })
    }
}
