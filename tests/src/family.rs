//! Kinds of graph, each hard for the engines in its own way.

use std::ops::RangeInclusive;

use knear_graph::{Graph, Vertex};
use rand::{Rng, seq::SliceRandom};

use crate::{Random, name, pick, road, seeded};

type Pairs = Vec<(Vertex, Vertex)>;

const USUAL: RangeInclusive<u64> = 1..=1000;
const MOST_IN_COMPLETE: Vertex = 80;

/// A kind of graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Family {
    /// A square mesh.
    Grid,
    /// Planar, with chains, dead ends, rivers and fast roads.
    Road,
    /// An expander: a cycle and random chords, of mean degree 6.
    Random,
    /// Grown by preferential attachment, so it has hubs.
    PowerLaw,
    /// Points in the plane, each joined to the six nearest.
    Knn,
    /// One hub.
    Star,
    /// One chain, numbered from end to end.
    Path,
    /// Every arc, on at most 80 vertices.
    Complete,
    /// Components of many sizes, and lone vertices.
    Disconnected,
    /// Every weight is 1.
    Ties,
    /// Half of the weights are 0, and the rest 1 or 2.
    ZeroWeights,
    /// A mesh whose every weight is 0.
    Plateau,
    /// Weights of twelve orders of magnitude.
    Spread,
}

impl Family {
    /// The flags with which `cargo xtask matrix` selects a graph of this family.
    pub fn flags(self, size: usize) -> String {
        format!("--family {} --size {size}", name(self))
    }

    /// A graph of `size` vertices, at least 1, with every edge the same both ways.
    pub fn generate(self, size: usize, seed: u64) -> Graph<u64> {
        let (n, rng) = (Vertex::try_from(size).expect("a size within 32 bits"), &mut seeded(seed));
        match self {
            Self::Grid => weighted(n, grid(n), USUAL, rng),
            Self::Road => road::generate(n, rng),
            Self::Random => weighted(n, expander(n, rng), USUAL, rng),
            Self::PowerLaw => weighted(n, preferential(n, rng), USUAL, rng),
            Self::Knn => nearest_points(n, rng),
            Self::Star => weighted(n, (0..n).map(|leaf| (n / 2, leaf)).collect(), USUAL, rng),
            Self::Path => weighted(n, (1..n).map(|next| (next - 1, next)).collect(), USUAL, rng),
            Self::Complete => complete(n.min(MOST_IN_COMPLETE), rng),
            Self::Disconnected => weighted(n, shuffled(n, islands(n, rng), rng), 1..=20, rng),
            Self::Ties => weighted(n, shuffled(n, grid(n), rng), 1..=1, rng),
            Self::ZeroWeights => {
                let pairs = shuffled(n, grid(n), rng);
                build(n, pairs.into_iter().map(|(a, b)| (a, b, pick(&[0, 0, 1, 2], rng))))
            }
            Self::Plateau => weighted(n, shuffled(n, grid(n), rng), 0..=0, rng),
            Self::Spread => {
                let mut weight = || rng.random_range(1..8) << rng.random_range(0..38);
                build(n, grid(n).into_iter().map(|(a, b)| (a, b, weight())))
            }
        }
    }
}

/// The graph with each arc's weight raised by up to a half, so that the two directions differ.
pub fn skewed(graph: &Graph<u64>, rng: &mut Random) -> Graph<u64> {
    let raise = |weight: u64| weight + rng.random_range(0..=weight / 2);
    graph.map_weights(raise).expect("whole weights are valid")
}

/// The graph without a fifth of its arcs, so that many edges run one way.
pub fn thinned(graph: &Graph<u64>, rng: &mut Random) -> Graph<u64> {
    let kept = graph.arcs().filter(|_| rng.random_ratio(4, 5));
    Graph::from_arcs(graph.vertex_count(), kept).expect("the arcs come from a graph")
}

