use parquet::errors::{ParquetError, Result};

/// Runs `work`, whose state must be dropped after an error, and takes a panic for damage.
pub(super) fn contained<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    crate::contain::contained(work)
        .unwrap_or_else(|| Err(ParquetError::General("it cannot be decoded".into())))
}
