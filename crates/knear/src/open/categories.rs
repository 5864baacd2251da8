//! Categories of terminals from a file.

use std::path::Path;

use knear_graph::{Ids, message, message::Hint};
use knear_io::Locations;
use knear_layer::PlaceTable;

use super::input::{extract, own_format};
use super::places::at_locations;
use crate::geo::{categories_of_layer, points_of_table, read_categories};
use crate::layer_path::shown_name;
use crate::{Categories, Error, Format, Network, OpenOptions, Warning, WarningKind};

impl OpenOptions {
    /// `--by`: reads places as [`OpenOptions::open_places`] does, in the categories that `column`
    /// names. A row whose cell is empty is left out, with a warning.
    pub fn open_categories(
        &self,
        network: &Network,
        path: impl AsRef<Path>,
        column: &str,
    ) -> Result<Categories, Error> {
        let (mut options, name) = (self.clone(), shown_name(path.as_ref()));
        options.place_columns.category = Some(column.into());
        options
            .read_by_column(path.as_ref(), network.ids(), &name)
            .map_err(|error| error.in_file(&name))
    }

    /// Reads each [`OpenOptions::category`] from an extract, without its streets.
    pub fn open_tagged_categories(&self, path: impl AsRef<Path>) -> Result<Categories, Error> {
        let input = self.input(path.as_ref())?;
        let name = input.name().to_owned();
        let categories = match own_format(&input) {
            Some(Format::OsmPbf) => {
                extract(input, path.as_ref()).and_then(|source| read_categories(self, source))
            }
            _ => Err(Error::usage(message!(
                Hint::Category,
                " picks places from an .osm.pbf file, and this is none; name a column with ",
                Hint::By
            ))),
        };
        categories.map_err(|error| error.in_file(&name))
    }

    fn read_by_column(
        &self,
        path: &Path,
        vertex_ids: &Ids,
        name: &str,
    ) -> Result<Categories, Error> {
        let (locations, extras, report) = match self.place_table(path, vertex_ids)? {
            PlaceTable::Layer(layer) => {
                return categories_of_layer(layer, &self.place_columns, name);
            }
            PlaceTable::Plain(table, extra) => table.into_locations(vertex_ids, extra)?,
        };
        let warnings = Warning::all(WarningKind::Input, report.warnings());
        let categories = match locations {
            Locations::Points(points) => Categories::by_column(&extras.categories, |rows| {
                points_of_table(&points, rows.iter().map(|&row| &points.as_slice()[row])).map(Some)
            }),
            _ => Categories::of_entrances(
                &at_locations((locations, report), vertex_ids, name)?,
                &extras.categories,
            ),
        };
        Ok(categories?.labeled(name, warnings))
    }
}
