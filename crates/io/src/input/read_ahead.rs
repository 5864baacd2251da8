//! Unpacks on a thread of its own, as `zcat |` would: it takes about as long as parsing does.

use std::io::{self, Cursor, Read};
use std::{sync::mpsc, thread};

const CHUNK_BYTES: usize = 128 << 10;
const CHUNKS_AHEAD: usize = 8;

pub(super) struct ReadAhead {
    /// An empty chunk marks the end, so that a thread that died is not taken for one.
    chunks: Option<mpsc::Receiver<io::Result<Vec<u8>>>>,
    current: Cursor<Vec<u8>>,
}

impl ReadAhead {
    /// The thread ends with the data, or once this is dropped.
    pub(super) fn spawn(mut decoder: impl Read + Send + 'static) -> io::Result<Self> {
        let (sender, receiver) = mpsc::sync_channel(CHUNKS_AHEAD);
        thread::Builder::new().spawn(move || {
            loop {
                let mut chunk = Vec::with_capacity(CHUNK_BYTES);
                let count = (&mut decoder).take(CHUNK_BYTES as u64).read_to_end(&mut chunk);
                let is_last = !matches!(count, Ok(1..));
                if sender.send(count.map(|_| chunk)).is_err() || is_last {
                    break;
                }
            }
        })?;
        Ok(Self { chunks: Some(receiver), current: Cursor::default() })
    }
}

impl Read for ReadAhead {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.position() == self.current.get_ref().len() as u64
            && let Some(chunks) = &self.chunks
        {
            self.current = Cursor::new(chunks.recv().map_err(io::Error::other)??);
            if self.current.get_ref().is_empty() {
                self.chunks = None;
            }
        }
        self.current.read(buffer)
    }
}
