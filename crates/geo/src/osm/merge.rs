//! Makes one place of an area and of the matches inside it.
//!
//! Areas take their turns from the smallest to the largest, so a match goes to the innermost area
//! that its name allows, and with that area to the next.

use std::cmp::Reverse;

use knear_engine::Stage;

use super::matches::{Match, Names};
use super::shapes::Shape;
use crate::Error;
use crate::area::Area;

type Position = [f64; 2];

/// Removes the places that are part of another, whose names they complete, and counts them.
pub(super) fn merge(places: &mut Vec<(Match, Shape)>, stage: Stage) -> Result<usize, Error> {
    let turns = turns(places, stage.part(0.0, 0.3))?;
    let mut corners: Vec<_> = places.iter().map(|(_, shape)| shape.lines[0][0]).zip(0..).collect();
    arrange(&mut corners, 0);

    let (mut is_merged, mut inside) = (vec![false; places.len()], Vec::new());
    for (turn, &(at, bounds)) in turns.iter().enumerate() {
        stage.part(0.3, 1.0).report(turn, turns.len())?;
        if is_merged[at] {
            continue;
        }
        inside.clear();
        // An area's longitudes run on past the antimeridian.
        for shift in [-360.0, 0.0, 360.0] {
            search(&corners, 0, bounds.map(|[x, y]| [x + shift, y]), &mut inside);
        }
        inside.retain(|&other| other != at && !is_merged[other]);
        if inside.is_empty() {
            continue;
        }
        let Some(area) = area_of(&places[at].1) else { continue };
        inside.retain(|&other| holds(&area, &places[other].1));
        inside.sort_unstable_by_key(|&other| (places[other].0.kind(), places[other].0.id));
        keep_same_place(&mut inside, at, |place| places[place].0.names.name.as_deref());
        for &other in &inside {
            is_merged[other] = true;
            let Names { name, fallback } = std::mem::take(&mut places[other].0.names);
            let own = &mut places[at].0.names;
            own.name = own.name.take().or(name);
            own.fallback = own.fallback.take().or(fallback);
        }
    }
    let (count, mut is_merged) = (places.len(), is_merged.into_iter());
    places.retain(|_| is_merged.next() == Some(false));
    Ok(count - places.len())
}

/// The places that are areas, with their bounds, the smallest first. Of identical outlines the first
/// remains: a relation before a way, then the lowest id.
fn turns(places: &[(Match, Shape)], stage: Stage) -> Result<Vec<(usize, [Position; 2])>, Error> {
    let mut turns = Vec::new();
    for (at, (_, shape)) in places.iter().enumerate() {
        stage.report(at, places.len())?;
        turns.extend(area_of(shape).map(|area| (at, area.bounds())));
    }
    turns.sort_by_cached_key(|&(at, [low, high])| {
        let (size, found) = ((high[0] - low[0]) * (high[1] - low[1]), &places[at].0);
        (size.to_bits(), Reverse(found.kind()), found.id)
    });
    Ok(turns)
}

/// Made anew for each use: kept for all of a country's buildings, areas would take gigabytes.
fn area_of(shape: &Shape) -> Option<Area> {
    Area::new(&shape.outline()?, true)
}

/// Keeps the matches `inside` that are the same place as `area`. A nameless area around several
/// names is the first of them.
fn keep_same_place<'a>(
    inside: &mut Vec<usize>,
    area: usize,
    name: impl Fn(usize) -> Option<&'a str>,
) {
    let own = name(area).or_else(|| inside.iter().find_map(|&other| name(other)));
    inside
        .retain(|&other| name(other).is_none_or(|it| own.is_some_and(|own| is_same_name(own, it))));
}

fn is_same_name(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|letter| !letter.is_whitespace()).flat_map(char::to_uppercase)
    }
    letters(a).eq(letters(b))
}

/// Whether `shape` lies inside `area` or on its outline.
fn holds(area: &Area, shape: &Shape) -> bool {
    if !shape.lines.iter().flatten().all(|&corner| area.contains(corner)) {
        return false;
    }
    // What fills a courtyard has every corner on the outline too, so a point within it decides.
    // A way with the same bounds is no courtyard but the outer ring.
    let Some(filling) = area_of(shape).filter(|filling| filling.bounds() != area.bounds()) else {
        return true;
    };
    let [[west, south], [east, north]] = filling.bounds();
    let y = south.midpoint(north);
    let across = filling.stretches_inside([[west, y], [east, y]]);
    let middle = |&[from, to]: &[f64; 2]| [west + (east - west) * from.midpoint(to), y];
    across.is_empty() || across.iter().any(|stretch| area.contains(middle(stretch)))
}

/// Orders points as a k-d tree: the median on `axis` in the middle, between trees on the other.
fn arrange(points: &mut [(Position, usize)], axis: usize) {
    if points.len() > 1 {
        let (before, _, after) =
            points.select_nth_unstable_by(points.len() / 2, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        arrange(before, 1 - axis);
        arrange(after, 1 - axis);
    }
}

/// Appends the points of a k-d tree that lie within `bounds`.
fn search(tree: &[(Position, usize)], axis: usize, bounds: [Position; 2], found: &mut Vec<usize>) {
    let (middle, [low, high]) = (tree.len() / 2, bounds);
    let Some(&(at, point)) = tree.get(middle) else { return };
    if (0..2).all(|i| (low[i]..=high[i]).contains(&at[i])) {
        found.push(point);
    }
    if low[axis] <= at[axis] {
        search(&tree[..middle], 1 - axis, bounds, found);
    }
    if at[axis] <= high[axis] {
        search(&tree[middle + 1..], 1 - axis, bounds, found);
    }
}
