//! Checks the context of each premise: its conclusion's, with the names that the rule binds.

use super::DerivationChecker;
use super::instance::{
    NewBinding, Premise, RuleInstance, ToGeneralise, is_metavariable, match_metavariables,
};
use crate::constraint::{Constraint, Discharge, Equation, Generalization, Origin, Reason, Rule};
use crate::document::math;
use crate::mark::shapes::are_variants;
use crate::mark::working::Finding;
use crate::solve::{self, Deferred, Unifier};
use crate::syntax::formula::Qualified;
use crate::types::{Scheme, Substitution, Symbol, Type, Types, Var};

/// One name of a context, with its scheme.
#[derive(Clone, Debug)]
pub struct Assumption {
    pub name: Symbol,
    pub scheme: Scheme,
    /// The metavariables in its type that the line which binds it has left undetermined. Its first
    /// use determines them.
    pub open: Vec<Type>,
}

/// The local names of a judgement, with whatever its own text leaves out filled in.
#[derive(Clone, Debug, Default)]
pub struct LocalContext {
    pub entries: Vec<Assumption>,
    /// The solution that an enclosing `let` has applied to it, in a course where one does.
    pub solved: Substitution,
    /// Whether names that the term binds may be missing from it, as for a line outside the
    /// derivation.
    pub is_partial: bool,
    /// Whether it is written with a `Γ`, which may hold names that are no part of the problem.
    pub is_abbreviated: bool,
}

impl LocalContext {
    /// The innermost entry for a name.
    pub fn get(&self, name: Symbol) -> Option<&Assumption> {
        self.entries.iter().rfind(|entry| entry.name == name)
    }
}

/// The equations among these constraints.
pub fn equations(constraints: &[Constraint]) -> Vec<Equation> {
    let equation = |constraint: &Constraint| match constraint {
        Constraint::Equal(equation) => Some(*equation),
        Constraint::Class(_) => None,
    };
    constraints.iter().filter_map(equation).collect()
}

/// A scheme's body with rigid variables for the quantified ones. An answer has no `Var::Fresh`, so
/// those serve.
pub fn skolemised(types: &mut Types, scheme: &Scheme) -> Type {
    let mut numbers = 0..;
    scheme.instantiate(types, |types| types.var(Var::Fresh(numbers.next().unwrap_or(0)))).0
}

/// Whether every instance of `specific` is one of `general`.
pub fn covers(types: &mut Types, general: &Scheme, specific: &Scheme) -> bool {
    let pattern = general.instantiate(types, Types::anonymous).0;
    let target = skolemised(types, specific);
    match_metavariables(types, &Substitution::default(), &[(pattern, target)]).is_some_and(
        |chosen| {
            let free = chosen.apply_all(types, &general.free_variables(types));
            types
                .variables(&free)
                .iter()
                .all(|var| !matches!(types.as_var(*var), Some(Var::Fresh(_))))
        },
    )
}

/// Whether two schemes differ only in their quantified names, once their other variables are solved.
fn are_same(types: &mut Types, pair: [&Scheme; 2], solved: &Substitution) -> bool {
    if pair[0] == pair[1] {
        return true;
    }
    let bodies = pair.map(|scheme| scheme.instantiate(types, Types::anonymous).0);
    let bodies = solved.apply_all(types, &bodies);
    let mut free = types.variables(&bodies);
    free.retain(|var| !is_metavariable(types, *var));
    are_variants(types, &[&free, &bodies[..1]].concat(), &[&free, &bodies[1..]].concat())
}

