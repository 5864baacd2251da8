//! Reading a level of layout 1, which lists cells. They are grouped into pockets on the way.

use fixedbitset::FixedBitSet;
use knear_graph::{Vertex, Weight};

use super::wire::Reader;
use crate::tuned::hierarchy::cell::{CELL_SIZE, Cell, Link};
use crate::tuned::hierarchy::cell_graph::MOST_LOCAL_IDS;
use crate::tuned::hierarchy::grouping::pockets;
use crate::tuned::hierarchy::level::Level;
use crate::tuned::hierarchy::plan::Plan;
use crate::tuned::local::LocalId;

pub(super) fn read_level<W: Weight>(
    input: &mut Reader,
    vertex_count: usize,
    plan: &Plan,
) -> Option<Level> {
    let (mut all_pockets, mut all_survivors) = (Vec::new(), Vec::new());
    for _ in 0..vertex_count.div_ceil(CELL_SIZE) {
        let mut vertices: Vec<Vertex> = input.list(u32::from_le_bytes)?.collect();
        let cell = read_cell(input)?;
        let locals = input.list(u16::from_le_bytes)?;
        let survivors: Vec<_> = locals.zip(input.list(u32::from_le_bytes)?).collect();
        if !is_consistent(&cell, &survivors, vertices.len()) {
            return None;
        }
        let members = survivors.iter().filter_map(|&(local, _)| vertices.get(usize::from(local)));
        all_survivors.extend(members);
        // So boundaries come out as vertices of the next level.
        vertices.resize(cell.order.len() + survivors.len(), 0);
        survivors.iter().for_each(|&(local, next)| vertices[usize::from(local)] = next);
        all_pockets.extend(pockets::<W>(&cell, &vertices, plan.pocket_size));
    }
    Level::new(all_pockets, all_survivors).ok()
}

fn read_cell(input: &mut Reader) -> Option<Cell> {
    let order = input.list(u16::from_le_bytes)?.zip(input.list(u8::from_le_bytes)?).collect();
    let locals = input.list(u16::from_le_bytes)?;
    let weights = input.list(u64::from_le_bytes)?.zip(input.list(u64::from_le_bytes)?);
    let links = locals.zip(weights).map(|(local, weights)| Link { local, weights: weights.into() });
    Some(Cell { order, links: links.collect() })
}

/// Whether each local id comes once, and links lead only to vertices that outlast theirs.
fn is_consistent(cell: &Cell, survivors: &[(LocalId, Vertex)], member_count: usize) -> bool {
    let count = cell.order.len() + survivors.len();
    let (mut ready, mut links) = (FixedBitSet::with_capacity(count), cell.links.iter().rev());
    let survivors = survivors.iter().map(|&(local, _)| (local, 0));
    let is_ordered =
        survivors.chain(cell.order.iter().rev().copied()).all(|(local, link_count)| {
            (0..link_count)
                .all(|_| links.next().is_some_and(|link| ready.contains(link.local.into())))
                && usize::from(local) < count
                && !ready.put(local.into())
        });
    is_ordered && links.len() == 0 && count <= MOST_LOCAL_IDS && member_count <= count
}
