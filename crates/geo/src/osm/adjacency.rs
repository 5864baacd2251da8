//! Sorts segments into a graph's adjacency arrays, on several threads.
//!
//! Each thread owns a range of tails, and picks their arcs out of all segments. Reading everything
//! once a thread costs less than handing arcs from thread to thread.

use std::ops::Range;

use knear_engine::{Stage, Workers};
use knear_graph::{Graph, Vertex, memory};

use super::segments::Segment;
use crate::Error;

/// Beyond this many ranges, reading the segments again costs more than sharing the writes saves.
const MOST_RANGES: usize = 8;
/// Cancellation is checked once in this many vertices.
const CHECK_EVERY: usize = 1 << 16;

/// The arcs of a range of tails.
struct Part<'a> {
    first_tail: usize,
    /// For each tail: first its number of arcs, and in the end where they stop within this part.
    ends: &'a mut [u32],
    heads: &'a mut [Vertex],
    weights: &'a mut [f64],
}

/// The graph of segments between vertices. Of parallel arcs the lightest is kept.
pub(super) fn assemble(
    vertex_count: usize,
    segments: &[Vec<Segment>],
    workers: &Workers,
    stage: Stage,
) -> Result<Graph<f64>, Error> {
    let range_len = vertex_count.div_ceil(workers.count().min(MOST_RANGES)).max(1);
    let scratch = &mut workers.no_scratch();
    let mut offsets = memory::zeroed::<u32>(vertex_count + 1).map_err(knear_graph::Error::from)?;
    let ranges = offsets[1..].chunks_mut(range_len).enumerate();
    let sizes = workers.map(scratch, ranges, |(), (range, degrees)| {
        let (tails, mut size) = (range * range_len..range * range_len + degrees.len(), 0);
        for_each_arc(segments, tails, stage.part(0.0, 0.3), |tail, _, _| {
            degrees[tail] += 1;
            size += 1;
        })?;
        Ok(size)
    })?;
    let arc_count: usize = sizes.iter().sum();
    if u32::try_from(arc_count).is_err() {
        return Err(knear_graph::Error::TooManyArcs.into());
    }

    let mut heads = memory::zeroed(arc_count).map_err(knear_graph::Error::from)?;
    let mut weights = memory::zeroed(arc_count).map_err(knear_graph::Error::from)?;
    let (mut parts, mut rest) = (Vec::new(), (&mut heads[..], &mut weights[..]));
    for (ends, &size) in offsets[1..].chunks_mut(range_len).zip(&sizes) {
        let (heads, weights) = (rest.0.split_at_mut(size), rest.1.split_at_mut(size));
        let first_tail = parts.len() * range_len;
        parts.push(Part { first_tail, ends, heads: heads.0, weights: weights.0 });
        rest = (heads.1, weights.1);
    }
    let kept = workers.map(scratch, parts.into_iter(), |(), mut part| {
        part.fill(segments, stage.part(0.3, 0.7))?;
        part.keep_lightest(stage.part(0.7, 1.0))
    })?;

    // Parallel arcs left a gap at the end of each part.
    let (mut from, mut to) = (0, 0);
    for ((ends, size), kept) in offsets[1..].chunks_mut(range_len).zip(sizes).zip(kept) {
        if from != to {
            heads.copy_within(from..from + kept, to);
            weights.copy_within(from..from + kept, to);
        }
        ends.iter_mut().for_each(|end| *end += to as u32);
        (from, to) = (from + size, to + kept);
    }
    heads.truncate(to);
    weights.truncate(to);
    Ok(Graph::from_adjacency(offsets, heads, weights)?)
}

/// Visits the arcs that leave `tails`, with each tail counted from the start of that range.
fn for_each_arc(
    segments: &[Vec<Segment>],
    tails: Range<usize>,
    stage: Stage,
    mut visit: impl FnMut(usize, Vertex, f64),
) -> Result<(), knear_engine::Error> {
    for (at, block) in segments.iter().enumerate() {
        stage.report(at, segments.len())?;
        for &Segment { ends: [a, b], weights, .. } in block {
            for (tail, head, weight) in [(a, b, weights[0]), (b, a, weights[1])] {
                if tails.contains(&(tail as usize)) && weight.is_finite() {
                    visit(tail as usize - tails.start, head, weight);
                }
            }
        }
    }
    Ok(())
}

impl Part<'_> {
    fn fill(&mut self, segments: &[Vec<Segment>], stage: Stage) -> Result<(), knear_engine::Error> {
        let mut start = 0;
        for degree in &mut *self.ends {
            start += std::mem::replace(degree, start);
        }
        let tails = self.first_tail..self.first_tail + self.ends.len();
        for_each_arc(segments, tails, stage, |tail, head, weight| {
            let slot = self.ends[tail] as usize;
            (self.heads[slot], self.weights[slot]) = (head, weight);
            self.ends[tail] += 1;
        })
    }

    /// Sorts each tail's arcs by head and drops parallel ones. Returns how many arcs remain.
    fn keep_lightest(&mut self, stage: Stage) -> Result<usize, knear_engine::Error> {
        let (mut arcs, mut start, mut kept) = (Vec::new(), 0, 0);
        for tail in 0..self.ends.len() {
            if tail % CHECK_EVERY == 0 {
                stage.report(tail, self.ends.len())?;
            }
            let end = self.ends[tail] as usize;
            arcs.clear();
            arcs.extend((start..end).map(|arc| (self.heads[arc], self.weights[arc].to_bits())));
            arcs.sort_unstable();
            arcs.dedup_by_key(|&mut (head, _)| head);
            for &(head, bits) in &arcs {
                (self.heads[kept], self.weights[kept]) = (head, f64::from_bits(bits));
                kept += 1;
            }
            (start, self.ends[tail]) = (end, kept as u32);
        }
        Ok(kept)
    }
}
