//! Unifiers of random equations, and the minimal cores that show why there is none.

use super::{Choices, for_all};
use crate::constraint::Equation;
use crate::notation::Notation;
use crate::solve::TextbookSolver;
use crate::solve::textbook::Stuck;
use crate::solve::{Unifier, conflict, unify};
use crate::types::{Con, Substitution, Type, Types};

const CASES: u32 = 2000;

fn variables(types: &mut Types, names: &str) -> Vec<Type> {
    names.split(' ').map(|name| types.named(name)).collect()
}

fn random_type(choices: &mut Choices, types: &mut Types, leaves: &[Type], depth: usize) -> Type {
    let (con, arity) = match choices.below(if depth == 0 { 1 } else { 6 }) {
        0..=2 => return choices.pick(leaves),
        3 | 4 => (Con::ARROW, 2),
        _ => choices.pick(&[(Con::LIST, 1), (Con::TUPLE, 2), (Con::TUPLE, 3)]),
    };
    let parts: Vec<Type> =
        (0..arity).map(|_| random_type(choices, types, leaves, depth - 1)).collect();
    types.con(con, &parts)
}

fn random_equations(choices: &mut Choices, types: &mut Types) -> Vec<Equation> {
    let leaves = [variables(types, "A B C D E F G H"), vec![Type::NAT, Type::BOOL]].concat();
    (0..=choices.below(6))
        .map(|_| (random_type(choices, types, &leaves, 1), random_type(choices, types, &leaves, 2)))
        .collect()
}

/// The type with some parts replaced by variables that `planted` maps back to them.
fn blur(choices: &mut Choices, types: &mut Types, planted: &mut Substitution, ty: Type) -> Type {
    if choices.below(3) == 0 {
        let known = planted.iter().find(|(_, image)| *image == ty).filter(|_| choices.below(3) > 0);
        let var = known
            .map_or_else(|| types.named(&format!("X{}", planted.iter().len())), |(var, _)| var);
        planted.bind(var, ty);
        return var;
    }
    let Some((con, parts)) = types.as_con(ty).map(|(con, parts)| (con, parts.to_vec())) else {
        return ty;
    };
    let parts: Vec<Type> =
        parts.into_iter().map(|part| blur(choices, types, planted, part)).collect();
    types.con(con, &parts)
}

fn textbook(
    types: &mut Types,
    equations: &[Equation],
    recursive: bool,
) -> Result<Substitution, Stuck> {
    TextbookSolver { recursive, ..TextbookSolver::default() }.unify(types, equations).unwrap()
}

#[test]
fn a_unifier_unifies_is_idempotent_and_is_more_general_than_a_planted_one() {
    for_all(CASES, |mut choices| {
        let types = &mut Types::new(Notation::Tapl);
        let leaves = [variables(types, "U V"), vec![Type::NAT]].concat();
        let mut planted = Substitution::default();
        let equations: Vec<Equation> = (0..=choices.below(4))
            .map(|_| {
                let ty = random_type(&mut choices, types, &leaves, 3);
                (
                    blur(&mut choices, types, &mut planted, ty),
                    blur(&mut choices, types, &mut planted, ty),
                )
            })
            .collect();
        let sigma = unify(types, &equations, false).unwrap().unwrap();
        for &(left, right) in &equations {
            assert_eq!(sigma.apply(types, left), sigma.apply(types, right));
        }
        for (var, image) in sigma.iter() {
            assert_eq!(sigma.apply(types, image), image);
            // For an idempotent σ, being more general than θ is θ = θ ∘ σ.
            assert_eq!(planted.apply(types, image), planted.apply(types, var));
        }
    });
}

#[test]
fn the_two_solvers_give_the_same_bindings_in_the_same_order() {
    for_all(CASES, |mut choices| {
        let types = &mut Types::new(Notation::Tapl);
        let equations = random_equations(&mut choices, types);
        let bindings = |sigma: Substitution| sigma.iter().collect::<Vec<_>>();
        let expected = textbook(types, &equations, false).ok().map(bindings);
        assert_eq!(unify(types, &equations, false).unwrap().map(bindings), expected);
    });
}

#[test]
fn the_two_solvers_agree_on_recursive_types() {
    for_all(CASES, |mut choices| {
        let types = &mut Types::new(Notation::Tapl);
        let equations = random_equations(&mut choices, types);
        let unifiers =
            [textbook(types, &equations, true).ok(), unify(types, &equations, true).unwrap()];
        assert_eq!(unifiers[0].is_some(), unifiers[1].is_some());
        for (sigma, &(left, right)) in unifiers
            .iter()
            .flatten()
            .flat_map(|sigma| equations.iter().map(move |equation| (sigma, equation)))
        {
            let (left, right) = (sigma.apply(types, left), sigma.apply(types, right));
            assert!(
                types.equivalent(left, right),
                "{} is not {}",
                types.show(left),
                types.show(right)
            );
        }
    });
}

#[test]
fn a_core_has_no_unifier_and_has_one_without_any_equation() {
    for_all(CASES, |mut choices| {
        let types = &mut Types::new(Notation::Tapl);
        let equations = random_equations(&mut choices, types);
        let found = conflict(&mut Unifier::new(false), types, &equations, false);
        assert_eq!(
            found.as_ref().map(|found| found.stuck),
            textbook(types, &equations, false).err()
        );
        if let Some(found) = found {
            let subset: Vec<Equation> =
                found.subset.iter().map(|index| equations[*index]).collect();
            assert!(found.is_minimal && textbook(types, &subset, false).is_err());
            for dropped in 0..subset.len() {
                assert!(
                    textbook(types, &[&subset[..dropped], &subset[dropped + 1..]].concat(), false)
                        .is_ok()
                );
            }
        }
    });
}
