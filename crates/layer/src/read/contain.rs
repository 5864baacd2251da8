//! Libraries may panic on a damaged file. This turns that into a quiet error.

use std::panic::{self, AssertUnwindSafe};
use std::{cell::Cell, sync::Once};

use crate::Error;

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `read` on a file that messages call `what`. Other panics print as they did.
pub(super) fn contained<T>(
    what: &str,
    read: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_CONTAINED.get() {
                earlier(info);
            }
        }));
    });
    let outer = IS_CONTAINED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(read));
    IS_CONTAINED.set(outer);
    outcome.unwrap_or_else(|_| Err(Error::damaged(what, "it cannot be decoded")))
}
