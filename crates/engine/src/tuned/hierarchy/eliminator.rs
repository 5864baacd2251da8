//! Eliminating the vertices of one cell, lowest degree first.
//!
//! To eliminate a vertex is to join its neighbors by shortcuts, so that no distance between other
//! vertices changes. Before that it loses each arc that a detour over another neighbor matches.

use std::marker::PhantomData;

use knear_graph::Weight;

use super::partition::CELL_SIZE;
use super::{Cell, Link, Place, Plan};
use crate::tuned::keys::{add, infinite};

/// Members and guests together.
pub(super) const MOST_PLACES: usize = 2 * CELL_SIZE;
/// A vertex with more neighbors than this becomes a hub.
const LIST_CAPACITY: usize = 40;
/// No vertex of higher degree is eliminated.
pub(super) const MOST_LINKS: usize = 31;
/// The position, among the neighbors of the vertex that is going, of any other vertex.
const ELSEWHERE: u8 = MOST_LINKS as u8;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Free,
    /// Other cells need it.
    Pinned,
    /// Pinned, and with no list, so that it costs its neighbors nothing.
    Hub,
    Eliminated,
}

/// A neighbor, and the arc to it. The arc back is `arc ^ 1`.
#[derive(Clone, Copy, Default)]
struct Neighbor {
    place: Place,
    arc: u32,
}

/// A cell's graph while it shrinks. Arcs come in opposite pairs, either of which may be infinite.
pub(super) struct Eliminator<W> {
    states: Vec<State>,
    degrees: Box<[u8; MOST_PLACES]>,
    lists: Box<[[Neighbor; LIST_CAPACITY]; MOST_PLACES]>,
    /// The weights of each pair of arcs. Pair 0 stands for a missing one.
    weights: Vec<[u64; 2]>,
    ends: Vec<[Place; 2]>,
    positions: Box<[u8; MOST_PLACES]>,
    direct: Box<[u64; MOST_PLACES]>,
    /// The arcs among the neighbors of the vertex that is going, by their positions.
    between: [[u32; MOST_LINKS + 1]; MOST_LINKS + 1],
    links: [Link; MOST_LINKS + 1],
    cell: Cell,
    weight: PhantomData<W>,
}

fn boxed<T: Clone, const N: usize>(value: T) -> Box<[T; N]> {
    vec![value; N].try_into().unwrap_or_else(|_| unreachable!("the length is N"))
}

#[inline(always)]
fn at(place: Place) -> usize {
    usize::from(place) % MOST_PLACES
}

impl<W: Weight> Eliminator<W> {
    pub(super) fn new() -> Self {
        Self {
            states: Vec::new(),
            degrees: boxed(0),
            lists: boxed([Neighbor::default(); _]),
            weights: Vec::new(),
            ends: Vec::new(),
            positions: boxed(ELSEWHERE),
            direct: boxed(0),
            between: [[0; _]; _],
            links: [Link::default(); _],
            cell: Cell::default(),
            weight: PhantomData,
        }
    }

    /// Starts a cell with no arcs, whose members are pinned as given.
    pub(super) fn start(&mut self, pinned: &[bool]) {
        self.states.clear();
        self.states
            .extend(pinned.iter().map(|&pinned| if pinned { State::Pinned } else { State::Free }));
        self.degrees.fill(0);
        self.weights.clear();
        self.weights.push([infinite::<W>(); 2]);
        self.ends.clear();
        self.ends.push([0; 2]);
    }

    /// Adds a pinned vertex, if there is room.
    pub(super) fn add_guest(&mut self) -> Option<Place> {
        let place = self.states.len();
        (place < MOST_PLACES).then(|| {
            self.states.push(State::Pinned);
            place as Place
        })
    }

    pub(super) fn pin(&mut self, place: Place) {
        if self.states[at(place)] == State::Free {
            self.states[at(place)] = State::Pinned;
        }
    }

    /// Adds an arc whose opposite has not been added.
    #[inline(always)]
    pub(super) fn add_first_arc(&mut self, tail: Place, head: Place, weight: u64) {
        self.add_pair([tail, head], [weight, infinite::<W>()]);
    }

