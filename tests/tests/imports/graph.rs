//! Which files import which, and the circles among them.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub(crate) struct Imports(BTreeMap<PathBuf, BTreeSet<PathBuf>>);

impl Imports {
    pub(crate) fn add(&mut self, importer: &Path, imported: &Path) {
        if importer != imported {
            self.0.entry(importer.to_owned()).or_default().insert(imported.to_owned());
        }
    }

    pub(crate) fn has(&self, importer: &Path, imported: &Path) -> bool {
        self.0.get(importer).is_some_and(|files| files.contains(imported))
    }

    /// Shortest cycles, enough to show each file that is on one, with paths relative to `base`.
    pub(crate) fn cycles(&self, base: &Path) -> Vec<String> {
        let name =
            |file: &&Path| file.strip_prefix(base).unwrap().to_string_lossy().replace('\\', "/");
        let (mut cycles, mut shown) = (Vec::new(), BTreeSet::new());
        for file in self.0.keys() {
            if !shown.contains(file.as_path())
                && let Some(cycle) = self.shortest_cycle(file)
            {
                cycles.push(cycle.iter().map(name).collect::<Vec<_>>().join(" -> "));
                shown.extend(cycle);
            }
        }
        cycles
    }

    fn shortest_cycle<'a>(&'a self, start: &'a Path) -> Option<Vec<&'a Path>> {
        let (mut paths, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
        while let Some(path) = paths.pop_front() {
            for next in self.0.get(path[path.len() - 1]).into_iter().flatten() {
                let longer = [&path[..], &[next]].concat();
                if next == start {
                    return Some(longer);
                }
                if seen.insert(next) {
                    paths.push_back(longer);
                }
            }
        }
        None
    }
}
