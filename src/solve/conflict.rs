//! Why equations have no unifier: a minimal unsatisfiable subset (MUS) of them.

use super::textbook::Stuck;
use super::{TextbookSolver, Unifier};
use crate::constraint::Equation;
use crate::limits;
use crate::types::Types;

/// Nodes that the search for a minimal set may handle.
const BUDGET: usize = limits::WORK / 3;

/// Equations that cannot hold together, though any fewer of them can.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// Where Figure 22-2 would stop.
    pub stuck: Stuck,
    /// Their places in the list, in order. The last is the first equation that cannot be added.
    pub subset: Vec<usize>,
    /// Whether the search finished. If not, that last equation is the only one listed.
    pub is_minimal: bool,
}

/// The conflict among the equations, if they have no unifier.
pub fn conflict(
    unifier: &mut Unifier,
    types: &mut Types,
    equations: &[Equation],
    recursive: bool,
) -> Option<Conflict> {
    if unifier.solves(types, equations) {
        return None;
    }
    let failing = next_needed(unifier, types, &[], equations);
    let stuck = stuck_at(unifier, types, &equations[..failing], equations[failing], recursive);

    // Each equation found is needed by those found before it, so none can be dropped.
    unifier.work = 0;
    let (mut subset, mut chosen, mut candidates) =
        (vec![failing], vec![equations[failing]], &equations[..failing]);
    while unifier.solves(types, &chosen) {
        if unifier.work > BUDGET || candidates.is_empty() {
            return Some(Conflict { stuck, subset: vec![failing], is_minimal: false });
        }
        let needed = next_needed(unifier, types, &chosen, candidates);
        subset.push(needed);
        chosen.push(equations[needed]);
        candidates = &candidates[..needed];
    }
    subset.reverse();
    Some(Conflict { stuck, subset, is_minimal: true })
}

/// The first candidate that, with those before it and the chosen ones, leaves no unifier.
fn next_needed(
    unifier: &mut Unifier,
    types: &mut Types,
    chosen: &[Equation],
    candidates: &[Equation],
) -> usize {
    let mut solves =
        |count: usize| unifier.solves(types, chosen.iter().chain(&candidates[..count]));
    // The next one is usually near the last, so the search gallops down from there.
    let (mut fails_with, mut stride) = (candidates.len(), 1);
    while stride < fails_with && !solves(fails_with - stride) {
        fails_with -= stride;
        stride *= 2;
    }
    let mut solves_with = fails_with.saturating_sub(stride);
    while solves_with + 1 < fails_with {
        let middle = solves_with.midpoint(fails_with);
        *(if solves(middle) { &mut solves_with } else { &mut fails_with }) = middle;
    }
    solves_with
}

/// Where Figure 22-2 stops on an equation, once those before it are solved.
fn stuck_at(
    unifier: &mut Unifier,
    types: &mut Types,
    before: &[Equation],
    (left, right): Equation,
    recursive: bool,
) -> Stuck {
    unifier.solves(types, before);
    let (left, right) =
        unifier.apply(types, &[left, right]).map_or((left, right), |sides| (sides[0], sides[1]));
    let mut solver =
        TextbookSolver { recursive, work: limits::WORK - BUDGET, ..TextbookSolver::default() };
    match solver.unify(types, &[(left, right)]) {
        Ok(Err(stuck)) => stuck,
        // Too large to take apart step by step: the sides stand for their parts.
        _ if unifier.unify(types, (left, right)).is_ok() => Stuck::Occurs(left, right),
        _ => Stuck::Clash(left, right),
    }
}
