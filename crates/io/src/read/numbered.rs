//! What DIMACS and Matrix Market share: lines of words, vertices from 1, and declared counts.

use knear_graph::{AnyGraph, Ids, LabeledGraph, Number, Vertex};

use crate::error::{Place, Quoted};
use crate::text::Text;
use crate::{Error, Warning, WarningKind, error::Fault};

pub(super) type Arc = (Vertex, Vertex, Number);

/// The rest of a line.
pub(super) struct Words<'a>(pub(super) &'a str);

impl<'a> Words<'a> {
    #[inline(always)]
    pub(super) fn word(&mut self) -> Option<&'a str> {
        let rest = self.0.trim_ascii_start();
        let end = rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len());
        self.0 = &rest[end..];
        (end > 0).then(|| &rest[..end])
    }

    pub(super) fn required(&mut self, what: &str) -> Result<&'a str, Fault> {
        self.word().ok_or_else(|| {
            Fault::malformed(format!("the line ends before its {what}; the file may be cut off"))
        })
    }

    /// Takes the next word if it is a few plain digits after one space, as nearly all are.
    #[inline(always)]
    fn digits(&mut self) -> Option<u64> {
        let bytes = self.0.as_bytes();
        let start = usize::from(bytes.first() == Some(&b' '));
        let (mut end, mut value) = (start, 0u64);
        while let Some(digit @ b'0'..=b'9') = bytes.get(end) {
            value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            end += 1;
        }
        let is_whole_word = bytes.get(end).is_none_or(|&byte| byte == b' ');
        (is_whole_word && (1..20).contains(&(end - start))).then(|| {
            self.0 = &self.0[end..];
            value
        })
    }

    #[inline(always)]
    pub(super) fn whole(&mut self, what: &str) -> Result<u64, Fault> {
        self.digits().map_or_else(|| self.unusual_whole(what), Ok)
    }

    #[cold]
    fn unusual_whole(&mut self, what: &str) -> Result<u64, Fault> {
        let word = self.required(what)?;
        word.parse().map_err(|_| {
            Fault::malformed(format!(
                "the {what} {} is not a whole number of 64 bits",
                Quoted(word)
            ))
        })
    }

    /// A vertex among `1..=count`, renumbered from 0.
    #[inline(always)]
    pub(super) fn vertex(&mut self, count: u64) -> Result<Vertex, Fault> {
        match self.whole("vertex")? {
            id if (1..=count).contains(&id) => Ok((id - 1) as Vertex),
            id => Err(Fault::malformed(format!(
                "vertex {id} is outside the declared 1 to {count}; correct it or the count"
            ))),
        }
    }

    /// The weight, or 1 in its place.
    #[inline(always)]
    pub(super) fn weight(&mut self, unweighted: bool) -> Result<Number, Fault> {
        if unweighted {
            return self.required("weight").map(|_| 1.into());
        }
        self.digits().map_or_else(|| self.unusual_weight(), |whole| Ok(whole.into()))
    }

    fn unusual_weight(&mut self) -> Result<Number, Fault> {
        let word = self.required("weight")?;
        // Fortran writes the exponent of a double with a D.
        let from_fortran = |error| word.replace(['D', 'd'], "e").parse().map_err(|_| error);
        word.parse().or_else(from_fortran).map_err(|error| Fault::value("weight", error))
    }

    #[inline(always)]
    pub(super) fn end(&mut self) -> Result<(), Fault> {
        self.word().map_or(Ok(()), |extra| {
            Err(Fault::malformed(format!("{} is one value too many; remove it", Quoted(extra))))
        })
    }
}

/// The counts that a file declares.
pub(super) struct Declared {
    pub(super) place: Place,
    pub(super) vertices: u64,
    pub(super) entries: u64,
    pub(super) undirected: bool,
}

impl Declared {
    /// Reads the rest of `text`, in which `parse` finds an arc on each line or none. Nothing is
    /// allocated on the word of the entry count.
    pub(super) fn read(
        &self,
        text: &mut Text,
        mut parse: impl FnMut(Words<'_>) -> Result<Option<Arc>, Fault>,
    ) -> Result<LabeledGraph, Error> {
        let (mut found, mut failure, mut mirror) = (0, None, None);
        let arcs = std::iter::from_fn(|| {
            mirror.take().or_else(|| {
                let next = next_item(text, &mut parse).map_err(|error| failure = Some(error));
                let (tail, head, weight) = next.ok()??;
                found += 1;
                mirror = self.undirected.then_some((head, tail, weight));
                Some((tail, head, weight))
            })
        });
        let count = usize::try_from(self.vertices).unwrap_or(usize::MAX);
        let graph = AnyGraph::from_arcs(count, arcs);
        failure.map_or(Ok(()), Err)?;
        let graph = graph.and_then(|graph| LabeledGraph::new(graph, Ids::consecutive(1, count)));
        let graph = graph.map_err(|error| match found {
            0 => self.too_large(&error),
            _ => text.here().error(error),
        })?;
        self.check_count(found).map(|()| graph)
    }

    fn too_large(&self, error: &knear_graph::Error) -> Error {
        let message = format!("{} vertices are declared: {error}", self.vertices);
        self.place.error(Fault::limit(message))
    }

    fn check_count(&self, found: u64) -> Result<(), Error> {
        if found == self.entries {
            return Ok(());
        }
        let cause = if found < self.entries { "it is cut off, or " } else { "" };
        Err(self.place.malformed(format!(
            "{} arcs are declared, but the file has {found}; {cause}the count needs correcting",
            self.entries
        )))
    }
}

#[inline(always)]
pub(super) fn next_item<T>(
    text: &mut Text,
    mut parse: impl FnMut(Words<'_>) -> Result<Option<T>, Fault>,
) -> Result<Option<T>, Error> {
    while let Some(line) = text.next_line()? {
        match parse(Words(line)) {
            Ok(None) => {}
            Ok(arc) => return Ok(arc),
            Err(kind) => return Err(text.here().error(kind)),
        }
    }
    Ok(None)
}

/// No count can show that the very last number has lost digits.
pub(super) fn cut_warning(text: &Text) -> Option<Warning> {
    let message = "the last line has no line end; check that the file is not cut off";
    text.is_unterminated().then(|| Warning::new(text.here(), WarningKind::Suspect, message))
}
