//! Other people's formats: edge tables, DIMACS, Matrix Market, GraphML and Parquet.
//!
//! ```
//! use knear_io::{GraphReader, Input};
//!
//! let input = Input::from_reader("streets.csv", "From;To;Length\n1;2;1,5\n".as_bytes())?;
//! let (graph, report) = GraphReader::new().read(input)?;
//! assert_eq!(graph.ids().len(), 2);
//! assert_eq!(report.weight(), Some("Length"));
//! # Ok::<(), knear_io::Error>(())
//! ```
//!
//! An [`Input`] goes to a [`GraphReader`], to [`read_locations`] or to [`read_coordinates`]. A
//! [`TableWriter`] or a [`GraphWriter`] fills an [`Output`], which appears whole or not at all.
//! Nothing is printed: what a user should hear of comes back as a [`Report`] or as [`Warning`]s.
//!
//! Messages name the way out by the flags of the `knear` command:
//!
//! | flag | here |
//! |---|---|
//! | `--format` | [`GraphReader::format`] |
//! | `--source`, `--target` | [`GraphReader::source`], [`GraphReader::target`] |
//! | `--weight`, `--reverse-weight` | [`GraphReader::weight`], [`GraphReader::reverse_weight`] |
//! | `--no-header` | [`GraphReader::headerless`] |
//! | `--nodes` | [`read_coordinates`] |
//! | `--no-formula-guard` | [`TableWriter::formula_guard`], [`GraphWriter::formula_guard`] |
//!
//! The features `graphml` and `parquet` are on by default.

#[doc(hidden)]
pub mod contain;
mod error;
mod format;
#[doc(hidden)]
pub mod geometry;
mod input;
mod output;
mod read;
mod report;
#[doc(hidden)]
pub mod roles;
mod sheet;
#[doc(hidden)]
pub mod street_tags;
mod text;
#[doc(hidden)]
pub mod watcher;
mod write;
#[cfg(feature = "xml")]
#[doc(hidden)]
pub mod xml;

pub use error::{Error, ErrorKind};
pub use format::{Format, UnknownFormat};
pub use input::Input;
pub use output::Output;
pub use read::{
    Entrances, GraphReader, Locations, Point, Points, read_coordinates, read_locations,
};
pub use report::{Report, Warning, WarningKind};
pub use write::{GraphWriter, TableWriter};
#[doc(hidden)]
pub use {
    read::{ExtraColumns, Extras, Table, misfit_warning, read_coordinates_in},
    write::{
        CategoryTable, CategoryWriter, Field, RouteTable, RouteWriter, csv_cell, write_records,
    },
};

/// How deep XML elements and Parquet fields may nest.
#[cfg(any(feature = "xml", feature = "parquet"))]
const MAX_DEPTH: usize = 256;
