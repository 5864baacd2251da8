//! What is kept of the nodes.

use knear_engine::Stage;
use knear_graph::memory;

use super::access::is_barrier;
use super::matches::{Geometry, Match, Matcher};
use super::node_ids::NodeIds;
use super::options::Tag;
use super::pbf::{Block, Damage, Kept};
use super::profile::Profile;
use super::tags::Tags;
use crate::Error;
use crate::space::Space;

const IN_EXTRACT: u8 = 1;
const BARRIER: u8 = 2;
const ENTRANCE: u8 = 4;

/// The nodes of one block that are places, or that kept ways use.
pub(super) struct FoundNodes<'a> {
    ids: &'a NodeIds,
    used: Vec<UsedNode>,
    pub(super) matches: Vec<Match>,
}

struct UsedNode {
    number: u32,
    flags: u8,
    position: [f64; 2],
}

impl<'a> FoundNodes<'a> {
    pub(super) fn read(
        block: &Block,
        ids: &'a NodeIds,
        profile: Profile,
        wanted: &[Tag],
    ) -> Result<Self, Damage> {
        let (mut used, mut matches, mut next) = (Vec::new(), Vec::new(), 0);
        let matcher = Matcher::new(wanted, block);
        let flag_keys = block.mark(|key| matches!(key, "barrier" | "entrance"));
        block.for_each_node(|node| {
            if matcher.matches(node.tags) {
                let (marks, point) = (matcher.marks(node.tags), Geometry::Node(node.position()));
                matches.push(Match::new(node.id, node.tags, marks, point));
            }
            next = ids.seek(node.id, next);
            if ids.as_slice().get(next) == Some(&node.id) {
                let has_flags = node.tags.has_marked_key(&flag_keys);
                let flags = if has_flags { flags(profile, node.tags) } else { 0 };
                used.push(UsedNode { number: next as u32, flags, position: node.position() });
                next += 1;
            }
        })?;
        used.shrink_to_fit();
        Ok(Self { ids, used, matches })
    }
}

impl Kept for FoundNodes<'_> {
    fn ids(&self) -> impl Iterator<Item = i64> {
        let used = self.used.iter().map(|node| self.ids.as_slice()[node.number as usize]);
        used.chain(self.matches.iter().map(|found| found.id))
    }
}

fn flags(profile: Profile, tags: Tags) -> u8 {
    let flag = |flag, is_set| if is_set { flag } else { 0 };
    flag(BARRIER, is_barrier(profile, tags)) | flag(ENTRANCE, is_entrance(tags))
}

/// Whether the public can go in here.
fn is_entrance(tags: Tags) -> bool {
    let is_way_in = |kind| !matches!(kind, "no" | "exit" | "emergency" | "service" | "garage");
    let is_gate = matches!(tags.get("barrier"), Some("gate" | "entrance" | "turnstile"));
    tags.get("entrance").map_or(is_gate, is_way_in)
        && !matches!(tags.get("access"), Some("no" | "private"))
}

/// The nodes that kept ways use, by their numbers in [`NodeIds`].
pub(super) struct Nodes {
    positions: Vec<[f64; 2]>,
    flags: Vec<u8>,
}

impl Nodes {
    /// A node's own record overrules the position that a way gives for it in `located`.
    pub(super) fn new<'a>(
        ids: &NodeIds,
        located: impl Iterator<Item = &'a [(i64, [f64; 2])]>,
        found: &[FoundNodes],
        stage: Stage,
    ) -> Result<Self, Error> {
        let count = ids.as_slice().len();
        let positions = memory::zeroed(count).map_err(knear_graph::Error::from)?;
        memory::ensure_room(count).map_err(knear_graph::Error::from)?;
        let mut nodes = Self { positions, flags: vec![0; count] };
        for block in located {
            stage.check()?;
            let mut number = 0;
            for &(id, position) in block {
                number = ids.seek(id, number + 1);
                nodes.set(number, position, 0);
            }
        }
        for (at, block) in found.iter().enumerate() {
            stage.report(at, found.len())?;
            for node in &block.used {
                nodes.set(node.number as usize, node.position, node.flags);
            }
        }
        Ok(nodes)
    }

    /// Writers mark an unknown position by one that is off the globe.
    fn set(&mut self, node: usize, position: [f64; 2], flags: u8) {
        if Space::Globe.holds(position) {
            (self.positions[node], self.flags[node]) = (position, flags | IN_EXTRACT);
        }
    }

    /// None if the extract lacks the node.
    #[inline]
    pub(super) fn position(&self, node: usize) -> Option<[f64; 2]> {
        (self.flags[node] & IN_EXTRACT != 0).then(|| self.positions[node])
    }

    /// The positions of all nodes, which mean nothing for those that the extract lacks.
    pub(super) fn positions(&self) -> &[[f64; 2]] {
        &self.positions
    }

    pub(super) fn into_positions(self) -> Vec<[f64; 2]> {
        self.positions
    }

    #[inline]
    pub(super) fn is_barrier(&self, node: usize) -> bool {
        self.flags[node] & BARRIER != 0
    }

    pub(super) fn is_entrance(&self, node: usize) -> bool {
        self.flags[node] & ENTRANCE != 0
    }
}
