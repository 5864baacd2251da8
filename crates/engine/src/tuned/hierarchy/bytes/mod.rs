//! A hierarchy as a cache.
//!
//! The first word is a hash of the layout, the graph and the rest of the bytes, which catches
//! damage and mix-ups. Reading also checks all that the engines rely on to stay in bounds.

use fixedbitset::FixedBitSet;
use knear_graph::{Graph, Weight};

use super::cell::CELL_SIZE;
use super::cell_graph::MOST_LOCAL_IDS;
use super::plan::Plan;
use super::{Hierarchy, Level, Pocket};
use crate::tuned::keys::infinite;
use crate::tuned::local::LocalId;

mod cells;
mod wire;

use wire::{Reader, Writer};

/// Change this whenever the bytes or their meaning change. Caches that no code reads are rebuilt.
const LAYOUT: usize = 2;

/// Each level takes a quarter of fewer than 2³² vertices. In layout 1 the count of levels follows
/// the hash; later layouts put their number plus this there.
const MOST_LEVELS: usize = 78;

impl<W: Weight> Hierarchy<W> {
    pub(crate) fn knows_layout(bytes: &[u8]) -> bool {
        let mut input = Reader(bytes.get(8..).unwrap_or_default());
        match input.len() {
            Some(0) => input.0.is_empty(),
            Some(1..=MOST_LEVELS) => matches!(input.len(), Some(1..=CELL_SIZE)),
            mark => mark == Some(MOST_LEVELS + LAYOUT),
        }
    }

    pub(crate) fn to_bytes(&self, graph: &Graph<W>) -> Vec<u8> {
        let mut out = Writer(vec![0; 8]);
        out.len(MOST_LEVELS + LAYOUT);
        out.len(self.levels.len());
        for level in &self.levels {
            out.list(&level.survivors, u32::to_le_bytes);
            out.len(level.pockets.len());
            level.pockets.iter().for_each(|pocket| write_pocket(pocket, &mut out));
        }
        if !self.levels.is_empty() {
            out.graph(&self.core);
        }
        let seal = seal(graph, LAYOUT, &out.0[8..]);
        out.0[..8].copy_from_slice(&seal.to_le_bytes());
        out.0
    }

    pub(crate) fn from_bytes(graph: &Graph<W>, bytes: &[u8]) -> Option<Self> {
        let (&stored_seal, body) = bytes.split_first_chunk()?;
        let mut input = Reader(body);
        let (layout, level_count) = match input.len()? {
            count @ ..=MOST_LEVELS => (1, count),
            _ => (LAYOUT, input.len()?),
        };
        if u64::from_le_bytes(stored_seal) != seal(graph, layout, body) {
            return None;
        }
        let (mut levels, mut vertex_count) = (Vec::new(), graph.vertex_count());
        for depth in 0..level_count {
            let level = match layout {
                1 => cells::read_level::<W>(&mut input, vertex_count, Plan::at(depth))?,
                _ => read_level::<W>(&mut input)?,
            };
            let survivors = level.survivors.len();
            let is_valid = level.vertex_count() == vertex_count
                && survivors < vertex_count
                && level.pockets.iter().all(|pocket| is_consistent::<W>(pocket, survivors));
            levels.push(is_valid.then_some(level)?);
            vertex_count = survivors;
        }
        let core = if levels.is_empty() { graph.clone() } else { input.graph()? };
        (input.0.is_empty() && core.vertex_count() == vertex_count).then(|| Self::of(levels, core))
    }
}

/// The weights back are left out where they are the weights there.
fn write_pocket(pocket: &Pocket, out: &mut Writer) {
    let [there, back] = &pocket.weights;
    out.list(&pocket.members, u32::to_le_bytes);
    out.list(&pocket.boundary, u32::to_le_bytes);
    out.list(&pocket.locals, LocalId::to_le_bytes);
    out.list(&pocket.offsets, u32::to_le_bytes);
    out.list(&pocket.heads, LocalId::to_le_bytes);
    out.list(there, u64::to_le_bytes);
    out.list(if there == back { &[] } else { back }, u64::to_le_bytes);
}

fn read_level<W: Weight>(input: &mut Reader) -> Option<Level> {
    let survivors = input.list(u32::from_le_bytes)?.collect();
    let (mut pockets, mut weights) = (Vec::new(), [Vec::new(), Vec::new()]);
    for _ in 0..input.len()? {
        let pocket = Pocket {
            members: input.list(u32::from_le_bytes)?.collect(),
            boundary: input.list(u32::from_le_bytes)?.collect(),
            locals: input.list(LocalId::from_le_bytes)?.collect(),
            offsets: input.list(u32::from_le_bytes)?.collect(),
            heads: input.list(LocalId::from_le_bytes)?.collect(),
            ..Pocket::default()
        };
        for keys in &mut weights {
            keys.clear();
            keys.extend(input.list(u64::from_le_bytes)?);
        }
        let [there, back] = &weights;
        let back = if back.is_empty() { there } else { back };
        pockets.push(pocket.weighed::<W>([there, back]));
    }
    Level::new(pockets, survivors).ok()
}

/// Whether all ids are known, and links lead only to vertices that outlast theirs.
fn is_consistent<W: Weight>(pocket: &Pocket, survivor_count: usize) -> bool {
    let (member_count, vertex_count) = (pocket.members.len(), pocket.vertex_count());
    let are_valid = |keys: &[u64]| {
        keys.len() == pocket.heads.len() && keys.iter().all(|&key| key <= infinite::<W>())
    };
    let locals: FixedBitSet = pocket.locals.iter().map(|&local| usize::from(local)).collect();
    let links = pocket.links(false);
    let leads_up =
        |tail| links.from(tail).all(|(head, _)| head > tail && usize::from(head) < vertex_count);
    vertex_count <= MOST_LOCAL_IDS
        && pocket.members.is_sorted()
        && [pocket.locals.len(), locals.len(), locals.count_ones(..)] == [member_count; 3]
        && pocket.boundary.iter().all(|&vertex| (vertex as usize) < survivor_count)
        && pocket.weights.iter().all(|keys| are_valid(keys))
        && pocket.offsets.len() == member_count + 1
        && pocket.offsets.is_sorted()
        && pocket.offsets[member_count] as usize == pocket.heads.len()
        && links.tails().all(leads_up)
}

fn seal<W: Weight>(graph: &Graph<W>, layout: usize, body: &[u8]) -> u64 {
    let (offsets, heads, weights) = graph.adjacency();
    let mut hasher = xxhash_rust::xxh3::Xxh3::with_seed(2 * layout as u64 + u64::from(W::IS_WHOLE));
    for part in [
        bytemuck::cast_slice(offsets),
        bytemuck::cast_slice(heads),
        bytemuck::cast_slice(weights),
        body,
    ] {
        hasher.update(part);
    }
    hasher.digest()
}
