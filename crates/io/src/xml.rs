//! XML as a stream of opened and closed elements, with line numbers and limits. Shared by knear's
//! crates; not a public interface.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape::resolve_predefined_entity};

use crate::text::{MAX_LINE_BYTES, Text, too_long};
use crate::{Error, Input, MAX_DEPTH};

pub use crate::error::Fault;

/// What is told of each element. An empty one opens and closes.
pub trait Visitor {
    /// An element opens.
    fn open(&mut self, tag: &Tag<'_>) -> Result<(), Fault>;

    /// `text` is what stood since the last tag.
    fn close(&mut self, text: &str) -> Result<(), Fault>;
}

/// The tag that opens an element.
#[derive(Debug)]
pub struct Tag<'a>(BytesStart<'a>);

impl Tag<'_> {
    /// Its name, without a namespace.
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    /// The value of an attribute.
    pub fn attribute(&self, name: &str) -> Result<Option<Cow<'_, str>>, Fault> {
        let attribute = self.0.try_get_attribute(name).map_err(ill_formed)?;
        let value = attribute.map(|found| found.normalized_value(XmlVersion::Implicit1_0));
        value.transpose().map_err(ill_formed)
    }

    /// The value of an attribute that must be there.
    pub fn required(&self, name: &str) -> Result<Cow<'_, str>, Fault> {
        self.attribute(name)?.ok_or_else(|| {
            Fault::malformed(format!("<{}> needs the attribute `{name}`", self.name()))
        })
    }
}

/// Visits a whole document.
pub fn read(input: Input, visitor: &mut impl Visitor) -> Result<(), Error> {
    visit(&mut Text::of_xml(input)?, visitor)
}

pub(crate) fn visit(text: &mut Text, visitor: &mut impl Visitor) -> Result<(), Error> {
    let mut reader = Reader::from_reader(Source { text, failure: None, event_bytes: 0 });
    reader.config_mut().expand_empty_elements = true;
    let outcome = walk(&mut reader, visitor);
    let Source { text, failure, .. } = reader.into_inner();
    outcome.map_err(|kind| failure.unwrap_or_else(|| text.next_place().error(kind)))
}

fn walk(reader: &mut Reader<Source<'_>>, visitor: &mut impl Visitor) -> Result<(), Fault> {
    let (mut buffer, mut content, mut depth) = (Vec::new(), String::new(), 0);
    loop {
        buffer.clear();
        reader.get_mut().event_bytes = 0;
        match reader.read_event_into(&mut buffer).map_err(ill_formed)? {
            Event::Start(_) if depth == MAX_DEPTH => {
                let message = format!("elements nest deeper than the limit of {MAX_DEPTH}");
                return Err(Fault::limit(message));
            }
            Event::Start(tag) => {
                visitor.open(&Tag(tag))?;
                content.clear();
                depth += 1;
            }
            Event::End(_) => {
                visitor.close(&content)?;
                content.clear();
                depth -= 1;
            }
            Event::Text(text) => content.push_str(&text),
            Event::CData(text) => content.push_str(&text),
            Event::GeneralRef(reference) => push_reference(&mut content, &reference),
            Event::Eof if depth == 0 => return Ok(()),
            Event::Eof => return Err(ill_formed("it ends inside an element")),
            _ => {}
        }
        if content.len() > MAX_LINE_BYTES {
            return Err(too_long());
        }
    }
}

/// Entities that a document declares for itself are never expanded.
fn push_reference(content: &mut String, reference: &BytesRef<'_>) {
    match (reference.resolve_char_ref(), resolve_predefined_entity(reference)) {
        (Ok(Some(letter)), _) => content.push(letter),
        (_, Some(text)) => content.push_str(text),
        _ => content.extend(["&", reference, ";"]),
    }
}

fn ill_formed(error: impl ToString) -> Fault {
    let detail: String = error.to_string().chars().take(200).collect();
    Fault::malformed(format!("the XML is cut off or damaged ({detail}); export it again"))
}

/// Feeds the parser, and keeps our own error from being wrapped in its.
struct Source<'a> {
    text: &'a mut Text,
    failure: Option<Error>,
    event_bytes: usize,
}

impl BufRead for Source<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let ahead = if self.event_bytes > MAX_LINE_BYTES {
            Err(self.text.next_place().error(too_long()))
        } else {
            self.text.peek_bytes()
        };
        ahead.map_err(|error| {
            self.failure = Some(error);
            io::ErrorKind::Other.into()
        })
    }

    fn consume(&mut self, bytes: usize) {
        self.event_bytes += bytes;
        self.text.skip(bytes);
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
