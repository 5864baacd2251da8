//! Which ways the rows of an edge table run, where the file says so.

use knear_graph::{message, message::Hint};

use crate::error::{Fault, Quoted};
use crate::sheet::{Columns, NumberColumn, Record, Role, Sheet};

const DIRECTED: Role = Role::new("directed", &["directed isdirected"]);
const UNDIRECTED: Role = Role::new("undirected", &["undirected isundirected"]);
pub(super) const TYPE: Role = Role::new("type", &["type edgetype"]);
/// Tables with such a column may or may not have a row for each way, so it is never obeyed.
pub(super) const ONE_WAY: Role = Role::new("one way", &["oneway isoneway dirflag direction dir"]);
pub(super) const TWO_WAY: Role = Role::new("two way", &["twoway istwoway bidirectional"]);

/// The cost that osm2po gives to a closed direction.
const CLOSED_COST: f64 = 1e6;

pub(super) enum Directions {
    /// Gephi's `Type`.
    Type(usize),
    /// GMNS's `directed`, or its opposite.
    Flag { column: usize, two_way: bool },
    /// pgRouting's `cost` and `reverse_cost`, where another column is the weight.
    Costs([usize; 2]),
}

/// Whether a column's name says that it is about direction.
pub(super) fn is_named(name: &str) -> bool {
    [DIRECTED, UNDIRECTED, ONE_WAY, TWO_WAY].iter().any(|role| role.matches(name))
}

impl Directions {
    /// The flag or the type among the columns that are free.
    pub(super) fn stated(
        columns: &Columns,
        sample: &[Record],
        is_free: impl Fn(&usize) -> bool,
    ) -> Option<Self> {
        let named = |role| columns.ranked(role).into_iter().filter(&is_free);
        // Most columns called `type` hold a kind of road.
        let is_gephi = |&column: &usize| {
            let cells = sample.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
            2 * cells.clone().filter_map(is_two_way_type).count() > cells.count()
        };
        let flag = |role, two_way| named(role).next().map(|column| Self::Flag { column, two_way });
        flag(&DIRECTED, false)
            .or_else(|| flag(&UNDIRECTED, true))
            .or_else(|| named(&TYPE).find(is_gephi).map(Self::Type))
    }

    pub(super) fn columns(&self) -> &[usize] {
        match self {
            Self::Type(column) | Self::Flag { column, .. } => std::slice::from_ref(column),
            Self::Costs(columns) => columns,
        }
    }
}

/// Reads the directions of each row.
pub(super) enum DirectionCells {
    /// `two_way` is what a flag means when it is set; a type has none.
    Words {
        column: usize,
        name: String,
        two_way: Option<bool>,
    },
    Costs(Box<[NumberColumn; 2]>),
}

impl DirectionCells {
    pub(super) fn new(directions: &Directions, sheet: &Sheet) -> Self {
        let words = |column: usize, two_way| Self::Words {
            column,
            name: sheet.columns.names[column].clone(),
            two_way,
        };
        match *directions {
            Directions::Type(column) => words(column, None),
            Directions::Flag { column, two_way } => words(column, Some(two_way)),
            Directions::Costs(pair) => {
                Self::Costs(pair.map(|it| NumberColumn::new(sheet, it)).into())
            }
        }
    }

    /// Whether a row runs from source to target, and whether it runs back.
    pub(super) fn ways(&mut self, record: &Record) -> Result<[bool; 2], Fault> {
        match self {
            Self::Costs(costs) => {
                let [forward, reverse] = costs.each_mut().map(|column| column.signed(record));
                Ok([forward?, reverse?].map(|cost| cost >= 0.0 && cost != CLOSED_COST))
            }
            Self::Words { column, name, two_way } => match record.cell(*column) {
                "" => Ok([true, false]),
                cell => {
                    let stated = two_way.and_then(|two_way| Some(flag(cell)? == two_way));
                    let runs_back = stated.or_else(|| is_two_way_type(cell));
                    Ok([true, runs_back.ok_or_else(|| unclear(name, cell, two_way.is_some()))?])
                }
            },
        }
    }
}

fn unclear(name: &str, cell: &str, is_flag: bool) -> Fault {
    let expected = if is_flag { "1 or 0" } else { "Directed or Undirected" };
    let problem = format!("column {} holds {}; write {expected}", Quoted(name), Quoted(cell));
    Fault::malformed(message!(problem, ", or give ", Hint::ReverseWeight, " none to ignore it"))
}

pub(super) fn is_any(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

fn is_two_way_type(cell: &str) -> Option<bool> {
    is_any(cell, &["directed", "undirected", "mutual"]).then(|| !is_any(cell, &["directed"]))
}

pub(super) fn flag(cell: &str) -> Option<bool> {
    let is_set = is_any(cell, &["1", "true", "t", "yes", "y", "1.0"]);
    (is_set || is_any(cell, &["0", "false", "f", "no", "n", "0.0"])).then_some(is_set)
}

/// Whether the comments that open a file say that its edges run both ways, as KONECT's and SNAP's do.
pub(super) fn is_declared_undirected(head: &str) -> Result<bool, Fault> {
    let lines = head.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    for comment in lines.take_while(|line| line.starts_with(['#', '%'])) {
        match comment.split_whitespace().take(3).collect::<Vec<_>>()[..] {
            ["%", "sym", ..] | ["#", "Undirected", "graph" | "graph:"] => return Ok(true),
            ["%", "bip", ..] => {
                return Err(Fault::unsupported(
                    "KONECT numbers both sides of a bipartite graph from 1; give each side ids of \
                     its own, and write `% sym` for `% bip`",
                ));
            }
            _ => {}
        }
    }
    Ok(false)
}
