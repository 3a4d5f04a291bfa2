//! What a course calls its variables, types, rules and signs.

use indexmap::IndexMap;

use crate::notation::{Notation, VariableNames};

/// The steps of unification. These are the keys of `[names.steps]`, and the names shown by default.
pub const STEPS: [&str; 6] =
    ["delete", "decompose", "orient", "eliminate", "clash", "occurs check"];

/// How fresh variables are named.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum FreshNames {
    /// `?X0`, `'t0` or `t0`.
    #[default]
    Usual,
    /// This, and then a number.
    Numbered(String),
    /// `A`, `'a` or `a`, and on through the alphabet.
    Letters,
}

/// The `[names]` table of a course.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names {
    pub fresh: FreshNames,
    /// The number of the first fresh variable.
    pub first: u32,
    /// The course's name for each type, by tyrecon's.
    pub types: IndexMap<String, String>,
    /// The same for typing rules.
    pub rules: IndexMap<String, String>,
    /// The same for [`STEPS`].
    pub steps: IndexMap<String, String>,
    /// The sign of an equation.
    pub equals: Option<String>,
    /// The sign before a judgement's constraints.
    pub given: Option<String>,
    /// Whether a type's arguments are in square brackets: `List[T]`.
    pub has_brackets: bool,
}

const LETTERS: usize = 26;

impl Names {
    /// The sign of an equation.
    pub fn equals(&self) -> &str {
        self.equals.as_deref().unwrap_or("=")
    }

    /// The sign before a judgement's constraints.
    pub fn given(&self) -> &str {
        self.given.as_deref().unwrap_or("|")
    }

    /// The course's name for a typing rule.
    pub fn rule<'a>(&'a self, usual: &'a str) -> &'a str {
        self.rules.get(usual).map_or(usual, String::as_str)
    }

    /// The course's name for one of [`STEPS`].
    pub fn step<'a>(&'a self, usual: &'a str) -> &'a str {
        self.steps.get(usual).map_or(usual, String::as_str)
    }

    /// Whether the course gives this name to a type.
    pub fn is_type(&self, name: &str) -> bool {
        self.types.values().any(|own| own == name)
    }

    /// The name of the supply's `index`th variable.
    pub fn fresh(&self, notation: Notation, index: usize) -> String {
        match self.prefix(notation) {
            Some(prefix) => format!("{prefix}{}", index + self.first as usize),
            None => letter(notation, index),
        }
    }

    /// The place in the supply of the variable with this name, if it has one.
    pub fn fresh_index(&self, notation: Notation, name: &str) -> Option<u32> {
        let index = match self.prefix(notation) {
            Some(prefix) => {
                name.strip_prefix(prefix)?.parse::<u32>().ok()?.checked_sub(self.first)?
            }
            None => {
                let (letter, lap) = name.trim_start_matches('\'').split_at_checked(1)?;
                let lap = if lap.is_empty() { 0 } else { lap.parse::<u32>().ok()? };
                let place = letter.to_ascii_lowercase().bytes().next()?.checked_sub(b'a')?;
                lap.checked_mul(LETTERS as u32)?.checked_add(place.into())?
            }
        };
        // SML's `''a` is shown for `'a` too.
        let plain = name.strip_prefix('\'').filter(|rest| rest.starts_with('\'')).unwrap_or(name);
        (self.fresh(notation, index as usize) == plain).then_some(index)
    }

    /// The name of the variable that appears `index`th in a finished type.
    pub fn finished(&self, notation: Notation, index: usize) -> String {
        if notation.description().has_book_rules {
            self.fresh(notation, index)
        } else {
            letter(notation, index)
        }
    }

    fn prefix(&self, notation: Notation) -> Option<&str> {
        match &self.fresh {
            FreshNames::Letters => None,
            FreshNames::Numbered(prefix) => Some(prefix),
            FreshNames::Usual => Some(notation.description().variables.fresh),
        }
    }
}

impl Notation {
    /// The name of the variable that appears `index`th in a finished type, with no course.
    pub(crate) fn variable_name(self, index: usize) -> String {
        Names::default().finished(self, index)
    }
}

fn letter(notation: Notation, index: usize) -> String {
    let VariableNames { quote, first_letter: first, .. } = notation.description().variables;
    let letter = char::from(first + (index % LETTERS) as u8);
    match index / LETTERS {
        0 => format!("{quote}{letter}"),
        lap => format!("{quote}{letter}{lap}"),
    }
}
