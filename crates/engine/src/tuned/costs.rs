//! What each way of solving would cost, in the searches' units of work: about a nanosecond.
//!
//! The estimates follow from properties of the problem, never from timings, the processor or the
//! number of threads, because the same query must round its floats the same way every time. Fit
//! the constants to `cargo xtask bench auto --seed 1 --size 50000`, and judge them on its defaults.

use knear_graph::{Graph, Weight};

use super::hops::hops_to_reach;

/// A cost that grows with one quantity.
#[derive(Clone, Copy)]
struct Linear {
    fixed: f64,
    each: f64,
}

impl Linear {
    fn at(self, amount: f64) -> f64 {
        self.fixed + self.each * amount
    }
}

/// Merging one row into another, by k.
const MERGE_BY_K: Linear = Linear { fixed: 12.0, each: 3.5 };

/// Settling one slot in a wave, by the mean degree; and the same where k is 1.
const WAVE_BY_DEGREE: Linear = Linear { fixed: 60.0, each: 22.0 };
const NEAREST_BY_DEGREE: Linear = Linear { fixed: 25.0, each: 10.0 };
/// A wave jumps about the table, so it slows by this factor as that outgrows the cache.
const WAVE_SLOWDOWN_BY_SLOTS: Linear = Linear { fixed: 0.8, each: 1.0 / 600_000.0 };
const MOST_WAVE_SLOWDOWN: f64 = 3.0;

/// How often sweeps merge over each arc, by the hops to a row's last entry. One sweep carries news
/// over several arcs, hence the exponent.
const MERGES_BY_HOPS: Linear = Linear { fixed: 1.2, each: 1.7 };
const HOPS_EXPONENT: f64 = 0.75;

/// Following an arc in lanes, with its share of sorting them, by their number.
const RELAX_BY_LANES: Linear = Linear { fixed: 6.0, each: 0.2 };

/// Preparing one level, for each vertex and arc, by the mean degree.
const PREPARE_BY_DEGREE: Linear = Linear { fixed: 50.0, each: 6.0 };
/// How often a level's way up and down follows a link, for each vertex and arc.
const LINKS_PER_LEVEL: f64 = 0.8;
/// Preparing all levels, for each vertex and arc.
const PREPARE_ALL: f64 = 80.0;
/// All levels and the core follow a link for each neighbor, since shortcuts multiply with the
/// degree. Beyond this one, little is eliminated.
const MOST_LINKS: f64 = 12.0;

/// The k at which preparing is half of an elimination.
const EVEN_K: f64 = 20.0;

/// The costs of finishing all rows of one graph.
pub(super) struct Costs {
    vertices: f64,
    degree: f64,
    k: f64,
    terminals: f64,
    /// How many arcs away a row's last entry is.
    hops: f64,
}

impl Costs {
    pub(super) fn new<W: Weight>(graph: &Graph<W>, k: usize, terminal_count: usize) -> Self {
        let (vertices, terminals) = (graph.vertex_count().max(1) as f64, terminal_count as f64);
        // With one slot there is nothing to merge, and no use for the probe.
        let hops = if k > 1 { hops_to_reach(graph, vertices * k as f64 / terminals) } else { 0.0 };
        Self { vertices, degree: graph.arc_count() as f64 / vertices, k: k as f64, terminals, hops }
    }

    fn size(&self) -> f64 {
        self.vertices * (1.0 + self.degree)
    }

    /// How many vertices hold so many terminals.
    pub(super) fn vertices_with(&self, terminals: usize) -> f64 {
        self.vertices * terminals as f64 / self.terminals
    }

    /// The terminals that matter to a compact region of `len` vertices on a map: those in a disc,
    /// once its radius has grown by that of the k nearest.
    pub(super) fn lanes(&self, len: usize) -> f64 {
        let inside = self.terminals * len as f64 / self.vertices;
        (inside.sqrt() + self.k.sqrt()).powi(2).min(self.terminals)
    }

    pub(super) fn merge(&self) -> f64 {
        MERGE_BY_K.at(self.k)
    }

    /// Following one arc in a region of `len` vertices, in lanes or by a merge.
    pub(super) fn step(&self, len: usize) -> f64 {
        RELAX_BY_LANES.at(self.lanes(len)).min(self.merge())
    }

    pub(super) fn wave(&self) -> f64 {
        let slots = self.vertices * self.k;
        if self.k == 1.0 {
            return slots * NEAREST_BY_DEGREE.at(self.degree);
        }
        let slowdown = WAVE_SLOWDOWN_BY_SLOTS.at(slots).min(MOST_WAVE_SLOWDOWN);
        slots * WAVE_BY_DEGREE.at(self.degree) * slowdown
    }

    /// Sweeping until no row changes, at `step` for each arc that is followed.
    pub(super) fn sweeps(&self, step: f64) -> f64 {
        self.size() * step * MERGES_BY_HOPS.at(self.hops.powf(HOPS_EXPONENT))
    }

    /// Preparing one more level, and the way up and down it.
    pub(super) fn level(&self, step: f64) -> f64 {
        self.size() * (PREPARE_BY_DEGREE.at(self.degree) + LINKS_PER_LEVEL * step)
    }

    /// All levels, and what they leave for the core.
    pub(super) fn eliminating(&self, step: f64) -> f64 {
        self.size() * (PREPARE_ALL + step * self.degree.min(MOST_LINKS))
    }

    /// About how much of an elimination's time goes into preparing.
    pub(super) fn preparing_share(&self) -> f64 {
        EVEN_K / (EVEN_K + self.k)
    }
}
