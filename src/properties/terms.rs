//! Random `tapl` terms. Few blind ones have a type, so most are built from the type they should have.

use super::Choices;

#[derive(Clone, Debug, PartialEq)]
enum Wanted {
    Nat,
    Bool,
    /// A type that the term may know nothing about.
    Opaque(usize),
    Arrow(Box<Wanted>, Box<Wanted>),
    Pair(Box<Wanted>, Box<Wanted>),
    List(Box<Wanted>),
}

impl Wanted {
    fn arrow(from: &Self, to: &Self) -> Self {
        Self::Arrow(Box::new(from.clone()), Box::new(to.clone()))
    }
}

#[derive(Clone, Debug)]
enum Known {
    Mono(Wanted),
    /// A function of type `∀a. a → a`.
    Identity,
}

/// Builds a term's text. The same choices build the same term, whichever way it is named.
pub struct Terms {
    choices: Choices,
    /// Whether each binder gets a name of its own. If not, a few names shadow each other.
    is_renamed: bool,
    /// Whether a subterm is now and then built for the wrong type.
    is_careless: bool,
    /// Each binder in scope: its short name, its own name and what it is known to be.
    scope: Vec<(&'static str, String, Known)>,
    binders: usize,
}

impl Terms {
    /// A term that has a type.
    pub fn typable(choices: &Choices) -> String {
        Self::build(choices, false, false)
    }

    /// A term that may have one.
    pub fn any(choices: &Choices, is_renamed: bool) -> String {
        Self::build(choices, is_renamed, true)
    }

    fn build(choices: &Choices, is_renamed: bool, is_careless: bool) -> String {
        let mut terms = Self {
            choices: choices.clone(),
            is_renamed,
            is_careless,
            scope: Vec::new(),
            binders: 0,
        };
        let (from, to) = (terms.ty(2), terms.ty(2));
        terms.term(&Wanted::arrow(&from, &to), 5)
    }

    fn ty(&mut self, depth: usize) -> Wanted {
        match self.choices.below(if depth == 0 { 4 } else { 8 }) {
            0 | 1 => Wanted::Opaque(self.choices.below(2)),
            2 => Wanted::Nat,
            3 => Wanted::Bool,
            4 | 5 => Wanted::arrow(&self.ty(depth - 1), &self.ty(depth - 1)),
            6 => Wanted::Pair(Box::new(self.ty(depth - 1)), Box::new(self.ty(depth - 1))),
            _ => Wanted::List(Box::new(self.ty(depth - 1))),
        }
    }

    /// Runs `inner` with a new binder in scope, whose name it is given. `other` is a name to avoid.
    fn binding(
        &mut self,
        known: Known,
        other: Option<usize>,
        inner: impl FnOnce(&mut Self, String) -> String,
    ) -> String {
        let avoided = other.map(|other| self.scope[other].0);
        let names: Vec<&str> =
            ["x", "y", "z", "f", "g"].into_iter().filter(|name| Some(*name) != avoided).collect();
        let short = self.choices.pick(&names);
        self.binders += 1;
        let name = if self.is_renamed { format!("v{}", self.binders) } else { short.to_owned() };
        self.scope.push((short, name.clone(), known));
        let text = inner(self, name);
        self.scope.pop();
        text
    }

    fn visible(&self) -> Vec<(String, Known)> {
        let is_shadowed = |index: usize| {
            self.scope[index + 1..].iter().any(|later| later.0 == self.scope[index].0)
        };
        (0..self.scope.len())
            .filter(|index| !is_shadowed(*index))
            .map(|index| (self.scope[index].1.clone(), self.scope[index].2.clone()))
            .collect()
    }

