//! Tables of several categories as `category,vertex,rank,neighbor,distance`.

use std::collections::BTreeSet;
use std::io;

use knear_engine::Table;
use knear_graph::{Ids, Weight};

use super::id_cells::{delimited, delimiter, guard_warning, write_header};
use super::table::{HEADER, TableWriter};
use crate::{Error, Format, Output, Warning, error::Fault};

/// The rows of one category.
#[derive(Clone, Debug)]
pub struct CategoryTable<'a, W: Weight> {
    /// What the column `category` says.
    pub name: &'a str,
    /// The rows.
    pub table: Table<W>,
    /// The ids of their neighbors.
    pub neighbor_ids: &'a Ids,
}

/// Writes tables that have the same rows, one table after another.
#[derive(Clone, Copy, Debug)]
pub struct CategoryWriter<'a, W: Weight> {
    /// The tables.
    pub tables: &'a [CategoryTable<'a, W>],
    /// The ids of their rows.
    pub row_ids: &'a Ids,
    /// The threads that format. The bytes do not depend on it.
    pub threads: usize,
    /// Whether, in CSV and TSV, text that a spreadsheet would run gets an apostrophe.
    pub formula_guard: bool,
}

impl<W: Weight> CategoryWriter<'_, W> {
    /// Writes CSV, TSV or Parquet, and commits `output`.
    pub fn write(&self, format: Format, mut output: Output) -> Result<Vec<Warning>, Error> {
        let warning = match format {
            Format::Csv | Format::Tsv => self.write_text(delimiter(format), &mut output),
            #[cfg(feature = "parquet")]
            Format::Parquet => self.write_parquet(&mut output).map(|()| None),
            _ => {
                let message = format!("categories cannot be written as {format}; use .csv");
                return Err(output.place.error(Fault::unsupported(message)));
            }
        };
        let warning = warning.map_err(|error| output.place.error(error))?;
        output.commit().map(|()| warning.into_iter().collect())
    }

    fn write_text(&self, delimiter: u8, out: &mut Output) -> io::Result<Option<Warning>> {
        write_header(out, ["category"].into_iter().chain(HEADER), delimiter)?;
        let mut guarded = BTreeSet::new();
        for CategoryTable { name, table, neighbor_ids } in self.tables {
            let lead = delimited(name, delimiter, self.formula_guard, &mut guarded);
            let writer = TableWriter::new(table, self.row_ids, neighbor_ids);
            let writer = writer.threads(self.threads).formula_guard(self.formula_guard);
            guarded.extend(writer.write_lines(&lead, delimiter, out)?);
        }
        Ok(guard_warning(&guarded, &out.place))
    }

    #[cfg(feature = "parquet")]
    fn write_parquet(&self, out: &mut Output) -> io::Result<()> {
        use super::parquet::{self, Values};
        let (all_ids, positions) = self.all_neighbor_ids().map_err(io::Error::other)?;
        let rows = self.tables.iter().flat_map(|it| it.table.rows());
        let columns = [
            ("category", Values::Texts(self.tables.iter().map(|it| it.name.into()).collect())),
            (HEADER[0], Values::ids(self.row_ids)?),
            (HEADER[1], Values::RANKS),
            (HEADER[2], Values::ids(&all_ids)?),
            (HEADER[3], Values::weights(rows.filter_map(|row| row.distances().last().copied()))),
        ];
        let (row_count, k) = (self.row_ids.len(), self.tables.iter().map(|it| it.table.k()).max());
        let count = self.tables.len() * row_count;
        parquet::write(out, &columns, count, k.unwrap_or(0), self.threads, |item| {
            let (category, row) = (item / row_count, item % row_count);
            let positions = &positions[category];
            let ranked = (1..).zip(self.tables[category].table.row(row as u32).iter());
            ranked.map(move |(rank, (neighbor, distance))| {
                let neighbor = positions[neighbor as usize].into();
                [category as u64, row as u64, rank, neighbor, distance.to_key()]
            })
        })
    }

    /// A column has one type, so it takes one list of ids. Also gives where each table's stand in it.
    #[cfg(feature = "parquet")]
    fn all_neighbor_ids(&self) -> Result<(Ids, Vec<Vec<u32>>), knear_graph::Error> {
        let (mut builder, mut tickets) = (knear_graph::IdsBuilder::new(), Vec::<Vec<u32>>::new());
        for CategoryTable { neighbor_ids, .. } in self.tables {
            tickets
                .push(neighbor_ids.iter().map(|id| builder.insert(id)).collect::<Result<_, _>>()?);
        }
        let (ids, positions) = builder.build()?;
        tickets.iter_mut().flatten().for_each(|ticket| *ticket = positions[*ticket as usize]);
        Ok((ids, tickets))
    }
}