    /// Adds an arc whose opposite may have been added.
    #[inline(always)]
    pub(super) fn add_arc(&mut self, tail: Place, head: Place, weight: u64) {
        let is_hub = self.states[at(tail)] == State::Hub;
        let (owner, other) = if is_hub { (head, tail) } else { (tail, head) };
        match self.neighbors(owner).iter().find(|neighbor| neighbor.place == other) {
            Some(&Neighbor { arc, .. }) => {
                self.weights.as_flattened_mut()[arc as usize ^ usize::from(is_hub)] = weight
            }
            None => self.add_first_arc(tail, head, weight),
        }
    }

    #[inline(always)]
    fn neighbors(&self, place: Place) -> &[Neighbor] {
        &self.lists[at(place)][..self.degrees[at(place)].into()]
    }

    #[inline(always)]
    fn add_pair(&mut self, ends: [Place; 2], weights: [u64; 2]) {
        let arc = 2 * self.weights.len() as u32;
        self.weights.push(weights);
        self.ends.push(ends);
        self.append(ends[0], Neighbor { place: ends[1], arc });
        self.append(ends[1], Neighbor { place: ends[0], arc: arc ^ 1 });
    }

    #[inline(always)]
    fn append(&mut self, place: Place, neighbor: Neighbor) {
        let (state, degree) = (&mut self.states[at(place)], &mut self.degrees[at(place)]);
        match self.lists[at(place)].get_mut(usize::from(*degree)) {
            Some(slot) if *state != State::Hub => (*slot, *degree) = (neighbor, *degree + 1),
            _ => (*state, *degree) = (State::Hub, 0),
        }
    }

    /// Eliminates in passes, each up to a degree. Returns the cell without its vertices filled in.
    pub(super) fn run(&mut self, plan: &Plan) -> Cell {
        self.cell.order.clear();
        self.cell.links.clear();
        let mut waiting: Vec<_> = (0..self.states.len() as Place)
            .filter(|&p| self.states[at(p)] == State::Free)
            .collect();
        for &limit in plan.degree_limits {
            waiting.retain(|&place| {
                let goes =
                    self.degrees[at(place)] <= limit && self.states[at(place)] == State::Free;
                if goes {
                    self.eliminate(place);
                }
                !goes
            });
        }
        if plan.prunes {
            self.prune();
        }
        self.cell.clone()
    }

    /// Drops each arc that a detour over one vertex matches.
    fn prune(&mut self) {
        let survivors: Vec<_> = self.survivors().collect();
        let weights = self.weights.as_flattened_mut();
        for &place in &survivors {
            let list = &self.lists[at(place)][..self.degrees[at(place)].into()];
            for neighbor in list {
                self.direct[at(neighbor.place)] = weights[neighbor.arc as usize];
            }
            for neighbor in list {
                let first = self.direct[at(neighbor.place)];
                if first == infinite::<W>() {
                    continue;
                }
                for onward in
                    &self.lists[at(neighbor.place)][..self.degrees[at(neighbor.place)].into()]
                {
                    let direct = &mut self.direct[at(onward.place)];
                    let is_matched = add::<W>(first, weights[onward.arc as usize]) <= *direct;
                    *direct = std::hint::select_unpredictable(is_matched, infinite::<W>(), *direct);
                }
            }
            for neighbor in list {
                weights[neighbor.arc as usize] = self.direct[at(neighbor.place)];
            }
        }
    }

    #[inline(always)]
    fn eliminate(&mut self, place: Place) {
        match self.degrees[at(place)] {
            1 => self.eliminate_of_degree(place, 1),
            2 => self.eliminate_of_degree(place, 2),
            3 => self.eliminate_of_degree(place, 3),
            4 => self.eliminate_of_degree(place, 4),
            degree => self.eliminate_of_degree(place, usize::from(degree).min(MOST_LINKS)),
        }
    }

    #[inline(always)]
    fn eliminate_of_degree(&mut self, place: Place, degree: usize) {
        self.detach(place, degree);
        self.drop_matched_arcs(degree);
        self.add_shortcuts(degree);
        // Merging is quickest from the row that supplies most entries, which is the nearest.
        let nearest = (0..degree).min_by_key(|&position| self.links[position].weight(false));
        self.links.swap(0, nearest.unwrap_or(0));
        let before = self.cell.links.len();
        let is_arc = |link: &&Link| link.weights[0].min(link.weights[1]) < infinite::<W>();
        self.cell.links.extend(self.links[..degree].iter().filter(is_arc));
        self.cell.order.push((place, (self.cell.links.len() - before) as u8));
        self.states[at(place)] = State::Eliminated;
    }

