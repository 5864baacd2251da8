//! Every choice among the tuned engines and their parts, from the estimates of [`Costs`].
//!
//! Each fast way gets a budget, and is left when that is spent, so none goes quadratic. Only the
//! two `has_room` questions look beyond the problem: they refuse a way whose memory is not there.

use knear_graph::{Graph, Weight, memory};

use super::costs::Costs;
use super::hierarchy::{CELL_SIZE, Plan};
use crate::Engine;
use crate::problem::Problem;
use crate::rows::Rows;

/// Searches that were asked for by name may cost this many times what `auto` would allow them.
const PATIENCE: usize = 16;
/// The least work of settling one vertex in a search.
const LEAST_SEARCH_WORK: f64 = 10.0;
/// A level leaves a core, so it is only added where doing without would cost this much more.
const LEVEL_MARGIN: f64 = 1.5;
/// Sweeps are left when they have cost this many times what the next best way would.
const OVERRUN: f64 = 1.5;

/// Lanes beat merges up to about this many terminals in a region, and this many more for each slot.
const FREE_LANES: usize = 128;
const LANES_PER_SLOT: usize = 16;
/// More than this would not stay in the cache.
pub(super) const MOST_LANES: usize = 1 << 10;
/// A district of the core holds this many terminals, or k, if that keeps its length in range.
const TERMINALS_PER_DISTRICT: usize = 16;
const DISTRICT_LENS: [f64; 2] = [64.0, 2048.0];
/// The cost of a district's unit of work, which is about a block of lanes.
const BLOCK_COST: f64 = 1.5;

/// The levels above the first hold at most one vertex in this many.
const UPPER_SHARE: usize = 4;
/// An entrance passes about this many vertices on its way up.
const PASSED_PER_ENTRANCE: usize = 8;
/// The bytes for each arc of a hierarchy, or of districts.
const BYTES_PER_ARC: u128 = 30;

/// With one slot there is nothing to share between rows.
pub(super) fn starts_with_wave<W>(problem: &Problem<W>, engine: Engine) -> bool {
    engine == Engine::Wave || engine == Engine::Auto && problem.k == 1
}

/// The most terminals for which a pocket takes lanes.
pub(super) fn most_lanes(k: usize) -> usize {
    LANES_PER_SLOT.saturating_mul(k).saturating_add(FREE_LANES).min(MOST_LANES)
}

/// How to finish a core in lanes.
pub(super) struct InLanes {
    pub(super) district_len: usize,
    /// In blocks of lanes.
    pub(super) budget: usize,
}

/// The choices for one graph: that of the problem, or what some levels leave of it.
pub(super) struct Choice<'a, W> {
    problem: &'a Problem<'a, W>,
    graph: &'a Graph<W>,
    /// The levels below the graph. That there are any shows that it has small cuts, like a map.
    depth: usize,
    costs: Costs,
}

impl<'a, W: Weight> Choice<'a, W> {
    pub(super) fn new(problem: &'a Problem<'a, W>, graph: &'a Graph<W>, depth: usize) -> Self {
        Self { problem, graph, depth, costs: Costs::new(graph, problem.k, problem.terminal_count) }
    }

    /// The work for each vertex that searches may take, if they are worth trying.
    pub(super) fn search_budget(&self, engine: Engine) -> Option<usize> {
        let eliminating = self.wanted_level().map(|plan| self.costs.eliminating(self.step(plan)));
        let shared = self.as_core().min(eliminating.unwrap_or(f64::MAX));
        let even = (shared / self.graph.vertex_count().max(1) as f64) as usize;
        let budget = match engine {
            Engine::Search => PATIENCE * even,
            Engine::Auto => even,
            _ => 0,
        };
        let least = self.costs.vertices_with(self.problem.k) * LEAST_SEARCH_WORK;
        let is_hopeless = self.problem.limit == W::MAX && least > budget as f64;
        (budget > 0 && !is_hopeless).then_some(budget)
    }

