//! Invents types for which a student is to find a term.

use super::random::Random;
use super::{Candidate, Level};
use crate::infer::Session;
use crate::mark::shapes::{occurrences, tree_size};
use crate::mark::term::{Found, TermKey, inhabitant};
use crate::source::Source;
use crate::types::{Con, Substitution, Type, Types};

/// A variable as a person writes it, which in the book's notation is `A` and not `?X0`.
fn letter(types: &mut Types, index: usize) -> Type {
    if types.notation().description().has_book_rules {
        let letters = ('A'..='Z').map(String::from);
        let letter = letters.filter(|own| !types.course().names.is_type(own)).nth(index);
        types.named(&letter.unwrap_or_else(|| format!("A{index}")))
    } else {
        types.lettered(index)
    }
}

/// A random type of variables, arrows and perhaps pairs.
fn random_type(
    random: &mut Random,
    types: &mut Types,
    variables: usize,
    depth: usize,
    has_pairs: bool,
) -> Type {
    if depth == 0 || random.one_in(3) {
        return types.lettered(random.below(variables));
    }
    let inner = if random.one_in(3) { depth - 1 } else { 0 };
    let parts =
        [inner, depth - 1].map(|depth| random_type(random, types, variables, depth, has_pairs));
    types.con(if has_pairs && random.one_in(3) { Con::TUPLE } else { Con::ARROW }, &parts)
}

/// A random type, if it suits the level and is some term's principal type. With `is_empty` it must
/// have no term.
pub fn candidate(
    random: &mut Random,
    session: &Session,
    types: &mut Types,
    level: Level,
    is_empty: bool,
) -> Option<Candidate> {
    let (depth, sizes) = match level {
        Level::One => (2, 7..=13),
        Level::Two => (2, 11..=19),
        Level::Three => (3, 15..=23),
    };
    let (has_pairs, variables) = (level != Level::One, random.between((2, 2 + depth)));
    let count = random.between((2, 4));
    let parameters: Vec<Type> =
        (0..count).map(|_| random_type(random, types, variables, depth, has_pairs)).collect();
    let result = random_type(random, types, variables, usize::from(has_pairs), has_pairs);
    let ty = types.arrows(&parameters, result);
    let all = types.variables(&[ty]);
    let is_suitable = sizes.contains(&tree_size(types, ty))
        && all.iter().filter(|var| occurrences(types, &[ty], **var) == 1).count()
            <= usize::from(!is_empty)
        && all.len() > 1
        && (level != Level::Two || types.mentions(ty, Con::TUPLE))
        && (inhabitant(types, ty) == Found::None) == is_empty;
    is_suitable.then_some(())?;
    let in_order: Substitution =
        all.iter().enumerate().map(|(index, var)| (*var, letter(types, index))).collect();
    let ty = in_order.apply(types, ty);
    let problem = types.show(ty);
    if !is_empty {
        // The term must use its parameters, and not merely return one.
        (!parameters.contains(&result)).then_some(())?;
        TermKey::in_session(session.clone(), &Source::new("", &problem))
            .ok()
            .filter(|key| key.is_principal)?;
    }
    Some(Candidate { fingerprint: problem.clone(), answer: problem.clone(), problem })
}
