//! Joining places to the edges of a graph.

use std::sync::Arc;

use knear_engine::Direction;
use knear_graph::{CoordinateSystem, Graph, LabeledGraph, Unit};

use self::anchor::{Anchor, Role};
use self::index::EdgeIndex;
use crate::osm::WALKING_SPEED;
use crate::space::Space;
use crate::{Error, Mismatch, Places};

mod anchor;
mod index;
mod islands;
mod origins;
mod snapped;

pub use origins::Origins;
pub use snapped::{LeftOut, Snapped};

/// A graph whose edges are indexed by position, so that places can be snapped to them.
/// Clones share their memory.
///
/// An edge is the shortest line between its ends, and its weight is spread evenly along it. A point
/// joins its nearest edge, unless that belongs to a tiny island beside the main network. The walk to
/// the edge counts where the graph's [`Unit`] is known, at 5 km/h if that is seconds.
///
/// ```
/// use knear_engine::{Direction, Query};
/// use knear_geo::{Snapper, PlacesBuilder};
/// use knear_graph::{CoordinateSystem, Coordinates, Graph, Ids, LabeledGraph};
///
/// let ends = Coordinates::new(CoordinateSystem::Projected, vec![[0.0, 0.0], [800.0, 0.0]])?;
/// let street = Graph::from_edges(2, [(0, 1, 800.0)])?;
/// let street = LabeledGraph::new(street, Ids::consecutive(0, 2))?.with_coordinates(ends)?;
/// let (mut shops, mut homes) = (PlacesBuilder::new(), PlacesBuilder::new());
/// shops.add("bakery", None, [200.0, 10.0])?;
/// homes.add("home", None, [300.0, -10.0])?;
///
/// let snapper = Snapper::new(&street, Direction::Outbound)?;
/// let shops = snapper.snap(&shops.build()?)?;
/// let table = Query::new(1).terminals(shops.terminals()).run(snapper.graph())?;
/// assert_eq!(table.row(1).distances(), [600.0]);
///
/// let rows = snapper.snap_origins(&homes.build()?)?.rows(&table, Some(&shops), None)?;
/// assert_eq!(rows.row(0).distances(), [100.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Snapper {
    graph: Graph<f64>,
    index: Arc<EdgeIndex>,
    space: Space,
    direction: Direction,
    /// What a metre of the walk to an edge weighs.
    walk_weight: f64,
    max_snap: f64,
}

impl Snapper {
    /// How far a point may be from an edge, in metres, unless [`Snapper::max_snap`] says otherwise.
    pub const DEFAULT_MAX_SNAP: f64 = 500.0;

    /// Indexes `graph`, which needs coordinates, for queries in `direction`. Takes O(m log m) time.
    pub fn new(graph: &LabeledGraph, direction: Direction) -> Result<Self, Error> {
        let coordinates = graph.coordinates().ok_or(Error::NoCoordinates)?;
        let walk_weight = match graph.unit() {
            Some(Unit::Metres) => 1.0,
            Some(Unit::Seconds) => 3.6 / WALKING_SPEED,
            _ => 0.0,
        };
        let graph = graph.graph().to_float()?;
        if graph.arc_count() == 0 {
            return Err(Error::NoEdges);
        }
        let (index, space) =
            (Arc::new(EdgeIndex::new(&graph, coordinates)?), coordinates.system().into());
        Ok(Self { graph, index, space, direction, walk_weight, max_snap: Self::DEFAULT_MAX_SNAP })
    }

    /// Leaves out points that are more than this many metres from every edge.
    pub fn max_snap(self, metres: f64) -> Result<Self, Error> {
        if metres >= 0.0 {
            return Ok(Self { max_snap: metres, ..self });
        }
        let (what, expected) = ("a distance to snap over", "metres, zero or more");
        Err(Error::Option { value: metres.to_string(), what, expected })
    }

