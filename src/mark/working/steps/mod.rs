//! Unification steps, each judged against the line before it.

mod credit;
mod ending;
mod rules;
mod slips;

use rustc_hash::FxHashSet;

use self::credit::{Credit, Standing};
use self::ending::Ending;
use super::closure::Closure;
use super::{Finding, LineMark, MissingLines, mention_equation, overall, unordered};
use crate::constraint::Equation;
use crate::error::{Error, ErrorKind};
use crate::limits;
use crate::mark::Marker;
use crate::mark::constraints::ConstraintsKey;
use crate::mark::verdict::{Marking, Verdict};
use crate::solve::textbook::State;
use crate::solve::{Action, TextbookSolver, Unifier};
use crate::source::{Source, SourceError};
use crate::syntax::formula::{ConstraintSet, Problem, Vocabulary, states_type};
use crate::syntax::working::{StepLine, read_step, step_lines};
use crate::types::{Substitution, Type, Types, sides};

/// The equations that the working starts from.
#[derive(Debug)]
pub struct StepsKey {
    equations: Vec<Equation>,
    /// The term whose constraints they are, if any. The answer then has fresh names of its own.
    term: Option<Box<ConstraintsKey>>,
    /// tyrecon's own working.
    pub model: String,
    /// The number of steps in it.
    steps: usize,
}

/// The state of unification after the student's lines so far, right or wrong.
#[derive(Default)]
pub(super) struct Progress {
    pub equations: Vec<Equation>,
    /// The variables that have been eliminated. Their equations may stay or go.
    pub solved: FxHashSet<Type>,
    /// Every binding so far.
    pub bindings: Vec<Equation>,
    /// The equations that have been decomposed, which recursive types may bring back.
    decomposed: FxHashSet<Equation>,
    pub has_failed: bool,
    /// What the last line lacks as a result, although it leaves nothing to solve.
    lacks: Option<String>,
}

/// A line's equations, without those that only restate an earlier binding.
pub(super) struct Claimed {
    pub equations: Vec<Equation>,
    /// The bindings that it makes.
    pub made: Vec<Equation>,
    /// The earlier bindings that it repeats.
    restated: Vec<Equation>,
}

fn as_set(equations: &[Equation]) -> FxHashSet<Equation> {
    equations.iter().copied().map(unordered).collect()
}

/// The first of the equations whose sides still differ under a substitution.
fn unsatisfied(types: &mut Types, unifier: &Substitution, all: &[Equation]) -> Option<Equation> {
    let images = unifier.apply_to_equations(types, all.iter().copied());
    images.into_iter().position(|(s, t)| !types.equivalent(s, t)).map(|at| all[at])
}

/// Whether a variable occurs just once, as the whole of one side.
pub(super) fn is_isolated(types: &Types, equations: &[Equation], var: Type) -> bool {
    let distinct: Vec<Equation> = as_set(equations).into_iter().collect();
    let (own, others): (Vec<Type>, Vec<Type>) =
        sides(&distinct).into_iter().partition(|side| *side == var);
    types.is_var(var) && own.len() == 1 && !types.variables(&others).contains(&var)
}

/// The equation as a binding, if it is in solved form among these.
pub(super) fn as_solved(types: &Types, all: &[Equation], (s, t): Equation) -> Option<Equation> {
    [(s, t), (t, s)].into_iter().find(|(var, _)| is_isolated(types, all, *var))
}

/// A line of working: the set, with the solved equations if the course keeps them, and its step.
pub(super) fn written(types: &Types, state: Option<&State>, action: Option<Action>) -> String {
    let (names, show) = (&types.course().names, |ty: Type| types.show(ty));
    let equation = |(s, t): Equation| format!("{} {} {}", show(s), names.equals(), show(t));
    let kept = if types.course().unification.keeps_solved { usize::MAX } else { 0 };
    let mut line = state.map_or("fail".to_owned(), |state| {
        let set = state.equations.iter().copied().chain(state.sigma.iter().take(kept));
        format!("{{{}}}", set.map(equation).collect::<Vec<_>>().join(", "))
    });
    if let Some(Action::Eliminate(var, ty)) = action {
        line += &format!("  [{} ↦ {}]", show(var), show(ty));
    }
    line.extend(action.map(|action| format!("  by {}", names.step(action.name()))));
    line
}

