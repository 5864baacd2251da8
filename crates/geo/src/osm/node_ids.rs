//! Numbers the nodes that the kept ways use, in the order of their ids.

use knear_engine::{Stage, Workers};
use knear_graph::memory;

use super::parallel;
use crate::Error;

/// About this many ids are sorted as one task, unless that makes too many tasks.
const IDS_PER_TASK: usize = 1 << 16;
const MOST_TASKS: usize = 512;
const SAMPLES_PER_TASK: usize = 32;
const IDS_PER_BUCKET: usize = 4;

pub(super) struct NodeIds {
    /// Distinct and ascending.
    ids: Vec<i64>,
    /// Where the ids of each bucket start. A bucket is a range of `1 << shift` possible ids.
    starts: Vec<u32>,
    shift: u32,
}

impl NodeIds {
    /// The union of ascending `lists`.
    pub(super) fn new(
        lists: Vec<Vec<i64>>,
        workers: &Workers,
        stage: Stage,
    ) -> Result<Self, Error> {
        let listed: usize = lists.iter().map(|list| size_of_val(&list[..])).sum();
        memory::ensure_room(2 * listed).map_err(knear_graph::Error::from)?;
        let borders = borders(&lists);
        let parts = parallel::map(workers, stage, 0..borders.len() + 1, |task| {
            let mut part = Vec::new();
            for list in &lists {
                let position = |&border: &i64| list.partition_point(|&id| id < border);
                let start = borders[..task].last().map_or(0, position);
                part.extend(&list[start..borders.get(task).map_or(list.len(), position)]);
            }
            part.sort_unstable();
            part.dedup();
            part
        })?;
        drop(lists);
        let ids: Vec<i64> = parts.concat();
        if u32::try_from(ids.len()).is_err() {
            return Err(knear_graph::Error::TooManyVertices.into());
        }

        let spread = ids.last().map_or(0, |last| last.abs_diff(ids[0]));
        let width = spread / (ids.len() / IDS_PER_BUCKET + 1) as u64;
        let shift = (width.max(1).ilog2() + 1).min(63);
        let mut starts = vec![0; (spread >> shift) as usize + 2];
        for id in &ids {
            starts[(id.abs_diff(ids[0]) >> shift) as usize + 1] += 1;
        }
        for bucket in 1..starts.len() {
            starts[bucket] += starts[bucket - 1];
        }
        Ok(Self { ids, starts, shift })
    }

    pub(super) fn as_slice(&self) -> &[i64] {
        &self.ids
    }

    /// The numbers of `ids`, which kept ways use.
    pub(super) fn numbers(&self, ids: &[i64]) -> Vec<usize> {
        // Two short loops let the processor wait for many cache misses at once.
        let buckets: Vec<_> = ids.iter().map(|&id| self.bucket(id)).collect();
        let numbers = ids.iter().zip(buckets).map(|(&id, bucket)| self.search(id, bucket));
        numbers.collect()
    }

    /// How many ids are less than `id`, which is often `guess`: a sorted file brings its nodes in
    /// this order.
    #[inline]
    pub(super) fn seek(&self, id: i64, guess: usize) -> usize {
        match self.ids.get(guess.wrapping_sub(1)..).and_then(<[i64]>::first_chunk) {
            Some(&[before, next]) if before < id && id <= next => guess,
            _ => self.count_below(id),
        }
    }

    fn count_below(&self, id: i64) -> usize {
        match (self.ids.first(), self.ids.last()) {
            (Some(&first), Some(&last)) if (first..=last).contains(&id) => {
                self.search(id, self.bucket(id))
            }
            (_, Some(&last)) if id > last => self.ids.len(),
            _ => 0,
        }
    }

    #[inline]
    fn bucket(&self, id: i64) -> [u32; 2] {
        let bucket = (id.abs_diff(self.ids[0]) >> self.shift) as usize;
        [self.starts[bucket], self.starts[bucket + 1]]
    }

    #[inline]
    fn search(&self, id: i64, bucket: [u32; 2]) -> usize {
        let [start, end] = bucket.map(|at| at as usize);
        start + self.ids[start..end].partition_point(|&other| other < id)
    }
}

/// Ids that part those of `lists` into ranges of about equal size.
fn borders(lists: &[Vec<i64>]) -> Vec<i64> {
    let total: usize = lists.iter().map(Vec::len).sum();
    let step = IDS_PER_TASK.max(total / MOST_TASKS) / SAMPLES_PER_TASK;
    let mut samples: Vec<i64> = lists.iter().flatten().step_by(step).copied().collect();
    samples.sort_unstable();
    samples.into_iter().step_by(SAMPLES_PER_TASK).skip(1).collect()
}
