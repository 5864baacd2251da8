//! Who may go where, after the OpenStreetMap wiki's pages on `access`, `oneway` and `barrier` and
//! its worldwide defaults for routing, and after what the profiles of OSRM and GraphHopper agree on.

use super::profile::Profile::{self, Bike, Car, Walk};
use super::tags::{Heading, Tags};

/// The kind of way: its `highway`, or what else can be travelled along.
pub(super) fn class_of(tags: Tags<'_>) -> Option<&str> {
    tags.get("highway").or_else(|| match tags.get("route") {
        Some(route @ ("ferry" | "shuttle_train")) if !tags.is(route, "no") => Some(route),
        _ if tags.is("man_made", "pier") => Some("pier"),
        _ if tags.is("railway", "platform") => Some("platform"),
        _ => None,
    })
}

/// Whether travellers are carried, by boat or on a train for cars.
pub(super) fn is_ferry(tags: Tags) -> bool {
    tags.get("highway").is_none() && matches!(class_of(tags), Some("ferry" | "shuttle_train"))
}

/// Whether `profile` may travel the way with these tags in this heading.
pub(super) fn may_travel(profile: Profile, tags: Tags, heading: Heading) -> bool {
    let Some(by_default) = way_admits(profile, tags) else { return false };
    let for_heading = |key: &str| verdict(profile, tags.get_sub(key, heading.subkey())?);
    let is_exempt = for_heading(modes(profile)[0]) == Some(true);
    let verdict_of = |key: &str| for_heading(key).or_else(|| verdict(profile, tags.get(key)?));
    is_admitted(profile, by_default, verdict_of)
        && (is_exempt || flow(profile, tags).allows(heading))
}

/// Whether the node with these tags is a barrier that stops `profile`.
pub(super) fn is_barrier(profile: Profile, tags: Tags) -> bool {
    let Some(barrier) = tags.get("barrier") else { return false };
    let stops = match barrier {
        "wall" | "fence" | "hedge" | "retaining_wall" => true,
        "stile" | "turnstile" | "full-height_turnstile" | "kissing_gate" => profile != Walk,
        "bollard" | "block" | "chain" | "cycle_barrier" | "motorcycle_barrier" | "bus_trap"
        | "sump_buster" | "jersey_barrier" | "planter" | "log" | "debris" => profile == Car,
        _ => tags.is("locked", "yes"),
    };
    // Unlike on a way, plain `access` also opens: it says who may pass this very barrier.
    let mut keys = modes(profile).iter().chain(&["access"]);
    keys.find_map(|key| verdict(profile, tags.get(key)?)).map_or(stops, |is_open| !is_open)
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

/// Whether a way admits `profile` unless its access tags say otherwise; none if no tag can open it.
fn way_admits(profile: Profile, tags: Tags) -> Option<bool> {
    let class = class_of(tags)?;
    if is_ferry(tags) {
        return Some(ferry_admits(profile, class, tags));
    }
    let by_class = class_admits(profile, class)?;
    if profile != Car {
        return Some(by_class && !tags.is("motorroad", "yes"));
    }
    let is_impassable = tags.is("impassable", "yes") || tags.is("status", "impassable");
    if is_impassable || tags.is("service", "emergency_access") {
        return None;
    }
    let is_rough = class == "track" && matches!(tags.get("tracktype"), Some("grade4" | "grade5"));
    Some(by_class && !is_rough)
}

/// A ferry whose tags speak only of lighter traffic is taken to carry nothing heavier.
fn ferry_admits(profile: Profile, class: &str, tags: Tags) -> bool {
    let is_open_to_all = tags.get("access").and_then(|value| verdict(profile, value)) == Some(true);
    match profile {
        _ if class == "shuttle_train" => profile == Car,
        Walk => true,
        Bike => is_open_to_all || tags.get("foot").is_none(),
        Car => {
            let names_lighter = tags.has("foot") || tags.get("bicycle").is_some();
            is_open_to_all || tags.is("hgv", "yes") || !names_lighter
        }
    }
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
        "steps" | "corridor" | "elevator" if profile != Car => Some(profile == Walk),
        "pier" | "platform" if profile != Car => Some(true),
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

fn flow(profile: Profile, tags: Tags) -> Flow {
    let own = modes(profile).iter().find_map(|mode| Flow::parse(tags.get_sub("oneway", mode)?));
    own.unwrap_or_else(|| match (profile, traffic_flow(tags)) {
        (Walk, _) if !is_ferry(tags) => Flow::Both,
        (Bike, Flow::Only(heading)) if has_contraflow(tags, heading) => Flow::Both,
        (_, flow) => flow,
    })
}

fn traffic_flow(tags: Tags) -> Flow {
    let is_implied = tags.is("highway", "motorway")
        || matches!(tags.get("junction"), Some("roundabout" | "circular"));
    let implied = if is_implied { Flow::Only(Heading::Forward) } else { Flow::Both };
    tags.get("oneway").and_then(Flow::parse).unwrap_or(implied)
}

/// Whether a cycle lane runs against the `traffic` of a one-way street.
fn has_contraflow(tags: Tags, traffic: Heading) -> bool {
    ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"].iter().any(|side| {
        let runs_against = |flow: Flow| flow != Flow::Only(traffic) && flow != Flow::Reversible;
        match tags.get(side) {
            Some(lane) if lane.starts_with("opposite") => true,
            Some("no" | "none" | "separate") => false,
            _ => tags.get_sub(side, "oneway").and_then(Flow::parse).is_some_and(runs_against),
        }
    })
}
