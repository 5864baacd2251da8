//! An unpacked block, and visits to its objects.

use std::borrow::Cow;
use std::cell::Cell;

use super::objects::{Grid, Node, NodeColumns, Relation, UNEVEN, Way, append_versions, parse_tags};
use super::versions::IdRange;
use super::wire::{Damage, Fields};
use crate::osm::tags::Tags;

/// The kinds of objects, in the order of a sorted file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Node,
    Way,
    Relation,
}

/// A block from which the objects of one kind are read, once.
pub(crate) struct Block<'a> {
    strings: Vec<Cow<'a, str>>,
    grid: Grid,
    /// The messages of that kind, and whether each is a run of dense nodes.
    messages: Vec<(&'a [u8], bool)>,
    /// Whether it holds objects of each [`Kind`].
    pub(super) holds: [bool; 3],
    /// The objects to pass over, by their rank among those of their kind. Ascending.
    superseded: &'a [usize],
    /// The ids that the visit met.
    pub(super) ids: Cell<IdRange>,
}

impl<'a> Block<'a> {
    pub(super) fn parse(
        bytes: &'a [u8],
        kind: Kind,
        superseded: &'a [usize],
    ) -> Result<Self, Damage> {
        let mut block = Self {
            strings: Vec::new(),
            grid: Grid { step: 100, origin: [0; 2] },
            messages: Vec::new(),
            holds: [false; 3],
            superseded,
            ids: Cell::default(),
        };
        let (mut fields, mut has_strings) = (Fields(bytes), false);
        while let Some((number, value)) = fields.read()? {
            has_strings |= number == 1;
            match number {
                1 => block.add_strings(value.bytes()?)?,
                2 => block.add_group(value.bytes()?, kind)?,
                17 => block.grid.step = value.number()? as i64,
                19 => block.grid.origin[1] = value.number()? as i64,
                20 => block.grid.origin[0] = value.number()? as i64,
                _ => {}
            }
        }
        if has_strings { Ok(block) } else { Err("it has no table of strings") }
    }

    fn add_strings(&mut self, table: &'a [u8]) -> Result<(), Damage> {
        let mut fields = Fields(table);
        while let Some((number, value)) = fields.read()? {
            if number == 1 {
                self.strings.push(String::from_utf8_lossy(value.bytes()?));
            }
        }
        Ok(())
    }

    fn add_group(&mut self, group: &'a [u8], wanted: Kind) -> Result<(), Damage> {
        let mut fields = Fields(group);
        while let Some((number, value)) = fields.read()? {
            let kind = match number {
                1 | 2 => Kind::Node,
                3 => Kind::Way,
                4 => Kind::Relation,
                _ => continue,
            };
            self.holds[kind as usize] = true;
            if kind == wanted {
                self.messages.push((value.bytes()?, number == 2));
            }
        }
        Ok(())
    }

    /// A flag for each string, so that keys are compared once a block and not once an object.
    pub(crate) fn mark(&self, is_marked: impl Fn(&str) -> bool) -> Vec<bool> {
        self.strings.iter().map(|string| is_marked(string)).collect()
    }

    pub(crate) fn for_each_node(&self, mut visit: impl FnMut(&Node)) -> Result<(), Damage> {
        let (mut ids, mut nodes) = (IdRange::default(), NodeColumns::default());
        let (strings, grid) = (&self.strings[..], &self.grid);
        for &(message, is_dense) in &self.messages {
            nodes.read(message, is_dense, strings.len())?;
            let mut rest = &nodes.tags[..];
            for ((&id, &x), &y) in nodes.ids.iter().zip(&nodes.xs).zip(&nodes.ys) {
                let pairs = take_pairs(&mut rest)?;
                if self.is_current(id, &mut ids) {
                    visit(&Node { id, tags: Tags { pairs, strings }, at: [x, y], grid });
                }
            }
        }
        self.ids.set(ids);
        Ok(())
    }

    pub(crate) fn for_each_way(
        &self,
        mut visit: impl FnMut(&Way) -> Result<(), Damage>,
    ) -> Result<(), Damage> {
        self.for_each(|id, tags, message| visit(&Way { id, tags, message, grid: &self.grid }))
    }

    pub(crate) fn for_each_relation(
        &self,
        mut visit: impl FnMut(&Relation) -> Result<(), Damage>,
    ) -> Result<(), Damage> {
        self.for_each(|id, tags, message| visit(&Relation { id, tags, message }))
    }

    fn for_each(
        &self,
        mut visit: impl FnMut(i64, Tags, &[u8]) -> Result<(), Damage>,
    ) -> Result<(), Damage> {
        let (mut ids, mut pairs) = (IdRange::default(), Vec::new());
        for &(message, _) in &self.messages {
            let id = parse_tags(message, self.strings.len(), &mut pairs)? as i64;
            if self.is_current(id, &mut ids) {
                visit(id, Tags { pairs: &pairs, strings: &self.strings }, message)?;
            }
        }
        self.ids.set(ids);
        Ok(())
    }

    /// Counts the next object, and says whether to visit it.
    #[inline]
    fn is_current(&self, id: i64, ids: &mut IdRange) -> bool {
        self.superseded.binary_search(&ids.push(id)).is_err()
    }

    /// The id and the version of each object. A version that is not given is 0 or less.
    pub(super) fn versions(&self, kind: Kind) -> Result<Vec<(i64, i32)>, Damage> {
        let (mut ids, mut versions, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
        let mut nodes = NodeColumns::default();
        for &(message, is_dense) in &self.messages {
            if kind == Kind::Node {
                nodes.read(message, is_dense, self.strings.len())?;
                ids.extend(&nodes.ids);
            } else {
                ids.push(parse_tags(message, self.strings.len(), &mut pairs)? as i64);
            }
            append_versions(message, if is_dense { 5 } else { 4 }, &mut versions)?;
            versions.resize(ids.len(), 0);
        }
        Ok(ids.into_iter().zip(versions).collect())
    }
}

/// Takes the tags of the next dense node. Where no node has any, the whole list is left out.
#[inline]
fn take_pairs<'a>(rest: &mut &'a [usize]) -> Result<&'a [[usize; 2]], Damage> {
    let mut len = 0;
    while rest.get(len).is_some_and(|&key| key != 0) {
        len += 2;
    }
    let (pairs, after) = rest.split_at_checked(len).ok_or(UNEVEN)?;
    *rest = after.get(1..).unwrap_or_default();
    Ok(pairs.as_chunks().0)
}
