//! The table of Algorithm J. The generator has already unified each equation as it arose; this
//! goes over its record again to see how things stood after each subterm.

use std::rc::Rc;

use crate::constraint::{Constraint, Equation, Origin, SolveError, Subject};
use crate::error::Error;
use crate::generate::{Derivation, Generated, Shown};
use crate::limits;
use crate::solve::{TextbookSolver, Unifier, settle_fields};
use crate::term::BinderId;
use crate::types::{Predicate, Scheme, Substitution, Type, Types};

/// What a line of the table is about.
#[derive(Clone, Debug)]
pub enum LineKind {
    /// A subterm with its type, or a group with each name's.
    Typed(Subject, Vec<(Option<BinderId>, Type)>),
    Generalized(BinderId, Rc<Scheme>),
    /// The subterm whose equation has no unifier. This is the last line.
    Failed(Subject),
}

/// One line of the table.
#[derive(Clone, Debug)]
pub struct Line {
    pub kind: LineKind,
    /// Each equation under the bindings before it, and its unifier if it has one.
    pub unified: Vec<(Equation, Option<Substitution>)>,
    /// The variables of the enclosing lambdas and recursive names, which no `let` may generalise.
    pub non_generic: Vec<Type>,
}

/// Unifies the generator's log again, a line at a time.
struct Replay<'a> {
    generated: &'a Generated,
    derivation: &'a Derivation,
    types: &'a mut Types,
    unifier: Unifier,
    solver: TextbookSolver,
    /// How much of the log has been unified.
    done: usize,
    /// The field constraints that still wait for their records.
    fields: Vec<(Predicate, Origin)>,
    lines: Vec<Line>,
    listed: usize,
}

/// The lines of the table, up to the first equation that fails.
pub fn table(
    types: &mut Types,
    generated: &Generated,
    recursive: bool,
) -> Result<Vec<Line>, Error> {
    let Some(derivation) = &generated.record.derivation else { return Ok(Vec::new()) };
    let (unifier, solver) =
        (Unifier::new(recursive), TextbookSolver { recursive, ..TextbookSolver::default() });
    let mut replay = Replay {
        generated,
        derivation,
        types,
        unifier,
        solver,
        done: 0,
        fields: Vec::new(),
        lines: Vec::new(),
        listed: 0,
    };
    match replay.all() {
        Err(SolveError::Stopped(error)) => Err(error),
        _ => Ok(replay.lines),
    }
}

impl Replay<'_> {
    fn all(&mut self) -> Result<(), SolveError> {
        let mut generalized = self.generated.record.generalized.iter().peekable();
        for (index, node) in self.derivation.nodes.iter().enumerate() {
            let unified = self.unify_to(node.logged)?;
            let (subject, typed): (_, Vec<(Option<BinderId>, Type)>) = match &node.shown {
                Shown::Term(term, ty) => (Subject::Term(*term), vec![(None, *ty)]),
                Shown::Group(binding, names) => (
                    Subject::Binding(*binding),
                    names.iter().map(|(binder, ty)| (Some(*binder), *ty)).collect(),
                ),
            };
            let (binders, types): (Vec<_>, Vec<Type>) = typed.into_iter().unzip();
            let types = self.unifier.apply(self.types, &types)?;
            self.line(
                LineKind::Typed(subject, binders.into_iter().zip(types).collect()),
                unified,
                node.context,
            )?;
            while let Some(next) = generalized.next_if(|next| next.nodes == index + 1) {
                let unified = self.unify_to(next.constraints)?;
                self.line(
                    LineKind::Generalized(next.binder, Rc::clone(&next.scheme)),
                    unified,
                    node.context,
                )?;
            }
        }
        self.unify_to(self.generated.record.log.len()).map(drop)
    }

    /// Unifies the log up to this place.
    fn unify_to(
        &mut self,
        end: usize,
    ) -> Result<Vec<(Equation, Option<Substitution>)>, SolveError> {
        let mut unified = Vec::new();
        for (constraint, origin) in
            &self.generated.record.log[std::mem::replace(&mut self.done, end)..end]
        {
            match *constraint {
                Constraint::Equal(equation) => self.unify(equation, *origin, &mut unified)?,
                Constraint::Class(own) if self.types.as_field_constraint(own).is_some() => {
                    self.fields.push((own, *origin));
                }
                Constraint::Class(_) => {}
            }
        }
        // A field that is missing is no equation's fault, so the table goes on.
        while let Ok(equations) = settle_fields(&mut self.unifier, self.types, &mut self.fields)
            && !equations.is_empty()
        {
            for (equation, origin) in equations {
                self.unify(equation, origin, &mut unified)?;
            }
        }
        Ok(unified)
    }

    fn unify(
        &mut self,
        (left, right): Equation,
        origin: Origin,
        unified: &mut Vec<(Equation, Option<Substitution>)>,
    ) -> Result<(), SolveError> {
        let sides = self.unifier.apply(self.types, &[left, right])?;
        let unifier = self.solver.unify(self.types, &[(sides[0], sides[1])])?.ok();
        let fails = unifier.is_none();
        unified.push(((sides[0], sides[1]), unifier));
        if fails {
            let (kind, unified) = (LineKind::Failed(origin.subject), std::mem::take(unified));
            self.lines.push(Line { kind, unified, non_generic: Vec::new() });
            return Err(SolveError::Unsolvable);
        }
        self.unifier.unify(self.types, (left, right))
    }

    fn line(
        &mut self,
        kind: LineKind,
        unified: Vec<(Equation, Option<Substitution>)>,
        context: Option<usize>,
    ) -> Result<(), SolveError> {
        let entries = &self.derivation.entries;
        let mut context: Vec<usize> =
            std::iter::successors(context, |at| entries[*at].before).collect();
        context.reverse();
        let free: Vec<Type> =
            context.iter().flat_map(|at| entries[*at].scheme.free_variables(self.types)).collect();
        let solved = self.unifier.apply(self.types, &free)?;
        let non_generic = self.types.variables(&solved);
        self.listed += context.len() + non_generic.len();
        if self.listed > limits::SHOWN_ENTRIES || self.unifier.work > limits::WORK {
            return Err(limits::shown_entries().into());
        }
        self.lines.push(Line { kind, unified, non_generic });
        Ok(())
    }
}
