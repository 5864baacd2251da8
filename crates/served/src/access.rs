use knear_engine::Table;
use knear_graph::Weight;

use crate::limit::{ROUNDING_ALLOWANCE, is_within};
use crate::mean::Mean;

/// How far people are from their nearest places. Distances are over those who reach one, and are
/// none if nobody does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Access {
    /// All people.
    pub population: f64,
    /// Those who reach no place.
    pub unreached: f64,
    /// The mean distance to the nearest place.
    pub mean: Option<f64>,
    /// The least distance within which half have a place.
    pub median: Option<f64>,
    /// The least distance within which nine in ten have one.
    pub p90: Option<f64>,
    /// The mean of each row's mean distance.
    pub mean_of_k: Option<f64>,
    /// For each limit, the share of all people who have a place within it; 0 if there are none.
    pub within: Vec<f64>,
}

impl Access {
    /// Sums up the first `k` ranks of `table`, where row `r` stands for `people[r]`. People beyond
    /// the table's rows reach no place.
    pub fn of<W: Weight>(table: &Table<W>, people: &[f64], k: usize, limits: &[f64]) -> Self {
        let (mut nearest, mut of_k, mut unreached) = (Mean::default(), Mean::default(), 0.0);
        let (mut rows, mut reached) = (table.rows(), Vec::new());
        for &people in people {
            let row = rows.next().map_or(&[][..], |row| &row.distances()[..row.len().min(k)]);
            let Some(first) = row.first().filter(|_| people > 0.0) else {
                unreached += people;
                continue;
            };
            nearest.add(first.to_f64(), people);
            of_k.add(row.iter().map(|it| it.to_f64()).sum::<f64>() / row.len() as f64, people);
            reached.push((first.to_f64(), people));
        }
        let (coverage, population) = (Coverage::new(reached), nearest.people + unreached);
        let share = |&limit| match coverage.people_within(limit) {
            0.0 => 0.0,
            people => people / (coverage.everyone() + unreached),
        };
        Self {
            population,
            unreached,
            mean: nearest.value(),
            median: coverage.quantile(0.5),
            p90: coverage.quantile(0.9),
            mean_of_k: of_k.value(),
            within: limits.iter().map(share).collect(),
        }
    }
}

/// Distances in rising order, each with the people up to it.
struct Coverage(Vec<(f64, f64)>);

impl Coverage {
    fn new(mut reached: Vec<(f64, f64)>) -> Self {
        // Distances are not negative, so their bits order as they do.
        reached.sort_unstable_by_key(|(distance, _)| distance.to_bits());
        let mut total = 0.0;
        for (_, people) in &mut reached {
            total += *people;
            *people = total;
        }
        Self(reached)
    }

    fn everyone(&self) -> f64 {
        self.0.last().map_or(0.0, |&(_, people)| people)
    }

    fn quantile(&self, share: f64) -> Option<f64> {
        let wanted = share * self.everyone() * (1.0 - ROUNDING_ALLOWANCE);
        let at = self.0.partition_point(|&(_, people)| people < wanted);
        self.0.get(at).map(|&(distance, _)| distance)
    }

    fn people_within(&self, limit: f64) -> f64 {
        let count = self.0.partition_point(|&(distance, _)| is_within(distance, limit));
        self.0[..count].last().map_or(0.0, |&(_, people)| people)
    }
}