fn build(n: Vertex, edges: impl Iterator<Item = (Vertex, Vertex, u64)>) -> Graph<u64> {
    Graph::from_edges(n as usize, edges).expect("generated edges are valid")
}

fn weighted(n: Vertex, pairs: Pairs, range: RangeInclusive<u64>, rng: &mut Random) -> Graph<u64> {
    build(n, pairs.into_iter().map(|(a, b)| (a, b, rng.random_range(range.clone()))))
}

/// Renumbers at random, so that the order of ids, which breaks ties, is not the order of a search.
fn shuffled(n: Vertex, pairs: Pairs, rng: &mut Random) -> Pairs {
    let mut ids: Vec<_> = (0..n).collect();
    ids.shuffle(rng);
    pairs.into_iter().map(|(a, b)| (ids[a as usize], ids[b as usize])).collect()
}

fn grid(n: Vertex) -> Pairs {
    let width = n.isqrt();
    let across = (0..n).filter(|vertex| vertex % width > 0).map(|vertex| (vertex - 1, vertex));
    across.chain((width..n).map(|vertex| (vertex - width, vertex))).collect()
}

fn expander(n: Vertex, rng: &mut Random) -> Pairs {
    let mut other = || rng.random_range(0..n);
    (0..n).flat_map(|vertex| [(vertex + 1) % n, other(), other()].map(|to| (vertex, to))).collect()
}

/// Each new vertex joins an end of each of three edges, which favours vertices by their degree.
fn preferential(n: Vertex, rng: &mut Random) -> Pairs {
    let mut pairs = vec![(0, 0)];
    for vertex in 1..n {
        let targets = [(); 3].map(|()| pick(&<[_; 2]>::from(pick(&pairs, rng)), rng));
        pairs.extend(targets.map(|target| (vertex, target)));
    }
    pairs
}

fn complete(n: Vertex, rng: &mut Random) -> Graph<u64> {
    weighted(n, (0..n).flat_map(|a| (0..a).map(move |b| (a, b))).collect(), USUAL, rng)
}

fn islands(n: Vertex, rng: &mut Random) -> Pairs {
    let (mut pairs, mut start) = (Pairs::new(), 0);
    while start < n {
        let size = pick(&[1, 2, 3, 7, 1 + n / 4], rng).min(n - start);
        pairs.extend(expander(size, rng).into_iter().map(|(a, b)| (start + a, start + b)));
        start += size;
    }
    pairs
}

/// One point falls in each cell of a grid, so its nearest lie in the cells around it. The points
/// are numbered at random, as the rows of a data set are.
fn nearest_points(n: Vertex, rng: &mut Random) -> Graph<u64> {
    const CELL: u32 = 1000;
    const JOINED: usize = 6;
    let width = n.isqrt();
    let place = |cell: u32| [cell % width, cell / width];
    let mut point = |cell| place(cell).map(|at| f64::from(at * CELL + rng.random_range(0..CELL)));
    let points: Vec<_> = (0..n).map(&mut point).collect();
    let length = |a: Vertex, b: Vertex| {
        let (a, b) = (points[a as usize], points[b as usize]);
        (a[0] - b[0]).hypot(a[1] - b[1]).ceil() as u64
    };

    let mut pairs = Pairs::new();
    for cell in 0..n {
        let [columns, rows] = place(cell).map(|at| at.saturating_sub(2)..at + 3);
        let in_row = |row| columns.clone().filter(|&x| x < width).map(move |x| row * width + x);
        let mut near: Vec<_> = rows.flat_map(in_row).filter(|&c| c < n && c != cell).collect();
        near.sort_by_cached_key(|&other| length(cell, other));
        pairs.extend(near.into_iter().take(JOINED).map(|other| (cell, other)));
    }
    let lengths: Vec<_> = pairs.iter().map(|&(a, b)| length(a, b)).collect();
    build(n, shuffled(n, pairs, rng).into_iter().zip(lengths).map(|((a, b), w)| (a, b, w)))
}
