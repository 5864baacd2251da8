//! Writes the frame of a file: magic, version, header, arrays and checksum.

use std::io::{self, Write};

use crate::MAGIC;
use crate::header::Header;

const CHUNK_BYTES: usize = 64 << 10;

/// Whom to tell the share that is written, and about how many bytes there will be.
pub(crate) type Reporting<'a> = (&'a dyn Fn(f64) -> io::Result<()>, usize);

pub(crate) struct Sink<'a> {
    writer: &'a mut dyn Write,
    checksum: crc32fast::Hasher,
    written: usize,
    progress: Reporting<'a>,
}

impl<'a> Sink<'a> {
    pub(crate) fn start(
        writer: &'a mut dyn Write,
        version: u32,
        header: &Header,
        progress: Reporting<'a>,
    ) -> io::Result<Self> {
        let mut sink = Self { writer, checksum: crc32fast::Hasher::new(), written: 0, progress };
        let header = header.encode()?;
        sink.write(&[&MAGIC[..], &version.to_le_bytes()].concat())?;
        sink.bytes(&header)?;
        Ok(sink)
    }

    /// Writes an array of bytes.
    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.shape(1, bytes.len())?;
        bytes.chunks(16 * CHUNK_BYTES).try_for_each(|chunk| self.write(chunk))
    }

    /// Writes an array at the least width that holds its values.
    pub(crate) fn array(&mut self, values: impl Iterator<Item = u64> + Clone) -> io::Result<()> {
        let (count, bits) = values.clone().fold((0, 0), |(n, bits), value| (n + 1, bits | value));
        match bits {
            0..=0xff => self.values::<1>(count, values),
            0x100..=0xffff => self.values::<2>(count, values),
            0x1_0000..=0xffff_ffff => self.values::<4>(count, values),
            _ => self.values::<8>(count, values),
        }
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        self.writer.write_all(&self.checksum.finalize().to_le_bytes())?;
        self.writer.flush()
    }

    fn values<const WIDTH: usize>(
        &mut self,
        count: usize,
        mut values: impl Iterator<Item = u64>,
    ) -> io::Result<()> {
        self.shape(WIDTH as u8, count)?;
        let mut chunk = Vec::with_capacity(CHUNK_BYTES);
        values.try_for_each(|value| {
            chunk.extend_from_slice(&value.to_le_bytes()[..WIDTH]);
            if chunk.len() == CHUNK_BYTES {
                self.write(&chunk)?;
                chunk.clear();
            }
            io::Result::Ok(())
        })?;
        self.write(&chunk)
    }

    fn shape(&mut self, width: u8, count: usize) -> io::Result<()> {
        self.write(&[&[width][..], &(count as u64).to_le_bytes()].concat())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.checksum.update(bytes);
        self.written += bytes.len();
        let (report, size) = self.progress;
        report(self.written as f64 / size.max(1) as f64)?;
        self.writer.write_all(bytes)
    }
}
