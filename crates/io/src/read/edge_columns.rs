//! Chooses the columns of an edge table.

use knear_graph::message;
use knear_graph::message::{Hint, Message};

use super::options::{GraphReader, is_none};
use crate::roles::{GEOMETRY, WEIGHT};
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
    Role::new("reverse weight", &["reversecost reverseweight"]).chosen_with(Hint::ReverseWeight);
/// Columns of numbers that name an edge or a row, and measure nothing.
pub(super) const LABEL: Role = Role::new(
    "label",
    &[
        " id key index unnamed0 indexlevel0 osmid gid fid objectid edgeid wayid linkid name label type",
    ],
);

pub(super) struct EdgeColumns {
    pub(super) ends: [usize; 2],
    pub(super) weight: Option<usize>,
    pub(super) reverse: Option<usize>,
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
        let reverse = match weight {
            Some(weight) if options.reverse_weight.is_none() => paired_reverse(columns, weight)?,
            _ => asked_reverse,
        };
        Ok(Self { ends, weight, reverse })
    }

    /// Says which columns a user may have expected to count.
    pub(super) fn unused(&self, columns: &Columns, options: &GraphReader) -> Option<Message> {
        if self.weight.is_none() && options.weight.is_none() {
            let mut others = columns.matching(|name| !LABEL.matches(name));
            others.retain(|column| !self.ends.contains(column));
            let names = listed(others.iter().map(|&column| &columns.names[column]));
            return (!others.is_empty()).then(|| {
                let problem = format!("found no weights in {names}, so every arc weighs 1; ");
                message!(problem, "choose with ", Hint::Weight)
            });
        }
        let is_open = self.reverse.is_none() && options.reverse_weight.is_none();
        let name = columns.names.iter().find(|name| is_open && REVERSE.matches(name))?;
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
        candidates = columns
            .matching(|name| ![LABEL, REVERSE, GEOMETRY].iter().any(|role| role.matches(name)));
        candidates.retain(|&column| {
            let cells = sample.iter().map(|row| row.cell(column));
            !taken.contains(&column) && (!columns.has_header || is_mostly_numeric(cells))
        });
    }
    columns.only(&candidates, &WEIGHT)
}

fn is_mostly_numeric<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_gap = |cell: &str| matches!(&*simplified(cell), "" | "na" | "null" | "none");
    let numbers = cells.clone().filter(|cell| looks_numeric(cell)).count();
    numbers > 0 && 2 * numbers >= cells.filter(|cell| !is_gap(cell)).count()
}

/// `reverse_cost` for `cost`, and the like.
fn paired_reverse(columns: &Columns, weight: usize) -> Result<Option<usize>, Fault> {
    let forward = simplified(&columns.names[weight]);
    let mut candidates =
        columns.matching(|name| simplified(name).strip_prefix("reverse") == Some(&forward));
    let is_sole_weight = columns.matching(|name| WEIGHT.matches(name)) == [weight];
    if candidates.is_empty() && is_sole_weight {
        candidates = columns.matching(|name| REVERSE.matches(name));
    }
    columns.only(&candidates, &REVERSE)
}
