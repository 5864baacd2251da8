//! From bytes to UTF-8, never with a replacement character: that could merge two ids.

use std::borrow::Cow;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Error, Warning, WarningKind, error::Place};

/// The encoding that a file's first bytes mark, declare or give away.
pub(crate) fn marked_encoding(head: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return Some(encoding);
    }
    match head {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => declared_in_xml(head),
    }
}

fn declared_in_xml(head: &[u8]) -> Option<&'static Encoding> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let label = rest.split(|byte| b"\"'".contains(byte)).nth(1)?;
    // A declaration that reads as ASCII is not in UTF-16, whatever it says.
    Encoding::for_label(label).map(Encoding::output_encoding)
}

/// Appends `bytes` as UTF-8, up to the first malformed sequence. Returns whether there was none.
pub(super) fn transcode(decoder: &mut Decoder, bytes: &[u8], last: bool, to: &mut Vec<u8>) -> bool {
    let start = to.len();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    to.resize(start + room.unwrap_or(0), 0);
    let (result, _, written) =
        decoder.decode_to_utf8_without_replacement(bytes, &mut to[start..], last);
    to.truncate(start + written);
    result == DecoderResult::InputEmpty
}

/// Tells UTF-8 from Windows-1252 as the lines go by. They agree on ASCII, so the first other line
/// decides, and a file that has lines of both is refused.
pub(super) struct Guess {
    first_utf8: Option<u64>,
    first_legacy: Option<u64>,
}

impl Guess {
    pub(super) fn new(head: &[u8]) -> Self {
        Self { first_utf8: Encoding::for_bom(head).map(|_| 1), first_legacy: None }
    }

    /// Appends whole lines, of which the first has the number `line`.
    pub(super) fn decode(
        &mut self,
        bytes: &[u8],
        line: u64,
        place: &Place,
        to: &mut String,
    ) -> Result<(), Error> {
        if let Ok(text) = str::from_utf8(bytes)
            && (text.is_ascii() || self.first_utf8.is_some())
        {
            to.push_str(text);
            return Ok(());
        }
        for (line, bytes) in (line..).zip(bytes.split_inclusive(|&byte| byte == b'\n')) {
            to.push_str(&self.decode_line(bytes, line));
            if let (Some(utf8), Some(legacy)) = (self.first_utf8, self.first_legacy) {
                let message = format!("this is not UTF-8, but line {utf8} is; save all as UTF-8");
                return Err(place.at(legacy).malformed(message));
            }
        }
        Ok(())
    }

    fn decode_line<'a>(&mut self, bytes: &'a [u8], line: u64) -> Cow<'a, str> {
        let Ok(text) = str::from_utf8(bytes) else {
            self.first_legacy.get_or_insert(line);
            return WINDOWS_1252.decode_without_bom_handling(bytes).0;
        };
        if !text.is_ascii() {
            self.first_utf8.get_or_insert(line);
        }
        text.into()
    }

    pub(super) fn encoding(&self) -> &'static Encoding {
        if self.first_legacy.is_some() { WINDOWS_1252 } else { UTF_8 }
    }

    pub(super) fn warning(&self, place: &Place) -> Option<Warning> {
        let message = "not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8";
        Some(Warning::new(place.at(self.first_legacy?), WarningKind::Assumed, message))
    }
}
