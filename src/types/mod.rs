//! Types, schemes, substitutions and one-way matching.
//!
//! A type is an index into a [`Types`] arena. Nodes are immutable and hash-consed, so two types
//! are equal exactly when their indices are, and equal parts are always shared.

mod application;
mod ascii;
mod constructor;
mod forms;
mod matching;
mod print;
mod record;
mod scheme;
mod show;
mod substitution;
mod symbol;
mod walk;

use std::cell::{Cell, RefCell};
use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub use ascii::ascii;
pub use constructor::{Con, Constructor, Form, Variance};
pub use matching::{Mismatch, match_types};
pub use print::Printer;
pub use record::HasField;
pub use scheme::{Predicate, Scheme};
pub use show::shortened;
pub use substitution::{Substitution, sides};
pub use symbol::{Symbol, Symbols};
pub use walk::NodeMap;

use crate::course::Course;
use crate::error::Error;
use crate::limits;
use crate::notation::Notation;
use crate::options::Options;

/// A type in a [`Types`] arena. Its parts always have smaller indices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Type(u32);

impl Type {
    pub const BOOL: Self = Self(0);
    /// `Nat`, `int` or `Int`, as the notation calls it.
    pub const NAT: Self = Self(1);
    pub const UNIT: Self = Self(2);

    /// Its place in the arena.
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
enum Shape {
    Var(Var),
    Con { con: Con, first: u32, arity: u32, is_ground: bool },
}

#[derive(Clone, Copy, Debug)]
struct Node {
    shape: Shape,
    /// The first node made whose newest part is this one. Most nodes are found here, next to
    /// what was just built, and never enter the hash table, whose probes miss the cache.
    parent: Type,
}

/// `Bool` is made first, so it is no node's parent and no variable.
const NONE: Type = Type::BOOL;

/// The arena that owns every type, constructor and name of one session.
#[derive(Clone, Debug)]
pub struct Types {
    pub symbols: Symbols,
    notation: Notation,
    course: Arc<Course>,
    constructors: Vec<Constructor>,
    /// The constructors `(,)`, `(,,)` and so on, by their width.
    partial_tuples: FxHashMap<usize, Con>,
    /// The constructors of SML's records, by their labels.
    records: FxHashMap<Vec<Symbol>, Con>,
    /// The label that each field constraint's class stands for.
    field_labels: FxHashMap<Symbol, Symbol>,
    nodes: Vec<Node>,
    arguments: Vec<Type>,
    /// Each node with its hash, so that growing the table reads no node.
    table: HashTable<(Type, u32)>,
    /// The supply's variables, by number.
    fresh: Vec<Type>,
    /// The variables of finished types, by first appearance.
    lettered: Vec<Type>,
    /// The number of the last anonymous variable.
    anonymous: u32,
    node_limit: usize,
    /// Nodes that traversals have visited.
    visits: Cell<usize>,
    /// Scratch tables, which each traversal clears and reuses.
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
        Self::for_course(notation, Arc::default())
    }

    /// An arena for bare equations, whose constructors are spelled as they are read.
    pub fn for_equations(options: &Options) -> Self {
        Self::for_course(Notation::Tapl, Arc::clone(&options.course))
    }

