//! Passes over the blocks of a PBF file.

use std::io::{BufReader, Read, Seek, SeekFrom};
use std::panic::{self, AssertUnwindSafe};
use std::{fmt::Display, thread};

use osmpbf::{Blob, BlobReader, BlobType, ByteOffset, PrimitiveBlock, Relation, Way};

use super::tags::Tags;
use crate::Error;

const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];
/// More threads than this would wait for the one that visits.
const MOST_THREADS: usize = 8;

/// An object of the file. Both encodings of a node look the same here.
pub(super) enum Object<'a> {
    Node { id: i64, position: [f64; 2] },
    Way(Way<'a>),
    Relation(Relation<'a>),
}

/// The objects that a later pass needs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Nodes,
    Ways,
    NodesAndWays,
}

/// Where a block starts, and what the first pass saw in it.
#[derive(Clone, Copy)]
struct Entry {
    offset: u64,
    has_nodes: bool,
    has_ways: bool,
}

pub(super) struct Blocks<R: Read + Send> {
    reader: BlobReader<BufReader<R>>,
    entries: Vec<Entry>,
    has_locations_on_ways: bool,
    threads: usize,
}

impl<R: Read + Seek + Send> Blocks<R> {
    /// Checks the header, and that the blocks fill the file exactly.
    pub(super) fn open(mut source: R, threads: usize) -> Result<Self, Error> {
        let size = source.seek(SeekFrom::End(0))?;
        source.rewind()?;
        let mut reader = BlobReader::new_seekable(BufReader::new(source)).map_err(damaged(0))?;
        let first = reader.next().and_then(Result::ok);
        let first = first.filter(|blob| blob.get_type() == BlobType::OsmHeader);
        let header = first.and_then(|blob| blob.to_headerblock().ok()).ok_or(Error::NotPbf)?;
        let required = header.required_features();
        if let Some(unknown) = required.iter().find(|name| !KNOWN_FEATURES.contains(&name.as_str()))
        {
            return Err(Error::UnsupportedPbf(unknown.clone()));
        }
        let mut features = required.iter().chain(header.optional_features());
        let cores = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
        Ok(Self {
            entries: list_blocks(&mut reader, size)?,
            reader,
            has_locations_on_ways: features.any(|name| name == "LocationsOnWays"),
            threads: if threads == 0 { cores } else { threads.min(cores) },
        })
    }

    /// Whether ways carry their nodes' positions, so that untagged nodes may be absent.
    pub(super) fn has_locations_on_ways(&self) -> bool {
        self.has_locations_on_ways
    }

    /// Visits every object. This is the first pass.
    pub(super) fn visit_all(&mut self, visit: impl FnMut(&Object, &Tags)) -> Result<(), Error> {
        self.visit_where(|_| true, visit)
    }

    /// Visits the blocks in which the first pass saw objects of this kind.
    pub(super) fn visit(
        &mut self,
        kind: Kind,
        visit: impl FnMut(&Object, &Tags),
    ) -> Result<(), Error> {
        let is_wanted = |entry: &Entry| {
            (entry.has_nodes && kind != Kind::Ways) || (entry.has_ways && kind != Kind::Nodes)
        };
        self.visit_where(is_wanted, visit)
    }

    fn visit_where(
        &mut self,
        is_wanted: impl Fn(&Entry) -> bool,
        mut visit: impl FnMut(&Object, &Tags),
    ) -> Result<(), Error> {
        let mut wanted: Vec<_> = self.entries.iter_mut().filter(|entry| is_wanted(entry)).collect();
        for batch in wanted.chunks_mut(self.threads) {
            let blobs = batch.iter().map(|&&mut Entry { offset, .. }| {
                self.reader.blob_from_offset(ByteOffset(offset)).map_err(damaged(offset))
            });
            let blocks = decode(&blobs.collect::<Result<Vec<_>, _>>()?);
            for (entry, block) in batch.iter_mut().zip(blocks) {
                let block = block.map_err(damaged(entry.offset))?;
                // osmpbf panics on some well-formed messages that hold impossible values.
                panic::catch_unwind(AssertUnwindSafe(|| visit_block(&block, entry, &mut visit)))
                    .unwrap_or(Err("it holds impossible values"))
                    .map_err(damaged(entry.offset))?;
            }
        }
        Ok(())
    }
}

