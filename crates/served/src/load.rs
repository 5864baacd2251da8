use knear_engine::Table;
use knear_graph::Weight;

use crate::mean::Mean;

/// The people whose nearest place is one place, and what its closing would cost them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Load {
    /// How many they are.
    pub population: f64,
    /// Their mean distance to it; none for nobody.
    pub mean: Option<f64>,
    /// The mean distance to the second nearest, over those who have one.
    pub mean_if_closed: Option<f64>,
    /// How many have no second.
    pub stranded: f64,
}

impl Load {
    /// The loads of the neighbors `0..place_count`, where row `r` stands for `people[r]`. The
    /// table must answer a query with a k of 2 or more.
    ///
    /// # Panics
    /// If a row's nearest neighbor is not below `place_count`.
    pub fn of_places<W: Weight>(table: &Table<W>, people: &[f64], place_count: usize) -> Vec<Self> {
        let mut sums = vec![(Mean::default(), Mean::default(), 0.0); place_count];
        for (row, &people) in table.rows().zip(people) {
            let Some((place, distance)) = row.iter().next() else { continue };
            let (nearest, second, stranded) = &mut sums[place as usize];
            nearest.add(distance.to_f64(), people);
            match row.distances().get(1) {
                Some(distance) => second.add(distance.to_f64(), people),
                None => *stranded += people,
            }
        }
        let load = |(nearest, second, stranded): (Mean, Mean, f64)| Self {
            population: nearest.people,
            mean: nearest.value(),
            mean_if_closed: second.value(),
            stranded,
        };
        sums.into_iter().map(load).collect()
    }
}
