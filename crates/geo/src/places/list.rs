use std::sync::Arc;

use knear_graph::{CoordinateSystem, Ids};
use knear_io::geometry::Line;
use smallvec::{SmallVec, smallvec};

use crate::Warning;
use crate::area::Area;
use crate::space::{Space, between};
use crate::system::system_of;

/// How many ids a warning names.
const EXAMPLES: usize = 3;
/// An outline can be entered at least this often, in metres.
const OUTLINE_STEP: f64 = 50.0;
/// The most pieces that one side of an outline is cut into.
const MOST_STEPS: f64 = 1000.0;

/// The key and the value of the tag that marks a place.
pub(super) type Kind = [Box<str>; 2];

/// Places in the order of their ids, each with one or more points where it can be entered.
/// Clones share their memory.
///
/// A place's number is the position of its id in [`Places::ids`]; tables list places by number.
#[derive(Clone, Debug)]
pub struct Places {
    pub(super) ids: Ids,
    pub(super) places: Arc<Vec<Place>>,
    /// The place of each feature, in the order in which they came.
    pub(super) order: Arc<Vec<u32>>,
    /// The places that have a kind, in order.
    pub(super) kinds: Arc<Vec<(u32, Kind)>>,
    pub(super) system: Option<CoordinateSystem>,
    pub(super) crs: Option<Arc<str>>,
    pub(super) warnings: Vec<Warning>,
}

