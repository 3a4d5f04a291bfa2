//! Statements and declarations, and the program that they make up.

use super::{BindingId, Definition, Role, TermId, Terms};
use crate::error::{Error, ErrorKind};
use crate::source::Source;
use crate::span::Span;
use crate::types::{Con, Predicate, Scheme, Symbol, Type};

/// A data type. Its constructors take their fields one at a time; ML's have a single tuple field.
#[derive(Clone, Debug)]
pub struct DataType {
    /// The fields of an OCaml record, as a tuple in which the mutable ones are references.
    pub record: Option<Type>,
    pub con: Con,
    /// Distinct variables.
    pub parameters: Vec<Type>,
    /// What every constructor asks of the parameters: equality, of SML's `''a`.
    pub context: Vec<Predicate>,
    pub constructors: Vec<(Symbol, Vec<Type>)>,
    pub deriving: Vec<Deriving>,
}

impl DataType {
    /// The types of the fields of all its constructors, or of its record.
    pub fn fields(&self) -> impl Iterator<Item = Type> {
        self.constructors.iter().flat_map(|(_, fields)| fields).chain(&self.record).copied()
    }
}

/// A class whose instance for a data type is worked out from its fields.
#[derive(Clone, Copy, Debug)]
pub enum Deriving {
    /// Haskell's: the instance asks of the parameters only what the fields need, and must exist.
    Required(Symbol, Span),
    /// SML's equality: it exists if the fields allow it, and asks it of every parameter.
    IfPossible(Symbol),
}

/// A type class, or one of the classes that stand for SML's equality and overloading.
#[derive(Clone, Debug)]
pub struct Class {
    pub name: Symbol,
    pub superclasses: Vec<Symbol>,
    /// SML's overloading: a variable of this class is never generalised, and if its statement
    /// leaves it open it becomes this type.
    pub default: Option<Type>,
    /// A tuple of up to this many parts is an instance when its parts are.
    pub widest_tuple: usize,
    /// Haskell's defaulting, if the class is a standard one: the types to try, in order, for a
    /// variable that no type mentions. Only `Num` lists any.
    pub defaulting: Option<Vec<Type>>,
}

/// `instance context => class head`, where the head is a constructor on distinct variables.
#[derive(Clone, Debug)]
pub struct Instance {
    pub class: Symbol,
    pub head: Type,
    pub context: Vec<Predicate>,
}

/// What a statement says. Only terms and bindings are typed; the rest declare something.
#[derive(Clone, Debug)]
pub enum StatementKind {
    /// A bare term.
    Term(TermId),
    /// A top-level `let`. It is one problem, which succeeds or fails as a whole.
    Define(Definition),
    /// A Haskell file's definitions: one `letrec`, of which each group is its own problem.
    Module(Box<[BindingId]>),
    /// A binding that is checked against its signature, and defines nothing: an instance's method.
    Check(BindingId),
    /// `f : T`. Variables that the scheme leaves free are unknowns of Γ.
    Assume {
        name: Symbol,
        scheme: Scheme,
        role: Role,
    },
    /// What `open` and `import` do: each name stands for a library's value, or now for none.
    Import(Vec<(Symbol, Option<Symbol>)>),
    /// Ends a judgement's context: each name gets back the meaning that is saved under the other.
    Restore(Vec<(Symbol, Symbol)>),
    /// Types that may mention each other.
    Data(Vec<DataType>),
    Class(Class),
    /// Instances that may rely on each other, each with its place.
    Instances(Vec<(Instance, Span)>),
    /// The start of SML's `local`, within which one declaration can settle another's overloading.
    BeginLocal,
    EndLocal,
    /// A declaration that parses but is wrong. The names that it would have bound take any type.
    Invalid {
        names: Vec<Symbol>,
        error: Error,
    },
}

impl StatementKind {
    /// The names that a declaration binds. A definition's are its bindings' binders, and not here.
    pub fn declared_names(&self) -> Vec<Symbol> {
        match self {
            Self::Assume { name, .. } => vec![*name],
            Self::Import(aliases) => aliases.iter().map(|(name, _)| *name).collect(),
            Self::Data(group) => {
                group.iter().flat_map(|data| &data.constructors).map(|(name, _)| *name).collect()
            }
            Self::Invalid { names, .. } => names.clone(),
            _ => Vec::new(),
        }
    }
}

/// A statement with its place.
#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

/// One input, lowered. Statements are in typing order, and are reported in the order of their
/// spans.
#[derive(Clone, Debug)]
pub struct Program {
    pub source: Source,
    pub terms: Terms,
    pub statements: Vec<Statement>,
}

impl Program {
    /// The error of the first declaration that could not be read, and was passed over.
    pub fn unread(&self) -> Option<&Error> {
        self.statements.iter().find_map(|statement| match &statement.kind {
            StatementKind::Invalid { error, .. } if error.kind() == ErrorKind::Syntax => {
                Some(error)
            }
            _ => None,
        })
    }
}
