//! Origins' rows from a table that is already finished.

use knear_graph::Weight;

use super::Origins;
use super::grouped::Grouped;
use super::merge::merge;
use crate::limit::{is_unlimited, limit};
use crate::workers::Workers;
use crate::{Error, Progress, Table};

impl<W: Weight> Origins<W> {
    /// The origins' rows, with the k of `table`, on the caller's thread. `table` answers a query
    /// for all vertices without exclude-self, and `max_distance` is that query's.
    #[doc(hidden)]
    pub fn rows(&self, table: &Table<W>, max_distance: Option<W>) -> Result<Table<W>, Error> {
        let origins = Grouped::new(self, table.row_count(), false)?;
        let (limit, workers, progress) = (limit(max_distance)?, Workers::new(1)?, Progress::new());
        let (rows, overflowed) =
            merge(&origins, table.slots(), table.k(), limit, &workers, progress.start())?;
        let merged = Table::new(rows, table.k(), table.engine());
        if overflowed
            && is_unlimited(max_distance)
            && let Some(row) = merged.first_shorter_row(&self.without_offsets().rows(table, None)?)
        {
            return Err(Error::OriginOverflow { row });
        }
        Ok(merged)
    }
}
