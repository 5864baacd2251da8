//! The paper's propagation, tuned: each row doubles as its vertex's queue of candidates, and the
//! global queue holds each vertex's best candidate that is not settled yet.
//!
//! It is exact for the paper's reason: a terminal among a vertex's k best is among the k best of
//! every vertex on the path to it. Each arc is relaxed at most k times, whatever the graph, and sums
//! are checked, so this is also the engine that the others fall back on.

use knear_graph::{Vertex, Weight, memory};

use super::keys::pack;
use super::radix_queue::{Event, RadixQueue};
use super::voronoi;
use crate::Error;
use crate::problem::Problem;
use crate::rows::{NO_NEIGHBOR, Rows, SlotsMut};

const EVENTS_PER_REPORT: usize = 1 << 12;

pub(super) fn solve<W: Weight>(problem: &Problem<W>) -> Result<Rows, Error> {
    let mut rows = Rows::empty(problem.vertex_count(), problem.k)?;
    for entrance in problem.entrances() {
        offer(rows.row_mut(entrance.vertex), entrance.offset.to_key(), entrance.terminal);
    }
    if problem.k > 1 || !voronoi::settle(problem, &mut rows)? {
        complete(problem, &mut rows)?;
    }
    Ok(rows)
}

/// Finishes rows that hold their vertices' entrances, and any lengths of real paths besides.
pub(super) fn complete<W: Weight>(problem: &Problem<W>, rows: &mut Rows) -> Result<(), Error> {
    let graph = problem.away_from_terminals()?;
    let mut settled = memory::zeroed::<u32>(rows.count)?;
    let mut queue = RadixQueue::new();
    for event in graph.vertices().filter_map(|vertex| candidate(rows, vertex, 0)) {
        queue.push(event);
    }
    let mut done = 0;
    while let Some(event) = queue.pop() {
        let (vertex, terminal) = (event.vertex(), event.terminal());
        let rank = &mut settled[vertex as usize];
        if candidate(rows, vertex, *rank) != Some(event) {
            continue;
        }
        *rank += 1;
        if let Some(next) = candidate(rows, vertex, *rank) {
            queue.push(next);
        }
        for (head, weight) in graph.arcs_from(vertex) {
            let Some(distance) = problem.extend(W::from_key(event.distance()), weight) else {
                continue;
            };
            let rank = offer(rows.row_mut(head), distance.to_key(), terminal);
            if rank.is_some_and(|rank| rank == settled[head as usize] as usize) {
                queue.push(Event::new(distance.to_key(), terminal, head));
            }
        }
        done += 1;
        if done % EVENTS_PER_REPORT == 0 {
            problem.stage.report(done, rows.neighbors.len())?;
        }
    }
    Ok(())
}

#[inline(always)]
fn candidate(rows: &Rows, vertex: Vertex, rank: u32) -> Option<Event> {
    let row = rows.row(vertex);
    let terminal = *row.neighbors.get(rank as usize).filter(|&&id| id != NO_NEIGHBOR)?;
    Some(Event::new(row.distances[rank as usize], terminal, vertex))
}

/// Puts the entry in its place, if it improves the row, and returns that place.
#[inline(always)]
fn offer(row: SlotsMut, distance: u64, terminal: u32) -> Option<usize> {
    let SlotsMut { neighbors, distances } = row;
    let (entry, last) = (pack(distance, terminal), neighbors.len() - 1);
    if entry >= pack(distances[last], neighbors[last]) {
        return None;
    }
    let mut rank =
        neighbors.iter().position(|&id| id == terminal || id == NO_NEIGHBOR).unwrap_or(last);
    if entry >= pack(distances[rank], neighbors[rank]) {
        return None;
    }
    while rank > 0 && entry < pack(distances[rank - 1], neighbors[rank - 1]) {
        (distances[rank], neighbors[rank]) = (distances[rank - 1], neighbors[rank - 1]);
        rank -= 1;
    }
    (distances[rank], neighbors[rank]) = (distance, terminal);
    Some(rank)
}
