//! Queues grow by small allocations that never fail: the process is killed instead. So the engines
//! ask, as they go, whether there is room to grow.

use knear_graph::{OutOfMemory, memory};

/// A generous size for an event in any heap, with its entry in a hash table.
pub(super) const BYTES_PER_EVENT: usize = 96;

#[derive(Default)]
pub(super) struct Headroom {
    /// The size up to which the system has said that there is room.
    granted: usize,
}

impl Headroom {
    /// Checks that queues which have come to hold `bytes` can grow by half.
    #[inline]
    pub(super) fn check(&mut self, bytes: usize) -> Result<(), OutOfMemory> {
        if bytes > self.granted {
            memory::ensure_fits(bytes as u128 / 2)?;
            self.granted = bytes.saturating_add(bytes / 2);
        }
        Ok(())
    }
}

/// `len` values from `make`, if they fit.
pub(super) fn filled<T>(len: usize, make: impl FnMut() -> T) -> Result<Vec<T>, OutOfMemory> {
    memory::ensure_fits(len as u128 * size_of::<T>() as u128)?;
    Ok(std::iter::repeat_with(make).take(len).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn growth_that_cannot_fit_is_refused() {
        let mut headroom = Headroom::default();
        assert_eq!(headroom.check(1 << 20), Ok(()));
        assert!(headroom.check(usize::MAX).is_err());
        assert!(filled(usize::MAX, || 0_u64).is_err());
    }
}
