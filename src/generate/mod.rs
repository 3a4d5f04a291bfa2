//! Constraint generation. It never unifies: where a rule needs a scheme, it asks a [`Discharge`].
//!
//! The rules are in [`rules`]. The rest walks a term with a stack of tasks, not by recursion,
//! and hands each rule its premises.

mod definitions;
mod iteration;
mod matches;
mod problem;
mod record;
mod rules;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use problem::{Goal, Input, Iteration, Variant};
pub use record::{Derivation, Generalized, Node, Record, Round, Shown};

use self::definitions::OpenGroup;
use self::rules::{Conclusion, Premise};
use crate::constraint::{Constraint, Demand, Discharge, Failure, Origin, Rule, Subject, Supply};
use crate::groups::Problem;
use crate::limits;
use crate::options::RuleSet;
use crate::term::{BinderId, BindingId, Role, Term, TermId};
use crate::types::{Scheme, Symbol, Type, Types, Var};

/// What a local name stands for.
#[derive(Clone, Debug)]
enum Local {
    Mono(Type),
    Poly(Rc<Scheme>),
    /// A copy of this group at each use, typed in this context of the derivation.
    Copy(usize, Option<usize>),
}

/// Tables as large as a program, kept from one problem to the next.
#[derive(Default)]
pub struct Tables {
    /// Each term's type; while it is being typed, its own variable under the per-node rules.
    type_of: Vec<Type>,
    /// What each binder stands for, and at which visit it was bound.
    locals: Vec<(Local, usize)>,
    tasks: Vec<Task>,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Visit(TermId),
    Conclude(TermId),
    OpenGroup {
        group: usize,
        is_top: bool,
    },
    OpenPattern(BindingId),
    CloseGroup,
    OpenArm(TermId, usize),
    GeneralizeArms(TermId),
    ResumeArm(TermId, usize),
    /// Goes back to the context in which the innermost open node began.
    Unbind,
}

struct Generator<'a, D> {
    input: Input<'a>,
    types: &'a mut Types,
    solver: &'a mut D,
    tables: &'a mut Tables,
    record: &'a mut Record,
    supply: Supply<'a>,
    goal: Goal,
    groups: Vec<OpenGroup>,
    /// The fresh variable that stands for each rigid one in scope.
    rigid: FxHashMap<Type, Type>,
    open: FxHashMap<Symbol, Type>,
    visits: usize,
    constraints: usize,
    /// How many copies, and how many iterated groups, are open.
    copying: usize,
    iterating: usize,
    /// Visits made within copies and rounds.
    repeated: usize,
    /// The local names used within iterated groups.
    used: Vec<BinderId>,
}

/// Generates a problem's constraints into `solver`, and keeps what `record` asks for.
pub fn generate<D: Discharge>(
    input: Input<'_>,
    types: &mut Types,
    solver: &mut D,
    tables: &mut Tables,
    record: &mut Record,
) -> Result<Goal, Failure> {
    tables.type_of.resize(input.terms.term_count(), Type::UNIT);
    tables.locals.resize(input.terms.binder_count(), (Local::Mono(Type::UNIT), 0));
    tables.tasks.clear();
    let mut generator = Generator {
        input,
        types,
        solver,
        tables,
        record,
        supply: Supply::new(input.taken),
        goal: Goal::new(input.variant),
        groups: Vec::new(),
        rigid: FxHashMap::default(),
        open: FxHashMap::default(),
        visits: 0,
        constraints: 0,
        copying: 0,
        iterating: 0,
        repeated: 0,
        used: Vec::new(),
    };
    let outcome = generator.run();
    generator.record.supplied = generator.supply.position();
    match outcome {
        Err(Failure::Stopped(error)) if generator.iterating > 0 => {
            Err(iteration::with_way_round(error).into())
        }
        outcome => outcome.map(|()| generator.goal),
    }
}

impl<'a, D: Discharge> Generator<'a, D> {
    fn run(&mut self) -> Result<(), Failure> {
        let Input { resolution, context, .. } = self.input;
        for name in resolution.free.keys().filter(|name| context.get(**name).is_none()) {
            let ty = self.fresh();
            self.open.insert(*name, ty);
            self.goal.open.push((*name, ty));
            self.record.bind(*name, || Rc::new(Scheme::mono(ty)));
        }
        match self.input.problem {
            Problem::Term(term) => self.tables.tasks.push(Task::Visit(term)),
            Problem::Definition { .. } => self.schedule_groups(resolution.top.clone(), true),
        }
        while let Some(task) = self.tables.tasks.pop() {
            match task {
                Task::Visit(term) => self.visit(term)?,
                Task::Conclude(term) => self.conclude(term)?,
                Task::OpenGroup { group, is_top } => self.open_definition(group, is_top),
                Task::OpenPattern(binding) => self.bind_fresh(self.input.terms[binding].binders()),
                Task::CloseGroup => self.close_group()?,
                Task::OpenArm(term, arm) => self.open_arm(term, arm),
                Task::GeneralizeArms(term) => self.generalize_arms(term)?,
                Task::ResumeArm(term, arm) => self.resume_arm(term, arm),
                Task::Unbind => self.record.unbind(),
            }
        }
        if let Problem::Term(term) = self.input.problem {
            self.goal.request.types.push(self.type_of(term));
        }
        Ok(())
    }

