//! Checks a judgement with constraints: its set must be its premises' sets and what its rule adds.

use rustc_hash::FxHashSet;

use super::contexts::{LocalContext, equations};
use super::instance::{RuleInstance, is_metavariable, match_metavariables};
use super::{DerivationChecker, RuleCheck};
use crate::constraint::{Constraint, Equation, Rule};
use crate::mark::shapes::{are_variants, as_arrow};
use crate::mark::verdict::{Verdict, listing, mention};
use crate::mark::working::closure::say_the_same;
use crate::mark::working::{Finding, mention_equation, unordered};
use crate::solve;
use crate::types::{Substitution, Type, Types, sides};

/// The most of a line's equations that are tried in the place of those that a rule adds.
const TRIES: usize = 20_000;

/// A search for the fresh names under which a rule adds just what a line has added.
struct FreshNameSearch<'a> {
    adds: &'a [Equation],
    /// The line's whole set.
    set: &'a [Equation],
    /// The part of it that no premise has.
    new: &'a [Equation],
    tries: usize,
}

impl FreshNameSearch<'_> {
    /// Matches the rule's equations from `next` on, by backtracking.
    fn from(
        &mut self,
        types: &mut Types,
        next: usize,
        chosen: Substitution,
    ) -> Option<Substitution> {
        let Some(&(s, t)) = self.adds.get(next) else {
            let added = chosen.apply_to_equations(types, self.adds.iter().copied());
            let is_added =
                |own: &Equation| added.iter().any(|other| unordered(*other) == unordered(*own));
            return self.new.iter().all(is_added).then_some(chosen);
        };
        for (left, right) in self.new.iter().chain(self.set).flat_map(|&(a, b)| [(a, b), (b, a)]) {
            self.tries = self.tries.checked_sub(1)?;
            let more = match_metavariables(types, &chosen, &[(s, left), (t, right)]);
            let is_settled =
                more.as_ref().is_some_and(|more| more.iter().len() == chosen.iter().len());
            let found = more.and_then(|more| self.from(types, next + 1, more));
            if found.is_some() || is_settled {
                return found;
            }
        }
        None
    }
}

