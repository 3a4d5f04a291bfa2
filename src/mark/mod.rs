mod alignment;
mod facts;
mod renaming;
pub mod subtyping;
