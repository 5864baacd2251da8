use std::{io::Cursor, path::Path};

use knear_graph::{Id, Ids, Number, Unit};
use knear_store::{AnyTable, QueryRecord, Stored, StoredTable};

use crate::solver::Distance;
use crate::{Destination, Error, ErrorKind, OpenOptions, Opened, SaveOptions, Warning};

/// The rows that a [`Request`](crate::Request) asked for, with their ids and those of the neighbors.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) of_vertices: StoredTable,
    /// The rows that were asked for, if those are not all vertices'.
    pub(crate) of_origins: Option<StoredTable>,
    pub(crate) warnings: Vec<Warning>,
    #[cfg(feature = "geo")]
    pub(crate) scene: Option<crate::geo::Scene>,
}

impl Answer {
    /// Opens a `.knear` file that holds an answer.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        OpenOptions::new().format(crate::Format::Knear).open_as(path.as_ref(), Opened::into_answer)
    }

    /// Reads what [`Answer::to_bytes`] gave.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Opened::from_stored(Stored::read(Cursor::new(bytes))?)?.into_answer()
    }

    /// The rows by number, as slices. Row `r` is that of `row_ids().id(r)`, and neighbor `n` is
    /// `neighbor_ids().id(n)`.
    pub fn table(&self) -> &AnyTable {
        self.stored().table()
    }

    /// The id of each row: the network's, or those of the origins.
    pub fn row_ids(&self) -> &Ids {
        self.stored().row_ids()
    }

    /// The ids that neighbors are positions in: the network's, unless the terminals have their own.
    pub fn neighbor_ids(&self) -> &Ids {
        self.stored().neighbor_ids()
    }

    /// Each `(neighbor, distance)` of the row with this id, nearest first.
    pub fn row<'a>(
        &self,
        id: impl Into<Id<'a>>,
    ) -> Result<impl ExactSizeIterator<Item = (Id<'_>, Number)>, Error> {
        let row = self.position(id.into())?;
        let neighbors = self.table().neighbors(row).iter().enumerate();
        Ok(neighbors.map(move |(rank, &neighbor)| {
            let distance = match self.table() {
                AnyTable::Whole(table) => table.row(row).distances()[rank].to_number(),
                AnyTable::Float(table) => table.row(row).distances()[rank].to_number(),
            };
            (self.neighbor_ids().id(neighbor), distance)
        }))
    }

    /// What was asked, and which engine did the work.
    pub fn query(&self) -> &QueryRecord {
        self.stored().query()
    }

    /// What the distances measure.
    pub fn unit(&self) -> Option<Unit> {
        self.stored().unit()
    }

    /// What a user should hear of the solve.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Writes a file in the format that its extension names. [`SaveOptions`] has more.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<Vec<Warning>, Error> {
        self.write(SaveOptions::new().for_answer(path)?)
    }

    /// Fills a destination from [`SaveOptions::for_answer`].
    pub fn write(&self, destination: Destination) -> Result<Vec<Warning>, Error> {
        destination.write_answer(self, None)
    }

    /// Writes the rows with these ids, in this order, as CSV, TSV, Parquet or Matrix Market.
    pub fn write_rows<'a>(
        &self,
        ids: impl IntoIterator<Item: Into<Id<'a>>>,
        destination: Destination,
    ) -> Result<Vec<Warning>, Error> {
        let rows = ids.into_iter().map(|id| self.position(id.into()));
        destination.write_answer(self, Some(&rows.collect::<Result<Vec<_>, _>>()?))
    }

    /// The bytes of a `.knear` file. They hold the rows, the ids and the query, but nothing to draw
    /// a map from.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.stored().write(&mut bytes).map_err(Error::system)?;
        Ok(bytes)
    }

    pub(crate) fn from_stored(stored: StoredTable) -> Self {
        Self {
            of_vertices: stored,
            of_origins: None,
            warnings: Vec::new(),
            #[cfg(feature = "geo")]
            scene: None,
        }
    }

    pub(crate) fn stored(&self) -> &StoredTable {
        self.of_origins.as_ref().unwrap_or(&self.of_vertices)
    }

    fn position(&self, id: Id) -> Result<u32, Error> {
        self.row_ids().position(id).ok_or_else(|| {
            let example =
                self.row_ids().iter().next().map(|id| format!(", such as {:?}", id.to_string()));
            let (id, example) = (id.to_string(), example.unwrap_or_default());
            let message = format!("the table has no row {id:?}; use the id of one{example}");
            Error::new(ErrorKind::UnknownId, message)
        })
    }
}
