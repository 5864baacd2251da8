//! Chooses the columns of an edge table.

use knear_graph::message;
use knear_graph::message::{Hint, Message};

use super::directions::{self, Directions};
use super::options::{GraphReader, is_none};
use crate::roles::{GEOMETRY, WEIGHT, is_label, is_made_up};
use crate::sheet::{Columns, Record, Role, is_number, looks_numeric, simplified};
use crate::{error::Fault, error::listed};

const SOURCE: Role = Role::new(
    "source",
    &[
        "source from u src",
        "sourceid fromid srcid sourcenode fromnode fromnodeid startnode startid",
        "origin start tail node1",
    ],
)
.chosen_with(Hint::Source);
const TARGET: Role = Role::new(
    "target",
    &[
        "target to v dst",
        "targetid toid dstid targetnode tonode tonodeid endnode endid",
        "destination dest end head node2",
    ],
)
.chosen_with(Hint::Target);
const REVERSE: Role =
    Role::new("reverse weight", &["reversecost reverseweight reverseco reversewe rcost revcost"])
        .chosen_with(Hint::ReverseWeight);
/// A shapefile keeps this many letters of a name.
const SHAPEFILE_NAME_LEN: usize = 10;
/// So many weights are unlikely to count up by chance.
const TELLING_COUNT: usize = 10;

pub(super) struct EdgeColumns {
    pub(super) ends: [usize; 2],
    pub(super) weight: Option<usize>,
    pub(super) reverse: Option<usize>,
    /// Set only where there is no reverse weight.
    pub(super) directions: Option<Directions>,
}

/// Whether `columns` can be the header of an edge table.
pub(super) fn is_header(columns: &Columns, options: &GraphReader) -> bool {
    let has = |asked: &Option<String>, role: &Role| match asked {
        Some(asked) if !is_number(asked) => columns.find_asked(asked, role).is_ok(),
        _ => columns.names.iter().any(|name| role.matches(name)),
    };
    has(&options.source, &SOURCE) && has(&options.target, &TARGET)
}

impl EdgeColumns {
    pub(super) fn choose(
        columns: &Columns,
        sample: &[Record],
        options: &GraphReader,
    ) -> Result<Self, Fault> {
        let ends = choose_ends(columns, options)?;
        let asked_reverse = match options.reverse_weight.as_deref() {
            Some(asked) if !is_none(asked) => Some(columns.find_asked(asked, &REVERSE)?),
            _ => None,
        };
        let weight = match options.weight.as_deref() {
            Some(asked) if is_none(asked) => None,
            Some(asked) => Some(columns.find_asked(asked, &WEIGHT)?),
            None => likely_weight(
                columns,
                sample,
                &[ends[0], ends[1], asked_reverse.unwrap_or(ends[0])],
            )?,
        };
        if let Some(end) = weight.filter(|weight| ends.contains(weight)) {
            let name = &columns.names[end];
            let message = message!(
                format!("column {name:?} is both an end and the weight; give another "),
                Hint::Weight
            );
            return Err(Fault::ambiguous(message));
        }
        if options.reverse_weight.is_some() {
            return Ok(Self { ends, weight, reverse: asked_reverse, directions: None });
        }
        let reverse = weight.map_or(Ok(None), |weight| paired_reverse(columns, weight))?;
        let is_free = |column: &usize| !ends.contains(column) && Some(*column) != weight;
        let directions = match reverse {
            Some(_) => None,
            None => cost_pair(columns)
                .filter(|pair| pair.iter().all(is_free))
                .map(Directions::Costs)
                .or_else(|| Directions::stated(columns, sample, is_free)),
        };
        Ok(Self { ends, weight, reverse, directions })
    }

    /// Says that a weight with an unusual name may only count the rows.
    pub(super) fn counter_doubt(
        &self,
        columns: &Columns,
        sample: &[Record],
        options: &GraphReader,
    ) -> Option<Message> {
        let weight = self.weight.filter(|_| options.weight.is_none())?;
        let name = &columns.names[weight];
        let is_doubtful =
            !WEIGHT.matches(name) && sample.len() >= TELLING_COUNT && counts_up(sample, weight);
        let problem = format!("took column {name:?} for the weights; if it counts the rows, give ");
        is_doubtful.then(|| message!(problem, Hint::NoWeight))
    }

    /// Says which columns a user may have expected to count.
    pub(super) fn unused(&self, columns: &Columns, options: &GraphReader) -> Option<Message> {
        if self.weight.is_none() && options.weight.is_none() {
            let mut others = columns.matching(|name| !is_label(name));
            let directions = self.directions.iter().flat_map(Directions::columns);
            let used: Vec<_> = directions.chain(&self.ends).collect();
            others.retain(|column| !used.contains(&column));
            let names = listed(others.iter().map(|&column| &columns.names[column]));
            return (!others.is_empty()).then(|| {
                let problem = format!("found no weights in {names}, so every arc weighs 1; ");
                message!(problem, "choose with ", Hint::Weight)
            });
        }
        let is_open = self.reverse.is_none() && options.reverse_weight.is_none();
        let is_open = is_open && !matches!(self.directions, Some(Directions::Costs(_)));
        let name = columns.names.iter().find(|name| is_open && is_reverse(name))?;
        let problem = format!("{name:?} is not used; for the arcs from target to source, give ");
        Some(message!(problem, Hint::ReverseWeight))
    }
}

