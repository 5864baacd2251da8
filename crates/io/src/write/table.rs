use std::collections::BTreeSet;
use std::io::{self, Write};

use knear_engine::{Row, Table};
use knear_graph::{Ids, Weight};

use super::blocks::write_blocks;
use super::digits::{push_distance, push_rank};
use super::id_cells::{IdCells, delimiter, guard_warning, write_header};
use super::numbering::{count_from_one, matrix_banner, push_entry, renumbered_warning, write_key};
use crate::{Error, Format, Output, Warning, error::Fault};

pub(super) const HEADER: [&str; 4] = ["vertex", "rank", "neighbor", "distance"];

/// Writes a table of neighbors as `vertex,rank,neighbor,distance`, or as a sparse matrix.
///
/// ```
/// use knear_engine::Table;
/// use knear_graph::Ids;
/// use knear_io::{Format, Output, TableWriter};
///
/// let table = Table::from_rows(1, [[(1, 0.5)], [(0, 2.0)]])?;
/// let ids = Ids::consecutive(7, 2);
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("nearest.csv");
/// TableWriter::new(&table, &ids, &ids).write(Format::Csv, Output::create(&path)?)?;
/// let text = std::fs::read_to_string(path)?;
/// assert_eq!(text, "vertex,rank,neighbor,distance\n7,1,8,0.5\n8,1,7,2\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct TableWriter<'a, W: Weight> {
    table: &'a Table<W>,
    row_ids: &'a Ids,
    neighbor_ids: &'a Ids,
    chosen: Option<&'a [u32]>,
    threads: usize,
    formula_guard: bool,
}

impl Format {
    /// Whether a [`TableWriter`] writes this format: CSV, TSV, Parquet and Matrix Market.
    pub fn writes_tables(self) -> bool {
        self.writes_graphs() && !matches!(self, Self::Dimacs | Self::EdgeList)
    }
}

impl<'a, W: Weight> TableWriter<'a, W> {
    /// A writer of all rows, on one thread. Row `r` is called `row_ids.id(r)`, and neighbor `n`
    /// `neighbor_ids.id(n)`.
    pub fn new(table: &'a Table<W>, row_ids: &'a Ids, neighbor_ids: &'a Ids) -> Self {
        Self { table, row_ids, neighbor_ids, chosen: None, threads: 1, formula_guard: true }
    }

    /// Writes only these rows, in this order.
    #[must_use]
    pub fn rows(self, rows: &'a [u32]) -> Self {
        Self { chosen: Some(rows), ..self }
    }

    /// Formats on this many threads. The bytes do not depend on it.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Whether, in CSV and TSV, an id that a spreadsheet would run gets an apostrophe. It is on.
    #[must_use]
    pub fn formula_guard(self, formula_guard: bool) -> Self {
        Self { formula_guard, ..self }
    }

    /// Writes the table and commits `output`.
    ///
    /// # Panics
    /// If a chosen row is not in the table, or a row or a neighbor has no id.
    pub fn write(&self, format: Format, mut output: Output) -> Result<Vec<Warning>, Error> {
        let warning = match format {
            Format::Csv | Format::Tsv => self.write_text(delimiter(format), &mut output),
            Format::MatrixMarket => self.write_matrix(&mut output),
            #[cfg(feature = "parquet")]
            Format::Parquet => self.write_parquet(&mut output).map(|()| None),
            _ => {
                let message = format!("a table cannot be written as {format}; use .csv or .mtx");
                return Err(output.place.error(Fault::unsupported(message)));
            }
        };
        let warning = warning.map_err(|error| output.place.error(error))?;
        output.commit().map(|()| warning.into_iter().collect())
    }

    fn row_count(&self) -> usize {
        self.chosen.map_or(self.table.row_count(), <[u32]>::len)
    }

    /// The number and the entries of the row that is written at `index`.
    #[inline]
    fn row(&self, index: usize) -> (u32, Row<'a, W>) {
        let row = self.chosen.map_or(index as u32, |chosen| chosen[index]);
        (row, self.table.row(row))
    }

