//! The lines of a layer as streets: what each costs, which ways it runs, and who may join it.

use std::{borrow::Cow, ops::Range};

use knear_graph::message::{Hint, Message};
use knear_graph::streets::Joining;
use knear_graph::{Number, WeightError, memory, message};
use knear_io::street_tags;

use crate::error::{Error, quoted};
use crate::layer::{Layer, find_column, is_called};

/// Columns that look meant to say which way a street runs.
const DIRECTION_NAMES: [&str; 7] =
    ["oneway", "one_way", "direction", "dir_travel", "trafdir", "reverse_cost", "reverse_co"];

/// The columns that a user has chosen for streets.
#[derive(Clone, Debug, Default)]
pub struct StreetColumns {
    /// That of the weights, or `none`. Without it a line weighs its length.
    pub weight: Option<String>,
    /// That of the weights against the way that a line is drawn.
    pub reverse_weight: Option<String>,
    /// That which says which ways a line runs, or `none`.
    pub oneway: Option<String>,
}

/// What one way along a feature weighs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cost {
    /// Its metres on the ground.
    Length,
    /// 1 from each junction to the next.
    Step,
    /// This, spread evenly along it.
    Stated(Number),
    /// It does not run that way.
    Closed,
}

/// A feature that has lines.
#[derive(Clone, Debug)]
pub struct Traits {
    /// Its lines, among [`StreetLines::lines`].
    pub lines: Range<usize>,
    /// Its weights as it is drawn, and back.
    pub costs: [Cost; 2],
    /// How readily places join it.
    pub joining: Joining,
}

/// Lines that are yet to be joined.
#[derive(Debug, Default)]
pub struct StreetLines {
    /// The positions of all lines, end to end.
    pub points: Vec<[f64; 2]>,
    /// Each line, among `points`. It has at least two.
    pub lines: Vec<Range<usize>>,
    /// Each feature.
    pub features: Vec<Traits>,
}

impl StreetColumns {
    /// Whether the cells of the column `name` are needed.
    pub fn needs(&self, name: &str) -> bool {
        let asked = [&self.weight, &self.reverse_weight, &self.oneway].into_iter().flatten();
        asked.map(String::as_str).chain(street_tags::KEYS).any(|asked| is_called(name, asked))
    }

    /// Whether a line weighs its length in metres.
    pub fn weighs_length(&self) -> bool {
        self.weight.is_none()
    }

    /// Takes the lines out of `layer`, and adds to its warnings what was passed over.
    pub fn read(&self, layer: &mut Layer) -> Result<StreetLines, Error> {
        let costs = Costs::new(self, layer)?;
        let tags =
            street_tags::KEYS.map(|key| layer.names.iter().position(|it| is_called(it, key)));
        let (mut streets, mut without_lines) = (StreetLines::default(), 0);
        for feature in 0..layer.len() {
            let geometry = layer.take_geometry(feature).unwrap_or_default();
            let first = streets.lines.len();
            for line in geometry.lines.iter().filter(|line| line.len() > 1) {
                memory::reserve(&mut streets.points, line.len())?;
                memory::reserve(&mut streets.lines, 1)?;
                streets.lines.push(streets.points.len()..streets.points.len() + line.len());
                streets.points.extend(line);
            }
            if streets.lines.len() == first {
                without_lines += 1;
                continue;
            }
            let refuse = |problem| Error::Feature { number: feature + 1, problem };
            let tag = |column: Option<usize>| match column.and_then(|at| layer.cell(feature, at)) {
                // Geofabrik's shapefiles have T and F.
                None | Some("F" | "f" | "N" | "n") => "",
                Some(value) => value,
            };
            memory::reserve(&mut streets.features, 1)?;
            streets.features.push(Traits {
                lines: first..streets.lines.len(),
                costs: costs.of(layer, feature).map_err(refuse)?,
                joining: street_tags::joining(tags.map(tag)),
            });
        }
        if streets.features.is_empty() {
            return Err(Error::input(message!(
                "the layer has no lines, so it is no network; give points and areas as ",
                Hint::Terminals,
                " or ",
                Hint::Origins
            )));
        }
        if without_lines > 0 {
            let warning = format!("left out {without_lines} of the features, which are not lines");
            layer.warnings.push(warning.into());
        }
        layer.warnings.extend(self.unused_direction(layer));
        Ok(streets)
    }

