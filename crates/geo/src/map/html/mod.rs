//! The page, whose script is in `page/`.
//!
//! [`page`] shares the budget out. The graph is flattened to a [`base`] of [`lines`] and points, and
//! drawn once, as an [`outline`]. Each category is flattened to a [`source`], and [`detail`] finds the
//! most of it that fits: [`areas`], [`records`] of rows, and a [`directory`] of the neighbors that
//! those list. With [`weights`] and [`accesses`] the script finds routes. [`template`] holds it all.

mod accesses;
mod areas;
mod base;
mod category;
mod chains;
mod coarsen;
mod column;
mod detail;
mod directory;
mod grid;
mod labels;
mod lines;
mod notice;
mod numbers;
mod outline;
mod page;
mod projection;
mod records;
mod rows;
mod simplify;
mod source;
mod template;
mod unit;
mod weights;

pub use page::Page;
