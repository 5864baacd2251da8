//! From vertices and streets to sites.

use knear_graph::Vertex;
use knear_graph::streets::{Joining, Street};

use super::plane::{MARGIN, Plane, Point, between, length};
use super::zones::{StreetZones, Zone, Zones};

/// Sites stand at least this often along a street.
pub(super) const SPACING: f64 = (MARGIN / 2) as f64;
/// A change of zone is found to within this length.
const PRECISION: f64 = (MARGIN / 256) as f64;

/// A point of the plane's grid, and its zone. Of those at one point, the least counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Site {
    pub(super) at: [i32; 2],
    pub(super) is_between_vertices: bool,
    pub(super) zone: Zone,
}

/// Makes sites, and hands each to `keep`.
pub(super) struct Sampler<'a, K> {
    positions: &'a [[f64; 2]],
    plane: &'a Plane,
    zones: &'a Zones<'a>,
    keep: K,
    line: Line,
    /// The lengths along the line at which sites will stand.
    stops: Vec<f64>,
}

/// A street's points, each with the length before it.
#[derive(Default)]
struct Line(Vec<(f64, Point)>);

/// A length along a street, and the zone there.
type Spot = (f64, Option<Zone>);

impl<'a, K: FnMut(Site)> Sampler<'a, K> {
    pub(super) fn new(
        positions: &'a [[f64; 2]],
        plane: &'a Plane,
        zones: &'a Zones<'a>,
        keep: K,
    ) -> Self {
        Self { positions, plane, zones, keep, line: Line::default(), stops: Vec::new() }
    }

    pub(super) fn vertex(&mut self, vertex: Vertex) {
        if let Some(zone) = self.zones.of_vertex(vertex) {
            let at = on_grid(self.plane.point(self.positions[vertex as usize]));
            (self.keep)(Site { at, is_between_vertices: false, zone });
        }
    }

    pub(super) fn street(&mut self, street: &Street, listed: Option<u32>) {
        if !serves_its_sides(street) {
            return;
        }
        self.line.0.clear();
        points(street, self.positions, self.plane).for_each(|point| self.line.push(point));
        let (total, zones) = (self.line.length(), self.zones.along(street, listed));
        if total <= PRECISION {
            return;
        }
        self.choose_stops(&zones);
        let mut last = (0.0, self.zones.of_vertex(street.ends[0]));
        for stop in 0..self.stops.len() {
            let spot = (self.stops[stop], zones.at(self.stops[stop] / total));
            self.mark_changes(&zones, last, spot);
            self.place(spot);
            last = spot;
        }
        let end = match street.is_dead_end {
            true => (total, zones.at(1.0)),
            false => (total, self.zones.of_vertex(street.ends[1])),
        };
        self.mark_changes(&zones, last, end);
        if street.is_dead_end {
            self.place(end);
        }
    }

    /// The bends, even steps between them, and the places, whose zones could lie between two steps.
    fn choose_stops(&mut self, zones: &StreetZones) {
        self.stops.clear();
        for pair in self.line.0.windows(2) {
            let (from, piece) = (pair[0].0, pair[1].0 - pair[0].0);
            let steps = (piece / SPACING).ceil();
            self.stops.extend((0..steps as u32).map(|step| from + piece * f64::from(step) / steps));
        }
        let total = self.line.length();
        self.stops.extend(zones.frontages.iter().map(|it| it.span[0].midpoint(it.span[1]) * total));
        self.stops.retain(|&stop| stop > PRECISION && stop < total - PRECISION);
        self.stops.sort_unstable_by(f64::total_cmp);
    }

    /// Puts a site on either side of each change of zone between two spots.
    fn mark_changes(&mut self, zones: &StreetZones, from: Spot, to: Spot) {
        if from.1 == to.1 {
            return;
        }
        if to.0 - from.0 <= 2.0 * PRECISION {
            self.place(from);
            return self.place(to);
        }
        let middle = from.0.midpoint(to.0);
        let middle = (middle, zones.at(middle / self.line.length()));
        self.mark_changes(zones, from, middle);
        self.mark_changes(zones, middle, to);
    }

    fn place(&mut self, (along, zone): Spot) {
        if let Some(zone) = zone {
            let at = on_grid(self.line.point_at(along));
            (self.keep)(Site { at, is_between_vertices: true, zone });
        }
    }
}

impl Line {
    fn push(&mut self, point: Point) {
        let before = self.0.last().map_or(0.0, |&(before, last)| before + length(last, point));
        self.0.push((before, point));
    }

    fn length(&self) -> f64 {
        self.0.last().map_or(0.0, |&(before, _)| before)
    }

    fn point_at(&self, along: f64) -> Point {
        let next = self.0.partition_point(|&(before, _)| before <= along);
        let (start, from) = self.0[next - 1];
        self.0
            .get(next)
            .map_or(from, |&(end, to)| between(from, to, (along - start) / (end - start)))
    }
}

/// A tunnel, bridge, motorway or ferry says nothing of the ground that it passes.
pub(super) fn serves_its_sides(street: &Street) -> bool {
    street.joining < Joining::LastResort
}

/// The points of `street` from end to end.
pub(super) fn points(
    street: &Street,
    positions: &[[f64; 2]],
    plane: &Plane,
) -> impl Iterator<Item = Point> + Clone {
    let ends = street.line.is_empty().then(|| street.ends.map(|end| positions[end as usize]));
    ends.into_iter().flatten().chain(street.line.iter().copied()).map(|it| plane.point(it))
}

fn on_grid(point: Point) -> [i32; 2] {
    point.map(|value| (value + 0.5).floor() as i32)
}
