//! Finds the packed blocks of a file, and unpacks them.

use std::io::{Read, Seek, SeekFrom};

use flate2::{Decompress, FlushDecompress, Status};
use knear_engine::Stage;
use knear_graph::memory;
use ruzstd::decoding::FrameDecoder;

use super::wire::{Damage, Fields, index};
use crate::Error;

const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];
/// The format's limits, in bytes. They bound what a damaged length can make us allocate.
const LONGEST_HEADER: usize = 64 << 10;
const LONGEST_BLOCK: usize = 32 << 20;

/// Where a packed block lies.
#[derive(Clone, Copy)]
pub(super) struct Blob {
    /// The start of its header, by which errors name it.
    offset: u64,
    start: u64,
    len: usize,
}

impl Blob {
    pub(super) fn damaged(self, reason: Damage) -> Error {
        damaged(self.offset, reason)
    }

    fn end(self) -> u64 {
        self.start + self.len as u64
    }
}

fn damaged(offset: u64, reason: Damage) -> Error {
    Error::DamagedPbf { offset, reason: reason.to_owned() }
}

/// The blocks of data, after checking the file's header and that the blocks fill the file exactly.
pub(super) fn list(source: &mut (impl Read + Seek), stage: Stage) -> Result<Vec<Blob>, Error> {
    let size = source.seek(SeekFrom::End(0))?;
    let mut offset = check_header(source, size).map_err(|error| match error {
        Error::DamagedPbf { .. } => Error::NotPbf,
        other => other,
    })?;
    let mut blobs = Vec::new();
    while offset < size {
        stage.report(index(offset), index(size))?;
        let (blob, is_data) = locate(source, offset, size)?;
        if is_data {
            blobs.push(blob);
        }
        offset = blob.end();
    }
    Ok(blobs)
}

/// Returns where the header ends.
fn check_header(source: &mut (impl Read + Seek), size: u64) -> Result<u64, Error> {
    let (blob, false) = locate(source, 0, size)? else { return Err(Error::NotPbf) };
    let mut unpacker = Unpacker::new();
    unpacker.load(source, blob)?;
    let mut fields = Fields(unpacker.unpack(blob)?);
    while let Some((number, value)) = fields.read().map_err(|_| Error::NotPbf)? {
        if number == 4 {
            let required = String::from_utf8_lossy(value.bytes().map_err(|_| Error::NotPbf)?);
            if !KNOWN_FEATURES.contains(&&*required) {
                return Err(Error::UnsupportedPbf(required.into_owned()));
            }
        }
    }
    Ok(blob.end())
}

/// The blob whose header is at `offset`, and whether it holds data.
fn locate(source: &mut (impl Read + Seek), offset: u64, size: u64) -> Result<(Blob, bool), Error> {
    let check_end = |end: u64| match end <= size {
        true => Ok(()),
        false => Err(damaged(offset, "the file ends inside it")),
    };
    let mut len = [0; 4];
    check_end(offset + 4)?;
    source.seek(SeekFrom::Start(offset))?;
    source.read_exact(&mut len)?;
    let len = u32::from_be_bytes(len) as usize;
    if len > LONGEST_HEADER {
        return Err(damaged(offset, "its header is too long"));
    }
    let start = offset + 4 + len as u64;
    check_end(start)?;
    let mut header = vec![0; len];
    source.read_exact(&mut header)?;
    let (len, is_data) = parse_header(&header).map_err(|reason| damaged(offset, reason))?;
    let blob = Blob { offset, start, len };
    check_end(blob.end())?;
    Ok((blob, is_data))
}

