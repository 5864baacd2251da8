//! From places to anchors.

use std::sync::Arc;

use knear_engine::{Stage, Workers};
use knear_graph::streets::Joining;
use knear_graph::{CoordinateSystem, Unit, memory};
use smallvec::SmallVec;

use super::anchor::{Anchor, Role};
use super::curve::curve_order;
use super::index::StreetIndex;
use super::snapped::{LeftOut, Snapped};
use crate::area::Area;
use crate::osm::WALKING_SPEED;
use crate::reproject::Reprojection;
use crate::space::Bounds;
use crate::{Error, Mismatch, Places, Warning};

const PLACES_PER_TASK: usize = 256;
/// About what a point takes on its way into the engine: its anchor, and its entrances in each form.
const BYTES_PER_PLACE: usize = 320;

/// How places join the streets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rules {
    role: Role,
    max_snap: f64,
    /// What a metre of the walk to a street weighs.
    walk_weight: f64,
    may_all_be_too_far: bool,
}

impl Rules {
    /// Places in `role` join within `max_snap` metres. Their walk counts if the `unit` is known.
    pub fn new(role: Role, max_snap: f64, unit: Option<Unit>) -> Result<Self, Error> {
        if max_snap.is_nan() || max_snap < 0.0 {
            let (what, expected) = ("a distance to snap over", "metres, zero or more");
            return Err(Error::Option { value: max_snap.to_string(), what, expected });
        }
        let walk_weight = match unit {
            Some(Unit::Metres) => 1.0,
            Some(Unit::Seconds) => 3.6 / WALKING_SPEED,
            _ => 0.0,
        };
        Ok(Self { role, max_snap, walk_weight, may_all_be_too_far: false })
    }

    /// Whether to leave out all the places if none is near a street, rather than fail.
    #[must_use]
    pub fn allow_all_too_far(self, may_all_be_too_far: bool) -> Self {
        Self { may_all_be_too_far, ..self }
    }
}

impl StreetIndex {
    /// Joins `places` to the streets. It is an error if none can be joined.
    pub fn snap(
        self: &Arc<Self>,
        given: &Places,
        rules: Rules,
        workers: &Workers,
        stage: Stage,
    ) -> Result<Snapped, Error> {
        if given.is_empty() {
            return Err(Error::NoPoints);
        }
        memory::ensure_room(given.len() * BYTES_PER_PLACE).map_err(knear_graph::Error::from)?;
        let reprojection = Reprojection::between(given, &self.pieces.coordinates)?;
        let places = reprojection.places(given);
        let ground = &self.pieces.ground;
        let on_ground = match ground.is_as_given() {
            true => places.clone(),
            false => places.moved(|position| ground.position(position)),
        };
        let (anchors, left_out) = self.anchor_all(&on_ground, rules, workers, stage)?;
        if anchors.is_empty() {
            let mismatch = self.diagnose(given, &reprojection, rules.max_snap);
            let may_be_degrees =
                given.system().is_none() && self.pieces.coordinates.crs().is_some();
            if mismatch == Mismatch::PointsInDegrees && may_be_degrees {
                let in_degrees = given.in_system(CoordinateSystem::Degrees, None);
                let mut snapped = self.snap(&in_degrees, rules, workers, stage)?;
                snapped.notes.push(Warning::TakenForDegrees);
                return Ok(snapped);
            }
            if !(rules.may_all_be_too_far && matches!(mismatch, Mismatch::TooFar { .. })) {
                return Err(Error::NothingSnaps(mismatch));
            }
        }
        let given_space = given.system().unwrap_or(self.pieces.coordinates.system()).into();
        let gaps = workers.map(
            &mut workers.no_scratch(),
            left_out.chunks(PLACES_PER_TASK),
            |(), part| {
                stage.check()?;
                let left_out = |&place: &u32| {
                    let gaps = on_ground
                        .entry_points(place, ground.space())
                        .into_iter()
                        .map(|at| self.gap(at));
                    let distance = gaps.fold(f64::INFINITY, f64::min);
                    LeftOut { place, position: given.position(place, given_space), distance }
                };
                Ok(part.iter().map(left_out).collect::<Vec<_>>())
            },
        )?;
        let mut left_out = gaps.concat();
        left_out.sort_unstable_by_key(LeftOut::place);
        let Rules { role, max_snap, walk_weight, .. } = rules;
        let (index, notes) = (Arc::clone(self), reprojection.warning.into_iter().collect());
        Ok(Snapped {
            index,
            places,
            on_ground,
            role,
            max_snap,
            walk_weight,
            anchors,
            left_out,
            notes,
        })
    }

