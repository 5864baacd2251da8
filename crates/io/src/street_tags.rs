//! What the OpenStreetMap tags that an edge kept say of joining it. Shared by knear's crates; not a
//! public interface.

use knear_graph::streets::Joining;

/// The attributes that [`joining`] reads.
pub const KEYS: [&str; 5] = ["tunnel", "bridge", "highway", "route", "osmid"];

/// How readily places join an edge with these values of [`KEYS`]; empty where it has none.
///
/// Simplifying merges ways into one edge, and lists their values like `['yes', 'viaduct']`. A
/// bridge is then mostly a short part of an ordinary street, and counts as that.
pub fn joining([tunnel, bridge, highway, route, osmid]: [&str; 5]) -> Joining {
    const NOT_APART: [&str; 10] =
        ["no", "nan", "na", "none", "null", "false", "0", "building_passage", "passage", "covered"];
    let is_apart = |value| !NOT_APART.iter().any(|word| word.eq_ignore_ascii_case(value));
    let is_motorway = |class| matches!(class, "motorway" | "motorway_link");
    let is_unfit = values(tunnel).any(is_apart)
        || (values(bridge).any(is_apart) && values(osmid).count() < 2)
        || (values(highway).any(is_motorway) && values(highway).all(is_motorway))
        || values(route).any(|route| route == "ferry");
    if is_unfit { Joining::OnItsLine } else { Joining::Freely }
}

fn values(list: &str) -> impl Iterator<Item = &str> {
    let marks: &[char] = &['[', ']', '{', '}', '<', '>', '\'', '"', ' '];
    let values = list.split([',', ';']).map(move |value| value.trim_matches(marks));
    values.map(|value| value.strip_suffix(".0").unwrap_or(value)).filter(|value| !value.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tunnels_bridges_and_motorways_are_unfit() {
        for (tags, is_unfit) in [
            (["", "", "residential", "", "7"], false),
            (["yes", "", "service", "", "[7, 8]"], true),
            (["['building_passage', 'no']", "nan", "footway", "", "7"], false),
            (["<NA>", "viaduct", "primary", "", "7"], true),
            (["", "yes", "primary", "", "[7, 8]"], false),
            (["", "", "['motorway', 'motorway_link']", "", ""], true),
            (["", "", "['motorway_link', 'primary']", "", ""], false),
            (["0.0", "False", "", "ferry", ""], true),
        ] {
            assert_eq!(joining(tags) == Joining::OnItsLine, is_unfit, "{tags:?}");
        }
    }
}
