//! The options that every command shares, under the names that users type.

use std::sync::Arc;

use crate::choice::{choice, not_one_of};
use crate::course::{self, Course};
use crate::error::{Error, ErrorKind};
use crate::notation::Notation;

choice! {
    /// How `let` is typed.
    pub LetRule {
        /// CT-LetPoly: each use gets its own copy of the bound term.
        Substitute = "substitute",
        /// Type schemes, as in §22.7.
        Generalize = "generalize",
        /// T-Let: no polymorphism.
        Mono = "mono",
    }
}

choice! {
    /// Whose constraint rules are used.
    pub RuleSet {
        /// Figure 22-1.
        Tapl = "tapl",
        /// `if` has a fresh result.
        FreshIf = "cs3110",
        /// A variable for each subterm.
        PerNode = "per-node",
    }
}

choice! {
    /// The algorithm that finds a type.
    pub Method {
        /// Generate constraints, then solve them.
        Constraints = "constraints",
        /// Damas and Milner's Algorithm W.
        W = "w",
        /// Algorithm J: unify each equation as it arises.
        J = "j",
    }
}

choice! {
    /// How recursive definitions are typed.
    pub Recursion {
        /// Recursive calls are monomorphic.
        Milner = "milner",
        /// Mycroft's iteration from `∀a. a`.
        Iterative = "iterative",
    }
}

choice! {
    /// Whether a `letrec` is split into its strongly connected groups.
    pub Grouping {
        /// Each group is generalised before the next is typed.
        Split = "split",
        /// All the names form one group.
        Whole = "whole",
    }
}

choice! {
    /// Which side of the slash holds the variable in `[a / b]`.
    pub Slash {
        /// `[T / X]`.
        TypeFirst = "type/var",
        /// `[X / T]`.
        VariableFirst = "var/type",
    }
}

/// The names that a program may use without defining them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Prelude {
    /// The notation's own.
    Default,
    /// That of Cardelli's *Basic Polymorphic Typechecking*.
    Cardelli,
    /// Haskell without classes.
    Kfpts,
    /// Haskell with today's Prelude, which has `Foldable` and `Traversable`.
    Ghc,
    /// Only what the notation's syntax needs.
    None,
    /// The user's own assumptions.
    Text { name: String, text: String },
}

/// Which names in bare equations are variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Variables {
    /// Decided from the text.
    Detect,
    /// Those that start with a capital.
    Upper,
    /// Those that start with a small letter.
    Lower,
    /// Exactly these.
    Listed(Vec<String>),
}

/// The settings that decide how input is read and typed.
///
/// Start from [`Options::default`] and use [`Options::set`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) given: Given,

    pub(crate) course: Arc<Course>,
    pub(crate) syntax: Option<Notation>,
    pub(crate) prelude: Prelude,
    pub(crate) assume: Vec<String>,
    pub(crate) let_rule: Option<LetRule>,
    pub(crate) rules: RuleSet,
    pub(crate) method: Method,
    pub(crate) recursion: Recursion,
    pub(crate) rounds: u32,
    pub(crate) then_milner: bool,
    pub(crate) groups: Option<Grouping>,
    pub(crate) value_restriction: Option<bool>,
    pub(crate) recursive_types: bool,
    pub(crate) open: bool,
    pub(crate) vars: Variables,
    pub(crate) slash: Option<Slash>,
    /// A course's own spellings, each with the one that tyrecon reads in its place.
    pub(crate) spellings: Vec<(String, String)>,
    pub(crate) one_letter_names: bool,
    pub(crate) keep_going: bool,
}

/// The options that were set, in order, which a course does not override.
#[derive(Clone, Debug, Default, Eq)]
pub(crate) struct Given {
    settings: Vec<(String, String)>,
    own_prelude: Option<Prelude>,
}

/// Options are equal if their values are, however they came by them.
impl PartialEq for Given {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            given: Given::default(),
            course: Arc::default(),
            syntax: None,
            prelude: Prelude::Default,
            assume: Vec::new(),
            let_rule: None,
            rules: RuleSet::Tapl,
            method: Method::Constraints,
            recursion: Recursion::Milner,
            rounds: 20,
            then_milner: false,
            groups: None,
            value_restriction: None,
            recursive_types: false,
            open: false,
            vars: Variables::Detect,
            slash: None,
            spellings: Vec::new(),
            one_letter_names: false,
            keep_going: false,
        }
    }
}

const SWITCH: &[&str] = &["on", "off"];
const PRELUDES: &[&str] = &["default", "cardelli", "kfpts", "ghc", "none"];

