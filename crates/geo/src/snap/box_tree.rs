//! A packed tree of boxes over items that are in curve order. It has no pointers: node `i` of a
//! level holds the nodes, or the items, from `i * FAN_OUT` on.

use std::ops::Range;

use knear_engine::Workers;

use crate::Error;
use crate::space::Bounds;

const FAN_OUT: usize = 8;
const LEAVES_PER_TASK: usize = 1 << 13;

/// The bits of four `f32`s, rounded outwards: west, south, east and north.
type PackedBox = [u32; 4];

#[derive(Clone, Debug)]
pub(super) struct BoxTree {
    /// The boxes of all levels, from the leaves up.
    words: Vec<u32>,
    /// Where each level is among the boxes.
    levels: Vec<Range<usize>>,
    item_count: usize,
}

impl BoxTree {
    pub(super) fn new(
        item_count: usize,
        bounds_of: impl Fn(usize) -> Bounds + Sync,
        workers: &Workers,
    ) -> Result<Self, Error> {
        let levels = levels(item_count);
        let mut words = vec![0; word_count(&levels)];
        let boxes = words.as_chunks_mut().0;
        let tasks = boxes[levels[0].clone()].chunks_mut(LEAVES_PER_TASK).enumerate();
        workers.for_each(&mut workers.no_scratch(), tasks, |(), (task, leaves)| {
            for (leaf, packed) in (task * LEAVES_PER_TASK..).zip(leaves) {
                *packed = pack(children(leaf, item_count).map(&bounds_of).collect());
            }
            Ok::<_, Error>(())
        })?;
        for [below, level] in levels.array_windows() {
            for node in 0..level.len() {
                let inner = children(node, below.len()).map(|at| unpack(boxes[below.start + at]));
                boxes[level.start + node] = pack(inner.collect());
            }
        }
        Ok(Self { words, levels, item_count })
    }

    /// The tree that gave these [`BoxTree::words`], if they are as many as it must have.
    pub(super) fn from_words(words: Vec<u32>, item_count: usize) -> Option<Self> {
        let levels = levels(item_count);
        (words.len() == word_count(&levels)).then_some(Self { words, levels, item_count })
    }

    pub(super) fn words(&self) -> &[u32] {
        &self.words
    }

    /// Visits the items that may be within `limit`, the nearer ones mostly first. `least` is a lower
    /// bound on the distance to anything in a box, and each visit returns the limit from then on.
    pub(super) fn search(
        &self,
        bounds_of: impl Fn(usize) -> Bounds,
        least: impl Fn(Bounds) -> f64,
        limit: f64,
        visit: impl FnMut(usize) -> f64,
    ) {
        Search { tree: self, bounds_of, least, limit, visit }.enter(self.levels.len() - 1, 0);
    }
}

struct Search<'a, B, L, V> {
    tree: &'a BoxTree,
    bounds_of: B,
    least: L,
    limit: f64,
    visit: V,
}

impl<B: Fn(usize) -> Bounds, L: Fn(Bounds) -> f64, V: FnMut(usize) -> f64> Search<'_, B, L, V> {
    fn enter(&mut self, level: usize, node: usize) {
        let BoxTree { words, levels, item_count } = self.tree;
        let mut distances = [f64::INFINITY; FAN_OUT];
        if level == 0 {
            for (distance, item) in distances.iter_mut().zip(children(node, *item_count)) {
                *distance = (self.least)((self.bounds_of)(item));
            }
        } else {
            let below = &words.as_chunks().0[levels[level - 1].clone()];
            let below = &below[node * FAN_OUT..];
            match below.first_chunk::<FAN_OUT>() {
                // With a known count, the compiler takes several boxes at once.
                Some(all) => distances = std::array::from_fn(|at| (self.least)(unpack(all[at]))),
                None => {
                    for (distance, &packed) in distances.iter_mut().zip(below) {
                        *distance = (self.least)(unpack(packed));
                    }
                }
            }
        }
        loop {
            let (mut nearest, mut least) = (0, f64::INFINITY);
            for (child, &distance) in distances.iter().enumerate() {
                if distance < least {
                    (nearest, least) = (child, distance);
                }
            }
            if least > self.limit || least == f64::INFINITY {
                return;
            }
            distances[nearest] = f64::INFINITY;
            match level {
                0 => self.limit = (self.visit)(node * FAN_OUT + nearest),
                _ => self.enter(level - 1, node * FAN_OUT + nearest),
            }
        }
    }
}

fn levels(item_count: usize) -> Vec<Range<usize>> {
    let (mut levels, mut start, mut count) = (Vec::new(), 0, item_count);
    loop {
        count = count.div_ceil(FAN_OUT).max(1);
        levels.push(start..start + count);
        start += count;
        if count == 1 {
            return levels;
        }
    }
}

fn word_count(levels: &[Range<usize>]) -> usize {
    4 * levels.last().map_or(0, |top| top.end)
}

fn children(node: usize, count_below: usize) -> Range<usize> {
    node * FAN_OUT..count_below.min((node + 1) * FAN_OUT)
}

fn pack(Bounds { low, high }: Bounds) -> PackedBox {
    let down = |exact: f64| {
        if f64::from(exact as f32) > exact { (exact as f32).next_down() } else { exact as f32 }
    };
    [down(low[0]), down(low[1]), -down(-high[0]), -down(-high[1])].map(f32::to_bits)
}

#[inline]
fn unpack(packed: PackedBox) -> Bounds {
    let [west, south, east, north] = packed.map(|bits| f64::from(f32::from_bits(bits)));
    Bounds { low: [west, south], high: [east, north] }
}
