//! Places from every format of layers, whole and damaged.

use std::fs;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use knear::{Error, ErrorKind, Network, Places, Request};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use zip::{CompressionMethod, ZipArchive, ZipWriter, write::SimpleFileOptions};

const FILES: [(&str, &str); 8] = [
    ("town.gpkg", ":shops"),
    ("shops.shp", ""),
    ("shops.zip", ""),
    ("shops.fgb", ""),
    ("shops.parquet", ""),
    ("shops.geojsonl", ""),
    ("shops-wkt.csv", ""),
    ("shops.xlsx", ""),
];

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

fn street() -> Network {
    Network::open(fixture("town.gpkg")).unwrap()
}

/// What the west end of the street has near it, in whole metres.
fn nearest(network: &Network, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
    let answer = Request::new(3).terminals(Places::open(network, path)?).run(network)?;
    Ok(answer.row(1u64)?.map(|(id, distance)| format!("{id} {:.0}", distance.to_f64())).collect())
}

fn copy_of_fixtures() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for file in fs::read_dir(fixture("")).unwrap().map(Result::unwrap) {
        fs::write(folder.path().join(file.file_name()), fs::read(file.path()).unwrap()).unwrap();
    }
    folder
}

#[test]
fn every_format_gives_the_same_places() {
    for (file, layer) in FILES {
        let row = nearest(&street(), fixture(&format!("{file}{layer}")));
        assert_eq!(row.unwrap(), ["7 111", "8 778", "9 1001"], "{file}");
    }
}

#[test]
fn a_layer_is_chosen_or_asked_for() {
    let says = |path| nearest(&street(), fixture(path)).unwrap_err().to_string();
    assert!(says("town.gpkg").contains(r#"any of the layers "parks", "shops" could serve"#));
    assert!(says("town.gpkg:x\"; DROP").contains(r#"it has "parks", "shops", "streets""#));
    assert!(says("shops.xlsx:more").contains(r#"it has "about", "shops""#));
    assert!(says("shops.fgb:shops").contains("no layers to choose from"));
    assert!(says("shops.dbf").contains("give the .shp file"));
    assert_eq!(nearest(&street(), fixture("town.gpkg:PARKS")).unwrap(), ["1 0"]);
    assert_eq!(nearest(&street(), fixture("shops.zip:shops")).unwrap().len(), 3);
}

/// Each file to damage, and the path that reads it.
fn victims() -> impl Iterator<Item = (&'static str, String)> {
    let companions = ["shops.shx", "shops.dbf", "shops.prj"].map(|it| (it, "shops.shp".into()));
    FILES.into_iter().map(|(file, layer)| (file, format!("{file}{layer}"))).chain(companions)
}

#[test]
fn a_cut_file_is_an_error_or_has_lost_nothing() {
    let (network, folder, mut rng) = (street(), copy_of_fixtures(), Pcg64::seed_from_u64(1));
    for (file, path) in victims() {
        let (bytes, path) = (fs::read(fixture(file)).unwrap(), folder.path().join(path));
        let whole = nearest(&network, &path).unwrap();
        for _ in 0..60 {
            let cut = &bytes[..rng.random_range(0..bytes.len())];
            fs::write(folder.path().join(file), cut).unwrap();
            // Text that is cut between two lines is a shorter file.
            let is_text = file.ends_with("csv") || file.ends_with("geojsonl");
            if let Ok(row) = nearest(&network, &path) {
                assert!(
                    row == whole || is_text && whole.starts_with(&row),
                    "{file}: {}",
                    cut.len()
                );
            }
        }
        fs::write(folder.path().join(file), bytes).unwrap();
    }
}

#[test]
fn a_changed_file_never_panics() {
    let (network, folder, mut rng) = (street(), copy_of_fixtures(), Pcg64::seed_from_u64(2));
    for (file, path) in victims() {
        let (bytes, path) = (fs::read(fixture(file)).unwrap(), folder.path().join(path));
        // Most of a database is padding.
        let used: Vec<_> =
            (0..bytes.len()).filter(|&at| bytes.len() < 20_000 || bytes[at] != 0).collect();
        let mut errors = 0;
        for _ in 0..150 {
            let mut changed = bytes.clone();
            for _ in 0..rng.random_range(1..5) {
                let byte = [0, 0x7f, 0xff, rng.random()][rng.random_range(0..4)];
                changed[used[rng.random_range(0..used.len())]] = byte;
            }
            fs::write(folder.path().join(file), changed).unwrap();
            for error in [Places::open(&network, &path).err(), Network::open(&path).err()] {
                assert!(
                    error.as_ref().is_none_or(|it| it.kind() == ErrorKind::Input),
                    "{file}: {error:?}"
                );
            }
            errors += usize::from(nearest(&network, &path).is_err());
        }
        assert!(errors > 0, "{file}");
        fs::write(folder.path().join(file), bytes).unwrap();
    }
}

/// A zip archive's checksums stop most changes before they reach the workbook's reader.
#[test]
fn a_workbook_with_changed_parts_never_panics() {
    let (network, folder, mut rng) =
        (street(), tempfile::tempdir().unwrap(), Pcg64::seed_from_u64(3));
    let mut source = ZipArchive::new(fs::File::open(fixture("shops.xlsx")).unwrap()).unwrap();
    let (path, mut errors) = (folder.path().join("a.xlsx"), 0);
    for _ in 0..200 {
        let mut changed = ZipWriter::new(fs::File::create(&path).unwrap());
        let victim = rng.random_range(0..source.len());
        for index in 0..source.len() {
            let (mut part, mut bytes) = (source.by_index(index).unwrap(), Vec::new());
            part.read_to_end(&mut bytes).unwrap();
            if index == victim {
                let at = rng.random_range(0..bytes.len());
                let insertion =
                    ["", "99999999999", "ZZZZZZZZ", "<", "\"", "-"][rng.random_range(0..6)];
                bytes.splice(
                    at..if insertion.is_empty() { bytes.len() } else { at },
                    insertion.bytes(),
                );
            }
            let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
            changed.start_file(part.name().unwrap(), stored).unwrap();
            changed.write_all(&bytes).unwrap();
        }
        changed.finish().unwrap();
        if let Err(error) = Places::open(&network, &path) {
            assert!(matches!(error.kind(), ErrorKind::Input | ErrorKind::UnknownId), "{error}");
            errors += 1;
        }
    }
    assert!(errors > 10, "{errors}");
}