impl Options {
    /// Every option, with the values it takes where they can be listed.
    pub(crate) const KNOWN: &[(&str, &[&str])] = &[
        ("course", course::NAMES),
        ("syntax", Notation::NAMES),
        ("prelude", PRELUDES),
        ("assume", &[]),
        ("let", LetRule::NAMES),
        ("rules", RuleSet::NAMES),
        ("method", Method::NAMES),
        ("recursion", Recursion::NAMES),
        ("rounds", &[]),
        ("then-milner", SWITCH),
        ("groups", Grouping::NAMES),
        ("value-restriction", SWITCH),
        ("recursive-types", SWITCH),
        ("open", SWITCH),
        ("vars", &[]),
        ("slash", Slash::NAMES),
        ("one-letter-names", SWITCH),
        ("keep-going", SWITCH),
    ];

    /// Sets the option that the command line calls `--name`. A switch takes `on` or `off`.
    /// `course` takes the name of a built-in one, whose options hold wherever no other is set.
    ///
    /// # Errors
    /// If there is no such option, or it has no such value. Nothing is changed then.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        if name == "course" {
            let course = Course::read(value, &|_| Err(not_one_of(value, course::NAMES)));
            self.follow(Arc::new(course.map_err(|fault| fault.error)?));
            return Ok(());
        }
        self.assign(name, value)?;
        self.given.settings.push((name.to_owned(), value.to_owned()));
        self.given.own_prelude.take_if(|_| name == "prelude");
        Ok(())
    }

    /// Leaves an option to the course, or to its default.
    pub(crate) fn unset(&mut self, name: &str) {
        self.given.settings.retain(|(given, _)| given != name);
        self.follow(Arc::clone(&self.course));
    }

    pub(crate) fn set_own_prelude(&mut self, name: &str, text: String) {
        self.prelude = Prelude::Text { name: name.to_owned(), text };
        self.given.own_prelude = Some(self.prelude.clone());
    }

    /// Takes a course in place of the one before it.
    pub(crate) fn follow(&mut self, course: Arc<Course>) {
        // A course that prints `{T / X}` must read it.
        let slash = course.layout.is_sequence.then_some(Slash::TypeFirst);
        let mut options = Self { spellings: course.spellings.clone(), slash, ..Self::default() };
        // Every value has been accepted before. Those that fail here are about the output.
        course.options.iter().for_each(|(name, value)| drop(options.assign(name, value)));
        if let Some((name, text)) = course.prelude.clone() {
            options.prelude = Prelude::Text { name, text };
        }
        let given = std::mem::take(&mut self.given);
        given.settings.iter().for_each(|(name, value)| drop(options.assign(name, value)));
        options.prelude = given.own_prelude.clone().unwrap_or(options.prelude);
        *self = Self { given, course, ..options };
    }

    fn assign(&mut self, name: &str, value: &str) -> Result<(), Error> {
        match name {
            "syntax" => self.syntax = Some(Notation::named(value)?),
            "prelude" => self.prelude = prelude(value)?,
            "assume" => self.assume.push(value.to_owned()),
            "let" => self.let_rule = Some(LetRule::named(value)?),
            "rules" => self.rules = RuleSet::named(value)?,
            "method" => self.method = Method::named(value)?,
            "recursion" => self.recursion = Recursion::named(value)?,
            "rounds" => self.rounds = rounds(value)?,
            "then-milner" => self.then_milner = switch(value)?,
            "groups" => self.groups = Some(Grouping::named(value)?),
            "value-restriction" => self.value_restriction = Some(switch(value)?),
            "recursive-types" => self.recursive_types = switch(value)?,
            "open" => self.open = switch(value)?,
            "one-letter-names" => self.one_letter_names = switch(value)?,
            "keep-going" => self.keep_going = switch(value)?,
            "vars" => self.vars = variables(value),
            "slash" => self.slash = Some(Slash::named(value)?),
            _ => {
                let names: Vec<&str> = Self::KNOWN.iter().map(|(name, _)| *name).collect();
                return Err(not_one_of(name, &names));
            }
        }
        Ok(())
    }
}

fn prelude(value: &str) -> Result<Prelude, Error> {
    match value {
        "default" => Ok(Prelude::Default),
        "cardelli" => Ok(Prelude::Cardelli),
        "kfpts" => Ok(Prelude::Kfpts),
        "ghc" => Ok(Prelude::Ghc),
        "none" => Ok(Prelude::None),
        _ => Err(not_one_of(value, PRELUDES)),
    }
}

fn switch(value: &str) -> Result<bool, Error> {
    match value {
        "on" | "true" => Ok(true),
        "off" | "false" => Ok(false),
        _ => Err(not_one_of(value, SWITCH)),
    }
}

fn rounds(value: &str) -> Result<u32, Error> {
    const MOST: u32 = 10_000;
    let count = value.parse().ok().filter(|n| (1..=MOST).contains(n));
    count.ok_or_else(|| {
        let message = format!("`{value}` is not a number of rounds from 1 to {MOST}");
        Error::new(ErrorKind::Input, message)
    })
}

fn variables(value: &str) -> Variables {
    match value {
        "upper" => Variables::Upper,
        "lower" => Variables::Lower,
        _ => {
            let names = value.split([',', ' ']).filter(|name| !name.is_empty());
            Variables::Listed(names.map(str::to_owned).collect())
        }
    }
}
