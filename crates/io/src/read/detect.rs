use crate::sheet::is_number;
use crate::text::trim;
use crate::{Format, Input};

/// The format of a graph that is not a table. Content counts for more than the name.
pub(super) fn format(input: &Input) -> Option<Format> {
    let head = input.head_text();
    let start = trim(&head);
    if super::matrix_market::is_banner(start) {
        Some(Format::MatrixMarket)
    } else if start.starts_with("<?xml") || (start.starts_with('<') && start.contains("<graphml")) {
        Some(Format::GraphMl)
    } else if is_dimacs(start) {
        Some(Format::Dimacs)
    } else {
        Format::from_extension(input.extension()?).filter(|format| {
            matches!(format, Format::Dimacs | Format::MatrixMarket | Format::GraphMl)
        })
    }
}

/// Whether a problem line, or nothing but arc lines, follows the comments.
pub(super) fn is_dimacs(head: &str) -> bool {
    let lines = head.split(['\n', '\r']).map(|line| line.split_whitespace().collect::<Vec<_>>());
    let mut lines = lines.filter(|words| !matches!(words[..], [] | ["c", ..])).take(20).peekable();
    let is_arc = |words: &[&str]| matches!(words, ["a", rest @ ..] if rest.len() == 3 && rest.iter().all(|word| is_number(word)));
    match lines.peek().map(Vec::as_slice) {
        Some(["p", kind, _, .., count]) => !is_number(kind) && is_number(count),
        Some(_) => lines.all(|words| is_arc(&words)),
        None => false,
    }
}
