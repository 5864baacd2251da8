//! The relative imports of a flat Python package, wherever in a file they stand.

use std::fs;
use std::path::Path;

use crate::graph::Imports;

pub(crate) fn add_imports(package: &Path, imports: &mut Imports) {
    for entry in fs::read_dir(package).unwrap() {
        let file = entry.unwrap().path();
        if file.extension().is_none_or(|extension| extension != "py") {
            continue;
        }
        for name in imported_names(&fs::read_to_string(&file).unwrap()) {
            let module = package.join(name).with_extension("py");
            // A compiled module has only its stubs. Any other name is the package's own.
            if module.exists() {
                imports.add(&file, &module);
            } else if !module.with_extension("pyi").exists() {
                imports.add(&file, &package.join("__init__.py"));
            }
        }
    }
}

/// The `a` of each `from .a import b` and `from . import a`.
fn imported_names(text: &str) -> Vec<String> {
    let mut lines = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    let mut names = Vec::new();
    while let Some(line) = lines.next() {
        let statement = line.strip_prefix("from .").and_then(|rest| rest.split_once(" import "));
        let Some((module, list)) = statement else { continue };
        if !module.is_empty() {
            names.push(module.to_owned());
            continue;
        }
        let mut list = list.to_owned();
        while list.starts_with('(') && !list.ends_with(')') {
            list += lines.next().expect("the bracket closes");
        }
        let items = list.trim_matches(['(', ')']).split(',');
        names.extend(items.filter_map(|item| item.split_whitespace().next().map(String::from)));
    }
    names
}
