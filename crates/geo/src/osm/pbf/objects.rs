//! The messages of nodes, ways and relations.

use std::borrow::Cow;

use super::wire::{Damage, Fields, index, signed};
use crate::osm::tags::Tags;

pub(super) const UNEVEN: Damage = "lists that belong together differ in length";
pub(super) const NO_TEXT: Damage = "a tag's text is missing";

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

/// The id and the coordinates of a node that is written alone.
pub(super) fn parse_node(message: &[u8]) -> Result<(i64, [i64; 2]), Damage> {
    let (mut fields, mut id, mut x, mut y) = (Fields(message), None, None, None);
    while let Some((number, value)) = fields.read()? {
        match number {
            1 => id = Some(signed(value.number()?)),
            8 => y = Some(signed(value.number()?)),
            9 => x = Some(signed(value.number()?)),
            _ => {}
        }
    }
    let (Some(id), Some(x), Some(y)) = (id, x, y) else { return Err("a node is incomplete") };
    Ok((id, [x, y]))
}

/// The columns of densely written nodes.
#[derive(Default)]
pub(super) struct DenseNodes {
    pub(super) ids: Vec<i64>,
    pub(super) xs: Vec<i64>,
    pub(super) ys: Vec<i64>,
    /// Each node's keys and values by turns, and then a zero.
    pub(super) tags: Vec<usize>,
}

impl DenseNodes {
    pub(super) fn parse(message: &[u8], string_count: usize) -> Result<Self, Damage> {
        let (mut fields, mut nodes) = (Fields(message), Self::default());
        while let Some((number, value)) = fields.read()? {
            let count = nodes.ids.len();
            match number {
                1 => value.append_sums(&mut nodes.ids)?,
                8 => value.append_sums(with_room(&mut nodes.ys, count))?,
                9 => value.append_sums(with_room(&mut nodes.xs, count))?,
                10 => value.for_each(|string| nodes.tags.push(index(string)))?,
                _ => {}
            }
        }
        if nodes.xs.len() != nodes.ids.len() || nodes.ys.len() != nodes.ids.len() {
            return Err(UNEVEN);
        }
        if nodes.tags.iter().any(|&string| string >= string_count.max(1)) {
            return Err(NO_TEXT);
        }
        Ok(nodes)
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
