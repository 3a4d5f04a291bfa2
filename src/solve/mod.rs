//! Constraints to principal solutions. Nothing here sees a term.
//!
//! There are two solvers. [`textbook`] is Figure 22-2, which [`run`] takes to its end for the
//! working that is shown. [`unifier`] finds the same unifier by union-find, and is what types a
//! program.

mod action;
mod applied;
mod classes;
mod conflict;
mod discharge;
mod fields;
mod generalize;
mod run;
pub mod textbook;
mod unifier;
mod view;

pub use self::conflict::{Conflict, conflict};
pub use action::Action;
pub use classes::Classes;
pub use discharge::{Deferred, Eager, Solution};
pub use fields::{check_fields, settle_fields};
pub use generalize::{defaults, generalize};
pub use run::{Step, TextbookSolver, tie};
pub use unifier::Unifier;
pub use view::{Resolved, SolutionView};

use crate::constraint::{Equation, SolveError};
use crate::error::Error;
use crate::types::{Substitution, Types};

/// The principal unifier, idempotent and in the order of Figure 22-2's bindings, if there is one.
pub fn unify(
    types: &mut Types,
    equations: &[Equation],
    recursive: bool,
) -> Result<Option<Substitution>, Error> {
    let mut unifier = Unifier::new(recursive);
    if !unifier.solves(types, equations) {
        return Ok(None);
    }
    match unifier.substitution(types) {
        Ok(substitution) => Ok(Some(substitution)),
        Err(SolveError::Stopped(error)) => Err(error),
        Err(_) => Ok(None),
    }
}
