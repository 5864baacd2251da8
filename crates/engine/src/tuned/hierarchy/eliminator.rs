//! Eliminating the vertices of one cell, lowest degree first.
//!
//! To eliminate a vertex is to join its neighbors by shortcuts, so that no distance between other
//! vertices changes. Before that it loses each arc that a detour over another neighbor matches.

use std::hint::select_unpredictable;
use std::marker::PhantomData;

use knear_graph::Weight;

use super::cell::{Cell, Link};
use super::cell_graph::{ByLocalId, CellGraph, State};
use super::plan::Plan;
use crate::tuned::keys::{add, infinite};
use crate::tuned::local::LocalId;

/// More than the degree of any vertex that is eliminated.
const POSITIONS: usize = 32;
/// The position of every vertex that is no neighbor.
const ELSEWHERE: u8 = POSITIONS as u8 - 1;

pub(super) struct Eliminator<W> {
    pub(super) graph: CellGraph,
    around: Neighborhood,
    cell: Cell,
    weight: PhantomData<W>,
}

/// The neighbors of the vertex that is going, by their position in its list.
struct Neighborhood {
    positions: ByLocalId<u8>,
    locals: [LocalId; POSITIONS],
    to: [u64; POSITIONS],
    from: [u64; POSITIONS],
    between: [[u32; POSITIONS]; POSITIONS],
}

impl<W: Weight> Eliminator<W> {
    pub(super) fn new() -> Self {
        let positions = ByLocalId::filled(ELSEWHERE);
        Self {
            graph: CellGraph::new::<W>(),
            around: Neighborhood {
                positions,
                locals: [0; _],
                to: [0; _],
                from: [0; _],
                between: [[0; _]; _],
            },
            cell: Cell::default(),
            weight: PhantomData,
        }
    }

    /// Shrinks the graph, and returns the cell's order and links.
    pub(super) fn run(&mut self, plan: &Plan) -> &Cell {
        debug_assert!(plan.degree_limits.iter().all(|&limit| limit < ELSEWHERE));
        self.cell.order.clear();
        self.cell.links.clear();
        let mut waiting: Vec<_> = self.graph.locals().collect();
        for &limit in plan.degree_limits {
            waiting.retain(|&local| {
                let degree = self.graph.neighbors(local).len();
                let goes = degree <= limit.into() && self.graph.states[local] == State::Free;
                // With the usual degrees as constants, the loops over neighbors unroll.
                match degree {
                    _ if !goes => {}
                    1 => self.eliminate(local, 1),
                    2 => self.eliminate(local, 2),
                    3 => self.eliminate(local, 3),
                    4 => self.eliminate(local, 4),
                    5 => self.eliminate(local, 5),
                    6 => self.eliminate(local, 6),
                    _ => self.eliminate(local, degree.min(POSITIONS - 1)),
                }
                !goes
            });
        }
        debug_assert_eq!(
            self.graph.weights[..2],
            [infinite::<W>(); 2],
            "a missing arc was written"
        );
        if plan.prunes {
            prune::<W>(&mut self.graph);
        }
        &self.cell
    }

    #[inline(always)]
    fn eliminate(&mut self, local: LocalId, degree: usize) {
        let (graph, around) = (&mut self.graph, &mut self.around);
        // Only a free vertex lists all its arcs; and positions are taken modulo their number.
        debug_assert!(graph.states[local] == State::Free);
        debug_assert!(degree == graph.neighbors(local).len() && degree < POSITIONS);
        around.detach(graph, local, degree);
        around.drop_matched_arcs::<W>(graph, degree);
        let (mut linked, mut count) = ([0u8; POSITIONS], 0);
        for position in 0..degree {
            linked[count % POSITIONS] = position as u8;
            count += usize::from(around.to[position].min(around.from[position]) < infinite::<W>());
        }
        let linked = &mut linked[..count];
        if degree <= 4 {
            (1..degree).for_each(|a| (0..a).for_each(|b| around.add_shortcuts::<W>(graph, a, b)));
        } else {
            for (index, &a) in linked.iter().enumerate() {
                for &b in &linked[..index] {
                    around.add_shortcuts::<W>(
                        graph,
                        usize::from(a) % POSITIONS,
                        usize::from(b) % POSITIONS,
                    );
                }
            }
        }
        // Merging is quickest from the row that supplies most entries, which is the nearest.
        let to = |index: &usize| around.to[usize::from(linked[*index]) % POSITIONS];
        if let Some(nearest) = (0..count).min_by_key(to) {
            linked.swap(0, nearest);
        }
        let links = linked.iter().map(|&position| around.link(usize::from(position) % POSITIONS));
        self.cell.links.extend(links);
        self.cell.order.push((local, count as u8));
    }
}

