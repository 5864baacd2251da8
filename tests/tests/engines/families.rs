//! Each family under every kind of question and weight. A failure names the command that repeats it.

use clap::ValueEnum;
use knear_engine::HeapKind;
use knear_tests::{Contestant, Family, Options, Recipe, Weights};

fn check(family: Family, size: usize, recipe: Recipe, contestants: &[Contestant], budget: usize) {
    for (contestant, verdict) in recipe.judge(recipe.graph(family, size), contestants, budget) {
        if let Err(fault) = verdict {
            panic!("{contestant}: {fault}\n{}", recipe.command(&family.flags(size)));
        }
    }
}

/// Every pair of options and weights, with seeds that differ between families.
fn recipes(family: Family) -> impl Iterator<Item = Recipe> {
    let with_weights = |&options| Weights::value_variants().iter().map(move |&w| (options, w));
    let pairs = Options::value_variants().iter().flat_map(with_weights);
    let seeds = family as u64 * 100..;
    pairs.zip(seeds).map(|((options, weights), seed)| Recipe { weights, options, seed })
}

fn against_floyd_warshall(family: Family) {
    const SIZES: [usize; 5] = [9, 2, 14, 40, 23];
    for (recipe, size) in recipes(family).zip(SIZES.into_iter().cycle()) {
        check(family, size, recipe, &Contestant::all(), 30_000);
        check(family, 1, recipe, &Contestant::pairs(), 30_000);
    }
}

/// Sizes at which the tuned engines eliminate in rounds and share rows among threads.
fn against_dijkstra(family: Family) {
    const SIZES: [usize; 3] = [400, 1500, 9000];
    let mut contestants = Contestant::all();
    contestants.retain(|c| c.heap.is_none_or(|heap| heap == HeapKind::Binary && c.prepared));
    let some = recipes(family).skip(family as usize % 5).step_by(5);
    for (recipe, size) in some.zip(SIZES.into_iter().cycle()) {
        check(family, size, recipe, &contestants, 150_000);
    }
}

macro_rules! families {
    ($($name:ident: $family:ident),*) => {$(
        mod $name {
            #[test]
            fn against_floyd_warshall() {
                super::against_floyd_warshall(super::Family::$family);
            }

            #[test]
            fn against_dijkstra() {
                super::against_dijkstra(super::Family::$family);
            }
        }
    )*};
}

families!(
    grid: Grid, road: Road, random: Random, power_law: PowerLaw, knn: Knn, star: Star, path: Path,
    complete: Complete, disconnected: Disconnected, ties: Ties, zero_weights: ZeroWeights,
    plateau: Plateau, spread: Spread
);
