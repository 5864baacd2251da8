use std::io::{self, Write};

use knear_graph::streets::StreetList;
use knear_graph::{AnyGraph, CoordinateSystem, Coordinates, Graph, LabeledGraph, Weight};

use crate::error::require;
use crate::header::{GraphHeader, Header, NumberKind, SystemCode, UnitCode};
use crate::source::{Element, Source};
use crate::{Error, ids, sink::Sink, streets};

/// A graph with its ids, coordinates, streets and unit, and perhaps a cache of its prepared part.
#[derive(Clone, Debug, PartialEq)]
pub struct StoredGraph {
    graph: LabeledGraph,
    openstreetmap: bool,
    cache: Option<Vec<u8>>,
    /// A cache of where the streets are, in a layout of `knear-geo`.
    index: Vec<Vec<u32>>,
}

impl StoredGraph {
    /// A graph that is not prepared.
    pub fn new(graph: LabeledGraph) -> Self {
        Self { graph, openstreetmap: false, cache: None, index: Vec::new() }
    }

    /// Adds what [`Prepared::to_bytes`](knear_engine::Prepared::to_bytes) gave for the graph.
    #[must_use]
    pub fn with_cache(self, cache: Vec<u8>) -> Self {
        Self { cache: Some(cache), ..self }
    }

    /// Adds a cache of where the streets are.
    #[doc(hidden)]
    #[must_use]
    pub fn with_index(self, index: Vec<Vec<u32>>) -> Self {
        Self { index, ..self }
    }

    /// The cache and the index, without a copy.
    #[doc(hidden)]
    pub fn into_caches(self) -> (Option<Vec<u8>>, Vec<Vec<u32>>) {
        (self.cache, self.index)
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
    pub fn write(&self, writer: impl Write) -> io::Result<()> {
        self.write_reporting(writer, &|_| Ok(()))
    }

    /// The same, telling `report` about what share is written. An error from it ends the writing.
    #[doc(hidden)]
    pub fn write_reporting(
        &self,
        mut writer: impl Write,
        report: &dyn Fn(f64) -> io::Result<()>,
    ) -> io::Result<()> {
        let crs = self.graph.coordinates().and_then(Coordinates::crs);
        let is_plain =
            crs.is_none() && self.graph.listed_streets().is_empty() && self.index.is_empty();
        let version = if is_plain { 1 } else { 2 };
        let mut sink = Sink::start(
            &mut writer,
            version,
            &Header::Graph(self.header()?),
            (report, self.likely_size()),
        )?;
        match self.graph.graph() {
            AnyGraph::Whole(graph) => write_arcs(graph, &mut sink)?,
            AnyGraph::Float(graph) => write_arcs(graph, &mut sink)?,
        }
        ids::write(self.graph.ids(), &mut sink)?;
        if let Some(coordinates) = self.graph.coordinates() {
            sink.array(coordinates.positions().as_flattened().iter().map(|x| x.to_bits()))?;
        }
        if version >= 2 {
            sink.bytes(crs.unwrap_or_default().as_bytes())?;
            streets::write(self.graph.listed_streets(), &mut sink)?;
            sink.array(self.index.iter().map(|_| 0))?;
            for words in &self.index {
                sink.array(words.iter().map(|&word| word.into()))?;
            }
        }
        if let Some(cache) = &self.cache {
            sink.bytes(cache)?;
        }
        sink.finish()
    }

    fn likely_size(&self) -> usize {
        let (graph, streets) = (self.graph.graph(), self.graph.listed_streets());
        let positions = self.graph.coordinates().map_or(0, |it| it.positions().len());
        5 * graph.vertex_count()
            + 12 * graph.arc_count()
            + 16 * (positions + streets.points().len() + streets.len())
            + self.index.iter().map(|words| 4 * words.len()).sum::<usize>()
            + self.cache.as_ref().map_or(0, Vec::len)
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
        let system = header.coordinates.system();
        let mut coordinates = system.map(|system| read_coordinates(system, source)).transpose()?;
        let (mut listed, mut index) = (StreetList::default(), Vec::new());
        if source.version >= 2 {
            coordinates = read_crs(coordinates, source)?;
            listed = streets::read(source)?;
            for _ in source.array::<u8>()? {
                index.push(source.array()?);
            }
        }
        if let Some(coordinates) = coordinates {
            graph = graph.with_coordinates(coordinates)?;
        }
        graph = graph.with_streets(&listed)?;
        if let Some(unit) = header.unit.unit() {
            graph = graph.with_unit(unit);
        }
        let cache = header.has_cache.then(|| source.array()).transpose()?;
        Ok(Self { graph, openstreetmap: header.openstreetmap, cache, index })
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

fn read_crs(
    coordinates: Option<Coordinates>,
    source: &mut Source,
) -> Result<Option<Coordinates>, Error> {
    let crs = String::from_utf8(source.array()?)
        .map_err(|_| Error::Invalid("the CRS is not UTF-8".into()))?;
    if crs.is_empty() {
        return Ok(coordinates);
    }
    require(coordinates.is_some(), "there is a CRS but no coordinates")?;
    Ok(coordinates.map(|coordinates| coordinates.with_crs(&crs)))
}
