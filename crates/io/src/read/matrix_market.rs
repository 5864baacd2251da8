//! Matrix Market's coordinate format. The entry in row i and column j is an arc from i to j.

use knear_graph::LabeledGraph;
use knear_graph::{message, message::Hint};

use super::numbered::{Declared, Words, cut_warning, next_item};
use crate::text::{Text, trim};
use crate::{Error, Format, Input, Report, error::Fault, error::Quoted};

struct Banner {
    is_pattern: bool,
    is_symmetric: bool,
}

pub(super) fn is_banner(line: &str) -> bool {
    let name = line.trim_start_matches('%').get(.."MatrixMarket".len());
    line.starts_with('%') && name.is_some_and(|name| name.eq_ignore_ascii_case("MatrixMarket"))
}

pub(super) fn read(input: Input, unweighted: bool) -> Result<(LabeledGraph, Report), Error> {
    let mut text = Text::new(input)?;
    let Some(Banner { is_pattern, is_symmetric }) = next_item(&mut text, banner)? else {
        return Err(text.place().malformed("the file is empty"));
    };
    let sizes = match sizes_in_comment(&mut text)? {
        None => next_item(&mut text, size)?,
        sizes => sizes,
    };
    let Some((vertices, entries)) = sizes else {
        return Err(text.place().malformed("the file is cut off before its line of sizes"));
    };
    let declared = Declared { place: text.here(), vertices, entries, undirected: is_symmetric };
    let graph = declared.read(&mut text, |mut words| {
        if is_comment(&words) {
            return Ok(None);
        }
        let (row, column) = (words.vertex(vertices)?, words.vertex(vertices)?);
        let weight = if is_pattern { 1.into() } else { words.weight(unweighted)? };
        words.end().map(|()| Some((row, column, weight)))
    })?;
    let mut report = text.report(Format::MatrixMarket);
    report.warnings.extend(cut_warning(&text));
    Ok((graph, Report { undirected: is_symmetric, unweighted: unweighted || is_pattern, ..report }))
}

#[inline]
fn is_comment(words: &Words<'_>) -> bool {
    matches!(words.0.trim_ascii_start().as_bytes(), [] | [b'%', ..])
}

fn banner(words: Words<'_>) -> Result<Option<Banner>, Fault> {
    let line = trim(words.0).to_ascii_lowercase();
    let unsupported =
        |advice: &str| Err(Fault::unsupported(format!("{} {advice}", Quoted(trim(words.0)))));
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        [] => Ok(None),
        [first, "matrix", layout, field, symmetry] if is_banner(first) => {
            if layout != "coordinate" {
                return unsupported("does not say which entries are arcs; save a sparse matrix");
            }
            if !matches!(field, "real" | "double" | "integer" | "unsigned-integer" | "pattern") {
                return unsupported("holds no weights; save it as real, integer or pattern");
            }
            if !matches!(symmetry, "general" | "symmetric") {
                return unsupported("cannot hold weights; save it as general or symmetric");
            }
            Ok(Some(Banner {
                is_pattern: field == "pattern",
                is_symmetric: symmetry == "symmetric",
            }))
        }
        _ => Err(Fault::malformed(message!(
            Quoted(trim(words.0)).to_string(),
            " is not a banner like \"%%MatrixMarket matrix coordinate real general\"; \
             if this is not Matrix Market, give ",
            Hint::Format
        ))),
    }
}

fn size(mut words: Words<'_>) -> Result<Option<(u64, u64)>, Fault> {
    if is_comment(&words) {
        return Ok(None);
    }
    let (rows, columns) = (words.whole("row count")?, words.whole("column count")?);
    let entries = words.whole("entry count")?;
    if rows != columns {
        let message = format!("the matrix is {rows} by {columns}, but a graph's must be square");
        return Err(Fault::malformed(message));
    }
    words.end().map(|()| Some((rows, entries)))
}

/// Skips the comments. Where no line of sizes follows them, as in the Network Repository's files,
/// the last may hold the sizes, with the count of entries last or first.
fn sizes_in_comment(text: &mut Text) -> Result<Option<(u64, u64)>, Error> {
    let mut stated = None;
    while let Some(line) = text.peek()?.lines().next() {
        if !is_comment(&Words(line)) {
            return Ok(stated.filter(|_| size(Words(line)).is_err()));
        }
        let numbers = trim(line).trim_start_matches('%').split_whitespace().map(str::parse);
        match numbers.collect::<Result<Vec<u64>, _>>().as_deref() {
            Ok([]) => {}
            Ok(&[rows, columns, entries] | &[entries, rows, columns]) if rows == columns => {
                stated = Some((rows, entries));
            }
            _ => stated = None,
        }
        text.next_line()?;
    }
    Ok(None)
}
