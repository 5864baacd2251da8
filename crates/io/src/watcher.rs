//! Progress and cancellation for reading and writing. Shared by knear's crates; not a public
//! interface.

use std::io::{self, Read, Seek, SeekFrom};

use knear_engine::Progress;

/// Tells a [`Progress`], if there is one, how far its current phase has come.
#[derive(Clone, Debug, Default)]
pub struct Watcher(pub Option<Progress>);

impl Watcher {
    /// Reports `done` of `total` steps. Once cancelled, it fails with the engine's error inside.
    pub fn report(&self, done: usize, total: usize) -> io::Result<()> {
        let Some(progress) = &self.0 else { return Ok(()) };
        progress.current().report(done, total).map_err(io::Error::other)
    }

    /// `inner`, reporting how many of its `size` bytes are read; a stream has no size.
    pub fn reading<R>(self, inner: R, size: Option<u64>) -> WatchedReader<R> {
        WatchedReader { inner, read: 0, size, watcher: self }
    }
}

/// A reader that reports to a [`Watcher`].
#[derive(Debug)]
pub struct WatchedReader<R> {
    inner: R,
    read: usize,
    size: Option<u64>,
    watcher: Watcher,
}

impl<R: Read> Read for WatchedReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.read += count;
        let (done, total) = self.size.map_or((0, 1), |size| (self.read, size as usize));
        self.watcher.report(done, total).map(|()| count)
    }
}

impl<R: Seek> Seek for WatchedReader<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.inner.seek(to)
    }
}
