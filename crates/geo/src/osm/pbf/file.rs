//! Passes over the blocks that hold one kind of object, on all threads.

use std::io::{Read, Seek};
use std::sync::{Mutex, PoisonError};

use foldhash::HashSet;
use knear_engine::{Stage, Workers};
use knear_graph::memory;

use super::blob::{self, Blob, Unpacker};
use super::block::{Block, Kind};
use super::versions::{IdRange, Occurrence, may_repeat, superseded};
use super::wire::Damage;
use crate::Error;

/// About how many bytes a visit may take for each byte of a block.
const GROWTH: usize = 4;

/// What a pass keeps of one block.
pub(crate) trait Kept: Send {
    /// The ids of the objects that it was taken from.
    fn ids(&self) -> impl Iterator<Item = i64>;
}

/// An open file.
///
/// Only unpacking a block tells what it holds. So the file is first taken to be sorted, and the
/// borders between its kinds are found by bisection. Each pass corrects that guess.
pub(crate) struct File<'a, R> {
    source: Mutex<R>,
    workers: &'a Workers,
    blobs: Vec<Blob>,
    /// Whether each block holds objects of each [`Kind`], as far as is known.
    holds: Vec<[bool; 3]>,
    has_missed_objects: bool,
}

impl<'a, R: Read + Seek + Send> File<'a, R> {
    pub(crate) fn open(mut source: R, workers: &'a Workers, stage: Stage) -> Result<Self, Error> {
        let blobs = blob::list(&mut source, stage)?;
        let source = Mutex::new(source);
        let mut file =
            Self { source, workers, blobs, holds: Vec::new(), has_missed_objects: false };
        let first_way = file.first_block_from(0, Kind::Way)?;
        let first_relation = file.first_block_from(first_way, Kind::Relation)?;
        file.holds.resize(first_way, [true, false, false]);
        file.holds.resize(first_relation, [false, true, false]);
        file.holds.resize(file.blobs.len(), [false, false, true]);
        Ok(file)
    }

    /// The first block from `low` on that holds `kind` or a later one, if the file is sorted.
    fn first_block_from(&self, mut low: usize, kind: Kind) -> Result<usize, Error> {
        let (mut high, mut unpacker) = (self.blobs.len(), Unpacker::new());
        while low < high {
            let middle = low.midpoint(high);
            let holds = self.read(&mut unpacker, middle, kind, &[], |block| Ok(block.holds))?;
            if holds[kind as usize..].contains(&true) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        Ok(low)
    }

    /// Whether passes over relations, ways and nodes, in that order, met objects too late. After
    /// those three every block is known, and further passes miss nothing.
    pub(crate) fn has_missed_objects(&self) -> bool {
        self.has_missed_objects
    }

    /// What `keep` makes of each block with objects of `kind`, in the file's order. Of an object
    /// that comes several times, the result has only the latest version.
    pub(crate) fn pass<T: Kept>(
        &mut self,
        kind: Kind,
        stage: Stage,
        keep: impl Fn(&Block) -> Result<T, Damage> + Sync,
    ) -> Result<Vec<T>, Error> {
        let blocks: Vec<_> =
            (0..self.blobs.len()).filter(|&block| self.holds[block][kind as usize]).collect();
        let tasks: Vec<_> = blocks.iter().map(|&block| (block, &[][..])).collect();
        let visits = self.read_all(&tasks, kind, stage.part(0.0, 0.9), |block| {
            Ok((keep(block)?, block.ids.get(), block.holds))
        })?;
        let (mut kept, mut ranges) = (Vec::new(), Vec::new());
        for (&block, (part, range, holds)) in blocks.iter().zip(visits) {
            let guess = std::mem::replace(&mut self.holds[block], holds);
            self.has_missed_objects |= (kind as usize + 1..3).any(|at| holds[at] && !guess[at]);
            kept.push(part);
            ranges.push(range);
        }

        let stale = self.find_superseded(&blocks, &kept, &ranges, kind, stage.part(0.9, 0.95))?;
        let tasks: Vec<_> = stale.iter().map(|(at, ranks)| (blocks[*at], &ranks[..])).collect();
        let again = self.read_all(&tasks, kind, stage.part(0.95, 1.0), keep)?;
        for (&(at, _), part) in stale.iter().zip(again) {
            kept[at] = part;
        }
        stage.report(1, 1)?;
        Ok(kept)
    }

    /// The old copies of kept objects, by position in `blocks`. Only this reads any metadata.
    fn find_superseded(
        &self,
        blocks: &[usize],
        kept: &[impl Kept],
        ranges: &[IdRange],
        kind: Kind,
        stage: Stage,
    ) -> Result<Vec<(usize, Vec<usize>)>, Error> {
        let (suspects, mut ids) = (may_repeat(ranges), HashSet::default());
        for &at in &suspects {
            stage.check()?;
            ids.extend(kept[at].ids());
        }
        if ids.is_empty() {
            return Ok(Vec::new());
        }
        let tasks: Vec<_> = suspects.iter().map(|&at| (blocks[at], &[][..])).collect();
        let copies = self.read_all(&tasks, kind, stage, |block| {
            let all = block.versions(kind)?.into_iter().enumerate();
            Ok(all.filter(|(_, (id, _))| ids.contains(id)).collect::<Vec<_>>())
        })?;
        let mut occurrences = Vec::new();
        for (block, copies) in suspects.into_iter().zip(copies) {
            let occurrence = |(rank, (id, version))| Occurrence { id, block, rank, version };
            occurrences.extend(copies.into_iter().map(occurrence));
        }
        Ok(superseded(occurrences))
    }

    /// Reads blocks, each without the objects of the given ranks.
    fn read_all<T: Send>(
        &self,
        tasks: &[(usize, &[usize])],
        kind: Kind,
        stage: Stage,
        visit: impl Fn(&Block) -> Result<T, Damage> + Sync,
    ) -> Result<Vec<T>, Error> {
        let mut results: Vec<_> = tasks.iter().map(|_| None).collect();
        let mut unpackers = self.workers.scratch(|| Ok(Unpacker::new()))?;
        let queue = tasks.iter().zip(&mut results).enumerate();
        // Tasks start in order, so the first error in the results is the same on any threads.
        let _ = self.workers.for_each(&mut unpackers, queue, |unpacker, (at, (task, result))| {
            let read = match stage.report(at, tasks.len()) {
                Ok(()) => self.read(unpacker, task.0, kind, task.1, &visit),
                Err(cancelled) => Err(cancelled.into()),
            };
            if result.insert(read).is_ok() { Ok(()) } else { Err(()) }
        });
        results.into_iter().flatten().collect()
    }

    fn read<T>(
        &self,
        unpacker: &mut Unpacker,
        block: usize,
        kind: Kind,
        superseded: &[usize],
        visit: impl Fn(&Block) -> Result<T, Damage>,
    ) -> Result<T, Error> {
        let blob = self.blobs[block];
        unpacker.load(&mut *self.source.lock().unwrap_or_else(PoisonError::into_inner), blob)?;
        let bytes = unpacker.unpack(blob)?;
        memory::ensure_room(bytes.len() * GROWTH).map_err(std::io::Error::from)?;
        let block = Block::parse(bytes, kind, superseded);
        block.and_then(|block| visit(&block)).map_err(|reason| blob.damaged(reason))
    }
}
