//! The unification algorithm of Figure 22-2, to be read beside the book.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::constraint::Equation;
use crate::error::Error;
use crate::limits;
use crate::types::{Con, Substitution, Type, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Delete,
    Decompose,
    Orient,
    Eliminate,
    Clash,
    OccursCheck,
}

impl Action {
    pub fn name(self) -> &'static str {
        match self {
            Self::Delete => "delete",
            Self::Decompose => "decompose",
            Self::Orient => "orient",
            Self::Eliminate => "eliminate",
            Self::Clash => "clash",
            Self::OccursCheck => "occurs check",
        }
    }
}

/// What was done with the first equation.
#[derive(Clone, Debug)]
pub struct Step {
    pub action: Action,
    pub equation: Equation,
    /// Which of the given equations it comes from.
    pub origin: usize,
    /// What an elimination binds the left side to.
    pub image: Option<Type>,
    /// The first [`Step::LISTED`] of the equations behind it, and how many there are in all.
    pub rest: Vec<Equation>,
    pub waiting: usize,
}

impl Step {
    pub const LISTED: usize = 24;
}

/// Where unification fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stuck {
    Clash(Type, Type),
    /// A variable, and the type that it occurs in.
    Occurs(Type, Type),
}

/// One run of the algorithm, or several that share a budget.
#[derive(Debug, Default)]
pub struct Run {
    /// Whether a variable may occur in its own type.
    pub recursive: bool,
    /// If there is a list, each step is added to it.
    pub steps: Option<Vec<Step>>,
    /// Type nodes visited.
    pub work: usize,
}

impl Run {
    /// `unify(C)`. The outer error is a limit.
    pub fn unify(
        &mut self,
        types: &mut Types,
        equations: &[Equation],
    ) -> Result<Result<Substitution, Stuck>, Error> {
        let mut c: VecDeque<(Equation, usize)> = equations.iter().copied().zip(0..).collect();
        let mut sigma = Substitution::default();
        // Recursive types would decompose for ever, if a pair once met were not taken as solved.
        let mut assumed = FxHashSet::default();
        while let Some((equation, origin)) = c.pop_front() {
            let (s, t) = equation;
            let action = self.action(types, equation, &mut assumed);
            let image = (action == Action::Eliminate).then(|| self.tie(types, s, t));
            self.note(
                types,
                Step { action, equation, origin, image, rest: Vec::new(), waiting: c.len() },
                &c,
            )?;
            match action {
                Action::Delete => {}
                Action::Orient => c.push_front(((t, s), origin)),
                Action::Eliminate => {
                    sigma = self.eliminate(types, s, image.unwrap_or(t), &mut c, &sigma)
                }
                Action::Decompose => {
                    let (s, t) = (types.unfold(s), types.unfold(t));
                    for (s, t) in types.arguments(s).iter().zip(types.arguments(t)).rev() {
                        c.push_front(((*s, *t), origin));
                    }
                }
                Action::Clash => return Ok(Err(Stuck::Clash(s, t))),
                Action::OccursCheck => return Ok(Err(Stuck::Occurs(s, t))),
            }
        }
        Ok(Ok(sigma))
    }

    /// The case of the figure that applies to `S = T`.
    fn action(
        &self,
        types: &mut Types,
        (s, t): Equation,
        assumed: &mut FxHashSet<Equation>,
    ) -> Action {
        if s == t {
            Action::Delete
        } else if types.is_var(s) {
            if !self.recursive && types.contains(t, s) {
                Action::OccursCheck
            } else {
                Action::Eliminate
            }
        } else if types.is_var(t) {
            Action::Orient
        } else if !assumed.insert((s, t)) {
            Action::Delete
        } else {
            let (s, t) = (types.unfold(s), types.unfold(t));
            if types.same_head(s, t) { Action::Decompose } else { Action::Clash }
        }
    }

    /// Applies `[X ↦ T]` to the rest of C, and returns `[X ↦ T] ∘ σ`.
    fn eliminate(
        &mut self,
        types: &mut Types,
        x: Type,
        t: Type,
        c: &mut VecDeque<(Equation, usize)>,
        sigma: &Substitution,
    ) -> Substitution {
        let binding = Substitution::from_iter([(x, t)]);
        let sides: Vec<Type> = c.iter().flat_map(|((left, right), _)| [*left, *right]).collect();
        let before = types.visits();
        for ((equation, _), sides) in
            c.iter_mut().zip(binding.apply_all(types, &sides).chunks_exact(2))
        {
            *equation = (sides[0], sides[1]);
        }
        let composed = binding.after(types, sigma);
        self.work += sides.len() + sigma.iter().len() + types.visits().wrapping_sub(before);
        composed
    }

    /// T, or with recursive types `μY. [X ↦ Y]T` if X occurs in it.
    fn tie(&self, types: &mut Types, x: Type, t: Type) -> Type {
        if !self.recursive || !types.contains(t, x) {
            return t;
        }
        let y = types.anonymous();
        let body = Substitution::from_iter([(x, y)]).apply(types, t);
        types.con(Con::MU, &[y, body])
    }

    fn note(
        &mut self,
        types: &Types,
        mut step: Step,
        rest: &VecDeque<(Equation, usize)>,
    ) -> Result<(), Error> {
        self.work += 1;
        if self.work > limits::WORK {
            return Err(limits::work());
        }
        if let Some(steps) = &mut self.steps {
            if steps.len() + rest.len() >= limits::SHOWN {
                return Err(limits::shown());
            }
            step.rest = rest.iter().take(Step::LISTED).map(|(equation, _)| *equation).collect();
            steps.push(step);
        }
        types.reserve(0)
    }
}
