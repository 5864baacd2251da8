mod gunzip;

use std::io::{self, BufReader, Cursor, Read};
use std::{fmt, fs::File, path::Path};

use flate2::bufread::MultiGzDecoder;

use crate::{Error, error::Place, text::marked_encoding, watcher::Watcher};

const HEAD_BYTES: usize = 64 << 10;
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

type Stream = Box<dyn Read + Send>;

/// A file, pipe or standard input, read once from start to end and gunzipped if need be.
pub struct Input {
    pub(crate) place: Place,
    extension: Option<String>,
    gzipped: bool,
    head: Cursor<Vec<u8>>,
    rest: Stream,
}

impl Input {
    /// Opens a path. `-` is standard input.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_watched(path, |_, _| {})
    }

    /// Opens a path, and tells `watch` from time to time how many of its bytes have been read and,
    /// for a regular file, how many it has. Both are counted before gunzipping, which runs on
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
        let mut rest: Stream = Box::new(reader);
        let mut head = read_head(&mut rest).map_err(|error| place.error(error))?;
        let gzipped = head.starts_with(GZIP_MAGIC);
        if gzipped {
            (head, rest) = gunzipped(head, rest).map_err(|error| place.error(error))?;
        }
        let extension = extension(&place.file);
        Ok(Self { place, extension, gzipped, head: Cursor::new(head), rest })
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.place.file
    }

    /// The name's extension in lower case, `.gz` aside: `gr` for `NY.GR.gz`.
    pub fn extension(&self) -> Option<&str> {
        self.extension.as_deref()
    }

    /// Whether it is being gunzipped.
    pub fn is_gzipped(&self) -> bool {
        self.gzipped
    }

    /// The first 64 KiB after gunzipping, or all if there is less. Looking does not use them up.
    pub fn head(&self) -> &[u8] {
        self.head.get_ref()
    }

    /// [`Input::head`] as text without a byte-order mark: lossy, and only for telling formats apart.
    pub fn head_text(&self) -> String {
        let encoding = marked_encoding(self.head()).unwrap_or(encoding_rs::UTF_8);
        encoding.decode_with_bom_removal(self.head()).0.into_owned()
    }

    /// All the bytes.
    pub fn into_bytes(mut self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.read_to_end(&mut bytes).map_err(|error| self.place.error(error))?;
        Ok(bytes)
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.head.read(buffer)? {
            // A terminal that has ended once would wait for more.
            0 if self.head().len() == HEAD_BYTES => self.rest.read(buffer),
            count => Ok(count),
        }
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Input").field(&self.name()).finish()
    }
}

fn read_head(stream: &mut Stream) -> io::Result<Vec<u8>> {
    let mut head = Vec::with_capacity(HEAD_BYTES);
    stream.take(HEAD_BYTES as u64).read_to_end(&mut head)?;
    Ok(head)
}

fn gunzipped(head: Vec<u8>, rest: Stream) -> io::Result<(Vec<u8>, Stream)> {
    let packed = BufReader::with_capacity(HEAD_BYTES, Cursor::new(head).chain(rest));
    let mut stream: Stream = Box::new(MultiGzDecoder::new(packed));
    let head = read_head(&mut stream).map_err(gunzip::explained)?;
    if head.len() == HEAD_BYTES {
        stream = Box::new(gunzip::ReadAhead::spawn(stream)?);
    }
    Ok((head, stream))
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
