//! Builds unification problems from a planted unifier.
//!
//! Each equation is one type written twice, with different parts of it hidden behind variables.

use super::random::Random;
use super::spell::type_variables;
use super::{Candidate, Level, Unsolvable};
use crate::constraint::Equation;
use crate::mark::shapes::{occurrences, tree_size};
use crate::notation::Notation;
use crate::options::Options;
use crate::solve::{Unifier, conflict, unify};
use crate::source::Source;
use crate::syntax::formula::read_problems;
use crate::types::{Con, Substitution, Type, Types};

/// The sizes that suit a level. A pair is the least and the most.
struct Sizes {
    variables: (usize, usize),
    equations: usize,
    /// Nodes of all the equations.
    size: (usize, usize),
    /// Nodes of the unifier's largest type.
    image: usize,
    constructors: &'static [Con],
}

fn sizes(level: Level) -> Sizes {
    let all = &[Con::ARROW, Con::ARROW, Con::TUPLE, Con::LIST];
    let (variables, equations, size, image, constructors) = match level {
        Level::One => ((3, 3), 2, (8, 14), 5, &all[..1]),
        Level::Two => ((4, 5), 3, (15, 22), 7, &all[..]),
        Level::Three => ((5, 6), 4, (23, 34), 11, &all[..]),
    };
    Sizes { variables, equations, size, image, constructors }
}

/// A random set of equations, if it suits the level and is unsolvable just as asked.
pub fn candidate(
    random: &mut Random,
    notation: Notation,
    options: &Options,
    level: Level,
    unsolvable: Option<Unsolvable>,
) -> Option<Candidate> {
    let (mut types, sizes) = (Types::new(notation), sizes(level));
    let sides = sides(random, &mut types, level, unsolvable.is_some())?;
    let variables = types.variables(&sides);
    let course = &options.course.names;
    let names = type_variables(notation)
        .map(|name| types.named(&format!("{name}{}", if course.is_type(name) { "1" } else { "" })));
    // Constants match only as they are written, and students will write the course's.
    for (con, usual) in [(Con::NAT, "nat int integer"), (Con::BOOL, "bool"), (Con::LIST, "list")] {
        let is_meant = |ours: &str| usual.split(' ').any(|own| own.eq_ignore_ascii_case(ours));
        if let Some((_, theirs)) = course.types.iter().find(|(ours, _)| is_meant(ours)) {
            types.constructor_mut(con).name = types.symbols.intern(theirs);
        }
    }
    let renaming: Substitution = variables.iter().copied().zip(names).collect();
    let sides = renaming.apply_all(&mut types, &sides);

    let size: usize = sides.iter().map(|side| tree_size(&types, *side)).sum();
    let singletons = names.iter().filter(|var| occurrences(&types, &sides, **var) == 1).count();
    let is_suitable = (sizes.size.0..=sizes.size.1).contains(&size)
        && (sizes.variables.0..=sizes.variables.1).contains(&variables.len())
        && singletons <= 1
        && sides
            .chunks(2)
            .filter(|pair| common_parts(&types, pair[0], pair[1]).next().is_some())
            .count()
            <= 1
        && sides.chunks(2).all(|pair| !is_trivial(&types, pair[0], pair[1]))
        && sides.chunks(2).any(|pair| types.same_head(pair[0], pair[1]));
    is_suitable.then_some(())?;

    let lines: Vec<String> = sides
        .chunks(2)
        .map(|pair| [types.show(pair[0]), types.show(pair[1])].join(" = "))
        .collect();
    let problem = match lines.join(", ") {
        line if line.chars().count() < 60 => format!("{{{line}}}"),
        _ => lines.join(",\n"),
    };
    let answer = solved(&problem, variables.len(), options, &sizes, unsolvable)?;
    Some(Candidate { problem, fingerprint: fingerprint(&types, &sides), answer })
}

/// The sides of random equations, two by two. `merges_variables` merges two variables, which often
/// leaves no unifier.
pub fn sides(
    random: &mut Random,
    types: &mut Types,
    level: Level,
    merges_variables: bool,
) -> Option<Vec<Type>> {
    let sizes = sizes(level);
    let count = random.between(sizes.variables) + usize::from(merges_variables);
    let mut sides = planted(random, types, &sizes, count)?;
    if merges_variables {
        let variables = types.variables(&sides);
        let (old, new) = (random.pick(&variables)?, random.pick(&variables)?);
        sides = types.map_variables(&sides, |var| (var == old).then_some(new));
    }
    Some(sides)
}

