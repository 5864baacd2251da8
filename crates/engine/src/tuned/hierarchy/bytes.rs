//! A hierarchy as a cache: little-endian numbers, each list after its length.
//!
//! The first word is a hash of the layout, the graph and the rest of the bytes, which catches
//! damage and mix-ups. Reading also checks all that the engines rely on to stay in bounds.

use knear_graph::{Graph, Vertex, Weight};

use super::cell_graph::MOST_LOCAL_IDS;
use super::{CELL_SIZE, Cell, Hierarchy, Level, Link};
use crate::Reversed;
use crate::tuned::keys::infinite;

/// Change this whenever the bytes or their meaning change. Old caches are then rebuilt.
const LAYOUT: u64 = 1;

/// Each level takes a quarter of fewer than 2³² vertices. The count of levels follows the hash, so
/// a later layout must put a greater number there, by which it is told apart without hashing.
const MOST_LEVELS: usize = 78;

impl<W: Weight> Hierarchy<W> {
    pub(crate) fn knows_layout(bytes: &[u8]) -> bool {
        let mut input = Reader(bytes.get(8..).unwrap_or_default());
        match input.len() {
            Some(0) => input.0.is_empty(),
            Some(1..=MOST_LEVELS) => matches!(input.len(), Some(1..=CELL_SIZE)),
            _ => false,
        }
    }

    pub(crate) fn to_bytes(&self, graph: &Graph<W>) -> Vec<u8> {
        let mut out = Writer(vec![0; 8]);
        out.len(self.levels.len());
        for cell in self.levels.iter().flat_map(|level| &level.cells) {
            out.list(&cell.members, |vertex| vertex.to_le_bytes());
            out.list(&cell.order, |(local, _)| local.to_le_bytes());
            out.list(&cell.order, |(_, link_count)| [link_count]);
            out.list(&cell.links, |link| link.local.to_le_bytes());
            out.list(&cell.links, |link| link.weight(false).to_le_bytes());
            out.list(&cell.links, |link| link.weight(true).to_le_bytes());
            out.list(&cell.survivors, |(local, _)| local.to_le_bytes());
            out.list(&cell.survivors, |(_, vertex)| vertex.to_le_bytes());
        }
        if !self.levels.is_empty() {
            let (offsets, heads, weights) = self.core.adjacency();
            out.list(offsets, u32::to_le_bytes);
            out.list(heads, u32::to_le_bytes);
            out.list(weights, |weight| weight.to_key().to_le_bytes());
        }
        let seal = seal(graph, &out.0[8..]);
        out.0[..8].copy_from_slice(&seal.to_le_bytes());
        out.0
    }

    pub(crate) fn from_bytes(graph: &Graph<W>, bytes: &[u8]) -> Option<Self> {
        let (&stored_seal, bytes) = bytes.split_first_chunk()?;
        let mut input =
            (u64::from_le_bytes(stored_seal) == seal(graph, bytes)).then_some(Reader(bytes))?;
        let (mut levels, mut vertex_count) = (Vec::new(), graph.vertex_count());
        for _ in 0..input.len()? {
            let cells = (0..vertex_count.div_ceil(CELL_SIZE)).map(|_| input.cell::<W>());
            let (level, survivors) = checked_level(cells.collect::<Option<_>>()?, vertex_count)?;
            levels.push(level);
            vertex_count = survivors;
        }
        let core = if levels.is_empty() { graph.clone() } else { input.core()? };
        let is_whole = input.0.is_empty() && core.vertex_count() == vertex_count;
        is_whole.then(|| Self { levels, core, reversed_core: Reversed::default() })
    }
}

