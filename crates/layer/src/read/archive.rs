//! Zip archives: shapefiles, workbooks and GTFS feeds. Nothing is unpacked to its own name.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::Path;

use zip::{ZipArchive, result::ZipError};

use super::format::Format;
use crate::error::{Error, quoted};

/// The most that a member may unpack to. No part of a shapefile can be larger.
const MAX_MEMBER_BYTES: u64 = 4 << 30;
pub(super) const WHAT: &str = "zip archive";

pub(super) trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

/// An open zip archive.
pub struct Archive {
    pub(super) name: String,
    zip: ZipArchive<Box<dyn Seekable>>,
    /// The path of each file, and its place in `zip`.
    members: Vec<(String, usize)>,
}

impl Archive {
    /// The archive at `path`, if that is one with layers, a workbook or a GTFS feed.
    pub fn open(path: &Path) -> Result<Option<Self>, Error> {
        let mut magic = [0; 4];
        let file = path.is_file().then(|| File::open(path).ok()).flatten();
        let Some(mut file) = file.filter(|_| path != Path::new("-")) else { return Ok(None) };
        let is_zip = file.read_exact(&mut magic).is_ok() && magic == *b"PK\x03\x04";
        // On some systems, all who open /dev/stdin share one position.
        file.rewind()?;
        if !is_zip {
            return Ok(None);
        }
        let archive = Self::new(path.display().to_string(), Box::new(BufReader::new(file)))?;
        let has_layers = !archive.layer_paths().is_empty() || archive.stops().is_some();
        Ok((has_layers || archive.is_workbook()).then_some(archive))
    }

    pub(super) fn new(name: String, source: Box<dyn Seekable>) -> Result<Self, Error> {
        let zip = ZipArchive::new(source).map_err(unreadable)?;
        let mut members = Vec::new();
        for (index, path) in zip.file_names().enumerate() {
            let path = path.map_err(unreadable)?.replace('\\', "/");
            // macOS adds a hidden twin of each file.
            if !path.ends_with('/') && !file_name(&path).starts_with("._") {
                members.push((path, index));
            }
        }
        members.sort();
        Ok(Self { name, zip, members })
    }

    pub(super) fn is_workbook(&self) -> bool {
        self.paths().any(|path| path.eq_ignore_ascii_case("xl/workbook.xml"))
    }

    /// The path of the stops of a GTFS feed.
    pub(super) fn stops(&self) -> Option<String> {
        let mut stops = self.paths().filter(|path| file_name(path) == "stops.txt");
        stops.next().filter(|_| stops.next().is_none()).map(Into::into)
    }

    /// The paths of the files that hold layers. Of a shapefile only the `.shp` counts.
    pub(super) fn layer_paths(&self) -> Vec<String> {
        let holds_layers = |path: &&str| {
            let extension = split_extension(path).1.to_ascii_lowercase();
            match Format::from_extension(&extension) {
                Some(Format::Shapefile) => extension == "shp",
                format => format.is_some_and(|format| format != Format::Zip),
            }
        };
        self.paths().filter(holds_layers).map(Into::into).collect()
    }

    pub(super) fn paths(&self) -> impl Iterator<Item = &str> {
        self.members.iter().map(|(path, _)| path.as_str())
    }

    /// The file at `path`, whose extension may be in any case.
    pub(super) fn member(&mut self, path: &str) -> Result<Option<impl Read + use<'_>>, Error> {
        let exact = self.members.binary_search_by(|(it, _)| it.as_str().cmp(path)).ok();
        let found = exact.or_else(|| self.paths().position(|it| it.eq_ignore_ascii_case(path)));
        let Some(at) = found else { return Ok(None) };
        let member = self.zip.by_index(self.members[at].1).map_err(unreadable)?;
        let size = member.size();
        if size > MAX_MEMBER_BYTES {
            let problem = format!("{} unpacks to more than 4 GiB; unpack it first", quoted(path));
            return Err(Error::input(problem));
        }
        // One byte more lets the reader reach the end, where it checks the sum.
        Ok(Some(member.take(size + 1)))
    }

    pub(super) fn bytes(&mut self, path: &str) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        if let Some(mut member) = self.member(path)? {
            member.read_to_end(&mut bytes).map_err(|error| Error::reading(WHAT, error))?;
        }
        Ok(bytes)
    }

    /// The packed bytes, once all members are known to be whole and to unpack to at most `limit`.
    #[cfg(feature = "xlsx")]
    pub(super) fn into_checked(mut self, limit: u64) -> Result<Option<Box<dyn Seekable>>, Error> {
        let mut left = limit;
        for index in 0..self.zip.len() {
            let mut member = self.zip.by_index(index).map_err(unreadable)?.take(left + 1);
            let size = io::copy(&mut member, &mut io::sink());
            let size = size.map_err(|error| Error::reading(WHAT, error))?;
            let Some(rest) = left.checked_sub(size) else { return Ok(None) };
            left = rest;
        }
        Ok(Some(self.zip.into_inner()))
    }
}

fn unreadable(error: ZipError) -> Error {
    match error {
        ZipError::Io(error) if error.kind() == io::ErrorKind::OutOfMemory => Error::Io(error),
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            Error::input("the zip archive has a password or an unusual packing; unpack it first")
        }
        error => Error::damaged(WHAT, error),
    }
}

pub(super) fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

pub(super) fn split_extension(path: &str) -> (&str, &str) {
    path.rsplit_once('.').unwrap_or((path, ""))
}
