mod blocks;
mod digits;
mod graph;
mod id_cells;
mod numbering;
#[cfg(feature = "parquet")]
mod parquet;
mod routes;
mod table;

pub use graph::GraphWriter;
pub use id_cells::csv_cell;
pub use routes::{RouteTable, RouteWriter};
pub use table::TableWriter;