/// The level, if its cells share out the vertices, and how many of those survive it.
fn checked_level(cells: Vec<Cell>, vertex_count: usize) -> Option<(Level, usize)> {
    let mut permuted_ids = vec![u32::MAX; vertex_count];
    for (first, cell) in (0..).step_by(CELL_SIZE).zip(&cells) {
        for (permuted_id, &vertex) in (first..).zip(&cell.members) {
            *permuted_ids
                .get_mut(vertex as usize)
                .filter(|permuted_id| **permuted_id == u32::MAX)? = permuted_id;
        }
    }
    let survivors = vertex_count.checked_sub(cells.iter().map(|cell| cell.order.len()).sum())?;
    let is_known = |&(_, vertex): &(_, Vertex)| (vertex as usize) < survivors;
    let is_valid = survivors < vertex_count
        && !permuted_ids.contains(&u32::MAX)
        && cells.iter().flat_map(|cell| &cell.survivors).all(is_known);
    is_valid.then_some((Level { permuted_ids, cells }, survivors))
}

/// Whether each local id comes once, and links lead only to vertices that outlast theirs.
fn is_consistent<W: Weight>(cell: &Cell) -> bool {
    let mut is_ready = vec![false; cell.vertex_count()];
    let mut links = cell.links.iter().rev();
    let survivors = cell.survivors.iter().map(|&(local, _)| (local, 0));
    let is_ordered =
        survivors.chain(cell.order.iter().rev().copied()).all(|(local, link_count)| {
            let is_valid = |link: &Link| {
                is_ready.get(usize::from(link.local)) == Some(&true)
                    && link.weight(false).max(link.weight(true)) <= infinite::<W>()
            };
            (0..link_count).all(|_| links.next().is_some_and(is_valid))
                && is_ready
                    .get_mut(usize::from(local))
                    .is_some_and(|ready| !std::mem::replace(ready, true))
        });
    is_ordered
        && links.len() == 0
        && is_ready.len() <= MOST_LOCAL_IDS
        && cell.members.len() <= CELL_SIZE.min(is_ready.len())
}

fn seal<W: Weight>(graph: &Graph<W>, body: &[u8]) -> u64 {
    let (offsets, heads, weights) = graph.adjacency();
    let mut hasher = xxhash_rust::xxh3::Xxh3::with_seed(2 * LAYOUT + u64::from(W::IS_WHOLE));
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

struct Writer(Vec<u8>);

impl Writer {
    fn len(&mut self, len: usize) {
        self.0.extend((len as u32).to_le_bytes());
    }

    fn list<T: Copy, const N: usize>(&mut self, items: &[T], encode: impl Fn(T) -> [u8; N]) {
        self.len(items.len());
        self.0.extend(items.iter().flat_map(|&item| encode(item)));
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn len(&mut self) -> Option<usize> {
        Some(u32::from_le_bytes(self.0.split_off(..4)?.try_into().ok()?) as usize)
    }

    fn list<T, F: Fn([u8; N]) -> T, const N: usize>(
        &mut self,
        decode: F,
    ) -> Option<impl Iterator<Item = T> + use<'a, T, F, N>> {
        let size = self.len()?.checked_mul(N)?;
        Some(self.0.split_off(..size)?.as_chunks().0.iter().copied().map(decode))
    }

    fn cell<W: Weight>(&mut self) -> Option<Cell> {
        let members = self.list(u32::from_le_bytes)?.collect();
        let order = self.list(u16::from_le_bytes)?.zip(self.list(u8::from_le_bytes)?).collect();
        let locals = self.list(u16::from_le_bytes)?;
        let weights = self.list(u64::from_le_bytes)?.zip(self.list(u64::from_le_bytes)?);
        let links = locals
            .zip(weights)
            .map(|(local, weights)| Link { local, weights: weights.into() })
            .collect();
        let survivors =
            self.list(u16::from_le_bytes)?.zip(self.list(u32::from_le_bytes)?).collect();
        Some(Cell { members, order, links, survivors }).filter(is_consistent::<W>)
    }

    fn core<W: Weight>(&mut self) -> Option<Graph<W>> {
        let offsets = self.list(u32::from_le_bytes)?.collect();
        let heads = self.list(u32::from_le_bytes)?.collect();
        let keys = self.list(u64::from_le_bytes)?;
        let weights = keys.map(|key| (key < infinite::<W>()).then(|| W::from_key(key)));
        Graph::from_adjacency(offsets, heads, weights.collect::<Option<_>>()?).ok()
    }
}
