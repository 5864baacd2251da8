//! Section 2, "a simple (but slower) randomized algorithm". It can be wrong.
//!
//! Each round samples every terminal with probability 1/k, and one Dijkstra search from the whole
//! sample gives each vertex a candidate: its nearest sampled terminal. A vertex's row is its k
//! best distinct candidates. Its j-th neighbor is the candidate of any round that samples it and
//! none of the j − 1 before it, so O(k log n) rounds very likely find them all.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use knear_graph::{Weight, memory};
use knear_heap::Heap;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::counts::Meter;
use super::event::{Event, Searches};
use super::found::STEPS_PER_REPORT;
use super::global_queue::GlobalQueue;
use super::headroom::BYTES_PER_EVENT;
use crate::rows::{Rows, SlotsMut};
use crate::{Error, problem::Problem};

const ROWS_PER_LOCK: usize = 4096;

/// The settings of the Monte Carlo engine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sampling {
    pub(crate) seed: u64,
    pub(crate) failure_probability: f64,
}

pub(super) fn solve<H: Heap<Event>, W: Weight, M: Meter>(
    problem: &Problem<W>,
    sampling: Sampling,
    meter: &mut M,
) -> Result<Rows, Error> {
    let (vertex_count, workers) = (problem.vertex_count(), problem.workers);
    let searches = Searches::new(problem)?;
    let mut rows = Rows::empty(vertex_count, problem.k)?;
    let bytes_per_vertex = workers.count() * BYTES_PER_EVENT + size_of::<SlotsMut>();
    memory::ensure_fits(vertex_count as u128 * bytes_per_vertex as u128)?;

    // A round's sample depends on its number alone, not on the thread that runs it.
    let rounds = round_count(vertex_count, problem.k, sampling.failure_probability);
    let mut seeder = Pcg64Mcg::seed_from_u64(sampling.seed);
    let seeds = (0..rounds).map(|_| seeder.random());

    let candidates = Candidates::new(&mut rows);
    let finished = AtomicUsize::new(0);
    let report = || problem.stage.report(finished.load(Relaxed), rounds);
    let mut meters = workers.scratch(|| Ok(M::default()))?;
    workers.for_each(&mut meters, seeds, |meter, seed| {
        let sample = sample(problem.terminal_count, problem.k, seed);
        candidates.add(&nearest_in::<H, W>(&searches, &sample, report, meter)?);
        meter.count(|counts| counts.rounds += 1);
        finished.fetch_add(1, Relaxed);
        report()
    })?;
    meters.into_iter().for_each(|part| meter.absorb(part));
    drop(candidates);
    Ok(rows)
}

/// The least t with nk(1 − α)^t ≤ `failure_probability`, where α = p(1 − p)^(k − 1) is the chance
/// that one round finds a given k-th neighbor. Nearer neighbors have a better one.
fn round_count(vertex_count: usize, k: usize, failure_probability: f64) -> usize {
    if k == 1 {
        return 1; // The sample is every terminal.
    }
    let (pairs, p) = (vertex_count as f64 * k as f64, 1.0 / k as f64);
    let alpha = p * (1.0 - p).powf(k as f64 - 1.0);
    ((failure_probability.ln() - pairs.ln()) / (-alpha).ln_1p()).ceil() as usize
}

/// Picks each terminal, with all of its entrances, with probability 1/k.
fn sample(terminal_count: usize, k: usize, seed: u64) -> Vec<bool> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    (0..terminal_count).map(|_| rng.random_ratio(1, k as u32)).collect()
}

/// Dijkstra's algorithm from all sampled terminals: the first event at each vertex.
fn nearest_in<H: Heap<Event>, W: Weight>(
    searches: &Searches<W>,
    sample: &[bool],
    report: impl Fn() -> Result<(), Error>,
    meter: &mut impl Meter,
) -> Result<Vec<Option<Event>>, Error> {
    let mut nearest = vec![None; searches.problem.vertex_count()];
    let mut queue = GlobalQueue::<H>::new(nearest.len())?;
    for event in searches.starts().filter(|event| sample[event.source as usize]) {
        queue.offer(event, meter);
    }
    let mut settled = 0;
    while let Some(event) = queue.extract_min(meter) {
        nearest[event.vertex as usize] = Some(event);
        for next in searches.relax(event, meter) {
            if nearest[next.vertex as usize].is_none() {
                queue.offer(next, meter);
            }
        }
        settled += 1;
        if settled % STEPS_PER_REPORT == 0 {
            report()?;
        }
    }
    Ok(nearest)
}

/// The k best distinct candidates of each vertex so far, which do not depend on the order in which
/// rounds finish. Keeping no more than those holds memory to O(nk).
struct Candidates<'a>(Vec<Mutex<Vec<SlotsMut<'a>>>>);

impl<'a> Candidates<'a> {
    fn new(rows: &'a mut Rows) -> Self {
        let blocks = rows.blocks_mut(ROWS_PER_LOCK);
        Self(blocks.map(|block| Mutex::new(block.rows().map(|(_, row)| row).collect())).collect())
    }

    fn add(&self, nearest: &[Option<Event>]) {
        for (block, events) in self.0.iter().zip(nearest.chunks(ROWS_PER_LOCK)) {
            let mut rows = block.lock().unwrap_or_else(PoisonError::into_inner);
            for event in events.iter().flatten() {
                keep_best(&mut rows[event.vertex as usize % ROWS_PER_LOCK], event);
            }
        }
    }
}

fn keep_best(row: &mut SlotsMut, &Event { distance, source, .. }: &Event) {
    let nearer = row.distances.partition_point(|&other| other < distance);
    let tied = row.distances[nearer..].partition_point(|&other| other == distance);
    let Err(ahead) = row.neighbors[nearer..nearer + tied].binary_search(&source) else { return };
    let (rank, width) = (nearer + ahead, row.neighbors.len());
    if rank == width {
        return;
    }
    // With floats, two rounds can give one source distances that differ by rounding.
    let replaced = row.neighbors.iter().position(|&other| other == source).unwrap_or(width - 1);
    if rank <= replaced {
        row.neighbors.copy_within(rank..replaced, rank + 1);
        row.distances.copy_within(rank..replaced, rank + 1);
        (row.neighbors[rank], row.distances[rank]) = (source, distance);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_round_count_is_the_least_that_meets_the_bound() {
        // With k = 2, α is 1/4.
        let failure = |rounds: usize| 2000.0 * 0.75_f64.powi(rounds as i32);
        for allowed in [0.999, 0.01, 1e-9, 1e-300] {
            let rounds = round_count(1000, 2, allowed);
            assert!(failure(rounds) <= allowed && allowed < failure(rounds - 1), "{allowed}");
        }
    }

    #[test]
    fn a_source_keeps_its_least_distance_in_either_order() {
        for offers in [[(5, 1), (7, 2), (4, 1), (6, 3)], [(6, 3), (4, 1), (7, 2), (5, 1)]] {
            let mut rows = Rows::empty(1, 2).unwrap();
            for (distance, source) in offers {
                keep_best(&mut rows.row_mut(0), &Event { distance, source, vertex: 0 });
            }
            assert_eq!((rows.neighbors, rows.distances), (vec![1, 3], vec![4, 6]));
        }
    }
}
