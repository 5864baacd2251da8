//! Drawing questions and origins at random.

use knear_engine::{Direction, Terminals};
use knear_graph::{Graph, Vertex};
use rand::Rng;

use crate::{Origin, OriginList, Question, Random, oracle, pick};

/// Widths on both sides of every size of vector register, and beyond them.
const WIDTHS: [usize; 16] = [1, 2, 3, 4, 5, 7, 8, 9, 10, 16, 17, 24, 31, 32, 33, 70];
/// Each takes a search to draw.
const MOST_SELVES: usize = 40;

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
    /// The same for a few origins, which are searched from.
    FewOrigins,
    /// The same for more origins than vertices.
    ManyOrigins,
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
            Self::Mixed | Self::FewOrigins | Self::ManyOrigins => {
                let count = pick(&[0, 1, few, few, many, many], rng);
                let kind = pick(&[vertices, vertices_with_offsets, entrances], rng);
                rng.random_ratio(3, 4).then(|| kind(graph, count, rng))
            }
        };
        let mut question = Question::new(k, terminals);
        let is_mixed = matches!(self, Self::Mixed | Self::FewOrigins | Self::ManyOrigins);
        let mut has = |option| self == option || is_mixed && rng.random();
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

    /// Draws the origins for a question of this kind, if it has any. Origins that say which
    /// terminals they are may turn on the question's exclude-self.
    pub fn draw_origins(
        self,
        graph: &Graph<u64>,
        question: &mut Question,
        rng: &mut Random,
    ) -> Option<OriginList> {
        let count = match self {
            Self::FewOrigins => pick(&[1, 1, 2, 3, 7], rng),
            Self::ManyOrigins => 2 * graph.vertex_count() + 20,
            _ => return None,
        };
        if rng.random_ratio(1, 3) {
            return Some(OriginList::Vertices(
                (0..count).map(|_| some_vertex(graph, rng)).collect(),
            ));
        }
        let ids: Vec<_> = oracle::entrances(graph, question).iter().map(|&(id, ..)| id).collect();
        let mut origins: Vec<_> = (0..count).map(|_| origin(graph, &ids, rng)).collect();
        // A self matters only where it would be listed.
        let mut oracle = oracle::Dijkstra::new(graph, question);
        for origin in origins.iter_mut().take(MOST_SELVES) {
            let row = oracle.origin_row(origin);
            if !row.is_empty() && rng.random_ratio(3, 4) {
                origin.own_id = Some(pick(&row, rng).1);
            }
        }
        question.exclude_self = rng.random();
        Some(OriginList::Places(origins))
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

/// Up to three entrances, and now and then direct ways, also to terminals that have no entrance.
fn origin(graph: &Graph<u64>, ids: &[u32], rng: &mut Random) -> Origin {
    let some_id = |rng: &mut Random| {
        let is_any = ids.is_empty() || rng.random_ratio(1, 5);
        pick(if is_any { &[0, 1, 3_000_000_000, u32::MAX - 1] } else { ids }, rng)
    };
    let entrances = 0..pick(&[0, 1, 1, 2, 2, 2, 3], rng);
    let entrances = entrances.map(|_| (some_vertex(graph, rng), some_offset(graph, rng))).collect();
    let direct = 0..pick(&[0, 0, 1, 3], rng);
    let direct = direct.map(|_| (some_id(rng), some_offset(graph, rng))).collect();
    Origin { entrances, direct, own_id: None }
}
