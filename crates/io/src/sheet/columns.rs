//! Finds columns by name.

use knear_graph::message;
use knear_graph::message::{Hint, Message};

use super::Record;
use crate::error::Fault;
use crate::error::{Quoted, listed};

/// What a column is for, and the names that it goes by.
pub(crate) struct Role {
    name: &'static str,
    /// Lists of [`simplified`] names, set apart by spaces. A list counts if no earlier one matches.
    usual: &'static [&'static str],
    /// The option that names the column.
    option: Option<Hint>,
}

impl Role {
    pub(crate) const fn new(name: &'static str, usual: &'static [&'static str]) -> Self {
        Self { name, usual, option: None }
    }

    pub(crate) const fn chosen_with(self, option: Hint) -> Self {
        Self { option: Some(option), ..self }
    }

    pub(crate) fn matches(&self, name: &str) -> bool {
        self.usual.iter().any(|list| is_among(name, list))
    }

    /// How usual `name` is: 0 for the most usual.
    fn rank(&self, name: &str) -> Option<usize> {
        let name = simplified(name);
        self.usual.iter().flat_map(|list| list.split(' ')).position(|usual| usual == name)
    }

    fn way_out(&self) -> Message {
        match self.option {
            Some(option @ Hint::Weight) => {
                message!(
                    "choose one with ",
                    option,
                    " (`",
                    Hint::NoWeight,
                    "` makes every arc weigh 1)"
                )
            }
            Some(option) => message!("choose one with ", option),
            None => format!("call the right one, and no other, {:?}", self.name).into(),
        }
    }
}

fn is_among(name: &str, list: &str) -> bool {
    let name = simplified(name);
    list.split(' ').any(|usual| usual == name)
}

/// A name in lower case, with only its letters and digits.
pub(crate) fn simplified(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The names of a sheet's columns. With no header they are `1`, `2`, ...
#[derive(Clone, Debug)]
pub(crate) struct Columns {
    pub(crate) names: Vec<String>,
    pub(crate) has_header: bool,
    /// Whether the most usual of several names counts, in place of an error.
    is_ranking: bool,
}

impl Columns {
    pub(crate) fn named(names: Vec<String>) -> Self {
        Self { names, has_header: true, is_ranking: false }
    }

    pub(crate) fn ranking(names: Vec<String>) -> Self {
        Self { is_ranking: true, ..Self::named(names) }
    }

    pub(super) fn of_header(header: &Record) -> Self {
        Self::named(header.cells().map(String::from).collect())
    }

    pub(super) fn numbered(count: usize) -> Self {
        Self {
            has_header: false,
            ..Self::named((1..=count).map(|number| number.to_string()).collect())
        }
    }

    /// What messages call a cell of `column`.
    pub(super) fn title(&self, column: usize) -> String {
        let name = &self.names[column];
        if self.has_header && !name.is_empty() {
            name.escape_debug().to_string()
        } else {
            "value".into()
        }
    }

    /// The column that has one of the usual names of `role`.
    pub(crate) fn find(&self, role: &Role) -> Result<Option<usize>, Fault> {
        if self.is_ranking {
            let mut best = self.ranked(role);
            let least = best.first().map(|&column| self.standing(column, role));
            best.retain(|&column| Some(self.standing(column, role)) == least);
            return self.only(&best, role);
        }
        let mut matches = role.usual.iter().map(|list| self.matching(|name| is_among(name, list)));
        self.only(&matches.find(|columns| !columns.is_empty()).unwrap_or_default(), role)
    }

    /// All columns that have a usual name of `role`, the most usual first.
    pub(crate) fn ranked(&self, role: &Role) -> Vec<usize> {
        let mut columns = self.matching(|name| role.matches(name));
        columns.sort_by_key(|&column| self.standing(column, role));
        columns
    }

    /// `id` comes before `ID` and `@id`, and those before `fid`.
    fn standing(&self, column: usize, role: &Role) -> (Option<usize>, bool) {
        let name = &self.names[column];
        (role.rank(name), *name != simplified(name))
    }

    /// The column that a user has asked for: by its name, in any case, or by its number from 1.
    pub(crate) fn find_asked(&self, asked: &str, role: &Role) -> Result<usize, Fault> {
        let mut columns = self.matching(|name| name == asked);
        if columns.is_empty() {
            columns = self.matching(|name| name.to_lowercase() == asked.trim().to_lowercase());
        }
        let by_number = asked.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        self.only(&columns, role)?
            .or(by_number.filter(|&column| column < self.names.len()))
            .ok_or_else(|| self.lacks(&format!("nothing is called {}", Quoted(asked)), role))
    }

    /// The column that was asked for, or else the one with a usual name.
    pub(crate) fn choose(&self, asked: Option<&str>, role: &Role) -> Result<Option<usize>, Fault> {
        asked.map_or_else(|| self.find(role), |asked| self.find_asked(asked, role).map(Some))
    }

    pub(crate) fn matching(&self, test: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.names.len()).filter(|&column| test(&self.names[column])).collect()
    }

    /// The one candidate, if there are not several.
    pub(crate) fn only(&self, candidates: &[usize], role: &Role) -> Result<Option<usize>, Fault> {
        if candidates.len() < 2 {
            return Ok(candidates.first().copied());
        }
        let names = listed(candidates.iter().map(|&column| &self.names[column]));
        let kind = if self.has_header { "" } else { "the columns " };
        let problem = format!("any of {kind}{names} could be the {}; ", role.name);
        Err(Fault::ambiguous(message!(problem, role.way_out())))
    }

    pub(crate) fn missing(&self, role: &Role) -> Fault {
        self.lacks(&format!("cannot tell which column is the {}", role.name), role)
    }

    fn lacks(&self, problem: &str, role: &Role) -> Fault {
        let names = listed(&self.names);
        Fault::ambiguous(message!(format!("{problem} among {names}; "), role.way_out()))
    }
}
