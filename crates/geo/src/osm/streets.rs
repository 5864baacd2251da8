//! From ways to a graph.

use std::ops::Range;

use foldhash::HashMap;
use knear_graph::{CoordinateSystem, Coordinates, Graph, Ids, LabeledGraph, Vertex};
use osmpbf::Way;

use super::access::may_travel;
use super::nodes::Nodes;
use super::speed::speed;
use super::tags::{Heading, Tags};
use super::{Metric, Profile};
use crate::Error;
use crate::space::Space;

/// The ways that a profile may use.
pub(super) struct Streets {
    profile: Profile,
    metric: Metric,
    streets: Vec<Street>,
    /// The node ids of all streets, end to end.
    nodes: Vec<i64>,
}

struct Street {
    nodes: Range<usize>,
    rates: Rates,
}

/// What a metre weighs forward and backward, where that heading is open.
type Rates = [Option<f64>; 2];

/// The piece of a street between two successive nodes, which are given by index.
struct Segment {
    ends: [usize; 2],
    length: f64,
    rates: Rates,
}

impl Streets {
    pub(super) fn new(profile: Profile, metric: Metric) -> Self {
        Self { profile, metric, streets: Vec::new(), nodes: Vec::new() }
    }

    /// Keeps `way` if it is open in some heading.
    pub(super) fn consider(&mut self, way: &Way, tags: &Tags) {
        let rates = Heading::BOTH.map(|heading| {
            may_travel(self.profile, tags, heading).then(|| match self.metric {
                Metric::Length => 1.0,
                Metric::Time => 3.6 / speed(self.profile, tags, heading),
            })
        });
        if rates != [None; 2] {
            let start = self.nodes.len();
            self.nodes.extend(way.refs());
            self.streets.push(Street { nodes: start..self.nodes.len(), rates });
        }
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = i64> {
        self.nodes.iter().copied()
    }

    pub(super) fn build(self, nodes: &Nodes) -> Result<LabeledGraph, Error> {
        let profile = self.profile;
        let mut segments = self.into_segments(nodes);
        cut_at_barriers(&mut segments, nodes);
        if segments.is_empty() {
            return Err(Error::NoStreets(profile));
        }

        let mut is_used = vec![false; nodes.len()];
        segments.iter().flat_map(|segment| segment.ends).for_each(|end| is_used[end] = true);
        let used = || (0..nodes.len()).filter(|&index| is_used[index]);
        let ids = Ids::from_sorted_numbers(used().map(|index| nodes.id(index)))?;
        let mut vertices: Vec<Vertex> = vec![0; nodes.len()];
        used().zip(0..).for_each(|(index, vertex)| vertices[index] = vertex);

        let arcs = segments.into_iter().flat_map(|Segment { ends, length, rates }| {
            let [a, b] = ends.map(|end| vertices[end]);
            let both = [(a, b), (b, a)].into_iter().zip(rates);
            both.filter_map(move |((tail, head), rate)| Some((tail, head, length * rate?)))
        });
        let graph = Graph::from_arcs(ids.len(), arcs)?;
        let positions = used().filter_map(|index| nodes.at(index)).map(|node| node.position);
        let coordinates = Coordinates::new(CoordinateSystem::Degrees, positions.collect())?;
        Ok(LabeledGraph::new(graph, ids)?.with_coordinates(coordinates)?)
    }

    /// The segments with both ends in the extract. A way that leaves and returns has a gap.
    fn into_segments(self, nodes: &Nodes) -> Vec<Segment> {
        let mut segments = Vec::with_capacity(self.nodes.len());
        for Street { nodes: span, rates } in self.streets {
            let mut previous = None;
            for &id in &self.nodes[span] {
                let next = nodes.find(id).map(|(at, node)| (at, Space::Globe.point(node.position)));
                if let (Some((a, from)), Some((b, to))) = (previous, next)
                    && a != b
                {
                    let length = Space::Globe.distance(from, to);
                    segments.push(Segment { ends: [a, b], length, rates });
                }
                previous = next;
            }
        }
        segments
    }
}

/// Closes the way through each barrier by dropping the shorter of its two segments, so that the
/// node keeps its id. A barrier on a junction does not say which street it closes, and is ignored.
fn cut_at_barriers(segments: &mut Vec<Segment>, nodes: &Nodes) {
    let mut sides: HashMap<usize, Vec<(f64, usize)>> = HashMap::default();
    for &Segment { ends: [a, b], length, .. } in segments.iter() {
        for (end, other) in [(a, b), (b, a)] {
            if nodes.at(end).is_some_and(|node| node.is_barrier) {
                sides.entry(end).or_default().push((length, other));
            }
        }
    }
    sides.retain(|_, sides| {
        sides.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        sides.dedup_by_key(|&mut (_, other)| other);
        sides.len() == 2
    });
    let is_cut = |end, other| sides.get(&end).is_some_and(|sides| sides[0].1 == other);
    segments.retain(|&Segment { ends: [a, b], .. }| !is_cut(a, b) && !is_cut(b, a));
}