fn parse_header(header: &[u8]) -> Result<(usize, bool), Damage> {
    let (mut fields, mut kind, mut len) = (Fields(header), None, None);
    while let Some((number, value)) = fields.read()? {
        match number {
            1 => kind = Some(value.bytes()?),
            3 => len = Some(index(value.number()?)),
            _ => {}
        }
    }
    let len = len.filter(|&len| len <= LONGEST_BLOCK).ok_or("its length is impossible")?;
    match kind {
        Some(b"OSMData") => Ok((len, true)),
        Some(b"OSMHeader") => Ok((len, false)),
        // The format lets programs add their own. But skipping one that may be `OSMData` would
        // turn a flipped bit into thousands of missing streets.
        Some(own) if own.len() != "OSMData".len() && !own.starts_with(b"OSMH") => Ok((len, false)),
        _ => Err("its type is unknown"),
    }
}

/// One thread's buffers.
pub(super) struct Unpacker {
    packed: Vec<u8>,
    unpacked: Vec<u8>,
    zlib: Decompress,
}

enum Content<'a> {
    Raw(&'a [u8]),
    Zlib(&'a [u8]),
    Lz4(&'a [u8]),
    Zstd(&'a [u8]),
    Other(&'static str),
}

impl Unpacker {
    pub(super) fn new() -> Self {
        Self { packed: Vec::new(), unpacked: Vec::new(), zlib: Decompress::new(true) }
    }

    pub(super) fn load(
        &mut self,
        source: &mut (impl Read + Seek),
        blob: Blob,
    ) -> Result<(), Error> {
        self.packed.resize(blob.len, 0);
        source.seek(SeekFrom::Start(blob.start))?;
        Ok(source.read_exact(&mut self.packed)?)
    }

    /// The block in `blob`, which was loaded last.
    pub(super) fn unpack(&mut self, blob: Blob) -> Result<&[u8], Error> {
        let (content, len) = parse_blob(&self.packed).map_err(|reason| blob.damaged(reason))?;
        let Self { unpacked, zlib, .. } = self;
        let unpacked_len = match content {
            Content::Raw(block) => return Ok(block),
            Content::Other(name) => return Err(Error::PbfCompression(name)),
            Content::Zlib(stream) => inflate(zlib, stream, room(unpacked, len)?),
            Content::Lz4(stream) => lz4_flex::block::decompress_into(stream, room(unpacked, len)?)
                .map_err(|_| "it is packed with LZ4, and does not unpack"),
            Content::Zstd(stream) => FrameDecoder::new()
                .decode_all(stream, room(unpacked, len)?)
                .map_err(|_| "it is packed with zstd, and does not unpack"),
        };
        Ok(&unpacked[..unpacked_len.map_err(|reason| blob.damaged(reason))?])
    }
}

fn room(buffer: &mut Vec<u8>, len: usize) -> std::io::Result<&mut [u8]> {
    if buffer.len() < len {
        memory::ensure_room(len.next_power_of_two())?;
        *buffer = vec![0; len.next_power_of_two()];
    }
    Ok(&mut buffer[..len])
}

fn inflate(zlib: &mut Decompress, stream: &[u8], block: &mut [u8]) -> Result<usize, Damage> {
    zlib.reset(true);
    match zlib.decompress(stream, block, FlushDecompress::Finish) {
        Ok(Status::StreamEnd) => Ok(zlib.total_out() as usize),
        _ => Err("it does not unpack"),
    }
}

/// What a blob holds, and the most bytes that this unpacks to.
fn parse_blob(blob: &[u8]) -> Result<(Content<'_>, usize), Damage> {
    let (mut fields, mut content, mut len) = (Fields(blob), None, LONGEST_BLOCK);
    while let Some((number, value)) = fields.read()? {
        match number {
            1 => content = Some(Content::Raw(value.bytes()?)),
            2 => len = index(value.number()?),
            3 => content = Some(Content::Zlib(value.bytes()?)),
            4 => content = Some(Content::Other("LZMA")),
            5 => content = Some(Content::Other("bzip2")),
            6 => content = Some(Content::Lz4(value.bytes()?)),
            7 => content = Some(Content::Zstd(value.bytes()?)),
            _ => content = content.or(Some(Content::Other("a method that is not known"))),
        }
    }
    if len > LONGEST_BLOCK {
        return Err("its unpacked length is impossible");
    }
    Ok((content.ok_or("it is empty")?, len))
}
