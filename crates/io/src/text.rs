//! The one place where bytes become text: in blocks of whole lines, decoded, with LF line ends.

mod encoding;
mod foreign;
mod space;

use std::io::Read;

use encoding_rs::{Decoder, UTF_8};
use knear_graph::memory;
use memchr::{memchr, memchr_iter, memrchr};

use crate::{Error, Format, Input, Report, Warning, error::Fault, error::Place};
pub(crate) use encoding::marked_encoding;
use encoding::{Guess, transcode};
use foreign::check_is_text;
pub(crate) use space::{is_space, trim};

/// The longest line, quoted field or stretch of XML without a tag.
pub(crate) const MAX_LINE_BYTES: usize = 16 << 20;
const BLOCK_BYTES: usize = 128 << 10;

pub(crate) struct Text {
    input: Input,
    /// For any encoding that is marked and is not UTF-8.
    decoder: Option<Decoder>,
    guess: Guess,
    /// A byte after which a block may end.
    boundary: u8,
    max_line_bytes: usize,
    /// Bytes after the last boundary.
    pending: Vec<u8>,
    ended: bool,
    block: String,
    consumed: usize,
    /// How many lines have been consumed.
    line: u64,
    /// Whether the last line consumed had no line end.
    unterminated: bool,
}

impl Text {
    pub(crate) fn new(input: Input) -> Result<Self, Error> {
        check_is_text(input.head()).map_err(|kind| input.place.error(kind))?;
        let marked = marked_encoding(input.head()).filter(|&encoding| encoding != UTF_8);
        let guess = Guess::new(input.head());
        Ok(Self {
            input,
            decoder: marked.map(|encoding| encoding.new_decoder_without_bom_handling()),
            guess,
            boundary: b'\n',
            max_line_bytes: MAX_LINE_BYTES,
            pending: Vec::new(),
            ended: false,
            block: String::new(),
            consumed: 0,
            line: 0,
            unterminated: false,
        })
    }

    pub(crate) fn whole(input: Input) -> Result<(String, Vec<Warning>), Error> {
        let mut text = Self { max_line_bytes: usize::MAX, boundary: b',', ..Self::new(input)? };
        let mut whole = String::new();
        while text.extend()? {
            let room = memory::reserve_text(&mut whole, text.block.len());
            room.map_err(|error| text.place().error(error))?;
            whole.push_str(&text.block);
            text.skip(text.block.len());
        }
        Ok((whole, text.guess.warning(text.place()).into_iter().collect()))
    }

    pub(crate) fn place(&self) -> &Place {
        &self.input.place
    }

    /// The line that [`Text::next_line`] gave last.
    pub(crate) fn here(&self) -> Place {
        self.place().at(self.line)
    }

    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    pub(crate) fn is_unterminated(&self) -> bool {
        self.unterminated
    }

    /// The next line, without its end.
    #[inline]
    pub(crate) fn next_line(&mut self) -> Result<Option<&str>, Error> {
        if self.consumed == self.block.len() && !self.extend()? {
            return Ok(None);
        }
        let rest = &self.block[self.consumed..];
        let end = memchr(b'\n', rest.as_bytes());
        self.unterminated = end.is_none();
        self.consumed += end.map_or(rest.len(), |end| end + 1);
        self.line += 1;
        Ok(Some(&rest[..end.unwrap_or(rest.len())]))
    }

    /// Some thousands of the lines ahead; none only at the end.
    pub(crate) fn peek(&mut self) -> Result<&str, Error> {
        while self.block.len() - self.consumed < BLOCK_BYTES / 2 && self.extend()? {}
        Ok(&self.block[self.consumed..])
    }

    /// Consumes `bytes` of what [`Text::peek`] gave.
    pub(crate) fn skip(&mut self, bytes: usize) {
        self.line += count_lines(&self.block.as_bytes()[self.consumed..][..bytes]);
        self.consumed += bytes;
    }

    /// A report of what has been read so far.
    pub(crate) fn report(&self, format: Format) -> Report {
        let encoding = self.decoder.as_ref().map_or(self.guess.encoding(), Decoder::encoding);
        Report {
            encoding: Some(encoding.name()),
            warnings: self.guess.warning(self.place()).into_iter().collect(),
            ..Report::new(format, &self.input.packings)
        }
    }

