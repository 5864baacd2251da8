use std::fmt;

/// A Markdown table whose columns also line up in a terminal.
pub(crate) struct Markdown {
    /// The header comes first.
    rows: Vec<Vec<String>>,
}

impl Markdown {
    pub(crate) fn new(header: impl IntoIterator<Item: ToString>) -> Self {
        let mut table = Self { rows: Vec::new() };
        table.push(header);
        table
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item: ToString>) {
        self.rows.push(row.into_iter().map(|cell| cell.to_string()).collect());
    }
}

impl fmt::Display for Markdown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| {
            let cells = self.rows.iter().filter_map(|row| row.get(column));
            cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
        };
        let widths: Vec<_> = (0..self.rows[0].len()).map(width).collect();
        let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            for (cell, &width) in row.iter().zip(&widths) {
                write!(f, "| {cell:width$} ")?;
            }
            writeln!(f, "|")?;
        }
        Ok(())
    }
}

#[test]
fn columns_line_up() {
    let mut table = Markdown::new(["k", "time"]);
    table.push(["256", "1 µs"]);
    assert_eq!(table.to_string(), "| k   | time |\n| --- | ---- |\n| 256 | 1 µs |\n");
}
