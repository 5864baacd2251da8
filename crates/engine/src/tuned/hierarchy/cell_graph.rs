//! The graph of one cell while it shrinks.

use knear_graph::Weight;

use super::{CELL_SIZE, Place};
use crate::tuned::keys::infinite;

/// Members and guests together.
pub(super) const MOST_PLACES: usize = 2 * CELL_SIZE;
/// A vertex with more neighbors than this becomes a hub. Lists are an odd number of cache lines
/// long, so that their first lines spread over the whole cache.
const LIST_CAPACITY: usize = 40;

/// One value for each place.
pub(super) struct ByPlace<T>(Box<[T; MOST_PLACES]>);

impl<T: Clone> ByPlace<T> {
    pub(super) fn filled(value: T) -> Self {
        Self(
            vec![value; MOST_PLACES].try_into().unwrap_or_else(|_| unreachable!("the length fits")),
        )
    }
}

impl<T> std::ops::Index<Place> for ByPlace<T> {
    type Output = T;

    /// The remainder changes no place, and is cheaper than a bounds check.
    #[inline(always)]
    fn index(&self, place: Place) -> &T {
        &self.0[usize::from(place) % MOST_PLACES]
    }
}

impl<T> std::ops::IndexMut<Place> for ByPlace<T> {
    #[inline(always)]
    fn index_mut(&mut self, place: Place) -> &mut T {
        &mut self.0[usize::from(place) % MOST_PLACES]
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

/// A neighbor's place, and the arc to it. The arc back is `arc ^ 1`.
pub(super) type Neighbor = (Place, u32);

/// Arcs come in opposite pairs, either of which may be infinite. Arcs 0 and 1 stand for a missing
/// pair.
pub(super) struct CellGraph {
    place_count: usize,
    missing: u64,
    pub(super) states: ByPlace<State>,
    degrees: ByPlace<u8>,
    lists: ByPlace<[Neighbor; LIST_CAPACITY]>,
    /// The key of each arc.
    pub(super) weights: Vec<u64>,
    /// The tail and head of each even arc.
    ends: Vec<[Place; 2]>,
}

impl CellGraph {
    pub(super) fn new<W: Weight>() -> Self {
        Self {
            place_count: 0,
            missing: infinite::<W>(),
            states: ByPlace::filled(State::Free),
            degrees: ByPlace::filled(0),
            lists: ByPlace::filled([(0, 0); _]),
            weights: Vec::new(),
            ends: Vec::new(),
        }
    }

    /// Starts a cell with no arcs, whose members are pinned as given.
    pub(super) fn start(&mut self, pinned: &[bool]) {
        self.place_count = pinned.len();
        for (place, &pinned) in (0..).zip(pinned) {
            self.states[place] = if pinned { State::Pinned } else { State::Free };
        }
        self.degrees.0.fill(0);
        self.weights.splice(.., [self.missing; 2]);
        self.ends.splice(.., [[0; 2]]);
    }

    /// Adds a pinned vertex, if there is room.
    pub(super) fn add_guest(&mut self) -> Option<Place> {
        let place = (self.place_count < MOST_PLACES).then_some(self.place_count as Place)?;
        self.states[place] = State::Pinned;
        self.place_count += 1;
        Some(place)
    }

    pub(super) fn pin(&mut self, place: Place) {
        if self.states[place] == State::Free {
            self.states[place] = State::Pinned;
        }
    }

    /// Adds an arc whose opposite has not been added.
    #[inline(always)]
    pub(super) fn add_first_arc(&mut self, tail: Place, head: Place, weight: u64) {
        self.add_pair([tail, head], [weight, self.missing]);
    }

    /// Adds an arc whose opposite may have been added.
    #[inline(always)]
    pub(super) fn add_arc(&mut self, tail: Place, head: Place, weight: u64) {
        let is_hub = self.states[tail] == State::Hub;
        let (owner, other) = if is_hub { (head, tail) } else { (tail, head) };
        match self.neighbors(owner).iter().find(|&&(place, _)| place == other) {
            Some(&(_, arc)) => self.weights[arc as usize ^ usize::from(is_hub)] = weight,
            None => self.add_first_arc(tail, head, weight),
        }
    }

    /// Joins two places that are not neighbors yet.
    #[inline(always)]
    pub(super) fn add_pair(&mut self, ends: [Place; 2], weights: [u64; 2]) {
        let arc = self.weights.len() as u32;
        self.weights.extend_from_slice(&weights);
        self.ends.push(ends);
        self.append(ends[0], (ends[1], arc));
        self.append(ends[1], (ends[0], arc ^ 1));
    }

    #[inline(always)]
    fn append(&mut self, place: Place, neighbor: Neighbor) {
        let (state, degree) = (&mut self.states[place], &mut self.degrees[place]);
        match self.lists[place].get_mut(usize::from(*degree)) {
            Some(slot) if *state != State::Hub => (*slot, *degree) = (neighbor, *degree + 1),
            _ => (*state, *degree) = (State::Hub, 0),
        }
    }

    #[inline(always)]
    pub(super) fn neighbors(&self, place: Place) -> &[Neighbor] {
        &self.lists[place][..self.degrees[place].into()]
    }

    /// Shows each neighbor of `place` to `visit`, and takes `leaving` off the list.
    #[inline(always)]
    pub(super) fn unlist(&mut self, place: Place, leaving: Place, mut visit: impl FnMut(Neighbor)) {
        let (list, degree) = (&mut self.lists[place], &mut self.degrees[place]);
        let mut found = 0;
        for (slot, &neighbor) in list[..usize::from(*degree)].iter().enumerate() {
            visit(neighbor);
            found = std::hint::select_unpredictable(neighbor.0 == leaving, slot, found);
        }
        *degree = degree.saturating_sub(1);
        list[found] = list[usize::from(*degree)];
    }

    /// The places that are not eliminated.
    pub(super) fn places(&self) -> impl Iterator<Item = Place> {
        (0..self.place_count as Place).filter(|&place| self.states[place] != State::Eliminated)
    }

    /// The arcs among those places. Hubs may have parallel ones.
    pub(super) fn for_each_arc(&self, mut visit: impl FnMut(Place, Place, u64)) {
        let remains = |place| self.states[place] != State::Eliminated;
        for (&[a, b], &[a_to_b, b_to_a]) in self.ends.iter().zip(self.weights.as_chunks().0) {
            if remains(a) & remains(b) {
                for (tail, head, weight) in [(a, b, a_to_b), (b, a, b_to_a)] {
                    if weight < self.missing {
                        visit(tail, head, weight);
                    }
                }
            }
        }
    }
}
