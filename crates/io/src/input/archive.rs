//! The one file in a zip archive.

use std::io::{self, Cursor, Read};

use flate2::CrcReader;
use zip::{CompressionMethod, ZipArchive};

use super::packing::{Packing, Stream};
use super::unpacked::{PackedBytes, Unpacked, broken, refused};

/// The one file of data in an archive.
pub(super) struct Member {
    pub(super) name: String,
    /// None if it is stored as it is.
    packing: Option<Packing>,
    start: u64,
    len: u64,
    checksum: u32,
}

impl Member {
    /// None for an archive of several files, such as a workbook or a shapefile, which is left to
    /// the reader of that format. So is one with no list of files.
    pub(super) fn sole(archive: &[u8]) -> io::Result<Option<Self>> {
        let Ok(mut archive) = ZipArchive::new(Cursor::new(archive)) else { return Ok(None) };
        let names = archive.file_names_raw().map(|name| String::from_utf8_lossy(name));
        let files: Vec<_> = names.enumerate().filter(|(_, name)| is_data(name)).take(2).collect();
        let [(index, name)] = &files[..] else { return Ok(None) };
        let (index, name) = (*index, name.to_string());
        let file = archive.by_index_raw(index).map_err(|_| broken(Packing::Zip, "damaged"))?;
        if file.encrypted() {
            return Err(refused("the zip archive has a password; unpack it first".into()));
        }
        let methods = [
            (CompressionMethod::STORE, None),
            (CompressionMethod::DEFLATE, Some(Packing::Zip)),
            (CompressionMethod::BZIP2, Some(Packing::Bzip2)),
            (CompressionMethod::XZ, Some(Packing::Xz)),
            (CompressionMethod::ZSTD, Some(Packing::Zstd)),
        ];
        let Some(&(_, packing)) = methods.iter().find(|(method, _)| *method == file.compression())
        else {
            return Err(refused("the zip archive's method is not read; unpack it first".into()));
        };
        let start = file.data_start().ok_or_else(|| broken(Packing::Zip, "damaged"))?;
        Ok(Some(Self { name, packing, start, len: file.compressed_size(), checksum: file.crc32() }))
    }

    pub(super) fn open(&self, archive: Vec<u8>, outermost: &mut Option<PackedBytes>) -> Stream {
        let mut archive = Cursor::new(archive);
        archive.set_position(self.start);
        let mut bytes: Stream = Box::new(archive.take(self.len));
        if let Some(packing) = self.packing {
            bytes = Box::new(Unpacked::new(packing, bytes, outermost));
        }
        Box::new(Checked { bytes: CrcReader::new(bytes), checksum: self.checksum })
    }
}

/// Folders, what macOS adds, and the notes that come with a download are no data.
fn is_data(path: &str) -> bool {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path).to_ascii_lowercase();
    let stem = name.split('.').next().unwrap_or(&name);
    !matches!(stem, "" | "readme" | "license" | "licence" | "copying")
}

struct Checked {
    bytes: CrcReader<Stream>,
    checksum: u32,
}

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.bytes.read(buffer)? {
            0 if !buffer.is_empty() && self.bytes.crc().sum() != self.checksum => {
                Err(broken(Packing::Zip, "damaged"))
            }
            count => Ok(count),
        }
    }
}
