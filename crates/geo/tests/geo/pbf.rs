//! A writer of small PBF files, from the format's specification.

use std::io::{Cursor, Write};

use flate2::{Compression, write::ZlibEncoder};
use knear_geo::{Error, Extract, OsmReader};

#[derive(Clone, Default)]
struct Message(Vec<u8>);

impl Message {
    fn varint(mut self, mut value: u64) -> Self {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
        self
    }

    fn number(self, field: u64, value: u64) -> Self {
        self.varint(field << 3).varint(value)
    }

    fn bytes(self, field: u64, bytes: &[u8]) -> Self {
        let mut message = self.varint(field << 3 | 2).varint(bytes.len() as u64);
        message.0.extend(bytes);
        message
    }

    fn packed(self, field: u64, values: impl IntoIterator<Item = u64>) -> Self {
        self.bytes(field, &values.into_iter().fold(Self::default(), Self::varint).0)
    }

    fn deltas(self, field: u64, values: impl IntoIterator<Item = i64>) -> Self {
        let mut last = 0;
        self.packed(field, values.into_iter().map(|v| zigzag(v - std::mem::replace(&mut last, v))))
    }

    /// Refers to the first `count` pairs of the strings that [`Pbf::block`] lays out.
    fn tags(self, count: u64) -> Self {
        self.packed(2, (0..count).map(|at| 3 + 2 * at)).packed(3, (0..count).map(|at| 4 + 2 * at))
    }
}

fn zigzag(value: i64) -> u64 {
    (value << 1 ^ value >> 63) as u64
}

/// Tests give positions in steps of 0.0001 degrees; the format's unit is a thousandth of that.
const STEP: i64 = 1000;

/// A file with one block for each object. Tags are written `key=value, key=value`, and
/// `@version=2` among them is the object's version.
#[derive(Clone)]
pub(crate) struct Pbf(pub(crate) Vec<u8>);

impl Pbf {
    pub(crate) fn new() -> Self {
        Self::requiring("DenseNodes")
    }

    pub(crate) fn requiring(feature: &str) -> Self {
        let header = Message::default().bytes(4, b"OsmSchema-V0.6").bytes(4, feature.as_bytes());
        Self(Vec::new()).blob("OSMHeader", &header)
    }

    fn blob(self, kind: &str, content: &Message) -> Self {
        self.framed(kind, Message::default().bytes(1, &content.0).0)
    }

    /// A block whose `bytes` are in the given field of its blob, and claim to unpack to `len`.
    pub(crate) fn packed_block(self, field: u64, bytes: &[u8], len: u64) -> Self {
        self.framed("OSMData", Message::default().number(2, len).bytes(field, bytes).0)
    }

    /// One zlib block of dense nodes with no tags, each an id, a version and a position.
    pub(crate) fn dense_nodes(self, nodes: &[(i64, u64, [i64; 2])]) -> Self {
        self.dense_nodes_in(3, nodes, |block| {
            let mut zlib = ZlibEncoder::new(Vec::new(), Compression::fast());
            zlib.write_all(block).unwrap();
            zlib.finish().unwrap()
        })
    }

    /// The same, packed by `pack` into the given field of its blob.
    pub(crate) fn dense_nodes_in(
        self,
        field: u64,
        nodes: &[(i64, u64, [i64; 2])],
        pack: fn(&[u8]) -> Vec<u8>,
    ) -> Self {
        let axis = |axis: usize| nodes.iter().map(move |node| node.2[axis] * STEP);
        let versions = Message::default().packed(1, nodes.iter().map(|node| node.1));
        let dense = Message::default().deltas(1, nodes.iter().map(|node| node.0));
        let dense = dense.bytes(5, &versions.0).deltas(8, axis(1)).deltas(9, axis(0));
        let group = Message::default().bytes(2, &dense.0);
        let block = Message::default().bytes(1, &[]).bytes(2, &group.0).0;
        self.packed_block(field, &pack(&block), block.len() as u64)
    }

    pub(crate) fn framed(mut self, kind: &str, blob: Vec<u8>) -> Self {
        let header = Message::default().bytes(1, kind.as_bytes()).number(3, blob.len() as u64).0;
        self.0.extend((header.len() as u32).to_be_bytes().into_iter().chain(header).chain(blob));
        self
    }

    fn block(self, field: u64, tags: &str, object: impl FnOnce(u64) -> Message) -> Self {
        let all = tags.split(", ").filter_map(|tag| tag.split_once('='));
        let (versions, pairs): (Vec<_>, Vec<_>) = all.partition(|&(key, _)| key == "@version");
        let mut object = object(pairs.len() as u64);
        if let Some((_, version)) = versions.first() {
            let info = Message::default().number(1, version.parse().unwrap());
            object = object.bytes(if field == 2 { 5 } else { 4 }, &info.0);
        }
        let strings =
            ["", "outer", "inner"].into_iter().chain(pairs.iter().flat_map(|&(k, v)| [k, v]));
        let table = strings.fold(Message::default(), |table, text| table.bytes(1, text.as_bytes()));
        let group = Message::default().bytes(field, &object.0);
        self.blob("OSMData", &Message::default().bytes(1, &table.0).bytes(2, &group.0))
    }

    /// Odd ids are written as plain nodes and even ones as dense nodes, so every test reads both.
    pub(crate) fn node(self, id: i64, [x, y]: [i64; 2], tags: &str) -> Self {
        let (node, lat, lon) = (Message::default(), y * STEP, x * STEP);
        if id % 2 != 0 {
            let node = node.number(1, zigzag(id)).number(8, zigzag(lat)).number(9, zigzag(lon));
            return self.block(1, tags, |count| node.tags(count));
        }
        let node = node.deltas(1, [id]).deltas(8, [lat]).deltas(9, [lon]);
        self.block(2, tags, |count| node.packed(10, (3..3 + 2 * count).chain([0])))
    }

    pub(crate) fn way(self, id: u64, nodes: &[i64], tags: &str) -> Self {
        self.located_way(id, nodes, &[], tags)
    }

    pub(crate) fn located_way(self, id: u64, nodes: &[i64], at: &[[i64; 2]], tags: &str) -> Self {
        let way = Message::default().number(1, id).deltas(8, nodes.iter().copied());
        let axis = |axis: usize| at.iter().map(move |position| position[axis] * STEP);
        self.block(3, tags, |count| way.deltas(9, axis(1)).deltas(10, axis(0)).tags(count))
    }

    pub(crate) fn relation(self, id: u64, outer: &[i64], inner: &[i64], tags: &str) -> Self {
        let roles = outer.iter().map(|_| 1).chain(inner.iter().map(|_| 2));
        let relation = Message::default().number(1, id).packed(8, roles.clone());
        let relation = relation.deltas(9, [outer, inner].concat()).packed(10, roles.map(|_| 1));
        self.block(4, tags, |count| relation.tags(count))
    }

    pub(crate) fn read(&self, reader: &OsmReader) -> Result<Extract, Error> {
        reader.read(Cursor::new(&self.0))
    }
}
