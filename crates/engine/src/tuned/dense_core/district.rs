//! Cutting the core into districts: compact sets of vertices, each with the arcs that leave them.

use knear_graph::{Graph, Vertex, Weight, memory};

use crate::Error;
use crate::tuned::local::{LocalArcs, LocalId};
use crate::tuned::parts::{Address, grow};
use crate::workers::Workers;

pub(super) struct District {
    /// The vertices at the first local ids.
    pub(super) members: Vec<Vertex>,
    /// The members of other districts that its arcs lead to, at the other local ids.
    pub(super) halo: Vec<Address>,
    /// The arcs to those, as (position in the halo, tail, key).
    pub(super) leaving: Vec<(LocalId, LocalId, u64)>,
    offsets: Vec<u32>,
    heads: Vec<LocalId>,
    weights: Vec<u64>,
    /// The sum of each member's heaviest key. Among whole numbers, no path is longer.
    pub(super) span: u64,
}

/// Districts of up to `len` vertices, unless one of them has more halo than `most_halo`.
pub(super) fn districts<W: Weight>(
    graph: &Graph<W>,
    len: usize,
    most_halo: usize,
    workers: &Workers,
) -> Result<Option<Vec<District>>, Error> {
    debug_assert!(len + most_halo < LocalId::MAX.into());
    let (members, addresses) = grow(graph, len);
    let tasks = members.into_iter().enumerate();
    let mut positions = workers.scratch(|| Ok(memory::zeroed(graph.vertex_count())?))?;
    let districts = workers.map(&mut positions, tasks, |positions, (index, members)| {
        Ok(District::new(graph, index as u32, members, &addresses, positions, most_halo))
    })?;
    Ok(districts.into_iter().collect())
}

impl District {
    /// `positions` has where each vertex stands in a halo, which may be that of an earlier district.
    fn new<W: Weight>(
        graph: &Graph<W>,
        index: u32,
        members: Vec<Vertex>,
        addresses: &[Address],
        positions: &mut [LocalId],
        most_halo: usize,
    ) -> Option<Self> {
        let arc_count = members.iter().map(|&tail| graph.arcs_from(tail).len()).sum();
        let (mut heads, mut weights) =
            (Vec::with_capacity(arc_count), Vec::with_capacity(arc_count));
        let mut halo = Vec::with_capacity(members.len());
        let (mut offsets, mut leaving, mut span) =
            (vec![0], Vec::with_capacity(arc_count / 2), 0u64);
        for (tail, &vertex) in (0..).zip(&members) {
            let mut heaviest = 0;
            for (head, weight) in graph.arcs_from(vertex) {
                let address @ (district, mut local) = addresses[head as usize];
                if district != index {
                    let position = &mut positions[head as usize];
                    if halo.get(usize::from(*position)) != Some(&address) {
                        if halo.len() == most_halo {
                            return None;
                        }
                        *position = halo.len() as LocalId;
                        halo.push(address);
                    }
                    leaving.push((*position, tail, weight.to_key()));
                    local = members.len() as LocalId + *position;
                }
                heads.push(local);
                weights.push(weight.to_key());
                heaviest = heaviest.max(weight.to_key());
            }
            offsets.push(heads.len() as u32);
            span = span.saturating_add(heaviest);
        }
        Some(Self { members, halo, leaving, offsets, heads, weights, span })
    }

    pub(super) fn arcs(&self) -> LocalArcs<'_> {
        LocalArcs { offsets: &self.offsets, heads: &self.heads, weights: &self.weights }
    }
}
