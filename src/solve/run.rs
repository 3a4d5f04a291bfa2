//! Runs Figure 22-2 to its end: within a budget, with a trace if asked, and for recursive types
//! too.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::Action;
use super::textbook::{State, Stuck};
use crate::constraint::Equation;
use crate::course::Unification;
use crate::error::Error;
use crate::limits;
use crate::types::{Con, Substitution, Type, Types};

/// What was done with the first equation.
#[derive(Clone, Debug)]
pub struct Step {
    pub action: Action,
    pub equation: Equation,
    /// Which of the given equations it comes from.
    pub origin: usize,
    /// The first [`Step::LISTED`] of the equations behind it, and how many there are in all. The
    /// solved ones come last, if the course keeps them.
    pub rest: Vec<Equation>,
    pub waiting: usize,
}

impl Step {
    /// How many of the remaining equations a step lists.
    pub const LISTED: usize = 24;

    /// The `[X ↦ T]` that the step makes, if it eliminates a variable.
    pub fn binding(&self) -> Option<(Type, Type)> {
        match self.action {
            Action::Eliminate(var, ty) => Some((var, ty)),
            _ => None,
        }
    }
}

/// Solves sets of equations by the figure. All that it solves share one budget.
#[derive(Debug, Default)]
pub struct TextbookSolver {
    pub variant: Unification,
    /// Whether a variable may occur in its own type.
    pub recursive: bool,
    /// If there is a list, each step is added to it.
    pub steps: Option<Vec<Step>>,
    /// Type nodes visited.
    pub work: usize,
}

impl TextbookSolver {
    /// `unify(C)`, which always takes the first equation. The outer error is a limit.
    pub fn unify(
        &mut self,
        types: &mut Types,
        equations: &[Equation],
    ) -> Result<Result<Substitution, Stuck>, Error> {
        let mut state = State::new(equations);
        let mut origins: VecDeque<usize> = (0..equations.len()).collect();
        let mut decomposed = FxHashSet::default();
        while let (Some(&equation), Some(origin)) = (state.equations.front(), origins.pop_front()) {
            let action = match Action::of(types, equation, self.variant) {
                Action::Fail(Stuck::Occurs(x, t)) if self.recursive => {
                    Action::Eliminate(x, tie(types, x, t))
                }
                // Recursive types would decompose for ever, if a pair once met were not taken as
                // solved.
                Action::Decompose if equation.0 != equation.1 && !decomposed.insert(equation) => {
                    Action::Delete
                }
                action => action,
            };
            self.note(types, &state, action, origin)?;
            let before = types.visits();
            state = match state.step(types, 0, action) {
                Ok(next) => next,
                Err(stuck) => return Ok(Err(stuck)),
            };
            if matches!(action, Action::Eliminate(..)) {
                let size = 2 * state.equations.len() + state.sigma.iter().len();
                self.work += size + types.visits().wrapping_sub(before);
            }
            (origins.len()..state.equations.len()).for_each(|_| origins.push_front(origin));
        }
        Ok(Ok(state.sigma))
    }

    /// Counts a step against the budget, and adds it to the trace if there is one.
    fn note(
        &mut self,
        types: &Types,
        state: &State,
        action: Action,
        origin: usize,
    ) -> Result<(), Error> {
        self.work += 1;
        if self.work > limits::WORK {
            return Err(limits::work());
        }
        if let Some(steps) = &mut self.steps {
            if steps.len() + state.equations.len() > limits::SHOWN {
                return Err(limits::shown());
            }
            let solved =
                state.sigma.iter().take(if self.variant.keeps_solved { usize::MAX } else { 0 });
            let waiting = state.equations.len() - 1 + solved.len();
            let rest =
                state.equations.iter().copied().skip(1).chain(solved).take(Step::LISTED).collect();
            steps.push(Step { action, equation: state.equations[0], origin, rest, waiting });
        }
        types.reserve(0)
    }
}

/// `μY. [X ↦ Y]T`, the solution of `X = T` where X occurs in T.
pub fn tie(types: &mut Types, x: Type, t: Type) -> Type {
    let y = types.anonymous();
    let body = Substitution::from_iter([(x, y)]).apply(types, t);
    types.con(Con::MU, &[y, body])
}
