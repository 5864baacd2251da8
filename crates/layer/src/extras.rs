//! The people and the categories of places.

use knear_graph::{Number, memory, message::Hint};
use knear_io::{ExtraColumns, Extras};

use crate::error::{Error, quoted};
use crate::labels::PlaceColumns;
use crate::layer::{Layer, find_column};

impl PlaceColumns {
    /// Where the chosen columns stand among these `names`.
    pub(crate) fn extra(&self, names: &[String]) -> Result<ExtraColumns, Error> {
        let find = |asked: &Option<String>, option| {
            asked.as_deref().map(|name| find_column(names, name, option)).transpose()
        };
        Ok(ExtraColumns {
            population: find(&self.population, Hint::Population)?,
            category: find(&self.category, Hint::By)?,
        })
    }

    /// The cells of the chosen columns, for each feature of `layer`.
    pub fn extras(&self, layer: &Layer) -> Result<Extras, Error> {
        let (columns, mut extras) = (self.extra(&layer.names)?, Extras::default());
        for feature in 0..layer.len() {
            let cell = |column| layer.cell(feature, column).unwrap_or_default();
            if let Some(column) = columns.population {
                let people = people(cell(column), &layer.names[column]).map_err(|problem| {
                    Error::Feature {
                        number: feature + 1,
                        problem: format!("has no population: {problem}"),
                    }
                })?;
                memory::push(&mut extras.population, people)?;
            }
            if let Some(column) = columns.category {
                memory::push(&mut extras.categories, cell(column).into())?;
            }
        }
        Ok(extras)
    }
}

/// The people in a `cell` of the column `name`.
pub(crate) fn people(cell: &str, name: &str) -> Result<f64, String> {
    match cell.parse::<Number>() {
        Ok(people) => Ok(people.to_f64()),
        Err(_) if cell.is_empty() => {
            Err(format!("{} is empty; give a number or remove the row", quoted(name)))
        }
        Err(error) => Err(format!("{} {error}", quoted(name))),
    }
}