    /// An arena whose types are printed as the course prints them.
    pub fn for_course(notation: Notation, course: Arc<Course>) -> Self {
        let mut symbols = Symbols::default();
        let constructors = constructor::built_in(notation, &mut symbols);
        let mut types = Self {
            symbols,
            notation,
            course,
            constructors,
            partial_tuples: FxHashMap::default(),
            records: FxHashMap::default(),
            field_labels: FxHashMap::default(),
            nodes: Vec::new(),
            arguments: Vec::new(),
            table: HashTable::new(),
            fresh: Vec::new(),
            lettered: Vec::new(),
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

    pub fn course(&self) -> &Course {
        &self.course
    }

    /// Changes the course, to one that names variables as the present one does.
    pub fn set_course(&mut self, course: Arc<Course>) {
        self.course = course;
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

    /// A point that [`Self::roll_back`] can return to.
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { nodes: self.nodes.len(), arguments: self.arguments.len() }
    }

    /// Frees every type made since the checkpoint. None of them may be used again.
    pub fn roll_back(&mut self, to: Checkpoint) {
        for ty in (to.nodes..self.nodes.len()).rev().map(|index| Type(index as u32)) {
            let hash =
                match (self.nodes[ty.index()].shape, self.arguments(ty).iter().max().copied()) {
                    (Shape::Var(Var::Fresh(number)), _) => {
                        self.fresh[number as usize] = NONE;
                        continue;
                    }
                    (_, Some(newest)) if self.nodes[newest.index()].parent == ty => {
                        self.nodes[newest.index()].parent = NONE;
                        continue;
                    }
                    (Shape::Var(var), _) => short_hash(var),
                    (Shape::Con { con, .. }, _) => short_hash((con, self.arguments(ty))),
                };
            if let Ok(entry) = self.table.find_entry(spread(hash), |(found, _)| *found == ty) {
                entry.remove();
            }
        }
        self.lettered.clear();
        self.nodes.truncate(to.nodes);
        self.arguments.truncate(to.arguments);
    }

    /// The type that is this variable.
    pub fn var(&mut self, var: Var) -> Type {
        let Var::Fresh(number) = var else {
            return self
                .find_var(var)
                .unwrap_or_else(|| self.push_hashed(Shape::Var(var), short_hash(var)));
        };
        let number = number as usize;
        if number >= self.fresh.len() {
            self.fresh.resize(number + 1, NONE);
        }
        if self.fresh[number] == NONE {
            self.fresh[number] = self.push(Shape::Var(var));
        }
        self.fresh[number]
    }

    /// A variable that is not from the supply, if it has been made.
    fn find_var(&self, var: Var) -> Option<Type> {
        let hash = short_hash(var);
        let same = |&(ty, other): &(Type, u32)| other == hash && self.as_var(ty) == Some(var);
        self.table.find(spread(hash), same).map(|(ty, _)| *ty)
    }

    /// The variable that appears `index`th in a finished type: `?X0`, `'a` or `a` for the first.
    pub fn lettered(&mut self, index: usize) -> Type {
        while self.lettered.len() <= index {
            let var = self.named(&self.course.names.finished(self.notation, self.lettered.len()));
            self.lettered.push(var);
        }
        self.lettered[index]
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

    /// A constructor on its arguments. An equal type that exists already is returned, not made
    /// again.
    pub fn con(&mut self, con: Con, arguments: &[Type]) -> Type {
        if let (Con::APPLY, &[function, argument]) = (con, arguments)
            && let Some(merged) = self.merged(function, argument)
        {
            return merged;
        }
        let is_it = |types: &Self, ty: Type| {
            types.as_con(ty).is_some_and(|found| found.0 == con && found.1.iter().eq(arguments))
        };
        if let Some(newest) = arguments.iter().max() {
            let parent = self.nodes[newest.index()].parent;
            if parent == NONE {
                let shape = self.shape(con, arguments);
                let ty = self.push(shape);
                self.nodes[newest.index()].parent = ty;
                return ty;
            }
            if is_it(self, parent) {
                return parent;
            }
        }
        let hash = short_hash((con, arguments));
        if let Some((ty, _)) =
            self.table.find(spread(hash), |&(ty, other)| other == hash && is_it(self, ty))
        {
            return *ty;
        }
        let shape = self.shape(con, arguments);
        self.push_hashed(shape, hash)
    }

    fn shape(&mut self, con: Con, arguments: &[Type]) -> Shape {
        let (first, arity) = (self.arguments.len() as u32, arguments.len() as u32);
        self.arguments.extend(arguments.iter().copied());
        Shape::Con {
            con,
            first,
            arity,
            is_ground: arguments.iter().all(|part| self.is_ground(*part)),
        }
    }

    fn push(&mut self, shape: Shape) -> Type {
        self.nodes.push(Node { shape, parent: NONE });
        Type(self.nodes.len() as u32 - 1)
    }

    fn push_hashed(&mut self, shape: Shape, hash: u32) -> Type {
        let ty = self.push(shape);
        self.table.insert_unique(spread(hash), (ty, hash), |(_, hash)| spread(*hash));
        ty
    }

    pub fn as_var(&self, ty: Type) -> Option<Var> {
        match self.nodes[ty.index()].shape {
            Shape::Var(var) => Some(var),
            Shape::Con { .. } => None,
        }
    }

    pub fn is_var(&self, ty: Type) -> bool {
        self.as_var(ty).is_some()
    }

    /// Whether there is no variable in it.
    pub fn is_ground(&self, ty: Type) -> bool {
        matches!(self.nodes[ty.index()].shape, Shape::Con { is_ground: true, .. })
    }

    /// The constructor and its arguments, unless the type is a variable.
    pub fn as_con(&self, ty: Type) -> Option<(Con, &[Type])> {
        match self.nodes[ty.index()].shape {
            Shape::Var(_) => None,
            Shape::Con { con, first, arity, .. } => {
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
}

fn short_hash(value: impl std::hash::Hash) -> u32 {
    FxBuildHasher.hash_one(value) as u32
}

/// The table reads both ends of a 64-bit hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
