//! Large allocations that fail with an error. Shared by knear's crates; not a public interface.

use std::fmt;

use bytemuck::Zeroable;
use sysinfo::System;

/// Asking the system costs more than a request below this many bytes can do harm.
const WORTH_ASKING: u128 = 128 << 20;

const HUGE_PAGE: usize = 2 << 20;

/// A request for more memory than there is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory {
    needed: u128,
    available: Option<u64>,
}

impl OutOfMemory {
    /// How many bytes were asked for.
    pub fn needed_bytes(&self) -> u128 {
        self.needed
    }
}

impl std::error::Error for OutOfMemory {}

impl fmt::Display for OutOfMemory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "needs {} of memory, ", Size(self.needed))?;
        match self.available {
            Some(bytes) => write!(f, "but only {} is available", Size(bytes.into())),
            None => write!(f, "which the system refused"),
        }
    }
}

struct Size(u128);

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB"];
        let power = (self.0.max(1).ilog(1024) as usize).min(units.len() - 1);
        write!(f, "{:.1} {}", self.0 as f64 / 1024f64.powi(power as i32), units[power])
    }
}

/// Checks that `bytes` more would fit. The allocator cannot tell: it hands out addresses freely,
/// and the process is killed when it touches them.
pub fn ensure_fits(bytes: u128) -> Result<(), OutOfMemory> {
    if bytes < WORTH_ASKING {
        return Ok(());
    }
    if let Some(available) = available().filter(|&available| bytes > available.into()) {
        return Err(OutOfMemory { needed: bytes, available: Some(available) });
    }
    // Limits on the address space show only in an attempt.
    let mut probe = Vec::<u8>::new();
    let granted = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(&probe);
    if granted { Ok(()) } else { Err(OutOfMemory { needed: bytes, available: None }) }
}

fn available() -> Option<u64> {
    let mut system = System::new();
    system.refresh_memory();
    let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0)?;
    // A container's "free" figure counts the file cache as used.
    let container =
        system.cgroup_limits().map(|group| group.total_memory.saturating_sub(group.rss));
    Some(container.map_or(machine, |bytes| bytes.min(machine)) + system.free_swap())
}

/// `len` zeros, on huge pages where the system has them.
pub fn zeroed<T: Zeroable>(len: usize) -> Result<Vec<T>, OutOfMemory> {
    let needed = len as u128 * size_of::<T>() as u128;
    ensure_fits(needed)?;
    // With room to spare, the end lies on a huge page too.
    let spare = if needed >= HUGE_PAGE as u128 { HUGE_PAGE / size_of::<T>() } else { 0 };
    let mut zeros = bytemuck::try_zeroed_vec(len + spare)
        .map_err(|()| OutOfMemory { needed, available: None })?;
    spare_page_faults(&mut zeros);
    zeros.truncate(len);
    Ok(zeros)
}

/// Faulting a table in by small pages takes about as long as computing it. So this asks for huge
/// pages where they fit, and for the small ones before them all at once.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn spare_page_faults<T>(buffer: &mut [T]) {
    const SMALL_PAGE: usize = 4 << 10;
    const WORTH_A_CALL: usize = 64 * SMALL_PAGE;
    let (start, size) = (buffer.as_mut_ptr().cast::<libc::c_void>(), size_of_val(buffer));
    let advise = |page: usize, end: usize, advice| {
        let skipped = start.addr().wrapping_neg() % page;
        let len = end.saturating_sub(skipped) / page * page;
        if len >= WORTH_A_CALL {
            // SAFETY: the range lies inside `buffer`, and neither advice changes its contents.
            unsafe { libc::madvise(start.byte_add(skipped), len, advice) };
        }
    };
    advise(HUGE_PAGE, size, libc::MADV_HUGEPAGE);
    let before_huge_pages =
        if size < HUGE_PAGE { size } else { start.addr().wrapping_neg() % HUGE_PAGE };
    advise(SMALL_PAGE, before_huge_pages, libc::MADV_POPULATE_WRITE);
}

#[cfg(not(target_os = "linux"))]
fn spare_page_faults<T>(_: &mut [T]) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refusal_names_the_size() {
        let error = ensure_fits(3 << 50).unwrap_err();
        assert!(error.to_string().starts_with("needs 3.0 PiB of memory"), "{error}");
    }

    #[test]
    fn huge_pages_hold_zeros() {
        assert!(zeroed::<u64>(1 << 20).unwrap().iter().all(|&word| word == 0));
    }
}
