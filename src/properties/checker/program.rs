//! Statements and declarations, and the Γ that the checker keeps between them.

use std::collections::{BTreeSet, HashMap};

use super::classes::Classes;
use super::generalisation::Generalisation;
use super::import::Import;
use super::terms::{Checker, Gamma};
use super::ty::{Head, Node, Predicate, Scheme, Substitution, Ty, Variable};
use super::values::Variances;
use super::{
    Certificate, Claim, Claims, Refusal, Restriction, Rules, Violation, instances, require,
};
use crate::span::Span;
use crate::term::{BindingId, DataType, Program, Role, Statement, StatementKind, Term, Terms};
use crate::types::{Con, Symbol};

#[derive(Clone)]
pub struct Global {
    pub scheme: Scheme,
    pub role: Role,
}

/// What holds before a program starts, and is taken on trust.
#[derive(Clone)]
pub struct Axioms {
    pub globals: HashMap<Symbol, Global>,
    pub classes: Classes,
}

/// Checks every certificate of a program, each in the Γ that the earlier ones have justified.
/// Returns how many there were.
pub fn check_program(
    import: Import<'_>,
    program: &Program,
    rules: Rules,
    axioms: &Axioms,
    claims: &Claims,
) -> Result<usize, Refusal> {
    let mut top = TopLevel {
        import,
        terms: &program.terms,
        rules,
        classes: instances::declare(import, program, axioms.classes.clone(), claims)?,
        variances: Variances::new(import),
        globals: HashMap::new(),
        meanings: Substitution::new(),
        weak: BTreeSet::new(),
        pending: Vec::new(),
        checked: 0,
    };
    axioms.globals.iter().for_each(|(name, global)| top.assume(*name, global.clone()));
    let is_whole = claims.statements.len() == program.statements.len();
    require(is_whole, Violation::Incomplete, Span::default())?;
    for (statement, claims) in program.statements.iter().zip(&claims.statements) {
        top.statement(statement, claims)?;
    }
    Ok(top.checked)
}

struct TopLevel<'a> {
    import: Import<'a>,
    terms: &'a Terms,
    rules: Rules,
    classes: Classes,
    variances: Variances<'a>,
    globals: HashMap<Symbol, Global>,
    /// Each variable that has been free in Γ, with what it stands for by now.
    meanings: Substitution,
    /// Those that any statement fixes. Only a definition fixes the others, the unknowns.
    weak: BTreeSet<Variable>,
    /// The class constraints on them.
    pending: Vec<Predicate>,
    checked: usize,
}

