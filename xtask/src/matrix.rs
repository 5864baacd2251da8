//! `cargo xtask matrix`: every engine and heap against the oracle.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::ValueEnum;
use knear_engine::{Engine, HeapKind};
use knear_graph::Graph;
use knear_tests::{Contestant, Family, Lanes, Options, Recipe, Verdicts, Weights, name};

use crate::{data, markdown::Markdown};

/// Numbers of vertices, each with the number of seeds for one pair of options and weights.
const SIZES: &[(usize, usize)] = &[(5, 3), (17, 3), (48, 3), (300, 2), (3000, 1)];
const QUICK_SIZES: &[(usize, usize)] = &[(14, 1), (300, 1)];
/// The steps that the oracle may take on one case. It also decides which engines can afford to
/// enter: see `knear_tests::Case::new`.
const BUDGET: usize = 600_000;
/// The same for a real graph, on which the paper's engines take seconds.
const REAL_BUDGET: usize = 3_000_000;
/// The seeds of each case that is made for the lanes.
const LANE_SEEDS: u64 = 12;
const QUICK_LANE_SEEDS: u64 = 2;
const MOST_MISMATCHES_SHOWN: usize = 5;

#[derive(clap::Args)]
pub(crate) struct Matrix {
    /// Use fewer sizes and seeds, for CI
    #[arg(long)]
    quick: bool,
    /// Add the real graphs in this folder
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Only this real graph
    #[arg(long, value_name = "FILE", conflicts_with_all = ["data", "family", "size"])]
    graph: Option<PathBuf>,
    /// Only this family
    #[arg(long)]
    family: Option<Family>,
    /// Only this case of those that are made for the lanes
    #[arg(long, conflicts_with_all = ["data", "graph", "family", "size", "weights", "options"])]
    lanes: Option<Lanes>,
    /// Only this number of vertices
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    size: Option<u32>,
    /// Only these weights
    #[arg(long)]
    weights: Option<Weights>,
    /// Only these options
    #[arg(long)]
    options: Option<Options>,
    /// Only this seed
    #[arg(long)]
    seed: Option<u64>,
    /// Only this engine
    #[arg(long)]
    engine: Option<Engine>,
    /// Only this heap
    #[arg(long)]
    heap: Option<HeapKind>,
}

/// The one that was asked for, or else all.
fn chosen<T: Copy>(asked: Option<T>, all: &[T]) -> Vec<T> {
    asked.map_or_else(|| all.to_vec(), |one| vec![one])
}

impl Matrix {
    pub(crate) fn run(&self) -> Result<()> {
        let mut contestants = Contestant::all();
        contestants.retain(|contestant| {
            self.engine.is_none_or(|engine| engine == contestant.engine)
                && self.heap.is_none_or(|heap| Some(heap) == contestant.heap)
        });
        let mut tally = Tally { contestants, ..Tally::default() };
        if let Some(file) = &self.graph {
            self.check_real(file, &data::read_graph(file)?.0, &mut tally);
        } else if self.lanes.is_none() {
            for family in chosen(self.family, Family::value_variants()) {
                self.check_family(family, &mut tally);
            }
        }
        if self.includes_lanes() {
            for lanes in chosen(self.lanes, Lanes::value_variants()) {
                self.check_lanes(lanes, &mut tally);
            }
        }
        for (file, _) in self.data.as_deref().map(data::files).transpose()?.unwrap_or_default() {
            match data::read_graph(&file) {
                Ok((graph, _)) => self.check_real(&file, &graph, &mut tally),
                Err(error) => eprintln!("skipped, not a graph: {error}"),
            }
        }
        tally.report()
    }

    /// Each pair of options and weights, `repeats` times, with seeds that count up from `first`.
    fn recipes(&self, first: u64, repeats: usize) -> Vec<Recipe> {
        let mut recipes = Vec::new();
        for options in chosen(self.options, Options::value_variants()) {
            for weights in chosen(self.weights, Weights::value_variants()) {
                let start = first + recipes.len() as u64;
                let seeds = chosen(self.seed, &Vec::from_iter((start..).take(repeats)));
                recipes.extend(seeds.into_iter().map(|seed| Recipe { weights, options, seed }));
            }
        }
        recipes
    }

