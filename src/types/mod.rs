//! Types, schemes, substitutions and one-way matching.
//!
//! A type is an index into a [`Types`] arena. Nodes are immutable and hash-consed, so two types
//! are equal exactly when their indices are, and equal parts are always shared.

mod constructor;
mod matching;
mod print;
mod scheme;
mod substitution;
mod symbol;
mod walk;

use std::cell::{Cell, RefCell};
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

pub use constructor::{Con, Constructor, Form, Variance};
pub use matching::{Mismatch, match_types};
pub use print::{Printer, ascii};
pub use scheme::{Predicate, Scheme};
pub use substitution::Substitution;
pub use symbol::{Symbol, Symbols};
pub use walk::NodeMap;

use crate::error::Error;
use crate::limits;
use crate::options::Notation;

/// A type in a [`Types`] arena. Its parts always have smaller indices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32);

impl Type {
    pub const BOOL: Self = Self(0);
    /// `Nat`, `int` or `Int`, as the notation calls it.
    pub const NAT: Self = Self(1);
    pub const UNIT: Self = Self(2);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A type variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Var {
    /// From a statement's supply: `?X0`.
    Fresh(u32),
    /// Written by the user, or named for display.
    Named(Symbol),
    /// Left open by an earlier statement, which could not generalise it.
    Weak(u32),
    /// Distinct from every other: an annotation's `_`, or what a `μ` binds.
    Anonymous(u32),
}

#[derive(Clone, Copy, Debug)]
enum Node {
    Var(Var),
    Con { con: Con, first: u32, arity: u32 },
}

/// The arena that owns every type, constructor and name of one session.
#[derive(Clone, Debug)]
pub struct Types {
    pub symbols: Symbols,
    notation: Notation,
    constructors: Vec<Constructor>,
    nodes: Vec<Node>,
    arguments: Vec<Type>,
    /// Each node with its hash, so that growing the table reads no node.
    table: HashTable<(Type, u32)>,
    anonymous: u32,
    node_limit: usize,
    visits: Cell<usize>,
    seen: RefCell<NodeMap<()>>,
    images: NodeMap<Type>,
}

/// The arena's size at some moment, to go back to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    nodes: usize,
    arguments: usize,
}

impl Types {
    /// An arena whose built-in constructors are spelled as `notation` spells them.
    pub fn new(notation: Notation) -> Self {
        let mut symbols = Symbols::default();
        let constructors = constructor::built_in(notation, &mut symbols);
        let mut types = Self {
            symbols,
            notation,
            constructors,
            nodes: Vec::new(),
            arguments: Vec::new(),
            table: HashTable::new(),
            anonymous: 0,
            node_limit: limits::TYPE_NODES,
            visits: Cell::new(0),
            seen: RefCell::default(),
            images: NodeMap::default(),
        };
        for con in [Con::BOOL, Con::NAT, Con::UNIT] {
            types.con(con, &[]);
        }
        types
    }

    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// Fails if `more` nodes would pass the limit.
    pub fn reserve(&self, more: usize) -> Result<(), Error> {
        if self.nodes.len() + more > self.node_limit { Err(limits::type_nodes()) } else { Ok(()) }
    }

    /// Sets the limit that [`Self::reserve`] enforces, and returns the old one.
    pub fn set_node_limit(&mut self, limit: usize) -> usize {
        std::mem::replace(&mut self.node_limit, limit)
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { nodes: self.nodes.len(), arguments: self.arguments.len() }
    }

    /// Frees every type made since the checkpoint. None of them may be used again.
    pub fn roll_back(&mut self, to: Checkpoint) {
        for index in (to.nodes..self.nodes.len()).rev() {
            let ty = Type(index as u32);
            let hash = match self.nodes[index] {
                Node::Var(var) => short_hash(var),
                Node::Con { con, .. } => short_hash((con, self.arguments(ty))),
            };
            if let Ok(entry) = self.table.find_entry(spread(hash), |(found, _)| *found == ty) {
                entry.remove();
            }
        }
        self.nodes.truncate(to.nodes);
        self.arguments.truncate(to.arguments);
    }