impl DerivationChecker<'_> {
    /// Checks a line's type and set against a rule. `pairs` are the equations that its premises'
    /// contexts require.
    pub(super) fn check_constraints(
        &mut self,
        line: usize,
        rule: Rule,
        context: &LocalContext,
        instance: &RuleInstance,
        pairs: &[Equation],
    ) -> RuleCheck {
        let Some(chosen) = match_metavariables(self.types, &Substitution::default(), pairs) else {
            let finding = Finding::wrong("A premise gives a name a type that the rule does not.");
            return RuleCheck { finding: Some(finding), ..RuleCheck::default() };
        };
        let (mut ty, mut set) = (self.judgement(line).ty.ty, equations(&self.sets[line]));
        if rule == Rule::Var {
            (ty, set) = (
                context.solved.apply(self.types, ty),
                context.solved.apply_to_equations(self.types, set),
            );
        }
        let theirs: Vec<Equation> = instance
            .premise_lines
            .iter()
            .flat_map(|premise| equations(&self.sets[premise.line]))
            .collect();
        let (own, inherited): (FxHashSet<_>, FxHashSet<_>) = (
            set.iter().copied().map(unordered).collect(),
            theirs.iter().copied().map(unordered).collect(),
        );
        let new: Vec<Equation> =
            set.iter().copied().filter(|own| !inherited.contains(&unordered(*own))).collect();
        let lost = theirs.iter().copied().find(|equation| !own.contains(&unordered(*equation)));
        let adds = equations(&instance.adds);
        let typed = match_metavariables(self.types, &chosen, &[(instance.ty, ty)]);
        let search = |types: &mut Types, adds: &[Equation]| {
            FreshNameSearch { adds, set: &set, new: &new, tries: TRIES }.from(
                types,
                0,
                typed.clone()?,
            )
        };
        if let Some(chosen) = search(self.types, &adds).filter(|_| lost.is_none()) {
            let finding = self.check_classes(line, instance, &chosen);
            return RuleCheck { finding, chosen, drawn: Vec::new() };
        }
        let mut checked =
            RuleCheck { chosen: typed.clone().unwrap_or(chosen.clone()), ..RuleCheck::default() };
        if instance.is_approximate {
            return checked;
        }
        let expected = self.expected(instance, &checked.chosen, typed.is_some());
        // A crossed arrow may happen to have the same solutions, and is still not the rule.
        if crossings(self.types, &adds).iter().any(|adds| search(self.types, adds).is_some()) {
            let what = "The argument and the result of an arrow are the wrong way round.";
            checked.finding = Some(Finding::wrong(what).because(expected));
            return checked;
        }

        let rules = (
            chosen.apply(self.types, instance.ty),
            chosen.apply_to_equations(self.types, adds.clone()),
        );
        let mut outer = self.in_context(context);
        let mut observed = [&outer[..], &sides(&theirs), &sides(pairs)].concat();
        observed.extend(
            instance.premise_lines.iter().map(|premise| self.judgement(premise.line).ty.ty),
        );
        observed = self.types.variables(&observed);
        observed.retain(|var| !is_metavariable(self.types, *var));
        outer.extend(context.solved.iter().map(|(var, _)| var));
        // A set may have solved a premise's variable away, but what it still says of one must hold.
        outer.extend(
            self.types.variables(&sides(&set)).into_iter().filter(|var| observed.contains(var)),
        );
        let whole = [theirs.clone(), checked.chosen.apply_to_equations(self.types, adds)].concat();
        let is_restated = typed.is_some() && say_the_same(self.types, &whole, &set);
        let is_same = is_restated
            || lost.is_none() && self.solve_alike(&observed, [(rules.0, &rules.1), (ty, &new)])
            || self.solve_alike(&outer, [(rules.0, &[&theirs[..], &rules.1].concat()), (ty, &set)]);
        checked.drawn = self.types.variables(&[vec![ty], sides(&set)].concat());
        checked.drawn.retain(|var| !observed.contains(var));
        let is_solved_form = rule == Rule::LetGen && self.types.course().generation.passes_solved;
        checked.finding = match lost {
            _ if is_same => {
                checked.chosen = if is_restated { checked.chosen } else { chosen };
                let what =
                    "It has the same solutions as the course's rule gives, but other equations.";
                (!is_solved_form && instance.missing.is_none())
                    .then(|| Finding::new(Verdict::Equivalent, what).because(expected))
            }
            Some(lost) => Some(
                Finding::wrong("An equation of a premise was lost.")
                    .because(format!("The set lacks {}.", mention_equation(self.types, lost))),
            ),
            None if typed.is_none() => Some(
                Finding::wrong("The type is not the one that the rule gives.").because(expected),
            ),
            None => Some(
                Finding::wrong("The new equations are not those that the rule adds.")
                    .because(expected),
            ),
        };
        checked
    }

    /// Whether two types with their equations say the same of the observed variables.
    fn solve_alike(&mut self, observed: &[Type], both: [(Type, &[Equation]); 2]) -> bool {
        let [one, other] = both.map(|(ty, equations)| {
            let unifier =
                solve::unify(self.types, equations, self.allows_recursive_types).ok()??;
            Some(unifier.apply_all(self.types, &[observed, &[ty]].concat()))
        });
        one.zip(other).is_some_and(|(one, other)| are_variants(self.types, &one, &other))
    }

    /// A sentence on what the rule gives here.
    fn expected(
        &mut self,
        instance: &RuleInstance,
        chosen: &Substitution,
        is_typed: bool,
    ) -> String {
        let adds = chosen.apply_to_equations(self.types, equations(&instance.adds));
        let ty = chosen.apply(self.types, instance.ty);
        let names = self.names_for(&[vec![ty], sides(&adds)].concat());
        let (ty, adds) = (names.apply(self.types, ty), names.apply_to_equations(self.types, adds));
        let adds = match adds.len() {
            0 => "adds no equation".to_owned(),
            _ => format!(
                "adds {}",
                listing(adds.iter().map(|own| mention_equation(self.types, *own)), 6)
            ),
        };
        let fresh = match names.iter().len() {
            0 => String::new(),
            _ => format!(
                ", with {} fresh",
                listing(names.iter().map(|(_, name)| mention(self.types, name)), 6)
            ),
        };
        let ty = if is_typed {
            String::new()
        } else {
            format!("gives the type {} and ", mention(self.types, ty))
        };
        format!("Here the rule {ty}{adds}{fresh}.")
    }

    /// Checks a line's class constraints, unless the whole answer leaves them unwritten.
    fn check_classes(
        &mut self,
        line: usize,
        instance: &RuleInstance,
        chosen: &Substitution,
    ) -> Option<Finding> {
        let is_class = |own: &Constraint| matches!(own, Constraint::Class(_));
        self.writes_classes.then_some(())?;
        let mut due: FxHashSet<Constraint> =
            instance.adds.iter().map(|own| own.under(chosen, self.types)).collect();
        due.extend(instance.premise_lines.iter().flat_map(|premise| &self.sets[premise.line]));
        due.retain(is_class);
        let own: FxHashSet<Constraint> = self.sets[line].iter().copied().filter(is_class).collect();
        (own != due).then(|| {
            Finding::wrong("The class constraints are not those of the premises and the rule.")
        })
    }

    /// Checks that the rule's fresh variables are new, and records where each was drawn.
    pub(super) fn check_freshness(
        &mut self,
        line: usize,
        context: &LocalContext,
        instance: &RuleInstance,
        checked: &RuleCheck,
    ) -> Option<Finding> {
        let images = instance.fresh.iter().filter_map(|var| checked.chosen.get(*var));
        let mut drawn: Vec<Type> = images.collect();
        let others: Vec<Type> =
            checked.drawn.iter().copied().filter(|var| !drawn.contains(var)).collect();
        drawn.extend(others);
        let outer = if drawn.is_empty() { Vec::new() } else { self.in_context(context) };
        let in_use = |why: String| {
            Some(Finding::wrong("A variable that should be fresh is in use.").because(why))
        };
        for (index, &var) in drawn.iter().enumerate() {
            let name = || mention(self.types, var);
            if !self.types.is_var(var) {
                let why = format!(
                    "The rule has a fresh variable where this has {}; the equations say what it is.",
                    name()
                );
                return Some(
                    Finding::wrong("A type stands where a fresh variable should.").because(why),
                );
            } else if self.key.variables.contains(&var) {
                return in_use(format!("{} is one of the problem's own.", name()));
            } else if outer.contains(&var) {
                return in_use(format!("{} is in the context.", name()));
            } else if drawn[..index].contains(&var) {
                return in_use(format!("{} stands for two of the rule's fresh variables.", name()));
            } else if let Some(other) = self.drawn.get(&var) {
                return in_use(format!(
                    "{} was drawn in line {}.",
                    name(),
                    self.lines[*other].line
                ));
            }
        }
        self.drawn.extend(drawn.into_iter().map(|var| (var, line)));
        None
    }
}

/// The variants of these equations in which one side's arrow is turned round.
fn crossings(types: &mut Types, adds: &[Equation]) -> Vec<Vec<Equation>> {
    let mut all = Vec::new();
    for (index, &(s, t)) in adds.iter().enumerate().take(16) {
        for (side, other) in [(s, t), (t, s)] {
            let Some((from, to)) = as_arrow(types, side).filter(|(from, to)| from != to) else {
                continue;
            };
            let mut crossed = adds.to_vec();
            crossed[index] = (types.arrow(to, from), other);
            all.push(crossed);
        }
    }
    all
}