    /// The plan for one more level, if that would save more than it costs.
    pub(super) fn wanted_level(&self) -> Option<&'static Plan> {
        let plan = self.plan();
        let level = self.costs.level(self.step(plan));
        (self.problem.k > 1 && self.as_core() > LEVEL_MARGIN * level).then_some(plan)
    }

    /// A deep first level spares most queries a second, but its pockets grow as large as cells.
    pub(super) fn plan(&self) -> &'static Plan {
        if self.depth == 0 && self.fits_lanes(CELL_SIZE) {
            &Plan::DEEP
        } else {
            Plan::at(self.depth)
        }
    }

    /// Whether a wave over the whole graph beats a hierarchy of `level_count` levels.
    pub(super) fn prefers_wave(&self, level_count: usize) -> bool {
        level_count == 0 && self.costs.wave() <= self.as_core()
    }

    /// How to finish the graph in lanes, if that is the best way.
    pub(super) fn in_lanes(&self) -> Option<InLanes> {
        let otherwise = self.costs.wave().min(self.merging());
        (self.relaxing()? < otherwise && self.has_room_to_sweep()).then(|| InLanes {
            district_len: self.district_len(),
            budget: (OVERRUN * otherwise / BLOCK_COST) as usize,
        })
    }

    /// The merges that sweeps may take, if they beat a wave.
    pub(super) fn merge_budget(&self) -> Option<usize> {
        let wave = self.costs.wave();
        (self.problem.k > 1 && self.merging() <= wave && self.has_room_to_sweep())
            .then(|| (OVERRUN * wave / self.costs.merge()) as usize)
    }

    pub(super) fn preparing_share(&self) -> f64 {
        self.costs.preparing_share()
    }

    /// Besides the table, elimination holds the hierarchy, the upper levels' rows, and a row for
    /// each vertex that entrances pass on their way up.
    pub(super) fn has_room_to_eliminate(&self) -> bool {
        let vertices = self.graph.vertex_count();
        let passed = self.problem.entrances.map_or(vertices, |it| PASSED_PER_ENTRANCE * it.len());
        self.has_room_for(vertices + vertices / UPPER_SHARE + passed.min(vertices))
    }

    /// Sweeps need a second table, and their lists of arcs.
    fn has_room_to_sweep(&self) -> bool {
        self.has_room_for(self.graph.vertex_count())
    }

    fn has_room_for(&self, row_count: usize) -> bool {
        let arcs = BYTES_PER_ARC * self.graph.arc_count() as u128;
        memory::ensure_fits(Rows::bytes(row_count, self.problem.k) + arcs).is_ok()
    }

    /// The cost of finishing the graph with no further level.
    fn as_core(&self) -> f64 {
        let sweeping = self.merging().min(self.relaxing().unwrap_or(f64::MAX));
        if self.problem.k == 1 { self.costs.wave() } else { self.costs.wave().min(sweeping) }
    }

    fn merging(&self) -> f64 {
        self.costs.sweeps(self.costs.merge())
    }

    /// The cost of districts in lanes, if they should fit. Without small cuts they are all halo.
    fn relaxing(&self) -> Option<f64> {
        let len = self.district_len();
        (self.depth > 0 && self.problem.k > 1 && self.fits_lanes(len))
            .then(|| self.costs.sweeps(self.costs.step(len)))
    }

    fn district_len(&self) -> usize {
        let [least, most] = DISTRICT_LENS;
        self.costs.vertices_with(self.problem.k.max(TERMINALS_PER_DISTRICT)).clamp(least, most)
            as usize
    }

    fn fits_lanes(&self, len: usize) -> bool {
        self.costs.lanes(len) <= most_lanes(self.problem.k) as f64
    }

    fn step(&self, plan: &Plan) -> f64 {
        self.costs.step(plan.pocket_size)
    }
}
