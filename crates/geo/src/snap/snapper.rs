use std::sync::Arc;

use knear_engine::{Direction, Progress, Workers};
use knear_graph::{Graph, LabeledGraph, Unit};

use super::anchor::Role;
use super::diagnose::DEFAULT_MAX_SNAP;
use super::index::StreetIndex;
use super::join::Rules;
use super::origins::Origins;
use super::snapped::Snapped;
use crate::{Error, Places};

/// A graph whose edges are indexed by position, so that places can be snapped to them.
/// Clones share their memory.
///
/// A street's weight is spread evenly along its line. A point joins the nearest street that is no
/// tunnel, bridge, motorway or ferry, and no tiny island beside the main network. The walk there
/// counts where the graph's [`Unit`] is known, at 5 km/h if that is seconds.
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
    index: Arc<StreetIndex>,
    direction: Direction,
    unit: Option<Unit>,
    max_snap: f64,
}

impl Snapper {
    /// How far a point may be from an edge, in metres, unless [`Snapper::max_snap`] says otherwise.
    pub const DEFAULT_MAX_SNAP: f64 = DEFAULT_MAX_SNAP;

    /// Indexes `graph`, which needs coordinates, for queries in `direction`. Takes O(m log m) time.
    pub fn new(graph: &LabeledGraph, direction: Direction) -> Result<Self, Error> {
        let index = StreetIndex::new(graph, &Workers::new(1)?, Progress::new().current())?.into();
        let (graph, unit) = (graph.graph().to_float()?, graph.unit());
        Ok(Self { graph, index, direction, unit, max_snap: DEFAULT_MAX_SNAP })
    }

    /// Leaves out points that are more than this many metres from every edge.
    pub fn max_snap(self, metres: f64) -> Result<Self, Error> {
        Rules::new(Role::Goal, metres, self.unit).map(|_| Self { max_snap: metres, ..self })
    }

    /// The graph with float weights, on which to run the query.
    pub fn graph(&self) -> &Graph<f64> {
        &self.graph
    }

    /// Snaps the places that rows will list. It is an error if none snaps.
    pub fn snap(&self, places: &Places) -> Result<Snapped, Error> {
        self.snap_as(places, Role::of_terminals(self.direction))
    }

    /// Snaps the places that will have rows, such as homes. It is an error if none snaps.
    pub fn snap_origins(&self, places: &Places) -> Result<Origins, Error> {
        self.snap_as(places, Role::of_origins(self.direction)).map(Origins)
    }

    fn snap_as(&self, places: &Places, role: Role) -> Result<Snapped, Error> {
        let rules = Rules::new(role, self.max_snap, self.unit)?;
        self.index.snap(places, rules, &Workers::new(1)?, Progress::new().current())
    }
}
