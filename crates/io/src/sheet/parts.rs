//! The rows of a folder of Parquet parts. One part is in memory at a time.

use std::io::Read;

use knear_graph::memory;

use super::rows::{Rows, Sheet};
use super::{Columns, Record, parquet};
use crate::error::{Place, listed};
use crate::{Error, Input, Report, input::Part};

struct Parts {
    input: Input,
    waiting: std::vec::IntoIter<Part>,
    /// The first part's columns, and then those of its partition.
    names: Vec<String>,
    current: OpenPart,
    /// Set once the columns are chosen.
    wanted: Option<Vec<usize>>,
    raw: Record,
    row: u64,
}

struct OpenPart {
    sheet: Sheet,
    /// The part's columns, and then those of its partition.
    names: Vec<String>,
    partition: Vec<String>,
    /// Where each of the table's columns is among `names`.
    order: Vec<usize>,
}

pub(super) fn open(mut input: Input) -> Result<Sheet, Error> {
    let place = Place { unit: "row", ..input.place.clone() };
    let mut waiting = std::mem::take(&mut input.parts).into_iter();
    let first = waiting.next().ok_or_else(|| place.malformed("the folder is empty"))?;
    let current = OpenPart::new(first, &mut input)?;
    let names = current.names.clone();
    let columns = Columns::named(names.clone());
    let rows =
        Parts { input, waiting, names, current, wanted: None, raw: Record::default(), row: 0 };
    Ok(Sheet::new(place, columns, Box::new(rows)))
}

impl OpenPart {
    fn new(part: Part, input: &mut Input) -> Result<Self, Error> {
        let place = Place { unit: "row", ..Place::new(part.path.display().to_string()) };
        let len = usize::try_from(part.len).unwrap_or(usize::MAX);
        let mut bytes = Vec::new();
        memory::reserve(&mut bytes, len).map_err(|error| place.error(error))?;
        input.take(part.len).read_to_end(&mut bytes).map_err(|error| place.error(error))?;
        let sheet = parquet::of_bytes(bytes, place, Vec::new())?;
        let own = &sheet.columns.names;
        let (keys, partition): (Vec<_>, _) =
            part.partition.into_iter().filter(|(key, _)| !own.contains(key)).unzip();
        let names = [own.clone(), keys].concat();
        Ok(Self { sheet, order: (0..names.len()).collect(), names, partition })
    }

    /// Finds the table's columns, which a part may have in another order.
    fn align(&mut self, names: &[String]) -> Result<(), Error> {
        if self.names == names {
            return Ok(());
        }
        let order = names.iter().map(|name| self.names.iter().position(|own| own == name));
        let order = order.collect::<Option<Vec<_>>>().filter(|_| self.names.len() == names.len());
        self.order = order.ok_or_else(|| {
            self.sheet.place.malformed(format!(
                "this part has the columns {}, but the first has {}; keep one table in the folder",
                listed(&self.names),
                listed(names)
            ))
        })?;
        Ok(())
    }

    /// Where the part itself holds a column of the table.
    fn stored(&self, column: usize) -> Option<usize> {
        Some(self.order[column]).filter(|&own| own < self.sheet.columns.names.len())
    }

    fn narrow(&mut self, wanted: &[usize]) -> Result<(), Error> {
        let stored: Vec<_> = wanted.iter().filter_map(|&column| self.stored(column)).collect();
        self.sheet.rows.narrow(&stored)
    }
}

impl Rows for Parts {
    fn next(&mut self, record: &mut Record) -> Result<bool, Error> {
        while !self.current.sheet.rows.next(&mut self.raw)? {
            let Some(part) = self.waiting.next() else { return Ok(false) };
            self.current = OpenPart::new(part, &mut self.input)?;
            self.current.align(&self.names)?;
            if let Some(wanted) = &self.wanted {
                self.current.narrow(wanted)?;
            }
        }
        self.row += 1;
        record.clear();
        record.line = self.row;
        let stored = self.raw.cells().len();
        for &own in &self.current.order {
            match own.checked_sub(stored) {
                Some(key) => record.push(&self.current.partition[key]),
                None => record.push(self.raw.cell(own)),
            }
        }
        Ok(true)
    }

    fn narrow(&mut self, wanted: &[usize]) -> Result<(), Error> {
        self.wanted = Some(wanted.into());
        self.current.narrow(wanted)
    }

    fn is_readable(&self, column: usize) -> bool {
        self.current.stored(column).is_none_or(|own| self.current.sheet.is_readable(own))
    }

    fn is_duration(&self, column: usize) -> bool {
        self.current.stored(column).is_some_and(|own| self.current.sheet.is_duration(own))
    }

    fn crs(&self, column: usize) -> Option<String> {
        self.current.sheet.crs(self.current.stored(column)?)
    }

    fn report(&self) -> Report {
        self.current.sheet.rows.report()
    }
}
