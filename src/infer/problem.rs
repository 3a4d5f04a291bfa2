//! Types one problem, and keeps the working that was asked for.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::hints::Hints;
use super::naming::{self, Unknowns};
use super::plan::{Job, JobKind};
use super::{Generated, Name, Outcome, Session, Typing, Wants, Working, diagnose, w};
use crate::constraint::{
    Constraint, ConstraintSet, Demand, Discharge, Failure, Origin, Rule, Subject, Supply,
};
use crate::context::{Context, Global, Provenance};
use crate::error::{Error, ErrorKind};
use crate::generate::{Goal, Input, Iteration, Record, Tables, Variant, generate};
use crate::groups::{Flaw, Problem, Resolution, Resolver};
use crate::limits;
use crate::options::{LetRule, Method, Notation, Options, Recursion, RuleSet};
use crate::solve::{Classes, Deferred, Eager, Solution, Unifier};
use crate::term::{BinderId, BindingId, Program, Role};
use crate::types::{Con, Predicate, Type, Types};

/// Reaching a limit takes seconds, so a program may do it only this often.
const LIMITS_REACHED: usize = 3;

/// Types the problems of one program.
pub struct Typer<'p> {
    program: &'p Program,
    resolver: Resolver<'p>,
    tables: Tables,
    unifier: Unifier,
    hints: Hints,
    limits_reached: Vec<Error>,
}

/// One problem, ready for any method.
struct Attempt<'a> {
    program: &'a Program,
    input: Input<'a>,
    unknowns: &'a Unknowns,
    /// The class constraints that Γ's variables already bear.
    inherited: &'a [Predicate],
    types: &'a mut Types,
    classes: &'a Classes,
    options: &'a Options,
    tables: &'a mut Tables,
    unifier: &'a mut Unifier,
}

impl<'p> Typer<'p> {
    pub fn new(program: &'p Program, session: &Session) -> Self {
        Self {
            program,
            resolver: Resolver::new(&program.terms, &session.types, session.grouping()),
            tables: Tables::default(),
            unifier: Unifier::new(session.options.recursive_types),
            hints: Hints::default(),
            limits_reached: Vec::new(),
        }
    }

    pub fn run(&mut self, session: &mut Session, job: Job<'p>, wants: Wants) -> Option<Outcome> {
        let terms = &self.program.terms;
        let (term, bindings) = match job.problem {
            Problem::Term(term) => (Some(term), &[][..]),
            Problem::Definition { bindings, .. } => (None, bindings),
        };
        let mut binders: Vec<BinderId> =
            bindings.iter().flat_map(|binding| terms[*binding].binders()).copied().collect();
        binders.sort_by_key(|binder| terms[*binder].span);
        let mut working = None;
        let result = self
            .typing(session, job, &binders, wants, &mut working)
            .map_err(|error| error.or_at(job.span));
        let names: Vec<Name> = binders
            .iter()
            .map(|binder| Name { symbol: terms[*binder].name, span: terms[*binder].span })
            .collect();
        match &result {
            Ok(_) if job.kind == JobKind::Check => return None,
            Err(_) if job.kind == JobKind::Check => {}
            Ok(typing) => {
                for (name, scheme) in names.iter().zip(&typing.schemes) {
                    let is_open = scheme.is_open(&session.types);
                    session.context.bind(
                        name.symbol,
                        Global {
                            scheme: scheme.clone(),
                            role: Role::Plain,
                            provenance: Provenance::Defined,
                            is_open,
                        },
                    );
                }
            }
            Err(_) => {
                let unsigned = bindings.iter().map(|binding| &terms[*binding]).filter(|binding| {
                    job.kind != JobKind::ModuleGroup || binding.signature.is_none()
                });
                for binder in unsigned.flat_map(|binding| binding.binders()) {
                    session.context.give_up_on(&mut session.types, terms[*binder].name);
                }
            }
        }
        Some(Outcome { span: job.span, term, names, result, working })
    }

