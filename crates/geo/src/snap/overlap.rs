//! Origins that are terminals, or are at terminals, and so need no street to reach them.

use foldhash::HashMap;
use knear_engine::Workers;

use super::box_tree::BoxTree;
use super::curve::curve_order;
use crate::space::{Bounds, Space};
use crate::{Error, Places};

/// Two files may round one position by this many metres.
const ROUNDING: f64 = 1.0;

/// Each origin that is itself a terminal, with that terminal: one id, and one place on the ground.
pub(super) fn selves(origins: &Places, terminals: &Places, space: Space) -> Vec<(u32, u32)> {
    let is_near = |a, b| space.length([a, b]) <= ROUNDING;
    let is_same = |&(origin, terminal): &(u32, u32)| {
        let (ours, theirs) = (origins.corners(origin), terminals.corners(terminal));
        match origins.sole_point(origin) {
            // A frame's origins are one point of each line or area.
            Some(at) => {
                terminals.line_corners(terminal).any(|corner| is_near(at, corner))
                    || terminals.areas(terminal, space).any(|area| area.contains(at))
            }
            None => {
                ours.clone().count() == theirs.clone().count()
                    && ours.zip(theirs).all(|(a, b)| is_near(a, b))
            }
        }
    };
    let namesakes: Vec<_> = if origins.len() <= terminals.len() {
        (0..)
            .zip(origins.ids().iter())
            .filter_map(|(at, id)| Some((at, terminals.ids().position(id)?)))
            .collect()
    } else {
        (0..)
            .zip(terminals.ids().iter())
            .filter_map(|(at, id)| Some((origins.ids().position(id)?, at)))
            .collect()
    };
    namesakes.into_iter().filter(is_same).collect()
}

/// Each origin that is one point, with the first `most` of the terminals that are that very point.
pub(super) fn coincident(origins: &Places, terminals: &Places, most: usize) -> Vec<(u32, u32)> {
    let key = |places: &Places, place| places.sole_point(place).map(|at| at.map(f64::to_bits));
    let mut at_point: HashMap<[u64; 2], Vec<u32>> = HashMap::default();
    for terminal in terminals.numbers() {
        if let Some(key) = key(terminals, terminal) {
            at_point.entry(key).or_default().push(terminal);
        }
    }
    let pairs = origins.numbers().flat_map(|origin| {
        let there = key(origins, origin).and_then(|key| at_point.get(&key));
        there.into_iter().flatten().take(most).map(move |&terminal| (origin, terminal))
    });
    pairs.collect()
}

/// Each of the `inner` places that can be entered inside one of the `outer` ones, with that one.
pub(super) fn enclosed(
    inner: &Places,
    outer: &Places,
    space: Space,
    workers: &Workers,
) -> Result<Vec<(u32, u32)>, Error> {
    const PLACES_PER_TASK: usize = 1 << 12;
    let areas =
        outer.numbers().flat_map(|place| outer.areas(place, space).map(move |area| (place, area)));
    let areas: Vec<_> = areas.collect();
    if areas.is_empty() {
        return Ok(Vec::new());
    }
    let corner = |area: usize| areas[area].1.bounds()[0];
    let order =
        curve_order(areas.len(), Bounds::around((0..areas.len()).map(corner)), corner, workers)?;
    let area_at = |item: usize| &areas[order[item] as usize];
    let bounds_of = |item: usize| Bounds::around(area_at(item).1.bounds());
    let tree = BoxTree::new(areas.len(), bounds_of, workers)?;

    let starts = inner.numbers().step_by(PLACES_PER_TASK);
    let parts = workers.map(&mut workers.no_scratch(), starts, |(), start| {
        let mut pairs = Vec::new();
        for place in (start..inner.len() as u32).take(PLACES_PER_TASK) {
            for at in inner.entry_points(place, space) {
                let least = |bounds| f64::from(!space.overlap(bounds, Bounds::around([at])));
                tree.search(bounds_of, least, 0.0, |item| {
                    let (owner, area) = area_at(item);
                    if pairs.last() != Some(&(place, *owner)) && area.contains(at) {
                        pairs.push((place, *owner));
                    }
                    0.0
                });
            }
        }
        Ok(pairs)
    })?;
    Ok(parts.concat())
}
