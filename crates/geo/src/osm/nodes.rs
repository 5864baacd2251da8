//! The nodes that the kept ways use.

use super::Profile;
use super::access::is_barrier;
use super::blocks::{Object, degrees};
use super::tags::Tags;
use crate::space::Space;

pub(super) struct Nodes {
    /// Ascending.
    ids: Vec<i64>,
    /// None where the extract lacks the node.
    nodes: Vec<Option<Node>>,
    profile: Profile,
    /// Where the last node was looked for. In a sorted file the next is usually there too.
    cursor: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) position: [f64; 2],
    pub(super) is_barrier: bool,
    pub(super) is_entrance: bool,
}

impl Nodes {
    pub(super) fn wanted(ids: impl Iterator<Item = i64>, profile: Profile) -> Self {
        let mut ids: Vec<_> = ids.collect();
        ids.sort_unstable();
        ids.dedup();
        ids.shrink_to_fit();
        Self { nodes: vec![None; ids.len()], ids, profile, cursor: 0 }
    }

    /// Takes what `object` says about wanted nodes.
    pub(super) fn fill(&mut self, object: &Object, tags: &Tags) {
        match object {
            &Object::Node { id, position } => {
                if let Some(at) = self.seek(id, position) {
                    let (is_barrier, is_entrance) =
                        (is_barrier(self.profile, tags), is_entrance(tags));
                    self.nodes[at] = Some(Node { position, is_barrier, is_entrance });
                }
            }
            Object::Way(way) => {
                for (id, location) in way.refs().zip(way.node_locations()) {
                    let position = degrees(location.nano_lon(), location.nano_lat());
                    if let Some(at) = self.seek(id, position) {
                        let untagged = Node { position, is_barrier: false, is_entrance: false };
                        self.nodes[at].get_or_insert(untagged);
                    }
                }
            }
            Object::Relation(_) => {}
        }
    }

    /// The index of a wanted node. Writers mark an unknown position by one that is off the globe.
    fn seek(&mut self, id: i64, position: [f64; 2]) -> Option<usize> {
        let is_after = self.cursor.checked_sub(1).is_none_or(|before| self.ids[before] < id);
        if !is_after || self.ids.get(self.cursor).is_some_and(|&next| next < id) {
            self.cursor = self.ids.partition_point(|&other| other < id);
        }
        let at = self.cursor;
        let is_wanted = self.ids.get(at) == Some(&id);
        self.cursor += usize::from(is_wanted);
        (is_wanted && Space::Globe.holds(position)).then_some(at)
    }

    pub(super) fn len(&self) -> usize {
        self.ids.len()
    }

    pub(super) fn id(&self, index: usize) -> i64 {
        self.ids[index]
    }

    /// The node at `index`, unless it lies outside the extract.
    pub(super) fn at(&self, index: usize) -> Option<Node> {
        self.nodes[index]
    }

    /// The index and the facts of node `id`, unless it lies outside the extract.
    pub(super) fn find(&self, id: i64) -> Option<(usize, Node)> {
        let index = self.ids.binary_search(&id).ok()?;
        Some((index, self.at(index)?))
    }
}

/// Whether the public can go in here.
fn is_entrance(tags: &Tags) -> bool {
    let is_way_in = |kind| !matches!(kind, "no" | "exit" | "emergency" | "service" | "garage");
    let is_gate = matches!(tags.get("barrier"), Some("gate" | "entrance" | "turnstile"));
    tags.get("entrance").map_or(is_gate, is_way_in)
        && !matches!(tags.get("access"), Some("no" | "private"))
}
