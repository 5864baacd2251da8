//! Graph formats in text that are not read. Some of them would pass for an edge list.

use crate::Input;
use crate::error::Fault;

/// Refuses such a file by the name of its format.
pub(super) fn check(input: &Input) -> Result<(), Fault> {
    let head = input.head_text().replace("\r\n", "\n").replace('\r', "\n");
    let lines: Vec<_> = head.lines().map(str::trim).filter(|line| !line.starts_with('%')).collect();
    let filled = lines.iter().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let opening: Vec<_> = filled.take(4).map(|line| line.to_ascii_lowercase()).collect();
    let format = if is_pajek(&opening) {
        "Pajek"
    } else if is_gml(&opening) {
        "GML"
    } else if is_dot(&opening) {
        "Graphviz's DOT"
    } else if is_metis(&lines, input) {
        "METIS"
    } else {
        return Ok(());
    };
    Err(Fault::unsupported(format!(
        "the file is {format}, which is not read; save it as GraphML or as a table of edges"
    )))
}

fn is_pajek(opening: &[String]) -> bool {
    let first = opening.first().and_then(|line| line.split_whitespace().next());
    matches!(first, Some("*vertices" | "*network"))
}

/// `graph [` may follow a `Creator` and a `Version`, and may take two lines.
fn is_gml(opening: &[String]) -> bool {
    let is_preamble = |line: &&String| line.starts_with("creator ") || line.starts_with("version ");
    let rest: String = opening.iter().skip_while(is_preamble).map(String::as_str).collect();
    rest.strip_prefix("graph").is_some_and(|rest| rest.trim_start().starts_with('['))
}

fn is_dot(opening: &[String]) -> bool {
    let start = opening.iter().take(2).map(String::as_str).collect::<Vec<_>>().join(" ");
    let Some((title, body)) = start.split_once('{') else { return false };
    let words: Vec<_> = title.split_whitespace().filter(|&word| word != "strict").collect();
    // NetworkX writes the edge from `graph` to `b` as `graph b {'weight': 1}`.
    matches!(words[..], ["graph" | "digraph"] | ["graph" | "digraph", _])
        && !body.starts_with(['\'', '}'])
}

/// The counts of vertices and edges, and then a line for each vertex with its neighbors.
fn is_metis(lines: &[&str], input: &Input) -> bool {
    let is_whole = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let [counts, rows @ ..] = lines else { return false };
    let counts: Option<Vec<u64>> =
        counts.split_whitespace().map(|word| word.parse().ok()).collect();
    let Some(&[vertices, edges, ref flags @ ..]) = counts.as_deref() else { return false };
    if flags.len() > 2 || !rows.iter().flat_map(|row| row.split_whitespace()).all(is_whole) {
        return false;
    }
    let widths: Vec<_> = rows.iter().map(|row| row.split_whitespace().count() as u64).collect();
    let is_named = matches!(input.extension(), Some("graph" | "metis" | "chaco"));
    if !input.is_all_in_head() {
        // No edge list has rows of this many lengths, even with its last one cut.
        let mut lengths: Vec<_> = widths.into_iter().filter(|&width| width > 0).collect();
        lengths.pop();
        lengths.sort_unstable();
        lengths.dedup();
        return lengths.len() >= if is_named { 2 } else { 3 } || input.extension() == Some("metis");
    }
    let filled = widths.iter().rposition(|&width| width > 0).map_or(0, |last| last + 1);
    let has_each_vertex = (filled as u64..=rows.len() as u64).contains(&vertices);
    let has_each_edge = Some(widths.iter().sum::<u64>()) == edges.checked_mul(2);
    let is_ragged = widths.iter().any(|&width| width != 0 && width != 2 + flags.len() as u64);
    let has_weights =
        flags.first().is_some_and(|flag| [1, 10, 11, 100, 101, 110, 111].contains(flag));
    has_each_vertex && (has_each_edge || has_weights) && (is_named || is_ragged)
}
