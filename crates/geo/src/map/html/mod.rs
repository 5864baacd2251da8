//! The page, whose script is in `page/`.
//!
//! [`source`] flattens a map to [`lines`] and points. [`detail`] finds the most of it that fits the
//! budget: an [`outline`] of the streets, [`records`] of rows, and a [`directory`] of the neighbors
//! that those list. [`write`](mod@write) puts that into the template.

mod chains;
mod column;
mod detail;
mod directory;
mod grid;
mod lines;
mod notice;
mod outline;
mod projection;
mod records;
mod rows;
mod simplify;
mod source;
mod unit;
mod write;
