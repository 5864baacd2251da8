//! The graph of one cell while it shrinks.

use knear_graph::Weight;

use super::cell::CELL_SIZE;
use crate::tuned::keys::infinite;
use crate::tuned::local::LocalId;

/// Members and ghosts together.
pub(super) const MOST_LOCAL_IDS: usize = 2 * CELL_SIZE;
/// A vertex with more neighbors than this becomes a hub. Lists are an odd number of cache lines
/// long, so that their first lines spread over the whole cache.
const LIST_CAPACITY: usize = 40;

/// One value for each local id.
pub(super) struct ByLocalId<T>(Box<[T; MOST_LOCAL_IDS]>);

impl<T: Clone> ByLocalId<T> {
    pub(super) fn filled(value: T) -> Self {
        Self(
            vec![value; MOST_LOCAL_IDS]
                .try_into()
                .unwrap_or_else(|_| unreachable!("the length fits")),
        )
    }
}

impl<T> std::ops::Index<LocalId> for ByLocalId<T> {
    type Output = T;

    /// The remainder changes no id, and is cheaper than a bounds check.
    #[inline(always)]
    fn index(&self, local: LocalId) -> &T {
        debug_assert!(usize::from(local) < MOST_LOCAL_IDS);
        &self.0[usize::from(local) % MOST_LOCAL_IDS]
    }
}

impl<T> std::ops::IndexMut<LocalId> for ByLocalId<T> {
    #[inline(always)]
    fn index_mut(&mut self, local: LocalId) -> &mut T {
        debug_assert!(usize::from(local) < MOST_LOCAL_IDS);
        &mut self.0[usize::from(local) % MOST_LOCAL_IDS]
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    Free,
    /// Other cells need it.
    Pinned,
    /// Pinned, and with no list of neighbors, so that it costs them nothing.
    Hub,
    Eliminated,
}

/// A neighbor's local id, and the arc to it. The arc back is `arc ^ 1`.
pub(super) type Neighbor = (LocalId, u32);

/// Arcs come in opposite pairs, either of which may be infinite. Arcs 0 and 1 stand for a missing
/// pair.
pub(super) struct CellGraph {
    vertex_count: usize,
    missing: u64,
    pub(super) states: ByLocalId<State>,
    degrees: ByLocalId<u8>,
    lists: ByLocalId<[Neighbor; LIST_CAPACITY]>,
    /// The key of each arc.
    pub(super) weights: Vec<u64>,
    /// The tail and head of each even arc.
    ends: Vec<[LocalId; 2]>,
}

impl CellGraph {
    pub(super) fn new<W: Weight>() -> Self {
        Self {
            vertex_count: 0,
            missing: infinite::<W>(),
            states: ByLocalId::filled(State::Free),
            degrees: ByLocalId::filled(0),
            lists: ByLocalId::filled([(0, 0); _]),
            weights: Vec::new(),
            ends: Vec::new(),
        }
    }

    /// Starts a cell with no arcs, whose members are pinned as given.
    pub(super) fn start(&mut self, pinned: &[bool]) {
        self.vertex_count = pinned.len();
        for (local, &pinned) in (0..).zip(pinned) {
            self.states[local] = if pinned { State::Pinned } else { State::Free };
        }
        self.degrees.0.fill(0);
        self.weights.splice(.., [self.missing; 2]);
        self.ends.splice(.., [[0; 2]]);
    }

    /// Adds a pinned vertex, if there is room.
    pub(super) fn add_ghost(&mut self) -> Option<LocalId> {
        let local = (self.vertex_count < MOST_LOCAL_IDS).then_some(self.vertex_count as LocalId)?;
        self.states[local] = State::Pinned;
        self.vertex_count += 1;
        Some(local)
    }

    pub(super) fn pin(&mut self, local: LocalId) {
        if self.states[local] == State::Free {
            self.states[local] = State::Pinned;
        }
    }

    /// Adds an arc whose opposite has not been added.
    #[inline(always)]
    pub(super) fn add_first_arc(&mut self, tail: LocalId, head: LocalId, weight: u64) {
        self.add_pair([tail, head], [weight, self.missing]);
    }