    fn unused_direction(&self, layer: &Layer) -> Option<Message> {
        let is_direction = |name: &&String| DIRECTION_NAMES.iter().any(|it| is_called(name, it));
        let name = layer.names.iter().find(is_direction)?;
        let is_weight = name.to_lowercase().starts_with("reverse");
        let option = if is_weight { Hint::ReverseWeight } else { Hint::Oneway };
        let problem = format!("took every line to run both ways; to obey {}, give ", quoted(name));
        (self.oneway.is_none() && self.reverse_weight.is_none()).then(|| message!(problem, option))
    }
}

/// Reads the costs of features.
struct Costs {
    /// The cost where no column gives one.
    plain: Cost,
    weights: [Option<usize>; 2],
    oneway: Option<(usize, Convention)>,
}

/// Single letters mean different things to different programs. The other values tell which.
#[derive(Clone, Copy)]
struct Convention {
    /// `B` is there, so `F` and `T` are from and to, not false and true.
    has_both: bool,
    /// `FT` or `TF` is there, so `N` is neither way, not no.
    has_pairs: bool,
}

impl Costs {
    fn new(columns: &StreetColumns, layer: &Layer) -> Result<Self, Error> {
        let find = |asked: &Option<String>, option| {
            let asked = asked.as_deref().filter(|name| !name.eq_ignore_ascii_case("none"));
            asked.map(|name| find_column(&layer.names, name, option)).transpose()
        };
        let weight = find(&columns.weight, Hint::Weight)?;
        let reverse = find(&columns.reverse_weight, Hint::ReverseWeight)?;
        if weight.is_none() && reverse.is_some() {
            let message =
                message!(Hint::ReverseWeight, " needs a column as ", Hint::Weight, " too");
            return Err(Error::input(message));
        }
        let oneway = find(&columns.oneway, Hint::Oneway)?.map(|column| {
            let has = |word: &str| {
                let mut cells = (0..layer.len()).filter_map(|at| layer.cell(at, column));
                cells.any(|cell| cell.eq_ignore_ascii_case(word))
            };
            (column, Convention { has_both: has("b"), has_pairs: has("ft") || has("tf") })
        });
        let plain = if columns.weighs_length() { Cost::Length } else { Cost::Step };
        Ok(Self { plain, weights: [weight, reverse], oneway })
    }

    fn of(&self, layer: &Layer, feature: usize) -> Result<[Cost; 2], String> {
        let cell = |column| layer.cell(feature, column).unwrap_or("");
        let refuse = |column: usize, advice: &str| {
            format!("has {} in {}; {advice}", quoted(cell(column)), quoted(&layer.names[column]))
        };
        let stated = |column| match with_point(cell(column)).parse() {
            Ok(weight) => Ok(Cost::Stated(weight)),
            // As in pgRouting.
            Err(WeightError::Negative(_)) if self.weights[1].is_some() => Ok(Cost::Closed),
            Err(_) => Err(refuse(column, "give it a weight of zero or more, like 12.5")),
        };
        let forward = self.weights[0].map_or(Ok(self.plain), stated)?;
        let costs = [forward, self.weights[1].map_or(Ok(forward), stated)?];
        let Some((column, convention)) = self.oneway else { return Ok(costs) };
        let open = convention.open_ways(cell(column)).ok_or_else(|| {
            refuse(
                column,
                "write yes or 1 for as it is drawn, -1 for the reverse, no or 0 for both",
            )
        })?;
        Ok([0, 1].map(|way| if open[way] { costs[way] } else { Cost::Closed }))
    }
}

/// A number with a point for its decimal comma, unless that could set off thousands.
fn with_point(cell: &str) -> Cow<'_, str> {
    match cell.split_once(',') {
        Some((whole, fraction)) if fraction.len() != 3 || whole == "0" => {
            format!("{whole}.{fraction}").into()
        }
        _ => cell.into(),
    }
}

impl Convention {
    fn open_ways(self, cell: &str) -> Option<[bool; 2]> {
        Some(match cell.to_ascii_lowercase().trim_end_matches(".0") {
            "n" if self.has_pairs => [false, false],
            "f" if self.has_both => [true, false],
            "t" if self.has_both => [false, true],
            "" | "no" | "n" | "false" | "0" | "b" | "both" => [true, true],
            "yes" | "y" | "true" | "1" | "ft" | "forward" => [true, false],
            "-1" | "tf" | "reverse" | "backward" => [false, true],
            _ => return None,
        })
    }
}
