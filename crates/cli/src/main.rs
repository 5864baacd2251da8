//! The `knear` command: flags and messages. The work is done in the `knear` library.

mod convert;
mod flags;
mod info;
mod messages;
mod outcome;
mod progress;
mod run;
mod show;
mod study;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use messages::{Failure, Messages};

/// For every vertex of a weighted graph, its k nearest vertices or places by shortest path.
#[derive(Parser)]
#[command(name = "knear", bin_name = "knear", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Show no notes and no progress; warnings and errors stay
    #[arg(short, long, global = true, help_heading = "Messages")]
    quiet: bool,
}

const EXAMPLES: &str = "\
Examples:
  knear run roads.csv --terminals shops.txt -k 10 -o nearest.csv
  knear run city.osm.pbf --tag amenity=cafe -k 3 -o map.html
  knear run roads.gpkg --terminals places.csv --by kind --from homes.csv -k 3 --summary summary.csv
  knear convert roads.gr.gz roads.knear --prepare";

#[derive(Subcommand)]
enum Command {
    /// Find the k nearest of every vertex
    Run(Box<run::Run>),
    /// Write a graph, or a stored table, in another format
    Convert(convert::Convert),
    /// Describe a graph or a stored table, and what was detected in its file
    Info(info::Info),
    /// Print rows of a stored table
    Show(show::Show),
    /// Print a script that completes the command in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let messages = Messages { quiet: cli.quiet };
    let outcome = match &cli.command {
        Command::Run(run) => run.execute(messages),
        Command::Convert(convert) => convert.execute(messages),
        Command::Info(info) => info.execute(messages),
        Command::Show(show) => show.execute(messages),
        Command::Completions { shell } => complete(*shell),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn complete(shell: clap_complete::Shell) -> Result<(), Failure> {
    // The generator panics if it cannot write, as on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "knear", &mut script);
    messages::print(&script)
}
