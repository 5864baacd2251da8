//! Where a match lies, and where it is entered.

use foldhash::HashMap;

use super::matches::{Geometry, Match};
use super::node_ids::NodeIds;
use super::nodes::Nodes;

type Lines = Vec<Vec<[f64; 2]>>;

pub(super) struct Shape {
    /// The stretches of its outer ways that lie in the extract, or its one position. Never empty.
    pub(super) lines: Lines,
    /// The doors and gates in its walls, each as a line of one position.
    pub(super) entrances: Lines,
    /// If it is an area, its inner ways.
    holes: Option<Lines>,
}

impl Shape {
    /// If it is an area, lines that together form its closed rings.
    pub(super) fn outline(&self) -> Option<Lines> {
        self.holes.as_ref().map(|holes| [&self.lines[..], holes].concat())
    }
}

/// What matches are made of.
pub(super) struct Parts<'a> {
    /// The node ids of the ways of relations, by way id.
    pub(super) members: &'a HashMap<i64, Vec<i64>>,
    pub(super) ids: &'a NodeIds,
    pub(super) nodes: &'a Nodes,
}

impl Parts<'_> {
    /// None if it lies outside the extract.
    pub(super) fn shape(&self, found: &Match) -> Option<Shape> {
        let (outer, inner, may_be_area) = match &found.geometry {
            &Geometry::Node(position) => {
                let lines = vec![vec![position]];
                return Some(Shape { lines, entrances: Vec::new(), holes: None });
            }
            Geometry::Way { nodes, is_area_if_closed } => {
                (vec![self.ids.numbers(nodes)], Vec::new(), *is_area_if_closed)
            }
            Geometry::Relation { outer, inner } => (self.ways(outer), self.ways(inner), true),
        };
        let is_missing = |&node: &usize| self.nodes.position(node).is_none();
        let stretches = outer.iter().flat_map(|way| way.split(is_missing));
        let mut lines: Lines = stretches.filter_map(|stretch| self.line(stretch)).collect();
        lines.shrink_to_fit();
        let doors =
            outer.iter().flatten().filter(|&&n| found.is_walled && self.nodes.is_entrance(n));
        let entrances = doors.filter_map(|&door| self.line(&[door])).collect();
        let is_whole = outer.iter().all(|way| !way.is_empty() && !way.iter().any(is_missing));
        let is_area = may_be_area && is_whole && form_rings(&outer) && form_rings(&inner);
        let holes = if is_area { inner.iter().map(|way| self.line(way)).collect() } else { None };
        (!lines.is_empty()).then_some(Shape { lines, entrances, holes })
    }

    /// The nodes of each way; none for a way that the extract lacks.
    fn ways(&self, ways: &[i64]) -> Vec<Vec<usize>> {
        let nodes = |way| self.members.get(way).map_or(&[][..], Vec::as_slice);
        ways.iter().map(|way| self.ids.numbers(nodes(way))).collect()
    }

    /// The positions of `nodes`, if there are any and all are in the extract.
    fn line(&self, nodes: &[usize]) -> Option<Vec<[f64; 2]>> {
        let mut line = Vec::with_capacity(nodes.len());
        for &node in nodes {
            line.push(self.nodes.position(node)?);
        }
        (!line.is_empty()).then_some(line)
    }
}

/// Whether every end of a way meets another.
fn form_rings(ways: &[Vec<usize>]) -> bool {
    let mut ends: Vec<_> = ways.iter().flat_map(|way| [way.first(), way.last()]).collect();
    ends.sort_unstable();
    ends.chunks(2).all(|pair| pair[0] == pair[1])
}
