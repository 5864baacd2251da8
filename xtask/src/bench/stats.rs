use serde::Deserialize;

/// What `knear run --stats` prints.
#[derive(Deserialize)]
pub(super) struct Stats {
    pub(super) read_seconds: f64,
    pub(super) solve_seconds: f64,
    pub(super) write_seconds: f64,
}
