//! Puts things in the order of a space-filling curve, so that neighbors on the ground are mostly
//! neighbors in memory.

use knear_engine::Workers;

use crate::Error;
use crate::space::Bounds;

const KEYS_PER_TASK: usize = 1 << 16;

/// The numbers `0..count` along a Hilbert curve through `bounds`.
pub(super) fn curve_order(
    count: usize,
    Bounds { low, high }: Bounds,
    position: impl Fn(usize) -> [f64; 2] + Sync,
    workers: &Workers,
) -> Result<Vec<u32>, Error> {
    // Each key has its number in the low bits, and the curve takes the rest.
    let number_bits = usize::BITS - count.leading_zeros();
    let order = ((u64::BITS - number_bits) / 2).min(24);
    let last_cell = (1 << order) - 1;
    let scale = f64::from(last_cell) / (high[0] - low[0]).max(high[1] - low[1]);
    let mut keys = knear_graph::memory::zeroed::<u64>(count).map_err(knear_graph::Error::from)?;
    let tasks = keys.chunks_mut(KEYS_PER_TASK).enumerate();
    workers.for_each(&mut workers.no_scratch(), tasks, |(), (task, keys)| {
        for (number, key) in (task * KEYS_PER_TASK..).zip(keys) {
            let at = position(number);
            let [x, y] =
                [0, 1].map(|axis| (((at[axis] - low[axis]) * scale) as u32).min(last_cell));
            *key = fast_hilbert::xy2h(x, y, order as u8) << number_bits | number as u64;
        }
        Ok::<_, Error>(())
    })?;
    sort(&mut keys, workers.count(), workers);
    Ok(keys.into_iter().map(|key| (key & ((1 << number_bits) - 1)) as u32).collect())
}

fn sort(keys: &mut [u64], threads: usize, workers: &Workers) {
    if threads < 2 || keys.len() < KEYS_PER_TASK {
        return keys.sort_unstable();
    }
    let (low, _, high) = keys.select_nth_unstable(keys.len() / 2);
    workers.join(|| sort(low, threads / 2, workers), || sort(high, threads.div_ceil(2), workers));
}
