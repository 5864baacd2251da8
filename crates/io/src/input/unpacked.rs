//! Runs a decoder within limits, and puts its complaints in a user's words.

use std::io::{self, BufReader, Read};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::packing::{MAX_WINDOW_BYTES, Packing, Stream};

/// Data may unpack to this many bytes, and beyond them to [`MAX_RATIO`] times its size.
const FREE_BYTES: u64 = 64 << 20;
/// Twice what gzip can reach.
const MAX_RATIO: u64 = 2000;

/// How many bytes have been read of the outermost packing.
pub(super) type PackedBytes = Arc<AtomicU64>;

/// What became of the packed bytes. Decoders drop or reword such news.
#[derive(Default)]
struct Supply {
    failure: Option<io::Error>,
    has_ended: bool,
}

fn locked(supply: &Mutex<Supply>) -> MutexGuard<'_, Supply> {
    supply.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Source {
    packed: Stream,
    count: PackedBytes,
    supply: Arc<Mutex<Supply>>,
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.packed.read(buffer) {
                Ok(count) => {
                    self.count.fetch_add(count as u64, Relaxed);
                    locked(&self.supply).has_ended = count == 0;
                    return Ok(count);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    locked(&self.supply).failure = Some(error);
                    return Err(io::ErrorKind::Other.into());
                }
            }
        }
    }
}

pub(super) struct Unpacked {
    packing: Packing,
    decoder: Stream,
    supply: Arc<Mutex<Supply>>,
    packed_bytes: PackedBytes,
    bytes: u64,
}

impl Unpacked {
    /// The first layer to be opened fills `outermost`, by which all are measured.
    pub(super) fn new(
        packing: Packing,
        packed: Stream,
        outermost: &mut Option<PackedBytes>,
    ) -> Self {
        let (count, supply) = (PackedBytes::default(), Arc::default());
        let packed_bytes = Arc::clone(outermost.get_or_insert_with(|| Arc::clone(&count)));
        let source = Source { packed, count, supply: Arc::clone(&supply) };
        let decoder = packing.decoder(BufReader::with_capacity(64 << 10, source));
        Self { packing, decoder, supply, packed_bytes, bytes: 0 }
    }

    fn explained(&self, error: &io::Error) -> io::Error {
        let mut supply = locked(&self.supply);
        if let Some(failure) = supply.failure.take() {
            return failure;
        }
        let packing = self.packing;
        match error.kind() {
            io::ErrorKind::OutOfMemory => refused(format!(
                "the {packing} data needs more memory to unpack than is free, or than the limit of \
                 {} MiB; unpack it first",
                MAX_WINDOW_BYTES >> 20
            )),
            io::ErrorKind::Unsupported => {
                refused(format!("this kind of {packing} data is not read; unpack it first"))
            }
            io::ErrorKind::UnexpectedEof => broken(packing, "cut off"),
            _ => broken(packing, if supply.has_ended { "cut off" } else { "damaged" }),
        }
    }
}

impl Read for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(buffer).map_err(|error| self.explained(&error))?;
        self.bytes += count as u64;
        if self.bytes > FREE_BYTES.max(self.packed_bytes.load(Relaxed).saturating_mul(MAX_RATIO)) {
            return Err(refused(format!(
                "it unpacks to more than the limit of {MAX_RATIO} times its size; if that is \
                 right, unpack it first"
            )));
        }
        Ok(count)
    }
}

pub(super) fn broken(packing: Packing, state: &str) -> io::Error {
    refused(format!("the {packing} data is {state}; copy or download the file again"))
}

pub(super) fn refused(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}
