use std::io::{self, Write};

use knear_graph::{AnyGraph, CoordinateSystem, Coordinates, Graph, LabeledGraph, Weight};

use crate::error::require;
use crate::header::{GraphHeader, Header, NumberKind, SystemCode, UnitCode};
use crate::source::{Element, Source};
use crate::{Error, ids, sink::Sink};

/// A graph with its ids, coordinates and unit, and perhaps a cache of its prepared part.
#[derive(Clone, Debug, PartialEq)]
pub struct StoredGraph {
    graph: LabeledGraph,
    openstreetmap: bool,
    cache: Option<Vec<u8>>,
}

impl StoredGraph {
    /// A graph that is not prepared.
    pub fn new(graph: LabeledGraph) -> Self {
        Self { graph, openstreetmap: false, cache: None }
    }

    /// Adds what [`Prepared::to_bytes`](knear_engine::Prepared::to_bytes) gave for the graph.
    #[must_use]
    pub fn with_cache(self, cache: Vec<u8>) -> Self {
        Self { cache: Some(cache), ..self }
    }

    /// Says whether the graph is made from OpenStreetMap data, whose licence asks for a credit.
    #[must_use]
    pub fn with_openstreetmap_credit(self, openstreetmap: bool) -> Self {
        Self { openstreetmap, ..self }
    }

    /// Whether the graph is made from OpenStreetMap data.
    pub fn is_openstreetmap(&self) -> bool {
        self.openstreetmap
    }

    /// The graph.
    pub fn graph(&self) -> &LabeledGraph {
        &self.graph
    }

    /// The bytes for [`Prepared::from_bytes`](knear_engine::Prepared::from_bytes). That declines
    /// the cache of a release with another layout: prepare the graph again then.
    pub fn cache(&self) -> Option<&[u8]> {
        self.cache.as_deref()
    }

    /// Writes a whole file. The writer needs no buffer.
    pub fn write(&self, mut writer: impl Write) -> io::Result<()> {
        let mut sink = Sink::start(&mut writer, &Header::Graph(self.header()?))?;
        match self.graph.graph() {
            AnyGraph::Whole(graph) => write_arcs(graph, &mut sink)?,
            AnyGraph::Float(graph) => write_arcs(graph, &mut sink)?,
        }
        ids::write(self.graph.ids(), &mut sink)?;
        if let Some(coordinates) = self.graph.coordinates() {
            sink.array(coordinates.positions().as_flattened().iter().map(|x| x.to_bits()))?;
        }
        if let Some(cache) = &self.cache {
            sink.bytes(cache)?;
        }
        sink.finish()
    }

    fn header(&self) -> io::Result<GraphHeader> {
        Ok(GraphHeader {
            weights: match self.graph.graph() {
                AnyGraph::Whole(_) => NumberKind::Whole,
                AnyGraph::Float(_) => NumberKind::Float,
            },
            unit: UnitCode::of(self.graph.unit())?,
            ids: ids::header(self.graph.ids()),
            coordinates: SystemCode::of(self.graph.coordinates().map(Coordinates::system))?,
            openstreetmap: self.openstreetmap,
            has_cache: self.cache.is_some(),
        })
    }

    pub(crate) fn read(header: &GraphHeader, source: &mut Source) -> Result<Self, Error> {
        let arcs = match header.weights {
            NumberKind::Whole => AnyGraph::Whole(read_arcs(source)?),
            NumberKind::Float => AnyGraph::Float(read_arcs(source)?),
        };
        let mut graph = LabeledGraph::new(arcs, ids::read(&header.ids, source)?)?;
        if let Some(system) = header.coordinates.system() {
            graph = graph.with_coordinates(read_coordinates(system, source)?)?;
        }
        if let Some(unit) = header.unit.unit() {
            graph = graph.with_unit(unit);
        }
        let cache = header.has_cache.then(|| source.array()).transpose()?;
        Ok(Self { graph, openstreetmap: header.openstreetmap, cache })
    }
}

fn write_arcs<W: Weight>(graph: &Graph<W>, sink: &mut Sink) -> io::Result<()> {
    let (offsets, heads, weights) = graph.adjacency();
    sink.array(offsets.windows(2).map(|span| (span[1] - span[0]).into()))?;
    sink.array(heads.iter().map(|&head| head.into()))?;
    sink.array(weights.iter().map(|weight| weight.to_key()))
}

fn read_arcs<W: Weight + Element>(source: &mut Source) -> Result<Graph<W>, Error> {
    let mut offsets = source.array_after::<u32>(1)?;
    let mut total = 0u64;
    for degree in &mut offsets {
        total = total.saturating_add((*degree).into());
        *degree = total as u32;
    }
    require(total < u32::MAX.into(), "there are too many arcs")?;
    Ok(Graph::from_adjacency(offsets, source.array()?, source.array()?)?)
}

fn read_coordinates(system: CoordinateSystem, source: &mut Source) -> Result<Coordinates, Error> {
    let positions = bytemuck::try_cast_vec(source.array::<f64>()?)
        .map_err(|_| Error::Invalid("a position has no second number".into()))?;
    Ok(Coordinates::new(system, positions)?)
}
