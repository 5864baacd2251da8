//! The sites of no zone that stand around the streets, on a lattice.

use super::plane::MARGIN;
use super::sites::Site;
use super::tiles::{HALO, SIDE, Tile};

const STEP: i32 = MARGIN / 2;
/// The fence runs from the margin to here. That is thicker than a diagonal of the lattice, so no
/// large circle slips through it.
const OUTER_EDGE: i32 = MARGIN * 7 / 4;
/// The most steps from a site's square to a lattice point within the outer edge.
const REACH: usize = 4;
const POINTS_ACROSS: usize = ((SIDE + 2 * HALO) / STEP) as usize + 2 * REACH;

/// The fence around the `sites` that `tile` takes.
pub(super) fn fence(tile: Tile, sites: &[Site]) -> impl Iterator<Item = [i32; 2]> + use<> {
    let corner = tile.outer_corner().map(|value| value - (REACH as i32 - 1) * STEP);
    let mut squared_gaps = vec![i32::MAX; POINTS_ACROSS * POINTS_ACROSS];
    for site in sites {
        let [(left, across), (bottom, up)] =
            [0, 1].map(|axis| squared_offsets(site.at[axis] - corner[axis]));
        for (row, up) in (bottom..).zip(up) {
            let gaps = &mut squared_gaps[row * POINTS_ACROSS + left..][..2 * REACH];
            gaps.iter_mut().zip(across).for_each(|(gap, across)| *gap = (*gap).min(across + up));
        }
    }
    let is_fence = |&(_, gap): &(usize, i32)| gap > MARGIN.pow(2) && gap <= OUTER_EDGE.pow(2);
    squared_gaps.into_iter().enumerate().filter(is_fence).map(move |(at, _)| {
        let steps = [at % POINTS_ACROSS, at / POINTS_ACROSS];
        [0, 1].map(|axis| corner[axis] + steps[axis] as i32 * STEP)
    })
}

/// The first line of the lattice that is in reach of `value`, and the squared gap to each that is.
fn squared_offsets(value: i32) -> (usize, [i32; 2 * REACH]) {
    let first = (value / STEP) as usize + 1 - REACH;
    (first, std::array::from_fn(|step| ((first + step) as i32 * STEP - value).pow(2)))
}
