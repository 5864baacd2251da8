//! Takes the packings off a stream, one after the other.

use std::io::{self, Cursor, Read};

use knear_graph::memory;

use super::archive::Member;
use super::packing::{Packing, Stream};
use super::read_ahead::ReadAhead;
use super::unpacked::{PackedBytes, Unpacked, refused};

pub(super) const HEAD_BYTES: usize = 64 << 10;
const MAX_PACKINGS: usize = 3;

pub(super) struct Contents {
    /// In lower case, and without the extensions of the packings.
    pub(super) name: String,
    /// From the outside in.
    pub(super) packings: Vec<Packing>,
    pub(super) head: Vec<u8>,
    pub(super) rest: Stream,
}

impl Contents {
    pub(super) fn of(name: &str, mut rest: Stream) -> io::Result<Self> {
        let head = read_head(&mut rest)?;
        let mut contents =
            Self { name: name.to_ascii_lowercase(), packings: Vec::new(), head, rest };
        let mut outermost = None;
        while let Some(packing) = contents.packing() {
            if contents.packings.len() == MAX_PACKINGS {
                let problem = format!("it is packed more than the limit of {MAX_PACKINGS} times");
                return Err(refused(problem + "; unpack it first"));
            }
            if !contents.unpack(packing, &mut outermost)? {
                break;
            }
        }
        if !contents.packings.is_empty() && contents.head.len() == HEAD_BYTES {
            contents.rest = Box::new(ReadAhead::spawn(contents.rest)?);
        }
        Ok(contents)
    }

    fn packing(&self) -> Option<Packing> {
        let named = Packing::Brotli.strip_extension(&self.name).map(|_| Packing::Brotli);
        Packing::marked(&self.head).or(named)
    }

    /// Returns false for a zip archive that stays as it is.
    fn unpack(
        &mut self,
        packing: Packing,
        outermost: &mut Option<PackedBytes>,
    ) -> io::Result<bool> {
        let mut packed = self.take_stream();
        if packing == Packing::Zip {
            // The list of files is at the end, and a pipe cannot seek.
            let archive = read_all(&mut packed)?;
            let Some(member) = Member::sole(&archive)? else {
                self.set_stream(Box::new(Cursor::new(archive)))?;
                return Ok(false);
            };
            self.name = member.name.to_ascii_lowercase();
            self.set_stream(member.open(archive, outermost))?;
        } else {
            let stem = packing.strip_extension(&self.name).unwrap_or(&self.name);
            self.name.truncate(stem.len());
            self.set_stream(Box::new(Unpacked::new(packing, packed, outermost)))?;
        }
        self.packings.push(packing);
        Ok(true)
    }

    fn take_stream(&mut self) -> Stream {
        let head = Cursor::new(std::mem::take(&mut self.head));
        let rest = std::mem::replace(&mut self.rest, Box::new(io::empty()));
        if head.get_ref().len() < HEAD_BYTES { Box::new(head) } else { Box::new(head.chain(rest)) }
    }

    fn set_stream(&mut self, stream: Stream) -> io::Result<()> {
        self.rest = stream;
        self.head = read_head(&mut self.rest)?;
        Ok(())
    }
}

fn read_head(stream: &mut Stream) -> io::Result<Vec<u8>> {
    let mut head = Vec::with_capacity(HEAD_BYTES);
    stream.take(HEAD_BYTES as u64).read_to_end(&mut head)?;
    Ok(head)
}

/// All that is left of `stream`, or an error where that does not fit in memory.
pub(super) fn read_all(stream: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    loop {
        memory::reserve(&mut bytes, HEAD_BYTES)?;
        let room = bytes.capacity() - bytes.len();
        // A buffer that is filled to the brim would grow by itself.
        if stream.take(room as u64 - 1).read_to_end(&mut bytes)? < room - 1 {
            return Ok(bytes);
        }
    }
}
