//! Opening a file, and telling the formats that `knear-io` does not read.

use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::path::Path;

use knear_io::{Input, watcher::Watcher};

use crate::{Error, Format, OpenOptions};

impl OpenOptions {
    pub(super) fn input(&self, path: &Path) -> Result<Input, Error> {
        self.progress.begin("reading");
        Ok(Input::open_for(path, self.watcher())?)
    }

    pub(super) fn watcher(&self) -> Watcher {
        Watcher(Some(self.progress.clone()))
    }

    #[cfg(feature = "geo")]
    pub(super) fn given_crs(&self) -> Result<Option<crate::geo::GivenCrs<'_>>, Error> {
        self.crs.as_deref().map(crate::geo::GivenCrs::new).transpose()
    }
}

/// The format of a file that is not for `knear-io`. Content counts for more than the name.
pub(crate) fn own_format(input: &Input) -> Option<Format> {
    const PBF_START: &[u8] = b"\x0a\x09OSMHeader";
    let head = input.head();
    if head.starts_with(&knear_store::MAGIC) {
        Some(Format::Knear)
    } else if head.get(4..).is_some_and(|head| head.starts_with(PBF_START))
        || is_osm_xml(&input.head_text())
    {
        Some(Format::OsmPbf)
    } else if is_json(&input.head_text()) {
        Some(Format::GeoJson)
    } else {
        match input.extension()? {
            "osm" => Some(Format::OsmPbf),
            other => Format::from_extension(other).filter(|format| format.exchange().is_none()),
        }
    }
}

fn is_json(text: &str) -> bool {
    text.chars().filter(|letter| !letter.is_whitespace()).take(2).eq(['{', '"'])
}

/// Whether the first element is `<osm>`, or a file of changes to one.
fn is_osm_xml(text: &str) -> bool {
    let mut rest = text.trim_start();
    while rest.starts_with("<?") || rest.starts_with("<!") {
        let end = if rest.starts_with("<!--") { "-->" } else { ">" };
        rest = rest.split_once(end).map_or("", |(_, after)| after.trim_start());
    }
    rest.starts_with("<osm")
}

pub(crate) trait Seekable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Seekable for T {}

/// The file itself if it is a plain one, else its bytes in memory.
pub(crate) fn seekable(
    input: Input,
    path: &Path,
    watcher: Watcher,
) -> Result<Box<dyn Seekable>, Error> {
    if !input.is_packed() && path != Path::new("-") && path.is_file() {
        // On some systems, opening /dev/stdin again goes on where the first reader stopped.
        let mut file = File::open(path).map_err(Error::system)?;
        file.rewind().map_err(Error::system)?;
        let size = file.metadata().ok().map(|about| about.len());
        return Ok(Box::new(watcher.reading(file, size)));
    }
    Ok(Box::new(Cursor::new(input.into_bytes()?)))
}

/// An OpenStreetMap extract as PBF, whether it is that or XML.
pub(crate) fn extract(input: Input, path: &Path) -> Result<Box<dyn Seekable>, Error> {
    #[cfg(feature = "geo")]
    if input.head_text().trim_start().starts_with('<') {
        return Ok(Box::new(Cursor::new(knear_geo::pbf_from_xml(input)?)));
    }
    seekable(input, path, Watcher::default())
}

/// The error for `_data` that only the feature `geo` can use.
#[cfg(not(feature = "geo"))]
pub(crate) fn without_geo<T, U>(_data: T, _name: &str) -> Result<U, Error> {
    Err(Error::input("this build has no OpenStreetMap or points; build it with the feature `geo`"))
}
