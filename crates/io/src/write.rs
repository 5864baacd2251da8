mod blocks;
mod digits;
mod graph;
mod id_cells;
mod numbering;
#[cfg(feature = "parquet")]
mod parquet;
mod table;

pub use graph::GraphWriter;
pub use table::TableWriter;

use crate::Format;

fn delimiter(format: Format) -> u8 {
    match format {
        Format::Csv => b',',
        Format::Tsv => b'\t',
        _ => b' ',
    }
}