    /// Starts on a term: draws the variables that come before its premises, and schedules those.
    fn visit(&mut self, term: TermId) -> Result<(), Failure> {
        self.count_visit()?;
        self.record.open();
        if let Some((binder, group, context)) = self.copy_at(term) {
            self.open_copy(term, binder, group, context);
            return Ok(());
        }
        if self.input.variant.rules == RuleSet::PerNode {
            self.tables.type_of[term.index()] = self.fresh();
        }
        let node = &self.input.terms[term];
        if matches!(node, Term::Var(_) | Term::Const(_) | Term::Invalid(_)) {
            return self.conclude(term);
        }
        self.tables.tasks.push(Task::Conclude(term));
        match *node {
            Term::Abs { parameter, annotation, body } => {
                let ty = match annotation {
                    Some(ty) => self.annotation(ty),
                    None => self.fresh(),
                };
                self.bind(parameter, Local::Mono(ty));
                self.schedule(&[body]);
            }
            Term::App(function, argument) if self.primitive(function).is_some() => {
                self.schedule(&[argument])
            }
            Term::App(function, argument) => self.schedule(&[function, argument]),
            Term::If(condition, consequent, alternative) => {
                self.schedule(&[condition, consequent, alternative])
            }
            Term::As(inner, _) => self.schedule(&[inner]),
            Term::Let { body, .. } => {
                self.schedule(&[body]);
                self.schedule_groups(self.input.resolution.groups_of(term), false);
            }
            Term::Match(ref cases) => self.schedule_match(term, cases),
            Term::Var(_) | Term::Const(_) | Term::Invalid(_) => {}
        }
        Ok(())
    }

    /// Applies a term's rule, once its premises are typed.
    fn conclude(&mut self, term: TermId) -> Result<(), Failure> {
        let (f, rule_set) = (self.supply, self.input.variant.rules);
        let mut conclusion = match self.input.terms[term] {
            Term::Var(name) => self.variable(term, name)?,
            Term::Const(ref constant) => {
                let rule = match constant.role {
                    Role::Zero => Rule::Zero,
                    Role::True => Rule::True,
                    Role::False => Rule::False,
                    _ => Rule::Const,
                };
                self.instance(rule, &constant.scheme)?
            }
            Term::Abs { parameter, annotation, body } => {
                let rule = if annotation.is_some() { rules::ct_abs } else { rules::ct_abs_inf };
                let (parameter, body) = (self.monotype(parameter), self.type_of(body));
                rule(self.types, f, parameter, body)
            }
            Term::App(function, argument) => {
                self.application(term, function, self.premise(argument))
            }
            Term::If(t1, t2, t3) => {
                let premises = [t1, t2, t3].map(|part| self.premise(part));
                match rule_set {
                    RuleSet::Tapl => rules::ct_if(f, premises),
                    RuleSet::Cs3110 | RuleSet::PerNode => {
                        rules::ct_if_fresh(self.result_variable(term), premises)
                    }
                }
            }
            Term::As(inner, ty) => {
                let ty = self.annotation(ty);
                rules::ct_ascribe(self.supply, self.type_of(inner), ty)
            }
            Term::Let { body, .. } => rules::ct_let(f, self.let_rule(term), self.type_of(body)),
            Term::Match(ref cases) => self.ct_match(cases),
            Term::Invalid(ref error) => return Err(error.clone().into()),
        };
        if rule_set == RuleSet::PerNode {
            conclusion = rules::per_node(self.type_of(term), conclusion);
        }
        self.advance(conclusion.supply);
        for added in conclusion.adds {
            self.add(added, conclusion.rule, Subject::Term(term))?;
        }
        self.finish(term, conclusion.rule, conclusion.ty)
    }

    fn finish(&mut self, term: TermId, rule: Rule, ty: Type) -> Result<(), Failure> {
        self.tables.type_of[term.index()] = ty;
        Ok(self.record.close(rule, self.constraints, || Shown::Term(term, ty))?)
    }

