//! Checks the result that the last line of unification states.
//!
//! A solved equation may leave the set, so a line can follow from the one before it and still have
//! lost a part of the unifier.

use super::{Claimed, as_solved, unsatisfied};
use crate::constraint::Equation;
use crate::mark::Marker;
use crate::mark::working::closure::Closure;
use crate::mark::working::{Finding, mention_equation};
use crate::syntax::formula::Vocabulary;
use crate::syntax::working::StepLine;
use crate::types::Substitution;

/// What an answer has said so far.
pub struct Ending {
    /// The problem, in the answer's own names.
    problem: Vec<Equation>,
    /// The bindings that any line writes out.
    written: Vec<Equation>,
    last: StepLine,
    /// Whether the last line repeats earlier bindings, and so claims to have them all.
    gathers: bool,
}

impl Ending {
    pub fn new(problem: &[Equation]) -> Self {
        let problem = problem.to_vec();
        Self { problem, written: Vec::new(), last: StepLine::default(), gathers: false }
    }

    /// Takes in the next line. `poses` says that its equations are the problem from here on.
    pub fn follow(&mut self, line: &StepLine, claimed: &Claimed, poses: bool) {
        let equations = line.equations.as_deref().unwrap_or_default();
        if poses && line.equations.is_some() {
            self.problem = equations.to_vec();
        }
        // One binding may be the step's own, written again.
        let has_several = bindings(line).count() > 1;
        self.gathers = line.is_unifier
            || equations.len() > claimed.equations.len()
            || has_several && !claimed.restated.is_empty();
        self.written.extend(bindings(line));
        self.last = line.clone();
    }
}

fn bindings(line: &StepLine) -> impl Iterator<Item = Equation> {
    line.bindings.factors.iter().flat_map(Substitution::iter)
}

impl Marker {
    /// Checks a last line that leaves nothing to solve. Returns what it still lacks, or else why it
    /// is wrong.
    pub(super) fn ending(
        &mut self,
        Ending { problem, written, last, gathers }: &Ending,
        vocabulary: &mut Vocabulary,
    ) -> Result<Option<String>, Finding> {
        let (types, Some(equations)) = (&mut self.types, &last.equations) else { return Ok(None) };
        if !gathers && equations.is_empty() {
            return Ok(None);
        }
        let mut stated: Vec<Equation> = equations.iter().copied().chain(bindings(last)).collect();
        stated.extend(written.iter().filter(|_| !gathers));
        match Closure::new(types, &stated).first_gap(types, problem) {
            Some(lost) if *gathers => {
                let why =
                    format!("This line no longer says that {}.", mention_equation(types, lost));
                return Err(Finding::wrong("A binding was lost.").because(why));
            }
            Some(_) => {
                return Ok(Some("the solved form lacks an equation that was dropped".to_owned()));
            }
            None => {}
        }
        if !equations.is_empty() {
            let is_solved = equations.iter().all(|own| as_solved(types, equations, *own).is_some());
            let is_unfinished = !is_solved && !self.allows_recursive_types;
            return Ok(is_unfinished.then(|| "the last is not yet a solved form".to_owned()));
        }
        let unifier = last.bindings.composed(types);
        let Some(unequal) = unsatisfied(types, &unifier, problem) else { return Ok(None) };
        if last.bindings.factors.len() == 1 && !last.is_unifier {
            let note = "The last line's bindings are taken as a list. To be the unifier, they must still be applied to each other.";
            vocabulary.notes.push(note.to_owned());
            return Ok(None);
        }
        let why = format!("It does not satisfy {}.", mention_equation(types, unequal));
        Err(Finding::wrong("The bindings, as they are composed here, are not the unifier.")
            .because(why))
    }
}
