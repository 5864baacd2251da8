use std::io::{self, Write};
use std::iter;

use knear_engine::Table;
use knear_graph::{Ids, Unit, Weight};

use crate::error::require;
use crate::header::{Header, NumberKind, TableHeader, UnitCode};
use crate::source::{Element, Source};
use crate::{Error, QueryRecord, ids, sink::Sink};

/// A table whose distance type is known only at run time.
#[derive(Clone, Debug, PartialEq)]
pub enum AnyTable {
    /// Exact whole-number distances.
    Whole(Table<u64>),
    /// Float distances.
    Float(Table<f64>),
}

impl AnyTable {
    /// The number of rows.
    pub fn row_count(&self) -> usize {
        match self {
            Self::Whole(table) => table.row_count(),
            Self::Float(table) => table.row_count(),
        }
    }

    /// The most entries a row can have.
    pub fn k(&self) -> usize {
        match self {
            Self::Whole(table) => table.k(),
            Self::Float(table) => table.k(),
        }
    }

    /// The neighbors in a row, nearest first.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn neighbors(&self, row: u32) -> &[u32] {
        match self {
            Self::Whole(table) => table.row(row).neighbors(),
            Self::Float(table) => table.row(row).neighbors(),
        }
    }
}

impl From<Table<u64>> for AnyTable {
    fn from(table: Table<u64>) -> Self {
        Self::Whole(table)
    }
}

impl From<Table<f64>> for AnyTable {
    fn from(table: Table<f64>) -> Self {
        Self::Float(table)
    }
}

/// A neighbor table with the ids of its rows and neighbors, and the query that made it.
#[derive(Clone, Debug, PartialEq)]
pub struct StoredTable {
    table: AnyTable,
    row_ids: Ids,
    neighbor_ids: Ids,
    query: QueryRecord,
    unit: Option<Unit>,
}

impl StoredTable {
    /// Joins the parts. Each row, and each neighbor that a row or an entrance names, needs an id:
    /// [`StoredTable::write`] checks that.
    pub fn new(table: AnyTable, row_ids: Ids, neighbor_ids: Ids, query: QueryRecord) -> Self {
        Self { table, row_ids, neighbor_ids, query, unit: None }
    }

    /// Says what the distances measure.
    #[must_use]
    pub fn with_unit(self, unit: Option<Unit>) -> Self {
        Self { unit, ..self }
    }

    /// The rows.
    pub fn table(&self) -> &AnyTable {
        &self.table
    }

    /// The id of each row.
    pub fn row_ids(&self) -> &Ids {
        &self.row_ids
    }

    /// The ids that the rows' neighbors are positions in.
    pub fn neighbor_ids(&self) -> &Ids {
        &self.neighbor_ids
    }

    /// What was asked.
    pub fn query(&self) -> &QueryRecord {
        &self.query
    }

    /// What the distances measure.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// Writes a whole file. The writer needs no buffer.
    pub fn write(&self, writer: impl Write) -> io::Result<()> {
        self.write_reporting(writer, &|_| Ok(()))
    }

    /// The same, telling `report` about what share is written. An error from it ends the writing.
    #[doc(hidden)]
    pub fn write_reporting(
        &self,
        mut writer: impl Write,
        report: &dyn Fn(f64) -> io::Result<()>,
    ) -> io::Result<()> {
        self.check().map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))?;
        let own_ids = Some(&self.neighbor_ids).filter(|&ids| ids != &self.row_ids);
        let header = TableHeader {
            distances: match self.table {
                AnyTable::Whole(_) => NumberKind::Whole,
                AnyTable::Float(_) => NumberKind::Float,
            },
            unit: UnitCode::of(self.unit)?,
            width: self.table.k() as u32,
            row_ids: ids::header(&self.row_ids),
            neighbor_ids: own_ids.map(ids::header),
            query: self.query.header(),
        };
        let mut sink = Sink::start(
            &mut writer,
            1,
            &Header::Table(header),
            (report, self.table.row_count() * (9 + 10 * self.table.k())),
        )?;
        match &self.table {
            AnyTable::Whole(table) => write_rows(table, &mut sink)?,
            AnyTable::Float(table) => write_rows(table, &mut sink)?,
        }
        iter::once(&self.row_ids).chain(own_ids).try_for_each(|ids| ids::write(ids, &mut sink))?;
        self.query.write_entrances(&mut sink)?;
        sink.finish()
    }

    pub(crate) fn read(header: TableHeader, source: &mut Source) -> Result<Self, Error> {
        let table = match header.distances {
            NumberKind::Whole => AnyTable::Whole(read_rows(header.width as usize, source)?),
            NumberKind::Float => AnyTable::Float(read_rows(header.width as usize, source)?),
        };
        let row_ids = ids::read(&header.row_ids, source)?;
        let neighbor_ids = match &header.neighbor_ids {
            Some(own) => ids::read(own, source)?,
            None => row_ids.clone(),
        };
        let query = QueryRecord::read(header.query, source)?;
        let stored = Self { table, row_ids, neighbor_ids, query, unit: header.unit.unit() };
        stored.check()?;
        Ok(stored)
    }

    fn check(&self) -> Result<(), Error> {
        let (table, id_count) = (&self.table, self.neighbor_ids.len());
        require(table.row_count() == self.row_ids.len(), "there is not one id for each row")?;
        require(table.k() <= id_count.min(self.query.k), "the table is wider than it can be")?;
        let listed = (0..table.row_count() as u32).flat_map(|row| table.neighbors(row));
        let entered = self.query.entrances.iter().flatten().map(|(neighbor, ..)| neighbor);
        let last = listed.chain(entered).copied().max();
        require(last.is_none_or(|last| (last as usize) < id_count), "a neighbor has no id")?;
        self.query.check()
    }
}

/// Short rows are padded as they are in memory, so that the file's size bounds the table's.
fn write_rows<W: Weight>(table: &Table<W>, sink: &mut Sink) -> io::Result<()> {
    let padding = |len| iter::repeat_n(0, table.k() - len);
    sink.array(table.rows().map(|row| row.len() as u64))?;
    sink.array(table.rows().flat_map(|row| {
        row.neighbors().iter().map(|&neighbor| neighbor.into()).chain(padding(row.len()))
    }))?;
    sink.array(table.rows().flat_map(|row| {
        row.distances().iter().map(|distance| distance.to_key()).chain(padding(row.len()))
    }))
}

fn read_rows<W: Weight + Element>(width: usize, source: &mut Source) -> Result<Table<W>, Error> {
    let lengths = source.array::<u32>()?;
    let (neighbors, distances) = (source.array::<u32>()?, source.array::<W>()?);
    let slots = lengths.len().checked_mul(width);
    let is_full = slots == Some(neighbors.len()) && slots == Some(distances.len());
    require(is_full, "the rows do not fill the table")?;
    require(lengths.iter().all(|&len| len as usize <= width), "a row is wider than the table")?;
    let rows = lengths.iter().enumerate().map(|(row, &len)| {
        (row * width..).take(len as usize).map(|slot| (neighbors[slot], distances[slot]))
    });
    Ok(Table::from_rows(width, rows)?)
}