    fn typing(
        &mut self,
        session: &mut Session,
        job: Job<'p>,
        binders: &[BinderId],
        wants: Wants,
        working: &mut Option<Box<Working>>,
    ) -> Result<Typing, Error> {
        if let Some(error) = self.limits_reached.get(LIMITS_REACHED - 1) {
            return Err(error
                .clone()
                .note("earlier statements kept reaching a limit, so this one was not tried"));
        }
        self.resolve(session, job.problem)?;
        let resolution = &self.resolver.resolution;
        let (unknowns, learned) =
            gather_unknowns(&mut session.context, &mut session.types, resolution);
        let inherited: Vec<Predicate> = session
            .context
            .pending
            .iter()
            .copied()
            .filter(|predicate| unknowns.all.contains(&predicate.ty))
            .collect();
        let taken = session.context.taken_numbers(&session.types, &resolution.written);
        let variant = variant(session);
        let Session { types, context, classes, options, .. } = session;
        let input = Input {
            problem: job.problem,
            terms: &self.program.terms,
            resolution,
            context,
            taken: &taken,
            unknowns: &unknowns.all,
            learned: &learned,
            variant,
        };
        let mut attempt = Attempt {
            program: self.program,
            input,
            unknowns: &unknowns,
            inherited: &inherited,
            types,
            classes,
            options,
            tables: &mut self.tables,
            unifier: &mut self.unifier,
        };

        let before = attempt.types.checkpoint();
        let solved = attempt.solve();
        if let Err(Failure::Stopped(error)) = &solved
            && error.kind() == ErrorKind::Limit
        {
            attempt.types.roll_back(before);
            self.limits_reached.push(error.clone());
            return Err(error.clone());
        }
        *working = attempt.working(wants);
        if let Some(limit) = working.as_ref().and_then(|working| working.limit.as_ref()) {
            self.limits_reached
                .extend(Some(limit.clone()).filter(|limit| *limit != limits::shown()));
        }
        let (goal, solution) =
            solved.map_err(|failure| attempt.explain(failure, working.as_deref()))?;
        Ok(naming::name(session, self.program, job.problem, binders, &unknowns, &goal, solution))
    }

    /// Resolves the problem's names, and decides which of its terms are values.
    fn resolve(&mut self, session: &mut Session, problem: Problem<'p>) -> Result<(), Error> {
        let is_global = |name| session.options.open || session.context.get(name).is_some();
        match self.resolver.resolve(&session.types, problem, is_global) {
            Some(Flaw::Invalid(error)) => return Err(error),
            Some(Flaw::Unbound(name, term, locals)) => {
                let terms = &self.program.terms;
                let defines = |binding: &BindingId| {
                    terms[*binding].binders().iter().any(|binder| terms[*binder].name == name)
                };
                let is_own = matches!(problem, Problem::Definition { bindings, .. } if bindings.iter().any(defines));
                return Err(self.hints.unbound(session, self.program, term, &locals, is_own));
            }
            None => {}
        }
        let resolution = &mut self.resolver.resolution;
        if session.notation() == Notation::Tapl && !session.has_references {
            // Any other global with a reference in its type has turned the restriction on already.
            let globals = resolution.free.keys().filter_map(|name| session.context.get(*name));
            let built_in = globals
                .filter(|global| global.provenance == Provenance::Prelude)
                .map(|global| global.scheme.body());
            session.has_references = built_in
                .chain(resolution.annotations.iter().copied())
                .any(|ty| session.types.mentions(ty, Con::REF));
        }
        resolution.find_values(&self.program.terms, &session.context, session.restriction());
        Ok(())
    }
}

fn variant(session: &Session) -> Variant {
    let options = &session.options;
    let iteration = Iteration { rounds: options.rounds, then_milner: options.then_milner };
    Variant {
        let_rule: options.let_rule.unwrap_or(LetRule::Generalize),
        rules: options.rules,
        restriction: session.restriction(),
        restricts_terms: session.restricts_terms(),
        iteration: (options.recursion == Recursion::Iterative).then_some(iteration),
    }
}

