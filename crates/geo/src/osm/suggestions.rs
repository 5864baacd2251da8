//! What to offer when nothing has a wanted tag.

use std::cmp::Reverse;
use std::io::{Read, Seek};

use foldhash::HashMap;
use knear_engine::Stage;

use super::options::Tag;
use super::pbf::{Block, Damage, File, Kept, Kind};
use super::tags::Tags;
use crate::Error;

/// How many tags of a block are counted, which bounds the memory for a key such as `name`.
const TAGS_COUNTED: usize = 64;
const TAGS_OFFERED: usize = 8;

/// The commonest tags of one block.
struct Counts(Vec<(String, usize)>);

impl Kept for Counts {
    /// Old versions may as well be counted.
    fn ids(&self) -> impl Iterator<Item = i64> {
        std::iter::empty()
    }
}

/// The commonest tags with the keys of `wanted`. It reads the file again, so that a run which finds
/// its places does not pay for counting.
pub(super) fn commonest_tags(
    file: &mut File<impl Read + Seek + Send>,
    wanted: &[Tag],
    stage: Stage,
) -> Result<Vec<String>, Error> {
    let mut totals = HashMap::default();
    for (kind, from, to) in
        [(Kind::Node, 0.0, 0.6), (Kind::Way, 0.6, 0.95), (Kind::Relation, 0.95, 1.0)]
    {
        let blocks = file.pass(kind, stage.part(from, to), |block| count(block, kind, wanted))?;
        for (tag, count) in blocks.into_iter().flat_map(|counts| counts.0) {
            *totals.entry(tag).or_default() += count;
        }
    }
    Ok(commonest(totals, TAGS_OFFERED).into_iter().map(|(tag, _)| tag).collect())
}

fn count(block: &Block, kind: Kind, wanted: &[Tag]) -> Result<Counts, Damage> {
    let keys = block.mark(|key| wanted.iter().any(|tag| tag.key == key));
    let mut counts = HashMap::default();
    let mut add = |Tags { pairs, strings }: Tags| {
        for &[key, value] in pairs.iter().filter(|&&[key, _]| keys[key]) {
            *counts.entry(format!("{}={}", strings[key], strings[value])).or_default() += 1;
        }
    };
    match kind {
        Kind::Node => block.for_each_node(|node| add(node.tags))?,
        Kind::Way => block.for_each_way(|way| {
            add(way.tags);
            Ok(())
        })?,
        Kind::Relation => block.for_each_relation(|relation| {
            add(relation.tags);
            Ok(())
        })?,
    }
    Ok(Counts(commonest(counts, TAGS_COUNTED)))
}

fn commonest(counts: HashMap<String, usize>, most: usize) -> Vec<(String, usize)> {
    let mut counts: Vec<_> = counts.into_iter().map(|(tag, count)| (Reverse(count), tag)).collect();
    counts.sort_unstable();
    counts.into_iter().take(most).map(|(Reverse(count), tag)| (tag, count)).collect()
}