impl PartialEq for Places {
    fn eq(&self, other: &Self) -> bool {
        (&self.ids, &self.places, self.system, &self.crs, &self.warnings)
            == (&other.ids, &other.places, other.system, &other.crs, &other.warnings)
            && self.kinds == other.kinds
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Place {
    pub(super) name: Option<Box<str>>,
    pub(super) extent: Extent,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Extent {
    Point([f64; 2]),
    Shape(Box<Shape>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Shape {
    /// Runs of positions, anywhere along which the place can be entered. A gate is a run of one.
    pub(super) lines: Vec<Line>,
    /// The rings of each area, inside which all is at the place.
    pub(super) outlines: Vec<Vec<Line>>,
    /// Where to draw it, if not in the middle of `lines`.
    pub(super) centre: Option<[f64; 2]>,
}

impl Place {
    fn shape(&self) -> Option<&Shape> {
        if let Extent::Shape(shape) = &self.extent { Some(shape) } else { None }
    }
}

impl Places {
    /// The places' ids.
    pub fn ids(&self) -> &Ids {
        &self.ids
    }

    /// How many places there are.
    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    /// The name of place number `place`, if there is such a place and it has one.
    pub fn name(&self, place: u32) -> Option<&str> {
        self.places.get(place as usize)?.name.as_deref()
    }

    /// For a place from OpenStreetMap, the key of the tag that it matched, and its own value.
    #[doc(hidden)]
    pub fn kind(&self, place: u32) -> Option<(&str, &str)> {
        let at = self.kinds.binary_search_by_key(&place, |&(place, _)| place).ok()?;
        let [key, value] = &self.kinds[at].1;
        Some((key, value))
    }

    /// What was left out when the places were read.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The place of each feature, in the order in which they came.
    #[doc(hidden)]
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// The first few ids of `places`, for a warning.
    #[doc(hidden)]
    pub fn examples(&self, places: impl IntoIterator<Item = u32>) -> String {
        let mut ids = places.into_iter().map(|place| self.ids.id(place).to_string());
        let named: Vec<_> = ids.by_ref().take(EXAMPLES).collect();
        named.join(", ") + if ids.next().is_some() { ", ..." } else { "" }
    }

    /// The same places, in the system `crs` if they name none that is understood, and can be in it.
    #[doc(hidden)]
    #[must_use]
    pub fn or_in(&self, system: CoordinateSystem, crs: &str) -> Self {
        let is_open = self.crs().is_none_or(|own| system_of(own).is_err());
        match is_open && self.system.is_none_or(|own| own == system) {
            true => self.in_system(system, Some(crs)),
            false => self.clone(),
        }
    }

    pub(crate) fn in_system(&self, system: CoordinateSystem, crs: Option<&str>) -> Self {
        Self { system: Some(system), crs: crs.map(Into::into), ..self.clone() }
    }

    /// The same places, with each position replaced.
    pub(crate) fn moved(&self, to: impl Fn([f64; 2]) -> [f64; 2]) -> Self {
        let mut places = Vec::clone(&self.places);
        for place in &mut places {
            match &mut place.extent {
                Extent::Point(position) => *position = to(*position),
                Extent::Shape(shape) => {
                    let lines = shape.lines.iter_mut().chain(shape.outlines.iter_mut().flatten());
                    lines.flatten().chain(&mut shape.centre).for_each(|at| *at = to(*at));
                }
            }
        }
        Self { places: places.into(), ..self.clone() }
    }

    pub(crate) fn crs(&self) -> Option<&str> {
        self.crs.as_deref()
    }

    pub(crate) fn numbers(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    /// What the source said that the coordinates are.
    pub(crate) fn system(&self) -> Option<CoordinateSystem> {
        self.system
    }

    /// Where `place` is, if it is one point.
    pub(crate) fn sole_point(&self, place: u32) -> Option<[f64; 2]> {
        if let Extent::Point(at) = self.places[place as usize].extent { Some(at) } else { None }
    }

    /// The positions that `place` was given with. There is at least one.
    pub(crate) fn corners(&self, place: u32) -> impl Iterator<Item = [f64; 2]> + Clone {
        let lines = self.places[place as usize].shape().into_iter().flat_map(|shape| &shape.lines);
        self.sole_point(place).into_iter().chain(lines.flatten().copied())
    }

    /// The same without the gates of a place that has several.
    pub(crate) fn line_corners(&self, place: u32) -> impl Iterator<Item = [f64; 2]> {
        let lines = self.places[place as usize].shape().into_iter().flat_map(|shape| &shape.lines);
        self.sole_point(place).into_iter().chain(lines.filter(|it| it.len() > 1).flatten().copied())
    }

    pub(crate) fn first_corner(&self, place: u32) -> [f64; 2] {
        match &self.places[place as usize].extent {
            Extent::Point(position) => *position,
            Extent::Shape(shape) => shape.lines[0][0],
        }
    }

    /// One position that stands for `place`.
    pub(crate) fn position(&self, place: u32, space: Space) -> [f64; 2] {
        match &self.places[place as usize].extent {
            Extent::Point(position) => *position,
            Extent::Shape(shape) => {
                shape.centre.unwrap_or_else(|| space.centre(self.corners(place)))
            }
        }
    }

    /// The positions where `place` can be entered: its corners, and steps along the lines between.
    pub(crate) fn entry_points(&self, place: u32, space: Space) -> SmallVec<[[f64; 2]; 1]> {
        let Some(shape) = self.places[place as usize].shape() else {
            let position = self.first_corner(place);
            return if space.holds(position) { smallvec![position] } else { smallvec![] };
        };
        let mut points: SmallVec<_> = self.corners(place).filter(|&at| space.holds(at)).collect();
        let sides = shape.lines.iter().flat_map(|line| line.windows(2));
        for side in sides.filter(|side| side.iter().all(|&corner| space.holds(corner))) {
            let (from, to) = (space.point(side[0]), space.point(side[1]));
            let steps = (space.distance(from, to) / OUTLINE_STEP).ceil().min(MOST_STEPS);
            let fractions = (1..steps as u32).map(|step| f64::from(step) / steps);
            points.extend(fractions.map(|fraction| space.position(between(from, to, fraction))));
        }
        points
    }

    /// The areas that `place` covers.
    pub(crate) fn areas(&self, place: u32, space: Space) -> impl Iterator<Item = Area> {
        let outlines = self.places[place as usize].shape().into_iter().flat_map(|it| &it.outlines);
        let placed =
            outlines.filter(move |rings| rings.iter().flatten().all(|&at| space.holds(at)));
        placed.filter_map(move |rings| Area::new(rings, space == Space::Globe))
    }
}
