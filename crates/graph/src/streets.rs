//! What a place can join. Shared by knear's crates; not a public interface.
//!
//! A graph merges parallel arcs, drops loops and knows no bends. A [`StreetList`] keeps all that,
//! but only where there is something to say: two vertices that an arc joins, and that no listed
//! street does, have one straight and ordinary street between them.

mod list;
mod locate;
mod tidy;

pub use list::{Joining, Street, StreetList};
pub use locate::positions_of_ends;
pub use tidy::count_misfits;
pub(crate) use tidy::tidied;
