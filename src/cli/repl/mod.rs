//! The interactive loop.

use super::arguments::Shared;
use crate::report::Output;

pub fn run(_: &Shared) -> Output {
    Output::default()
}
