//! What the features of a layer are called, as places.

use std::borrow::Cow;

use foldhash::HashSet;
use knear_graph::{memory, message, message::Hint};
use knear_io::roles::Attributes;

use crate::error::{Error, listed, quoted};
use crate::layer::{Identity, Layer, find_column};

/// The columns that a user has chosen for places.
#[derive(Clone, Debug, Default)]
pub struct PlaceColumns {
    /// That of their ids.
    pub id: Option<String>,
    /// That of their names.
    pub name: Option<String>,
    /// That of how many people each stands for.
    pub population: Option<String>,
    /// That of their categories.
    pub category: Option<String>,
}

/// Gives each feature of a layer its id and its name.
#[derive(Debug)]
pub struct Labels {
    ids: Ranking,
    names: Ranking,
    /// Whether any feature has an id of its own, which a bare number could clash with.
    any_has_id: bool,
}

/// The standing of each column for one role, the likeliest lowest. Features may fill only some.
#[derive(Clone, Debug)]
struct Ranking(Vec<Option<usize>>);

impl Ranking {
    fn new(layer: &Layer, columns: &[usize]) -> Self {
        let mut ranks = vec![None; layer.names.len()];
        columns.iter().enumerate().for_each(|(rank, &column)| ranks[column] = Some(rank));
        Self(ranks)
    }

    fn best<'a>(&self, layer: &'a Layer, feature: usize) -> Option<&'a str> {
        let ranked = layer.cells(feature).filter_map(|(at, cell)| Some((self.0[at]?, cell)));
        ranked.min().map(|(_, cell)| cell)
    }
}

impl Labels {
    /// Finds the columns, and adds to the layer's warnings what was passed over.
    pub fn new(layer: &mut Layer, chosen: &PlaceColumns) -> Result<Self, Error> {
        let asked = |name, option| find_column(&layer.names, name, option).map(|at| vec![at]);
        let names = match &chosen.name {
            Some(name) => asked(name, Hint::NameColumn)?,
            None => usual(layer, Attributes::names),
        };
        let ids = match &chosen.id {
            Some(name) => asked(name, Hint::IdColumn)?,
            None => usual_ids(layer),
        };
        let (mut ids, names) = (Ranking::new(layer, &ids), Ranking::new(layer, &names));
        let any_has_id = (0..layer.len()).any(|feature| ids.best(layer, feature).is_some());
        if !any_has_id {
            warn_of_unused_ids(layer);
            // A set of all names, while it grows.
            memory::ensure_room(layer.len() * 4 * size_of::<&str>())?;
            let distinct = || (0..layer.len()).filter_map(|feature| names.best(layer, feature));
            if layer.identity == Identity::NameOrPosition
                && distinct().collect::<HashSet<_>>().len() == layer.len()
            {
                ids = names.clone();
            }
        }
        Ok(Self { ids, names, any_has_id })
    }

    /// The id of a feature: its own, or else its number.
    pub fn id<'a>(&self, layer: &'a Layer, feature: usize) -> Cow<'a, str> {
        if let Some(id) = self.ids.best(layer, feature) {
            // A column with gaps comes out of pandas as floats.
            let is_whole = |digits: &&str| digits.parse::<i64>().is_ok();
            let whole = id.strip_suffix(".0").filter(is_whole);
            return whole
                .filter(|_| layer.identity == Identity::NameOrPosition)
                .unwrap_or(id)
                .into();
        }
        let prefix = if self.any_has_id { "feature/" } else { "" };
        match layer.identity {
            Identity::Key(key) => format!("{prefix}{}", layer.cell(feature, key).unwrap_or("")),
            _ => format!("{prefix}{}", feature + 1),
        }
        .into()
    }

    /// The name of a feature, if it has one.
    pub fn name<'a>(&self, layer: &'a Layer, feature: usize) -> Option<&'a str> {
        self.names.best(layer, feature)
    }
}

/// The columns that have a role by their names. Their order in the file does not count.
fn usual(layer: &Layer, role: fn(&Attributes) -> Vec<usize>) -> Vec<usize> {
    let mut columns: Vec<_> = (0..layer.names.len()).collect();
    columns.sort_by_key(|&column| &layer.names[column]);
    let names = columns.iter().map(|&column| layer.names[column].clone()).collect();
    role(&Attributes::new(names)).into_iter().map(|at| columns[at]).collect()
}

fn usual_ids(layer: &mut Layer) -> Vec<usize> {
    let mut columns = usual(layer, Attributes::ids);
    // ArcGIS gives each new shapefile such a column. It would make all features one place.
    let is_blank = |&column: &usize| (0..layer.len()).all(|at| layer.cell(at, column) == Some("0"));
    if let Some(blank) = columns.iter().position(is_blank).filter(|_| layer.len() > 1) {
        let name = quoted(&layer.names[columns.remove(blank)]);
        layer.warnings.push(format!("did not take {name} for ids, since it is always 0").into());
    }
    match layer.identity {
        Identity::Member(member) => columns.insert(0, member),
        Identity::Key(key) if !layer.names[key].eq_ignore_ascii_case("id") => {
            columns.retain(|&column| column != key);
        }
        _ => {}
    }
    columns
}

fn warn_of_unused_ids(layer: &mut Layer) {
    let is_unused_id = |name: &&String| {
        let is_usual = !Attributes::new(vec![name.to_string()]).ids().is_empty();
        !is_usual && (name.ends_with("ID") || name.ends_with("Id") || name.ends_with("_id"))
    };
    let names = listed(layer.names.iter().filter(is_unused_id));
    if !names.is_empty() {
        let problem = format!("found no ids, and did not use {names}; choose a column with ");
        layer.warnings.push(message!(problem, Hint::IdColumn));
    }
}
