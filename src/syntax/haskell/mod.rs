//! The haskell notation.

use super::{Author, Scope};
use crate::options::Prelude;
use crate::source::{Fault, Source, Span};
use crate::term::Program;
use crate::types::Types;

#[derive(Clone, Debug, Default)]
pub struct Declared {}

pub fn prelude(_: &Prelude) -> Option<&'static [&'static str]> {
    Some(&[])
}

pub fn read(source: &Source, _: Author, _: &mut Scope, _: &mut Types) -> Result<Program, Fault> {
    Err(source.fault(
        crate::error::Error::new(crate::error::ErrorKind::Syntax, "not read yet")
            .at(Span::default(), ""),
    ))
}