/// Picks a unifier of `count` variables, and returns the sides of equations that it solves, two by
/// two.
fn planted(
    random: &mut Random,
    types: &mut Types,
    sizes: &Sizes,
    count: usize,
) -> Option<Vec<Type>> {
    let mut hidden: Vec<(Type, Type)> = Vec::new();
    let compound = |random: &mut Random, types: &mut Types, hidden: &[(Type, Type)]| {
        let mut parts: Vec<_> = hidden.iter().map(|(_, image)| (3, *image)).collect();
        parts.extend([(2, Type::NAT), (1, Type::BOOL)]);
        let parts = [random.weighted(parts.clone())?, random.weighted(parts)?];
        let con = random.pick(sizes.constructors)?;
        Some(types.con(con, &parts[..if con == Con::LIST { 1 } else { 2 }]))
    };
    for _ in 0..count {
        let var = types.anonymous();
        let image = match random.below(8) {
            _ if hidden.is_empty() => var,
            0 => var,
            1 => random.pick(&[Type::NAT, Type::BOOL])?,
            2 | 3 => random.pick(&hidden)?.1,
            _ => compound(random, types, &hidden)?,
        };
        hidden.push((var, image));
    }
    let mut sides = Vec::new();
    for _ in 0..sizes.equations {
        let mut equation = None;
        for _ in 0..16 {
            let ty = if random.one_in(3) {
                random.pick(&hidden)?.1
            } else {
                compound(random, types, &hidden)?
            };
            let [left, right] = [(); 2].map(|()| disguise(random, types, &hidden, ty));
            let is_padded = common_parts(types, left, right).next().is_some();
            if !is_trivial(types, left, right) && (!is_padded || random.one_in(4)) {
                equation = Some([left, right]);
                break;
            }
        }
        sides.extend(equation?);
    }
    Some(sides)
}

/// A type that the planted unifier takes to `ty`.
fn disguise(random: &mut Random, types: &mut Types, hidden: &[(Type, Type)], ty: Type) -> Type {
    let masks: Vec<Type> =
        hidden.iter().filter(|(_, image)| *image == ty).map(|(var, _)| *var).collect();
    if let Some(var) = random.pick(&masks).filter(|_| types.is_var(ty) || !random.one_in(3)) {
        return var;
    }
    let Some((con, parts)) = types.as_con(ty).map(|(con, parts)| (con, parts.to_vec())) else {
        return ty;
    };
    let parts: Vec<Type> =
        parts.iter().map(|part| disguise(random, types, hidden, *part)).collect();
    types.con(con, &parts)
}

/// The parts that two sides have in the same place, which only pad them.
fn common_parts(types: &Types, left: Type, right: Type) -> impl Iterator<Item = Type> {
    let parts = types.arguments(left).iter().zip(types.arguments(right));
    parts.filter(|(a, b)| a == b).map(|(a, _)| *a)
}

/// Whether an equation's sides are the same, or share a compound part.
fn is_trivial(types: &Types, left: Type, right: Type) -> bool {
    left == right || common_parts(types, left, right).any(|part| !types.arguments(part).is_empty())
}

/// Reads the text back and solves it. Returns its answer, unless an equation is redundant or the
/// answer can be read off.
fn solved(
    problem: &str,
    variables: usize,
    options: &Options,
    sizes: &Sizes,
    unsolvable: Option<Unsolvable>,
) -> Option<String> {
    let (mut types, recursive) = (Types::for_equations(options), options.recursive_types);
    let read = read_problems(&Source::new("", problem), options, &mut types).ok()?;
    let read = read.problems.first().filter(|read| read.variables.len() == variables)?;
    let equations: Vec<Equation> = read.equations.iter().map(|&(l, r, _)| (l, r)).collect();
    let Some(unifier) = unify(&mut types, &equations, recursive).ok()? else {
        let found = conflict(&mut Unifier::new(recursive), &mut types, &equations, recursive)?;
        // Equations that would clash after the occurs check would be an example of neither.
        let only_occurs = unify(&mut types, &equations, true).ok()?.is_some();
        let error = crate::blame::unsolvable(&types, &equations, &found, |_| Default::default());
        let is_wanted = Unsolvable::of(&error) == unsolvable
            && only_occurs == (unsolvable == Some(Unsolvable::Occurs));
        let is_hidden = found.subset.len() >= 2.max(equations.len() - 1);
        return (unsolvable.is_some() && is_wanted && is_hidden).then(|| problem.to_owned());
    };
    for (index, &(left, right)) in equations.iter().enumerate() {
        let others = [&equations[..index], &equations[index + 1..]].concat();
        let images =
            unify(&mut types, &others, recursive).ok()??.apply_all(&mut types, &[left, right]);
        (images[0] != images[1]).then_some(())?;
    }
    let images = unifier.apply_all(&mut types, &read.variables);
    let written = types.postorder(&crate::types::sides(&equations));
    let is_suitable = unsolvable.is_none()
        && images.iter().any(|image| !written.contains(image))
        && images.iter().all(|image| tree_size(&types, *image) <= sizes.image)
        && !types.variables(&images).is_empty();
    is_suitable.then(|| images.iter().map(|image| types.show(*image) + ";").collect())
}

/// The same for sets that differ only in names, order and orientation. Each variable is known by
/// how often it occurs, in its equation and in all.
fn fingerprint(types: &Types, sides: &[Type]) -> String {
    let equation = |pair: &[Type]| {
        let mut both = [pair[0], pair[1]].map(|side| {
            let (mut text, mut stack) = (String::new(), vec![side]);
            while let Some(ty) = stack.pop() {
                text += &match types.as_con(ty) {
                    Some((con, _)) => format!("{con:?}"),
                    None => format!(
                        "{}/{} ",
                        occurrences(types, pair, ty),
                        occurrences(types, sides, ty)
                    ),
                };
                stack.extend(types.arguments(ty));
            }
            text
        });
        both.sort();
        both.join("=")
    };
    let mut equations: Vec<String> = sides.chunks(2).map(equation).collect();
    equations.sort();
    equations.join(",")
}
