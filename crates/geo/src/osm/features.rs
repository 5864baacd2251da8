//! From tagged nodes, ways and relations to places.

use std::cmp::Reverse;

use foldhash::HashMap;
use knear_graph::CoordinateSystem;
use osmpbf::{RelMemberType, Relation};

use super::Tag;
use super::blocks::Object;
use super::nodes::{Node, Nodes};
use super::tags::Tags;
use crate::space::Space;
use crate::{Error, Places, PlacesBuilder, Warning};

/// How many other tags are counted, and how many of them an error offers.
const TAGS_COUNTED: usize = 1000;
const TAGS_OFFERED: usize = 8;

/// The objects that have a wanted tag.
#[derive(Default)]
pub(super) struct Features<'a> {
    wanted: &'a [Tag],
    features: Vec<Feature>,
    /// The node ids of the ways that relations are made of, by way id.
    members: HashMap<i64, Vec<i64>>,
    not_areas: usize,
    /// How often the wanted keys have other values, to offer them if nothing is found.
    other_tags: HashMap<String, usize>,
}

struct Feature {
    id: String,
    name: Option<String>,
    shape: Shape,
    /// Whether it has walls, so that it is entered only where entrances are mapped.
    is_walled: bool,
}

enum Shape {
    Point([f64; 2]),
    Nodes(Vec<i64>),
    Ways(Vec<i64>),
}

impl<'a> Features<'a> {
    pub(super) fn new(wanted: &'a [Tag]) -> Self {
        Self { wanted, ..Self::default() }
    }

    /// Keeps `object` if it has a wanted tag.
    pub(super) fn consider(&mut self, object: &Object, tags: &Tags) {
        if !self.wanted.iter().any(|tag| tag.marks(tags)) {
            self.count_other_tags(tags);
            return;
        }
        let (id, shape) = match object {
            Object::Node { id, position } => (id.to_string(), Shape::Point(*position)),
            Object::Way(way) => (format!("way/{}", way.id()), Shape::Nodes(way.refs().collect())),
            Object::Relation(relation) => {
                if !matches!(tags.get("type"), Some("multipolygon" | "boundary" | "building")) {
                    self.not_areas += 1;
                    return;
                }
                let ways = outer_ways(relation);
                self.members.extend(ways.iter().map(|&way| (way, Vec::new())));
                (format!("relation/{}", relation.id()), Shape::Ways(ways))
            }
        };
        let name = ["name", "brand", "operator"].iter().find_map(|key| tags.get(key));
        let has = |key| tags.get(key).is_some_and(|value| value != "no");
        let is_walled = has("building") || has("barrier");
        self.features.push(Feature { id, name: name.map(str::to_owned), shape, is_walled });
    }

    fn count_other_tags(&mut self, tags: &Tags) {
        if !self.features.is_empty() {
            return;
        }
        for Tag { key, .. } in self.wanted {
            let Some(tag) = tags.get(key).map(|value| format!("{key}={value}")) else { continue };
            if self.other_tags.len() < TAGS_COUNTED || self.other_tags.contains_key(&tag) {
                *self.other_tags.entry(tag).or_default() += 1;
            }
        }
    }

    pub(super) fn has_relations(&self) -> bool {
        !self.members.is_empty()
    }

    /// Keeps `object` if it is a way of a kept relation.
    pub(super) fn complete_relations(&mut self, object: &Object) {
        if let Object::Way(way) = object
            && let Some(nodes) = self.members.get_mut(&way.id())
        {
            *nodes = way.refs().collect();
        }
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = i64> {
        self.features.iter().flat_map(|feature| self.ways_of(feature)).flatten().copied()
    }

    fn ways_of<'b>(&'b self, feature: &'b Feature) -> Vec<&'b [i64]> {
        match &feature.shape {
            Shape::Point(_) => Vec::new(),
            Shape::Nodes(nodes) => vec![nodes],
            Shape::Ways(ways) => ways.iter().map(|way| &self.members[way][..]).collect(),
        }
    }

    pub(super) fn build(self, nodes: &Nodes) -> Result<Places, Error> {
        if self.features.is_empty() && self.not_areas == 0 && !self.wanted.is_empty() {
            return Err(self.nothing_found());
        }
        let mut builder = PlacesBuilder::new().system(CoordinateSystem::Degrees);
        let mut outside = 0;
        for feature in &self.features {
            let (id, name) = (feature.id.as_str(), feature.name.as_deref());
            if let Shape::Point(position) = feature.shape {
                builder.add(id, name, position)?;
                continue;
            }
            let runs = runs(&self.ways_of(feature), nodes);
            if runs.is_empty() {
                outside += 1;
                continue;
            }
            let centre = Space::Globe.centre(runs.iter().flatten().map(|node| node.position));
            builder.add_lines(id.into(), name, ways_in(&runs, feature.is_walled), Some(centre))?;
        }
        builder.warn(Warning::OutsideExtract, outside);
        builder.warn(Warning::NotAreas, self.not_areas);
        builder.build()
    }

    fn nothing_found(self) -> Error {
        let mut counted: Vec<_> =
            self.other_tags.into_iter().map(|(tag, n)| (Reverse(n), tag)).collect();
        counted.sort_unstable();
        let found = counted.into_iter().take(TAGS_OFFERED).map(|(_, tag)| tag).collect();
        let wanted = self.wanted.iter().map(Tag::to_string).collect::<Vec<_>>().join(" or ");
        Error::NoTaggedPlaces { wanted, found }
    }
}

fn outer_ways(relation: &Relation) -> Vec<i64> {
    let ways = relation.members().filter(|member| member.member_type == RelMemberType::Way);
    let outer = ways.filter(|member| !matches!(member.role(), Ok("inner" | "part")));
    outer.map(|member| member.member_id).collect()
}

/// The stretches of `ways` that lie in the extract.
fn runs(ways: &[&[i64]], nodes: &Nodes) -> Vec<Vec<Node>> {
    let stretches = ways.iter().flat_map(|way| way.split(|&id| nodes.find(id).is_none()));
    let found =
        |stretch: &[i64]| stretch.iter().filter_map(|&id| Some(nodes.find(id)?.1)).collect();
    stretches.filter(|stretch| !stretch.is_empty()).map(found).collect()
}

/// The entrances of a walled place that has any, else the whole outline.
fn ways_in(runs: &[Vec<Node>], is_walled: bool) -> Vec<Vec<[f64; 2]>> {
    let entrances = runs.iter().flatten().filter(|node| is_walled && node.is_entrance);
    let entrances: Vec<_> = entrances.map(|node| vec![node.position]).collect();
    if !entrances.is_empty() {
        return entrances;
    }
    runs.iter().map(|run| run.iter().map(|node| node.position).collect()).collect()
}
