//! The core language that every notation is lowered to.
//!
//! A pattern is a term too: it is typed as the expression it looks like, with its variables bound
//! to fresh types. Operators, literals, tuples and lists are typed constants.

use std::ops::Index;
use std::rc::Rc;

use crate::error::Error;
use crate::source::{Source, Span};
use crate::types::{Con, Predicate, Scheme, Symbol, Type, Types};

/// A term in a [`Terms`] arena. Its subterms always have smaller indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TermId(u32);

/// One place where a name is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BinderId(u32);

/// One `x = t` of a `let`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BindingId(u32);

#[derive(Clone, Debug)]
pub enum Term {
    /// `x`
    Var(Symbol),
    /// Something that no binding can shadow: a literal, a tuple's constructor, a wildcard.
    Const(Rc<Constant>),
    /// `λx. t` or `λx:T. t`
    Abs { parameter: BinderId, annotation: Option<Type>, body: TermId },
    /// `t1 t2`
    App(TermId, TermId),
    /// `if t1 then t2 else t3`
    If(TermId, TermId, TermId),
    /// `t as T`
    As(TermId, Type),
    /// `let … in t` or `letrec … in t`
    Let { definition: Definition, body: TermId },
    /// `match`, `function`, a clausal definition or a list of guards.
    Match(Box<Match>),
    /// Something that parses but is wrong, such as a name bound twice. It fails its statement only.
    Invalid(Error),
}

#[derive(Clone, Debug)]
pub struct Constant {
    /// How it is shown where it has no text of its own: `(,)`.
    pub label: String,
    pub scheme: Scheme,
    pub role: Role,
}

/// What the rules and the value restriction need to know about a constant or a global name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// Applied to values, it is a value. OCaml counts `raise` as one too.
    Constructor,
    /// `a; b`, which OCaml counts as a value if `b` is one.
    Sequence,
    /// A numeral of the type of `0`.
    Zero,
    True,
    False,
    Succ,
    Pred,
    IsZero,
    Fix,
}

#[derive(Clone, Copy, Debug)]
pub struct Binder {
    pub name: Symbol,
    pub span: Span,
}

/// The bindings of one `let`, joined by `and`.
#[derive(Clone, Debug)]
pub struct Definition {
    pub bindings: Box<[BindingId]>,
    pub recursive: bool,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub target: Target,
    pub value: TermId,
    /// A rigid signature, for a target that is a name. Recursive calls use it.
    pub signature: Option<Rc<Scheme>>,
    /// Variables of annotations inside the value that are rigid and belong to this binding, as
    /// in SML. Only the scheme's variables and context count.
    pub scoped: Option<Rc<Scheme>>,
    pub span: Span,
}

/// The left side of a binding.
#[derive(Clone, Debug)]
pub enum Target {
    Name(BinderId),
    Pattern { binders: Vec<BinderId>, pattern: TermId },
}

impl Binding {
    /// `x = t`, with no signature.
    pub fn plain(binder: BinderId, value: TermId, span: Span) -> Self {
        Self { target: Target::Name(binder), value, signature: None, scoped: None, span }
    }

    pub fn binders(&self) -> &[BinderId] {
        match &self.target {
            Target::Name(binder) => std::slice::from_ref(binder),
            Target::Pattern { binders, .. } => binders,
        }
    }
}

/// With a scrutinee, each arm has one pattern. Without, the arms all have the same number, and
/// the whole is a function of that many arguments: of none, for a list of guards.
#[derive(Clone, Debug)]
pub struct Match {
    pub scrutinee: Option<TermId>,
    /// Never empty.
    pub arms: Vec<Arm>,
    /// Whether pattern variables are generalised as a `let`'s are, as in OCaml's `match`.
    pub polymorphic: bool,
}

#[derive(Clone, Debug)]
pub struct Arm {
    /// In scope in the patterns, the guard and the body.
    pub binders: Vec<BinderId>,
    pub patterns: Vec<TermId>,
    pub guard: Option<TermId>,
    pub body: TermId,
}

/// Whether a term's span holds the term as it should be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Written,
    /// Made by lowering, as `(+) 1` is within `1 + 2`. The span only says where.
    Implied,
}

/// The arena of one program's terms.
#[derive(Clone, Debug, Default)]
pub struct Terms {
    terms: Vec<Term>,
    places: Vec<(Span, Spelling)>,
    binders: Vec<Binder>,
    bindings: Vec<Binding>,
}

macro_rules! arena {
    ($id:ident, $item:ty, $field:ident) => {
        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Terms {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }
    };
}
arena!(TermId, Term, terms);
arena!(BinderId, Binder, binders);
arena!(BindingId, Binding, bindings);

impl Terms {
    pub fn add(&mut self, term: Term, span: Span, spelling: Spelling) -> TermId {
        self.terms.push(term);
        self.places.push((span, spelling));
        TermId(self.terms.len() as u32 - 1)
    }

    pub fn add_binder(&mut self, name: Symbol, span: Span) -> BinderId {
        self.binders.push(Binder { name, span });
        BinderId(self.binders.len() as u32 - 1)
    }

    pub fn add_binding(&mut self, binding: Binding) -> BindingId {
        self.bindings.push(binding);
        BindingId(self.bindings.len() as u32 - 1)
    }

    pub fn span(&self, term: TermId) -> Span {
        self.places[term.index()].0
    }

