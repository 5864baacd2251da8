//! Speeds, in km/h.

use super::access::{class_of, is_ferry};
use super::profile::Profile;
use super::tags::{Heading, Tags};

pub(crate) const WALKING_SPEED: f64 = 5.0;
const CYCLING_SPEED: f64 = 15.0;
const FERRY_SPEED: f64 = 20.0;
/// What a car does where there is no limit.
const UNLIMITED_SPEED: f64 = 130.0;
const MILE: f64 = 1.609_344;
const NAUTICAL_MILE: f64 = 1.852;

/// The speed of `profile` along the way with these tags.
pub(super) fn speed(profile: Profile, tags: Tags, heading: Heading) -> f64 {
    let class = class_of(tags).unwrap_or_default();
    let is_pushed =
        matches!(class, "steps" | "pier" | "platform") || tags.is("bicycle", "dismount");
    match profile {
        _ if is_ferry(tags) => limit(tags, heading).unwrap_or(FERRY_SPEED),
        Profile::Walk => WALKING_SPEED,
        Profile::Bike if is_pushed => WALKING_SPEED,
        Profile::Bike => limit(tags, heading).unwrap_or(CYCLING_SPEED).min(CYCLING_SPEED),
        Profile::Car => limit(tags, heading).unwrap_or_else(|| usual_speed(class)),
    }
}

fn usual_speed(class: &str) -> f64 {
    match class {
        "motorway" => 110.0,
        "trunk" => 80.0,
        "motorway_link" | "primary" => 60.0,
        "trunk_link" | "secondary" => 50.0,
        "primary_link" | "secondary_link" | "tertiary" | "unclassified" => 40.0,
        "tertiary_link" | "residential" | "road" => 30.0,
        "service" | "track" => 15.0,
        _ => 10.0,
    }
}

/// The posted limit, else that of the way's zone. Of several values, the lowest counts.
fn limit(tags: Tags, heading: Heading) -> Option<f64> {
    let keys = ["maxspeed", "zone:maxspeed", "maxspeed:type", "source:maxspeed", "zone:traffic"];
    let for_heading = tags.get_sub("maxspeed", heading.subkey());
    let mut values = for_heading.into_iter().chain(keys.iter().filter_map(|key| tags.get(key)));
    values.find_map(|all| all.split([';', '|']).filter_map(parse).reduce(f64::min))
}

fn parse(value: &str) -> Option<f64> {
    match value.trim() {
        "none" => Some(UNLIMITED_SPEED),
        "walk" => Some(WALKING_SPEED),
        value => match value.split_once(':') {
            Some((region, zone)) => zone_limit(region.split('-').next()?, zone),
            None => with_unit(value),
        },
    }
}

fn with_unit(value: &str) -> Option<f64> {
    let number = value.trim_end_matches(|c: char| !c.is_ascii_digit());
    let factor = match value[number.len()..].trim() {
        "" | "km/h" | "kmh" | "kph" => 1.0,
        "mph" => MILE,
        "knots" => NAUTICAL_MILE,
        _ => return None,
    };
    Some(number.parse::<f64>().ok()? * factor).filter(|speed| (1.0..=300.0).contains(speed))
}

/// The limit of a zone such as `DE:urban` or `FR:zone30`.
fn zone_limit(country: &str, zone: &str) -> Option<f64> {
    Some(match (country, zone) {
        ("GB" | "UK", "nsl_restricted" | "urban") => 30.0 * MILE,
        ("GB" | "UK", "nsl_single" | "rural") => 60.0 * MILE,
        ("GB" | "UK", "nsl_dual" | "motorway") => 70.0 * MILE,
        ("RU" | "BY", "urban") => 60.0,
        (_, "urban") => 50.0,
        ("DE" | "AT", "rural") => 100.0,
        ("CH" | "DK" | "FI" | "FR" | "NL" | "NO", "rural") => 80.0,
        (_, "rural") => 90.0,
        ("RU" | "BY" | "SE", "motorway") => 110.0,
        ("BE" | "CH" | "ES" | "FI" | "PT", "motorway") => 120.0,
        (_, "motorway") => UNLIMITED_SPEED,
        ("DE" | "AT", "living_street") | (_, "walk") => WALKING_SPEED,
        (_, "living_street") => 20.0,
        (_, "bicycle_road") => 30.0,
        _ => {
            let number = zone.trim_start_matches("zone").trim_start_matches(':');
            let in_miles = matches!(country, "GB" | "UK" | "US") && !number.ends_with("mph");
            with_unit(number)? * if in_miles { MILE } else { 1.0 }
        }
    })
}