impl StepsKey {
    pub(in crate::mark) fn new(
        marker: &mut Marker,
        problem: &Problem,
        term: Option<Box<ConstraintsKey>>,
    ) -> Result<Self, Error> {
        let equations: Vec<Equation> = problem.equations.iter().map(|&(s, t, _)| (s, t)).collect();
        let actions = marker.remaining(&equations)?;
        if actions.len() >= limits::ANSWER_LINES {
            return Err(Error::new(ErrorKind::Input, "the working takes more than 2,000 lines"));
        }
        let types = &mut marker.types;
        let mut state = State::new(&equations);
        let mut model = written(types, Some(&state), None);
        for &action in &actions {
            let next = std::mem::take(&mut state).step(types, 0, action).ok();
            model += &format!("\n{}", written(types, next.as_ref(), Some(action)));
            state = next.unwrap_or_default();
        }
        Ok(Self { equations, term, model, steps: actions.len() })
    }
}

impl Marker {
    /// The steps that Figure 22-2 takes from these equations.
    fn remaining(&mut self, equations: &[Equation]) -> Result<Vec<Action>, Error> {
        let (variant, recursive) = (self.types.course().unification, self.allows_recursive_types);
        let mut solver = TextbookSolver { variant, recursive, steps: Some(Vec::new()), work: 0 };
        let _ = solver.unify(&mut self.types, equations)?;
        Ok(solver.steps.unwrap_or_default().iter().map(|step| step.action).collect())
    }

    pub(super) fn has_solution(&mut self, equations: &[Equation]) -> bool {
        Unifier::new(self.allows_recursive_types).solves(&mut self.types, equations)
    }

    /// Marks a whole answer.
    pub(in crate::mark) fn steps(
        &mut self,
        key: &StepsKey,
        answer: &Source,
        vocabulary: &mut Vocabulary,
    ) -> Result<Marking, SourceError> {
        let (marks, progress) = self.follow(key, answer, vocabulary)?;
        let missing_lines = match self.unsolved(&progress) {
            None => progress.lacks.map(|what| MissingLines { what, lines: 1 }),
            Some(_) => Some(MissingLines {
                what: "the last is not empty, a solved form or a failure".to_owned(),
                lines: self.remaining(&progress.equations)?.len(),
            }),
        };
        overall(marks, missing_lines, None)
    }

    /// The place of the first equation that is still to be solved.
    pub(super) fn unsolved(&self, progress: &Progress) -> Option<usize> {
        let all = if progress.has_failed { &[][..] } else { &progress.equations };
        all.iter().position(|equation| as_solved(&self.types, all, *equation).is_none())
    }

