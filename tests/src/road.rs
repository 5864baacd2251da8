//! Road-like graphs, made in one pass.
//!
//! Junctions lie on a grid, and each joins its neighbor to the west, the north or both, which keeps
//! the graph planar and connected and leaves dead ends. Main roads run unbroken along some of the
//! lines, and only they cross the rivers. Bends make chains of vertices of degree 2.

use knear_graph::{Graph, GraphBuilder, Vertex};
use rand::Rng;

use crate::Random;

const MAIN_ROAD_EVERY: usize = 16;
const HIGHWAY_EVERY: usize = 128;
const RIVER_EVERY: usize = 32;
/// How often a junction that is free to choose joins both of its neighbors.
const BOTH_WAYS: f64 = 0.42;
/// How often a street has bends, of which there are then one to three.
const BENDING: f64 = 0.18;
/// What the two rates above come to.
const VERTICES_PER_JUNCTION: f64 = 1.52;

pub(crate) fn generate(size: Vertex, rng: &mut Random) -> Graph<u64> {
    let width = (f64::from(size) / VERTICES_PER_JUNCTION).sqrt().ceil() as usize;
    let builder = GraphBuilder::new(size as usize).expect("the graph fits in memory");
    let mut town = Town { builder, size, used: 0, rng };
    // The latest junction of each column.
    let mut latest = vec![0; width];
    for (x, y) in (0..).map(|index| (index % width, index / width)) {
        let Some(junction) = town.new_vertex() else { break };
        let (west, north) = town.links(x, y);
        if west {
            town.add_street(junction, latest[x - 1], weight_per_metre(y));
        }
        if north {
            town.add_street(junction, latest[x], weight_per_metre(x));
        }
        latest[x] = junction;
    }
    town.builder.build().expect("the graph fits in memory")
}

fn weight_per_metre(line: usize) -> u64 {
    match (line % HIGHWAY_EVERY, line % MAIN_ROAD_EVERY) {
        (0, _) => 2,
        (_, 0) => 4,
        _ => 7,
    }
}

struct Town<'a> {
    builder: GraphBuilder<u64>,
    size: Vertex,
    used: Vertex,
    rng: &'a mut Random,
}

impl Town<'_> {
    fn new_vertex(&mut self) -> Option<Vertex> {
        let vertex = (self.used < self.size).then_some(self.used)?;
        self.used += 1;
        Some(vertex)
    }

    /// Whether the junction at (x, y) joins its neighbors to the west and to the north.
    fn links(&mut self, x: usize, y: usize) -> (bool, bool) {
        let (both, prefers_west) = (self.rng.random_bool(BOTH_WAYS), self.rng.random::<bool>());
        let joins = |line: usize, crossed: usize, chosen: bool| {
            let is_main = line.is_multiple_of(MAIN_ROAD_EVERY);
            crossed > 0 && (is_main || chosen && !crossed.is_multiple_of(RIVER_EVERY))
        };
        (joins(y, x, both || prefers_west), joins(x, y, both || !prefers_west))
    }

    fn add_street(&mut self, mut from: Vertex, to: Vertex, weight_per_metre: u64) {
        let bends = if self.rng.random_bool(BENDING) { self.rng.random_range(1..=3) } else { 0 };
        for _ in 0..bends {
            let Some(bend) = self.new_vertex() else { break };
            self.add_segment(from, bend, weight_per_metre);
            from = bend;
        }
        self.add_segment(from, to, weight_per_metre);
    }

    /// Most segments are short, and a few are long.
    fn add_segment(&mut self, a: Vertex, b: Vertex, weight_per_metre: u64) {
        let metres = 10 + self.rng.random_range(1..40) * self.rng.random_range(1..20);
        self.builder.add_edge(a, b, metres * weight_per_metre).expect("both ends are vertices");
    }
}

#[cfg(test)]
mod tests {
    use knear_engine::{Engine, Query, Terminals};

    use crate::Family;

    #[test]
    fn looks_like_a_road_network() {
        let graph = Family::Road.generate(30_000, 1);
        let share = |degree| {
            let matching = graph.vertices().filter(|&v| graph.arcs_from(v).len() == degree);
            matching.count() as f64 / 30_000.0
        };
        let mean_degree = graph.arc_count() as f64 / 30_000.0;
        assert!((2.5..2.8).contains(&mean_degree), "{mean_degree}");
        assert!(share(1) > 0.02 && share(2) > 0.3 && share(5) == 0.0);

        let query = Query::new(1).engine(Engine::FirstTry).terminals(Terminals::vertices([0]));
        assert!(query.run(&graph).unwrap().rows().all(|row| row.len() == 1), "it is connected");
    }
}