    /// The graph with float weights, on which to run the query.
    pub fn graph(&self) -> &Graph<f64> {
        &self.graph
    }

    /// Snaps the places that rows will list. It is an error if none snaps.
    pub fn snap(&self, places: &Places) -> Result<Snapped, Error> {
        self.snap_as(places, Role::of_neighbors(self.direction))
    }

    /// Snaps the places that will have rows, such as homes. It is an error if none snaps.
    pub fn snap_origins(&self, places: &Places) -> Result<Origins, Error> {
        self.snap_as(places, Role::of_neighbors(self.direction).opposite()).map(Origins)
    }

    fn snap_as(&self, places: &Places, role: Role) -> Result<Snapped, Error> {
        self.check_system(places)?;
        let (mut anchors, mut left_out) = (Vec::new(), Vec::new());
        for place in places.numbers() {
            let (doors, before) = (places.doors(place, self.space), anchors.len());
            anchors.extend(doors.iter().filter_map(|&door| self.anchor(place, door, role)));
            if anchors.len() == before {
                let gaps = doors.iter().map(|&door| self.gap(door));
                let distance = gaps.fold(f64::INFINITY, f64::min);
                let position = places.position(place, self.space);
                left_out.push(LeftOut { place, position, distance });
            }
        }
        if anchors.is_empty() {
            return Err(Error::NothingSnaps(self.diagnose(places, &left_out)));
        }
        let (places, vertex_count) = (places.clone(), self.graph.vertex_count());
        Ok(Snapped { places, role, anchors, left_out, vertex_count, max_snap: self.max_snap })
    }

    fn check_system(&self, places: &Places) -> Result<(), Error> {
        match (places.system(), self.space) {
            _ if places.is_empty() => Err(Error::NoPoints),
            (Some(CoordinateSystem::Degrees), Space::Plane) => {
                Err(Error::NothingSnaps(Mismatch::PointsInDegrees))
            }
            (Some(CoordinateSystem::Projected), Space::Globe) => {
                Err(Error::NothingSnaps(Mismatch::PointsProjected))
            }
            _ => Ok(()),
        }
    }

    fn anchor(&self, place: u32, door: [f64; 2], role: Role) -> Option<Anchor> {
        let hit = self.index.snap(self.space.point(door), role, self.max_snap)?;
        Some(Anchor::new(place, &hit, &self.graph, hit.gap * self.walk_weight))
    }

    /// The metres from `position` to the nearest edge.
    fn gap(&self, position: [f64; 2]) -> f64 {
        match self.space.holds(position) {
            true => self.index.gap(self.space.point(position)),
            false => f64::INFINITY,
        }
    }

    fn diagnose(&self, places: &Places, left_out: &[LeftOut]) -> Mismatch {
        let nearest = left_out.iter().map(LeftOut::distance).fold(f64::INFINITY, f64::min);
        let mut corners = places.numbers().flat_map(|place| places.corners(place));
        let swapped = corners.clone().map(|[x, y]| self.gap([y, x])).fold(f64::INFINITY, f64::min);
        // All must hold, or a tight limit near the diagonal x = y would pass for a swap.
        let near = self.max_snap.max(Self::DEFAULT_MAX_SNAP);
        if swapped <= near && nearest > near && swapped * 10.0 < nearest {
            return Mismatch::Swapped;
        }
        let is_degrees =
            |[x, y]: [f64; 2]| Space::Globe.holds([x, y]) || Space::Globe.holds([y, x]);
        match self.space {
            Space::Globe if !corners.clone().any(is_degrees) => Mismatch::PointsProjected,
            Space::Globe if nearest.is_infinite() => Mismatch::Swapped,
            Space::Plane if nearest > 10_000.0 && corners.all(is_degrees) => {
                Mismatch::PointsInDegrees
            }
            _ => Mismatch::TooFar { nearest, max_snap: self.max_snap },
        }
    }
}
