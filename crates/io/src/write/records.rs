//! Small tables of names and figures, as CSV or TSV.

use std::collections::BTreeSet;
use std::io::{self, Write};

use knear_graph::Id;

use super::digits::push_distance;
use super::id_cells::{delimited, delimiter, guard_warning, write_header};
use crate::{Error, Format, Output, Warning};

/// A cell of a record.
#[derive(Clone, Copy, Debug)]
pub enum Field<'a> {
    /// An id, or any text of a user's.
    Id(Id<'a>),
    /// A number that is finite and not negative, or an empty cell.
    Figure(Option<f64>),
}

/// Writes `records` under `header`, which needs no quotes, and commits `output`.
pub fn write_records<'a>(
    header: &[String],
    records: impl Iterator<Item = Vec<Field<'a>>>,
    format: Format,
    formula_guard: bool,
    mut output: Output,
) -> Result<Vec<Warning>, Error> {
    let (delimiter, mut guarded) = (delimiter(format), BTreeSet::new());
    let write = || -> io::Result<()> {
        write_header(&mut output, header.iter().map(String::as_str), delimiter)?;
        for record in records {
            let mut line = Vec::new();
            for field in record {
                match field {
                    Field::Id(id) => {
                        line.extend(delimited(
                            &id.to_string(),
                            delimiter,
                            formula_guard,
                            &mut guarded,
                        ));
                    }
                    Field::Figure(figure) => {
                        figure.into_iter().for_each(|figure| push_distance(&mut line, figure));
                        line.push(delimiter);
                    }
                }
            }
            line.pop();
            line.push(b'\n');
            output.write_all(&line)?;
        }
        Ok(())
    };
    write().map_err(|error| output.place.error(error))?;
    let warning = guard_warning(&guarded, &output.place);
    output.commit().map(|()| warning.into_iter().collect())
}
