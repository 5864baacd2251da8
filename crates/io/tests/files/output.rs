use std::{fs, io::Write, path::Path};

use knear_io::{Input, Output};

fn write(path: &Path, bytes: &[u8]) {
    let mut output = Output::create(path).unwrap();
    output.write_all(bytes).unwrap();
    output.commit().unwrap();
}

#[test]
fn an_unfinished_output_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.csv");
    write(&path, b"old");
    let mut output = Output::create(&path).unwrap();
    output.write_all(&[b'x'; 200_000]).unwrap();
    output.flush().unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"old");
    drop(output);
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_bad_path_fails_before_anything_is_written() {
    let folder = tempfile::tempdir().unwrap();
    for (name, words) in [("no/out.csv", "does not exist"), ("", "a folder"), (".", "a folder")] {
        let error = Output::create(folder.path().join(name)).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn a_name_that_ends_in_gz_is_gzipped() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.csv.gz");
    write(&path, b"text");
    let input = Input::open(&path).unwrap();
    assert_eq!((input.is_gzipped(), input.head()), (true, &b"text"[..]));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_outlast_a_replacement() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (link, real) = (folder.path().join("link"), folder.path().join("real"));
    symlink("real", &link).unwrap();
    write(&link, b"first");
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    write(&link, b"second");
    assert!(link.is_symlink());
    assert_eq!(fs::read(&real).unwrap(), b"second");
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn a_pipe_is_written_and_read_in_place() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
    let bytes = vec![b'x'; 200_000];
    std::thread::scope(|scope| {
        scope.spawn(|| write(&path, &bytes));
        assert_eq!(Input::open(&path).unwrap().into_bytes().unwrap(), bytes);
    });
    assert!(!path.is_file());
}
