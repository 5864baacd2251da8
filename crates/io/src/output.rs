mod staged;

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::{fmt, path::Path};

use flate2::{Compression, write::GzEncoder};

use crate::{Error, error::Place, input::extension, watcher::Watcher};
use staged::{Staged, folder};

const MAX_SYMLINKS: usize = 40;

/// A file that appears whole on [`Output::commit`], or not at all. Until then, and if it is dropped
/// or the process is killed, an old file of that name stays as it was.
///
/// It keeps the old file's permissions, follows symbolic links, and gzips if the name ends in
/// `.gz`. Pipes and devices cannot be replaced, and are written as the bytes come. It is buffered.
///
/// ```
/// use std::io::Write;
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("note.txt");
/// let mut output = knear_io::Output::create(&path)?;
/// output.write_all(b"whole")?;
/// assert!(!path.exists());
/// output.commit()?;
/// assert_eq!(std::fs::read(&path)?, b"whole");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Output {
    pub(crate) place: Place,
    extension: Option<String>,
    writer: BufWriter<Packing>,
    watcher: Watcher,
}

impl Output {
    /// Gets ready to write `path`, and fails now if that cannot be done. `-` is standard output.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            return Ok(Self::stdout());
        }
        let place = Place::new(path.display().to_string());
        let sink = Sink::open(path).map_err(|error| place.error(explained(error)))?;
        let packing = if path.extension().is_some_and(|last| last.eq_ignore_ascii_case("gz")) {
            Packing::Gzip(Box::new(GzEncoder::new(sink, Compression::new(2))))
        } else {
            Packing::Plain(sink)
        };
        Ok(Self::new(place, packing))
    }

    /// Standard output.
    pub fn stdout() -> Self {
        Self::new(Place::new("standard output"), Packing::Plain(Sink::Stdout(io::stdout())))
    }

    fn new(place: Place, packing: Packing) -> Self {
        let writer = BufWriter::with_capacity(64 << 10, packing);
        Self { extension: extension(&place.file), place, writer, watcher: Watcher::default() }
    }

    /// Has the writers report to `watcher`, which can also cancel.
    #[doc(hidden)]
    #[must_use]
    pub fn watched_by(self, watcher: Watcher) -> Self {
        Self { watcher, ..self }
    }

    /// Whom to tell how much is written.
    #[doc(hidden)]
    pub fn watcher(&self) -> &Watcher {
        &self.watcher
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.place.file
    }

    /// The name's extension in lower case, `.gz` aside: `csv` for `out.CSV.gz`.
    pub fn extension(&self) -> Option<&str> {
        self.extension.as_deref()
    }

    /// Finishes the file and puts it in place.
    pub fn commit(self) -> Result<(), Error> {
        let finish = || {
            let sink = match self.writer.into_inner().map_err(io::IntoInnerError::into_error)? {
                Packing::Plain(sink) => sink,
                Packing::Gzip(encoder) => encoder.finish()?,
            };
            match sink {
                Sink::Staged(staged) => staged.commit(),
                mut stream => stream.flush(),
            }
        };
        finish().map_err(|error| self.place.error(error))
    }
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl fmt::Debug for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Output").field(&self.name()).finish()
    }
}

fn explained(error: io::Error) -> io::Error {
    let message = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist; create it, or choose another path",
        io::ErrorKind::IsADirectory => "this is a folder; name a file",
        io::ErrorKind::PermissionDenied => "no permission to write it or its folder",
        _ => return error,
    };
    io::Error::new(error.kind(), message)
}

enum Packing {
    Plain(Sink),
    Gzip(Box<GzEncoder<Sink>>),
}

impl Write for Packing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Plain(sink) => sink.write(bytes),
            Self::Gzip(encoder) => encoder.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Plain(sink) => sink.flush(),
            Self::Gzip(encoder) => encoder.flush(),
        }
    }
}

enum Sink {
    Stdout(io::Stdout),
    Stream(File),
    Staged(Staged),
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        let stream = || OpenOptions::new().append(true).open(path).map(Self::Stream);
        if path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if fs::metadata(path).is_ok_and(|about| !about.is_file()) {
            return stream();
        }
        let mut target = std::path::absolute(path)?;
        for _ in 0..MAX_SYMLINKS {
            // These stand for a file that the shell has opened, and goes on using.
            if target.starts_with("/dev/fd") || target.starts_with("/proc") {
                return stream();
            }
            let Ok(link) = fs::read_link(&target) else { break };
            target = folder(&target).join(link);
        }
        Staged::create(target).map(Self::Staged)
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stdout(stdout) => stdout.write(bytes),
            Self::Stream(file) | Self::Staged(Staged { file, .. }) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stdout(stdout) => stdout.flush(),
            Self::Stream(_) | Self::Staged(_) => Ok(()),
        }
    }
}
