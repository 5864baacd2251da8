//! Who may go where, after the OpenStreetMap wiki's pages on `access`, `oneway` and `barrier` and
//! its worldwide defaults for routing.

use super::Profile::{self, Bike, Car, Walk};
use super::tags::{Heading, Tags};

/// Whether `profile` may travel the way with these tags in this heading.
pub(super) fn may_travel(profile: Profile, tags: &Tags, heading: Heading) -> bool {
    let Some(by_default) = tags.get("highway").and_then(|class| class_admits(profile, class))
    else {
        return false;
    };
    let by_default = by_default && (profile == Car || !tags.is("motorroad", "yes"));
    let for_heading = |key: &str| verdict(profile, tags.get_sub(key, heading.subkey())?);
    let is_exempt = for_heading(modes(profile)[0]) == Some(true);
    let verdict_of = |key: &str| for_heading(key).or_else(|| verdict(profile, tags.get(key)?));
    is_admitted(profile, by_default, verdict_of)
        && (is_exempt || flow(profile, tags).allows(heading))
}

/// Whether the node with these tags is a barrier that stops `profile`.
pub(super) fn is_barrier(profile: Profile, tags: &Tags) -> bool {
    let Some(barrier) = tags.get("barrier") else { return false };
    let stops = match barrier {
        "wall" | "fence" | "hedge" | "retaining_wall" => true,
        "stile" | "turnstile" | "full-height_turnstile" | "kissing_gate" => profile != Walk,
        "bollard" | "block" | "chain" | "cycle_barrier" | "motorcycle_barrier" | "bus_trap"
        | "sump_buster" | "jersey_barrier" | "planter" | "log" | "debris" => profile == Car,
        _ => tags.is("locked", "yes"),
    };
    !is_admitted(profile, !stops, |key| verdict(profile, tags.get(key)?))
}

/// The access keys that name `profile`, the most specific first.
fn modes(profile: Profile) -> &'static [&'static str] {
    match profile {
        Walk => &["foot"],
        Bike => &["bicycle", "vehicle"],
        Car => &["motorcar", "motor_vehicle", "vehicle"],
    }
}

/// The most specific tag decides. Plain `access` can close a way but opens none: `access=yes` on a
/// footway does not let cars in.
fn is_admitted(profile: Profile, by_default: bool, of: impl Fn(&str) -> Option<bool>) -> bool {
    let specific = modes(profile).iter().find_map(|mode| of(mode));
    specific.unwrap_or_else(|| by_default && of("access") != Some(false))
}

/// What an access value means for a member of the public. Of several values, the most open counts.
fn verdict(profile: Profile, values: &str) -> Option<bool> {
    let verdicts = values.split(';').filter_map(|value| match value.trim() {
        "yes" | "designated" | "official" | "permissive" | "destination" | "customers"
        | "discouraged" | "public" => Some(true),
        "dismount" => Some(profile != Car),
        "no" | "private" | "permit" | "delivery" | "agricultural" | "forestry" | "military"
        | "emergency" | "restricted" | "residents" | "psv" | "bus" | "use_sidepath" => Some(false),
        _ => None,
    });
    verdicts.max()
}

/// Whether a class of highway admits `profile` with no access tags; none if no tag can open it.
fn class_admits(profile: Profile, class: &str) -> Option<bool> {
    match class.strip_suffix("_link").unwrap_or(class) {
        "motorway" => Some(profile == Car),
        "trunk" | "primary" | "secondary" | "tertiary" | "unclassified" | "residential"
        | "living_street" | "service" | "road" | "track" => Some(true),
        "path" | "trail" => Some(profile != Car),
        "cycleway" => Some(profile == Bike),
        "footway" | "pedestrian" => Some(profile == Walk),
        "steps" | "corridor" | "elevator" | "platform" if profile != Car => Some(profile == Walk),
        "bridleway" | "busway" => Some(false),
        _ => None,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Flow {
    Both,
    Only(Heading),
    /// The direction changes with the time of day, so neither can be relied on.
    Reversible,
}

impl Flow {
    fn parse(value: &str) -> Option<Self> {
        match value {
            "yes" | "true" | "1" => Some(Self::Only(Heading::Forward)),
            "-1" | "reverse" => Some(Self::Only(Heading::Backward)),
            "no" | "false" | "0" | "alternating" => Some(Self::Both),
            "reversible" => Some(Self::Reversible),
            _ => None,
        }
    }

    fn allows(self, heading: Heading) -> bool {
        self == Self::Both || self == Self::Only(heading)
    }
}

fn flow(profile: Profile, tags: &Tags) -> Flow {
    let own = modes(profile).iter().find_map(|mode| Flow::parse(tags.get_sub("oneway", mode)?));
    own.unwrap_or_else(|| match (profile, traffic_flow(tags)) {
        (Walk, _) => Flow::Both,
        (Bike, Flow::Only(heading)) if has_contraflow(tags, heading) => Flow::Both,
        (_, flow) => flow,
    })
}

fn traffic_flow(tags: &Tags) -> Flow {
    let is_implied = tags.is("highway", "motorway")
        || matches!(tags.get("junction"), Some("roundabout" | "circular"));
    let implied = if is_implied { Flow::Only(Heading::Forward) } else { Flow::Both };
    tags.get("oneway").and_then(Flow::parse).unwrap_or(implied)
}

/// Whether a cycle lane runs against the `traffic` of a one-way street.
fn has_contraflow(tags: &Tags, traffic: Heading) -> bool {
    ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"].iter().any(|side| {
        let runs_against = |flow: Flow| flow != Flow::Only(traffic) && flow != Flow::Reversible;
        match tags.get(side) {
            Some(lane) if lane.starts_with("opposite") => true,
            Some("no" | "none" | "separate") => false,
            _ => tags.get_sub(side, "oneway").and_then(Flow::parse).is_some_and(runs_against),
        }
    })
}
