//! The lines between places and the vertices by which routes leave or reach them.

use knear_graph::Vertex;
use knear_io::geometry::Line;

use super::anchor::Anchor;
use super::snapped::Snapped;

/// Snapped places, with their anchors found by place. Lines are in the graph's coordinates.
#[derive(Debug)]
pub(crate) struct Approaches<'a> {
    snapped: &'a Snapped,
    /// Where the anchors of each place start; they stand together.
    starts: Vec<usize>,
}

impl<'a> Approaches<'a> {
    pub(crate) fn new(snapped: &'a Snapped) -> Self {
        let mut starts = vec![snapped.anchors.len(); snapped.places.len()];
        for (at, anchor) in snapped.anchors.iter().enumerate().rev() {
            starts[anchor.place as usize] = at;
        }
        Self { snapped, starts }
    }

    /// The lightest way from `place` to its entrance at `vertex`, without that vertex.
    pub(crate) fn to_vertex(&self, place: u32, vertex: Vertex) -> Line {
        let links = self.anchors(place).flat_map(|anchor| {
            let links = anchor.links_at(self.snapped.role).filter(|&(end, ..)| end == vertex);
            links.map(move |(_, at, along)| (along + self.snapped.walk(anchor), anchor, at))
        });
        let Some((_, anchor, end)) = links.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return Line::new();
        };
        let spot = anchor.nearest_to(end);
        let mut line = self.to_street(anchor, spot);
        if spot == end {
            line.pop();
        }
        line.extend(self.snapped.index.pieces.bends(anchor.street, [spot, end]));
        line
    }

    /// The way of about this `distance` from `place` to one of `others` that passes no vertex.
    pub(crate) fn to_place(&self, place: u32, others: &Self, other: u32, distance: f64) -> Line {
        let (ours, theirs) = (self.snapped, others.snapped);
        let ways = self.anchors(place).flat_map(|from| {
            others.anchors(other).filter(|to| to.street == from.street).filter_map(move |to| {
                Some((
                    from.along(to.span, ours.role)? + ours.walk(from) + theirs.walk(to),
                    from,
                    to,
                ))
            })
        });
        match ways.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((weight, from, to)) if distance > 0.0 || weight == 0.0 => {
                let start = from.nearest_to(to.span[0]);
                let end = to.nearest_to(start);
                let mut line = self.to_street(from, start);
                line.extend(ours.index.pieces.bends(from.street, [start, end]));
                line.extend(others.to_street(to, end).into_iter().rev());
                line
            }
            // One is at the other, or inside it.
            _ => vec![ours.position(place)],
        }
    }

    fn anchors(&self, place: u32) -> impl Iterator<Item = &'a Anchor> + use<'a> {
        let rest = &self.snapped.anchors[self.starts[place as usize]..];
        rest.iter().take_while(move |anchor| anchor.place == place)
    }

    /// The walk from a place to the spot at `fraction` of the street of its `anchor`.
    fn to_street(&self, anchor: &Anchor, fraction: f64) -> Line {
        let Snapped { index, places, on_ground, .. } = self.snapped;
        let (ground, space) = (&index.pieces.ground, index.pieces.space());
        let spot = index.pieces.position_along(anchor.street, fraction);
        let start = places.sole_point(anchor.place).or_else(|| {
            let misfit = |at: &[f64; 2]| (space.length([*at, spot]) - anchor.gap).abs();
            let entries =
                (anchor.gap > 0.0).then(|| on_ground.entry_points(anchor.place, space))?;
            let entry = entries.into_iter().min_by(|a, b| misfit(a).total_cmp(&misfit(b)))?;
            Some(ground.as_given(entry))
        });
        start.into_iter().chain([ground.as_given(spot)]).collect()
    }
}
