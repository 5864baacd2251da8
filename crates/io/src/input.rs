mod archive;
mod contents;
mod folder;
mod packing;
mod read_ahead;
mod unpacked;
mod zstd;

use std::io::{self, Cursor, Read};
use std::{fmt, fs::File, path::Path};

use crate::{Error, error::Place, text::marked_encoding, watcher::Watcher};
use contents::{Contents, HEAD_BYTES};
pub(crate) use folder::Part;
pub(crate) use packing::Packing;
use packing::Stream;

/// A file, pipe or standard input, read once from start to end. It is unpacked from gzip, bzip2, xz,
/// Zstandard, Brotli and a zip archive of one file. A folder of Parquet parts is one table.
pub struct Input {
    pub(crate) place: Place,
    extension: Option<String>,
    /// From the outside in.
    pub(crate) packings: Vec<Packing>,
    /// The files of a folder, whose bytes follow each other here.
    pub(crate) parts: Vec<Part>,
    head: Cursor<Vec<u8>>,
    rest: Stream,
}

impl Input {
    /// Opens a path. `-` is standard input.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_watched(path, |_, _| {})
    }

    /// Opens a path, and tells `watch` from time to time how many of its bytes have been read and,
    /// for a regular file, how many it has. Both are counted before unpacking, which runs on
    /// a thread of its own: `watch` may be called from there.
    pub fn open_watched(
        path: impl AsRef<Path>,
        watch: impl FnMut(u64, Option<u64>) + Send + 'static,
    ) -> Result<Self, Error> {
        Self::open_through(path.as_ref(), |inner, size| Watched { inner, read: 0, size, watch })
    }

    /// As [`Input::open`], reporting to `watcher`, which can also cancel.
    #[doc(hidden)]
    pub fn open_for(path: &Path, watcher: Watcher) -> Result<Self, Error> {
        Self::open_through(path, |inner, size| watcher.reading(inner, size))
    }

    fn open_through<R: Read + Send + 'static>(
        path: &Path,
        wrap: impl FnOnce(Stream, Option<u64>) -> R,
    ) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Self::from_reader("standard input", wrap(Box::new(io::stdin()), None));
        }
        let name = path.display().to_string();
        if path.is_dir() {
            let parts = folder::parts(path).map_err(|error| Place::new(&name).error(error))?;
            let size = parts.iter().map(|part| part.len).sum();
            let joined = wrap(Box::new(folder::Joined::new(parts.clone())), Some(size));
            return Ok(Self { parts, ..Self::from_reader(name, joined)? });
        }
        let file = File::open(path).map_err(|error| Place::new(&name).error(error))?;
        let size = file.metadata().ok().filter(|about| about.is_file()).map(|about| about.len());
        Self::from_reader(name, wrap(Box::new(file), size))
    }

    /// Reads from anything. `name` stands in messages, and its extension may tell the format.
    pub fn from_reader(
        name: impl Into<String>,
        reader: impl Read + Send + 'static,
    ) -> Result<Self, Error> {
        let place = Place::new(name);
        let contents = Contents::of(&place.file, Box::new(reader));
        let Contents { name, packings, head, rest } =
            contents.map_err(|error| place.error(error))?;
        let (extension, head) = (extension(&name), Cursor::new(head));
        Ok(Self { place, extension, packings, parts: Vec::new(), head, rest })
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.place.file
    }

    /// The name's extension in lower case, packings aside: `gr` for `NY.GR.gz`. In a zip archive,
    /// it is that of the file inside.
    pub fn extension(&self) -> Option<&str> {
        self.extension.as_deref()
    }

    /// Whether it is being gunzipped.
    pub fn is_gzipped(&self) -> bool {
        self.packings.contains(&Packing::Gzip)
    }

    /// Whether its bytes are not those of the file that it names.
    #[doc(hidden)]
    pub fn is_packed(&self) -> bool {
        !self.packings.is_empty()
    }

    /// The first 64 KiB after unpacking, or all if there is less. Looking does not use them up.
    pub fn head(&self) -> &[u8] {
        self.head.get_ref()
    }

    pub(crate) fn is_all_in_head(&self) -> bool {
        self.head().len() < HEAD_BYTES
    }

    /// [`Input::head`] as text without a byte-order mark: lossy, and only for telling formats apart.
    pub fn head_text(&self) -> String {
        let encoding = marked_encoding(self.head()).unwrap_or(encoding_rs::UTF_8);
        encoding.decode_with_bom_removal(self.head()).0.into_owned()
    }

    /// All the bytes.
    pub fn into_bytes(mut self) -> Result<Vec<u8>, Error> {
        contents::read_all(&mut self).map_err(|error| self.place.error(error))
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.parts.is_empty() {
            let message = "this is a folder, which is read only as a table; name a file";
            return Err(io::Error::new(io::ErrorKind::IsADirectory, message));
        }
        match self.head.read(buffer)? {
            // A terminal that has ended once would wait for more.
            0 if !self.is_all_in_head() => self.rest.read(buffer),
            count => Ok(count),
        }
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Input").field(&self.name()).finish()
    }
}

pub(crate) fn extension(name: &str) -> Option<String> {
    let name = name.to_ascii_lowercase();
    let plain = Path::new(name.strip_suffix(".gz").unwrap_or(&name));
    Some(plain.extension()?.to_str()?.into())
}

struct Watched<R, F> {
    inner: R,
    read: u64,
    size: Option<u64>,
    watch: F,
}

impl<R: Read, F: FnMut(u64, Option<u64>)> Read for Watched<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.read += count as u64;
        (self.watch)(self.read, self.size);
        Ok(count)
    }
}
