//! The layer that every source of places fills: a table, GeoJSON, an extract or a frame.

use std::collections::{BTreeMap, BTreeSet};

use knear_graph::{CoordinateSystem, Id, IdsBuilder, memory};
use knear_io::geometry::{Geometry, Line};

use super::list::{Extent, Kind, Place, Places, Shape};
use crate::{Error, Warning, system_of};

/// Collects [`Places`] feature by feature. The order of the calls never matters.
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
    /// The ticket of each feature.
    order: Vec<u32>,
    /// All names of the places that have several.
    names: BTreeMap<u32, BTreeSet<Box<str>>>,
    /// The tickets of the places that have a kind.
    kinds: Vec<(u32, Kind)>,
    system: Option<CoordinateSystem>,
    crs: Option<String>,
    warnings: Vec<Warning>,
    tally: memory::Tally,
}

impl PlacesBuilder {
    /// Starts with no places.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says what the coordinates are, where the source does. Degrees are then on WGS 84. Without
    /// this or a [`PlacesBuilder::crs`], they are taken to be in the graph's coordinates.
    #[must_use]
    pub fn system(self, system: CoordinateSystem) -> Self {
        Self { system: Some(system), ..self }
    }

    /// Names the coordinate reference system: a code such as `EPSG:2263`, WKT or a PROJ string.
    /// Snapping reprojects the places to meet the graph.
    #[must_use]
    pub fn crs(self, crs: &str) -> Self {
        Self { system: system_of(crs).ok().or(self.system), crs: Some(crs.into()), ..self }
    }

