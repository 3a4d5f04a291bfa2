//! The rule that types each subterm, with a hole for the type of each premise.
//!
//! The generator itself makes these, so whatever it can print can be checked.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::record::{Derivation, Node, Record, Shown};
use super::{Input, Tables, generate};
use crate::constraint::{Constraint, Discharge, Generalization, Origin, Rule, SolveError, Subject};
use crate::error::Error;
use crate::term::BinderId;
use crate::types::{Scheme, Symbol, Type, Types};

/// One use of a rule. Its `Fresh` variables are those that it draws, and its holes are anonymous.
#[derive(Clone, Debug)]
pub struct Schema {
    pub rule: Rule,
    pub subject: Subject,
    /// A group of several names has the tuple of their types.
    pub ty: Type,
    /// The names, if it is about a group.
    pub names: Vec<BinderId>,
    pub adds: Vec<(Constraint, Origin)>,
    pub premises: Vec<SchemaPremise>,
    /// A local name, and the hole for the instance of its scheme.
    pub lookup: Option<(Symbol, Type)>,
}

/// A premise of a schema.
#[derive(Clone, Debug)]
pub struct SchemaPremise {
    pub subject: Subject,
    pub hole: Type,
    /// What it adds to the conclusion's context.
    pub binds: Vec<(Symbol, Bound)>,
}

/// The type of a name that a premise adds to the context.
#[derive(Clone, Copy, Debug)]
pub enum Bound {
    Mono(Type),
    /// The scheme of this type, once the earlier premises and so many of `adds` are solved.
    Generalised {
        ty: Type,
        adds: usize,
        /// If the value restriction applies, the type of the whole term that is no value.
        restricted: Option<Type>,
    },
}

/// The schemas of one problem under one set of rules.
#[derive(Clone, Debug, Default)]
pub struct Schemas {
    /// Each after its premises.
    pub all: Vec<Schema>,
    /// The problem's own judgements.
    pub roots: Vec<SchemaPremise>,
    /// Whether a restricted type may still generalise its covariant variables.
    pub relaxed: bool,
}

/// A solver that solves nothing, since the types that matter are the student's.
#[derive(Default)]
struct Unsolved {
    /// For each type that the value restriction holds back, that of the terms that are no values.
    restricted: FxHashMap<Type, Type>,
}

impl Discharge for Unsolved {
    fn declare(&mut self, _: Type) {}

    fn add(&mut self, _: &mut Types, _: Constraint, _: Origin) -> Result<(), SolveError> {
        Ok(())
    }

    fn has_classes(&self) -> bool {
        false
    }

    fn is_overloading(&self, _: Symbol) -> bool {
        false
    }

    fn enter(&mut self) {}

    fn leave(
        &mut self,
        types: &mut Types,
        request: &Generalization,
    ) -> Result<Vec<Scheme>, SolveError> {
        if !request.restricted.is_empty() {
            let whole = types.product(&request.restricted);
            self.restricted.extend(request.types.iter().map(|ty| (*ty, whole)));
        }
        Ok(request.types.iter().map(|ty| Scheme::closed(types, Vec::new(), *ty)).collect())
    }

    fn solved(&mut self, _: &mut Types, roots: &[Type]) -> Result<Vec<Type>, SolveError> {
        Ok(roots.to_vec())
    }
}

impl Schemas {
    /// Runs the generator with holes, and solves nothing.
    pub fn new(
        input: Input<'_>,
        types: &mut Types,
        tables: &mut Tables,
    ) -> Result<Self, SolveError> {
        let (mut record, mut solver) = (Record::with_holes(), Unsolved::default());
        let goal = generate(input, types, &mut solver, tables, &mut record)?;
        let derivation =
            record.derivation.take().ok_or_else(|| Error::internal("no derivation was kept"))?;
        let builder = SchemaBuilder { record: &record, derivation: &derivation, solver: &solver };
        Ok(Self {
            all: derivation.nodes.iter().map(|node| builder.schema(types, node)).collect(),
            roots: derivation.roots.iter().map(|root| builder.premise(*root, None)).collect(),
            relaxed: goal.request.relaxed,
        })
    }
}

/// Turns the nodes of a derivation with holes into schemas.
struct SchemaBuilder<'a> {
    record: &'a Record,
    derivation: &'a Derivation,
    solver: &'a Unsolved,
}

impl SchemaBuilder<'_> {
    fn schema(&self, types: &mut Types, node: &Node) -> Schema {
        let (names, own): (Vec<BinderId>, Vec<Type>) = match &node.shown {
            Shown::Term(_, ty) => (Vec::new(), vec![*ty]),
            Shown::Group(_, names) => names.iter().copied().unzip(),
        };
        Schema {
            rule: node.rule,
            subject: node.subject(),
            ty: types.product(&own),
            names,
            adds: node.added.iter().map(|place| self.record.log[*place]).collect(),
            premises: node.premises.iter().map(|at| self.premise(*at, Some(node))).collect(),
            lookup: node.holes.lookup,
        }
    }

    fn premise(&self, node: usize, conclusion: Option<&Node>) -> SchemaPremise {
        let (premise, entries) = (&self.derivation.nodes[node], &self.derivation.entries);
        let outer = conclusion.and_then(|node| node.context);
        // Entries are made in order, so an earlier one is not the premise's own.
        let own = std::iter::successors(premise.context, |at| entries[*at].before)
            .take_while(|at| Some(*at) > outer);
        let mut binds: Vec<_> =
            own.map(|at| (entries[at].name, self.bound(&entries[at].scheme, conclusion))).collect();
        binds.reverse();
        SchemaPremise { subject: premise.subject(), hole: premise.holes.own, binds }
    }

    fn bound(&self, scheme: &Rc<Scheme>, conclusion: Option<&Node>) -> Bound {
        let Some(found) =
            self.record.generalized.iter().find(|own| Rc::ptr_eq(&own.scheme, scheme))
        else {
            return Bound::Mono(scheme.body());
        };
        let added = conclusion.map_or(&[][..], |node| &node.added);
        Bound::Generalised {
            ty: found.ty,
            adds: added.partition_point(|place| *place < found.constraints),
            restricted: self.solver.restricted.get(&found.ty).copied(),
        }
    }
}
