//! The public API. Expected positions are pyproj's, with `always_xy=True` and no grids.

mod bad_input;
mod caveats;
mod common;
mod points;
mod projjson;
mod scale;
mod spellings;
