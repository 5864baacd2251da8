//! Reads the frame of a file, and never believes a count that the file is too short for.

use std::io::{Read, Seek, SeekFrom};

use bytemuck::Zeroable;
use knear_graph::memory;

use crate::error::require;
use crate::header::Header;
use crate::{Error, MAGIC, VERSION};

/// Small enough to stay in the cache between the checksum and the widening.
const CHUNK_BYTES: usize = 64 << 10;
const CHECKSUM_BYTES: u64 = 4;

/// What an array is read into.
pub(crate) trait Element: Zeroable {
    fn from_word(word: u64) -> Self;
}

macro_rules! element {
    ($($type:ty => $convert:expr),*) => {$(
        impl Element for $type {
            #[inline]
            fn from_word(word: u64) -> Self {
                $convert(word)
            }
        }
    )*};
}
element!(u8 => |w| w as u8, u32 => |w| w as u32, u64 => u64::from, f64 => f64::from_bits);

pub(crate) struct Source<'a> {
    reader: &'a mut dyn Read,
    pub(crate) version: u32,
    /// The bytes before the checksum that are not read yet.
    remaining: u64,
    checksum: crc32fast::Hasher,
    chunk: Vec<u8>,
}

impl<'a> Source<'a> {
    pub(crate) fn open(reader: &'a mut (impl Read + Seek)) -> Result<Self, Error> {
        let start = reader.stream_position()?;
        let len = reader.seek(SeekFrom::End(0))?.saturating_sub(start);
        reader.seek(SeekFrom::Start(start))?;

        let (checksum, chunk) = (crc32fast::Hasher::new(), vec![0; CHUNK_BYTES]);
        let mut source = Self { reader, version: 0, remaining: len, checksum, chunk };
        if !MAGIC.starts_with(source.take(len.min(MAGIC.len() as u64) as usize)?) {
            return Err(Error::NotKnear);
        }
        let version = u32::from_le_bytes(source.fixed()?);
        if !(1..=VERSION).contains(&version) {
            return Err(Error::Version(version));
        }
        source.version = version;
        source.remaining = source.remaining.checked_sub(CHECKSUM_BYTES).ok_or(Error::CutShort)?;
        Ok(source)
    }

    pub(crate) fn header(&mut self) -> Result<Header, Error> {
        Header::decode(&self.array()?)
    }

    pub(crate) fn array<T: Element>(&mut self) -> Result<Vec<T>, Error> {
        self.array_after(0)
    }

    /// Reads an array, and puts `zeros` zeros before it.
    pub(crate) fn array_after<T: Element>(&mut self, zeros: usize) -> Result<Vec<T>, Error> {
        let [width] = self.fixed()?;
        let count = u64::from_le_bytes(self.fixed()?);
        let fits = width.is_power_of_two() && usize::from(width) <= size_of::<T>();
        require(fits, "an array has the wrong width")?;
        let count = usize::try_from(count).ok().filter(|_| count <= self.remaining / width as u64);
        let mut values = memory::zeroed(zeros + count.ok_or(Error::CutShort)?)?;
        match width {
            1 => self.fill::<1, T>(&mut values[zeros..])?,
            2 => self.fill::<2, T>(&mut values[zeros..])?,
            4 => self.fill::<4, T>(&mut values[zeros..])?,
            _ => self.fill::<8, T>(&mut values[zeros..])?,
        }
        Ok(values)
    }

    /// Checks the rest of the file. Where the content is invalid, damage is the likelier cause.
    pub(crate) fn finish<T>(mut self, content: Result<T, Error>) -> Result<T, Error> {
        if !matches!(content, Ok(_) | Err(Error::Invalid(_))) {
            return content;
        }
        let is_used_up = self.remaining == 0;
        while self.remaining > 0 {
            self.take(self.remaining.min(CHUNK_BYTES as u64) as usize)?;
        }
        let mut written = [0; CHECKSUM_BYTES as usize];
        self.reader.read_exact(&mut written)?;
        if u32::from_le_bytes(written) != self.checksum.finalize() {
            return Err(Error::Checksum);
        }
        let content = content?;
        require(is_used_up, "there are bytes after the last array")?;
        Ok(content)
    }

    fn fill<const WIDTH: usize, T: Element>(&mut self, values: &mut [T]) -> Result<(), Error> {
        for values in values.chunks_mut(CHUNK_BYTES / WIDTH) {
            let (encoded, _) = self.take(values.len() * WIDTH)?.as_chunks::<WIDTH>();
            for (value, encoded) in values.iter_mut().zip(encoded) {
                let mut word = [0; 8];
                word[..WIDTH].copy_from_slice(encoded);
                *value = T::from_word(u64::from_le_bytes(word));
            }
        }
        Ok(())
    }

    fn fixed<const LEN: usize>(&mut self) -> Result<[u8; LEN], Error> {
        let mut bytes = [0; LEN];
        bytes.copy_from_slice(self.take(LEN)?);
        Ok(bytes)
    }

    fn take(&mut self, len: usize) -> Result<&[u8], Error> {
        self.remaining = self.remaining.checked_sub(len as u64).ok_or(Error::CutShort)?;
        let bytes = &mut self.chunk[..len];
        self.reader.read_exact(bytes)?;
        self.checksum.update(bytes);
        Ok(bytes)
    }
}