    /// Adds an arc whose opposite may have been added.
    #[inline(always)]
    pub(super) fn add_arc(&mut self, tail: LocalId, head: LocalId, weight: u64) {
        let is_hub = self.states[tail] == State::Hub;
        let (owner, other) = if is_hub { (head, tail) } else { (tail, head) };
        match self.neighbors(owner).iter().find(|&&(local, _)| local == other) {
            Some(&(_, arc)) => self.weights[arc as usize ^ usize::from(is_hub)] = weight,
            None => self.add_first_arc(tail, head, weight),
        }
    }

    /// Joins two vertices that are not neighbors yet.
    #[inline(always)]
    pub(super) fn add_pair(&mut self, ends: [LocalId; 2], weights: [u64; 2]) {
        let arc = self.weights.len() as u32;
        debug_assert!(arc.is_multiple_of(2) && ends[0] != ends[1]);
        debug_assert!(self.neighbors(ends[0]).iter().all(|&(other, _)| other != ends[1]));
        self.weights.extend_from_slice(&weights);
        self.ends.push(ends);
        self.append(ends[0], (ends[1], arc));
        self.append(ends[1], (ends[0], arc ^ 1));
    }

    #[inline(always)]
    fn append(&mut self, local: LocalId, neighbor: Neighbor) {
        let (state, degree) = (&mut self.states[local], &mut self.degrees[local]);
        match self.lists[local].get_mut(usize::from(*degree)) {
            Some(slot) if *state != State::Hub => (*slot, *degree) = (neighbor, *degree + 1),
            _ => (*state, *degree) = (State::Hub, 0),
        }
    }

    #[inline(always)]
    pub(super) fn neighbors(&self, local: LocalId) -> &[Neighbor] {
        &self.lists[local][..self.degrees[local].into()]
    }

    /// Shows each neighbor of `local` to `visit`, and takes `leaving` off the list.
    #[inline(always)]
    pub(super) fn unlist(
        &mut self,
        local: LocalId,
        leaving: LocalId,
        mut visit: impl FnMut(Neighbor),
    ) {
        let (list, degree) = (&mut self.lists[local], &mut self.degrees[local]);
        let mut found = 0;
        for (slot, &neighbor) in list[..usize::from(*degree)].iter().enumerate() {
            visit(neighbor);
            found = std::hint::select_unpredictable(neighbor.0 == leaving, slot, found);
        }
        debug_assert!(self.states[local] == State::Hub || *degree > 0 && list[found].0 == leaving);
        *degree = degree.saturating_sub(1);
        list[found] = list[usize::from(*degree)];
    }

    /// The vertices that are not eliminated.
    pub(super) fn locals(&self) -> impl Iterator<Item = LocalId> {
        (0..self.vertex_count as LocalId).filter(|&local| self.states[local] != State::Eliminated)
    }

    /// About how many arcs there are among those vertices.
    pub(super) fn degree_sum(&self) -> usize {
        self.locals().map(|local| usize::from(self.degrees[local])).sum()
    }

    /// The arcs among those vertices. Hubs may have parallel ones.
    pub(super) fn for_each_arc(&self, mut visit: impl FnMut(LocalId, LocalId, u64)) {
        let mut visit = |tail, head, arc: usize| {
            if self.weights[arc] < self.missing {
                visit(tail, head, self.weights[arc]);
            }
        };
        let is_hub = |local| self.states[local] == State::Hub;
        for tail in self.locals() {
            for &(head, arc) in self.neighbors(tail) {
                visit(tail, head, arc as usize);
                if is_hub(head) {
                    visit(head, tail, arc as usize ^ 1);
                }
            }
        }
        if self.locals().any(is_hub) {
            for (pair, &[a, b]) in self.ends.iter().enumerate().skip(1) {
                if is_hub(a) & is_hub(b) {
                    visit(a, b, 2 * pair);
                    visit(b, a, 2 * pair + 1);
                }
            }
        }
    }
}
