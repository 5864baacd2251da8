//! No source files of a crate, or of the Python package, import each other in a circle.

mod graph;
mod module_tree;
mod python;
mod resolve;

use std::fs;
use std::path::{Path, PathBuf};

use graph::Imports;

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The `lib.rs` and `main.rs` of every member.
fn crate_roots() -> Vec<PathBuf> {
    let folders = [workspace().to_owned(), workspace().join("crates")];
    let members = folders.iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let members = members.map(|entry| entry.unwrap().path());
    let roots = members.flat_map(|member| ["src/lib.rs", "src/main.rs"].map(|r| member.join(r)));
    roots.filter(|root| root.exists()).collect()
}

fn assert_no_cycles(imports: &Imports) {
    let cycles = imports.cycles(workspace());
    assert!(cycles.is_empty(), "files import each other in a circle:\n{}", cycles.join("\n"));
}

#[test]
fn no_crate_has_a_cycle() {
    let mut imports = Imports::default();
    for root in crate_roots() {
        resolve::add_imports(&root, &mut imports);
    }
    let engine = workspace().join("crates/engine/src");
    assert!(imports.has(&engine.join("query.rs"), &engine.join("table.rs")));
    assert_no_cycles(&imports);
}

#[test]
fn the_python_package_has_no_cycle() {
    let mut imports = Imports::default();
    python::add_imports(&workspace().join("crates/python/python/knear"), &mut imports);
    assert_no_cycles(&imports);
}

/// The cycles among these files, which are a crate if the first is `lib.rs` and else a package.
fn cycles_in(files: &[(&str, &str)]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let file = folder.path().join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, text).unwrap();
    }
    let mut imports = Imports::default();
    match files[0].0 {
        "lib.rs" => resolve::add_imports(&folder.path().join("lib.rs"), &mut imports),
        _ => python::add_imports(folder.path(), &mut imports),
    }
    imports.cycles(folder.path())
}

/// A crate in which `b.rs` imports `a.rs`, and `a.rs` ends with `rest`.
fn cycles_with(rest: &str) -> Vec<String> {
    cycles_in(&[
        ("lib.rs", "mod a; mod b; pub use a::A; pub use b::{B as Renamed, *};"),
        ("a.rs", &format!("pub struct A;\n{rest}")),
        ("b.rs", "use crate::A; pub struct B(A); pub fn make() {}"),
    ])
}

#[test]
fn a_planted_cycle_is_found_however_it_is_written() {
    for rest in [
        "use crate::b::B;",
        "use super::b::{self, B as C};",
        "use crate::Renamed;",
        "use crate::B;",
        "use crate::b; fn f() { b::make() }",
        "use crate::b::*; fn f(_: B) {}",
        "pub use crate::b::B; fn f(_: self::B) {}",
        "fn f() { use crate::b::make; }",
        "fn f() { assert!(matches!(g(), crate::Renamed(_))) }",
        "macro_rules! m { () => { $crate::b::make() } }",
        "mod inline { impl super::super::Renamed {} }",
        "#[cfg(not(test))] use crate::b::B;",
    ] {
        assert_eq!(cycles_with(rest), ["a.rs -> b.rs -> a.rs"], "{rest}");
    }
}

#[test]
fn re_exports_tests_and_doc_links_are_no_imports() {
    for rest in [
        "pub use crate::b::B;",
        "#[cfg(test)] mod tests { use crate::b::B; }",
        "/// See [`crate::b::B`].\nfn f() {}",
        "use crate::b; fn f(b: u8) -> u8 { b }",
        "use other::b::B;",
    ] {
        assert_eq!(cycles_with(rest), [""; 0], "{rest}");
    }
}

#[test]
fn a_cycle_through_a_parent_module_is_found() {
    let cycles = cycles_in(&[
        ("lib.rs", "mod a;"),
        ("a/mod.rs", "mod b; struct Shared; fn f() { b::g() }"),
        ("a/b.rs", "mod c; pub fn g() { c::h() }"),
        ("a/b/c.rs", "use super::super::Shared; pub fn h() {}"),
    ]);
    assert_eq!(cycles, ["a/b/c.rs -> a/mod.rs -> a/b.rs -> a/b/c.rs"]);
}

#[test]
fn a_planted_python_cycle_is_found() {
    let with = |b| {
        let package = ("__init__.py", "from .a import A\nVERSION = 1");
        cycles_in(&[package, ("a.py", "from .b import B"), ("b.py", b), ("_native.pyi", "")])
    };
    for b in ["from .a import A", "def f():\n    from . import (\n  _native,\n  a as c,\n)"] {
        assert_eq!(with(b), ["a.py -> b.py -> a.py"], "{b}");
    }
    assert_eq!(with("from . import VERSION"), ["__init__.py -> a.py -> b.py -> __init__.py"]);
    assert_eq!(with("from . import _native\n# from .a import A"), [""; 0]);
}
