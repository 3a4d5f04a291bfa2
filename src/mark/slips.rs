//! The classic slips, and how to recognise them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Marker;
use crate::types::{Con, Substitution, Type, Types, match_types};

/// Parts of a type that are looked at for a slip.
const MOST_PARTS: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slip {
    CompositionOrder,
    /// Applying the answer again and again would have worked.
    NotAppliedThroughout,
    NotAppliedToType,
    OccursCheck,
    /// With the variable, as prose.
    ReusedVariable(String),
    /// One of the problem's own variables stands where a fresh one should.
    NotFresh(String),
    BodyType,
    Parentheses,
    Currying,
}

impl Slip {
    /// Its name in JSON.
    pub fn name(&self) -> &'static str {
        match self {
            Self::CompositionOrder => "composition-order",
            Self::NotAppliedThroughout | Self::NotAppliedToType => "not-applied-throughout",
            Self::OccursCheck => "occurs-check",
            Self::ReusedVariable(_) | Self::NotFresh(_) => "reused-variable",
            Self::BodyType => "body-type",
            Self::Parentheses => "parentheses",
            Self::Currying => "currying",
        }
    }

    /// To name the occurs check is to say that there is no solution.
    pub(super) fn is_spoiler(&self) -> bool {
        *self == Self::OccursCheck
    }

    pub(super) fn advice(&self) -> String {
        use crate::document::math;
        match self {
            Self::CompositionOrder => format!(
                "The substitutions are composed in the wrong order: {} applies the right one first, and {} the left.",
                math("∘"), math(";")
            ),
            Self::NotAppliedThroughout => "Applying it repeatedly would have worked, but a substitution applies once, to all variables at the same time: apply each new binding throughout the earlier ones.".to_owned(),
            Self::NotAppliedToType => "The substitution has not been applied throughout: apply it to the type too.".to_owned(),
            Self::OccursCheck => "This skips the occurs check: a variable cannot equal a type that contains it.".to_owned(),
            Self::ReusedVariable(var) => format!("The variable {var} is used twice, for two types that each need a variable of their own."),
            Self::NotFresh(var) => format!("The variable {var} belongs to the problem, so it cannot also be a fresh variable."),
            Self::BodyType => "This is the type of the body; the whole term's type starts with the types of the parameters.".to_owned(),
            Self::Parentheses => format!(
                "An arrow's parentheses are misplaced: {} means {}.", math("A → B → C"), math("A → (B → C)")
            ),
            Self::Currying => "Arguments that come one at a time and arguments that come as a tuple have different types.".to_owned(),
        }
    }
}

/// Whether two lists of types are the same up to one renaming.
pub fn are_variants(types: &mut Types, these: &[Type], those: &[Type]) -> bool {
    let mut matches = |from: &[Type], to: &[Type]| {
        let pairs: Vec<_> = from.iter().copied().zip(to.iter().copied()).collect();
        match_types(types, &pairs).is_ok()
    };
    these.len() == those.len() && matches(these, those) && matches(those, these)
}

/// The parameter and the result of a function type.
pub fn as_arrow(types: &Types, ty: Type) -> Option<(Type, Type)> {
    match types.as_con(types.unalias(ty))? {
        (Con::ARROW, &[from, to]) => Some((from, to)),
        _ => None,
    }
}

/// What is left of a small type, left to right, when these constructors are taken out.
pub fn leaves(types: &Types, ty: Type, between: &[Con]) -> Option<Vec<Type>> {
    let (mut leaves, mut stack) = (Vec::new(), vec![ty]);
    for _ in 0..MOST_PARTS {
        let Some(next) = stack.pop() else { return Some(leaves) };
        match types.as_con(types.unalias(next)) {
            Some((con, parts)) if between.contains(&con) => stack.extend(parts.iter().rev()),
            _ => leaves.push(next),
        }
    }
    None
}

impl Marker {
    /// The slip that turns the right type into the answer, if one does.
    pub(super) fn slip_in_type(&mut self, right: Type, answer: Type) -> Option<Slip> {
        let types = &mut self.types;
        if are_variants(types, &[right], &[answer]) {
            return None;
        }
        let result = |ty: &Type| as_arrow(types, *ty).map(|(_, to)| to);
        let bodies: Vec<Type> =
            std::iter::successors(result(&right), result).take(MOST_PARTS).collect();
        if bodies.iter().any(|body| are_variants(types, &[*body], &[answer])) {
            return Some(Slip::BodyType);
        }
        let mut is_regrouped = |between: &[Con]| {
            let both = leaves(types, right, between).zip(leaves(types, answer, between));
            both.is_some_and(|(these, those)| are_variants(types, &these, &those))
        };
        if is_regrouped(&[Con::ARROW]) {
            return Some(Slip::Parentheses);
        }
        let is_curried = is_regrouped(&[Con::ARROW, Con::TUPLE]);
        (is_curried && types.mentions(right, Con::TUPLE) != types.mentions(answer, Con::TUPLE))
            .then_some(Slip::Currying)
    }

    /// A variable that a substitution makes of two different ones.
    pub(super) fn reused_variable(&self, witness: &Substitution) -> Option<Slip> {
        let mut seen = FxHashSet::default();
        let mut images = witness.iter().map(|(_, ty)| ty).filter(|ty| self.types.is_var(*ty));
        let twice = images.find(|var| !seen.insert(*var))?;
        Some(Slip::ReusedVariable(super::verdict::mention(&self.types, twice)))
    }
}

/// What applying a substitution again and again comes to, unless that never ends.
pub fn repeated(types: &mut Types, substitution: &Substitution) -> Option<Substitution> {
    // A node that is entered and not yet finished has no image.
    let mut images: FxHashMap<Type, Option<Type>> = FxHashMap::default();
    let mut stack: Vec<(Type, bool)> = substitution.iter().map(|(var, _)| (var, false)).collect();
    while let Some((ty, is_finished)) = stack.pop() {
        let bound = substitution.get(ty).filter(|image| *image != ty);
        let parts = bound.map_or_else(|| types.arguments(ty).to_vec(), |image| vec![image]);
        if is_finished {
            let parts: Vec<Type> =
                parts.iter().map(|part| *images.get(part)?).collect::<Option<_>>()?;
            let con = types.as_con(ty).map(|(con, _)| con);
            images.insert(
                ty,
                Some(
                    con.map_or(parts.first().copied().unwrap_or(ty), |con| types.con(con, &parts)),
                ),
            );
        } else if let std::collections::hash_map::Entry::Vacant(entry) = images.entry(ty) {
            entry.insert(None);
            stack.push((ty, true));
            stack.extend(parts.into_iter().map(|part| (part, false)));
        }
    }
    substitution.iter().map(|(var, _)| Some((var, (*images.get(&var)?)?))).collect()
}
