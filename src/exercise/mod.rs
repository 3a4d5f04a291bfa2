//! Sheets of exercises: inventing them, reading them, and marking a class's answers to them.

pub mod invent;

use crate::options::choice;

choice! {
    /// What an exercise asks for.
    pub Kind {
        /// A term's principal type.
        Type = "type",
        /// A term's constraint set.
        Constraints = "constraints",
        /// The most general unifier of a set of equations.
        Unifier = "unifier",
        /// A principal solution `(σ, T)`.
        Solution = "solution",
    }
}
