//! Positions as whole steps, and an order in which near ones mostly stay near.

use super::projection::Point;

/// Steps east and north, with the map's centre at [`MIDDLE`].
pub(super) type Cell = [u32; 2];

const MIDDLE: f64 = (1_u32 << 31) as f64;

#[derive(Clone, Copy)]
pub(super) struct Grid {
    /// In metres. A power of two, so that the page's floats hold its multiples exactly.
    pub(super) step: f32,
}

impl Grid {
    /// The coarsest grid whose step is at most `metres`.
    pub(super) fn within(metres: f32) -> Self {
        Self { step: metres.max(f32::MIN_POSITIVE).log2().floor().exp2() }
    }

    pub(super) fn cell(self, point: Point) -> Cell {
        point.map(|metres| (f64::from(metres / self.step) + MIDDLE + 0.5) as u32)
    }

    /// Numbered points in Z-order, each with its key.
    pub(super) fn sorted(self, points: impl Iterator<Item = (u32, Point)>) -> Vec<(Key, u32)> {
        let key = |[x, y]: Cell| Key(spread(x) | spread(y) << 1);
        let mut keyed: Vec<_> = points.map(|(number, at)| (key(self.cell(at)), number)).collect();
        keyed.sort_unstable();
        keyed
    }
}

/// A cell's bits, interleaved. The cells of an aligned square are consecutive in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key(u64);

/// How a set of points is thinned: not at all, or to one in each square of `2^n` steps.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Thinning(Option<u32>);

impl Thinning {
    pub(super) const NONE: Self = Self(None);

    /// From keeping all points to keeping one.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        [Self::NONE].into_iter().chain((0..=u32::BITS).map(|n| Self(Some(n))))
    }

    /// The side of a square, in metres.
    pub(super) fn side(self, grid: Grid) -> Option<f32> {
        self.0.map(|n| grid.step * (n as f32).exp2())
    }

    /// The indices in `sorted` of the points that stay.
    pub(super) fn kept(self, sorted: &[(Key, u32)]) -> impl Iterator<Item = usize> {
        let square = move |at: usize, n: u32| sorted[at].0.0.unbounded_shr(2 * n);
        let is_first = move |at, n| at == 0 || square(at, n) != square(at - 1, n);
        (0..sorted.len()).filter(move |&at| self.0.is_none_or(|n| is_first(at, n)))
    }
}

/// Moves bit `i` to bit `2i`.
fn spread(value: u32) -> u64 {
    let mut bits = u64::from(value);
    bits = (bits | bits << 16) & 0x0000_ffff_0000_ffff;
    bits = (bits | bits << 8) & 0x00ff_00ff_00ff_00ff;
    bits = (bits | bits << 4) & 0x0f0f_0f0f_0f0f_0f0f;
    bits = (bits | bits << 2) & 0x3333_3333_3333_3333;
    (bits | bits << 1) & 0x5555_5555_5555_5555
}
