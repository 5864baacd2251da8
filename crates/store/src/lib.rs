//! `.knear` files: a graph or a neighbor table, with a format version and a checksum.
//!
//! ```
//! use knear_graph::{Graph, Ids, LabeledGraph};
//! use knear_store::{Stored, StoredGraph};
//!
//! let graph = LabeledGraph::new(Graph::<u64>::from_edges(2, [(0, 1, 7)])?, Ids::consecutive(1, 2))?;
//! let mut file = Vec::new();
//! StoredGraph::new(graph.clone()).write(&mut file)?;
//!
//! let Stored::Graph(stored) = Stored::read(std::io::Cursor::new(file))? else { panic!() };
//! assert_eq!(stored.graph(), &graph);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Reading trusts nothing: it allocates in proportion to the file's size, and checks every
//! invariant of what it returns. `docs/formats.md` in the repository specifies the bytes.

mod error;
mod frame;
mod graph;
mod header;
mod ids;
mod query;
mod sink;
mod source;
mod streets;
mod table;

use std::io::{Read, Seek};

pub use error::Error;
pub use frame::{MAGIC, VERSION};
pub use graph::StoredGraph;
pub use query::QueryRecord;
pub use table::{AnyTable, StoredTable};

use header::Header;
use source::Source;

/// What a `.knear` file holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Stored {
    /// A graph.
    Graph(StoredGraph),
    /// A neighbor table.
    Table(StoredTable),
}

impl Stored {
    /// Reads from the current position to the end. The reader needs no buffer.
    pub fn read(mut reader: impl Read + Seek) -> Result<Self, Error> {
        let mut source = Source::open(&mut reader)?;
        let stored = source.header().and_then(|header| match header {
            Header::Graph(header) => StoredGraph::read(&header, &mut source).map(Self::Graph),
            Header::Table(header) => StoredTable::read(header, &mut source).map(Self::Table),
        });
        source.finish(stored)
    }
}
