//! The messages of nodes, ways and relations.

use std::borrow::Cow;

use super::wire::{Damage, Fields, index};
use crate::osm::tags::Tags;

pub(super) const UNEVEN: Damage = "lists that belong together differ in length";
const NO_TEXT: Damage = "a tag's text is missing";

/// How a block's whole-number coordinates become degrees.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    /// In billionths of a degree, as is `origin`.
    pub(super) step: i64,
    pub(super) origin: [i64; 2],
}

impl Grid {
    /// Dividing gives the same floats as parsing the decimal degrees would; multiplying does not.
    #[inline]
    fn degrees(self, at: [i64; 2]) -> [f64; 2] {
        [0, 1].map(|i| at[i].saturating_mul(self.step).saturating_add(self.origin[i]) as f64 / 1e9)
    }
}

/// A node, whether it was written alone or densely.
pub(crate) struct Node<'a> {
    pub(crate) id: i64,
    pub(crate) tags: Tags<'a>,
    pub(super) at: [i64; 2],
    pub(super) grid: &'a Grid,
}

impl Node<'_> {
    #[inline]
    pub(crate) fn position(&self) -> [f64; 2] {
        self.grid.degrees(self.at)
    }
}

/// The nodes of one message, in the columns in which dense nodes are written.
#[derive(Default)]
pub(super) struct NodeColumns {
    pub(super) ids: Vec<i64>,
    pub(super) xs: Vec<i64>,
    pub(super) ys: Vec<i64>,
    /// Each node's keys and values by turns, and then a zero, which the last may lack.
    pub(super) tags: Vec<usize>,
}

impl NodeColumns {
    pub(super) fn read(
        &mut self,
        message: &[u8],
        is_dense: bool,
        string_count: usize,
    ) -> Result<(), Damage> {
        self.ids.clear();
        self.xs.clear();
        self.ys.clear();
        self.tags.clear();
        // A lone node has the same fields, each with one number that is its difference from zero.
        let mut fields = Fields(message);
        while let Some((number, value)) = fields.read()? {
            let count = self.ids.len();
            match number {
                1 => value.append_sums(&mut self.ids)?,
                8 => value.append_sums(with_room(&mut self.ys, count))?,
                9 => value.append_sums(with_room(&mut self.xs, count))?,
                10 if is_dense => value.for_each(|string| self.tags.push(index(string)))?,
                _ => {}
            }
        }
        if !is_dense {
            let mut pairs = Vec::new();
            parse_tags(message, string_count, &mut pairs)?;
            self.tags.extend(pairs.iter().filter(|&&[key, _]| key != 0).flatten());
        }
        if self.xs.len() != self.ids.len() || self.ys.len() != self.ids.len() {
            return Err(UNEVEN);
        }
        let greatest = self.tags.iter().fold(0, |greatest, &string| greatest.max(string));
        if greatest < string_count.max(1) { Ok(()) } else { Err(NO_TEXT) }
    }
}

fn with_room(column: &mut Vec<i64>, len: usize) -> &mut Vec<i64> {
    column.reserve(len.saturating_sub(column.len()));
    column
}

/// Reads the tags of a way, a relation or a lone node into `pairs`, and returns its id as written.
#[inline]
pub(super) fn parse_tags(
    message: &[u8],
    string_count: usize,
    pairs: &mut Vec<[usize; 2]>,
) -> Result<u64, Damage> {
    pairs.clear();
    let (mut fields, mut id, mut counts) = (Fields(message), None, [0; 2]);
    while let Some((number, value)) = fields.read()? {
        match number {
            1 => id = Some(value.number()?),
            2 | 3 => {
                let side = number as usize - 2;
                value.for_each(|string| {
                    if counts[side] == pairs.len() {
                        pairs.push([0; 2]);
                    }
                    pairs[counts[side]][side] = index(string);
                    counts[side] += 1;
                })?;
            }
            _ => {}
        }
    }
    if counts[0] != counts[1] {
        return Err(UNEVEN);
    }
    if pairs.as_flattened().iter().any(|&string| string >= string_count) {
        return Err(NO_TEXT);
    }
    id.ok_or("an object has no id")
}

pub(crate) struct Way<'a> {
    pub(crate) id: i64,
    pub(crate) tags: Tags<'a>,
    pub(super) message: &'a [u8],
    pub(super) grid: &'a Grid,
}

impl Way<'_> {
    /// Reads the ids of its nodes into `nodes`. Where it also carries their positions, those are
    /// appended to `located`.
    pub(crate) fn read_nodes(
        &self,
        nodes: &mut Vec<i64>,
        located: &mut Vec<(i64, [f64; 2])>,
    ) -> Result<(), Damage> {
        nodes.clear();
        let (mut fields, mut xs, mut ys) = (Fields(self.message), Vec::new(), Vec::new());
        while let Some((number, value)) = fields.read()? {
            match number {
                8 => value.append_sums(nodes)?,
                9 => value.append_sums(&mut ys)?,
                10 => value.append_sums(&mut xs)?,
                _ => {}
            }
        }
        if xs.len() != ys.len() || !(xs.is_empty() || xs.len() == nodes.len()) {
            return Err(UNEVEN);
        }
        let positions = xs.into_iter().zip(ys).map(|(x, y)| self.grid.degrees([x, y]));
        located.extend(nodes.iter().copied().zip(positions));
        Ok(())
    }
}

pub(crate) struct Relation<'a> {
    pub(crate) id: i64,
    pub(crate) tags: Tags<'a>,
    pub(super) message: &'a [u8],
}

impl<'a> Relation<'a> {
    /// The members that are ways, with their roles.
    pub(crate) fn ways(&self) -> Result<Vec<(i64, &'a str)>, Damage> {
        const WAY: u64 = 1;
        let mut fields = Fields(self.message);
        let (mut roles, mut ids, mut kinds) = (Vec::new(), Vec::new(), Vec::new());
        while let Some((number, value)) = fields.read()? {
            match number {
                8 => value.for_each(|role| roles.push(index(role)))?,
                9 => value.append_sums(&mut ids)?,
                10 => value.for_each(|kind| kinds.push(kind))?,
                _ => {}
            }
        }
        if roles.len() != ids.len() || kinds.len() != ids.len() {
            return Err(UNEVEN);
        }
        let strings: &'a [Cow<str>] = self.tags.strings;
        let ways = (0..ids.len()).filter(|&at| kinds[at] == WAY);
        ways.map(|at| Ok((ids[at], &**strings.get(roles[at]).ok_or("a role's text is missing")?)))
            .collect()
    }
}

/// Appends the versions in the metadata that is field `info` of `message`. None is written as 0 or -1.
pub(super) fn append_versions(
    message: &[u8],
    info: u64,
    versions: &mut Vec<i32>,
) -> Result<(), Damage> {
    let mut fields = Fields(message);
    while let Some((number, value)) = fields.read()? {
        if number == info {
            let mut metadata = Fields(value.bytes()?);
            while let Some((number, value)) = metadata.read()? {
                if number == 1 {
                    value.for_each(|version| versions.push(version as i32))?;
                }
            }
        }
    }
    Ok(())
}
