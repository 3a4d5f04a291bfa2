//! Interned names.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A name of a term, a type, a variable or a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The table of every [`Symbol`].
#[derive(Clone, Debug, Default)]
pub struct Symbols(IndexSet<Box<str>, FxBuildHasher>);

impl Symbols {
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| Symbol(self.0.insert_full(name.into()).0 as u32))
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.0.get_index_of(name).map(|index| Symbol(index as u32))
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.0[symbol.index()]
    }

    /// Whether any name has one of these letters in it.
    pub fn any_has<const N: usize>(&self, letters: [char; N]) -> bool {
        self.0.iter().any(|name| name.contains(letters))
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }
}
