//! Which lines of unification count towards credit by the line.
//!
//! A line can follow and yet bring the end no nearer. If it counted, an answer could earn nearly
//! all the points by repeating its unifier, or by adding `Nat = Nat` and deleting it again.

use rustc_hash::FxHashSet;

use super::{Progress, as_set};
use crate::mark::shapes::tree_size;
use crate::mark::verdict::Verdict;
use crate::syntax::working::StepLine;
use crate::types::{Type, Types, sides};

/// The measure that shows that unification ends, compared from left to right: the variables that
/// are not yet solved, the size of the equations, and the equations that face the wrong way.
type Measure = [usize; 3];

/// How far the working has come after some line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Standing {
    measure: Measure,
    /// The number of variables eliminated. Where solved equations stay, only this shows the last
    /// elimination.
    eliminated: usize,
}

impl Standing {
    pub fn of(types: &Types, progress: &Progress) -> Self {
        let distinct: Vec<_> = as_set(&progress.equations).into_iter().collect();
        let (bare, compound): (Vec<Type>, Vec<Type>) =
            sides(&distinct).into_iter().partition(|side| types.is_var(*side));
        let mut unsolved: FxHashSet<Type> = types.variables(&compound).into_iter().collect();
        let mut seen = FxHashSet::default();
        unsolved.extend(bare.into_iter().filter(|var| !seen.insert(*var)));
        let sizes = sides(&progress.equations).into_iter().map(|side| tree_size(types, side));
        let turned =
            progress.equations.iter().filter(|(s, t)| !types.is_var(*s) && types.is_var(*t));
        Self {
            measure: [unsolved.len(), sizes.fold(0, usize::saturating_add), turned.count()],
            eliminated: progress.solved.len(),
        }
    }
}

/// What the earlier lines of an answer have used up.
pub struct Credit {
    /// How many more steps the problem itself can need. After a wrong line, which may have brought
    /// in any number of easy equations, no more than these count.
    steps_left: usize,
    has_gone_wrong: bool,
    /// The measure before a step backwards. No line counts until one is below it.
    to_beat: Option<Measure>,
    /// Whether a line has gathered the bindings or given the unifier.
    has_summary: bool,
}

impl Credit {
    /// Nothing is used up yet of this problem, which tyrecon solves in `steps` steps.
    pub fn new(problem: Standing, steps: usize) -> Self {
        // A student may take another order, or miss a failure. Each step removes a pair of nodes.
        let steps_left = steps.max(problem.measure[1] / 2);
        Self { steps_left, has_gone_wrong: false, to_beat: None, has_summary: false }
    }

    /// Notes the verdict on a line that counts in any case.
    pub fn note(&mut self, verdict: Verdict) {
        self.has_gone_wrong |= verdict == Verdict::Wrong;
    }

    /// Whether the next line earns credit, if it follows.
    pub fn counts(
        &mut self,
        verdict: Verdict,
        line: &StepLine,
        before: Standing,
        after: Standing,
    ) -> bool {
        self.note(verdict);
        let is_unifier = line.equations.is_none() && !line.fails;
        if verdict == Verdict::Wrong || line.fails {
            self.to_beat = None;
            true
        } else if is_unifier || verdict == Verdict::Correct && before == after {
            !std::mem::replace(&mut self.has_summary, true)
        } else if verdict != Verdict::Correct && after.measure >= before.measure {
            self.to_beat = self.to_beat.into_iter().chain([before.measure]).min();
            false
        } else {
            self.to_beat.take_if(|measure| after.measure < *measure);
            let counts = self.to_beat.is_none() && (self.steps_left > 0 || !self.has_gone_wrong);
            self.steps_left = self.steps_left.saturating_sub(counts.into());
            counts
        }
    }
}
