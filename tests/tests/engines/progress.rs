//! Watching and cancelling.

use std::thread;

use knear_engine::{Error, Progress, Query, Terminals};
use knear_tests::{Contestant, Family};

#[test]
fn progress_ends_at_one_and_a_cancelled_handle_stops_the_next_solve() {
    let graph = Family::Road.generate(30, 1);
    for contestant in Contestant::all() {
        let progress = Progress::new();
        let query = Query::new(2).progress(progress.clone());
        contestant.run(&query, &graph).unwrap();
        assert_eq!(progress.fraction(), 1.0, "{contestant}");
        progress.cancel();
        assert_eq!(contestant.run(&query, &graph), Err(Error::Cancelled), "{contestant}");
    }
}

/// Cancels at the first sign of progress. The solve may win that race, so it is given larger and
/// larger graphs; one that reports only at its end wins them all.
fn stops_midway(contestant: Contestant) -> bool {
    [4_000, 16_000, 64_000, 256_000].into_iter().any(|size| {
        let graph = Family::Road.generate(size, 1);
        let progress = Progress::new();
        let terminals = Terminals::vertices(graph.vertices().step_by(20));
        let query = Query::new(8).terminals(terminals).progress(progress.clone());
        let answer = thread::scope(|scope| {
            let solve = scope.spawn(|| contestant.run(&query, &graph));
            while progress.fraction() == 0.0 && !solve.is_finished() {
                thread::yield_now();
            }
            progress.cancel();
            solve.join().unwrap()
        });
        answer.err() == Some(Error::Cancelled) && progress.fraction() < 0.9
    })
}

#[test]
fn every_engine_reports_and_stops_midway() {
    for contestant in Contestant::all() {
        assert!(stops_midway(contestant), "{contestant}");
    }
}