    /// Marks each line against the one before, and returns the state after the last.
    pub(super) fn follow(
        &mut self,
        key: &StepsKey,
        answer: &Source,
        vocabulary: &mut Vocabulary,
    ) -> Result<(Vec<LineMark>, Progress), SourceError> {
        let mut progress = Progress { equations: key.equations.clone(), ..Progress::default() };
        let mut credit = Credit::new(Standing::of(&self.types, &progress), key.steps);
        let mut marks: Vec<LineMark> = Vec::new();
        let mut ending = Ending::new(&key.equations);
        for line in step_lines(answer)? {
            let is_solved = !marks.is_empty() && self.unsolved(&progress).is_none();
            if is_solved
                && key.term.is_some()
                && states_type(answer.slice(line.span), &|name| vocabulary.knows(&self.types, name))
            {
                vocabulary.notes.push(format!("The type on line {} is not marked.", line.number));
                continue;
            }
            let read =
                match read_step(&answer.only(line.span), is_solved, vocabulary, &mut self.types) {
                    Ok(read) => read,
                    Err(fault) => {
                        marks.push(LineMark::unreadable(line.number, fault));
                        continue;
                    }
                };
            let before = Standing::of(&self.types, &progress);
            let mut finding = match &key.term {
                Some(term) if marks.is_empty() => self.first_line(term, &mut progress, &read),
                _ => self.judge(&mut progress, &read, marks.is_empty()),
            };
            if finding.verdict != Verdict::Wrong && self.has_forbidden_recursion(&read) {
                finding = Finding::recursive_type();
            }
            let verdict = finding.verdict;
            // Whatever the line before did is unknown, and may have been a binding.
            if let Some(unread) = marks.last().filter(|mark| mark.fault.is_some()) {
                finding = if verdict == Verdict::Wrong {
                    progress.bindings.extend(progress.equations.clone());
                    let what = format!("It rests on line {}, which cannot be read.", unread.line);
                    Finding::new(Verdict::Undecided, what)
                } else {
                    Finding::new(
                        Verdict::Correct,
                        "It follows from the last line that can be read.",
                    )
                };
            }
            let claimed = self.claimed(&progress, &read);
            ending.follow(&read, &claimed, marks.is_empty() && key.term.is_some());
            self.advance(&mut progress, &read, claimed);
            let after = Standing::of(&self.types, &progress);
            let advances = if marks.is_empty() && key.term.is_some() {
                credit.note(verdict);
                true
            } else {
                let is_copy = marks.is_empty() && before == after && !read.fails;
                !is_copy && credit.counts(verdict, &read, before, after)
            };
            marks.push(LineMark { advances, ..LineMark::new(line.number, finding) });
        }
        // After a slip the bindings need not agree with the problem, so there is no more to check.
        if marks.iter().all(LineMark::holds) && self.unsolved(&progress).is_none() {
            match self.ending(&ending, vocabulary) {
                Ok(lacks) => progress.lacks = lacks,
                Err(wrong) => {
                    marks.last_mut().into_iter().for_each(|it| it.finding = wrong.clone())
                }
            }
        }
        Ok((marks, progress))
    }

    /// Marks the first line of the working for a term, which is to be the term's constraints.
    fn first_line(
        &mut self,
        term: &ConstraintsKey,
        progress: &mut Progress,
        read: &StepLine,
    ) -> Finding {
        let Some(equations) = &read.equations else {
            let skips = Finding::new(
                Verdict::Equivalent,
                "It follows, but the term's constraints are not given.",
            );
            return self.judge(progress, read, true).worse(skips);
        };
        let set = ConstraintSet { equations: equations.clone(), ..ConstraintSet::default() };
        let marking = self.constraints(term, &set);
        let finding = match marking.verdict {
            Verdict::Correct => Finding::new(Verdict::Correct, "These are the term's constraints."),
            Verdict::Equivalent | Verdict::Undecided => {
                Finding::new(marking.verdict, marking.reason(false))
            }
            _ => Finding::wrong("These are not the term's constraints.")
                .because(marking.reason(true)),
        };
        // A binding on the line is in the line's own names.
        progress.equations = set.equations;
        finding.worse(self.judge(progress, read, true))
    }

    fn has_forbidden_recursion(&self, read: &StepLine) -> bool {
        let mut roots = sides(read.equations.as_deref().unwrap_or_default());
        roots.extend(read.bindings.factors.iter().flat_map(Substitution::iter).map(|(_, ty)| ty));
        self.forbidden_recursion(&roots).is_some()
    }

    /// Makes a line the current state, whether it is right or wrong.
    fn advance(&mut self, progress: &mut Progress, read: &StepLine, claimed: Claimed) {
        progress.has_failed = read.fails;
        if read.fails {
            return;
        }
        let Claimed { equations, made, .. } = claimed;
        progress.solved.extend(made.iter().map(|(var, _)| *var));
        progress.bindings.extend(made);
        let (types, present) = (&self.types, self.types.variables(&sides(&equations)));
        progress
            .solved
            .retain(|var| !present.contains(var) || is_isolated(types, &equations, *var));
        progress.equations = equations;
    }

