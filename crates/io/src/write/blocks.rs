//! Makes blocks of output on several threads, and writes them in order.

use std::io::{self, Write};
use std::{ops::Range, sync::mpsc, thread};

use crate::Output;

/// Few enough that a block stays in the cache until it is written.
const BLOCK_LINES: usize = 16 << 10;

/// Writes what `format` makes of the items `0..count`, each of which is about `lines_each` lines.
pub(super) fn write_blocks(
    out: &mut Output,
    count: usize,
    lines_each: usize,
    threads: usize,
    format: impl Fn(Range<usize>, &mut Vec<u8>) + Sync,
) -> io::Result<()> {
    let make = |block| {
        let mut text = Vec::with_capacity(BLOCK_LINES * 32);
        format(block, &mut text);
        text
    };
    in_order(count, BLOCK_LINES / lines_each.max(1), threads, make, |done, text| {
        out.write_all(&text)?;
        out.watcher().report(done, count)
    })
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
    let threads = threads.min(blocks);
    if threads <= 1 {
        return (0..blocks).try_for_each(|block| take(end(block), make(block)));
    }
    thread::scope(|scope| {
        let mut queues = Vec::new();
        for first in 0..threads {
            let (sender, receiver) = mpsc::sync_channel(2);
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