impl Neighborhood {
    /// Takes `local` out of the graph, and notes its surroundings on the way.
    #[inline(always)]
    fn detach(&mut self, graph: &mut CellGraph, local: LocalId, degree: usize) {
        for (position, &(neighbor, arc)) in graph.neighbors(local)[..degree].iter().enumerate() {
            debug_assert!(self.positions[neighbor] == ELSEWHERE, "a neighbor is listed twice");
            debug_assert!(graph.states[neighbor] != State::Eliminated);
            self.positions[neighbor] = position as u8;
            self.locals[position] = neighbor;
            (self.to[position], self.from[position]) =
                (graph.weights[arc as usize], graph.weights[arc as usize ^ 1]);
        }
        for (&neighbor, between) in self.locals[..degree].iter().zip(&mut self.between) {
            if degree <= 4 {
                between[..4].fill(0)
            } else {
                *between = [0; _]
            }
            graph.unlist(neighbor, local, |(other, arc)| {
                between[usize::from(self.positions[other]) % POSITIONS] = arc
            });
        }
        for &neighbor in &self.locals[..degree] {
            self.positions[neighbor] = ELSEWHERE;
        }
        graph.states[local] = State::Eliminated;
    }

    /// The arc from one neighbor to another, or a missing one. A hub knows none of its arcs.
    #[inline(always)]
    fn arc(&self, tail: usize, head: usize) -> usize {
        let (there, back) = (self.between[tail][head], self.between[head][tail]);
        debug_assert!(there == 0 || back == 0 || there == back ^ 1, "the lists disagree");
        there.max(back ^ 1) as usize
    }

    #[inline(always)]
    fn link(&self, position: usize) -> Link {
        Link { local: self.locals[position], weights: [self.to[position], self.from[position]] }
    }

    /// A detour must use a lighter arc than the one it replaces, so that two arcs never vouch for
    /// each other. Hence a tie counts only among whole numbers, where no detour is free.
    #[inline(always)]
    fn drop_matched_arcs<W: Weight>(&mut self, graph: &CellGraph, degree: usize) {
        let (mut detour_to, mut detour_from) = ([u64::MAX; POSITIONS], [u64::MAX; POSITIONS]);
        for a in 1..degree {
            let (mut to_a, mut from_a) = (u64::MAX, u64::MAX);
            for b in 0..a {
                let arc = self.arc(a, b);
                let [a_to_b, b_to_a] =
                    [arc, arc ^ 1].map(|arc| graph.weights[arc].max(W::IS_WHOLE.into()));
                to_a = to_a.min(add::<W>(self.to[b], b_to_a));
                from_a = from_a.min(add::<W>(self.from[b], a_to_b));
                detour_to[b] = detour_to[b].min(add::<W>(self.to[a], a_to_b));
                detour_from[b] = detour_from[b].min(add::<W>(self.from[a], b_to_a));
            }
            (detour_to[a], detour_from[a]) = (to_a, from_a);
        }
        let kept = |direct: u64, detour: u64| {
            select_unpredictable(detour < direct + u64::from(W::IS_WHOLE), infinite::<W>(), direct)
        };
        for position in 0..degree {
            self.to[position] = kept(self.to[position], detour_to[position]);
            self.from[position] = kept(self.from[position], detour_from[position]);
        }
    }

    #[inline(always)]
    fn add_shortcuts<W: Weight>(&self, graph: &mut CellGraph, a: usize, b: usize) {
        let a_to_b = add::<W>(self.from[a], self.to[b]).min(infinite::<W>());
        let b_to_a = add::<W>(self.from[b], self.to[a]).min(infinite::<W>());
        let arc = self.arc(a, b);
        if arc > 1 {
            graph.weights[arc] = graph.weights[arc].min(a_to_b);
            graph.weights[arc ^ 1] = graph.weights[arc ^ 1].min(b_to_a);
        } else if a_to_b.min(b_to_a) < infinite::<W>() {
            graph.add_pair([self.locals[a], self.locals[b]], [a_to_b, b_to_a]);
        }
    }
}

/// Drops each arc that a detour over one vertex matches, using only arcs that are still there.
fn prune<W: Weight>(graph: &mut CellGraph) {
    let mut direct = ByLocalId::filled(0);
    for local in graph.locals().collect::<Vec<_>>() {
        for &(neighbor, arc) in graph.neighbors(local) {
            direct[neighbor] = graph.weights[arc as usize];
        }
        for &(neighbor, _) in graph.neighbors(local) {
            let first = direct[neighbor];
            if first < infinite::<W>() {
                for &(onward, arc) in graph.neighbors(neighbor) {
                    let is_matched = add::<W>(first, graph.weights[arc as usize]) <= direct[onward];
                    direct[onward] =
                        select_unpredictable(is_matched, infinite::<W>(), direct[onward]);
                }
            }
        }
        for slot in 0..graph.neighbors(local).len() {
            let (neighbor, arc) = graph.neighbors(local)[slot];
            graph.weights[arc as usize] = direct[neighbor];
        }
    }
}
