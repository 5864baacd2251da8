//! `auto` against the engines that it chooses from, on one piece of work.

use anyhow::{Context, Result};
use knear_engine::Engine;

use crate::bench::checked::{Timing, Work};
use crate::bench::units::median;

pub(super) const RIVALS: [Engine; 3] = [Engine::Search, Engine::Elimination, Engine::Wave];
/// A rival is out when its first run has taken this many times as long as that of `auto`.
pub(super) const FAR_BEHIND: f64 = 3.0;
/// What a rival always gets, lest a hiccup cancel it.
const GRACE_SECONDS: f64 = 0.02;
const HOPELESS_SECONDS: f64 = 600.0;

/// Median times.
pub(super) struct Race {
    pub(super) auto: Timing,
    /// `None` for one that was cancelled.
    pub(super) rivals: [Option<Timing>; RIVALS.len()],
}

impl Race {
    pub(super) fn run(work: &Work, threads: usize, rounds: usize) -> Result<Self> {
        let time = |engine: Engine, limit| {
            work.time_within(&work.query().engine(engine).threads(threads), limit).context(engine)
        };
        let finish = |engine| {
            time(engine, HOPELESS_SECONDS)?.with_context(|| format!("{engine} does not finish"))
        };

        let first = finish(Engine::Auto)?;
        let mut field = vec![(Engine::Auto, vec![first])];
        for rival in RIVALS {
            if let Some(timing) = time(rival, first.seconds * FAR_BEHIND + GRACE_SECONDS)? {
                field.push((rival, vec![timing]));
            }
        }
        for _ in 1..rounds {
            // Another engine opens each round, so that no place in the order favours one.
            field.rotate_left(1);
            for (engine, runs) in &mut field {
                runs.push(finish(*engine)?);
            }
        }

        let median_of = |engine| {
            let (_, runs) = field.iter().find(|entry| entry.0 == engine)?;
            Some(Timing { seconds: median(runs.iter().map(|run| run.seconds)), ..runs[0] })
        };
        let auto = median_of(Engine::Auto).expect("auto is never out");
        Ok(Self { auto, rivals: RIVALS.map(median_of) })
    }

    /// If all rivals were cancelled, `auto` itself was the best.
    pub(super) fn ratio(&self) -> f64 {
        self.best_rival().map_or(1.0, |best| self.auto.seconds / best.seconds)
    }

    /// Whether one engine finished the work of both `auto` and the best rival.
    pub(super) fn chose_the_best(&self) -> bool {
        self.best_rival().is_some_and(|best| best.engine == self.auto.engine)
    }

    fn best_rival(&self) -> Option<&Timing> {
        self.rivals.iter().flatten().min_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }
}
