//! The project's automation: `cargo xtask matrix` and `cargo xtask bench`.

mod bench;
mod data;
mod markdown;
mod matrix;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Check engines x heaps x graph families x weight types x options against an oracle
    Matrix(matrix::Matrix),
    /// Time the engines and the command, and write tables and plots to target/bench
    Bench(bench::Bench),
    /// One solve in a process of its own, for `bench` to see its peak memory
    #[command(hide = true)]
    Isolated(bench::Isolated),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Matrix(matrix) => matrix.run(),
        Task::Bench(bench) => bench.run(),
        Task::Isolated(solve) => solve.run(),
    }
}

#[test]
fn the_flags_are_consistent() {
    <Task as clap::CommandFactory>::command().debug_assert();
}