    fn check_family(&self, family: Family, tally: &mut Tally) {
        tally.start_row(name(family));
        let sizes = if self.quick { QUICK_SIZES } else { SIZES };
        for (size, repeats) in chosen(self.size.map(|size| (size as usize, 1)), sizes) {
            // With the same seeds, every family would be asked for the same few k.
            for recipe in self.recipes(size as u64 * 10_000 + family as u64 * 100, repeats) {
                tally.judge(recipe, recipe.graph(family, size), &family.flags(size), BUDGET);
            }
        }
    }

    /// The filters of the other cases leave these out.
    fn includes_lanes(&self) -> bool {
        let names_a_graph = self.graph.is_some() || self.family.is_some() || self.size.is_some();
        !names_a_graph && self.weights.is_none() && self.options.is_none()
    }

    fn check_lanes(&self, lanes: Lanes, tally: &mut Tally) {
        tally.start_row(format!("lanes: {}", name(lanes)));
        let seeds = 0..if self.quick { QUICK_LANE_SEEDS } else { LANE_SEEDS };
        for seed in chosen(self.seed, &Vec::from_iter(seeds)) {
            let command = format!("cargo xtask matrix --lanes {} --seed {seed}", name(lanes));
            tally.record(lanes.judge(seed, &tally.contestants), &command);
        }
    }

    fn check_real(&self, file: &Path, graph: &Graph<u64>, tally: &mut Tally) {
        tally.start_row(data::file_name(file));
        let flags = format!("--graph '{}'", file.display());
        // Five is prime to the number of weight types, so each of them and each option still runs.
        let step = if self.quick { 5 } else { 1 };
        for recipe in self.recipes(0, 1).into_iter().step_by(step) {
            tally.judge(recipe, graph.clone(), &flags, REAL_BUDGET);
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Cell {
    answers: usize,
    wrong: usize,
}

/// One row for each family or file, and one cell in it for each engine and heap.
#[derive(Default)]
struct Tally {
    contestants: Vec<Contestant>,
    labels: Vec<String>,
    cells: HashMap<(usize, Engine, Option<HeapKind>), Cell>,
    mismatches: Vec<String>,
}

impl Tally {
    fn start_row(&mut self, label: String) {
        eprintln!("checking {label}");
        self.labels.push(label);
    }

    fn judge(&mut self, recipe: Recipe, graph: Graph<u64>, graph_flags: &str, budget: usize) {
        self.record(recipe.judge(graph, &self.contestants, budget), &recipe.command(graph_flags));
    }

    /// `command` repeats the case.
    fn record(&mut self, verdicts: Verdicts, command: &str) {
        for (contestant, verdict) in verdicts {
            let place = (self.labels.len() - 1, contestant.engine, contestant.heap);
            let cell = self.cells.entry(place).or_default();
            cell.answers += 1;
            if let Err(fault) = verdict {
                cell.wrong += 1;
                self.mismatches.push(format!("{contestant}: {fault}\n    {command}"));
            }
        }
    }

    /// A cell for each heap of the engine, set apart by spaces.
    fn describe(&self, row: usize, engine: Engine) -> String {
        let pairs = Contestant::pairs().into_iter().filter(|pair| pair.engine == engine);
        let cells = pairs.map(|pair| match self.cells.get(&(row, engine, pair.heap)) {
            None => "-".into(),
            Some(Cell { answers, wrong: 0 }) => answers.to_string(),
            Some(Cell { wrong, .. }) => format!("{wrong}-WRONG"),
        });
        cells.collect::<Vec<_>>().join(" ")
    }

    fn report(&self) -> Result<()> {
        let engines = Engine::ALL.iter().map(|engine| engine.name());
        let mut table = Markdown::new(["graph"].into_iter().chain(engines));
        for (row, label) in self.labels.iter().enumerate() {
            let cells = Engine::ALL.iter().map(|&engine| self.describe(row, engine));
            table.push([label.clone()].into_iter().chain(cells));
        }
        let heaps: Vec<_> = HeapKind::ALL.iter().map(|heap| heap.name()).collect();
        println!("\nRight answers, by heap where there is one: {}.\n\n{table}", heaps.join(", "));

        for mismatch in self.mismatches.iter().take(MOST_MISMATCHES_SHOWN) {
            println!("{mismatch}\n");
        }
        let answers: usize = self.cells.values().map(|cell| cell.answers).sum();
        let wrong = self.mismatches.len();
        ensure!(answers > 0, "nothing was checked; loosen the filters or lower --size");
        ensure!(wrong == 0, "{wrong} of {answers} answers are wrong");
        println!("All {answers} answers are right.");
        Ok(())
    }
}
