//! Which vertices would cut a point off from the main network.
//!
//! A *core* is a strongly connected part with a real length of street. A start is served by a vertex
//! that leads to a core, and a goal by one that a core leads to. The other vertices fall into
//! connected parts, and the parts that are small beside the whole network are the islands.
//!
//! Two-way streets are contracted first, which leaves few vertices for the searches.

use fixedbitset::FixedBitSet;
use knear_graph::components::{flood, strong_components};
use knear_graph::{Graph, Vertex};

use super::anchor::Role;
use crate::Error;

/// A strongly connected part with this many metres of street is a core, however large the rest.
const CORE_LENGTH: f64 = 2000.0;
/// What is shorter than this share of the longest connected network is small.
const SMALL_SHARE: f64 = 0.25;

/// A street, or a piece of one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) ends: [Vertex; 2],
    pub(super) length: f32,
    /// Whether it is open from the first end to the second, and back.
    pub(super) is_open: [bool; 2],
}

/// One bit for each vertex and [`Role`].
#[derive(Clone, Debug)]
pub(super) struct Islands(Vec<u32>);

impl Islands {
    const VERTICES_PER_WORD: usize = 16;

    pub(super) fn find<'a>(
        vertex_count: usize,
        links: impl Iterator<Item = &'a Link> + Clone,
    ) -> Result<Self, Error> {
        let two_way = links.clone().filter(|link| link.is_open == [true; 2]);
        let (groups, group_count) = connected(vertex_count, two_way.map(|link| link.ends));
        let (mut lengths, mut one_way) = (vec![0.0; group_count], Vec::new());
        for link in links {
            match link.ends.map(|end| groups[end as usize]) {
                [a, b] if a == b => lengths[a as usize] += f64::from(link.length),
                [a, b] if link.is_open[0] => one_way.push(([a, b], link.length.into())),
                [a, b] => one_way.push(([b, a], link.length.into())),
            }
        }
        let islands = Contracted { lengths, one_way }.islands()?;
        let bits = |&group: &u32| {
            u32::from(islands[0][group as usize]) | u32::from(islands[1][group as usize]) << 1
        };
        let word =
            |groups: &[u32]| groups.iter().rev().fold(0, |word, group| word << 2 | bits(group));
        Ok(Self(groups.chunks(Self::VERTICES_PER_WORD).map(word).collect()))
    }

    pub(super) fn from_words(words: Vec<u32>, vertex_count: usize) -> Option<Self> {
        (words.len() == vertex_count.div_ceil(Self::VERTICES_PER_WORD)).then_some(Self(words))
    }

    pub(super) fn words(&self) -> &[u32] {
        &self.0
    }

    /// Whether a point on the street between `ends` would be cut off.
    pub(super) fn holds(&self, ends: [Vertex; 2], role: Role) -> bool {
        ends.into_iter().map(|end| end as usize).any(|end| {
            let bit = 2 * (end % Self::VERTICES_PER_WORD) + role as usize;
            self.0[end / Self::VERTICES_PER_WORD] >> bit & 1 == 1
        })
    }
}

/// A network in which each group of vertices that two-way streets connect is one vertex.
struct Contracted {
    /// The length of street inside each vertex.
    lengths: Vec<f64>,
    one_way: Vec<([Vertex; 2], f64)>,
}

impl Contracted {
    /// For each [`Role`], the vertices that are on an island.
    fn islands(&self) -> Result<[FixedBitSet; 2], Error> {
        let (count, arcs) = (self.lengths.len(), self.one_way.iter().map(|&(ends, _)| ends));
        let graph = Graph::from_arcs(count, arcs.clone().map(|[tail, head]| (tail, head, 0u64)))?;
        let reversed = graph.reversed()?;
        let within = |parts: &[u32], [a, b]: [Vertex; 2]| {
            (parts[a as usize] == parts[b as usize]).then_some(a)
        };
        let weak = connected(count, arcs.clone()).0;
        let longest = self.measure(&weak, |ends| within(&weak, ends)).fold(0.0, f64::max);
        let small = longest * SMALL_SHARE;
        let strong = strong_components(&graph, &reversed);
        let strong_lengths = (0..).zip(self.measure(&strong, |ends| within(&strong, ends)));
        let cores = strong_lengths.filter(|&(_, length)| length >= small.min(CORE_LENGTH));
        let cores: Vec<Vertex> = cores.map(|(vertex, _)| vertex).collect();

        let islands = |away_from_core: &Graph<u64>| {
            let mut served = FixedBitSet::with_capacity(count);
            flood(&[away_from_core], cores.iter().copied(), &mut served, drop);
            let is_cut_off = |vertex: &Vertex| !served[*vertex as usize];
            let parts = connected(count, arcs.clone().filter(|ends| ends.iter().all(is_cut_off))).0;
            let lengths = self.measure(&parts, |ends| ends.into_iter().find(is_cut_off));
            let mut islands = FixedBitSet::with_capacity(count);
            for (vertex, length) in lengths.enumerate() {
                islands.set(vertex, !served[vertex] && length < small);
            }
            islands
        };
        Ok([Role::Start, Role::Goal]
            .map(|role| islands(if role == Role::Start { &reversed } else { &graph })))
    }

    /// The length of street in each vertex's part. A one-way street counts for the part of its `owner`.
    fn measure<'a, O: Fn([Vertex; 2]) -> Option<Vertex>>(
        &self,
        parts: &'a [u32],
        owner: O,
    ) -> impl Iterator<Item = f64> + use<'a, O> {
        let mut totals = vec![0.0; parts.len()];
        let owned = self.one_way.iter().filter_map(|&(ends, length)| Some((owner(ends)?, length)));
        for (vertex, length) in (0..).zip(self.lengths.iter().copied()).chain(owned) {
            totals[parts[vertex as usize] as usize] += length;
        }
        parts.iter().map(move |&part| totals[part as usize])
    }
}

/// The part of each vertex among those that `pairs` connect, and the number of parts.
fn connected(count: usize, pairs: impl Iterator<Item = [Vertex; 2]>) -> (Vec<u32>, usize) {
    let mut parents: Vec<_> = (0..count as Vertex).collect();
    for pair in pairs {
        let [a, b] = pair.map(|end| root(&mut parents, end));
        parents[a.max(b) as usize] = a.min(b);
    }
    // A parent is lower than its child, so it has its part's number by then.
    let mut part_count = 0;
    for vertex in 0..count {
        let parent = parents[vertex] as usize;
        parents[vertex] = if parent == vertex { part_count } else { parents[parent] };
        part_count += u32::from(parent == vertex);
    }
    (parents, part_count as usize)
}

fn root(parents: &mut [Vertex], mut vertex: Vertex) -> Vertex {
    while parents[vertex as usize] != vertex {
        parents[vertex as usize] = parents[parents[vertex as usize] as usize];
        vertex = parents[vertex as usize];
    }
    vertex
}