fn list_blocks<R: Read + Seek + Send>(
    reader: &mut BlobReader<R>,
    size: u64,
) -> Result<Vec<Entry>, Error> {
    let mut entries = Vec::new();
    let mut offset = reader.seek_raw(SeekFrom::Current(0)).map_err(damaged(0))?;
    while offset < size {
        let cut_off = || damaged(offset)("the file ends inside it");
        let (header, _) =
            reader.next_header_skip_blob().ok_or_else(cut_off)?.map_err(damaged(offset))?;
        let end = reader.seek_raw(SeekFrom::Current(0)).map_err(damaged(offset))?;
        match header.blob_type() {
            _ if end > size || header.get_blob_size() < 0 => return Err(cut_off()),
            BlobType::OsmData => entries.push(Entry { offset, has_nodes: false, has_ways: false }),
            BlobType::OsmHeader => {}
            // Skipping it would turn one flipped bit into thousands of missing streets.
            BlobType::Unknown(_) => return Err(damaged(offset)("its type is unknown")),
        }
        offset = end;
    }
    Ok(entries)
}

/// Decodes each blob on a thread of its own, or on this one where none can be started.
fn decode(blobs: &[Blob]) -> Vec<osmpbf::Result<PrimitiveBlock>> {
    thread::scope(|scope| {
        let spawn = |(at, blob)| {
            let work = move || Blob::to_primitiveblock(blob);
            (at > 0).then(|| thread::Builder::new().spawn_scoped(scope, work).ok()).flatten()
        };
        let workers: Vec<_> = blobs.iter().enumerate().map(spawn).collect();
        let results = workers.into_iter().map(|worker| worker?.join().ok());
        results
            .zip(blobs)
            .map(|(done, blob)| done.unwrap_or_else(|| blob.to_primitiveblock()))
            .collect()
    })
}

fn visit_block(
    block: &PrimitiveBlock,
    entry: &mut Entry,
    visit: &mut impl FnMut(&Object, &Tags),
) -> Result<(), &'static str> {
    let strings: Vec<_> =
        block.raw_stringtable().iter().map(|s| String::from_utf8_lossy(s)).collect();
    let string = |at: usize| strings.get(at).map(|text| &**text).ok_or("a tag's text is missing");
    let mut pairs = Vec::new();
    let mut emit = |object: Object, tags: &mut dyn Iterator<Item = (usize, usize)>| {
        pairs.clear();
        for (key, value) in tags {
            pairs.push((string(key)?, string(value)?));
        }
        entry.has_nodes |= matches!(object, Object::Node { .. });
        entry.has_ways |= matches!(object, Object::Way(_));
        visit(&object, &Tags(&pairs));
        Ok(())
    };
    let widen = |(key, value): (u32, u32)| (key as usize, value as usize);
    for group in block.groups() {
        for node in group.nodes() {
            let position = degrees(node.nano_lon(), node.nano_lat());
            emit(Object::Node { id: node.id(), position }, &mut node.raw_tags().map(widen))?;
        }
        for node in group.dense_nodes() {
            let position = degrees(node.nano_lon(), node.nano_lat());
            let mut tags = node.raw_tags().map(|(key, value)| (key as usize, value as usize));
            emit(Object::Node { id: node.id(), position }, &mut tags)?;
        }
        for way in group.ways() {
            emit(Object::Way(way.clone()), &mut way.raw_tags().map(widen))?;
        }
        for relation in group.relations() {
            emit(Object::Relation(relation.clone()), &mut relation.raw_tags().map(widen))?;
        }
    }
    Ok(())
}

/// Dividing gives the same floats as parsing the decimal degrees would; multiplying does not.
pub(super) fn degrees(nano_lon: i64, nano_lat: i64) -> [f64; 2] {
    [nano_lon as f64 / 1e9, nano_lat as f64 / 1e9]
}

fn damaged<E: Display>(offset: u64) -> impl Fn(E) -> Error {
    move |reason| Error::DamagedPbf { offset, reason: reason.to_string() }
}
