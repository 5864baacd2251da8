//! What it takes for a row to be right.

use std::collections::BTreeSet;

use knear_engine::Row;
use knear_graph::Weight;

use crate::Question;
use crate::oracle::{TrueRow, margin};

const TOLERANCE: f64 = 1e-9;

/// What a whole-number weight of 1 is as a float. Tenths round, so their sums depend on order.
const UNIT: f64 = 0.1;

/// A type of weight whose answers can be judged by an oracle that works in whole numbers.
pub trait Judged: Weight {
    /// The weight that stands for `whole`.
    fn from_whole(whole: u64) -> Self;

    /// The whole number that this stands for, to the nearest.
    fn to_whole(self) -> u64;

    /// Whether `row` answers the question, given the oracle's `(distance, neighbor)` in order.
    fn is_right(row: Row<Self>, truth: &TrueRow, question: &Question) -> bool;
}

/// The entries that belong in the row, with the maximum distance widened by `slack`.
pub(crate) fn expected<'a>(
    truth: &'a TrueRow,
    question: &Question,
    slack: fn(u128) -> u128,
) -> &'a [(u128, u32)] {
    let limit = question.max_distance.map_or(u128::MAX, |d| u128::from(d) + slack(d.into()));
    &truth[..truth.partition_point(|&(distance, _)| distance <= limit).min(question.k)]
}

impl Judged for u64 {
    fn from_whole(whole: u64) -> Self {
        whole
    }

    fn to_whole(self) -> u64 {
        self
    }

    fn is_right(row: Row<u64>, truth: &TrueRow, question: &Question) -> bool {
        let entries = row.iter().map(|(neighbor, distance)| (distance.into(), neighbor));
        entries.eq(expected(truth, question, |_| 0).iter().copied())
    }
}

impl Judged for f64 {
    fn from_whole(whole: u64) -> Self {
        whole as f64 * UNIT
    }

    fn to_whole(self) -> u64 {
        (self / UNIT).round() as u64
    }

    /// Each distance is right both for its rank and for its neighbor. Where the distances are exact,
    /// as zeros are, so is the order.
    fn is_right(row: Row<f64>, truth: &TrueRow, question: &Question) -> bool {
        let is_near = |found: f64, &(distance, _): &(u128, u32)| {
            let distance = distance as f64 * UNIT;
            (found - distance).abs() <= distance * TOLERANCE
        };
        let (least, most) = (expected(truth, question, |_| 0), expected(truth, question, margin));
        let is_valid = |((neighbor, distance), by_rank): ((u32, f64), &(u128, u32))| {
            let by_id = truth.iter().find(|entry| entry.1 == neighbor);
            is_near(distance, by_rank)
                && by_id.is_some_and(|entry| is_near(distance, entry))
                && (distance > 0.0 || neighbor == by_rank.1)
        };
        (least.len()..=most.len()).contains(&row.len())
            && row.iter().zip(most).all(is_valid)
            && row.iter().is_sorted_by_key(|(neighbor, distance)| (distance, neighbor))
            && BTreeSet::from_iter(row.neighbors()).len() == row.len()
    }
}

#[cfg(test)]
mod tests {
    use knear_engine::Table;

    use super::*;

    #[test]
    fn only_rounding_may_swap_floats() {
        let (truth, question) = (vec![(1, 7), (3, 4), (3, 5), (9, 6)], Question::new(2, None));
        let passes = |row: &[(u32, f64)]| {
            let table = Table::from_rows(2, [row.to_vec()]).unwrap();
            f64::is_right(table.row(0), &truth, &question)
        };
        assert!(passes(&[(7, 0.1), (4, 0.3)]) && passes(&[(7, 0.1), (5, 0.1 + 0.2)]));
        assert!(!passes(&[(7, 0.1)]), "too short");
        assert!(!passes(&[(7, 0.1), (4, 0.300001)]), "a wrong distance");
        assert!(!passes(&[(7, 0.1), (6, 0.3)]), "a wrong neighbor");
        assert!(!passes(&[(7, 0.1), (6, 0.9)]), "not the nearest");
    }
}
