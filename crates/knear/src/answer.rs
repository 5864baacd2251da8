use std::sync::{Arc, OnceLock};

use knear_engine::Routes;
use knear_graph::{Id, Ids, Number, Unit};
use knear_store::{AnyTable, QueryRecord, StoredTable};

use crate::distance::Distance;
#[cfg(feature = "geo")]
pub(crate) use crate::geo::Scene;
#[cfg(not(feature = "geo"))]
pub(crate) use crate::scene::Scene;
use crate::{Error, ErrorKind, Warning};

/// The rows that a [`Request`](crate::Request) asked for, with their ids and those of the neighbors.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) stored: StoredTable,
    pub(crate) warnings: Vec<Warning>,
    /// None in an answer that was stored.
    pub(crate) scene: Option<Scene>,
    /// Made when a route is first asked for. Clones share them.
    pub(crate) routes: Arc<OnceLock<AnyRoutes>>,
}

#[derive(Debug)]
pub(crate) enum AnyRoutes {
    Whole(Routes<u64>),
    Float(Routes<f64>),
}

impl Answer {
    /// The rows by number, as slices. Row `r` is that of `row_ids().id(r)`, and neighbor `n` is
    /// `neighbor_ids().id(n)`.
    pub fn table(&self) -> &AnyTable {
        self.stored.table()
    }

    /// The id of each row: the network's, or those of the origins.
    pub fn row_ids(&self) -> &Ids {
        self.stored.row_ids()
    }

    /// The ids that neighbors are positions in: the network's, unless the terminals have their own.
    pub fn neighbor_ids(&self) -> &Ids {
        self.stored.neighbor_ids()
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
        self.stored.query()
    }

    /// What the distances measure.
    pub fn unit(&self) -> Option<Unit> {
        self.stored.unit()
    }

    /// What a user should hear of the solve.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The bytes of a `.knear` file. They hold the rows, the ids and the query, but nothing to draw
    /// a map from.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.stored.write(&mut bytes).map_err(Error::system)?;
        Ok(bytes)
    }

    pub(crate) fn from_stored(stored: StoredTable) -> Self {
        Self { stored, warnings: Vec::new(), scene: None, routes: Arc::default() }
    }

    pub(crate) fn in_scene(stored: StoredTable, scene: Scene) -> Self {
        let warnings = scene.warnings(Some(stored.table()));
        Self { warnings, scene: Some(scene), ..Self::from_stored(stored) }
    }

    pub(crate) fn position(&self, id: Id) -> Result<u32, Error> {
        self.row_ids().position(id).ok_or_else(|| {
            let example =
                self.row_ids().iter().next().map(|id| format!(", such as {:?}", id.to_string()));
            let (id, example) = (id.to_string(), example.unwrap_or_default());
            let message = format!("the table has no row {id:?}; use the id of one{example}");
            Error::new(ErrorKind::UnknownId, message)
        })
    }
}
