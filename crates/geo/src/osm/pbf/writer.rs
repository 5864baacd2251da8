//! Writes objects as a PBF file in memory, with plain blocks.

use foldhash::HashMap;
use knear_graph::{OutOfMemory, memory};

use super::block::Kind;

/// A block ends once it has this many bytes.
const BLOCK_BYTES: usize = 256 << 10;

/// A node, a way or a relation. Positions are in the format's usual unit, 10⁻⁷ degrees.
#[derive(Default)]
pub(crate) struct Object {
    pub(crate) id: i64,
    /// 0 where it is not known.
    pub(crate) version: u32,
    pub(crate) tags: Vec<[String; 2]>,
    /// A node's one, or one for each of a way's nodes, or none.
    pub(crate) positions: Vec<[i64; 2]>,
    /// A way's nodes, or a relation's ways.
    pub(crate) members: Vec<i64>,
    /// One for each of a relation's ways.
    pub(crate) roles: Vec<String>,
}

#[derive(Default)]
struct Message(Vec<u8>);

impl Message {
    fn varint(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    fn number(&mut self, field: u64, value: u64) -> &mut Self {
        self.varint(field << 3);
        self.varint(value);
        self
    }

    fn bytes(&mut self, field: u64, bytes: &[u8]) -> &mut Self {
        self.varint(field << 3 | 2);
        self.varint(bytes.len() as u64);
        self.0.extend_from_slice(bytes);
        self
    }

    fn list(&mut self, field: u64, values: impl Iterator<Item = u64>) {
        let mut packed = Self::default();
        values.for_each(|value| packed.varint(value));
        if !packed.0.is_empty() {
            self.bytes(field, &packed.0);
        }
    }

    fn differences(&mut self, field: u64, values: impl Iterator<Item = i64>) {
        let mut last = 0;
        self.list(
            field,
            values.map(|it| zigzag(it.wrapping_sub(std::mem::replace(&mut last, it)))),
        );
    }
}

fn zigzag(value: i64) -> u64 {
    (value << 1 ^ value >> 63) as u64
}

pub(crate) struct Writer {
    file: Vec<u8>,
    /// The kind of the open block. Blocks of one kind each keep a sorted file sorted.
    kind: Kind,
    objects: Message,
    strings: Message,
    string_numbers: HashMap<String, u64>,
}

impl Writer {
    pub(crate) fn new() -> Result<Self, OutOfMemory> {
        let (objects, strings, string_numbers) = Default::default();
        let mut writer =
            Self { file: Vec::new(), kind: Kind::Node, objects, strings, string_numbers };
        writer.blob("OSMHeader", Message::default().bytes(4, b"OsmSchema-V0.6"))?;
        Ok(writer)
    }

    pub(crate) fn add(&mut self, kind: Kind, object: &Object) -> Result<(), OutOfMemory> {
        const WAY: u64 = 1;
        if kind != self.kind || self.objects.0.len() + self.strings.0.len() >= BLOCK_BYTES {
            self.end_block()?;
            self.kind = kind;
        }
        let mut message = Message::default();
        message.number(1, if kind == Kind::Node { zigzag(object.id) } else { object.id as u64 });
        for side in 0..2 {
            message.list(2 + side as u64, object.tags.iter().map(|tag| self.string(&tag[side])));
        }
        message.bytes(4, &Message::default().number(1, object.version.into()).0);
        let axis = |axis: usize| object.positions.iter().map(move |position| position[axis]);
        let field = match kind {
            Kind::Node => {
                for &[x, y] in &object.positions {
                    message.number(8, zigzag(y)).number(9, zigzag(x));
                }
                1
            }
            Kind::Way => {
                message.differences(8, object.members.iter().copied());
                message.differences(9, axis(1));
                message.differences(10, axis(0));
                3
            }
            Kind::Relation => {
                message.list(8, object.roles.iter().map(|role| self.string(role)));
                message.differences(9, object.members.iter().copied());
                message.list(10, object.members.iter().map(|_| WAY));
                4
            }
        };
        self.objects.bytes(field, &message.0);
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<Vec<u8>, OutOfMemory> {
        self.end_block().map(|()| self.file)
    }

    /// The number of `text` in the open block. The format keeps 0 for itself.
    fn string(&mut self, text: &str) -> u64 {
        if let Some(&number) = self.string_numbers.get(text) {
            return number;
        }
        let number = self.string_numbers.len() as u64 + 1;
        self.string_numbers.insert(text.into(), number);
        self.strings.bytes(1, text.as_bytes());
        number
    }

    fn end_block(&mut self) -> Result<(), OutOfMemory> {
        if self.objects.0.is_empty() {
            return Ok(());
        }
        let table = [&Message::default().bytes(1, b"").0[..], &self.strings.0].concat();
        self.blob("OSMData", Message::default().bytes(1, &table).bytes(2, &self.objects.0))?;
        (self.objects, self.strings, self.string_numbers) = Default::default();
        Ok(())
    }

    fn blob(&mut self, kind: &str, block: &Message) -> Result<(), OutOfMemory> {
        let (mut blob, mut header) = (Message::default(), Message::default());
        blob.bytes(1, &block.0);
        header.bytes(1, kind.as_bytes()).number(3, blob.0.len() as u64);
        for bytes in [&(header.0.len() as u32).to_be_bytes()[..], &header.0, &blob.0] {
            memory::reserve(&mut self.file, bytes.len())?;
            self.file.extend_from_slice(bytes);
        }
        Ok(())
    }
}
