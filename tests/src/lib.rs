//! Graph generators, oracles and checks, shared by the tests, `cargo xtask` and the benchmarks.
//!
//! A [`Recipe`] names a [`Case`]: a graph of some [`Family`], and a [`Question`] to ask of it.
//! The case has each [`Contestant`] answer, and judges the answer by an oracle that shares no code
//! with the engines.

mod case;
mod contestant;
mod family;
mod lanes;
mod options;
mod oracle;
mod origin;
mod question;
mod recipe;
mod road;
mod to_query;
mod verdict;

pub use case::{Case, Verdicts};
pub use contestant::Contestant;
pub use family::{Family, skewed, thinned};
pub use lanes::Lanes;
pub use options::Options;
pub use origin::{Origin, OriginList};
pub use question::Question;
pub use recipe::{Recipe, Weights};
pub use verdict::Judged;

use rand::{Rng, SeedableRng};

/// The generator behind everything random here.
pub type Random = rand_pcg::Pcg64Mcg;

/// A generator that gives the same numbers on every machine.
pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// The name of a choice on the command line.
pub fn name(choice: impl clap::ValueEnum) -> String {
    choice.to_possible_value().expect("no choice is skipped").get_name().into()
}

fn pick<T: Copy>(choices: &[T], rng: &mut Random) -> T {
    choices[rng.random_range(0..choices.len())]
}