    pub fn var(&mut self, var: Var) -> Type {
        self.find_var(var).unwrap_or_else(|| self.push(Node::Var(var), short_hash(var)))
    }

    fn find_var(&self, var: Var) -> Option<Type> {
        let hash = short_hash(var);
        let same = |&(ty, other): &(Type, u32)| other == hash && self.as_var(ty) == Some(var);
        self.table.find(spread(hash), same).map(|(ty, _)| *ty)
    }

    /// The variable with this name.
    pub fn named(&mut self, name: &str) -> Type {
        let symbol = self.symbols.intern(name);
        self.var(Var::Named(symbol))
    }

    /// A variable that has not been seen before.
    pub fn anonymous(&mut self) -> Type {
        self.anonymous = self.anonymous.wrapping_add(1);
        self.var(Var::Anonymous(self.anonymous))
    }

    pub fn con(&mut self, con: Con, arguments: &[Type]) -> Type {
        let hash = short_hash((con, arguments));
        let same =
            |&(ty, other): &(Type, u32)| other == hash && self.as_con(ty) == Some((con, arguments));
        if let Some((ty, _)) = self.table.find(spread(hash), same) {
            return *ty;
        }
        let (first, arity) = (self.arguments.len() as u32, arguments.len() as u32);
        self.arguments.extend_from_slice(arguments);
        self.push(Node::Con { con, first, arity }, hash)
    }

    fn push(&mut self, node: Node, hash: u32) -> Type {
        let ty = Type(self.nodes.len() as u32);
        self.nodes.push(node);
        self.table.insert_unique(spread(hash), (ty, hash), |(_, hash)| spread(*hash));
        ty
    }

    pub fn arrow(&mut self, from: Type, to: Type) -> Type {
        self.con(Con::ARROW, &[from, to])
    }

    /// `T1 → … → Tn → result`.
    pub fn arrows(&mut self, parameters: &[Type], result: Type) -> Type {
        parameters.iter().rfold(result, |to, from| self.arrow(*from, to))
    }

    pub fn as_var(&self, ty: Type) -> Option<Var> {
        match self.nodes[ty.index()] {
            Node::Var(var) => Some(var),
            Node::Con { .. } => None,
        }
    }

    pub fn is_var(&self, ty: Type) -> bool {
        self.as_var(ty).is_some()
    }

    pub fn as_con(&self, ty: Type) -> Option<(Con, &[Type])> {
        match self.nodes[ty.index()] {
            Node::Var(_) => None,
            Node::Con { con, first, arity } => {
                Some((con, &self.arguments[first as usize..][..arity as usize]))
            }
        }
    }

    /// The type's immediate parts. A variable has none.
    pub fn arguments(&self, ty: Type) -> &[Type] {
        self.as_con(ty).map_or(&[], |(_, arguments)| arguments)
    }

    /// Whether both have the same constructor and as many parts.
    pub fn same_head(&self, left: Type, right: Type) -> bool {
        match (self.as_con(left), self.as_con(right)) {
            (Some((a, these)), Some((b, those))) => a == b && these.len() == those.len(),
            _ => false,
        }
    }

    /// The variable and the body of `μX. T`.
    pub fn as_mu(&self, ty: Type) -> Option<(Type, Type)> {
        match self.as_con(ty)? {
            (Con::MU, &[var, body]) => Some((var, body)),
            _ => None,
        }
    }

    /// What a synonym stands for.
    pub fn expansion(&self, ty: Type) -> Option<Type> {
        let (con, arguments) = self.as_con(ty)?;
        arguments.last().copied().filter(|_| self.constructor(con).is_synonym)
    }

    /// The type with any synonyms at its top looked through.
    pub fn unalias(&self, mut ty: Type) -> Type {
        while let Some(expansion) = self.expansion(ty) {
            ty = expansion;
        }
        ty
    }
}

fn short_hash(value: impl std::hash::Hash) -> u32 {
    FxBuildHasher.hash_one(value) as u32
}

/// The table reads both ends of a 64-bit hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
