//! Seeded property tests of the solvers, the generator, the methods and the markers.
//!
//! Each run tries the same few cases. `TYRECON_SEED` asks for others, and `TYRECON_EFFORT=10` for
//! ten times as many. `TYRECON_PROGRAMS` sets the number of random programs in each notation.

mod checker;
mod courses;
mod derivations;
mod own_answers;
mod robustness;
mod soundness;
mod steps;
mod terms;
mod typing;
mod unification;

use std::cell::OnceCell;

use proptest::prelude::{ProptestConfig, Strategy, any, prop};
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::infer::Session;
use crate::notation::Notation;
use crate::options::Options;

/// A number that an environment variable can change.
fn setting(variable: &str, usual: u64) -> u64 {
    std::env::var(variable).map_or(usual, |value| value.parse().unwrap())
}

fn seed() -> u64 {
    setting("TYRECON_SEED", 22)
}

/// How far apart the examples are that a test takes from a fixed list. More effort takes more.
fn stride(usual: u64) -> usize {
    usual.div_ceil(setting("TYRECON_EFFORT", 1)) as usize
}

fn runner(cases: u32) -> TestRunner {
    let (rng_seed, failure_persistence) = (RngSeed::Fixed(seed()), None);
    TestRunner::new(ProptestConfig { cases, rng_seed, failure_persistence, ..Default::default() })
}

/// Tries a property on random cases. One that panics is shrunk, so the last panic is the simplest.
fn for_all(cases: u32, property: impl Fn(Choices)) {
    let cases = cases * setting("TYRECON_EFFORT", 1) as u32;
    let outcome = runner(cases).run(&Choices::any(), |choices| {
        property(choices);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// The random decisions that build one case. Fewer and smaller ones build a simpler case, which
/// is how a failure shrinks.
#[derive(Clone, Debug)]
struct Choices(std::vec::IntoIter<u8>);

impl Choices {
    fn any() -> impl Strategy<Value = Self> {
        prop::collection::vec(any::<u8>(), 20..200).prop_map(|bytes| Self(bytes.into_iter()))
    }

    /// An endless supply, for a test that counts over many cases.
    fn supply() -> impl Iterator<Item = Self> {
        let mut runner = runner(1);
        std::iter::repeat_with(move || Self::any().new_tree(&mut runner).unwrap().current())
    }

    fn below(&mut self, bound: usize) -> usize {
        usize::from(self.0.next().unwrap_or(0)) % bound
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}

/// The options that are written as `name=value name=value`.
fn options(settings: &str) -> Options {
    let mut options = Options::default();
    for (name, value) in settings.split(' ').filter_map(|setting| setting.split_once('=')) {
        options.set(name, value).unwrap();
    }
    options
}

/// A new session. Loading a prelude takes longer than a case does, so each thread does it once.
fn session(notation: Notation) -> Session {
    thread_local! {
        static LOADED: [OnceCell<Session>; 4] = Default::default();
    }
    let load = || Session::new(notation, &Options::default()).unwrap();
    LOADED.with(|loaded| loaded[notation as usize].get_or_init(load).clone())
}
