//! Makes blocks of output on several threads, and writes them in order.

use std::io::{self, Write};
use std::{ops::Range, sync::mpsc, thread};

use knear_graph::memory;

use crate::Output;

/// Few enough that a block stays in the cache until it is written.
const BLOCK_LINES: usize = 16 << 10;
const LINE_BYTES: usize = 32;
/// How many finished blocks of a thread may wait to be written.
const WAITING_BLOCKS: usize = 2;

/// Writes what `format` makes of the items `0..count`, each of which is about `lines_each` lines.
pub(super) fn write_blocks(
    out: &mut Output,
    count: usize,
    lines_each: usize,
    threads: usize,
    format: impl Fn(Range<usize>, &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    let lines = count.saturating_mul(lines_each.max(1));
    ensure_room(lines, BLOCK_LINES.max(lines_each), LINE_BYTES, threads)?;
    let make = |block| {
        let mut text = Vec::with_capacity(BLOCK_LINES * LINE_BYTES);
        format(block, &mut text);
        text
    };
    in_order(count, BLOCK_LINES / lines_each.max(1), threads, make, |done, text| {
        out.write_all(&text)?;
        out.watcher().report(done, count)
    })
}

/// Checks that the blocks which are in memory at once will fit.
pub(super) fn ensure_room(
    lines: usize,
    block_lines: usize,
    line_bytes: usize,
    threads: usize,
) -> io::Result<()> {
    let at_once = block_lines.saturating_mul(threads.max(1)).saturating_mul(WAITING_BLOCKS + 1);
    Ok(memory::ensure_room(lines.min(at_once).saturating_mul(line_bytes))?)
}

/// Has `make` work on the items `0..count` in blocks, and hands each result in order to `take`,
/// with the number of items that are then done.
pub(super) fn in_order<T: Send>(
    count: usize,
    block_len: usize,
    threads: usize,
    make: impl Fn(Range<usize>) -> T + Sync,
    mut take: impl FnMut(usize, T) -> io::Result<()>,
) -> io::Result<()> {
    let block_len = block_len.max(1);
    let blocks = count.div_ceil(block_len);
    let end = move |block: usize| count.min((block + 1) * block_len);
    let make = &|block: usize| make(block * block_len..end(block));
    let threads = memory::threads_that_fit(threads.min(blocks));
    if threads <= 1 {
        return (0..blocks).try_for_each(|block| take(end(block), make(block)));
    }
    thread::scope(|scope| {
        let mut queues = Vec::new();
        for first in 0..threads {
            let (sender, receiver) = mpsc::sync_channel(WAITING_BLOCKS);
            // A send fails once writing has, and that ends the thread.
            let work = move || {
                (first..blocks).step_by(threads).all(|block| sender.send(make(block)).is_ok())
            };
            thread::Builder::new().spawn_scoped(scope, work)?;
            queues.push(receiver);
        }
        (0..blocks).try_for_each(|block| {
            take(end(block), queues[block % threads].recv().map_err(io::Error::other)?)
        })
    })
}
