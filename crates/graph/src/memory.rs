//! Large allocations that fail with an error. Shared by knear's crates; not a public interface.

use std::{fmt, io};

use bytemuck::Zeroable;
use sysinfo::System;

/// Asking the system costs more than a request below this many bytes can do harm.
const WORTH_ASKING: u128 = 128 << 20;

/// Smaller requests come out of the headroom that the last large one left.
const WORTH_PROBING: usize = 1 << 20;
/// What must stay free for buffers and stacks, which cannot fail with an error. A smaller probe
/// would also make glibc move its threshold for mapping memory.
const HEADROOM: usize = 32 << 20;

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

impl From<OutOfMemory> for io::Error {
    fn from(shortage: OutOfMemory) -> Self {
        Self::new(io::ErrorKind::OutOfMemory, format!("it {shortage}"))
    }
}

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
    probe(bytes)
}

/// Limits on the address space show only in an attempt.
fn probe(bytes: u128) -> Result<(), OutOfMemory> {
    let mut probe = Vec::<u8>::new();
    let granted = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(&probe);
    if granted { Ok(()) } else { Err(OutOfMemory { needed: bytes, available: None }) }
}

/// Checks that `bytes` more would fit with room to spare. Call it before a step that takes that
/// much in ways that would abort.
pub fn ensure_room(bytes: usize) -> Result<(), OutOfMemory> {
    if bytes < WORTH_PROBING {
        return Ok(());
    }
    ensure_fits(bytes as u128)?;
    probe(bytes as u128 + HEADROOM as u128)
}

/// How many of `threads` the address space has room for; at least one. A thread that gets no arena
/// from glibc takes a page for each allocation.
pub fn threads_that_fit(mut threads: usize) -> usize {
    const ARENA_BYTES: u128 = 64 << 20;
    while threads > 1 && probe((threads as u128 + 1) * ARENA_BYTES).is_err() {
        threads /= 2;
    }
    threads.max(1)
}

/// As [`Vec::reserve`].
#[inline]
pub fn reserve<T>(list: &mut Vec<T>, more: usize) -> Result<(), OutOfMemory> {
    if list.capacity() - list.len() >= more {
        return Ok(());
    }
    grow(list.len(), more, size_of::<T>(), |more| list.try_reserve_exact(more).is_ok())
}

/// As [`String::reserve`].
#[inline]
pub fn reserve_text(text: &mut String, more: usize) -> Result<(), OutOfMemory> {
    if text.capacity() - text.len() >= more {
        return Ok(());
    }
    grow(text.len(), more, 1, |more| text.try_reserve_exact(more).is_ok())
}

/// As [`Vec::push`].
#[inline]
pub fn push<T>(list: &mut Vec<T>, item: T) -> Result<(), OutOfMemory> {
    reserve(list, 1)?;
    list.push(item);
    Ok(())
}

/// Doubles a list of `len` items, or where that does not fit adds an eighth.
#[cold]
#[inline(never)]
fn grow(
    len: usize,
    more: usize,
    item_bytes: usize,
    mut try_reserve: impl FnMut(usize) -> bool,
) -> Result<(), OutOfMemory> {
    let mut attempt = |more: usize| {
        let bytes = more.saturating_mul(item_bytes);
        ensure_room(bytes)?;
        try_reserve(more)
            .then_some(())
            .ok_or(OutOfMemory { needed: bytes as u128, available: None })
    };
    attempt(more.max(len).max(8)).or_else(|_| attempt(more.max(len / 8))).map_err(|shortage| {
        let held = len as u128 * item_bytes as u128;
        let available = shortage.available.map(|bytes| bytes.saturating_add(held as u64));
        OutOfMemory { needed: shortage.needed + held, available }
    })
}

/// Counts small allocations, such as names, and checks now and then that there is room for more.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    unchecked: usize,
}

impl Tally {
    /// Counts one allocation of `bytes`.
    #[inline]
    pub fn add(&mut self, bytes: usize) -> Result<(), OutOfMemory> {
        // A thread whose arena cannot grow pays a page for each, so their number counts too.
        const LEAST_BYTES: usize = 256;
        self.unchecked += bytes.max(LEAST_BYTES);
        if self.unchecked < WORTH_PROBING {
            return Ok(());
        }
        ensure_room(std::mem::take(&mut self.unchecked))
    }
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

/// As [`Vec::with_capacity`], on huge pages where the system has them.
pub fn room<T>(capacity: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut list = Vec::new();
    reserve(&mut list, capacity)?;
    spare_page_faults(list.spare_capacity_mut());
    Ok(list)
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
    fn a_list_that_cannot_grow_stays_as_it_was() {
        let mut list = vec![7u64];
        assert!(reserve(&mut list, usize::MAX / 16).unwrap_err().needed_bytes() > 1 << 30);
        push(&mut list, 8).unwrap();
        assert_eq!(list, [7, 8]);
    }

    #[test]
    fn huge_pages_hold_zeros() {
        assert!(zeroed::<u64>(1 << 20).unwrap().iter().all(|&word| word == 0));
    }
}
