//! A workbench for teaching and learning type inference.

#[cfg(feature = "cli")]
mod cli;
mod constraint;
mod context;
mod error;
mod generate;
mod groups;
mod infer;
mod limits;
mod mark;
mod options;
mod report;
mod solve;
mod source;
mod syntax;
mod term;
mod types;
mod workbench;

#[cfg(feature = "cli")]
pub use cli::run_command_line;
pub use error::{Error, ErrorKind};
pub use options::Options;
