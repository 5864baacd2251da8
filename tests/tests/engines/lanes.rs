use clap::ValueEnum;
use knear_tests::{Contestant, Lanes, name};

#[test]
fn each_way_through_the_lanes_is_taken_and_exact() {
    let mut contestants = Contestant::all();
    contestants.retain(|contestant| (contestant.threads == 2) == contestant.prepared);
    for (seed, &lanes) in (0..).zip(Lanes::value_variants()) {
        for (contestant, verdict) in lanes.judge(seed, &contestants) {
            let command = format!("cargo xtask matrix --lanes {} --seed {seed}", name(lanes));
            assert_eq!(verdict, Ok(()), "{contestant}\n{command}");
        }
    }
}
