use std::{ops::Range, sync::Arc};

use crate::vertex::MAX_COUNT;
use crate::{Error, Vertex, Weight, memory};

/// A weighted digraph in adjacency arrays. It never changes, and clones share its memory.
///
/// Weights are finite and not negative. There are no loops and no parallel arcs, and each vertex's
/// arcs are sorted by head.
#[derive(Clone, Debug, PartialEq)]
pub struct Graph<W> {
    offsets: Arc<Vec<u32>>,
    heads: Arc<Vec<Vertex>>,
    weights: Arc<Vec<W>>,
}

impl<W: Weight> Graph<W> {
    /// Takes over arrays such as [`Graph::adjacency`] returns, after checking every invariant.
    pub fn from_adjacency(
        offsets: Vec<u32>,
        heads: Vec<Vertex>,
        mut weights: Vec<W>,
    ) -> Result<Self, Error> {
        let spans_the_arcs = offsets.first() == Some(&0)
            && offsets.last().is_some_and(|&end| end as usize == heads.len());
        if !spans_the_arcs || !offsets.is_sorted() || heads.len() != weights.len() {
            return Err(Error::Malformed("the offsets do not span the heads and weights"));
        }
        let vertex_count = offsets.len() - 1;
        if vertex_count > MAX_COUNT {
            return Err(Error::TooManyVertices);
        }
        check_heads(&offsets, &heads)?;
        for weight in &mut weights {
            *weight = weight.validated()?;
        }
        Ok(Self::from_valid(offsets, heads, weights))
    }

    pub(crate) fn from_valid(offsets: Vec<u32>, heads: Vec<Vertex>, weights: Vec<W>) -> Self {
        Self { offsets: offsets.into(), heads: heads.into(), weights: weights.into() }
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The number of arcs, without the loops and parallel arcs that were dropped.
    #[inline]
    pub fn arc_count(&self) -> usize {
        self.heads.len()
    }

    /// All vertices, in order.
    #[inline]
    pub fn vertices(&self) -> Range<Vertex> {
        0..self.vertex_count() as Vertex
    }

    /// The `(head, weight)` of each arc that leaves `tail`.
    ///
    /// # Panics
    /// If `tail` is not a vertex.
    #[inline]
    pub fn arcs_from(&self, tail: Vertex) -> impl ExactSizeIterator<Item = (Vertex, W)> + Clone {
        let span = self.offsets[tail as usize] as usize..self.offsets[tail as usize + 1] as usize;
        self.heads[span.clone()].iter().copied().zip(self.weights[span].iter().copied())
    }

    /// Every arc as `(tail, head, weight)`, sorted by tail and head.
    pub fn arcs(&self) -> impl Iterator<Item = (Vertex, Vertex, W)> + Clone {
        self.vertices().flat_map(|tail| self.arcs_from(tail).map(move |(head, w)| (tail, head, w)))
    }

    /// The weight of the arc from `tail` to `head`, if there is one.
    pub fn weight(&self, tail: Vertex, head: Vertex) -> Option<W> {
        let span = self.offsets.get(tail as usize..)?.first_chunk::<2>()?.map(|at| at as usize);
        let position = self.heads[span[0]..span[1]].binary_search(&head).ok()?;
        Some(self.weights[span[0] + position])
    }

    /// The arrays `(offsets, heads, weights)`: the arcs of `v` are at `offsets[v]..offsets[v + 1]`.
    #[inline]
    pub fn adjacency(&self) -> (&[u32], &[Vertex], &[W]) {
        (&self.offsets, &self.heads, &self.weights)
    }

    /// The same graph with every arc turned around.
    pub fn reversed(&self) -> Result<Self, Error> {
        // Counted two places on, so that filling leaves each vertex's start in place.
        let mut offsets = memory::zeroed::<u32>(self.vertex_count() + 2)?;
        for &head in self.heads.iter() {
            offsets[head as usize + 2] += 1;
        }
        accumulate(&mut offsets);
        let mut heads = memory::zeroed(self.arc_count())?;
        let mut weights = memory::zeroed(self.arc_count())?;
        self.arcs().for_each(|(tail, head, weight)| {
            let slot = &mut offsets[head as usize + 1];
            (heads[*slot as usize], weights[*slot as usize]) = (tail, weight);
            *slot += 1;
        });
        offsets.pop();
        Ok(Self::from_valid(offsets, heads, weights))
    }

    /// The same arcs with other weights.
    pub fn map_weights<V: Weight>(&self, mut map: impl FnMut(W) -> V) -> Result<Graph<V>, Error> {
        let mut weights = memory::zeroed(self.arc_count())?;
        for (new, &old) in weights.iter_mut().zip(self.weights.iter()) {
            *new = map(old).validated()?;
        }
        let (offsets, heads) = (Arc::clone(&self.offsets), Arc::clone(&self.heads));
        Ok(Graph { offsets, heads, weights: weights.into() })
    }
}

/// Checks that each vertex's heads are other vertices, and ascend.
fn check_heads(offsets: &[u32], heads: &[Vertex]) -> Result<(), Error> {
    // A loop over a vertex's few arcs would spend its time on mispredicted branches. So it looks at
    // a fixed number of them, and masks out those of other vertices.
    const LANES: usize = 4;
    const FIRST: [[u32; LANES]; LANES + 1] =
        [[0; 4], [!0, 0, 0, 0], [!0, !0, 0, 0], [!0, !0, !0, 0], [!0; 4]];
    let mut faults = [0; LANES];
    for (tail, span) in (0..).zip(offsets.windows(2)) {
        let (rest, degree) = (&heads[span[0] as usize..], (span[1] - span[0]) as usize);
        if let (Some(window), Some(own)) = (rest.first_chunk::<{ LANES + 1 }>(), FIRST.get(degree))
        {
            let followed = FIRST[degree.saturating_sub(1)];
            for lane in 0..LANES {
                faults[lane] |= own[lane] & u32::from(window[lane] == tail)
                    | followed[lane] & u32::from(window[lane] >= window[lane + 1]);
            }
        } else if rest[..degree].contains(&tail) || !rest[..degree].is_sorted_by(|a, b| a < b) {
            faults[0] = 1;
            break;
        }
    }
    let vertex_count = offsets.len() - 1;
    if heads.iter().fold(false, |any, &head| any | (head >= vertex_count as u32)) {
        let vertex = heads.iter().copied().max().unwrap_or_default();
        return Err(Error::UnknownVertex { vertex, vertex_count });
    }
    let is_valid = faults == [0; LANES];
    is_valid.then_some(()).ok_or(Error::Malformed("arcs are out of order, parallel or loops"))
}

/// Replaces counts with their running totals.
pub(crate) fn accumulate(counts: &mut [u32]) {
    let mut total = 0;
    for count in counts {
        total += *count;
        *count = total;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn heads_are_checked_as_each_vertex_would_check_its_own() {
        // Every list of up to five heads at vertex 2, with the valid lists of others around it.
        for degree in 0..=5 {
            for code in 0..8u32.pow(degree) {
                let own: Vec<_> = (0..degree).map(|arc| code >> (3 * arc) & 7).collect();
                let heads = [&[6], &own[..], &[0, 2, 4, 2, 3]].concat();
                let offsets = [0, 0, 1, 1 + degree, 4 + degree, 6 + degree, 6 + degree, 6 + degree];
                let is_valid =
                    own.is_sorted_by(|a, b| a < b) && own.iter().all(|&h| h != 2 && h < 7);
                assert_eq!(check_heads(&offsets, &heads).is_ok(), is_valid, "{own:?}");
            }
        }
    }
}
