//! What each way of solving would cost, in the searches' units of work: about a nanosecond.
//!
//! The estimates follow from properties of the problem, never from timings or the number of
//! threads, because the same query must round its floats the same way every time. The constants are
//! fitted to the `auto` suite of `cargo xtask bench`.

use knear_graph::{Graph, Weight};

use super::hops::hops_to_reach;

/// The costs of finishing all rows of one graph.
pub(super) struct Costs {
    vertices: f64,
    degree: f64,
    k: f64,
    /// How many arcs away a row's last entry is.
    hops: f64,
}

impl Costs {
    pub(super) fn new<W: Weight>(graph: &Graph<W>, k: usize, terminal_count: usize) -> Self {
        let vertices = graph.vertex_count().max(1) as f64;
        // With one slot there is nothing to merge, and no use for the probe.
        let hops = if k > 1 {
            hops_to_reach(graph, vertices * k as f64 / terminal_count as f64)
        } else {
            0.0
        };
        Self { vertices, degree: graph.arc_count() as f64 / vertices, k: k as f64, hops }
    }

    fn size(&self) -> f64 {
        self.vertices * (1.0 + self.degree)
    }

    fn merge(&self) -> f64 {
        12.0 + 3.5 * self.k
    }

    /// A wave jumps about the table, so it slows as that outgrows the cache.
    fn wave(&self) -> f64 {
        let slots = self.vertices * self.k;
        if self.k == 1.0 {
            return slots * (25.0 + 10.0 * self.degree);
        }
        slots * (60.0 + 22.0 * self.degree) * (0.8 + (slots / 6e5).min(2.2))
    }

    fn sweeps(&self) -> f64 {
        self.size() * self.merge() * (1.2 + 1.7 * self.hops.powf(0.75))
    }

    /// Preparing, and merging up and down, with what is left for the core. Shortcuts multiply
    /// with the degree.
    fn eliminating(&self) -> f64 {
        self.size() * (80.0 + self.merge() * self.degree.min(12.0))
    }

    fn without_eliminating(&self) -> f64 {
        if self.prefers_wave() { self.wave() } else { self.sweeps() }
    }

    pub(super) fn prefers_wave(&self) -> bool {
        self.k == 1.0 || self.wave() < self.sweeps()
    }

    /// Whether one more level would save more than it costs.
    pub(super) fn prefers_level(&self) -> bool {
        let level = self.size() * (50.0 + 6.0 * self.degree + 0.8 * self.merge());
        self.k > 1.0 && self.without_eliminating() > 1.5 * level
    }

    /// The merges after which sweeps have cost as much as a wave would.
    pub(super) fn merge_budget(&self) -> usize {
        (1.5 * self.wave() / self.merge()) as usize
    }

    /// The work for each vertex below which searches beat shared work.
    pub(super) fn search_budget(&self) -> usize {
        let shared = if self.prefers_level() { self.eliminating() } else { f64::MAX };
        (shared.min(self.without_eliminating()) / self.vertices) as usize
    }

    /// About how much of an elimination's time goes into preparing.
    pub(super) fn preparing_share(&self) -> f64 {
        15.0 / (15.0 + self.k)
    }
}
