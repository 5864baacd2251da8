use knear_graph::Graph;

use crate::family::thinned;
use crate::{Case, Contestant, Family, Options, Random, Verdicts, name, pick, seeded, skewed};

/// The type and the scale of the weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Weights {
    /// Small whole numbers.
    Whole,
    /// Whole numbers whose sums are near or beyond 32 bits.
    Wide,
    /// Whole numbers whose sums are near or beyond 64 bits.
    Huge,
    /// Floats, whose sums round.
    Float,
}

impl Weights {
    fn scale(self, graph: Graph<u64>, rng: &mut Random) -> Graph<u64> {
        // Most divide 2³² − 1 and 2⁶⁴ − 1, so that sums of equal weights meet those exactly.
        let arcs_to_the_limit = pick(&[1, 2, 3, 5, 15, 51, 255], rng);
        let limit = match self {
            Self::Whole | Self::Float => return graph,
            Self::Wide => pick(&[u32::MAX.into(), u32::MAX.into(), 1 << 44, 1 << 53], rng),
            Self::Huge => u64::MAX,
        };
        let heaviest = graph.adjacency().2.iter().fold(1, |most, &weight| weight.max(most));
        let factor = (limit / arcs_to_the_limit / heaviest).max(1);
        graph.map_weights(|weight| weight * factor).expect("whole weights are valid")
    }
}

/// All that it takes to make a [`Case`] again.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    /// The type and the scale of the weights.
    pub weights: Weights,
    /// The kind of question.
    pub options: Options,
    /// Decides the rest.
    pub seed: u64,
}

impl Recipe {
    /// A graph of `family` that is undirected, or has one-way arcs, or also uneven weights.
    pub fn graph(self, family: Family, size: usize) -> Graph<u64> {
        let rng = &mut self.rng();
        let graph = family.generate(size, self.seed);
        match self.seed % 3 {
            0 => graph,
            1 => thinned(&graph, rng),
            _ => skewed(&thinned(&graph, rng), rng),
        }
    }

    /// Makes the case on `graph` with a [budget](Case::new), and judges the contestants.
    pub fn judge(self, graph: Graph<u64>, contestants: &[Contestant], budget: usize) -> Verdicts {
        let rng = &mut self.rng();
        let graph = self.weights.scale(graph, rng);
        let mut question = self.options.draw(&graph, rng);
        let case = match self.options.draw_origins(&graph, &mut question, rng) {
            Some(origins) => Case::for_origins(graph, question, origins, budget),
            None => Case::new(graph, question, budget),
        };
        match self.weights {
            Weights::Float => case.judge::<f64>(contestants),
            _ => case.judge::<u64>(contestants),
        }
    }

    /// The command that judges this case again, on the graph that `graph_flags` select.
    pub fn command(self, graph_flags: &str) -> String {
        let (weights, options, seed) = (name(self.weights), name(self.options), self.seed);
        format!(
            "cargo xtask matrix {graph_flags} --weights {weights} --options {options} --seed {seed}"
        )
    }

    fn rng(self) -> Random {
        seeded(self.seed ^ (self.weights as u64) << 48 ^ (self.options as u64) << 56)
    }
}
