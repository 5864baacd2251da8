use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::*;
use crate::rows::{NO_DISTANCE, NO_NEIGHBOR};

const VERTICES: usize = 21;

/// A region whose every arc leads to a later vertex, and what its vertices are given.
struct Region {
    offsets: Vec<u32>,
    heads: Vec<LocalId>,
    weights: Vec<u64>,
    given: Vec<(LocalId, [u32; 1], [u64; 1])>,
}

impl Region {
    fn draw(terminals: u32, random: &mut Pcg64, length: impl Fn(&mut Pcg64) -> u64) -> Self {
        let (mut offsets, mut heads) = (vec![0], Vec::new());
        for tail in 1..=VERTICES as LocalId {
            // In some, the first vertex has more arcs than a word has bits.
            let rounds = if tail == 1 && terminals == 17 { 30 } else { 1 };
            let later = std::iter::repeat_n(tail..VERTICES as LocalId, rounds);
            heads.extend(later.flatten().filter(|_| random.random_ratio(1, 6)));
            offsets.push(heads.len() as u32);
        }
        let weights = heads.iter().map(|_| length(random)).collect();
        let given = (0..3 * terminals).map(|_| {
            let local = random.random_range(0..VERTICES as LocalId);
            (local, [random.random_range(0..terminals)], [length(random)])
        });
        Self { offsets, heads, weights, given: given.collect() }
    }

    fn arcs(&self) -> LocalArcs<'_> {
        LocalArcs { offsets: &self.offsets, heads: &self.heads, weights: &self.weights }
    }

    /// All that each vertex reaches, as `(key, terminal)` in order.
    fn truth<W: Weight>(&self) -> Vec<Vec<(u64, u32)>> {
        let mut rows = vec![Vec::new(); VERTICES];
        for &(local, [terminal], [key]) in &self.given {
            rows[usize::from(local)].push((key, terminal));
        }
        for tail in self.arcs().tails().rev() {
            let mut row = std::mem::take(&mut rows[usize::from(tail)]);
            for (head, weight) in self.arcs().from(tail) {
                let farther = |key| W::from_key(key).checked_add(W::from_key(weight)).unwrap();
                row.extend(rows[usize::from(head)].iter().map(|&(d, t)| (farther(d).to_key(), t)));
            }
            row.sort_unstable_by_key(|&(key, terminal)| (terminal, key));
            row.dedup_by_key(|&mut (_, terminal)| terminal);
            row.sort_unstable();
            rows[usize::from(tail)] = row;
        }
        rows
    }
}

/// Compares every kernel with plain lists, and tells which ways they took.
fn check<W: Weight>(length: impl Fn(&mut Pcg64) -> W, weight: impl Fn(u64) -> u64) -> Paths {
    let (random, mut paths) = (&mut Pcg64::seed_from_u64(5), Vec::new());
    for k in [1, 2, 7, 15, 16, 17, 31, 32, 33, 50] {
        let limit = if k % 3 == 2 { length(random) } else { W::MAX };
        let new = |kernel| (kernel, Dense::new(k, 130, limit, kernel).unwrap());
        let mut all: Vec<_> = Kernel::available().map(new).collect();
        for terminals in [130, 1, 8, 16, 17, 32, 40, 70] {
            let mut region = Region::draw(terminals, random, |random| length(random).to_key());
            region.weights.iter_mut().for_each(|key| *key = weight(*key));
            let given = region.given.iter();
            let given: Vec<_> = given
                .map(|(at, neighbors, distances)| (*at, Slots { neighbors, distances }))
                .collect();
            let span = region.weights.iter().fold(0, |sum: u64, &key| sum.saturating_add(key));
            for (kernel, dense) in &mut all {
                assert!(dense.load(VERTICES, &given, span, 130));
                if terminals % 8 == 0 {
                    dense.descend(region.arcs());
                } else {
                    let mut state = Settling::default();
                    (state.bounds, state.changed_at) =
                        (vec![u64::MAX; VERTICES], vec![1; VERTICES]);
                    dense.settle(region.arcs(), &mut state, usize::MAX);
                }
                let mut rows = Rows::unwritten(VERTICES, k).unwrap();
                dense.sort_into(&Vec::from_iter(region.arcs().tails()), &mut rows);
                for (vertex, mut expected) in (0..).zip(region.truth::<W>()) {
                    expected.retain(|&(key, _)| key <= limit.to_key());
                    expected.resize(k, (NO_DISTANCE, NO_NEIGHBOR));
                    let found: Vec<_> = rows.row(vertex).iter().map(|(t, key)| (key, t)).collect();
                    assert_eq!(found, expected, "{kernel:?}, k = {k}, {terminals} terminals");
                }
            }
        }
        paths.extend(all.iter().map(|(_, dense)| dense.paths()));
    }
    paths.into_iter().sum()
}

#[test]
fn small_whole_numbers_and_their_ties_need_only_narrow_keys() {
    let paths = check(|random| random.random_range(0..8u64), |key| key);
    assert!(paths.narrow > 0 && (paths.wide, paths.sorted_exactly) == (0, 0), "{paths:?}");
}

#[test]
fn keys_that_saturate_are_sorted_exactly() {
    let paths = check(|random| random.random_range(0..50u64), |key| key << 19);
    assert!(paths.narrow > 0 && paths.sorted_exactly > 0, "{paths:?}");
}

#[test]
fn large_whole_numbers_widen() {
    let paths = check(|random| (1 << 44) + random.random_range(0..4u64), |key| key);
    assert!(paths.narrow == 0 && paths.sorted_exactly > 0, "{paths:?}");
}

#[test]
fn floats_are_sorted_exactly_only_where_they_round_alike() {
    let apart = check(|random| random.random_range(0.0..1e6), |key| key);
    let tied = check(|random| random.random_range(0..9) as f64 * 0.1, |key| key);
    assert!(apart.narrow == 0 && 10 * apart.sorted_exactly < tied.sorted_exactly, "{apart:?}");
    check(|random| [0.0, 1e-300, 1e-40, 1e200, 3e200][random.random_range(0..5)], |key| key);
}

#[test]
fn a_crowd_and_numbers_beyond_a_float_are_refused() {
    let mut dense = Dense::new(2, 3, u64::MAX, Kernel::fastest()).unwrap();
    let given = [(0, Slots { neighbors: &[2, 0], distances: &[1, 5] })];
    assert!(!dense.load(1, &given, 0, 1) && !dense.load(1, &given, EXACT_IN_FLOATS - 5, 2));
    assert!(dense.load(1, &given, EXACT_IN_FLOATS - 6, 2));
    assert_eq!(dense.paths(), Paths { crowded: 1, too_long: 1, wide: 1, ..Paths::default() });
}
