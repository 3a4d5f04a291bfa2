//! Turns results into text, LaTeX, Markdown, JSON and DOT.

pub mod document;
