//! Kinds of places, each of which is asked about on its own.

use std::collections::HashMap;

use knear_graph::{Ids, IdsBuilder, message, message::Hint};

use crate::{Error, Places, Warning, WarningKind};

/// Terminals under names, such as `food` and `care`, for a [`Study`](crate::Study).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Categories {
    /// A category may have no places.
    pub(crate) list: Vec<(String, Option<Places>)>,
    pub(crate) warnings: Vec<Warning>,
}

impl Categories {
    /// Starts with none.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a category after the others. Names must differ.
    pub fn with(mut self, name: &str, places: Places) -> Self {
        self.warnings.extend(places.warnings().iter().map(|it| it.in_category(name)));
        self.list.push((name.into(), Some(places)));
        self
    }

    /// The names, in the order of the output.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.list.iter().map(|(name, _)| &**name)
    }

    /// What a user should hear of their files, and of the categories that have no place.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Each name with its places, if it has any.
    #[doc(hidden)]
    pub fn into_list(self) -> Vec<(String, Option<Places>)> {
        self.list
    }

    /// Adds a category that has no place, for this `reason`.
    #[doc(hidden)]
    pub fn with_empty(mut self, name: &str, reason: &str) -> Self {
        self.warnings.push(Warning::no_place(name, reason));
        self.list.push((name.into(), None));
        self
    }

    /// The categories that the cells of a column name, in the order of ids. `make` gives the places
    /// of some rows.
    #[doc(hidden)]
    pub fn by_column<E: From<Error>>(
        cells: &[impl AsRef<str>],
        mut make: impl FnMut(&[usize]) -> Result<Option<Places>, E>,
    ) -> Result<Self, E> {
        let (mut names, mut rows) = (IdsBuilder::new(), Vec::<Vec<usize>>::new());
        let named = cells.iter().map(|cell| cell.as_ref().trim()).enumerate();
        for (row, name) in named.filter(|(_, name)| !name.is_empty()) {
            let ticket = names.insert(name).map_err(Error::from)? as usize;
            rows.resize_with(rows.len().max(ticket + 1), Vec::new);
            rows[ticket].push(row);
        }
        if rows.is_empty() {
            return Err(Error::input(message!(
                "the column of ",
                Hint::By,
                " is empty; choose another"
            ))
            .into());
        }
        let (names, positions) = names.build().map_err(Error::from)?;
        let mut categories = Self::new();
        if let count @ 1.. = cells.len() - rows.iter().map(Vec::len).sum::<usize>() {
            let problem = format!("left out {count} of {} rows, whose cell for ", cells.len());
            let warning =
                Warning::new(WarningKind::Input, message!(problem, Hint::By, " is empty"));
            categories.warnings.push(warning);
        }
        categories.warnings.extend(near_twins(&names));
        let mut groups: Vec<_> = positions.into_iter().zip(rows).collect();
        groups.sort_unstable();
        for (name, (_, rows)) in names.iter().map(|id| id.to_string()).zip(groups) {
            categories = match make(&rows)? {
                Some(places) => categories.with(&name, places),
                None => categories.with_empty(&name, "none of its features has a geometry"),
            };
        }
        Ok(categories)
    }

    /// The same for places at vertices, which were given one for each cell.
    #[doc(hidden)]
    pub fn of_entrances(places: &Places, cells: &[impl AsRef<str>]) -> Result<Self, Error> {
        let entrances = places.as_entrances().filter(|it| it.list.len() == cells.len());
        let entrances =
            entrances.ok_or_else(|| Error::input("give one category for each place"))?;
        Self::by_column(cells, |rows| Ok(Some(Places::at(entrances.chosen(rows)?))))
    }

    /// The same categories, known to be from the file `label`, of which these are the `warnings`.
    pub(crate) fn labeled(mut self, label: &str, mut warnings: Vec<Warning>) -> Self {
        for places in self.list.iter_mut().flat_map(|(_, places)| places) {
            places.label = Some(label.into());
        }
        warnings.extend(self.warnings.iter().map(|warning| warning.in_file(label)));
        Self { warnings, ..self }
    }
}

/// A slip in one cell would split a category, and make both parts look scarce.
fn near_twins(names: &Ids) -> Option<Warning> {
    let mut seen = HashMap::new();
    names.iter().map(|id| id.to_string()).find_map(|name| {
        let twin = seen.insert(name.trim_end_matches('.').to_lowercase(), name.clone())?;
        let message =
            format!("took {twin:?} and {name:?} for two categories; if one, spell both alike");
        Some(Warning::new(WarningKind::Input, message))
    })
}
