//! The rows of vertices and origins, as whole numbers.

use knear_engine::{Row, Table};
use knear_graph::Weight;

/// A neighbor and the code of its distance.
pub(super) type Entry = [u32; 2];

/// How a distance becomes a code.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Precision {
    /// The bits of a 32-bit float.
    Float,
    /// The nearest whole number, which takes a third of the bytes.
    Whole,
}

/// A table with either kind of weight.
pub(super) trait Rows {
    /// The first `k` entries of a row.
    fn read(&self, row: u32, k: usize, precision: Precision, entries: &mut Vec<Entry>);

    /// What colours a spot: the nearest neighbor, its distance and that of the k-th. Each is one
    /// more than its code, and 0 stands for none.
    fn shades(&self, row: u32, k: usize, precision: Precision) -> [u32; 3];

    /// Whether the page's floats hold every distance as a whole number.
    fn can_be_whole(&self) -> bool;
}

impl<W: Weight> Rows for Table<W> {
    fn read(&self, row: u32, k: usize, precision: Precision, entries: &mut Vec<Entry>) {
        entries.clear();
        entries.extend(
            self.row(row).iter().take(k).map(|(id, distance)| [id, code(distance, precision)]),
        );
    }

    fn shades(&self, row: u32, k: usize, precision: Precision) -> [u32; 3] {
        let row = self.row(row);
        let shade = |rank| row.distances().get(rank).map_or(0, |&it| code(it, precision) + 1);
        let nearest = row.neighbors().first().map_or(0, |neighbor| neighbor + 1);
        [nearest, shade(0), shade(k.saturating_sub(1))]
    }

    fn can_be_whole(&self) -> bool {
        let limit = f64::from(1 << f32::MANTISSA_DIGITS);
        self.rows().all(|row: Row<W>| row.distances().last().is_none_or(|it| it.to_f64() < limit))
    }
}

fn code<W: Weight>(distance: W, precision: Precision) -> u32 {
    match precision {
        Precision::Float => float_code(distance.to_f64()),
        Precision::Whole => (distance.to_f64() + 0.5) as u32,
    }
}

pub(super) fn float_code(weight: f64) -> u32 {
    (weight as f32).min(f32::MAX).to_bits()
}
