use std::io;

use knear_engine::{Direction, Engine};
use knear_graph::{Number, Vertex};

use crate::error::require;
use crate::header::{NumberKind, QueryHeader};
use crate::{Error, sink::Sink, source::Source};

/// The query that made a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct QueryRecord {
    /// How many neighbors were asked for.
    pub k: usize,
    /// Which way distances were measured.
    pub direction: Direction,
    /// Whether each vertex was kept out of its own row.
    pub exclude_self: bool,
    /// The limit on distances.
    pub max_distance: Option<Number>,
    /// Each `(neighbor, vertex, offset)` of the terminals; none where all vertices were.
    pub entrances: Option<Vec<(u32, Vertex, Number)>>,
    /// The name of the engine that did the work, which may be one of another release.
    pub engine: String,
    /// The seed and the failure probability, where that engine was not exact.
    pub sampling: Option<(u64, f64)>,
}

impl QueryRecord {
    /// The query for each vertex's `k` nearest vertices, with the default options.
    pub fn new(k: usize, engine: Engine) -> Self {
        Self {
            k,
            direction: Direction::default(),
            exclude_self: false,
            max_distance: None,
            entrances: None,
            engine: engine.name().into(),
            sampling: None,
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        require(self.k > 0, "k is 0")?;
        let is_probability = |(_, chance)| chance > 0.0 && chance < 1.0;
        require(
            self.sampling.is_none_or(is_probability),
            "the failure probability is not between 0 and 1",
        )
    }

    pub(crate) fn header(&self) -> QueryHeader {
        QueryHeader {
            k: self.k as u64,
            inbound: self.direction == Direction::Inbound,
            exclude_self: self.exclude_self,
            max_distance: self.max_distance.map(|limit| {
                let kind = NumberKind::of([limit]);
                (kind, kind.word(limit))
            }),
            entrances: self.entrances.as_deref().map(offset_kind),
            engine: self.engine.clone(),
            sampling: self.sampling,
        }
    }

    pub(crate) fn write_entrances(&self, sink: &mut Sink) -> io::Result<()> {
        let Some(entrances) = &self.entrances else { return Ok(()) };
        let kind = offset_kind(entrances);
        sink.array(entrances.iter().map(|&(neighbor, ..)| neighbor.into()))?;
        sink.array(entrances.iter().map(|&(_, vertex, _)| vertex.into()))?;
        sink.array(entrances.iter().map(|&(.., offset)| kind.word(offset)))
    }

    pub(crate) fn read(header: QueryHeader, source: &mut Source) -> Result<Self, Error> {
        Ok(Self {
            k: header.k.try_into().unwrap_or(usize::MAX),
            direction: if header.inbound { Direction::Inbound } else { Direction::Outbound },
            exclude_self: header.exclude_self,
            max_distance: header.max_distance.map(|(kind, word)| kind.number(word)).transpose()?,
            entrances: header.entrances.map(|kind| read_entrances(kind, source)).transpose()?,
            engine: header.engine,
            sampling: header.sampling,
        })
    }
}

fn offset_kind(entrances: &[(u32, Vertex, Number)]) -> NumberKind {
    NumberKind::of(entrances.iter().map(|&(.., offset)| offset))
}

fn read_entrances(
    kind: NumberKind,
    source: &mut Source,
) -> Result<Vec<(u32, Vertex, Number)>, Error> {
    let (neighbors, vertices, offsets) = (source.array()?, source.array()?, source.array()?);
    let are_even = neighbors.len() == vertices.len() && neighbors.len() == offsets.len();
    require(are_even, "the entrances' arrays differ in length")?;
    (neighbors.into_iter().zip(vertices).zip(offsets))
        .map(|((neighbor, vertex), offset)| Ok((neighbor, vertex, kind.number(offset)?)))
        .collect()
}
