use crate::Error;

/// Runs `read` on a file that messages call `what`, and takes a library's panic for damage.
pub(super) fn contained<T>(
    what: &str,
    read: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    knear_io::contain::contained(read)
        .unwrap_or_else(|| Err(Error::damaged(what, "it cannot be decoded")))
}
