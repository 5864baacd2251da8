//! The attributes that a GraphML file declares, and which of them are of use.

use std::collections::{BTreeSet, HashSet};

use knear_graph::CoordinateSystem;

use crate::error::Fault;
use crate::read::options::is_none;
use crate::roles::{self, GEOMETRY, WEIGHT, is_label};
use crate::sheet::Columns;
use crate::street_tags::KEYS;
use crate::xml::Tag;

pub(super) struct Key {
    id: String,
    name: String,
    domain: String,
    is_numeric: bool,
    pub(super) default: Option<String>,
}

impl Key {
    pub(super) fn new(tag: &Tag<'_>) -> Result<Self, Fault> {
        let id = tag.required("id")?;
        let kind = tag.attribute("attr.type")?;
        Ok(Self {
            name: tag.attribute("attr.name")?.unwrap_or_else(|| id.clone()).into(),
            id: id.into(),
            domain: tag.attribute("for")?.unwrap_or("all".into()).into(),
            is_numeric: matches!(kind.as_deref(), Some("int" | "long" | "float" | "double")),
            default: None,
        })
    }
}

/// All keys of one name. NetworkX declares one for each type that the values have.
pub(super) struct Attribute {
    pub(super) name: String,
    pub(super) ids: HashSet<String>,
    pub(super) default: Option<String>,
}

/// The keys of nodes, of edges, or of the graph.
struct Domain<'a> {
    keys: Vec<&'a Key>,
    columns: Columns,
}

impl<'a> Domain<'a> {
    fn new(keys: &'a [Key], domain: &str) -> Self {
        let keys: Vec<_> =
            keys.iter().filter(|key| [domain, "all"].contains(&&*key.domain)).collect();
        let names: BTreeSet<_> = keys.iter().map(|key| key.name.clone()).collect();
        Self { keys, columns: Columns::named(names.into_iter().collect()) }
    }

    fn attribute(&self, column: usize) -> Attribute {
        let name = self.columns.names[column].clone();
        let keys = self.keys.iter().filter(|key| key.name == name);
        let ids = keys.clone().map(|key| key.id.clone()).collect();
        let default = keys.filter_map(|key| key.default.clone()).next();
        Attribute { name, ids, default }
    }

    fn named(&self, name: &str) -> Option<Attribute> {
        self.columns.names.iter().position(|other| other == name).map(|at| self.attribute(at))
    }

    /// The one with a usual name, or else the one that is declared a number.
    fn likely_weight(&self) -> Result<Option<usize>, Fault> {
        if let Some(column) = self.columns.find(&WEIGHT)? {
            return Ok(Some(column));
        }
        let numeric = self.keys.iter().filter(|key| key.is_numeric);
        let numeric: HashSet<_> = numeric.map(|key| key.name.as_str()).collect();
        let candidates = self.columns.matching(|name| numeric.contains(name) && !is_label(name));
        self.columns.only(&candidates, &WEIGHT)
    }
}

#[derive(Default)]
pub(super) struct Chosen {
    pub(super) weight: Option<Attribute>,
    pub(super) axes: Option<[Attribute; 2]>,
    pub(super) system: Option<CoordinateSystem>,
    pub(super) geometry: Option<Attribute>,
    pub(super) tags: [Option<Attribute>; KEYS.len()],
    pub(super) crs: Option<Attribute>,
    pub(super) is_from_osmnx: bool,
    pub(super) declared: HashSet<String>,
}

impl Chosen {
    pub(super) fn new(keys: &[Key], asked_weight: Option<&str>) -> Result<Self, Fault> {
        let (nodes, edges) = (Domain::new(keys, "node"), Domain::new(keys, "edge"));
        let weight = match asked_weight {
            Some(asked) if is_none(asked) => None,
            Some(asked) => Some(edges.columns.find_asked(asked, &WEIGHT)?),
            None => edges.likely_weight()?,
        };
        let crs = Domain::new(keys, "graph").named("crs");
        let (axes, system) = roles::axes(&nodes.columns, crs.is_some()).unwrap_or(None).unzip();
        Ok(Self {
            weight: weight.map(|column| edges.attribute(column)),
            axes: axes.map(|columns| columns.map(|column| nodes.attribute(column))),
            system: system.flatten(),
            geometry: edges
                .columns
                .ranked(&GEOMETRY)
                .first()
                .map(|&column| edges.attribute(column)),
            tags: KEYS.map(|key| edges.named(key)),
            crs,
            is_from_osmnx: keys.iter().any(|key| matches!(&*key.name, "osmid" | "crs")),
            declared: keys.iter().map(|key| key.id.clone()).collect(),
        })
    }
}
