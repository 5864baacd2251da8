//! The listed streets of a graph, as five arrays.

use std::io;

use knear_graph::streets::{Joining, Street, StreetList};

use crate::error::require;
use crate::{Error, sink::Sink, source::Source};

/// Their order is the file format.
const JOININGS: [Joining; 4] =
    [Joining::Freely, Joining::OnItsLine, Joining::LastResort, Joining::AtItsNodes];
const DEAD_END: u8 = 4;

pub(crate) fn write(streets: &StreetList, sink: &mut Sink) -> io::Result<()> {
    let kind = |street: Street| {
        let joining = JOININGS.iter().position(|&known| known == street.joining);
        joining.expect("every case has a code") as u64
            | u64::from(DEAD_END * street.is_dead_end as u8)
    };
    sink.array(streets.iter().flat_map(|street| street.ends.map(u64::from)))?;
    sink.array(streets.iter().flat_map(|street| street.weights.map(f64::to_bits)))?;
    sink.array(streets.iter().map(kind))?;
    sink.array(streets.iter().map(|street| street.line.len() as u64))?;
    sink.array(streets.points().as_flattened().iter().map(|value| value.to_bits()))
}

pub(crate) fn read(source: &mut Source) -> Result<StreetList, Error> {
    let (ends, weights) = (source.array::<u32>()?, source.array::<f64>()?);
    let (kinds, lengths, points) = (source.array::<u8>()?, source.array::<u32>()?, source.array()?);
    let count = kinds.len();
    let point_count: u64 = lengths.iter().map(|&length| u64::from(length)).sum();
    let are_alike = [ends.len(), weights.len(), 2 * lengths.len()] == [2 * count; 3];
    require(are_alike && points.len() as u64 == 2 * point_count, "the streets' arrays differ")?;
    require(kinds.iter().all(|&kind| kind < 2 * DEAD_END), "a street is of an unknown kind")?;

    let (ends, weights, mut rest) =
        (ends.as_chunks().0, weights.as_chunks().0, points.as_chunks().0);
    let street = |at: usize| {
        let line;
        (line, rest) = rest.split_at(lengths[at] as usize);
        let joining = JOININGS[usize::from(kinds[at] % DEAD_END)];
        let is_dead_end = kinds[at] >= DEAD_END;
        Street { ends: ends[at], weights: weights[at], joining, is_dead_end, line }
    };
    let mut streets = StreetList::default();
    streets.reserve(count, points.len() / 2)?;
    (0..count).map(street).for_each(|street| streets.push(street));
    Ok(streets)
}