fn choose_ends(columns: &Columns, options: &GraphReader) -> Result<[usize; 2], Fault> {
    let end = |asked: &Option<String>, role, default| {
        let column = columns.choose(asked.as_deref(), role)?;
        column.or((!columns.has_header).then_some(default)).ok_or_else(|| {
            Fault::ambiguous(message!(
                format!(
                    "cannot tell the source and target among the columns {}",
                    listed(&columns.names)
                ),
                message!("; name them with ", Hint::Source, " and ", Hint::Target),
                message!(", or give ", Hint::NoHeader, " if that row is an arc")
            ))
        })
    };
    let ends = [end(&options.source, &SOURCE, 0)?, end(&options.target, &TARGET, 1)?];
    if ends[0] == ends[1] {
        let name = &columns.names[ends[0]];
        let message = format!("column {name:?} is both ends; give both ");
        return Err(Fault::ambiguous(message!(message, Hint::Source, " and ", Hint::Target)));
    }
    Ok(ends)
}

/// The one column with a usual name, or else the one other column of numbers.
fn likely_weight(
    columns: &Columns,
    sample: &[Record],
    taken: &[usize],
) -> Result<Option<usize>, Fault> {
    let mut candidates = columns.matching(|name| WEIGHT.matches(name));
    candidates.retain(|column| !taken.contains(column));
    if candidates.is_empty() {
        let has_other_role = |name: &str| {
            is_label(name)
                || is_reverse(name)
                || directions::is_named(name)
                || GEOMETRY.matches(name)
        };
        candidates = columns.matching(|name| !has_other_role(name));
        let leads = |column: usize| taken.iter().all(|&end| column < end);
        let counts =
            |column: usize| is_made_up(&columns.names[column]) || counts_up(sample, column);
        candidates.retain(|&column| !(leads(column) && counts(column)));
        candidates.retain(|&column| {
            let cells = sample.iter().map(|row| row.cell(column));
            !taken.contains(&column) && (!columns.has_header || is_mostly_numeric(cells))
        });
    }
    if let [forward, reverse] = candidates[..]
        && named_reverses(columns, forward) == [reverse]
    {
        return Ok(Some(forward));
    }
    columns.only(&candidates, &WEIGHT)
}

/// Whether a column goes 0, 1, 2 or 1, 2, 3.
fn counts_up(sample: &[Record], column: usize) -> bool {
    let counts_from = |first: u64| {
        sample.iter().zip(first..).all(|(row, number)| row.cell(column).parse() == Ok(number))
    };
    sample.len() > 1 && (counts_from(0) || counts_from(1))
}

fn is_mostly_numeric<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_gap = |cell: &str| matches!(&*simplified(cell), "" | "na" | "null" | "none");
    let numbers = cells.clone().filter(|cell| looks_numeric(cell)).count();
    numbers > 0 && 2 * numbers >= cells.filter(|cell| !is_gap(cell)).count()
}

/// `reverse_cost` for `cost`, and the like.
fn paired_reverse(columns: &Columns, weight: usize) -> Result<Option<usize>, Fault> {
    let mut candidates = named_reverses(columns, weight);
    let is_sole_weight = columns.matching(|name| WEIGHT.matches(name)) == [weight];
    if candidates.is_empty() && is_sole_weight {
        candidates = columns.matching(|name| REVERSE.matches(name));
    }
    columns.only(&candidates, &REVERSE)
}

/// The columns that are called the reverse of `forward`: in full, or else as a shapefile cuts that.
fn named_reverses(columns: &Columns, forward: usize) -> Vec<usize> {
    let forward = simplified(&columns.names[forward]);
    let full =
        ["reverse", "rev"].map(|mark| [format!("{mark}{forward}"), format!("{forward}{mark}")]);
    let whole = columns.matching(|name| full.as_flattened().contains(&simplified(name)));
    if !whole.is_empty() {
        return whole;
    }
    columns.matching(|name| {
        let plain = simplified(name);
        (plain == "rcost" && forward == "cost")
            || (name.len() == SHAPEFILE_NAME_LEN
                && is_reverse(name)
                && full[0][0].starts_with(&plain))
    })
}

/// OSMnx's `reversed` is a flag.
fn is_reverse(name: &str) -> bool {
    let plain = simplified(name);
    REVERSE.matches(name)
        || plain.strip_prefix("reverse").is_some_and(|rest| !matches!(rest, "" | "d"))
}

/// pgRouting's `cost` and `reverse_cost`.
fn cost_pair(columns: &Columns) -> Option<[usize; 2]> {
    let cost = columns.names.iter().position(|name| simplified(name) == "cost")?;
    Some([cost, *named_reverses(columns, cost).first()?])
}