/// The variables that the problem shares with Γ or writes itself, and what has been learned of
/// those that it writes.
fn gather_unknowns(
    context: &mut Context,
    types: &mut Types,
    resolution: &Resolution,
) -> (Unknowns, FxHashMap<Type, Type>) {
    let mut shared: IndexSet<Type, FxBuildHasher> =
        resolution.free.keys().flat_map(|name| context.refresh(types, *name)).collect();
    let (of_context, own): (Vec<Type>, Vec<Type>) =
        resolution.written.iter().partition(|var| context.unknowns().contains(*var));
    let learned: FxHashMap<Type, Type> =
        of_context.iter().map(|var| (*var, context.meaning(types, *var))).collect();
    for var in &of_context {
        shared.extend(types.variables(&[learned[var]]));
    }
    let mut all: Vec<Type> = shared.into_iter().collect();
    // The earliest name wins where two are unified.
    all.sort_by_key(|var| (context.unknowns().get_index_of(var).unwrap_or(usize::MAX), *var));
    let shared = all.len();
    all.extend(own);
    (Unknowns { all, shared }, learned)
}

impl Attempt<'_> {
    /// The principal solution, by the chosen method.
    fn solve(&mut self) -> Result<(Goal, Solution), Failure> {
        if self.is_w() {
            return w::infer(self.input, self.types, self.classes, &self.setting(), None);
        }
        self.solve_eagerly(self.input.variant)
    }

    /// W has no iterative form, and the generator's rounds give the same types.
    fn is_w(&self) -> bool {
        self.options.method == Method::W && self.input.variant.iteration.is_none()
    }

    fn setting(&self) -> w::Setting {
        let origin = self.own_origin();
        w::Setting {
            shared: self.unknowns.shared,
            inherited: self.inherited.iter().map(|predicate| (*predicate, origin)).collect(),
            recursive: self.options.recursive_types,
        }
    }

    fn own_origin(&self) -> Origin {
        let subject = match self.input.problem {
            Problem::Term(term) => Subject::Term(term),
            Problem::Definition { bindings, .. } => Subject::Binding(bindings[0]),
        };
        Origin { rule: Rule::Var, demand: Demand::Instance, subject }
    }

    fn solve_eagerly(&mut self, variant: Variant) -> Result<(Goal, Solution), Failure> {
        let origin = (!self.inherited.is_empty()).then(|| self.own_origin());
        let mut solver = Eager::new(self.unifier, self.classes, self.unknowns.own(), false);
        for (predicate, origin) in self.inherited.iter().zip(origin.into_iter().cycle()) {
            solver.add(self.types, Constraint::Class(*predicate), origin)?;
        }
        let goal = generate(
            Input { variant, ..self.input },
            self.types,
            &mut solver,
            self.tables,
            &mut Record::default(),
        )?;
        let request = goal.request(self.input);
        let solution = solver.finish(self.types, &request, &self.unknowns.all)?;
        Ok((goal, solution))
    }

    /// Runs the generator for its record. Eagerly, it stops at the first equation that fails.
    fn record(
        &mut self,
        variant: Variant,
        is_eager: bool,
        derivation: bool,
    ) -> (Generated, Option<Failure>) {
        let (input, mut record) = (Input { variant, ..self.input }, Record::keeping(derivation));
        // Rounds are compared under all that is known of the enclosing context.
        let goal = if is_eager || variant.iteration.is_some() {
            let mut solver =
                Eager::new(self.unifier, self.classes, self.unknowns.own(), derivation);
            generate(input, self.types, &mut solver, self.tables, &mut record)
        } else {
            generate(
                input,
                self.types,
                &mut Deferred::new(self.unifier, self.classes),
                self.tables,
                &mut record,
            )
        };
        let fresh = Supply::new(input.taken)
            .before(record.supplied)
            .map(|var| self.types.var(var))
            .collect();
        let failure = goal.as_ref().err().cloned();
        (
            Generated {
                constraints: ConstraintSet::new(&record.log),
                record,
                goal: goal.ok(),
                fresh,
            },
            failure,
        )
    }

    fn working(&mut self, wants: Wants) -> Option<Box<Working>> {
        if !(wants.constraints || wants.trace || wants.typing) {
            return None;
        }
        let Input { context, resolution, variant, .. } = self.input;
        let globals = resolution
            .free
            .keys()
            .filter_map(|name| Some((*name, context.get(*name)?.clone())))
            .collect();
        let mut working = Working { globals, ..Working::default() };
        let before = self.types.checkpoint();
        let mut failures = Vec::new();
        if wants.trace && self.is_w() {
            let mut trace = w::Trace::default();
            failures.extend(
                w::infer(self.input, self.types, self.classes, &self.setting(), Some(&mut trace))
                    .err(),
            );
            working.w = Some(trace);
        } else if wants.constraints || wants.trace {
            let is_j = wants.trace && self.options.method == Method::J;
            let copies = !is_j && self.types.notation() == Notation::Tapl;
            let let_rule = self.options.let_rule.unwrap_or(if copies {
                LetRule::Substitute
            } else {
                LetRule::Generalize
            });
            let (generated, failure) =
                self.record(Variant { let_rule, ..variant }, is_j, wants.derivation || is_j);
            failures.extend(failure);
            working
                .globals
                .retain(|(name, _)| wants.typing || generated.record.looked_up.contains(name));
            working.generated = Some(generated);
        }
        if wants.typing {
            let let_rule =
                if variant.let_rule == LetRule::Mono { LetRule::Mono } else { LetRule::Generalize };
            let (generated, failure) =
                self.record(Variant { let_rule, rules: RuleSet::Tapl, ..variant }, true, true);
            failures.extend(failure);
            working.typing = Some(generated);
        }
        let limit = failures.into_iter().find_map(|failure| match failure {
            Failure::Stopped(error) if error.kind() == ErrorKind::Limit => Some(error),
            _ => None,
        });
        if limit.is_some() {
            self.types.roll_back(before);
            working = Working { limit, ..Working::default() };
        }
        Some(Box::new(working))
    }

    /// The error for a failure, in terms of the equations that the reader has been shown, if any.
    fn explain(&mut self, failure: Failure, working: Option<&Working>) -> Error {
        let error = match (failure, working.and_then(|working| working.generated.as_ref())) {
            (Failure::Stopped(error), _) => return error,
            (failure, Some(shown)) if self.has_conflict(shown) => self.diagnose(shown, failure),
            (failure, _) => {
                let (mut generated, mut own) = self.record(self.input.variant, false, false);
                if matches!(own, Some(Failure::Stopped(_))) {
                    (generated, own) = self.record(self.input.variant, true, false);
                }
                self.diagnose(
                    &generated,
                    own.filter(|own| !matches!(own, Failure::Unsolvable)).unwrap_or(failure),
                )
            }
        };
        if matches!(error.kind(), ErrorKind::Clash | ErrorKind::Occurs) && self.iteration_succeeds()
        {
            return error
                .note("a recursive name has only one type within its own definition, and here it needs several")
                .help("iterative typing finds a type: try `--recursion iterative`");
        }
        error
    }

    fn has_conflict(&mut self, generated: &Generated) -> bool {
        !self.unifier.solves(self.types, generated.constraints.equations.keys())
    }

    fn diagnose(&mut self, generated: &Generated, failure: Failure) -> Error {
        diagnose::failure(
            self.unifier,
            self.types,
            self.program,
            generated,
            failure,
            self.options.recursive_types,
        )
    }

    fn iteration_succeeds(&mut self) -> bool {
        const ROOM: usize = 500_000;
        let Input { variant, resolution, .. } = self.input;
        if variant.iteration.is_some() || !resolution.groups.iter().any(|group| group.is_cyclic) {
            return false;
        }
        let before = self.types.checkpoint();
        let limit = self.types.set_node_limit(self.types.size() + ROOM);
        let iteration = Some(Iteration { rounds: Options::default().rounds, then_milner: false });
        let succeeds = self.solve_eagerly(Variant { iteration, ..variant }).is_ok();
        self.types.set_node_limit(limit);
        self.types.roll_back(before);
        succeeds
    }
}