    fn claimed(&self, progress: &Progress, read: &StepLine) -> Claimed {
        let present: FxHashSet<Type> =
            self.types.variables(&sides(&progress.equations)).into_iter().collect();
        let is_gone = |var: &Type| progress.solved.contains(var) && !present.contains(var);
        let (mut restated, equations): (Vec<_>, Vec<_>) =
            read.equations.iter().flatten().partition(|(s, t)| is_gone(s) || is_gone(t));
        let bindings = read.bindings.factors.iter().flat_map(Substitution::iter);
        let (made, old): (Vec<_>, Vec<_>) = bindings
            .filter(|(var, ty)| var != ty)
            .partition(|(var, _)| present.contains(var) && !progress.solved.contains(var));
        restated.extend(old);
        Claimed { equations, made, restated }
    }

    /// Marks one line against the state before it.
    fn judge(&mut self, progress: &mut Progress, read: &StepLine, is_first: bool) -> Finding {
        if progress.has_failed && !self.has_solution(&progress.equations) {
            return Finding::wrong("Unification has failed already, so nothing follows.");
        } else if read.fails {
            return self.failure(&progress.equations, read.rule.as_deref());
        }
        let claimed = self.claimed(progress, read);
        let known = [&progress.equations[..], &progress.bindings].concat();
        let mut implied = Closure::new(&mut self.types, &known);
        if let Some(odd) = implied.first_gap(&mut self.types, &claimed.restated) {
            let odd = mention_equation(&self.types, odd);
            return Finding::wrong("A binding does not follow from the lines before.")
                .because(format!("Nothing there gives {odd}."));
        }
        let (before, after) = (as_set(&progress.equations), as_set(&claimed.equations));
        let is_same =
            before == after && claimed.made.iter().all(|made| after.contains(&unordered(*made)));
        if is_first && is_same {
            // The sets are compared without orientation, so this one step changes nothing.
            let orients = read.rule.as_deref() == Some(Action::Orient.name());
            let step = orients.then(|| self.one_step(progress, &claimed, read)).flatten();
            let unmarked = if read.rule.is_some() { " The step's name is not marked." } else { "" };
            let copy = format!("These are the problem's equations.{unmarked}");
            return step.unwrap_or_else(|| Finding::new(Verdict::Correct, copy));
        }
        if let Some(taken) = read
            .taken
            .filter(|own| !before.contains(&unordered(*own)) && !after.contains(&unordered(*own)))
        {
            let why =
                format!("The line before does not have {}.", mention_equation(&self.types, taken));
            return Finding::wrong("It names an equation that is not there.").because(why);
        }
        if read.equations.is_none() {
            return self.last_unifier(progress, read, &known);
        } else if let Some(finding) = self.one_step(progress, &claimed, read) {
            return finding;
        } else if is_same && claimed.restated.is_empty() {
            return Finding::new(Verdict::Equivalent, "It says no more than the line before.");
        } else if is_same {
            return Finding::new(Verdict::Correct, "It gathers the solved equations.");
        }
        self.without_a_rule(progress, &claimed)
    }

    /// A last line that gives the unifier alone.
    fn last_unifier(
        &mut self,
        progress: &Progress,
        read: &StepLine,
        known: &[Equation],
    ) -> Finding {
        let is_finished = self.unsolved(progress).is_none();
        let types = &mut self.types;
        let unifier = read.bindings.composed(types);
        let unequal = unsatisfied(types, &unifier, known);
        let needless =
            Closure::new(types, known).first_gap(types, &unifier.iter().collect::<Vec<_>>());
        match (unequal, needless) {
            (Some(unequal), _) => {
                Finding::wrong("This is not the unifier that the lines before give.")
                    .because(format!("It does not satisfy {}.", mention_equation(types, unequal)))
            }
            (None, Some(odd)) => Finding::wrong("A binding does not follow from the lines before.")
                .because(format!("Nothing there gives {}.", mention_equation(types, odd))),
            _ if is_finished => {
                Finding::new(Verdict::Correct, "This is the unifier that the lines before give.")
            }
            _ => Finding::new(Verdict::Equivalent, "This is the unifier, but steps are skipped."),
        }
    }
}
