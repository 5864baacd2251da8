//! The objects that have a wanted tag.

use std::ops::Range;

use super::options::Tag;
use super::pbf::{Block, Kind};
use super::tags::Tags;

/// Keys of areas, each with the values that make a line instead.
const AREA_KEYS: [(&str, &[&str]); 12] = [
    ("amenity", &[]),
    ("building", &[]),
    ("healthcare", &[]),
    ("historic", &["citywalls"]),
    ("landuse", &[]),
    ("leisure", &["track", "slipway"]),
    ("man_made", &["embankment", "pipeline", "cutline"]),
    ("natural", &["coastline", "cliff", "ridge", "tree_row"]),
    ("office", &[]),
    ("power", &["line", "minor_line", "cable"]),
    ("shop", &[]),
    ("tourism", &[]),
];
/// Keys of lines, each with the values that make an area instead.
const LINE_KEYS: [(&str, &[&str]); 6] = [
    ("aerialway", &["station"]),
    ("barrier", &[]),
    ("highway", &["services", "rest_area", "platform"]),
    ("railway", &["station", "platform"]),
    ("route", &[]),
    ("waterway", &["riverbank", "dock", "boatyard"]),
];

/// The wanted tags that an object has: the position of each among all, and the object's value.
#[derive(Clone)]
pub(super) struct Marks(Vec<(usize, Box<str>)>);

impl Marks {
    /// The first that is of the tags at these positions.
    pub(super) fn first_of(&self, tags: &Range<usize>) -> Option<(usize, &str)> {
        self.0.iter().find(|(tag, _)| tags.contains(tag)).map(|(tag, value)| (*tag, &**value))
    }
}

#[derive(Clone)]
pub(super) struct Match {
    pub(super) id: i64,
    pub(super) marks: Marks,
    pub(super) names: Names,
    /// Whether it has walls, so that it is entered only where entrances are mapped.
    pub(super) is_walled: bool,
    pub(super) geometry: Geometry,
}

#[derive(Clone, Default)]
pub(super) struct Names {
    pub(super) name: Option<String>,
    /// The brand or the operator, which is shown for want of a name but tells no places apart.
    pub(super) fallback: Option<String>,
}

#[derive(Clone)]
pub(super) enum Geometry {
    Node([f64; 2]),
    Way {
        nodes: Vec<i64>,
        is_area_if_closed: bool,
    },
    /// The ids of its ways.
    Relation {
        outer: Vec<i64>,
        inner: Vec<i64>,
    },
}

impl Match {
    pub(super) fn new(id: i64, tags: Tags, marks: Marks, geometry: Geometry) -> Self {
        let text = |key| tags.get(key).map(str::trim).filter(|text| !text.is_empty());
        let fallback = text("brand").or_else(|| text("operator")).map(str::to_owned);
        let names = Names { name: text("name").map(str::to_owned), fallback };
        Self { id, marks, names, is_walled: tags.has("building") || tags.has("barrier"), geometry }
    }

    pub(super) fn kind(&self) -> Kind {
        match self.geometry {
            Geometry::Node(_) => Kind::Node,
            Geometry::Way { .. } => Kind::Way,
            Geometry::Relation { .. } => Kind::Relation,
        }
    }
}

/// Tells which objects of one block have a wanted tag.
pub(super) struct Matcher<'a> {
    wanted: &'a [Tag],
    keys: Vec<bool>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(wanted: &'a [Tag], block: &Block) -> Self {
        Self { wanted, keys: block.mark(|key| wanted.iter().any(|tag| tag.key == key)) }
    }

    #[inline]
    pub(super) fn matches(&self, tags: Tags) -> bool {
        tags.has_marked_key(&self.keys)
            && self.wanted.iter().any(|tag| tag.value_in(tags).is_some())
    }

    pub(super) fn marks(&self, tags: Tags) -> Marks {
        let wanted = self.wanted.iter().enumerate();
        Marks(wanted.filter_map(|(at, tag)| Some((at, tag.value_in(tags)?.into()))).collect())
    }
}

/// Whether a closed way with these tags stands for what it encloses. A roundabout or a fence does
/// not, but a fenced park does.
pub(super) fn is_area_if_closed(tags: Tags) -> bool {
    if let Some(area) = tags.get("area") {
        return area != "no";
    }
    let is_among = |key, values: &[&str]| tags.get(key).is_some_and(|v| values.contains(&v));
    let is_other_than = |key, values: &[&str]| tags.has(key) && !is_among(key, values);
    let is_area = AREA_KEYS.iter().any(|(key, lines)| is_other_than(key, lines));
    let is_line = AREA_KEYS.iter().any(|(key, lines)| is_among(key, lines))
        || LINE_KEYS.iter().any(|(key, areas)| is_other_than(key, areas));
    is_area || !is_line
}