    fn variable(&mut self, term: TermId, name: Symbol) -> Result<Conclusion<'a>, Failure> {
        let mono = |ty: Type| Ok(Conclusion::new(Rule::Var, ty, self.supply));
        let Some(binder) = self.input.resolution.binder(term) else {
            return match self.input.context.get(name) {
                Some(global) => {
                    self.record.look_up(name);
                    self.instance(Rule::Var, &global.scheme)
                }
                None => mono(self.open[&name]),
            };
        };
        if self.iterating > 0 {
            self.used.push(binder);
        }
        match &self.tables.locals[binder.index()].0 {
            Local::Poly(scheme) => self.instance(Rule::Var, &Rc::clone(scheme)),
            _ => mono(self.monotype(binder)),
        }
    }

    fn instance(&mut self, rule: Rule, scheme: &Scheme) -> Result<Conclusion<'a>, Failure> {
        self.types.reserve(scheme.cost())?;
        self.record.instantiates(scheme);
        Ok(rules::ct_var(self.types, self.supply, rule, scheme))
    }

    fn application(&mut self, term: TermId, function: TermId, argument: Premise) -> Conclusion<'a> {
        match self.primitive(function) {
            Some(Rule::IsZero) => rules::ct_iszero(self.supply, argument),
            Some(Rule::Fix) => {
                let result = self.result_variable(term);
                rules::ct_fix(self.types, result, argument)
            }
            Some(rule) => rules::ct_succ(self.supply, rule, argument),
            None => {
                let (result, function) = (self.result_variable(term), self.type_of(function));
                rules::ct_app(self.types, result, function, argument.1)
            }
        }
    }

    /// The rule of `succ`, `pred`, `iszero` or `fix`, unless a binding shadows it.
    fn primitive(&self, function: TermId) -> Option<Rule> {
        let Term::Var(name) = self.input.terms[function] else { return None };
        let global = self
            .input
            .context
            .get(name)
            .filter(|_| self.input.resolution.binder(function).is_none())?;
        match global.role {
            Role::Succ => Some(Rule::Succ),
            Role::Pred => Some(Rule::Pred),
            Role::IsZero => Some(Rule::IsZero),
            Role::Fix => Some(Rule::Fix),
            _ => None,
        }
    }

    /// The X of a rule that draws one after its premises. Under the per-node rules it has one.
    fn result_variable(&mut self, term: TermId) -> (Type, Supply<'a>) {
        match self.input.variant.rules {
            RuleSet::PerNode => (self.type_of(term), self.supply),
            RuleSet::Tapl | RuleSet::Cs3110 => self.supply.fresh(self.types),
        }
    }

    /// A written type as it is meant here. Each `_` in it is a fresh variable.
    fn annotation(&mut self, ty: Type) -> Type {
        let meanings = self.meanings(&self.types.variables(&[ty]));
        self.types.map_variables(&[ty], |var| meanings.get(&var).copied())[0]
    }

    fn meanings(&mut self, written: &[Type]) -> FxHashMap<Type, Type> {
        let meaning = |var: &Type| match self.types.as_var(*var) {
            Some(Var::Anonymous(_)) => Some((*var, self.fresh())),
            _ => self.rigid.get(var).or(self.input.learned.get(var)).map(|ty| (*var, *ty)),
        };
        written.iter().filter_map(meaning).collect()
    }

    fn schedule(&mut self, in_order: &[TermId]) {
        self.tables.tasks.extend(in_order.iter().rev().copied().map(Task::Visit));
    }

    fn type_of(&self, term: TermId) -> Type {
        self.tables.type_of[term.index()]
    }

    fn premise(&self, term: TermId) -> Premise {
        (term, self.type_of(term))
    }

    fn monotype(&self, binder: BinderId) -> Type {
        match &self.tables.locals[binder.index()].0 {
            Local::Mono(ty) => *ty,
            Local::Poly(scheme) => scheme.body(),
            Local::Copy(..) => Type::UNIT,
        }
    }

    fn bind(&mut self, binder: BinderId, local: Local) {
        let name = self.input.terms[binder].name;
        match &local {
            Local::Mono(ty) => self.record.bind(name, || Rc::new(Scheme::mono(*ty))),
            Local::Poly(scheme) => self.record.bind(name, || Rc::clone(scheme)),
            Local::Copy(..) => {}
        }
        self.tables.locals[binder.index()] = (local, self.visits);
    }

    fn bind_fresh(&mut self, binders: &[BinderId]) {
        for binder in binders {
            let ty = self.fresh();
            self.bind(*binder, Local::Mono(ty));
        }
    }

    fn fresh(&mut self) -> Type {
        let var;
        (var, self.supply) = self.supply.fresh(self.types);
        self.solver.declare(var);
        var
    }

    /// Takes back the supply from a rule, and tells the solver of the variables that it drew.
    fn advance(&mut self, supply: Supply<'a>) {
        for var in supply.since(self.supply.position()) {
            self.solver.declare(self.types.var(var));
        }
        self.supply = supply;
    }

    fn add(
        &mut self,
        (constraint, demand): (Constraint, Demand),
        rule: Rule,
        subject: Subject,
    ) -> Result<(), Failure> {
        self.record.add(constraint, Origin { rule, demand, subject });
        self.constraints += 1;
        if self.copying > 0 && self.constraints > limits::COPIED_CONSTRAINTS {
            return Err(limits::copied_constraints().into());
        }
        self.solver.add(self.types, constraint, Origin { rule, demand, subject })
    }

    fn count_visit(&mut self) -> Result<(), Failure> {
        self.visits += 1;
        self.repeated += usize::from(self.copying + self.iterating > 0);
        if self.repeated > limits::COPIED_TERMS {
            return Err(if self.copying > 0 {
                limits::copied_terms()
            } else {
                limits::iterated_terms()
            }
            .into());
        }
        Ok(self.types.reserve(0)?)
    }
}
