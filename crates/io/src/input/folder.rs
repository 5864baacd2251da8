//! A folder of Parquet parts, as Spark, Dask and DuckDB write one table.

use std::fs::{self, File};
use std::io::{self, Read, Take};
use std::path::{Path, PathBuf};

use super::unpacked::refused;

/// It also ends a circle of symbolic links.
const MAX_FOLDER_DEPTH: usize = 16;

#[derive(Clone)]
#[cfg_attr(not(feature = "parquet"), allow(dead_code))]
pub(crate) struct Part {
    pub(crate) path: PathBuf,
    pub(crate) len: u64,
    /// The columns that its folders' names give, as `year=2024` does.
    pub(crate) partition: Vec<(String, String)>,
}

/// The parts in the order of their paths.
pub(super) fn parts(folder: &Path) -> io::Result<Vec<Part>> {
    if folder.join("_delta_log").exists() {
        return Err(refused(
            "this is a Delta table, which keeps deleted rows in its parts; export it as Parquet"
                .into(),
        ));
    }
    let mut parts = Vec::new();
    collect(folder, &[], 0, &mut parts)?;
    if parts.is_empty() { Err(no_parts("it has none")) } else { Ok(parts) }
}

fn collect(
    folder: &Path,
    partition: &[(String, String)],
    depth: usize,
    parts: &mut Vec<Part>,
) -> io::Result<()> {
    if depth > MAX_FOLDER_DEPTH {
        return Err(no_parts(&format!("it nests deeper than the limit of {MAX_FOLDER_DEPTH}")));
    }
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let key = name.split_once('=').map(|(key, value)| (unescaped(key), unescaped(value)));
        if name.starts_with('.') || (name.starts_with('_') && key.is_none()) {
            continue;
        }
        let about = fs::metadata(&path)?;
        if about.is_dir() {
            collect(&path, &[partition, key.as_slice()].concat(), depth + 1, parts)?;
        } else if about.is_file() && begins_as_parquet(&path)? {
            parts.push(Part { path, len: about.len(), partition: partition.into() });
        } else {
            return Err(no_parts(&format!("{} is none", path.display())));
        }
    }
    Ok(())
}

fn begins_as_parquet(path: &Path) -> io::Result<bool> {
    let mut magic = Vec::new();
    File::open(path)?.take(4).read_to_end(&mut magic)?;
    Ok(magic == b"PAR1")
}

fn no_parts(reason: &str) -> io::Error {
    let message = format!("a folder must hold only Parquet parts, but {reason}; name a file");
    io::Error::new(io::ErrorKind::IsADirectory, message)
}

/// Undoes Hive's `%2F`, and its word for null.
fn unescaped(text: &str) -> String {
    if text == "__HIVE_DEFAULT_PARTITION__" {
        return String::new();
    }
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or(""));
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend("%".bytes().chain(piece.bytes())),
        }
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.into())
}

/// The bytes of all parts, end to end. One is open at a time.
pub(super) struct Joined {
    waiting: std::vec::IntoIter<Part>,
    current: Option<Take<File>>,
}

impl Joined {
    pub(super) fn new(parts: Vec<Part>) -> Self {
        Self { waiting: parts.into_iter(), current: None }
    }
}

impl Read for Joined {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Some(file) = self.current.as_mut().filter(|file| file.limit() > 0) {
                return file.read(buffer);
            }
            let Some(part) = self.waiting.next() else { return Ok(0) };
            self.current = Some(File::open(part.path)?.take(part.len));
        }
    }
}
