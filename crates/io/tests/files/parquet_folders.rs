use std::fs;

use knear_io::{Error, GraphReader, Input};
use tempfile::TempDir;

use crate::{arcs, parquet::file};

fn part(cells: &[(&str, i32)]) -> Vec<u8> {
    file(&cells.iter().map(|&(name, value)| (name, vec![Some(value)])).collect::<Vec<_>>(), 1)
}

fn folder(files: &[(&str, Vec<u8>)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

fn read(files: &[(&str, Vec<u8>)]) -> Result<String, Error> {
    let folder = folder(files);
    Ok(arcs(&GraphReader::new().read(Input::open(folder.path())?)?.0))
}

#[test]
fn the_parts_are_one_table_whatever_the_order_of_their_columns() {
    let files = [
        ("_SUCCESS", Vec::new()),
        (".part-0.crc", b"x".into()),
        ("part-0", file(&[("u", vec![]), ("v", vec![]), ("km", vec![])], 0)),
        (
            "part-1",
            file(
                &[("u", vec![Some(1); 300]), ("v", vec![Some(2); 300]), ("km", vec![Some(4); 300])],
                1,
            ),
        ),
        ("part-2", part(&[("km", 5), ("v", 3), ("u", 2)])),
    ];
    assert_eq!(read(&files).unwrap(), "1>2:4 2>3:5");
}

#[test]
fn the_names_of_partitions_are_columns() {
    let files = [
        ("u=a%2Fb/directed=true/0.parquet", part(&[("v", 2)])),
        ("u=c/directed=false/0.parquet", part(&[("v", 3)])),
    ];
    assert_eq!(read(&files).unwrap(), "3>c:1 a/b>2:1 c>3:1");
}

#[test]
fn a_folder_that_is_not_one_whole_table_is_refused() {
    let good = part(&[("u", 1), ("v", 2)]);
    for (name, bytes, words) in [
        ("b", part(&[("u", 1), ("v", 2), ("km", 3)]), "but the first has \"u\", \"v\""),
        ("b", good[..good.len() - 1].into(), "b: the file is cut off"),
        ("b", Vec::new(), "b is none"),
        ("notes.csv", b"u,v\n1,2\n".into(), "notes.csv is none"),
        ("_delta_log/0.json", Vec::new(), "Delta"),
        (&("d/".repeat(17) + "b"), good.clone(), "limit of 16"),
    ] {
        let error = read(&[("a", good.clone()), (name, bytes)]).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    assert!(read(&[]).unwrap_err().to_string().contains("it has none"));
    let folder = folder(&[("a", good)]);
    assert!(Input::open(folder.path()).unwrap().into_bytes().is_err());
}