    pub fn spelling(&self, term: TermId) -> Spelling {
        self.places[term.index()].1
    }

    /// Changes where a term is said to be, and whether the text there is the term.
    pub fn place(&mut self, term: TermId, span: Span, spelling: Spelling) {
        self.places[term.index()] = (span, spelling);
    }

    pub fn term_count(&self) -> usize {
        self.terms.len()
    }

    pub fn binder_count(&self) -> usize {
        self.binders.len()
    }
}

/// A data type. Its constructors take their fields one at a time; ML's have a single tuple field.
#[derive(Clone, Debug)]
pub struct DataType {
    pub con: Con,
    /// Distinct variables.
    pub parameters: Vec<Type>,
    pub constructors: Vec<(Symbol, Vec<Type>)>,
    pub deriving: Vec<Deriving>,
}

#[derive(Clone, Copy, Debug)]
pub enum Deriving {
    /// Haskell's: the instance asks of the parameters only what the fields need, and must exist.
    Required(Symbol, Span),
    /// SML's equality: it exists if the fields allow it, and asks it of every parameter.
    IfPossible(Symbol),
}

#[derive(Clone, Debug)]
pub struct Class {
    pub name: Symbol,
    pub superclasses: Vec<Symbol>,
    /// SML's overloading: a variable of this class is never generalised, and if its statement
    /// leaves it open it becomes this type.
    pub default: Option<Type>,
    /// Whether a tuple of any length is an instance when its parts are.
    pub has_tuples: bool,
}

/// `instance context => class head`, where the head is a constructor on distinct variables.
#[derive(Clone, Debug)]
pub struct Instance {
    pub class: Symbol,
    pub head: Type,
    pub context: Vec<Predicate>,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Term(TermId),
    /// One problem, which succeeds or fails as a whole.
    Define(Definition),
    /// A Haskell file's definitions: one `letrec`, of which each group is its own problem.
    Module(Box<[BindingId]>),
    /// A binding to hold against its signature that defines nothing: an instance's method.
    Check(BindingId),
    /// `f : T`. Variables that the scheme leaves free are unknowns of Γ.
    Assume {
        name: Symbol,
        scheme: Scheme,
        role: Role,
    },
    /// Types that may mention each other.
    Data(Vec<DataType>),
    Class(Class),
    /// Instances that may rely on each other, each with its place.
    Instances(Vec<(Instance, Span)>),
    /// A declaration that parses but is wrong. The names that it would have bound take any type.
    Invalid {
        names: Vec<Symbol>,
        error: Error,
    },
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

/// One input, lowered. Statements are in typing order, and are reported in the order of their spans.
#[derive(Clone, Debug)]
pub struct Program {
    pub source: Source,
    pub terms: Terms,
    pub statements: Vec<Statement>,
}

impl Program {
    /// Whether a term is `(,) t`, as in the pair that an SML operator is applied to.
    fn is_pairing(&self, term: TermId) -> bool {
        matches!(self.terms[term], Term::App(head, _) if matches!(&self.terms[head], Term::Const(constant) if constant.label == "(,)"))
    }

    /// A term on one line of about `most` characters at the most, in the user's own words.
    pub fn quote(&self, types: &Types, term: TermId, most: usize) -> String {
        let terms = &self.terms;
        if terms.spelling(term) == Spelling::Written {
            return self.source.quote(terms.span(term), most);
        }
        // Each level halves the room, so this recursion is shallow.
        let part = |term: TermId| {
            if most < 8 { "…".to_owned() } else { self.quote(types, term, most * 2 / 3) }
        };
        match &terms[term] {
            Term::Var(name) => display_name(types.symbols.name(*name)),
            Term::Const(constant) => constant.label.clone(),
            Term::App(function, second) if self.is_pairing(*function) => {
                let Term::App(_, first) = terms[*function] else { return String::new() };
                format!("({}, {})", part(first), part(*second))
            }
            Term::App(function, argument) => {
                let wrap = |text: String, bare: bool| {
                    if bare || is_atomic(&text) { text } else { format!("({text})") }
                };
                let is_call = terms.spelling(*function) == Spelling::Implied
                    && matches!(terms[*function], Term::App(..));
                format!("{} {}", wrap(part(*function), is_call), wrap(part(*argument), false))
            }
            Term::Abs { parameter, annotation, body } => {
                let name = types.symbols.name(terms[*parameter].name);
                let annotation =
                    annotation.map(|ty| format!(":{}", types.show_briefly(ty))).unwrap_or_default();
                format!("λ{name}{annotation}. {}", part(*body))
            }
            Term::As(inner, ty) => format!("{} : {}", part(*inner), types.show_briefly(*ty)),
            _ => self.source.quote(terms.span(term), most),
        }
    }
}

/// A name as it is written on its own: an operator in parentheses.
pub fn display_name(name: &str) -> String {
    match name.chars().next() {
        Some(c) if c.is_alphanumeric() || "_([".contains(c) => name.to_owned(),
        _ if name.starts_with('*') || name.ends_with('*') => format!("( {name} )"),
        _ => format!("({name})"),
    }
}

/// Whether the text has no space outside brackets.
fn is_atomic(text: &str) -> bool {
    let mut depth = 0_i32;
    text.chars().all(|c| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        c != ' ' || depth > 0
    })
}
