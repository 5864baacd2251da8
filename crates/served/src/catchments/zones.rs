//! Which place is nearest to a vertex or to a spot on a street, and in which band.

use foldhash::HashMap;
use knear_engine::{Direction, Table};
use knear_graph::streets::Street;
use knear_graph::{Vertex, Weight};

use crate::limit::is_within;

/// A place, and a band of distances from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Zone {
    pub(super) place: u32,
    /// How many of the limits lie below.
    pub(super) band: u32,
}

impl Zone {
    /// What is beyond the maximum distance, or the margin.
    pub(super) const NONE: Self = Self { place: u32::MAX, band: 0 };
}

/// The stretch of a street that a place has joined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frontage {
    /// The place, as the table lists it.
    pub place: u32,
    /// The street's vertices.
    pub ends: [Vertex; 2],
    /// The street's number among the graph's listed ones, unless it is a plain one.
    pub listed: Option<u32>,
    /// The fractions of the street between which it lies. A point's are one.
    pub span: [f64; 2],
    /// The weight of the walk between the place and the street.
    pub walk: f64,
}

/// A distance, and the place at it.
type Nearest = (f64, u32);
const UNREACHED: Nearest = (f64::INFINITY, u32::MAX);

pub(super) struct Zones<'a> {
    nearest: Vec<Nearest>,
    frontages: HashMap<([Vertex; 2], Option<u32>), Vec<Frontage>>,
    direction: Direction,
    limits: &'a [f64],
    max_distance: f64,
}

impl<'a> Zones<'a> {
    pub(super) fn new<W: Weight>(
        table: &Table<W>,
        all: &[Frontage],
        direction: Direction,
        limits: &'a [f64],
        max_distance: f64,
    ) -> Self {
        let firsts = table.rows().map(|row| row.iter().next());
        let nearest = firsts.map(|it| it.map_or(UNREACHED, |(place, far)| (far.to_f64(), place)));
        let mut frontages: HashMap<_, Vec<_>> = HashMap::default();
        for &frontage in all {
            frontages.entry((frontage.ends, frontage.listed)).or_default().push(frontage);
        }
        Self { nearest: nearest.collect(), frontages, direction, limits, max_distance }
    }

    /// None where no way leads to a place. Such scraps of street are ground like any other.
    pub(super) fn of_vertex(&self, vertex: Vertex) -> Option<Zone> {
        self.zone(self.nearest[vertex as usize])
    }

    pub(super) fn along(&self, street: &Street, listed: Option<u32>) -> StreetZones<'_> {
        let mut ends = street.ends.map(|end| self.nearest[end as usize]);
        let [mut forward, mut backward] = street.weights;
        if street.is_dead_end {
            // What goes into a dead end comes out the same way.
            [forward, backward] =
                street.weights.map(|it| if it.is_finite() { it } else { forward.min(backward) });
            ends[1] = UNREACHED;
        }
        let weights = match self.direction {
            Direction::Outbound => [backward, forward],
            Direction::Inbound => [forward, backward],
        };
        let frontages = self.frontages.get(&(street.ends, listed)).map_or(&[][..], Vec::as_slice);
        StreetZones { zones: self, ends, weights, frontages }
    }

    fn zone(&self, (distance, place): Nearest) -> Option<Zone> {
        let band = self.limits.partition_point(|&limit| !is_within(distance, limit)) as u32;
        distance.is_finite().then(|| match is_within(distance, self.max_distance) {
            true => Zone { place, band },
            false => Zone::NONE,
        })
    }
}

/// The zones of one street.
pub(super) struct StreetZones<'a> {
    zones: &'a Zones<'a>,
    ends: [Nearest; 2],
    /// The street's weight for a place that lies behind a spot, and for one ahead.
    weights: [f64; 2],
    pub(super) frontages: &'a [Frontage],
}

impl StreetZones<'_> {
    pub(super) fn at(&self, fraction: f64) -> Option<Zone> {
        let way_to = |[from, to]: [f64; 2]| match fraction {
            _ if fraction > to => (fraction - to) * self.weights[0],
            _ if fraction < from => (from - fraction) * self.weights[1],
            _ => 0.0,
        };
        let ends = self.ends.iter().zip([0.0, 1.0]);
        let by_ends = ends.map(|(&(rest, place), at)| (way_to([at; 2]) + rest, place));
        let direct = self.frontages.iter().map(|it| (way_to(it.span) + it.walk, it.place));
        let nearer = |best: Nearest, other: Nearest| if other < best { other } else { best };
        self.zones.zone(by_ends.chain(direct).fold(UNREACHED, nearer))
    }
}
