//! Γ between statements: the global names, and what has been learned about their unknowns.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::limits;
use crate::term::Role;
use crate::types::{Con, Predicate, Scheme, Substitution, Symbol, Type, Types, Var};

/// Where a global name came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Provenance {
    Prelude,
    Assumed,
    Defined,
    /// Its definition has no type, so it takes any.
    Failed,
}

/// What Γ knows of a name.
#[derive(Clone, Debug)]
pub struct Global {
    pub scheme: Rc<Scheme>,
    pub role: Role,
    pub provenance: Provenance,
    /// Whether the scheme has free variables.
    pub is_open: bool,
    /// The failed definitions that its type rests on. A failed one rests on itself.
    pub rests_on: Vec<Symbol>,
}

/// The global names. Γ's free variables are of two kinds. An *unknown* comes from an assumption,
/// and only a definition can fix it. Any other is *weak*, and its first successful use fixes it.
#[derive(Clone, Debug, Default)]
pub struct Context {
    names: Vec<Option<(Symbol, Global)>>,
    unknowns: IndexSet<Type, FxBuildHasher>,
    /// What Γ's free variables have been fixed to. An image may hold a variable that was fixed
    /// later.
    learned: Substitution,
    weak_count: u32,
    /// The numbers that the supply must skip, since an unknown already has that name.
    taken: BTreeSet<u32>,
    /// Class constraints on free variables.
    pub pending: Vec<Predicate>,
    /// For each declared type, its place among them.
    type_ranks: FxHashMap<Con, usize>,
    /// For each weak variable, how many types had been declared when it arose.
    weak_ranks: FxHashMap<Type, usize>,
    /// The data types that have a constructor of each name, oldest first.
    owners: FxHashMap<Symbol, Vec<Con>>,
}

impl Context {
    pub fn get(&self, name: Symbol) -> Option<&Global> {
        self.names.get(name.index())?.as_ref().map(|(_, global)| global)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Symbol, &Global)> {
        self.names.iter().flatten().map(|(name, global)| (*name, global))
    }

    /// Binds a name, hiding what it stood for before.
    pub fn bind(&mut self, name: Symbol, global: Global) {
        if name.index() >= self.names.len() {
            self.names.resize(name.index() + 1, None);
        }
        self.names[name.index()] = Some((name, global));
    }

    /// Binds a name whose scheme's free variables are unknowns.
    pub fn assume(
        &mut self,
        types: &Types,
        name: Symbol,
        scheme: Scheme,
        role: Role,
        provenance: Provenance,
    ) {
        let free = scheme.free_variables(types);
        let is_open = !free.is_empty();
        self.taken.extend(free.iter().filter_map(|var| supply_number(types, *var)));
        self.unknowns.extend(free);
        let rests_on = Vec::from_iter((provenance == Provenance::Failed).then_some(name));
        self.bind(name, Global { scheme: Rc::new(scheme), role, provenance, is_open, rests_on });
    }

    /// Makes `name` stand for what `old` does. With no `old`, takes the library's value of that
    /// name out of scope.
    pub fn alias(&mut self, name: Symbol, old: Option<Symbol>) {
        match old.and_then(|old| self.get(old)).cloned() {
            Some(global) => self.bind(name, global),
            None if self.get(name).is_some_and(|own| own.provenance == Provenance::Prelude) => {
                self.names[name.index()] = None;
            }
            None => {}
        }
    }

    /// Moves the meaning of `saved` to `name`. If there is none, `name` goes out of scope.
    pub fn restore(&mut self, name: Symbol, saved: Symbol) {
        let meaning = self.names.get_mut(saved.index()).and_then(Option::take);
        if let Some(entry) = self.names.get_mut(name.index()) {
            *entry = meaning;
        }
    }

    /// Gives the name of a failed definition the type `∀X. X`, so that its uses cause no more
    /// errors.
    pub fn give_up_on(&mut self, types: &mut Types, name: Symbol) {
        let any = types.lettered(0);
        self.assume(
            types,
            name,
            Scheme::closed(types, Vec::new(), any),
            Role::Plain,
            Provenance::Failed,
        );
    }

    /// The failed definitions that the types of these names rest on, by first use.
    pub fn failures_under(&self, names: impl Iterator<Item = Symbol>) -> Vec<Symbol> {
        let all = names.filter_map(|name| self.get(name)).flat_map(|global| &global.rests_on);
        all.copied()
            .collect::<IndexSet<Symbol, FxBuildHasher>>()
            .into_iter()
            .take(limits::RESTS_ON)
            .collect()
    }

