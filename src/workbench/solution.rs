//! The worked solution of one statement, in parts. This is the only place that builds one:
//! `explain` prints the parts in turn, and the browser page has a tab for each.

use indexmap::IndexSet;

use crate::constraint::Equation;
use crate::document::{Block, Document, math};
use crate::error::Error;
use crate::generate::{Derivation, Generalized};
use crate::infer::{Generated, Outcome, RunOptions, Session, Working};
use crate::methods::{j, solved, w};
use crate::notation::Overloading;
use crate::options::Method;
use crate::report::views::{self, ProgramView};
use crate::solve::{Step, TextbookSolver};
use crate::source::Location;
use crate::term::Program;
use crate::types::{Predicate, Printer, Substitution, Type, Types};

/// A run of the unification algorithm, with its steps if they were asked for.
#[derive(Default)]
pub struct Unification {
    pub steps: Vec<Step>,
    /// None if the equations have no solution.
    pub unifier: Option<Substitution>,
    /// Where each equation arose.
    pub places: Vec<Location>,
    /// Each of the statement's types, before and after the unifier is applied.
    pub results: Vec<(Type, Type)>,
    /// The class constraints, with the unifier applied.
    pub predicates: Vec<Predicate>,
}

impl Unification {
    /// Runs Figure 22-2, as the course has it.
    pub fn new(
        types: &mut Types,
        equations: &[Equation],
        places: Vec<Location>,
        recursive: bool,
    ) -> Result<Self, Error> {
        let variant = types.course().unification;
        let mut solver = TextbookSolver { variant, recursive, steps: Some(Vec::new()), work: 0 };
        let unifier = solver.unify(types, equations)?.ok();
        Ok(Self { steps: solver.steps.unwrap_or_default(), unifier, places, ..Self::default() })
    }

    /// Unifies a statement's equations, and applies the unifier to its types and class constraints.
    fn of_constraints(
        types: &mut Types,
        program: &Program,
        generated: &Generated,
        recursive: bool,
    ) -> Result<Self, Error> {
        let set = &generated.constraints;
        let places = set
            .equations
            .values()
            .map(|origin| program.source.locate(origin.subject.span(&program.terms)));
        let mut unification = Self::new(types, &set.pairs(), places.collect(), recursive)?;
        if let (Some(unifier), Some(goal)) = (&unification.unifier, &generated.goal) {
            let unsolved = &goal.request.types;
            unification.results =
                unsolved.iter().copied().zip(unifier.apply_all(types, unsolved)).collect();
            // A field constraint has become one of the equations.
            let classes: Vec<&Predicate> = set
                .predicates
                .keys()
                .filter(|own| types.as_field_constraint(**own).is_none())
                .collect();
            let constrained: Vec<Type> = classes.iter().map(|predicate| predicate.ty).collect();
            let images = classes.into_iter().zip(unifier.apply_all(types, &constrained));
            let distinct: IndexSet<Predicate> =
                images.map(|(predicate, ty)| Predicate { ty, ..*predicate }).collect();
            unification.predicates = distinct.into_iter().collect();
        }
        Ok(unification)
    }

    /// Every type that will be printed, so that a printer can name their shared parts.
    pub fn types(&self) -> Vec<Type> {
        let mut roots = views::unification::types(&self.steps, self.unifier.as_ref());
        roots.extend(self.results.iter().map(|(_, solved)| *solved));
        roots.extend(self.predicates.iter().map(|predicate| predicate.ty));
        roots
    }

    /// Adds the table of steps.
    pub fn write_steps(&self, document: &mut Document, printer: &Printer<'_>) {
        views::unification::steps(document, printer, &self.steps, |equation| self.places[equation]);
    }

    /// The unifier as text, if there is one.
    pub fn unifier_lines(&self, printer: &Printer<'_>) -> Option<Vec<String>> {
        Some(views::unification::unifier_lines(printer, &self.steps, self.unifier.as_ref()?))
    }

    /// Adds the unifier, and what it makes of the types and the class constraints.
    pub fn write_unifier(&self, document: &mut Document, printer: &Printer<'_>) {
        document.blocks.extend(self.unifier_lines(printer).map(Block::Display));
        if !self.results.is_empty() {
            document.paragraph(format!(
                "Applied to the {}:",
                if self.results.len() > 1 { "types" } else { "type" }
            ));
            document
                .push(Block::Display(self.results.iter().map(|(_, ty)| printer.ty(*ty)).collect()));
        }
        if !self.predicates.is_empty() {
            let predicates: Vec<String> = self
                .predicates
                .iter()
                .map(|predicate| math(printer.predicate(*predicate)))
                .collect();
            let then = match printer.notation().description().overloading {
                Overloading::BuiltIn => {
                    ". Each must hold of its type, and an overloaded variable that is still open takes the default type."
                }
                _ => ", and are reduced by instances and superclasses.",
            };
            document
                .paragraph(format!("The class constraints become {}{then}", predicates.join(", ")));
        }
    }
}

