//! Writes a document in each format.

pub mod diagnostic;
mod grid;
pub mod latex;
pub mod markdown;
mod proof;
pub mod text;
mod wrap;
