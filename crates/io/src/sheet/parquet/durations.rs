//! Parquet has no type for a duration. Arrow's writers store a plain integer, and keep its unit in
//! their own schema: a FlatBuffer, in Base64. Only that much of it is read here.

use std::collections::HashMap;

use base64::Engine;

// The numbers of fields and types in Arrow's `Message.fbs` and `Schema.fbs`.
const MESSAGE_HEADER: usize = 2;
const SCHEMA_FIELDS: usize = 1;
const FIELD_NAME: usize = 0;
const FIELD_TYPE_CODE: usize = 2;
const FIELD_TYPE: usize = 3;
const DURATION_UNIT: usize = 0;
const DURATION: u8 = 18;
const MILLISECONDS: u8 = 1;

/// Fields may share one name, so a damaged schema could have it copied without end.
const LONGEST_NAME: usize = 1 << 10;

/// For each column of durations, how many of its digits are fractions of a second.
pub(super) fn scales(encoded: &str) -> HashMap<String, i32> {
    let bytes = base64::prelude::BASE64_STANDARD.decode(encoded).unwrap_or_default();
    // The message follows its length, and in all but old files a marker before that.
    let message = bytes.strip_prefix(&[0xff; 4]).unwrap_or(&bytes).get(4..).unwrap_or_default();
    fields(Spot { buffer: message, at: 0 }).into_iter().flatten().filter_map(duration).collect()
}

fn fields(root: Spot<'_>) -> Option<impl Iterator<Item = Spot<'_>>> {
    let schema = root.follow()?.field(MESSAGE_HEADER)?.follow()?;
    let list = schema.field(SCHEMA_FIELDS)?.follow()?;
    Some((1..=list.word()?).map_while(move |index| list.after(4 * index)?.follow()))
}

fn duration(field: Spot<'_>) -> Option<(String, i32)> {
    if field.field(FIELD_TYPE_CODE)?.bytes()? != [DURATION] {
        return None;
    }
    let [unit] = match field.field(FIELD_TYPE)?.follow()?.field(DURATION_UNIT) {
        Some(unit) => unit.bytes()?,
        None => [MILLISECONDS],
    };
    let name = field.field(FIELD_NAME)?.follow()?;
    let len = name.word().filter(|&len| len <= LONGEST_NAME)?;
    let name = str::from_utf8(name.buffer.get(name.at + 4..)?.get(..len)?).ok()?;
    Some((name.into(), 3 * i32::from(unit)))
}

/// A position in a FlatBuffer.
#[derive(Clone, Copy)]
struct Spot<'a> {
    buffer: &'a [u8],
    at: usize,
}

impl Spot<'_> {
    fn bytes<const N: usize>(self) -> Option<[u8; N]> {
        self.buffer.get(self.at..)?.first_chunk().copied()
    }

    fn word(self) -> Option<usize> {
        Some(u32::from_le_bytes(self.bytes()?) as usize)
    }

    fn half_word(self) -> Option<usize> {
        Some(u16::from_le_bytes(self.bytes()?).into())
    }

    fn after(self, bytes: usize) -> Option<Self> {
        Some(Self { at: self.at.checked_add(bytes)?, ..self })
    }

    /// Where the offset that stands here points.
    fn follow(self) -> Option<Self> {
        self.after(self.word()?)
    }

    /// A field of the table that starts here, unless it is left at its default.
    fn field(self, number: usize) -> Option<Self> {
        let back = i32::from_le_bytes(self.bytes()?).checked_neg()?;
        let layout = Self { at: self.at.checked_add_signed(back as isize)?, ..self };
        let slot = 4 + 2 * number;
        layout.half_word().filter(|&len| slot < len)?;
        self.after(layout.after(slot)?.half_word().filter(|&offset| offset > 0)?)
    }
}
