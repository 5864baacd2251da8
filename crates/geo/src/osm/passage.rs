//! What a way's tags mean for travel along it.

use knear_graph::streets::Joining;

use super::access::{is_ferry, may_travel};
use super::duration::seconds;
use super::profile::{Metric, Profile};
use super::speed::speed;
use super::tags::{Heading, Tags};

/// The options that decide which ways are streets, and what they weigh.
#[derive(Clone, Copy, Debug)]
pub(super) struct Travel {
    pub(super) profile: Profile,
    pub(super) metric: Metric,
    pub(super) takes_ferries: bool,
}

/// How a way is travelled.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    /// What a metre weighs forward and backward, where that heading is open.
    pub(super) rates: [Option<f64>; 2],
    /// What the whole way weighs, where a timetable says so.
    pub(super) duration: Option<f64>,
    pub(super) joining: Joining,
}

/// Whether a way with this key can be a street.
pub(super) fn is_street_key(key: &str) -> bool {
    matches!(key, "highway" | "route" | "man_made" | "railway")
}

/// Whether [`Travel::passage`] depends on this key. It is shown no others, so that ways which differ
/// only in names and the like are judged once.
#[rustfmt::skip]
pub(super) fn is_passage_key(key: &str) -> bool {
    is_street_key(key) || key == "source:maxspeed" || matches!(
        key.split(':').next().unwrap_or(key),
        "access" | "foot" | "bicycle" | "vehicle" | "motor_vehicle" | "motorcar" | "hgv"
            | "motorroad" | "service" | "tracktype" | "impassable" | "status"
            | "oneway" | "junction" | "cycleway" | "maxspeed" | "zone"
            | "ferry" | "shuttle_train" | "duration"
            | "tunnel" | "bridge" | "layer" | "level" | "location" | "covered" | "indoor"
    )
}

impl Travel {
    /// None if the way is closed in both headings.
    pub(super) fn passage(self, tags: Tags) -> Option<Passage> {
        let is_ferry = is_ferry(tags);
        let rates = Heading::BOTH.map(|heading| {
            may_travel(self.profile, tags, heading).then(|| match self.metric {
                Metric::Length => 1.0,
                Metric::Time => 3.6 / speed(self.profile, tags, heading),
            })
        });
        if rates == [None; 2] || (is_ferry && !self.takes_ferries) {
            return None;
        }
        let duration = tags.get("duration").filter(|_| is_ferry && self.metric == Metric::Time);
        let joining = if is_ferry { Joining::AtItsNodes } else { joining(tags) };
        Some(Passage { rates, duration: duration.and_then(seconds), joining })
    }
}

fn joining(tags: Tags) -> Joining {
    let is_motorway = matches!(tags.get("highway"), Some("motorway" | "motorway_link"));
    let is_bridge = tags.has("bridge") && !tags.is("bridge", "boardwalk");
    if is_motorway || is_bridge || is_underground(tags) {
        Joining::LastResort
    } else {
        Joining::Freely
    }
}

fn is_underground(tags: Tags) -> bool {
    // Of several floors the highest counts: stairs from -1 to 0 come up to the street.
    let highest = |key| {
        let floors = tags.get(key)?.split(';').map(|floor| floor.trim().parse::<f64>().ok());
        floors.collect::<Option<Vec<_>>>()?.into_iter().reduce(f64::max)
    };
    let has_roof = match tags.get("tunnel") {
        Some("no") => return false,
        Some("building_passage" | "passage" | "covered") => true,
        Some(_) => return true,
        None => tags.has("covered") || tags.has("indoor") || tags.is("highway", "corridor"),
    };
    // Layer -1 alone is mostly a street in the open that passes under a bridge.
    let layer = highest("layer").unwrap_or(0.0);
    let is_low = layer <= -2.0 || (layer < 0.0 && has_roof && tags.get("tunnel").is_none());
    tags.is("location", "underground") || highest("level").map_or(is_low, |level| level < 0.0)
}
