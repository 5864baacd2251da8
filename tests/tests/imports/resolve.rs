//! From the paths that a Rust file mentions to the files that define what they name.
//!
//! A method call has no path, so it counts only through the name of its type or trait.

use std::path::Path;

use crate::graph::Imports;
use crate::module_tree::{self, Module};

/// Adds the imports among the files of the crate whose root is this file.
pub(crate) fn add_imports(root: &Path, imports: &mut Imports) {
    let modules = module_tree::read(root);
    let mut resolver = Resolver { modules: &modules, open: Vec::new() };
    for (index, module) in modules.iter().enumerate() {
        for path in &module.mentions {
            if let Some(Named::ItemOf(owner)) = resolver.path(index, path, false) {
                imports.add(&module.file, &modules[owner].file);
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Named {
    Module(usize),
    ItemOf(usize),
    Foreign,
}

struct Resolver<'a> {
    modules: &'a [Module],
    /// The look-ups under way, since globs and aliases can lead back to themselves.
    open: Vec<(usize, &'a str, bool)>,
}

impl<'a> Resolver<'a> {
    /// A module and a function can share a name; `wants_module` says which the last segment is.
    fn path(&mut self, from: usize, path: &'a [String], wants_module: bool) -> Option<Named> {
        let mut index = from;
        for (position, segment) in path.iter().enumerate() {
            let named = match segment.as_str() {
                "crate" => Some(Named::Module(0)),
                "self" => Some(Named::Module(index)),
                "super" => Some(Named::Module(self.modules[index].parent)),
                name => self.name(index, name, wants_module || position + 1 < path.len()),
            };
            match named {
                Some(Named::Module(next)) => index = next,
                // What a module has without any item to show for it, a macro has defined.
                None if position > 0 => return Some(Named::ItemOf(index)),
                None => return None,
                found => return found,
            }
        }
        Some(Named::Module(index))
    }

    fn name(&mut self, index: usize, name: &'a str, wants_module: bool) -> Option<Named> {
        let module = &self.modules[index];
        let child = module.children.get(name).map(|&child| Named::Module(child));
        if wants_module && child.is_some() {
            return child;
        }
        if module.defined.contains(name) {
            return Some(Named::ItemOf(index));
        }
        if self.open.contains(&(index, name, wants_module)) {
            return child;
        }
        self.open.push((index, name, wants_module));
        let imported = self.imported(index, name, wants_module);
        self.open.pop();
        imported.or(child)
    }

    fn imported(&mut self, index: usize, name: &'a str, wants_module: bool) -> Option<Named> {
        let module = &self.modules[index];
        if let Some((_, path)) = module.aliases.iter().find(|(alias, _)| alias == name) {
            return self.path(index, path, wants_module).or(Some(Named::Foreign));
        }
        module.globs.iter().find_map(|glob| match self.path(index, glob, true)? {
            Named::Module(source) => self.name(source, name, wants_module),
            _ => None,
        })
    }
}
