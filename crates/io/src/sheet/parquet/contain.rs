//! The `parquet` crate panics on some damaged files. This turns that into a quiet error.

use std::panic::{self, AssertUnwindSafe};
use std::{cell::Cell, sync::Once};

use parquet::errors::{ParquetError, Result};

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work`, whose state must be dropped after an error. Other panics print as they did.
pub(super) fn contained<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_CONTAINED.get() {
                earlier(info);
            }
        }));
    });
    IS_CONTAINED.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CONTAINED.set(false);
    outcome.unwrap_or_else(|_| Err(ParquetError::General("it cannot be decoded".into())))
}