    fn written_rows(&self) -> impl Iterator<Item = (u32, Row<'a, W>)> + Clone {
        (0..self.row_count()).map(|index| self.row(index))
    }

    fn write_text(&self, delimiter: u8, out: &mut Output) -> io::Result<Option<Warning>> {
        write_header(out, HEADER, delimiter)?;
        let guarded = self.write_lines(&[], delimiter, out)?;
        Ok(guard_warning(&guarded, &out.place))
    }

    /// Writes each entry after the bytes of `lead`, and gives the ids that got an apostrophe.
    pub(super) fn write_lines(
        &self,
        lead: &[u8],
        delimiter: u8,
        out: &mut Output,
    ) -> io::Result<BTreeSet<String>> {
        let cells = |ids| IdCells::new(ids, delimiter, self.formula_guard);
        let rows = &cells(self.row_ids)?;
        let others =
            (self.neighbor_ids != self.row_ids).then(|| cells(self.neighbor_ids)).transpose()?;
        let neighbors = others.as_ref().unwrap_or(rows);
        write_blocks(out, self.row_count(), self.table.k(), self.threads, |block, text| {
            for (row, entries) in block.map(|index| self.row(index)) {
                for (rank, (neighbor, distance)) in (1..).zip(entries.iter()) {
                    if !lead.is_empty() {
                        text.extend_from_slice(lead);
                    }
                    rows.push(text, row);
                    push_rank(text, rank, delimiter);
                    neighbors.push(text, neighbor);
                    push_distance(text, distance);
                    text.push(b'\n');
                }
            }
        })?;
        let filled = self.written_rows().filter(|(_, entries)| !entries.is_empty());
        let mut guarded = rows.guarded(filled.clone().map(|(row, _)| row));
        guarded
            .extend(neighbors.guarded(filled.flat_map(|(_, row)| row.neighbors().iter().copied())));
        Ok(guarded)
    }

    #[cfg(feature = "parquet")]
    fn write_parquet(&self, out: &mut Output) -> io::Result<()> {
        use super::parquet::{self, Values};
        let farthest = self.written_rows().filter_map(|(_, row)| row.distances().last().copied());
        let columns = [
            ("vertex", Values::ids(self.row_ids)?),
            ("rank", Values::RANKS),
            ("neighbor", Values::ids(self.neighbor_ids)?),
            ("distance", Values::weights(farthest)),
        ];
        parquet::write(out, &columns, self.row_count(), self.table.k(), self.threads, |index| {
            let (row, entries) = self.row(index);
            let ranked = (1..).zip(entries.iter());
            ranked.map(move |(rank, (neighbor, distance))| {
                [row.into(), rank, neighbor.into(), distance.to_key()]
            })
        })
    }

    fn write_matrix(&self, out: &mut Output) -> io::Result<Option<Warning>> {
        writeln!(out, "{}", matrix_banner::<W>())?;
        let rows_differ = self.chosen.is_some() || !count_from_one(self.row_ids);
        if rows_differ {
            write_key(out, "% row", self.written_rows().map(|(row, _)| self.row_ids.id(row)))?;
        }
        let columns_differ = !count_from_one(self.neighbor_ids);
        if columns_differ {
            write_key(out, "% column", self.neighbor_ids.iter())?;
        }
        let entries: usize = self.written_rows().map(|(_, entries)| entries.len()).sum();
        writeln!(out, "{} {} {entries}", self.row_count(), self.neighbor_ids.len())?;
        write_blocks(out, self.row_count(), self.table.k(), self.threads, |block, text| {
            for index in block {
                for (neighbor, distance) in self.row(index).1.iter() {
                    push_entry(text, index as u64, neighbor, distance);
                }
            }
        })?;
        Ok((rows_differ || columns_differ).then(|| renumbered_warning(&out.place)))
    }
}