impl TopLevel<'_> {
    fn statement(&mut self, statement: &Statement, claims: &[Claim]) -> Result<(), Refusal> {
        let mut expected: Vec<BindingId> = Vec::new();
        match &statement.kind {
            StatementKind::Term(_) => {
                require(claims.len() == 1, Violation::Incomplete, statement.span)?
            }
            StatementKind::Define(definition) => expected.extend(&definition.bindings),
            StatementKind::Check(binding) => expected.push(*binding),
            StatementKind::Module(bindings) => {
                expected.extend(bindings);
                self.open_module(bindings);
            }
            StatementKind::Assume { name, scheme, role } => {
                self.assume(*name, Global { scheme: self.import.scheme(scheme), role: *role });
            }
            StatementKind::Import(aliases) => {
                for (name, old) in aliases {
                    let global = old.and_then(|old| self.globals.get(&old)).cloned();
                    self.globals.extend(global.map(|global| (*name, global)));
                }
            }
            StatementKind::Restore(names) => {
                for (name, saved) in names {
                    self.globals.remove(name);
                    let global = self.globals.remove(saved);
                    self.globals.extend(global.map(|global| (*name, global)));
                }
            }
            StatementKind::Data(group) => self.declare_data(group),
            StatementKind::Invalid { names, .. } => {
                names.iter().for_each(|name| self.give_up(*name))
            }
            // Classes and instances hold throughout the program, and `local` changes no rule.
            StatementKind::Class(_)
            | StatementKind::Instances(_)
            | StatementKind::BeginLocal
            | StatementKind::EndLocal => {}
        }
        let mut covered: Vec<BindingId> =
            claims.iter().flat_map(|own| own.bindings.clone()).collect();
        covered.sort();
        expected.sort();
        require(covered == expected, Violation::Incomplete, statement.span)?;
        claims.iter().try_for_each(|claim| self.claim(statement, claim))
    }

    /// An assumption's free variables are unknowns.
    fn assume(&mut self, name: Symbol, global: Global) {
        self.introduce(global.scheme.free_variables(), false);
        self.globals.insert(name, global);
    }

    /// What a definition could not generalise is weak.
    fn define(&mut self, name: Symbol, scheme: Scheme) {
        self.introduce(scheme.free_variables(), true);
        self.globals.insert(name, Global { scheme, role: Role::Plain });
    }

    /// A name whose definition has failed takes any type.
    fn give_up(&mut self, name: Symbol) {
        let any = Variable::fresh();
        self.define(name, Scheme { quantified: [any].into(), ..Scheme::mono(Ty::var(any)) });
    }

    /// A module's signatures hold from its start, and its other names only once they are typed.
    fn open_module(&mut self, bindings: &[BindingId]) {
        for binding in bindings.iter().map(|id| &self.terms[*id]) {
            for name in binding.binders().iter().map(|binder| self.terms[*binder].name) {
                match &binding.signature {
                    Some(signature) => self.define(name, self.import.scheme(signature)),
                    None => drop(self.globals.remove(&name)),
                }
            }
        }
    }

    /// `data D X1…Xn = C T1…Tm` gives `C : ∀X1…Xn. T1 → … → Tm → D X1…Xn`.
    fn declare_data(&mut self, group: &[DataType]) {
        self.variances.declare(group);
        // Of two constructors with one name in one declaration, OCaml takes the first.
        for data in group.iter().rev() {
            let parameters = data.parameters.iter().copied().map(Import::variable);
            let result = Ty::con(Head::Declared(data.con), parameters.clone().map(Ty::var));
            for (name, fields) in &data.constructors {
                let fields = fields.iter().map(|field| self.import.ty(*field));
                let scheme = Scheme {
                    quantified: parameters.clone().collect(),
                    context: data.context.iter().map(|own| self.import.predicate(*own)).collect(),
                    body: fields.rfold(result.clone(), |to, from| Ty::arrow(from, to)),
                };
                self.globals.insert(*name, Global { scheme, role: Role::Constructor });
            }
        }
    }

    fn claim(&mut self, statement: &Statement, claim: &Claim) -> Result<(), Refusal> {
        if let Some(certificate) = &claim.certificate {
            self.check(statement, &claim.bindings, certificate)?;
            self.learn(statement, certificate);
            self.checked += 1;
        }
        if matches!(statement.kind, StatementKind::Check(_)) {
            return Ok(());
        }
        let is_module = matches!(statement.kind, StatementKind::Module(_));
        for binding in claim.bindings.iter().map(|id| &self.terms[*id]) {
            for binder in binding.binders() {
                let name = self.terms[*binder].name;
                match &claim.certificate {
                    Some(own) => self.define(name, closed_over(&own.open, &own.schemes[binder])),
                    None if is_module && binding.signature.is_some() => {}
                    None => self.give_up(name),
                }
            }
        }
        Ok(())
    }

    /// `σΓ ⊢ t : T`, where σ is the certificate's solution (definition 22.2.1).
    fn check(
        &mut self,
        statement: &Statement,
        bindings: &[BindingId],
        certificate: &Certificate,
    ) -> Result<(), Refusal> {
        if self.rules.restriction == Restriction::WithReferences && has_reference(certificate) {
            self.rules.restriction = Restriction::Strict;
        }
        let Self { import, terms, rules, classes, variances, .. } = &*self;
        let checker = Checker {
            import: *import,
            terms,
            rules: *rules,
            classes,
            variances,
            certificate,
            types: &certificate.types,
        };
        let (gamma, span) = (self.gamma(certificate), statement.span);
        let needs = match &statement.kind {
            StatementKind::Term(term) => {
                let scheme = certificate.reported.as_ref().ok_or(Violation::Incomplete.at(span))?;
                let needs =
                    checker.has_type(&gamma.within(Substitution::new()), *term, &scheme.body)?;
                let mut restricted = BTreeSet::new();
                if rules.restricts_terms && certificate.open.is_empty() {
                    restricted = checker.restricted(&gamma, *term, true)?;
                }
                let generalisation = Generalisation { schemes: vec![scheme], restricted, span };
                checker.generalise(&gamma, &generalisation, &needs)?
            }
            StatementKind::Define(own) => checker.definition(&gamma, bindings, own.recursive)?.1,
            StatementKind::Check(_) => checker.definition(&gamma, bindings, false)?.1,
            _ => checker.definition(&gamma, bindings, true)?.1,
        };

        for (_, Scheme { quantified, context, .. }) in &certificate.open {
            let mut own = needs.iter().filter(|need| need.variables().is_subset(quantified));
            require(
                own.all(|need| classes.entails(context, need)),
                Violation::Unconstrained,
                span,
            )?;
        }
        require(
            !needs.iter().any(|need| classes.is_overloading(need)),
            Violation::Overloading,
            span,
        )?;
        // What earlier statements asked of Γ's variables must still hold.
        let earlier: Vec<_> =
            self.pending.iter().map(|own| own.under(&certificate.solution)).collect();
        classes.reduce(&earlier).map_err(|violation| violation.at(span))?;
        self.pending.extend(needs);
        Ok(())
    }

    /// σΓ, with the free names.
    fn gamma(&self, certificate: &Certificate) -> Gamma {
        let meanings = compose(&certificate.solution, &self.meanings);
        let mut gamma = Gamma {
            names: HashMap::new(),
            free: meanings.values().flat_map(Ty::variables).collect(),
            written: certificate.solution.clone().into_iter().chain(meanings.clone()).collect(),
        };
        let used = certificate.types.keys().filter_map(|term| match self.terms[*term] {
            Term::Var(name) => Some((name, self.globals.get(&name)?)),
            _ => None,
        });
        for (name, Global { scheme, role }) in used {
            gamma.names.entry(name).or_insert_with(|| (Some(scheme.under(&meanings)), *role));
        }
        for (name, scheme) in &certificate.open {
            gamma.bind(*name, Some(Scheme::mono(scheme.body.clone())));
        }
        gamma
    }

    /// Keeps the part of a statement's solution that holds from now on.
    fn learn(&mut self, statement: &Statement, certificate: &Certificate) {
        let is_term = matches!(statement.kind, StatementKind::Term(_));
        let mut learned = certificate.solution.clone();
        learned.retain(|own, _| {
            self.weak.contains(own) || !is_term && self.meanings.contains_key(own)
        });
        self.meanings = compose(&learned, &self.meanings);
        self.pending = self.pending.iter().map(|own| own.under(&learned)).collect();

        // What is left open in the meaning of an unknown is an unknown too.
        for is_weak in [false, true] {
            let images = learned.iter().filter(|(own, _)| self.weak.contains(own) == is_weak);
            let variables = images.flat_map(|(_, ty)| ty.variables()).collect();
            self.introduce(variables, is_weak);
        }
    }

    /// Notes those of the variables that are new to Γ.
    fn introduce(&mut self, mut variables: BTreeSet<Variable>, are_weak: bool) {
        variables.retain(|own| !self.meanings.contains_key(own));
        self.meanings.extend(variables.iter().map(|own| (*own, Ty::var(*own))));
        self.weak.extend(variables.iter().filter(|_| are_weak));
    }
}

/// `after ∘ first`, on the variables that `first` binds.
fn compose(after: &Substitution, first: &Substitution) -> Substitution {
    first.iter().map(|(variable, ty)| (*variable, ty.under(after))).collect()
}

/// Under `--open`, a definition is generalised together with the types of its free names.
fn closed_over(open: &[(Symbol, Scheme)], scheme: &Scheme) -> Scheme {
    let mut closed = scheme.clone();
    closed.quantified.extend(open.iter().flat_map(|(_, own)| &own.quantified));
    closed
}

fn has_reference(certificate: &Certificate) -> bool {
    let mut nodes = certificate.types.values().flat_map(Ty::nodes);
    nodes.any(|node| matches!(node, Node::Con(Head::Declared(Con::REF))))
}
