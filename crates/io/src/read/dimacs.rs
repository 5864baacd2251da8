//! DIMACS: `c` comments, one line `p sp VERTICES ARCS`, then `a TAIL HEAD WEIGHT` for each arc.
//! The undirected `p edge` with `e A B` is read too.

use knear_graph::{LabeledGraph, LabeledGraphBuilder, Number};
use knear_graph::{message, message::Hint};

use super::numbered::{Declared, Words, cut_warning, next_item};
use crate::{Error, Format, Input, Report, error::Fault, error::Quoted, text::Text};

type LooseArc = (u64, u64, Number);

/// The first line that is not a comment.
enum Opening {
    Problem { vertices: u64, entries: u64, undirected: bool },
    Arc(LooseArc),
}

pub(super) fn read(input: Input, unweighted: bool) -> Result<(LabeledGraph, Report), Error> {
    let mut text = Text::new(input)?;
    let (graph, undirected) = match next_item(&mut text, |words| opening(words, unweighted))? {
        None => return Err(text.place().malformed("the file is empty, or has only comments")),
        Some(Opening::Arc(first)) => (read_undeclared(&mut text, first, unweighted)?, false),
        Some(Opening::Problem { vertices, entries, undirected }) => {
            let declared = Declared { place: text.here(), vertices, entries, undirected };
            (read_declared(&mut text, &declared, unweighted)?, undirected)
        }
    };
    let mut report = text.report(Format::Dimacs);
    report.warnings.extend(cut_warning(&text));
    Ok((graph, Report { undirected, unweighted: unweighted || undirected, ..report }))
}

fn opening(mut words: Words<'_>, unweighted: bool) -> Result<Option<Opening>, Fault> {
    let line = words.0;
    if words.word() != Some("p") {
        return Ok(loose_arc(Words(line), unweighted)?.map(Opening::Arc));
    }
    let undirected = match words.required("problem")? {
        "sp" => false,
        "edge" | "col" => true,
        other => {
            return Err(Fault::unsupported(message!(
                format!("the problem is {}, but a graph's is \"sp\" or \"edge\"; ", Quoted(other)),
                "coordinates go to ",
                Hint::Nodes
            )));
        }
    };
    let (vertices, entries) = (words.whole("vertex count")?, words.whole("arc count")?);
    words.end().map(|()| Some(Opening::Problem { vertices, entries, undirected }))
}

fn read_declared(
    text: &mut Text,
    declared: &Declared,
    unweighted: bool,
) -> Result<LabeledGraph, Error> {
    let letter = if declared.undirected { 'e' } else { 'a' };
    declared.read(text, |mut words| {
        if !starts_with(&mut words, letter)? {
            return Ok(None);
        }
        let (tail, head) = (words.vertex(declared.vertices)?, words.vertex(declared.vertices)?);
        let weight = if declared.undirected { 1.into() } else { words.weight(unweighted)? };
        words.end().map(|()| Some((tail, head, weight)))
    })
}

/// With no problem line, the vertices are the ids that occur.
fn read_undeclared(
    text: &mut Text,
    first: LooseArc,
    unweighted: bool,
) -> Result<LabeledGraph, Error> {
    let mut builder = LabeledGraphBuilder::new();
    let mut next = Some(first);
    while let Some((tail, head, weight)) = next {
        builder.add_arc(tail, head, weight).map_err(|error| text.here().error(error))?;
        next = next_item(text, |words| loose_arc(words, unweighted))?;
    }
    builder.build().map_err(|error| text.place().error(error))
}

fn loose_arc(mut words: Words<'_>, unweighted: bool) -> Result<Option<LooseArc>, Fault> {
    if !starts_with(&mut words, 'a')? {
        return Ok(None);
    }
    let arc = (words.whole("vertex")?, words.whole("vertex")?, words.weight(unweighted)?);
    words.end().map(|()| Some(arc))
}

/// Takes the first word, and says whether it is `letter` rather than a comment or nothing.
#[inline(always)]
pub(super) fn starts_with(words: &mut Words<'_>, letter: char) -> Result<bool, Fault> {
    match words.word() {
        Some(word) if word.as_bytes() == [letter as u8] => Ok(true),
        None => Ok(false),
        Some(word) if word.starts_with(['c', '#', '%']) => Ok(false),
        Some("p") => Err(Fault::malformed("there must be only one `p` line, before all arcs")),
        Some(word) => Err(Fault::malformed(message!(
            format!("the line starts with {}, not with `{letter}` or `c`; ", Quoted(word)),
            "if this is not DIMACS, give ",
            Hint::Format
        ))),
    }
}