/// One section of a worked solution.
pub enum SolutionPart<'a> {
    /// The rounds of iterative typing.
    Rounds(&'a Generated),
    W(&'a w::Trace),
    J(&'a Generated, Vec<j::Line>),
    /// The derivation of the constraint set.
    Derivation(&'a Generated),
    Constraints(&'a Generated),
    Unification(Unification),
    /// The typing derivation, with the principal unifier applied.
    Typing(Derivation, Vec<Generalized>),
}

/// The names of a part of the solution.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "web"), allow(dead_code, reason = "only the page has tabs"))]
pub struct PartTitle {
    /// The name in the browser page's links. People keep those, so it never changes.
    pub name: &'static str,
    /// The label of its tab.
    pub short: &'static str,
    /// Its heading in `explain`.
    pub long: &'static str,
}

const fn title(name: &'static str, short: &'static str, long: &'static str) -> PartTitle {
    PartTitle { name, short, long }
}

/// The working that [`parts`] needs.
pub fn run_options(session: &Session, derivation: bool, typing: bool) -> RunOptions {
    let constraints = session.options.method == Method::Constraints;
    RunOptions { constraints, derivation, trace: !constraints, typing, ..RunOptions::default() }
}

/// A statement's working. Fails with the error that left it with none: a limit, or a fault found
/// before any rule applied. A declaration has no working and no error.
pub fn working(outcome: &Outcome) -> Result<&Working, Option<&Error>> {
    match outcome.working.as_deref() {
        Some(Working { limit: Some(limit), .. }) => Err(Some(limit)),
        Some(working) => Ok(working),
        None => Err(outcome.result.as_ref().err()),
    }
}

/// The parts of a statement's solution, in order. A part that reaches a limit is that error
/// instead.
pub fn parts<'a>(
    session: &mut Session,
    program: &Program,
    outcome: &Outcome,
    working: &'a Working,
) -> Vec<(PartTitle, Result<SolutionPart<'a>, Error>)> {
    let (types, recursive) = (&mut session.types, session.options.recursive_types);
    let mut parts = Vec::new();
    if let Some(generated) =
        working.generated.as_ref().filter(|found| !found.record.rounds.is_empty())
    {
        parts.push((
            title("rounds", "Rounds", "Rounds of iterative typing"),
            Ok(SolutionPart::Rounds(generated)),
        ));
    }
    parts.extend(
        working
            .w
            .as_ref()
            .map(|trace| (title("w", "Algorithm W", "Algorithm W"), Ok(SolutionPart::W(trace)))),
    );
    match &working.generated {
        Some(generated) if session.options.method == Method::J => {
            let lines = j::table(types, generated, recursive);
            parts.push((
                title("j", "Algorithm J", "Algorithm J"),
                lines.map(|lines| SolutionPart::J(generated, lines)),
            ));
        }
        Some(generated) => {
            if generated.record.derivation.is_some() {
                parts.push((
                    title("derivation", "Derivation", "Derivation"),
                    Ok(SolutionPart::Derivation(generated)),
                ));
            }
            parts.push((
                title("constraints", "Constraints", "Constraints"),
                Ok(SolutionPart::Constraints(generated)),
            ));
            let unification = Unification::of_constraints(types, program, generated, recursive);
            parts.push((
                title("unification", "Unification", "Unification"),
                unification.map(SolutionPart::Unification),
            ));
        }
        None => {}
    }
    let typing = working.typing.as_ref().filter(|_| outcome.result.is_ok());
    if let Some(found) = typing.and_then(|typing| solved(types, typing, recursive).transpose()) {
        let part =
            found.map(|(derivation, generalized)| SolutionPart::Typing(derivation, generalized));
        parts.push((title("typing", "Typing", "Typing derivation"), part));
    }
    parts
}

impl SolutionPart<'_> {
    /// Lays the part out. For a unification that is only the steps, since the unifier has a heading
    /// of its own.
    pub fn write(&self, view: &mut ProgramView<'_>, working: &Working) {
        let has_globals = !working.globals.is_empty();
        match self {
            Self::Rounds(generated) => view.rounds(generated),
            Self::W(trace) => view.w_trace(trace, has_globals),
            Self::J(generated, lines) => view.j_trace(generated, lines),
            Self::Derivation(generated) => view.derivation(generated, has_globals),
            Self::Constraints(generated) => {
                view.constraints(generated);
                if generated.goal.is_none() {
                    view.document.paragraph("The set stops here, because a definition that must be generalised has no scheme.");
                }
            }
            Self::Unification(unification) => {
                let printer = Printer::new(view.types, &unification.types());
                unification.write_steps(view.document, &printer);
                if unification.unifier.is_none() {
                    views::definitions(view.document, &printer);
                }
            }
            Self::Typing(derivation, generalized) => {
                view.typing_derivation(derivation, generalized, has_globals)
            }
        }
    }
}
