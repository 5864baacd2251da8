//! Finds columns by name.

use super::Record;
use crate::ErrorKind;
use crate::error::{Quoted, listed};

/// What a column is for, and the names that it goes by.
pub(crate) struct Role {
    pub(crate) name: &'static str,
    /// Lists of [`simplified`] names, set apart by spaces. A list counts if no earlier one matches.
    pub(crate) usual: &'static [&'static str],
    /// The flag that names the column.
    pub(crate) flag: Option<&'static str>,
}

impl Role {
    pub(crate) fn matches(&self, name: &str) -> bool {
        self.usual.iter().any(|list| is_among(name, list))
    }

    fn way_out(&self) -> String {
        match self.flag {
            Some(flag) => format!("choose one with {flag}"),
            None => format!("call the right one, and no other, {:?}", self.name),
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
}

impl Columns {
    pub(crate) fn named(names: Vec<String>) -> Self {
        Self { names, has_header: true }
    }

    pub(super) fn of_header(header: &Record) -> Self {
        Self::named(header.cells().map(String::from).collect())
    }

    pub(super) fn numbered(count: usize) -> Self {
        Self { names: (1..=count).map(|number| number.to_string()).collect(), has_header: false }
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
    pub(crate) fn find(&self, role: &Role) -> Result<Option<usize>, ErrorKind> {
        let mut matches = role.usual.iter().map(|list| self.matching(|name| is_among(name, list)));
        self.only(&matches.find(|columns| !columns.is_empty()).unwrap_or_default(), role)
    }

    /// The column that a user has asked for: by its name, in any case, or by its number from 1.
    pub(crate) fn find_asked(&self, asked: &str, role: &Role) -> Result<usize, ErrorKind> {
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
    pub(crate) fn choose(
        &self,
        asked: Option<&str>,
        role: &Role,
    ) -> Result<Option<usize>, ErrorKind> {
        asked.map_or_else(|| self.find(role), |asked| self.find_asked(asked, role).map(Some))
    }

    pub(crate) fn matching(&self, test: impl Fn(&str) -> bool) -> Vec<usize> {
        (0..self.names.len()).filter(|&column| test(&self.names[column])).collect()
    }

    /// The one candidate, if there are not several.
    pub(crate) fn only(
        &self,
        candidates: &[usize],
        role: &Role,
    ) -> Result<Option<usize>, ErrorKind> {
        if candidates.len() < 2 {
            return Ok(candidates.first().copied());
        }
        let names = listed(candidates.iter().map(|&column| &self.names[column]));
        let kind = if self.has_header { "" } else { "the columns " };
        let (name, way_out) = (role.name, role.way_out());
        Err(ErrorKind::Ambiguous(format!("any of {kind}{names} could be the {name}; {way_out}")))
    }

    pub(crate) fn missing(&self, role: &Role) -> ErrorKind {
        self.lacks(&format!("cannot tell which column is the {}", role.name), role)
    }

    fn lacks(&self, problem: &str, role: &Role) -> ErrorKind {
        let (names, way_out) = (listed(&self.names), role.way_out());
        ErrorKind::Ambiguous(format!("{problem} among {names}; {way_out}"))
    }
}
