//! Who is served: what is read from a table of nearest places.
//!
//! [`Access`] says how far people have to go, and a [`Load`] how many go to one place.
//!
//! ```
//! use knear_engine::Table;
//! use knear_served::{Access, Load};
//!
//! let homes = Table::from_rows(2, [vec![(0, 100u64), (1, 400)], vec![(1, 300)], vec![]])?;
//! let people = [30.0, 10.0, 10.0];
//!
//! let access = Access::of(&homes, &people, 2, &[200.0]);
//! assert_eq!((access.mean, access.unreached), (Some(150.0), 10.0));
//! assert_eq!(access.within, [0.6]);
//!
//! let loads = Load::of_places(&homes, &people, 2);
//! assert_eq!((loads[0].mean_if_closed, loads[1].stranded), (Some(400.0), 10.0));
//! # Ok::<(), knear_engine::Error>(())
//! ```
//!
//! The crate `knear` adds categories, files, and catchments as polygons.

mod access;
#[doc(hidden)]
pub mod catchments;
mod limit;
mod load;
mod mean;

pub use access::Access;
pub use load::Load;
