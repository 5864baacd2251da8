use std::collections::BTreeMap;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::*;
use crate::rows::Rows;

/// The k best distinct `(distance key, terminal)` within the limit.
fn best(entries: impl Iterator<Item = (u64, u32)>, k: usize, limit: u64) -> Vec<(u64, u32)> {
    let mut least = BTreeMap::new();
    for (distance, terminal) in entries.filter(|&(distance, _)| distance <= limit) {
        least.entry(terminal).and_modify(|known| *known = distance.min(*known)).or_insert(distance);
    }
    let mut entries: Vec<_> = least.into_iter().map(|(terminal, d)| (d, terminal)).collect();
    entries.sort_unstable();
    entries.truncate(k);
    entries
}

fn entries(row: Slots<'_>) -> impl Iterator<Item = (u64, u32)> {
    row.distances.iter().copied().zip(row.neighbors.iter().copied()).take(row.used())
}

fn check<W: Weight>(length: impl Fn(&mut Pcg64) -> W) {
    let random = &mut Pcg64::seed_from_u64(4);
    for k in (1..=35).chain([48, 63, 64, 65, 100]) {
        let terminal_count = k + random.random_range(0..2 * k);
        let limit = if k % 3 == 0 { length(random) } else { W::MAX };
        let new = |kernel| (kernel, Merger::new(k, terminal_count, limit, kernel).unwrap());
        let mut mergers: Vec<_> = Kernel::available().map(new).collect();
        for _ in 0..30 {
            let mut rows = Rows::empty(random.random_range(1..6), k).unwrap();
            for vertex in 0..rows.count as u32 {
                let offered = 0..random.random_range(0..4 * k);
                let offered = offered.map(|_| {
                    (length(random).to_key(), random.random_range(0..terminal_count as u32))
                });
                for (rank, (key, terminal)) in best(offered, k, u64::MAX).into_iter().enumerate() {
                    rows.set(vertex, rank, terminal, W::from_key(key));
                }
            }
            let source = |vertex| {
                let row =
                    if random.random() { rows.row(vertex) } else { rows.row(vertex).trimmed() };
                (
                    row,
                    if random.random_bool(0.1) { infinite::<W>() } else { length(random).to_key() },
                )
            };
            let sources: Vec<_> = (0..rows.count as u32).map(source).collect();
            let shifted = sources.iter().filter(|(_, shift)| *shift < infinite::<W>()).flat_map(
                |&(row, shift)| {
                    entries(row).map(move |(d, t)| {
                        (W::from_key(d).checked_add(W::from_key(shift)).unwrap().to_key(), t)
                    })
                },
            );
            let expected = best(shifted, k, limit.to_key());
            for (kernel, merger) in &mut mergers {
                let merged = merger.merge(sources[0], sources[1..].iter().copied());
                assert_eq!(entries(merged).collect::<Vec<_>>(), expected, "{kernel:?}, k = {k}");
                assert_eq!(merged.distances[expected.len()..], vec![u64::MAX; k - expected.len()]);
            }
        }
    }
}

#[test]
fn every_kernel_merges_whole_numbers() {
    check(|random| random.random_range(0..8u64));
    check(|random| random.random_range(0..1u64 << 58));
}

#[test]
fn every_kernel_merges_floats_that_rounding_makes_tie() {
    check(|random| random.random_range(0.0..1e6));
    check(|random| random.random_range(0..9) as f64 * 0.1 + random.random_range(0..9) as f64 * 0.1);
}