impl DerivationChecker<'_> {
    /// The scheme that an answer writes.
    pub(super) fn scheme(&self, written: &Qualified) -> Scheme {
        if written.quantified.is_empty() {
            return Scheme::mono(written.ty);
        }
        let variables = self.types.variables(&written.quantified);
        Scheme::new(self.types, variables, written.context.clone(), written.ty)
    }

    /// The variables that are free in the context or are the problem's own, and so cannot be
    /// generalised or drawn fresh.
    pub(super) fn in_context(&self, context: &LocalContext) -> Vec<Type> {
        let own = self.key.variables.iter();
        let mut roots: Vec<Type> = match self.has_sets {
            true => own.copied().collect(),
            false => own.filter_map(|var| self.unknowns.get(*var)).collect(),
        };
        let free = context.entries.iter().flat_map(|own| own.scheme.free_variables(self.types));
        roots.extend(free.map(|var| {
            self.unknowns.get(var).filter(|_| is_metavariable(self.types, var)).unwrap_or(var)
        }));
        self.types.variables(&roots)
    }

    /// The scheme that a line's context gives a name.
    fn listed(&self, line: usize, name: Symbol) -> Option<Scheme> {
        let entries = &self.judgement(line).context;
        entries.iter().rfind(|(own, _)| *own == name).map(|(_, written)| self.scheme(written))
    }

    fn entry(&self, name: Symbol, scheme: &Scheme) -> String {
        math(format!("{} : {}", self.types.symbols.name(name), self.types.show_scheme(scheme)))
    }

    /// The solution that holds in a premise's context.
    fn solved_at(
        &mut self,
        outer: &LocalContext,
        instance: &RuleInstance,
        premise: &Premise,
    ) -> Substitution {
        let passes = self.has_sets && self.types.course().generation.passes_solved;
        let general = premise.binds.iter().rev().find_map(|own| own.general.as_ref());
        let Some(general) = general.filter(|_| passes) else { return outer.solved.clone() };
        let mut all = equations(&self.before(instance, general, &Substitution::default()));
        all.retain(|(s, t)| {
            self.types.variables(&[*s, *t]).iter().all(|var| !is_metavariable(self.types, *var))
        });
        all.extend(outer.solved.iter());
        solve::unify(self.types, &all, self.allows_recursive_types)
            .ok()
            .flatten()
            .unwrap_or_default()
    }

    /// Checks a premise's context against the conclusion's. For each new name, returns the type
    /// that the rule gives it and the type that the premise does, which must be equal.
    pub(super) fn check_context(
        &mut self,
        outer: &LocalContext,
        instance: &mut RuleInstance,
        premise: &Premise,
        is_top: bool,
    ) -> Result<Vec<Equation>, Finding> {
        let (judgement, number) = (self.judgement(premise.line), self.lines[premise.line].line);
        let whose =
            if is_top { "The context".to_owned() } else { format!("The context of line {number}") };
        let wrong = |detail: String| {
            Finding::wrong(format!("{whose} is not the one that the rules give.")).because(detail)
        };
        let is_listed = |name: Symbol| judgement.context.iter().any(|(own, _)| *own == name);
        let inherited = outer
            .entries
            .iter()
            .map(|entry| entry.name)
            .filter(|name| !premise.is_copy && self.key.bound.contains(name));
        let mut expected = inherited
            .chain(premise.binds.iter().filter(|own| !own.is_recursive).map(|own| own.name));
        if let Some(name) = expected.find(|name| !judgement.is_abbreviated && !is_listed(*name)) {
            return Err(wrong(format!("It lacks {}.", math(self.types.symbols.name(name)))));
        }
        let (solved, mut pairs) = (self.solved_at(outer, instance, premise), Vec::new());
        for (index, (name, written)) in judgement.context.iter().enumerate() {
            if judgement.context[index + 1..].iter().any(|(later, _)| later == name) {
                continue;
            }
            let (name, written) = (*name, self.scheme(written));
            let fits = |types: &mut Types, own: &Assumption| {
                !own.open.is_empty() || are_same(types, [&own.scheme, &written], &solved)
            };
            match (premise.binds.iter().rfind(|own| own.name == name), outer.get(name)) {
                (Some(NewBinding { general: Some(_), .. }), _) => {}
                (Some(_), _) if !written.variables().is_empty() => {
                    let name = math(self.types.symbols.name(name));
                    return Err(wrong(format!("Here {name} has one type, and not a scheme.")));
                }
                (Some(own), _) => pairs.push((own.ty, written.body())),
                (None, Some(own)) => {
                    let mut hidden =
                        outer.entries.iter().filter(|other| premise.is_copy && other.name == name);
                    if !fits(self.types, own) && !hidden.any(|other| fits(self.types, other)) {
                        return Err(wrong(format!(
                            "It should keep {}.",
                            self.entry(name, &own.scheme)
                        )));
                    }
                }
                (None, None) => match self.key.globals.get(&name) {
                    Some(given)
                        if given.variables().is_empty() && written.variables().is_empty() =>
                    {
                        let meaning = self.renamed(instance, &given.free_variables(self.types));
                        pairs.push((meaning.apply(self.types, given.body()), written.body()));
                    }
                    // Where a compiler prints a scheme, its quantifiers go without saying.
                    Some(given) => {
                        let closed = Scheme::closed(self.types, Vec::new(), written.body());
                        if ![&written, &closed]
                            .iter()
                            .any(|own| are_same(self.types, [given, own], &solved))
                        {
                            return Err(wrong(format!(
                                "The problem gives {}.",
                                self.entry(name, given)
                            )));
                        }
                    }
                    None if !is_top
                        && !outer.is_partial
                        && (self.key.bound.contains(&name) || !outer.is_abbreviated) =>
                    {
                        return Err(wrong(format!(
                            "{} is not in scope there.",
                            math(self.types.symbols.name(name))
                        )));
                    }
                    None => {}
                },
            }
        }
        Ok(pairs)
    }

    /// The constraints that are solved before a type is generalised.
    fn before(
        &mut self,
        instance: &RuleInstance,
        general: &ToGeneralise,
        chosen: &Substitution,
    ) -> Vec<Constraint> {
        let mut all: Vec<Constraint> =
            general.adds.iter().map(|own| own.under(chosen, self.types)).collect();
        for premise in &instance.premise_lines[..general.premises] {
            all.extend(self.sets[premise.line].iter().chain(&self.classes_at[premise.line]));
        }
        all
    }

    /// The context in which a premise is judged: what it lists, and the rest as the rule has it.
    /// Also returns what is wrong with a scheme that it lists.
    pub(super) fn context_of(
        &mut self,
        outer: &LocalContext,
        instance: &RuleInstance,
        premise: &Premise,
        chosen: &Substitution,
    ) -> (LocalContext, Option<Finding>) {
        let (mut context, mut finding) = (outer.clone(), None);
        context.solved = self.solved_at(outer, instance, premise);
        for (index, own) in premise.binds.iter().enumerate() {
            let ty = chosen.apply(self.types, own.ty);
            let mut scheme = Scheme::mono(ty);
            if let Some(general) = &own.general {
                let is_visible =
                    premise.binds[index + 1..].iter().all(|later| later.name != own.name);
                let written = self.listed(premise.line, own.name).filter(|_| is_visible);
                let mut constraints = self.before(instance, general, chosen);
                constraints.extend(outer.solved.iter().map(Constraint::Equal));
                // A pattern's variable may be covariant in a part of a type that is not.
                let whole = general.restricted.map(|whole| chosen.apply(self.types, whole));
                let best = self.generalised(&context, premise, ty, &constraints, whole);
                if let Some(written) = written.filter(|_| !instance.is_approximate) {
                    finding = finding.or(self.check_scheme(
                        own,
                        general,
                        [best.as_ref(), Some(&written)],
                        &constraints,
                    ));
                }
                scheme = best.unwrap_or(scheme);
            }
            let mut open = scheme.free_variables(self.types);
            open.retain(|var| is_metavariable(self.types, *var));
            context.entries.push(Assumption { name: own.name, scheme, open });
        }
        let judgement = self.judgement(premise.line);
        context.is_abbreviated = judgement.is_abbreviated;
        if !judgement.is_abbreviated {
            context
                .entries
                .retain(|entry| judgement.context.iter().any(|(own, _)| *own == entry.name));
            context.is_partial = false;
        }
        for (name, written) in &judgement.context {
            let entry = Assumption { name: *name, scheme: self.scheme(written), open: Vec::new() };
            match context.entries.iter_mut().rfind(|own| own.name == *name) {
                Some(own) => *own = entry,
                None if self.key.globals.contains_key(name) => {}
                None => context.entries.push(entry),
            }
        }
        (context, finding)
    }

    /// The most general scheme of a type, by the solver's own generalisation.
    fn generalised(
        &mut self,
        context: &LocalContext,
        premise: &Premise,
        ty: Type,
        constraints: &[Constraint],
        restricted: Option<Type>,
    ) -> Option<Scheme> {
        let fixed = self.in_context(context);
        let roots: Vec<Type> =
            constraints.iter().flat_map(|own| own.types()).chain([ty]).chain(restricted).collect();
        let mut unifier = Unifier::new(self.allows_recursive_types);
        let mut solver = Deferred::new(&mut unifier, self.classes);
        solver.enter();
        for var in self.types.variables(&roots).into_iter().filter(|var| !fixed.contains(var)) {
            solver.declare(var);
        }
        let origin =
            Origin { rule: Rule::LetGen, reason: Reason::Instance, subject: premise.subject };
        for constraint in constraints {
            solver.add(self.types, *constraint, origin).ok()?;
        }
        let request = Generalization {
            types: vec![ty],
            restricted: restricted.map_or(Vec::new(), |whole| vec![ty, whole]),
            relaxed: self.key.is_relaxed,
            ..Generalization::default()
        };
        solver.leave(self.types, &request).ok()?.pop()
    }

    /// Checks a `let`'s written scheme. With constraints it must be the most general, but a plain
    /// typing may use any instance.
    fn check_scheme(
        &mut self,
        binding: &NewBinding,
        general: &ToGeneralise,
        schemes: [Option<&Scheme>; 2],
        constraints: &[Constraint],
    ) -> Option<Finding> {
        let name = math(self.types.symbols.name(binding.name));
        let [Some(best), Some(written)] = schemes else {
            return Some(Finding::wrong(format!(
                "The equations of {name} have no solution, so it has no scheme."
            )));
        };
        let holds = if self.has_sets {
            let solved =
                solve::unify(self.types, &equations(constraints), self.allows_recursive_types);
            let is_mono = general.is_optional && written.variables().is_empty();
            let own = if is_mono { &Scheme::mono(best.body()) } else { best };
            are_same(self.types, [own, written], &solved.ok().flatten().unwrap_or_default())
        } else {
            covers(self.types, best, written)
        };
        let names = self.names_for(&[best.variables(), &[best.body()]].concat());
        let best = best.map(self.types, |var| names.get(var));
        let why = format!("Generalising its type gives {}.", self.entry(binding.name, &best));
        (!holds).then(|| {
            Finding::wrong(format!("The scheme of {name} does not come from its definition."))
                .because(why)
        })
    }
}