    /// Drops what was consumed and appends a block. Returns whether there was one.
    fn extend(&mut self) -> Result<bool, Error> {
        self.block.drain(..self.consumed);
        self.consumed = 0;
        let line = self.line + count_lines(self.block.as_bytes()) + 1;
        let end = self.read_to_boundary(line)?;
        let bytes = &self.pending[..end];
        let normalized = memchr(b'\r', bytes).map(|_| with_lf_line_ends(bytes));
        let mut bytes = normalized.as_deref().unwrap_or(bytes);
        if line == 1 {
            bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        }
        if self.ended {
            // DOS programs mark the end with Ctrl-Z.
            bytes = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
        }
        if let Some(at) = memchr(0, bytes) {
            let place = self.place().at(line + count_lines(&bytes[..at]));
            let message =
                "a zero byte, which no text has; if this is another format, save it as CSV";
            return Err(place.malformed(message));
        }
        self.guess.decode(bytes, line, &self.input.place, &mut self.block)?;
        let any = !bytes.is_empty();
        self.pending.drain(..end);
        Ok(any)
    }

    /// Reads until some of the pending bytes make a block, and says how many.
    fn read_to_boundary(&mut self, line: u64) -> Result<usize, Error> {
        loop {
            let searched = self.pending.len().saturating_sub(1);
            if !self.ended {
                self.read_more(line)?;
            }
            if self.ended {
                return Ok(self.pending.len());
            }
            let fresh = &self.pending[searched..];
            // A CR at the very end may be half of a CRLF.
            let lone_cr = || memrchr(b'\r', fresh.split_last()?.1);
            if let Some(at) = memrchr(self.boundary, fresh).or_else(lone_cr) {
                let is_crlf = fresh[at..].starts_with(b"\r\n");
                return Ok(searched + at + 1 + usize::from(is_crlf));
            }
            if self.pending.len() > self.max_line_bytes {
                return Err(self.place().at(line).error(too_long()));
            }
        }
    }

    fn read_more(&mut self, line: u64) -> Result<(), Error> {
        let mut raw = Vec::new();
        let buffer = if self.decoder.is_some() { &mut raw } else { &mut self.pending };
        memory::reserve(buffer, BLOCK_BYTES).map_err(|error| self.input.place.error(error))?;
        let count = (&mut self.input).take(BLOCK_BYTES as u64).read_to_end(buffer);
        self.ended = count.map_err(|error| self.input.place.error(error))? < BLOCK_BYTES;
        if let Some(decoder) = &mut self.decoder
            && !transcode(decoder, &raw, self.ended, &mut self.pending)
        {
            let name = decoder.encoding().name();
            let place = self.place().at(line + count_lines(&self.pending));
            return Err(
                place.malformed(format!("not valid {name}: the file is cut off or damaged"))
            );
        }
        Ok(())
    }
}

#[cfg(feature = "xml")]
impl Text {
    /// XML may be one long line, so a block may end after any tag.
    pub(crate) fn of_xml(input: Input) -> Result<Self, Error> {
        Ok(Self { boundary: b'>', ..Self::new(input)? })
    }

    /// The line of the next byte.
    pub(crate) fn next_place(&self) -> Place {
        self.place().at(self.line + 1)
    }

    /// Some of the bytes ahead; none only at the end.
    pub(crate) fn peek_bytes(&mut self) -> Result<&[u8], Error> {
        if self.consumed == self.block.len() {
            self.extend()?;
        }
        Ok(&self.block.as_bytes()[self.consumed..])
    }
}

pub(crate) fn too_long() -> Fault {
    let limit = MAX_LINE_BYTES >> 20;
    Fault::limit(format!("longer than the limit of {limit} MiB; check its line ends and quotes"))
}

fn count_lines(bytes: &[u8]) -> u64 {
    memchr_iter(b'\n', bytes).count() as u64
}

fn with_lf_line_ends(mut bytes: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(bytes.len());
    while let Some(at) = memchr(b'\r', bytes) {
        plain.extend_from_slice(&bytes[..at]);
        bytes = &bytes[at + 1..];
        if !bytes.starts_with(b"\n") {
            plain.push(b'\n');
        }
    }
    plain.extend_from_slice(bytes);
    plain
}

impl Input {
    /// All the text, decoded from UTF-8, UTF-16 or Windows-1252, with LF line ends. Lines may be of
    /// any length.
    pub fn into_text(self) -> Result<(String, Vec<Warning>), Error> {
        Text::whole(self)
    }
}
