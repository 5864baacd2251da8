//! Cases of several cells that are made to take each of elimination's ways, and must take it.

use knear_engine::{Direction, Engine, Paths, Terminals};
use knear_graph::Graph;
use rand::Rng;

use crate::family::thinned;
use crate::{Case, Contestant, Family, Judged, Question, Verdicts, pick, seeded, skewed};

const SIZE: usize = 13_000;
const ORACLE_STEPS: usize = 150_000;

/// What a case does to the lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Lanes {
    /// Small whole numbers, in lanes of 32 bits.
    Narrow,
    /// Whole numbers that outgrow those, and widen.
    Outgrown,
    /// Whole numbers that outgrow every lane, and are merged.
    TooLong,
    /// Too many terminals in some pockets, which are merged.
    Crowded,
    /// Whole numbers that tie.
    Ties,
    /// Whole numbers, half of them zero.
    ZeroWeights,
    /// Floats.
    Floats,
    /// Floats that tie, half of them zero, and are sorted exactly.
    FloatTies,
    /// A mesh, which leaves a large core for districts.
    Core,
}

impl Lanes {
    /// Has the tuned engines among `contestants` answer, and checks the answers and the way.
    pub fn judge(self, seed: u64, contestants: &[Contestant]) -> Verdicts {
        let (case, mut contestants) = (self.case(seed), contestants.to_vec());
        contestants.retain(|it| matches!(it.engine, Engine::Elimination | Engine::Wave));
        match self {
            Self::Floats | Self::FloatTies => self.judge_in::<f64>(&case, &contestants),
            _ => self.judge_in::<u64>(&case, &contestants),
        }
    }

    fn judge_in<W: Judged>(self, case: &Case, contestants: &[Contestant]) -> Verdicts {
        case.judge_with::<W>(contestants, |contestant, table| {
            let paths = table.paths();
            let is_right = contestant.engine == Engine::Wave || self.took_its_way(paths);
            if is_right { Ok(()) } else { Err(format!("it took another way: {paths:?}")) }
        })
    }

    fn took_its_way(self, paths: Paths) -> bool {
        let Paths { narrow, wide, crowded, too_long, sorted_exactly, dense_cores } = paths;
        let is_all_dense = crowded + too_long == 0;
        match self {
            Self::Narrow | Self::Ties | Self::ZeroWeights => {
                is_all_dense && narrow > 0 && wide + sorted_exactly == 0
            }
            Self::Outgrown | Self::Floats => is_all_dense && wide > narrow,
            Self::TooLong => too_long > 0,
            Self::Crowded => crowded > 0 && narrow > 0,
            Self::FloatTies => is_all_dense && sorted_exactly > SIZE / 4,
            Self::Core => dense_cores == 1,
        }
    }

    fn case(self, seed: u64) -> Case {
        let rng = &mut seeded(seed);
        let family = if self == Self::Core { Family::Grid } else { Family::Road };
        let roads = family.generate(SIZE, seed);
        let roads = if seed.is_multiple_of(2) { roads } else { skewed(&thinned(&roads, rng), rng) };
        let total: u64 = roads.adjacency().2.iter().sum();
        let graph: Graph<u64> = roads
            .map_weights(|weight| match self {
                Self::Narrow | Self::Crowded | Self::Floats | Self::Core => weight,
                Self::Outgrown => weight << 24,
                Self::TooLong => weight * ((1 << 59) / (total + 1)),
                Self::Ties => 1,
                Self::ZeroWeights | Self::FloatTies => pick(&[0, 0, 1, 2], rng),
            })
            .expect("whole weights are valid");
        let mut terminals: Vec<_> = (0..120).map(|_| rng.random_range(graph.vertices())).collect();
        if self == Self::Crowded {
            terminals.extend(0..graph.vertices().end / 4);
        }
        let mut question =
            Question::new(pick(&[5, 10, 16, 24], rng), Some(Terminals::vertices(terminals)));
        question.direction = pick(&[Direction::Outbound, Direction::Inbound], rng);
        Case::new(graph, question, ORACLE_STEPS)
    }
}
