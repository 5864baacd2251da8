//! Little-endian numbers, each list after its length.

use knear_graph::{Graph, Weight};

use crate::tuned::keys::infinite;

pub(super) struct Writer(pub(super) Vec<u8>);

impl Writer {
    pub(super) fn len(&mut self, len: usize) {
        self.0.extend((len as u32).to_le_bytes());
    }

    pub(super) fn list<T: Copy, const N: usize>(
        &mut self,
        items: &[T],
        encode: impl Fn(T) -> [u8; N],
    ) {
        self.len(items.len());
        self.0.extend(items.iter().flat_map(|&item| encode(item)));
    }

    pub(super) fn graph<W: Weight>(&mut self, graph: &Graph<W>) {
        let (offsets, heads, weights) = graph.adjacency();
        self.list(offsets, u32::to_le_bytes);
        self.list(heads, u32::to_le_bytes);
        self.list(weights, |weight| weight.to_key().to_le_bytes());
    }
}

pub(super) struct Reader<'a>(pub(super) &'a [u8]);

impl<'a> Reader<'a> {
    pub(super) fn len(&mut self) -> Option<usize> {
        Some(u32::from_le_bytes(self.0.split_off(..4)?.try_into().ok()?) as usize)
    }

    pub(super) fn list<T, F: Fn([u8; N]) -> T, const N: usize>(
        &mut self,
        decode: F,
    ) -> Option<impl Iterator<Item = T> + use<'a, T, F, N>> {
        let size = self.len()?.checked_mul(N)?;
        Some(self.0.split_off(..size)?.as_chunks().0.iter().copied().map(decode))
    }

    pub(super) fn graph<W: Weight>(&mut self) -> Option<Graph<W>> {
        let offsets = self.list(u32::from_le_bytes)?.collect();
        let heads = self.list(u32::from_le_bytes)?.collect();
        let keys = self.list(u64::from_le_bytes)?;
        let weights = keys.map(|key| (key < infinite::<W>()).then(|| W::from_key(key)));
        Graph::from_adjacency(offsets, heads, weights.collect::<Option<_>>()?).ok()
    }
}