    /// The unknowns, the earliest first.
    pub fn unknowns(&self) -> &IndexSet<Type, FxBuildHasher> {
        &self.unknowns
    }

    /// In order, the supply's numbers whose names are in use in Γ or among `written`.
    pub fn taken_numbers(&self, types: &Types, written: &[Type]) -> Vec<u32> {
        let mut taken: Vec<u32> = self
            .taken
            .iter()
            .copied()
            .chain(written.iter().filter_map(|var| supply_number(types, *var)))
            .collect();
        taken.sort();
        taken
    }

    /// A new free variable of Γ.
    pub fn new_variable(&mut self, types: &mut Types, is_unknown: bool) -> Type {
        self.weak_count += 1;
        let var = types.var(Var::Weak(self.weak_count));
        if is_unknown {
            self.unknowns.insert(var);
        } else {
            self.weak_ranks.insert(var, self.type_ranks.len());
        }
        var
    }

    /// Fixes a free variable of Γ. The weak variables in its type become at least as old as it is.
    pub fn learn(&mut self, types: &Types, var: Type, ty: Type) {
        self.learned.bind(var, ty);
        if let Some(&rank) = self.weak_ranks.get(&var) {
            for inner in types.variables(&[ty]) {
                self.weak_ranks.entry(inner).and_modify(|own| *own = rank.min(*own));
            }
        }
    }

    /// Notes that these types have now been declared, which is later than every weak variable so
    /// far.
    pub fn introduce(&mut self, declared: impl Iterator<Item = Con>) {
        for con in declared {
            let rank = self.type_ranks.len();
            self.type_ranks.entry(con).or_insert(rank);
        }
    }

    /// A type in `image` that was declared after the weak variable arose, and so cannot be in it.
    pub fn declared_after(&self, types: &Types, var: Type, image: Type) -> Option<Con> {
        let rank = self.weak_ranks.get(&var).filter(|rank| **rank < self.type_ranks.len())?;
        let mut used = types.postorder(&[image]).into_iter().filter_map(|ty| types.as_con(ty));
        used.find(|(con, _)| self.type_ranks.get(con) >= Some(rank)).map(|(con, _)| con)
    }

    /// Notes that the name now stands for a constructor of this type.
    pub fn note_owner(&mut self, name: Symbol, owner: Con) {
        self.owners.entry(name).or_default().push(owner);
    }

    /// The types whose constructor of this name a later declaration has hidden.
    pub fn hidden_owners(&self, name: Symbol) -> &[Con] {
        self.owners.get(&name).and_then(|all| all.split_last()).map_or(&[], |(_, hidden)| hidden)
    }

    /// What a free variable has turned out to be.
    pub fn meaning(&mut self, types: &mut Types, var: Type) -> Type {
        let Some(mut ty) = self.learned.get(var) else { return var };
        loop {
            let next = self.learned.apply(types, ty);
            if next == ty {
                self.learned.bind(var, ty);
                return ty;
            }
            ty = next;
        }
    }

    /// Brings a name's scheme up to date with what has been learned, and returns its free
    /// variables.
    pub fn refresh(&mut self, types: &mut Types, name: Symbol) -> Vec<Type> {
        let Some(mut global) = self.get(name).filter(|global| global.is_open).cloned() else {
            return Vec::new();
        };
        let free = global.scheme.free_variables(types);
        let meanings: Vec<Type> = free.iter().map(|var| self.meaning(types, *var)).collect();
        let now_free = types.variables(&meanings);
        if meanings != free {
            let mut update: Substitution = free.into_iter().zip(meanings).collect();
            for captor in global.scheme.variables().iter().filter(|var| now_free.contains(var)) {
                update.bind(*captor, types.anonymous());
            }
            let scheme = global.scheme.map(types, |var| update.get(var));
            // A constraint on what has become a known type was checked when that was learned.
            let open = scheme.context().iter().filter(|predicate| !types.is_ground(predicate.ty));
            let (variables, open) = (scheme.variables().to_vec(), open.copied().collect());
            global.scheme = Rc::new(Scheme::new(types, variables, open, scheme.body()));
            global.is_open = !now_free.is_empty();
            self.bind(name, global);
        }
        now_free
    }
}

/// The number under which the supply would hand out a written variable's name.
fn supply_number(types: &Types, var: Type) -> Option<u32> {
    let Var::Named(name) = types.as_var(var)? else { return None };
    types.course().names.fresh_index(types.notation(), types.symbols.name(name))
}
