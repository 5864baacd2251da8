//! A layer as places, or as a network.

use knear_geo::{Joined, PlacesBuilder};
use knear_graph::message::{Hint, Message};
use knear_graph::{CoordinateSystem, Coordinates, Unit, message};
use knear_io::roles::likely_system;
use knear_layer::{Labels, Layer, PlaceColumns, StreetColumns};

use super::crs::{GivenCrs, settled};
use crate::{Categories, Error, Network, OpenOptions, Places, Warning, WarningKind};

/// How near two points must be to count as one, in metres. It covers degrees with six decimals.
const TOLERANCE: f64 = 0.1;

pub(crate) fn places_of_layer(
    mut layer: Layer,
    columns: &PlaceColumns,
    name: &str,
) -> Result<Places, Error> {
    let labels = labels(&mut layer, columns)?;
    let mut people: Vec<_> = columns.extras(&layer)?.population.into_iter().enumerate().collect();
    people.sort_by_key(|&(feature, _)| !layer.has_geometry(feature));
    let warnings = warnings(&mut layer, Some(name));
    let mut places =
        Places::of_points(knear_geo::Places::from_layer(layer, &labels)?).labeled(name);
    places.warnings.extend(warnings);
    match columns.population {
        Some(_) => places.peopled(people.into_iter().map(|(_, people)| people).collect()),
        None => Ok(places),
    }
}

pub(crate) fn categories_of_layer(
    mut layer: Layer,
    columns: &PlaceColumns,
    name: &str,
) -> Result<Categories, Error> {
    let labels = labels(&mut layer, columns)?;
    let categories = Categories::by_column(&columns.extras(&layer)?.categories, |features| {
        if !features.iter().any(|&feature| layer.has_geometry(feature)) {
            return Ok(None);
        }
        Places::from_layer(PlacesBuilder::of_features(
            &mut layer,
            &labels,
            features.iter().copied(),
        )?)
        .map(Some)
    })?;
    Ok(categories.labeled(name, warnings(&mut layer, Some(name))))
}

fn labels(layer: &mut Layer, columns: &PlaceColumns) -> Result<Labels, Error> {
    if layer.is_empty() {
        return Err(Error::input(
            "there are no points, since the layer is empty; give at least one",
        ));
    }
    Ok(Labels::new(layer, columns)?)
}

pub(crate) fn network_of_layer(
    mut layer: Layer,
    options: &OpenOptions,
    given_crs: Option<GivenCrs>,
    name: Option<&str>,
) -> Result<Network, Error> {
    let (columns, tolerance) = (&options.street_columns(), options.tolerance.unwrap_or(TOLERANCE));
    if !(tolerance >= 0.0 && tolerance.is_finite()) {
        return Err(Error::usage(message!(
            Hint::Tolerance,
            " takes metres, zero or more, like 0.5"
        )));
    }
    let streets = columns.read(&mut layer)?;
    let (coordinates, doubt) = settled(locate(streets.points, &mut layer, given_crs)?)?;
    let (about, mut warnings) = (std::mem::take(&mut layer.about), warnings(&mut layer, name));
    drop(layer);
    let lines = (&streets.lines[..], &streets.features[..]);
    let Joined { graph, warnings: more } =
        knear_geo::join_lines(&coordinates, lines, tolerance, &options.progress)?;
    warnings.extend(doubt.into_iter().chain(more.into_iter().map(|it| warning(it, name))));
    let mut network = Network::from(match columns.weighs_length() {
        true => graph.with_unit(Unit::Metres),
        false => graph,
    });
    network.source.detected =
        Some(format!("{about}; lines joined within {tolerance} m{}", chosen(columns)));
    network.source.warnings = warnings;
    Ok(network)
}

/// The points of all lines in the layer's system, or else in the given or the likely one.
fn locate(
    points: Vec<[f64; 2]>,
    layer: &mut Layer,
    given: Option<GivenCrs>,
) -> Result<Coordinates, Error> {
    let likely = Coordinates::new(likely_system(&points), points)?;
    let is_in_degrees = likely.system() == CoordinateSystem::Degrees;
    let stated = layer.crs.as_deref();
    let stated = stated.filter(|crs| given.is_none() || knear_geo::system_of(crs).is_ok());
    Ok(match (stated, given) {
        (Some(crs), _) => likely.with_crs(crs),
        (None, Some(given)) => given.apply(&likely, true)?,
        (None, None) if is_in_degrees && layer.is_in_degrees_if_possible => likely,
        (None, None) => {
            let unit = if is_in_degrees { "degrees" } else { "metres" };
            let problem =
                format!("took the positions for {unit}, as they state no system; name it with ");
            layer.warnings.push(message!(problem, Hint::Crs));
            likely
        }
    })
}

fn chosen(columns: &StreetColumns) -> String {
    let named = |role: &str, column: &Option<String>| {
        let column = column.as_ref().filter(|name| !name.eq_ignore_ascii_case("none"));
        column.map(|name| format!("; {role} from {name:?}"))
    };
    let plain =
        if columns.weighs_length() { "; weighted by length" } else { "; every arc weighs 1" };
    named("weights", &columns.weight).unwrap_or(plain.into())
        + &named("reverse weights", &columns.reverse_weight).unwrap_or_default()
        + &named("directions", &columns.oneway).unwrap_or_default()
}

fn warnings(layer: &mut Layer, name: Option<&str>) -> Vec<Warning> {
    let mut warnings = Warning::all(WarningKind::Input, &layer.warnings_with_file);
    warnings.extend(layer.warnings.drain(..).map(|message| warning(message, name)));
    warnings
}

fn warning(message: Message, file: Option<&str>) -> Warning {
    let warning = Warning::new(WarningKind::Input, message);
    file.map_or_else(|| warning.clone(), |file| warning.in_file(file))
}