    /// The anchors of all places, and the places that have none. Both are in curve order, in which
    /// each search finds its part of the tree in the cache.
    fn anchor_all(
        &self,
        places: &Places,
        rules: Rules,
        workers: &Workers,
        stage: Stage,
    ) -> Result<(Vec<Anchor>, Vec<u32>), Error> {
        let space = self.pieces.space();
        let corner = |place: usize| places.first_corner(place as u32);
        let bounds = Bounds::around((0..places.len()).map(corner).filter(|&at| space.holds(at)));
        let order = curve_order(places.len(), bounds, corner, workers)?;
        let tasks = order.chunks(PLACES_PER_TASK).enumerate();
        let parts = workers.map(&mut workers.no_scratch(), tasks, |(), (task, part)| {
            let (mut anchors, mut left_out) = (Vec::with_capacity(part.len()), Vec::new());
            // Fetched together, since places that are near on the ground are far apart in memory.
            let entries: Vec<_> = part.iter().map(|&it| places.entry_points(it, space)).collect();
            for (&place, entries) in part.iter().zip(entries) {
                stage.check()?;
                let before = anchors.len();
                self.anchor_place(place, &entries, places.areas(place, space), rules, &mut anchors);
                left_out.extend((anchors.len() == before).then_some(place));
            }
            stage.report(task * PLACES_PER_TASK, places.len())?;
            Ok((anchors, left_out))
        })?;
        let (anchors, left_out): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        Ok((anchors.concat(), left_out.concat()))
    }

    /// A place that any ordinary street serves is entered from no tunnel, however large it is.
    fn anchor_place(
        &self,
        place: u32,
        entries: &[[f64; 2]],
        areas: impl Iterator<Item = Area>,
        rules: Rules,
        anchors: &mut Vec<Anchor>,
    ) {
        let before = anchors.len();
        areas.for_each(|area| self.anchor_inside(place, &area, anchors));
        let hits: SmallVec<[_; 1]> =
            entries.iter().filter_map(|&at| self.join(at, rules.role, rules.max_snap)).collect();
        let is_served = anchors[before..].iter().any(|it| !self.islands.holds(it.ends, rules.role))
            || hits.iter().any(|hit| !hit.is_last_resort && !hit.is_island);
        for hit in hits.iter().filter(|hit| !(is_served && hit.is_last_resort)) {
            let street = (self.pieces.key(hit.piece), self.pieces.street(hit.piece));
            anchors.push(Anchor::new(place, street, [hit.fraction; 2], hit.length, hit.gap));
        }
    }

    /// An anchor for each stretch of ordinary street in `area`. What passes under or over is not in it.
    fn anchor_inside(&self, place: u32, area: &Area, anchors: &mut Vec<Anchor>) {
        let (pieces, [low, high]) = (&self.pieces, area.bounds());
        let least = |bounds| f64::from(!pieces.space().overlap(bounds, Bounds { low, high }));
        self.search(least, 0.0, |piece| {
            if pieces.listed_street(piece).is_none_or(|street| street.joining == Joining::Freely) {
                let course = pieces.course(piece);
                for stretch in area.stretches_inside(course) {
                    let [(from, length), (to, _)] = stretch.map(|fraction| {
                        pieces.along_street(piece, fraction, pieces.space().length(course))
                    });
                    let street = (pieces.key(piece), pieces.street(piece));
                    anchors.push(Anchor::new(place, street, [from, to], length, 0.0));
                }
            }
            0.0
        });
    }
}
