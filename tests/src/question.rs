use knear_engine::{Direction, Query, Terminals};
use knear_graph::{Graph, Vertex};
use rand::Rng;

use crate::{Judged, Random, oracle, pick};

/// Widths on both sides of every size of vector register, and beyond them.
const WIDTHS: [usize; 16] = [1, 2, 3, 4, 5, 7, 8, 9, 10, 16, 17, 24, 31, 32, 33, 70];

/// What a question asks besides k.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Options {
    /// The nearest of all vertices.
    AllVertices,
    /// The same without the vertex itself.
    ExcludeSelf,
    /// Few terminals.
    Sparse,
    /// Many terminals, with repeats, inbound.
    DenseInbound,
    /// Terminals with ids of their own, several entrances and offsets.
    Entrances,
    /// A maximum distance that some entry meets exactly.
    MaxDistance,
    /// Every option drawn at random.
    Mixed,
}

/// A query in whole numbers, open for an oracle to read.
#[derive(Clone, Debug)]
pub struct Question {
    /// The most neighbors in a row.
    pub k: usize,
    /// `None` for all vertices.
    pub terminals: Option<Terminals<u64>>,
    /// Which way distances are measured.
    pub direction: Direction,
    /// Whether a vertex is left out of its own row.
    pub exclude_self: bool,
    /// The greatest distance that is listed.
    pub max_distance: Option<u64>,
}

impl Question {
    /// The k nearest of all vertices, or of `terminals`.
    pub fn new(k: usize, terminals: Option<Terminals<u64>>) -> Self {
        let direction = Direction::Outbound;
        Self { k, terminals, direction, exclude_self: false, max_distance: None }
    }

    /// The same as a query in weights of type `W`.
    pub fn to_query<W: Judged>(&self) -> Query<W> {
        let mut query = Query::new(self.k).direction(self.direction);
        if let Some(terminals) = &self.terminals {
            let entrances =
                terminals.iter().map(|(id, at, offset)| (id, at, W::from_whole(offset)));
            query = query.terminals(if terminals.are_vertices() {
                Terminals::vertices_with_offsets(entrances.map(|(_, at, offset)| (at, offset)))
            } else {
                Terminals::entrances(entrances)
            });
        }
        if let Some(distance) = self.max_distance {
            query = query.max_distance(W::from_whole(distance));
        }
        query.exclude_self(self.exclude_self)
    }
}

impl Options {
    /// Draws a question of this kind.
    pub fn draw(self, graph: &Graph<u64>, rng: &mut Random) -> Question {
        let n = graph.vertex_count();
        let k = if n <= 40 && rng.random_ratio(1, 4) {
            pick(&[n, n + 1, usize::MAX], rng)
        } else {
            pick(&WIDTHS[..WIDTHS.partition_point(|&k| k <= n.div_ceil(2))], rng)
        };
        let (few, many) = (3 + n / pick(&[8, 30, 200], rng), n / pick(&[1, 2], rng));
        let terminals = match self {
            Self::AllVertices | Self::ExcludeSelf => None,
            Self::Sparse => Some(vertices(graph, few, rng)),
            Self::DenseInbound => Some(vertices(graph, many, rng)),
            Self::Entrances => Some(entrances(graph, pick(&[few, many], rng), rng)),
            Self::MaxDistance => rng.random::<bool>().then(|| vertices(graph, few, rng)),
            Self::Mixed => {
                let count = pick(&[0, 1, few, few, many, many], rng);
                let kind = pick(&[vertices, vertices_with_offsets, entrances], rng);
                rng.random_ratio(3, 4).then(|| kind(graph, count, rng))
            }
        };
        let mut question = Question::new(k, terminals);
        let mut has = |option| self == option || self == Self::Mixed && rng.random();
        if has(Self::DenseInbound) {
            question.direction = Direction::Inbound;
        }
        let lists_vertices = question.terminals.as_ref().is_none_or(Terminals::are_vertices);
        question.exclude_self = lists_vertices && has(Self::ExcludeSelf);
        if has(Self::MaxDistance) {
            question.max_distance = Some(some_distance(graph, &question, rng));
        }
        question
    }
}

fn some_vertex(graph: &Graph<u64>, rng: &mut Random) -> Vertex {
    rng.random_range(graph.vertices())
}

/// Zero, or the weight of an arc, so that offsets tie with paths.
fn some_offset(graph: &Graph<u64>, rng: &mut Random) -> u64 {
    let weights = graph.adjacency().2;
    if weights.is_empty() || rng.random_ratio(1, 3) { 0 } else { pick(weights, rng) }
}

fn some_distance(graph: &Graph<u64>, question: &Question, rng: &mut Random) -> u64 {
    let row = oracle::Dijkstra::new(graph, question).row(some_vertex(graph, rng));
    if row.is_empty() { 0 } else { u64::try_from(pick(&row, rng).0).unwrap_or(u64::MAX) }
}

fn vertices(graph: &Graph<u64>, count: usize, rng: &mut Random) -> Terminals<u64> {
    Terminals::vertices((0..count).map(|_| some_vertex(graph, rng)))
}

fn vertices_with_offsets(graph: &Graph<u64>, count: usize, rng: &mut Random) -> Terminals<u64> {
    let draw = |_| (some_vertex(graph, rng), some_offset(graph, rng));
    Terminals::vertices_with_offsets((0..count).map(draw))
}

/// Terminals of one to three entrances, many of them at the vertex of the entrance before.
fn entrances(graph: &Graph<u64>, count: usize, rng: &mut Random) -> Terminals<u64> {
    let (mut entrances, mut vertex) = (Vec::new(), 0);
    for _ in 0..count {
        let id = rng.random_range(0..u32::MAX);
        for _ in 0..rng.random_range(1..=3) {
            vertex = pick(&[vertex, some_vertex(graph, rng)], rng);
            entrances.push((id, vertex, some_offset(graph, rng)));
        }
    }
    Terminals::entrances(entrances)
}
