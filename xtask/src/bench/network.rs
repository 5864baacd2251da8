//! A graph with its terminals.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use knear_engine::Terminals;
use knear_graph::{AnyGraph, Graph, Ids, LabeledGraph, Vertex};
use knear_io::{Format, GraphWriter, Input, Locations, Output, read_locations};
use knear_tests::{Family, Question, name, seeded, skewed};

use super::units::count;
use crate::data;

/// The share of a generated network's vertices that are terminals.
pub(super) const DENSITY: f64 = 0.005;

/// The k of the main job.
pub(super) const MAIN_K: usize = 10;

#[derive(Clone)]
pub(super) struct Network {
    pub(super) name: String,
    pub(super) graph: Graph<u64>,
    pub(super) terminals: Vec<Vertex>,
    /// Where a real one came from.
    pub(super) files: Option<Files>,
}

/// A network as the command reads it.
#[derive(Clone)]
pub(super) struct Files {
    pub(super) graph: PathBuf,
    pub(super) terminals: PathBuf,
}

impl Network {
    pub(super) fn generate(family: Family, size: usize, seed: u64) -> Self {
        let graph = family.generate(size, seed);
        let terminals = random_vertices(&graph, DENSITY, seed);
        Self { name: format!("generated {} graph", name(family)), graph, terminals, files: None }
    }

    /// The largest DIMACS graph in `folder`, with the terminals that are named after it.
    pub(super) fn read(folder: &Path) -> Result<Self> {
        let graphs = data::files(folder)?.into_iter().filter(|file| file.1 == Format::Dimacs);
        let largest = graphs.max_by_key(|(path, _)| path.metadata().map_or(0, |file| file.len()));
        let (path, _) = largest.with_context(|| format!("no .gr file in {}", folder.display()))?;
        let name = data::file_name(&path);
        let stem = name.trim_end_matches(".gz").trim_end_matches(".gr");
        let files = Files { graph: path, terminals: folder.join(format!("{stem}-terminals.txt")) };

        let (graph, ids) = data::read_graph(&files.graph)?;
        let (Locations::Vertices(terminals), _) =
            read_locations(Input::open(&files.terminals)?, &ids)?
        else {
            bail!("{} must hold one vertex a line", files.terminals.display());
        };
        Ok(Self { name, graph, terminals, files: Some(files) })
    }

    pub(super) fn question(&self, k: usize) -> Question {
        Question::new(k, Some(Terminals::vertices(self.terminals.iter().copied())))
    }

    /// Itself first, and then changed in ways that a gain in speed should survive.
    pub(super) fn variants(&self, seed: u64) -> [(&'static str, Self); 3] {
        let density = self.terminals.len() as f64 / self.graph.vertex_count() as f64;
        let terminals = random_vertices(&self.graph, density, seed.wrapping_add(1));
        let graph = skewed(&self.graph, &mut seeded(seed));
        [
            ("as given", self.clone()),
            ("other terminals", Self { terminals, ..self.clone() }),
            ("uneven directions", Self { graph, ..self.clone() }),
        ]
    }

    /// Writes it as DIMACS text and a list of terminals, numbered from 1.
    pub(super) fn write(&self, stem: &Path) -> Result<Files> {
        let files =
            Files { graph: stem.with_extension("gr"), terminals: stem.with_extension("txt") };
        write_graph(self.graph.clone().into(), &files.graph)?;
        write_terminals(&self.terminals, &files.terminals)?;
        Ok(files)
    }
}

impl std::fmt::Display for Network {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let sizes = [self.graph.vertex_count(), self.graph.arc_count(), self.terminals.len()];
        let [vertices, arcs, terminals] = sizes.map(count);
        write!(f, "{}: {vertices} vertices, {arcs} arcs, {terminals} terminals", self.name)
    }
}

pub(super) fn write_graph(graph: AnyGraph, file: &Path) -> Result<()> {
    let ids = Ids::consecutive(1, graph.vertex_count());
    let labeled = LabeledGraph::new(graph, ids)?;
    GraphWriter::new(&labeled).write(Format::Dimacs, Output::create(file)?)?;
    Ok(())
}

pub(super) fn write_terminals(terminals: &[Vertex], file: &Path) -> Result<()> {
    let lines = terminals.iter().map(|terminal| format!("{}\n", terminal + 1));
    Ok(fs::write(file, lines.collect::<String>())?)
}

/// The share `density` of the vertices, and at least one.
pub(super) fn random_vertices(graph: &Graph<u64>, density: f64, seed: u64) -> Vec<Vertex> {
    let n = graph.vertex_count();
    let amount = ((n as f64 * density).round() as usize).clamp(1, n);
    let sample = rand::seq::index::sample(&mut seeded(seed), n, amount);
    sample.into_iter().map(|index| index as Vertex).collect()
}
