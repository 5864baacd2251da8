mod blocks;
mod categories;
mod digits;
mod graph;
mod id_cells;
mod numbering;
#[cfg(feature = "parquet")]
mod parquet;
mod records;
mod routes;
mod table;

pub use categories::{CategoryTable, CategoryWriter};
pub use graph::GraphWriter;
pub use id_cells::csv_cell;
pub use records::{Field, write_records};
pub use routes::{RouteTable, RouteWriter};
pub use table::TableWriter;
