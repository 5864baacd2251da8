//! What preparing keeps of a level: its eliminated vertices in pockets, and its survivors.

use std::sync::Arc;

use knear_graph::{Vertex, Weight, memory};

use crate::Error;
use crate::tuned::keys::infinite;
use crate::tuned::local::{LocalArcs, LocalId};

/// Eliminated vertices that lie close together, and link only to each other and to survivors.
#[derive(Clone, Debug, Default)]
pub(in crate::tuned) struct Pocket {
    /// Ascending.
    pub(in crate::tuned) members: Vec<Vertex>,
    /// The local id of each member, which is its place in the order of elimination.
    pub(in crate::tuned) locals: Vec<LocalId>,
    /// The survivors at the other local ids, as vertices of the next level.
    pub(in crate::tuned) boundary: Vec<Vertex>,
    /// By local id, where each member's links start.
    pub(super) offsets: Vec<u32>,
    /// For each link, the neighbor that outlasted its member.
    pub(super) heads: Vec<LocalId>,
    /// The keys of the arcs to those neighbors and of the arcs back, which may be infinite.
    /// Where the two lists are equal they are one.
    pub(super) weights: [Arc<[u64]>; 2],
    /// Among whole numbers, no way up the links and down again is longer.
    pub(in crate::tuned) span: u64,
}

impl Pocket {
    /// Gives it its weights, and the span that follows from them.
    pub(super) fn weighed<W: Weight>(self, [there, back]: [&[u64]; 2]) -> Self {
        let sum = |keys: &[u64]| {
            let finite = keys.iter().map(|&key| if key < infinite::<W>() { key } else { 0 });
            if W::IS_WHOLE { finite.fold(0, u64::saturating_add) } else { 0 }
        };
        let (weights, span) = if there == back {
            let both = Arc::<[u64]>::from(there);
            ([both.clone(), both], sum(there).saturating_mul(2))
        } else {
            ([there.into(), back.into()], sum(there).saturating_add(sum(back)))
        };
        Self { weights, span, ..self }
    }

    /// The links, with the weights of the arcs to the neighbors, or of those back.
    pub(in crate::tuned) fn links(&self, backward: bool) -> LocalArcs<'_> {
        let weights = &self.weights[usize::from(backward)];
        LocalArcs { offsets: &self.offsets, heads: &self.heads, weights }
    }

    /// The local id of a member.
    pub(in crate::tuned) fn local(&self, member: Vertex) -> LocalId {
        self.locals[self.members.partition_point(|&other| other < member)]
    }

    pub(in crate::tuned) fn vertex_count(&self) -> usize {
        self.members.len() + self.boundary.len()
    }
}

#[derive(Clone, Debug)]
pub(in crate::tuned) struct Level {
    pub(in crate::tuned) pockets: Vec<Pocket>,
    /// The vertex of this level that each vertex of the next is.
    pub(in crate::tuned) survivors: Vec<Vertex>,
    /// For each vertex, from 1: its pocket, or after all those, its vertex in the next level.
    owners: Vec<u32>,
}

/// What became of a vertex.
pub(in crate::tuned) enum Fate {
    Eliminated { pocket: usize },
    Survived { next: Vertex },
}

impl Level {
    /// The level, if the pockets and the survivors share out the vertices.
    pub(super) fn new(pockets: Vec<Pocket>, survivors: Vec<Vertex>) -> Result<Self, Error> {
        let members = pockets.iter().map(|pocket| &pocket.members[..]);
        let mut owners =
            memory::zeroed(members.clone().map(<[_]>::len).sum::<usize>() + survivors.len())?;
        for (owner, vertices) in (1..).zip(members.chain(survivors.chunks(1))) {
            for &vertex in vertices {
                match owners.get_mut(vertex as usize) {
                    Some(slot @ 0) => *slot = owner,
                    _ => return Err(Error::Malformed("level: a vertex is unknown or repeated")),
                }
            }
        }
        Ok(Self { pockets, survivors, owners })
    }

    pub(in crate::tuned) fn vertex_count(&self) -> usize {
        self.owners.len()
    }

    #[inline]
    pub(in crate::tuned) fn fate(&self, vertex: Vertex) -> Fate {
        let owner = self.owners[vertex as usize] as usize - 1;
        match owner.checked_sub(self.pockets.len()) {
            Some(next) => Fate::Survived { next: next as Vertex },
            None => Fate::Eliminated { pocket: owner },
        }
    }

    /// The vertex in the next level of one that survived.
    #[inline]
    pub(super) fn next(&self, survivor: Vertex) -> Vertex {
        debug_assert!(matches!(self.fate(survivor), Fate::Survived { .. }));
        self.owners[survivor as usize] - 1 - self.pockets.len() as u32
    }

    /// Turns the boundaries from vertices of this level into vertices of the next.
    pub(super) fn renumber_boundaries(&mut self) {
        let first = 1 + self.pockets.len() as u32;
        for vertex in self.pockets.iter_mut().flat_map(|pocket| &mut pocket.boundary) {
            *vertex = self.owners[*vertex as usize] - first;
        }
    }
}
