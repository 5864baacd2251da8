//! From tagged nodes, ways and relations to places.

use std::ops::Range;

use knear_engine::Stage;
use knear_graph::CoordinateSystem;

use super::matches::Match;
use super::merge::merge;
use super::options::Tag;
use super::pbf::Kind;
use super::shapes::{Parts, Shape};
use crate::space::Space;
use crate::{Error, Places, PlacesBuilder, Warning};

/// The places that have one of the `chosen` among the `tags`. `not_areas` counts the tagged relations
/// that are not among the `matches`.
pub(super) fn build(
    matches: Vec<Match>,
    not_areas: usize,
    (tags, chosen): (&[Tag], &Range<usize>),
    parts: &Parts,
    stage: Stage,
) -> Result<Places, Error> {
    let (total, mut places) = (matches.len(), Vec::new());
    for (at, found) in matches.into_iter().enumerate() {
        stage.part(0.0, 0.3).report(at, total)?;
        if let Some(shape) = parts.shape(&found) {
            places.push((found, shape));
        }
    }
    let mut builder = PlacesBuilder::new().system(CoordinateSystem::Degrees);
    builder.warn(Warning::OutsideExtract, total - places.len());
    builder.warn(Warning::NotAreas, not_areas);
    builder.warn(Warning::Merged, merge(&mut places, stage.part(0.3, 0.7))?);
    let total = places.len();
    for (at, (found, shape)) in places.into_iter().enumerate() {
        stage.part(0.7, 1.0).report(at, total)?;
        add(&mut builder, &found, shape)?;
        if let Some((tag, value)) = found.marks.first_of(chosen) {
            builder.set_last_kind(&tags[tag].key, value);
        }
    }
    builder.build()
}

fn add(builder: &mut PlacesBuilder, found: &Match, shape: Shape) -> Result<(), Error> {
    let name = found.names.name.as_deref().or(found.names.fallback.as_deref());
    let id = match found.kind() {
        Kind::Node => return builder.add(found.id, name, shape.lines[0][0]),
        Kind::Way => format!("way/{}", found.id),
        Kind::Relation => format!("relation/{}", found.id),
    };
    let centre = Some(Space::Globe.centre(shape.lines.iter().flatten().copied()));
    let outline = shape.outline();
    let lines = if shape.entrances.is_empty() { shape.lines } else { shape.entrances };
    match outline {
        Some(outline) => builder.add_area(id.as_str().into(), name, lines, outline, centre),
        None => builder.add_lines(id.as_str().into(), name, lines, centre),
    }
}