    /// Takes `place` off its neighbors' lists, and fills `links` and `between` on the way.
    #[inline(always)]
    fn detach(&mut self, place: Place, degree: usize) {
        let weights = self.weights.as_flattened();
        for (position, neighbor) in self.lists[at(place)][..degree].iter().enumerate() {
            let arc = neighbor.arc as usize;
            self.links[position] =
                Link { place: neighbor.place, weights: [weights[arc], weights[arc ^ 1]] };
            self.positions[at(neighbor.place)] = position as u8;
        }
        for (link, between) in self.links[..degree].iter().zip(&mut self.between) {
            between[..degree].fill(0);
            let (list, len) = (&mut self.lists[at(link.place)], &mut self.degrees[at(link.place)]);
            let mut own = 0;
            for (slot, neighbor) in list[..usize::from(*len)].iter().enumerate() {
                between[usize::from(self.positions[at(neighbor.place)]) % (MOST_LINKS + 1)] =
                    neighbor.arc;
                own = std::hint::select_unpredictable(neighbor.place == place, slot, own);
            }
            *len = len.saturating_sub(1);
            list[own] = list[usize::from(*len)];
        }
        for link in &self.links[..degree] {
            self.positions[at(link.place)] = ELSEWHERE;
        }
    }

    /// The arc from one neighbor to another, or one of pair 0. A hub knows none of its arcs.
    #[inline(always)]
    fn arc_between(&self, from: usize, to: usize) -> usize {
        self.between[from][to].max(self.between[to][from] ^ 1) as usize
    }

    /// A detour must start with a lighter arc, so two arcs never vouch for each other.
    #[inline(always)]
    fn drop_matched_arcs(&mut self, degree: usize) {
        let matches = |first: u64, second: u64, direct: u64| {
            u32::from((first < direct) & (add::<W>(first, second) <= direct))
        };
        let (weights, mut matched) = (self.weights.as_flattened(), [0u32; 2]);
        for a in 1..degree {
            for b in 0..a {
                let arc = self.arc_between(a, b);
                let (a_to_b, b_to_a) = (weights[arc], weights[arc ^ 1]);
                let ([to_a, from_a], [to_b, from_b]) =
                    (self.links[a].weights, self.links[b].weights);
                matched[0] |= matches(to_b, b_to_a, to_a) << a | matches(to_a, a_to_b, to_b) << b;
                matched[1] |=
                    matches(from_b, a_to_b, from_a) << a | matches(from_a, b_to_a, from_b) << b;
            }
        }
        for (position, link) in self.links[..degree].iter_mut().enumerate() {
            let kept = |way: usize| {
                std::hint::select_unpredictable(
                    matched[way] >> position & 1 == 0,
                    link.weights[way],
                    infinite::<W>(),
                )
            };
            link.weights = [kept(0), kept(1)];
        }
    }

    #[inline(always)]
    fn add_shortcuts(&mut self, degree: usize) {
        for a in 1..degree {
            for b in 0..a {
                let (link_a, link_b) = (self.links[a], self.links[b]);
                let a_to_b = add::<W>(link_a.weights[1], link_b.weights[0]).min(infinite::<W>());
                let b_to_a = add::<W>(link_b.weights[1], link_a.weights[0]).min(infinite::<W>());
                let arc = self.arc_between(a, b);
                if arc > 1 {
                    let weights = self.weights.as_flattened_mut();
                    weights[arc] = weights[arc].min(a_to_b);
                    weights[arc ^ 1] = weights[arc ^ 1].min(b_to_a);
                } else if a_to_b.min(b_to_a) < infinite::<W>() {
                    self.add_pair([link_a.place, link_b.place], [a_to_b, b_to_a]);
                }
            }
        }
    }

    pub(super) fn survivors(&self) -> impl Iterator<Item = Place> {
        (0..self.states.len() as Place).filter(|&place| self.states[at(place)] != State::Eliminated)
    }

    /// The arcs among the survivors. Hubs may have parallel ones.
    pub(super) fn remaining_arcs(&self, mut visit: impl FnMut(Place, Place, W)) {
        for (&[a, b], &[a_to_b, b_to_a]) in self.ends.iter().zip(&self.weights) {
            if (self.states[at(a)] != State::Eliminated) & (self.states[at(b)] != State::Eliminated)
            {
                for (tail, head, weight) in [(a, b, a_to_b), (b, a, b_to_a)] {
                    if weight < infinite::<W>() {
                        visit(tail, head, W::from_key(weight));
                    }
                }
            }
        }
    }
}
