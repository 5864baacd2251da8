//! Brings streets to one form, whatever their order and whichever way they were drawn.

use std::cmp::Ordering;

use super::list::{Joining, Street, StreetList};
use crate::{OutOfMemory, memory};

type Position = [f64; 2];

/// The streets in order, lower end first, with the two directions of a street made one. Those that
/// the graph implies are dropped. With the vertices' `positions`, each line is turned to fit them.
pub(crate) fn tidied(
    streets: &StreetList,
    positions: Option<&[Position]>,
) -> Result<StreetList, OutOfMemory> {
    let (mut turned, mut line) = (streets.with_same_room()?, Vec::new());
    for street in streets.iter() {
        line.clear();
        line.extend_from_slice(street.line);
        if let Some(positions) = positions {
            fit(&mut line, &street, positions);
        }
        let Street { mut ends, mut weights, .. } = street;
        let is_backward = match ends[0].cmp(&ends[1]) {
            Ordering::Equal => !street.is_dead_end && line.iter().rev().lt(line.iter()),
            order => order == Ordering::Greater,
        };
        if is_backward {
            ends.reverse();
            weights.reverse();
            line.reverse();
        }
        let is_nowhere = ends[0] == ends[1] && line.is_empty();
        if !is_nowhere && weights.iter().any(|weight| weight.is_finite()) {
            turned.push(Street { ends, weights, line: &line, ..street });
        }
    }

    memory::ensure_room(turned.len() * size_of::<Street>())?;
    let mut sorted: Vec<_> = turned.iter().collect();
    sorted.sort_unstable_by(by_course);
    sorted.dedup_by(|twin, kept| {
        let is_twin = by_course(twin, kept).is_eq();
        if is_twin {
            kept.weights = [0, 1].map(|way| kept.weights[way].min(twin.weights[way]));
            kept.joining = kept.joining.min(twin.joining);
        }
        is_twin
    });
    let is_implied = |parallel: &[Street]| matches!(parallel, [only] if only.line.is_empty() && only.joining == Joining::Freely);
    let groups = sorted.chunk_by(|a, b| a.ends == b.ends);
    let mut tidy = StreetList::default();
    for &street in groups.filter(|parallel| !is_implied(parallel)).flatten() {
        tidy.reserve(1, street.line.len())?;
        tidy.push(street);
    }
    Ok(tidy)
}

/// How many streets have a line that is nowhere near their vertices. Such a line is not used.
pub fn count_misfits(streets: &StreetList, positions: &[Position]) -> usize {
    streets.iter().filter(|street| is_misfit(street, positions)).count()
}

fn by_course(a: &Street, b: &Street) -> Ordering {
    let by_line = || a.line.partial_cmp(b.line).unwrap_or(Ordering::Equal);
    (a.ends, a.is_dead_end).cmp(&(b.ends, b.is_dead_end)).then_with(by_line)
}

/// Turns `line` to start at the street's first end, or empties it if it adds nothing.
fn fit(line: &mut Vec<Position>, street: &Street, positions: &[Position]) {
    let Some([as_given, reversed]) = gaps(street, positions) else { return };
    if reversed < as_given {
        line.reverse();
    }
    let ends = street.ends.map(|end| positions[end as usize]);
    if (line[..] == ends && !street.is_dead_end) || is_misfit(street, positions) {
        line.clear();
    }
}

fn is_misfit(street: &Street, positions: &[Position]) -> bool {
    let length = || street.line.windows(2).map(|piece| distance(piece[0], piece[1])).sum::<f64>();
    gaps(street, positions).is_some_and(|[as_given, reversed]| as_given.min(reversed) > length())
}

/// How far a street's line ends from its vertices, as it is given and reversed.
fn gaps(street: &Street, positions: &[Position]) -> Option<[f64; 2]> {
    let (&first, &last) = (street.line.first()?, street.line.last()?);
    let [from, to] = street.ends.map(|end| positions[end as usize]);
    if street.is_dead_end {
        return Some([distance(first, from), f64::INFINITY]);
    }
    Some([distance(first, from) + distance(last, to), distance(last, from) + distance(first, to)])
}

fn distance(a: Position, b: Position) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}
