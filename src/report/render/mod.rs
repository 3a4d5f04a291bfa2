//! Writes a document in each format.

pub mod diagnostic;
pub mod latex;
pub mod markdown;
pub mod text;
