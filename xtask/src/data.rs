//! Real graphs, from a folder.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use knear_graph::{AnyGraph, Graph, Ids};
use knear_io::{Format, GraphReader, Input};

/// The oracle works in whole numbers, so float weights are read in these parts of one.
const PARTS: f64 = 1e6;

/// The files of `folder` whose name, without `.gz`, tells a format; in order of name.
pub(crate) fn files(folder: &Path) -> Result<Vec<(PathBuf, Format)>> {
    let entries = fs::read_dir(folder).with_context(|| format!("reading {}", folder.display()))?;
    let mut files = Vec::new();
    for entry in entries {
        let path = entry?.path();
        let name = file_name(&path);
        let extension = name.trim_end_matches(".gz").rsplit('.').next();
        files.extend(extension.and_then(Format::from_extension).map(|format| (path, format)));
    }
    files.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(files)
}

pub(crate) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

pub(crate) fn read_graph(path: &Path) -> Result<(Graph<u64>, Ids)> {
    let (labeled, _) = GraphReader::new().read(Input::open(path)?)?;
    let graph = match labeled.graph() {
        AnyGraph::Whole(graph) => graph.clone(),
        AnyGraph::Float(graph) => graph.map_weights(|weight| (weight * PARTS).round() as u64)?,
    };
    Ok((graph, labeled.ids().clone()))
}
