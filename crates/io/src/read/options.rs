use crate::Format;

/// Reads a graph. What is not set here is found from the file; where that would be a guess, the
/// error asks for it.
///
/// A column is given by its name, in any case, or by its number from 1.
#[derive(Clone, Debug, Default)]
pub struct GraphReader {
    pub(super) format: Option<Format>,
    pub(super) source: Option<String>,
    pub(super) target: Option<String>,
    pub(super) weight: Option<String>,
    pub(super) reverse_weight: Option<String>,
    pub(super) headerless: bool,
    pub(super) undirected: bool,
}

impl GraphReader {
    /// A reader that detects everything.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the format, whatever the content and the name say.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Names the column of the vertices that arcs leave.
    #[must_use]
    pub fn source(self, column: impl Into<String>) -> Self {
        Self { source: Some(column.into()), ..self }
    }

    /// Names the column of the vertices that arcs enter.
    #[must_use]
    pub fn target(self, column: impl Into<String>) -> Self {
        Self { target: Some(column.into()), ..self }
    }

    /// Names the column or GraphML attribute of the weights. `none` makes every arc weigh 1.
    #[must_use]
    pub fn weight(self, column: impl Into<String>) -> Self {
        Self { weight: Some(column.into()), ..self }
    }

    /// Names the column of the weights from target to source. As in pgRouting, a negative weight
    /// in either column then means that there is no such arc. `none` makes each row one arc,
    /// whatever `reverse_cost` or the file's own directions say.
    #[must_use]
    pub fn reverse_weight(self, column: impl Into<String>) -> Self {
        Self { reverse_weight: Some(column.into()), ..self }
    }

    /// Says that a text table's first row is an arc, however much it looks like a header.
    #[must_use]
    pub fn headerless(self, headerless: bool) -> Self {
        Self { headerless, ..self }
    }

    /// Makes every arc run both ways.
    #[must_use]
    pub fn undirected(self, undirected: bool) -> Self {
        Self { undirected, ..self }
    }

    pub(super) fn names_both_ends(&self) -> bool {
        [&self.source, &self.target]
            .iter()
            .all(|end| end.as_deref().is_some_and(|end| !crate::sheet::is_number(end)))
    }

    pub(super) fn is_unweighted(&self) -> bool {
        self.weight.as_deref().is_some_and(is_none)
    }
}

pub(super) fn is_none(column: &str) -> bool {
    column.eq_ignore_ascii_case("none")
}
