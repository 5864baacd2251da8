//! Routes read from the rows of all vertices.
//!
//! Each leg of a walk ends where the goal is strictly nearer, so no cycle of zero weight traps it.
//! A leg is nearly always one arc. It takes a search across zero weights, and where the next row
//! does not list the goal: by exclude-self, or by a float's rounding at the last rank.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;
use knear_graph::{Graph, Vertex, Weight};

use super::goals::Goal;
use super::tree::Tree;
use crate::Table;
use crate::limit::widened;

/// Many routes pass a vertex with more arcs than this, and choosing among them is slow.
const HUB_DEGREE: usize = 64;

/// The vertices after a leg's start, and the distance that then remains.
type Leg<W> = (Vec<Vertex>, W);

pub(super) struct Walker<W> {
    graph: Graph<W>,
    table: Table<W>,
    /// The legs from hubs, by hub, goal and distance.
    from_hubs: Mutex<HashMap<(Vertex, u32, u64), Leg<W>>>,
}

impl<W: Weight> Walker<W> {
    pub(super) fn new(graph: Graph<W>, table: Table<W>) -> Self {
        Self { graph, table, from_hubs: Mutex::default() }
    }

    /// The path from one of `starts` to `goal`, which is `distance` away, if the rows show one.
    pub(super) fn walk(
        &self,
        starts: &[(Vertex, W)],
        goal: Goal<W>,
        distance: W,
    ) -> Option<Vec<Vertex>> {
        let (mut at, mut remaining) =
            self.best(starts.iter().copied(), goal, distance, |_| true)?;
        let mut path = vec![at];
        while !is_reached(goal, at, remaining) {
            let arcs = self.graph.arcs_from(at);
            remaining = if arcs.len() > HUB_DEGREE {
                extend(&mut path, self.leg_from_hub(at, goal, remaining)?)
            } else if let Some((next, rest)) =
                self.best(arcs, goal, remaining, |rest| rest < remaining)
            {
                path.push(next);
                rest
            } else {
                extend(&mut path, self.search(at, goal, remaining)?)
            };
            at = path[path.len() - 1];
        }
        Some(path)
    }

    /// The one of `ways` that leads on to `goal` within `distance`, and how far it is from there.
    #[inline]
    fn best(
        &self,
        ways: impl Iterator<Item = (Vertex, W)>,
        goal: Goal<W>,
        distance: W,
        is_allowed: impl Fn(W) -> bool,
    ) -> Option<(Vertex, W)> {
        let totals = ways.filter_map(|(vertex, length)| {
            let rest = self.remaining(vertex, goal).filter(|&rest| is_allowed(rest))?;
            Some((length.checked_add(rest)?, vertex, rest))
        });
        let (total, vertex, rest) = totals.min_by_key(|(total, ..)| total.to_key())?;
        (total <= widened(distance)).then_some((vertex, rest))
    }

    /// How far `goal` is from `vertex`, if its row or an entrance says so.
    #[inline]
    fn remaining(&self, vertex: Vertex, goal: Goal<W>) -> Option<W> {
        let row = self.table.slots().row(vertex);
        match row.neighbors.iter().position(|&neighbor| neighbor == goal.id) {
            Some(rank) => Some(W::from_key(row.distances[rank])),
            None => goal.offset_at(vertex),
        }
    }

    fn leg_from_hub(&self, hub: Vertex, goal: Goal<W>, distance: W) -> Option<Leg<W>> {
        let known = || self.from_hubs.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (hub, goal.id, distance.to_key());
        if let Some(leg) = known().get(&key) {
            return Some(leg.clone());
        }
        let leg = match self.best(self.graph.arcs_from(hub), goal, distance, |it| it < distance) {
            Some((next, rest)) => (vec![next], rest),
            None => self.search(hub, goal, distance)?,
        };
        known().insert(key, leg.clone());
        Some(leg)
    }

    /// The leg to the first vertex on a shortest way that is nearer to `goal`, or at it.
    fn search(&self, start: Vertex, goal: Goal<W>, distance: W) -> Option<Leg<W>> {
        let (mut tree, bound) = (Tree::new(&self.graph, &[(start, W::ZERO)]), widened(distance));
        loop {
            let (vertex, length) = tree.settle_next().filter(|&(_, length)| length <= bound)?;
            let Some(rest) = self.remaining(vertex, goal) else { continue };
            let is_progress = rest < distance || is_reached(goal, vertex, rest);
            if is_progress && length.checked_add(rest).is_some_and(|total| total <= bound) {
                return Some((tree.path_to(vertex).split_off(1), rest));
            }
        }
    }
}

#[inline]
fn is_reached<W: Weight>(goal: Goal<W>, vertex: Vertex, remaining: W) -> bool {
    goal.offset_at(vertex).is_some_and(|offset| offset <= widened(remaining))
}

fn extend<W>(path: &mut Vec<Vertex>, (vertices, remaining): Leg<W>) -> W {
    path.extend(vertices);
    remaining
}
