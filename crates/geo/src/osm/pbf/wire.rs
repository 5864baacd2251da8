//! The wire format of Protocol Buffers. Every read is checked against the end of its message.

/// What is wrong with a block.
pub(crate) type Damage = &'static str;

const CUT_SHORT: Damage = "a field runs past the end of its message";
const WRONG_TYPE: Damage = "a field is of the wrong type";

/// The fields of a message that are still to be read.
pub(super) struct Fields<'a>(pub(super) &'a [u8]);

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Number(u64),
    Bytes(&'a [u8]),
    /// Of a fixed width, which PBF does not use.
    Fixed,
}

impl<'a> Fields<'a> {
    /// The next field's number and value.
    #[inline(always)]
    pub(super) fn read(&mut self) -> Result<Option<(u64, Value<'a>)>, Damage> {
        if self.0.is_empty() {
            return Ok(None);
        }
        let key = varint(&mut self.0)?;
        let value = match key & 7 {
            _ if key < 8 => return Err("a field has no number"),
            0 => Value::Number(varint(&mut self.0)?),
            2 => {
                let len = index(varint(&mut self.0)?);
                Value::Bytes(self.0.split_off(..len).ok_or(CUT_SHORT)?)
            }
            1 => self.0.split_off(..8).map(|_| Value::Fixed).ok_or(CUT_SHORT)?,
            5 => self.0.split_off(..4).map(|_| Value::Fixed).ok_or(CUT_SHORT)?,
            _ => return Err(WRONG_TYPE),
        };
        Ok(Some((key >> 3, value)))
    }
}

impl<'a> Value<'a> {
    #[inline]
    pub(super) fn number(self) -> Result<u64, Damage> {
        if let Self::Number(number) = self { Ok(number) } else { Err(WRONG_TYPE) }
    }

    #[inline]
    pub(super) fn bytes(self) -> Result<&'a [u8], Damage> {
        if let Self::Bytes(bytes) = self { Ok(bytes) } else { Err(WRONG_TYPE) }
    }

    /// Visits the numbers of a repeated field, packed or not.
    #[inline(always)]
    pub(super) fn for_each(self, mut visit: impl FnMut(u64)) -> Result<(), Damage> {
        match self {
            Self::Number(number) => visit(number),
            Self::Bytes(mut bytes) => {
                while !bytes.is_empty() {
                    visit(varint(&mut bytes)?);
                }
            }
            Self::Fixed => return Err(WRONG_TYPE),
        }
        Ok(())
    }

    /// Appends the running sums of a repeated field of signed differences.
    pub(super) fn append_sums(self, sums: &mut Vec<i64>) -> Result<(), Damage> {
        let mut sum = sums.last().copied().unwrap_or(0);
        self.for_each(|difference| {
            sum = sum.wrapping_add(signed(difference));
            sums.push(sum);
        })
    }
}

/// Undoes the zigzag encoding.
#[inline]
fn signed(number: u64) -> i64 {
    (number >> 1) as i64 ^ -((number & 1) as i64)
}

/// A number as an index or a length. One that does not fit is out of every range.
#[inline]
pub(super) fn index(number: u64) -> usize {
    usize::try_from(number).unwrap_or(usize::MAX)
}

#[inline(always)]
fn varint(bytes: &mut &[u8]) -> Result<u64, Damage> {
    match **bytes {
        [low @ ..0x80, ref rest @ ..] => {
            *bytes = rest;
            Ok(low.into())
        }
        [low, high @ ..0x80, ref rest @ ..] => {
            *bytes = rest;
            Ok(u64::from(low & 0x7f) | u64::from(high) << 7)
        }
        _ => {
            let mut number = 0;
            for (at, &byte) in bytes.iter().take(10).enumerate() {
                number |= u64::from(byte & 0x7f) << (7 * at);
                if byte < 0x80 {
                    *bytes = &bytes[at + 1..];
                    return Ok(number);
                }
            }
            Err("a number does not end")
        }
    }
}
