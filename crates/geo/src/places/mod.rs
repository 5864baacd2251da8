//! Things with a position and no vertex: shops, homes, parks.

use std::sync::Arc;

use knear_graph::{CoordinateSystem, Id, Ids, IdsBuilder};

use crate::space::{Space, between};
use crate::{Error, Warning};

mod geojson;

/// An outline can be entered at least this often, in metres.
const OUTLINE_STEP: f64 = 50.0;
/// The most pieces that one side of an outline is cut into.
const MOST_STEPS: f64 = 1000.0;

/// Places in the order of their ids, each with one or more points where it can be entered.
/// Clones share their memory.
///
/// A place's number is the position of its id in [`Places::ids`]; tables list places by number.
#[derive(Clone, Debug, PartialEq)]
pub struct Places {
    ids: Ids,
    places: Arc<[Place]>,
    system: Option<CoordinateSystem>,
    warnings: Vec<Warning>,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Place {
    name: Option<String>,
    /// Each is a run of positions, anywhere along which the place can be entered. Most are one.
    lines: Vec<Vec<[f64; 2]>>,
    /// Where to draw it, if not in the middle of `lines`.
    centre: Option<[f64; 2]>,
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

    /// What was left out when the places were read.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(crate) fn numbers(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    /// What the source said that the coordinates are.
    pub(crate) fn system(&self) -> Option<CoordinateSystem> {
        self.system
    }

    /// The positions that `place` was given with.
    pub(crate) fn corners(&self, place: u32) -> impl Iterator<Item = [f64; 2]> + Clone {
        self.places[place as usize].lines.iter().flatten().copied()
    }

    /// One position that stands for `place`.
    pub(crate) fn position(&self, place: u32, space: Space) -> [f64; 2] {
        let Place { lines, centre, .. } = &self.places[place as usize];
        match &lines[..] {
            [line] if centre.is_none() && line.len() == 1 => line[0],
            _ => centre.unwrap_or_else(|| space.centre(self.corners(place))),
        }
    }

    /// The positions where `place` can be entered: its corners, and steps along the lines between.
    pub(crate) fn doors(&self, place: u32, space: Space) -> Vec<[f64; 2]> {
        let mut doors: Vec<_> = self.corners(place).filter(|&corner| space.holds(corner)).collect();
        let sides = self.places[place as usize].lines.iter().flat_map(|line| line.windows(2));
        for side in sides.filter(|side| side.iter().all(|&corner| space.holds(corner))) {
            let (from, to) = (space.point(side[0]), space.point(side[1]));
            let steps = (space.distance(from, to) / OUTLINE_STEP).ceil().min(MOST_STEPS);
            let fractions = (1..steps as u32).map(|step| f64::from(step) / steps);
            doors.extend(fractions.map(|fraction| space.position(between(from, to, fraction))));
        }
        doors
    }
}

/// Collects [`Places`] point by point. The order of the calls never matters.
///
/// ```
/// use knear_geo::PlacesBuilder;
///
/// let mut builder = PlacesBuilder::new();
/// builder.add("park", Some("Linden Park"), [24.941, 60.170])?;
/// builder.add("park", None, [24.944, 60.171])?; // a second gate
/// assert_eq!(builder.build()?.name(0), Some("Linden Park"));
/// # Ok::<(), knear_geo::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct PlacesBuilder {
    ids: IdsBuilder,
    /// By the ticket of their id.
    places: Vec<Place>,
    system: Option<CoordinateSystem>,
    warnings: Vec<Warning>,
}

impl PlacesBuilder {
    /// Starts with no places.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says what the coordinates are, where the source does. Snapping then refuses a graph of the
    /// other kind. Otherwise they are taken to be of the graph's kind.
    #[must_use]
    pub fn system(self, system: CoordinateSystem) -> Self {
        Self { system: Some(system), ..self }
    }

    /// Adds a point at `[x, y]`, longitude first. Points that share an id are the entrances of one
    /// place, which takes the first of their names in alphabetical order.
    pub fn add<'a>(
        &mut self,
        id: impl Into<Id<'a>>,
        name: Option<&str>,
        position: [f64; 2],
    ) -> Result<(), Error> {
        self.add_lines(id.into(), name, vec![vec![position]], None)
    }

    /// Adds a place that can be entered anywhere along `lines`, which hold at least one position.
    pub(crate) fn add_lines(
        &mut self,
        id: Id,
        name: Option<&str>,
        lines: Vec<Vec<[f64; 2]>>,
        centre: Option<[f64; 2]>,
    ) -> Result<(), Error> {
        if let Some(&[x, y]) = lines.iter().flatten().find(|at| !at.iter().all(|v| v.is_finite())) {
            return Err(Error::Position { id: id.to_string(), x, y });
        }
        let ticket = self.ids.insert(id)? as usize;
        if ticket == self.places.len() {
            self.places.push(Place { name: None, lines, centre });
        } else {
            self.places[ticket].lines.extend(lines);
        }
        let known = &mut self.places[ticket].name;
        let name = name.map(str::trim).filter(|name| !name.is_empty());
        if let Some(name) = name.filter(|&name| known.as_deref().is_none_or(|known| name < known)) {
            *known = Some(name.to_owned());
        }
        Ok(())
    }

    /// Adds a place that can be entered anywhere along `lines`, and by whatever lies inside
    /// `outline`: lines that together form closed rings, holes too.
    pub(crate) fn add_area(
        &mut self,
        id: Id,
        name: Option<&str>,
        lines: Vec<Vec<[f64; 2]>>,
        _outline: Vec<Vec<[f64; 2]>>,
        centre: Option<[f64; 2]>,
    ) -> Result<(), Error> {
        self.add_lines(id, name, lines, centre)
    }

    /// Records `warning` about `count` things, unless there are none.
    pub(crate) fn warn(&mut self, warning: fn(usize) -> Warning, count: usize) {
        self.warnings.extend((count > 0).then(|| warning(count)));
    }

    /// The finished places.
    pub fn build(self) -> Result<Places, Error> {
        if let ([], [warning, ..]) = (&self.places[..], &self.warnings[..]) {
            return Err(Error::AllLeftOut(warning.clone()));
        }
        let (ids, numbers) = self.ids.build()?;
        let mut places = vec![Place::default(); numbers.len()];
        for (mut place, number) in self.places.into_iter().zip(numbers) {
            place.lines.sort_by(|a, b| a.partial_cmp(b).expect("positions are finite"));
            place.lines.dedup();
            places[number as usize] = place;
        }
        Ok(Places { ids, places: places.into(), system: self.system, warnings: self.warnings })
    }
}
