//! Hands a file to the reader of its format.

use std::io::{Cursor, Read};
use std::path::Path;

use knear_io::Input;

use super::archive::{self, Archive, file_name, split_extension};
use super::format::Format;
use super::request::{Holds, Purpose, Request};
use super::{geojson, shapefile};
use crate::error::{Error, listed};
use crate::layer::{Layer, is_called};

/// What a file turned out to hold.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "it is matched at once, and never kept")]
pub enum Content {
    /// Features.
    Layer(Layer),
    /// Anything else: the file itself, or a workbook's sheet or a feed's stops as a text table.
    Other(Input),
}

impl Request<'_> {
    /// Reads `input` if it has the format of a layer. `path` is where it is, if it is a file as it
    /// stands on disk.
    pub fn read(
        &self,
        input: Input,
        path: Option<&Path>,
        format: Option<Format>,
    ) -> Result<Content, Error> {
        let Some(format) = format.or_else(|| Format::of(&input)) else {
            return self.refuse_layer().map(|()| Content::Other(input));
        };
        if !matches!(format, Format::GeoPackage | Format::Zip) {
            self.refuse_layer()?;
        }
        let layer = match format {
            #[cfg(feature = "geopackage")]
            Format::GeoPackage => super::geopackage::read(input, path, self)?,
            #[cfg(not(feature = "geopackage"))]
            Format::GeoPackage => return Err(left_out("geopackage")),
            #[cfg(feature = "flatgeobuf")]
            Format::FlatGeobuf => super::flatgeobuf::read(&input.into_bytes()?, self)?,
            #[cfg(not(feature = "flatgeobuf"))]
            Format::FlatGeobuf => return Err(left_out("flatgeobuf")),
            Format::Shapefile => shapefile::read_beside(input, path, self)?,
            Format::GeoJson => {
                let (text, warnings) = input.into_text()?;
                let mut layer = geojson::read_geojson(&text, self)?;
                layer.warnings_with_file.extend(warnings);
                layer
            }
            Format::Zip => {
                let name = input.name().to_owned();
                return self
                    .read_archive(Archive::new(name, Box::new(Cursor::new(input.into_bytes()?)))?);
            }
        };
        Ok(Content::Layer(layer))
    }

    /// Reads the layer, the sheet or the stops that an archive holds.
    pub fn read_archive(&self, mut archive: Archive) -> Result<Content, Error> {
        if archive.is_workbook() {
            #[cfg(feature = "xlsx")]
            return super::workbook::read(archive, self).map(Content::Other);
            #[cfg(not(feature = "xlsx"))]
            return Err(left_out("xlsx"));
        }
        let mut paths = archive.layer_paths();
        paths.extend(archive.stops().filter(|_| matches!(self.purpose, Purpose::Places(_))));
        if paths.is_empty() {
            let problem = "the archive has no layer that could serve; it holds";
            return Err(Error::input(format!("{problem} {}", listed(archive.paths()))));
        }
        let layers = members_as_layers(&mut archive, &paths)?;
        // A name that is no member's may be that of a layer inside the only one.
        let is_inside = matches!(&layers[..], [(only, _)] if self.layer.is_some_and(|it| !is_called(only, it)))
            && paths[0].to_ascii_lowercase().ends_with(".gpkg");
        let (chosen, doubt) = if is_inside { (0, None) } else { self.choose(&layers)? };
        let request = Self { layer: self.layer.filter(|_| is_inside), ..self.clone() };
        let path = &paths[chosen];
        let mut content = if split_extension(path).1.eq_ignore_ascii_case("shp") {
            Content::Layer(shapefile::read_zipped(&mut archive, path, &request)?)
        } else {
            let name = format!("{}/{path}", archive.name);
            let input = Input::from_reader(name, Cursor::new(archive.bytes(path)?))?;
            if Format::of(&input) == Some(Format::Zip) {
                return Err(Error::input("the archive holds another archive; unpack it first"));
            }
            request.read(input, None, None)?
        };
        if let Content::Layer(layer) = &mut content {
            layer.about = format!("{}, zipped, file {path:?}", layer.about);
            layer.warnings.extend(doubt);
        }
        Ok(content)
    }
}

/// A member goes by its bare name, or by its path where bare names repeat.
fn members_as_layers(
    archive: &mut Archive,
    paths: &[String],
) -> Result<Vec<(String, Holds)>, Error> {
    let bare = |path| split_extension(file_name(path)).0;
    let distinct: foldhash::HashSet<_> = paths.iter().map(|path| bare(path)).collect();
    let mut layers = Vec::new();
    for path in paths {
        let mut head = Vec::new();
        if let Some(member) = archive.member(path)? {
            let read = member.take(shapefile::HEADER_BYTES as u64).read_to_end(&mut head);
            read.map_err(|error| Error::reading(archive::WHAT, error))?;
        }
        let name = if distinct.len() == paths.len() { bare(path) } else { path };
        layers.push((name.to_owned(), shapefile::holds(&head)));
    }
    Ok(layers)
}

#[cfg(not(all(feature = "flatgeobuf", feature = "geopackage", feature = "xlsx")))]
fn left_out(feature: &str) -> Error {
    Error::input(format!("this build cannot read that format; add the feature `{feature}`"))
}
