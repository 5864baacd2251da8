//! Checked origins, by row.

use knear_graph::{Vertex, Weight, memory};

use super::Origins;
use crate::Error;
use crate::rows::NO_NEIGHBOR;

/// One origin.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a, W> {
    /// Each `(vertex, offset)`.
    pub(crate) entrances: &'a [(Vertex, W)],
    /// Each `(terminal id, distance)`.
    pub(crate) direct: &'a [(u32, W)],
    /// The id that the row leaves out, or [`NO_NEIGHBOR`].
    pub(super) excluded: u32,
}

pub(crate) struct Grouped<W> {
    row_count: usize,
    entrances: Lists<W>,
    direct: Lists<W>,
    /// Empty where no row leaves anything out.
    excluded: Vec<u32>,
}

impl<W: Weight> Grouped<W> {
    pub(crate) fn new(
        origins: &Origins<W>,
        vertex_count: usize,
        exclude_self: bool,
    ) -> Result<Self, Error> {
        let row_count = origins.row_count;
        if row_count >= u32::MAX as usize {
            return Err(Error::Malformed("origins: too many rows"));
        }
        let entrances = Lists::new(row_count, &origins.entrances, |vertex| {
            if (vertex as usize) < vertex_count {
                Ok(())
            } else {
                Err(Error::UnknownOrigin { vertex, vertex_count })
            }
        })?;
        let direct = Lists::new(row_count, &origins.direct, check_id)?;
        let selves = match &origins.selves {
            Some(selves) => selves_by_row(row_count, selves)?,
            None if exclude_self && origins.are_vertices => {
                origins.entrances.iter().map(|&(_, vertex, _)| vertex).collect()
            }
            None => Vec::new(),
        };
        let excluded = if exclude_self { selves } else { Vec::new() };
        Ok(Self { row_count, entrances, direct, excluded })
    }

    pub(crate) fn row_count(&self) -> usize {
        self.row_count
    }

    #[inline]
    pub(crate) fn get(&self, row: u32) -> Origin<'_, W> {
        Origin {
            entrances: self.entrances.of(row),
            direct: self.direct.of(row),
            excluded: self.excluded.get(row as usize).copied().unwrap_or(NO_NEIGHBOR),
        }
    }

    /// The most direct ways that one origin has.
    pub(super) fn most_direct(&self) -> usize {
        self.direct.starts.windows(2).map(|span| span[1] - span[0]).max().unwrap_or(0)
    }

    /// How many terminals have a direct way but are not `is_known`.
    pub(crate) fn count_other_terminals(&self, is_known: impl Fn(u32) -> bool) -> usize {
        let ids = self.direct.items.iter().map(|&(id, _)| id);
        let mut others: Vec<_> = ids.filter(|&id| !is_known(id)).collect();
        others.sort_unstable();
        others.dedup();
        others.len()
    }
}

/// A list of `(vertex or terminal id, length)` for each row.
struct Lists<W> {
    /// Empty where all lists are.
    starts: Vec<usize>,
    items: Vec<(u32, W)>,
}

impl<W: Weight> Lists<W> {
    fn new(
        row_count: usize,
        given: &[(u32, u32, W)],
        check_target: impl Fn(u32) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        if given.is_empty() {
            return Ok(Self { starts: Vec::new(), items: Vec::new() });
        }
        // Counted two places on, so that filling leaves each row's start in place.
        let mut starts = memory::zeroed::<usize>(row_count + 2)?;
        for &(row, target, _) in given {
            check_row(row, row_count)?;
            check_target(target)?;
            starts[row as usize + 2] += 1;
        }
        for row in 1..starts.len() {
            starts[row] += starts[row - 1];
        }
        let mut items = memory::zeroed(given.len())?;
        for &(row, target, length) in given {
            let next = &mut starts[row as usize + 1];
            items[*next] = (target, length.validated().map_err(Error::Offset)?);
            *next += 1;
        }
        starts.pop();
        Ok(Self { starts, items })
    }

    #[inline]
    fn of(&self, row: u32) -> &[(u32, W)] {
        match self.starts.get(row as usize..) {
            Some(&[start, end, ..]) => &self.items[start..end],
            _ => &[],
        }
    }
}

fn selves_by_row(row_count: usize, selves: &[(u32, u32)]) -> Result<Vec<u32>, Error> {
    let mut by_row = memory::zeroed(row_count)?;
    by_row.fill(NO_NEIGHBOR);
    for &(row, id) in selves {
        check_row(row, row_count)?;
        check_id(id)?;
        let known = std::mem::replace(&mut by_row[row as usize], id);
        if known != NO_NEIGHBOR && known != id {
            return Err(Error::Malformed("origins: a row is two different terminals"));
        }
    }
    Ok(by_row)
}

#[inline]
fn check_row(row: u32, row_count: usize) -> Result<(), Error> {
    if (row as usize) < row_count { Ok(()) } else { Err(Error::UnknownRow { row, row_count }) }
}

fn check_id(id: u32) -> Result<(), Error> {
    if id == NO_NEIGHBOR {
        return Err(Error::Malformed("origins: terminal ids must be below 4294967295"));
    }
    Ok(())
}