    /// Adds a point at `[x, y]`, longitude first. Points that share an id are the entrances of one
    /// place, which takes the first of their names in alphabetical order.
    pub fn add<'a>(
        &mut self,
        id: impl Into<Id<'a>>,
        name: Option<&str>,
        position: [f64; 2],
    ) -> Result<(), Error> {
        let id = id.into();
        check(id, [position].iter())?;
        self.insert(id, name, Extent::Point(position))
    }

    /// Adds a place that is entered at its points, along its lines, and all over its polygons.
    #[doc(hidden)]
    pub fn add_geometry(
        &mut self,
        id: Id,
        name: Option<&str>,
        geometry: Geometry,
    ) -> Result<(), Error> {
        let Geometry { mut lines, polygons: mut outlines, .. } = geometry;
        for ring in outlines.iter_mut().flatten().filter(|ring| ring.first() != ring.last()) {
            ring.push(ring[0]);
        }
        lines.extend(outlines.iter().flatten().cloned());
        self.add_shape(id, name, Shape { lines, outlines, centre: None })
    }

    /// Adds a place that can be entered anywhere along `lines`.
    pub(crate) fn add_lines(
        &mut self,
        id: Id,
        name: Option<&str>,
        lines: Vec<Line>,
        centre: Option<[f64; 2]>,
    ) -> Result<(), Error> {
        self.add_shape(id, name, Shape { lines, outlines: Vec::new(), centre })
    }

    /// Adds a place that can be entered anywhere along `lines`, and by whatever lies inside
    /// `outline`: lines that together form closed rings, holes too.
    pub(crate) fn add_area(
        &mut self,
        id: Id,
        name: Option<&str>,
        lines: Vec<Line>,
        outline: Vec<Line>,
        centre: Option<[f64; 2]>,
    ) -> Result<(), Error> {
        self.add_shape(id, name, Shape { lines, outlines: vec![outline], centre })
    }

    fn add_shape(&mut self, id: Id, name: Option<&str>, mut shape: Shape) -> Result<(), Error> {
        shape.lines.retain(|line| !line.is_empty());
        if shape.lines.is_empty() {
            return Err(Error::Position { id: id.to_string(), x: f64::NAN, y: f64::NAN });
        }
        check(id, shape.lines.iter().chain(shape.outlines.iter().flatten()).flatten())?;
        self.insert(id, name, Extent::Shape(shape.into()))
    }

    fn insert(&mut self, id: Id, name: Option<&str>, extent: Extent) -> Result<(), Error> {
        self.make_room(name, &extent).map_err(knear_graph::Error::from)?;
        let ticket = self.ids.insert(id)?;
        self.order.push(ticket);
        let name = name.map(str::trim).filter(|name| !name.is_empty()).map(Box::from);
        let Some(place) = self.places.get_mut(ticket as usize) else {
            self.places.push(Place { name, extent });
            return Ok(());
        };
        if let (Some(known), Some(other)) = (&place.name, &name)
            && known != other
        {
            self.names.entry(ticket).or_default().extend([known.clone(), other.clone()]);
        }
        place.name = place.name.take().into_iter().chain(name).min();
        let mut shape = into_shape(std::mem::replace(&mut place.extent, Extent::Point([0.0; 2])));
        let Shape { lines, outlines, .. } = *into_shape(extent);
        shape.lines.extend(lines);
        shape.outlines.extend(outlines);
        place.extent = Extent::Shape(shape);
        Ok(())
    }

    fn make_room(
        &mut self,
        name: Option<&str>,
        extent: &Extent,
    ) -> Result<(), memory::OutOfMemory> {
        // An outline is kept twice.
        let line_bytes = |line: &Line| 2 * (size_of::<Shape>() + size_of_val(&line[..]));
        let shape_bytes = match extent {
            Extent::Point(_) => 0,
            Extent::Shape(shape) => shape.lines.iter().map(line_bytes).sum(),
        };
        self.tally.add(name.map_or(0, str::len) + shape_bytes)?;
        memory::reserve(&mut self.order, 1)?;
        memory::reserve(&mut self.places, 1)
    }

    /// Says which tag made a place of the feature that was added last.
    pub(crate) fn set_last_kind(&mut self, key: &str, value: &str) {
        self.kinds.extend(self.order.last().map(|&ticket| (ticket, [key.into(), value.into()])));
    }

    /// Records `warning` about `count` things, unless there are none.
    pub(crate) fn warn(&mut self, warning: fn(usize) -> Warning, count: usize) {
        self.warnings.extend((count > 0).then(|| warning(count)));
    }

    /// The finished places.
    pub fn build(self) -> Result<Places, Error> {
        let Self {
            ids, mut places, mut order, names, mut kinds, system, crs, mut warnings, ..
        } = self;
        if let ([], [warning, ..]) = (&places[..], &warnings[..]) {
            return Err(Error::AllLeftOut(warning.clone()));
        }
        let (ids, mut numbers) = ids.build()?;
        if let Some((&ticket, first)) =
            names.iter().min_by_key(|&(&ticket, _)| numbers[ticket as usize])
        {
            let id = ids.id(numbers[ticket as usize]).to_string();
            let names_of_first = first.iter().take(2).map(|name| name.to_string()).collect();
            warnings.push(Warning::SharedIds { count: names.len(), id, names: names_of_first });
        }
        order.iter_mut().for_each(|ticket| *ticket = numbers[*ticket as usize]);
        kinds.iter_mut().for_each(|(ticket, _)| *ticket = numbers[*ticket as usize]);
        kinds.sort_unstable();
        for at in 0..places.len() {
            while numbers[at] as usize != at {
                let to = numbers[at] as usize;
                places.swap(at, to);
                numbers.swap(at, to);
            }
            settle(&mut places[at].extent);
        }
        Ok(Places {
            ids,
            places: places.into(),
            order: order.into(),
            kinds: kinds.into(),
            system,
            crs: crs.map(Into::into),
            warnings,
        })
    }
}

fn check<'a>(id: Id, mut positions: impl Iterator<Item = &'a [f64; 2]>) -> Result<(), Error> {
    match positions.find(|[x, y]| !(x.is_finite() && y.is_finite())) {
        Some(&[x, y]) => Err(Error::Position { id: id.to_string(), x, y }),
        None => Ok(()),
    }
}

fn into_shape(extent: Extent) -> Box<Shape> {
    match extent {
        Extent::Point(position) => Shape { lines: vec![vec![position]], ..Shape::default() }.into(),
        Extent::Shape(shape) => shape,
    }
}

/// Gives `extent` the one form that it has whatever the order of its parts.
fn settle(extent: &mut Extent) {
    fn sort<T: PartialOrd>(parts: &mut Vec<T>) {
        parts.sort_by(|a, b| a.partial_cmp(b).expect("positions are finite"));
        parts.dedup();
    }
    let Extent::Shape(shape) = extent else { return };
    sort(&mut shape.lines);
    sort(&mut shape.outlines);
    if let ([line], [], None) = (&shape.lines[..], &shape.outlines[..], shape.centre)
        && let [position] = line[..]
    {
        *extent = Extent::Point(position);
    }
}