    fn term(&mut self, wanted: &Wanted, depth: usize) -> String {
        if self.is_careless && self.choices.below(24) == 23 {
            let names: Vec<String> =
                self.visible().into_iter().map(|(name, _)| name).chain(["0".to_owned()]).collect();
            return self.choices.pick(&names);
        }
        let Some(below) = depth.checked_sub(1) else { return self.simple(wanted, 0) };
        match self.choices.below(12) {
            0..=2 => self.simple(wanted, below),
            3..=5 => self.call(wanted, below),
            6 => format!(
                "(if {} then {} else {})",
                self.term(&Wanted::Bool, below),
                self.term(wanted, below),
                self.term(wanted, below)
            ),
            7 => {
                let ty = self.ty(1);
                let value = self.term(&ty, below);
                self.binding(Known::Mono(ty), None, |terms, name| {
                    format!("(let {name} = {value} in {})", terms.term(wanted, below))
                })
            }
            8 | 9 => {
                let own = Wanted::Opaque(2 + self.binders);
                let value = self.lambda(&own, &own, below);
                self.binding(Known::Identity, None, |terms, name| {
                    format!("(let {name} = {value} in {})", terms.term(wanted, below))
                })
            }
            10 => self.letrec(wanted, below),
            _ => format!("(fix {})", self.lambda(wanted, wanted, below)),
        }
    }

    fn lambda(&mut self, from: &Wanted, to: &Wanted, depth: usize) -> String {
        self.binding(Known::Mono(from.clone()), None, |terms, name| {
            format!("(λ{name}. {})", terms.term(to, depth))
        })
    }

    fn letrec(&mut self, wanted: &Wanted, depth: usize) -> String {
        let (from, to, other) = (self.ty(1), self.ty(0), self.ty(0));
        self.binding(Known::Mono(Wanted::arrow(&from, &to)), None, |terms, first| {
            terms.binding(
                Known::Mono(Wanted::arrow(&other, wanted)),
                Some(terms.scope.len() - 1),
                |terms, second| {
                    let (one, two) =
                        (terms.lambda(&from, &to, depth), terms.lambda(&other, wanted, depth));
                    format!(
                        "(letrec {first} = {one} and {second} = {two} in {})",
                        terms.term(wanted, depth)
                    )
                },
            )
        })
    }

    fn call(&mut self, wanted: &Wanted, depth: usize) -> String {
        let argument_of = |(name, known): (String, Known)| match known {
            Known::Identity => Some((name, wanted.clone())),
            Known::Mono(Wanted::Arrow(from, to)) if *to == *wanted => Some((name, *from)),
            Known::Mono(_) => None,
        };
        let functions: Vec<(String, Wanted)> =
            self.visible().into_iter().filter_map(argument_of).collect();
        let (function, argument) = match self.choices.below(4) {
            _ if !functions.is_empty() => self.choices.pick(&functions),
            0 => ("head".to_owned(), Wanted::List(Box::new(wanted.clone()))),
            1 => ("fst".to_owned(), Wanted::Pair(Box::new(wanted.clone()), Box::new(self.ty(0)))),
            _ => {
                let argument = self.ty(1);
                (self.term(&Wanted::arrow(&argument, wanted), depth), argument)
            }
        };
        format!("({function} {})", self.term(&argument, depth))
    }

    /// A variable, or what builds the type directly.
    fn simple(&mut self, wanted: &Wanted, depth: usize) -> String {
        let fits = |known: &Known| match (known, wanted) {
            (Known::Identity, Wanted::Arrow(from, to)) => from == to,
            (known, _) => matches!(known, Known::Mono(ty) if ty == wanted),
        };
        let names: Vec<String> = self
            .visible()
            .into_iter()
            .filter(|(_, known)| fits(known))
            .map(|(name, _)| name)
            .collect();
        match wanted {
            _ if !names.is_empty() && self.choices.below(4) < 3 => self.choices.pick(&names),
            Wanted::Nat if depth > 0 => format!(
                "({} + succ {})",
                self.term(wanted, depth - 1),
                self.term(wanted, depth - 1)
            ),
            Wanted::Nat => "0".to_owned(),
            Wanted::Bool if depth > 0 => format!("(iszero {})", self.term(&Wanted::Nat, depth)),
            Wanted::Bool => "true".to_owned(),
            Wanted::Opaque(_) => "(head nil)".to_owned(),
            Wanted::Arrow(from, to) => self.lambda(from, to, depth),
            Wanted::Pair(first, second) => {
                format!("({}, {})", self.term(first, depth), self.term(second, depth))
            }
            Wanted::List(item) => format!("(cons {} nil)", self.term(item, depth)),
        }
    }
}
