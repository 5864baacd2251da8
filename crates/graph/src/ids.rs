use std::{fmt, sync::Arc};

use crate::{Error, memory, vertex::MAX_COUNT};

/// What a user calls a vertex or a terminal.
///
/// Text converts to a number where it is a plainly written 64-bit integer: `"7"` and `"-7"` do;
/// `"007"` and `"+7"` stay text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Id<'a> {
    /// A signed or unsigned 64-bit integer.
    Number(i128),
    /// Anything else.
    Text(&'a str),
}

pub(crate) fn fits_64_bits(number: i128) -> bool {
    (i64::MIN.into()..=u64::MAX.into()).contains(&number)
}

impl<'a> From<&'a str> for Id<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        let number = match text.as_bytes() {
            [b'0'] | [b'1'..=b'9', ..] => text.parse::<u64>().ok().map(i128::from),
            [b'-', b'1'..=b'9', ..] => text.parse::<i64>().ok().map(i128::from),
            _ => None,
        };
        number.map_or(Self::Text(text), Self::Number)
    }
}

macro_rules! id_from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Id<'_> {
            #[inline]
            fn from(number: $integer) -> Self {
                Self::Number(number.into())
            }
        }
    )*};
}
id_from_integers!(i32, u32, i64, u64);

impl fmt::Display for Id<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

/// Distinct ids in order: as numbers if all are numbers, else bytewise as text.
///
/// An id's position is its vertex or terminal number, so comparing those compares ids.
/// Clones share their memory.
#[derive(Clone, Debug, Eq)]
pub struct Ids(Storage);

impl PartialEq for Ids {
    /// Takes no time for clones.
    fn eq(&self, other: &Self) -> bool {
        let is_shared = match (&self.0, &other.0) {
            (Storage::Numbers { bits: a, .. }, Storage::Numbers { bits: b, .. }) => {
                Arc::ptr_eq(a, b)
            }
            (Storage::Texts { ends: a, .. }, Storage::Texts { ends: b, .. }) => Arc::ptr_eq(a, b),
            _ => false,
        };
        is_shared || self.0 == other.0
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Storage {
    Consecutive {
        first: i128,
        len: usize,
    },
    /// The low 64 bits of each number, the first `negatives` of which are signed.
    Numbers {
        bits: Arc<Vec<u64>>,
        negatives: usize,
    },
    Texts {
        joined: Arc<str>,
        ends: Arc<[usize]>,
    },
}

impl Ids {
    /// The numbers `first, first + 1, ...`, which take no memory.
    pub fn consecutive(first: i64, len: usize) -> Self {
        Self(Storage::Consecutive { first: if len == 0 { 0 } else { first.into() }, len })
    }

    /// Takes 64-bit numbers that are distinct and ascending already.
    pub fn from_sorted_numbers<N: Into<i128>>(
        numbers: impl IntoIterator<Item = N>,
    ) -> Result<Self, Error> {
        let numbers = numbers.into_iter();
        let (mut bits, mut negatives, mut ends) = (Vec::new(), 0, None);
        // Room is only a saving, and a hint may be beyond all memory.
        let _ = bits.try_reserve_exact(numbers.size_hint().0);
        for number in numbers.map(Into::into) {
            if !fits_64_bits(number) || ends.is_some_and(|(_, last)| last >= number) {
                return Err(Error::Malformed("ids are not ascending 64-bit numbers"));
            }
            ends = Some((ends.map_or(number, |(first, _)| first), number));
            negatives += usize::from(number < 0);
            memory::push(&mut bits, number as u64)?;
        }
        let (first, last) = ends.unwrap_or((0, -1));
        match bits.len() {
            len if len > MAX_COUNT => Err(Error::TooManyVertices),
            len if len as i128 == last - first + 1 => Ok(Self(Storage::Consecutive { first, len })),
            _ => Ok(Self(Storage::Numbers { bits: bits.into(), negatives })),
        }
    }

    /// Takes texts that are distinct and ascending already, and not all numbers.
    pub fn from_sorted_texts<S: AsRef<str>>(
        texts: impl IntoIterator<Item = S>,
    ) -> Result<Self, Error> {
        let (mut joined, mut ends, mut last_start, mut any_text) =
            (String::new(), vec![], 0, false);
        for text in texts {
            let text = text.as_ref();
            if !ends.is_empty() && &joined[last_start..] >= text {
                return Err(Error::Malformed("ids are not in ascending order"));
            }
            any_text = any_text || matches!(Id::from(text), Id::Text(_));
            last_start = joined.len();
            memory::reserve_text(&mut joined, text.len())?;
            joined.push_str(text);
            memory::push(&mut ends, joined.len())?;
        }
        if ends.len() > MAX_COUNT {
            return Err(Error::TooManyVertices);
        }
        if !any_text {
            return Err(Error::Malformed("ids that are all numbers are given as text"));
        }
        memory::ensure_room(joined.len() + size_of_val(&ends[..]))?;
        Ok(Self(Storage::Texts { joined: joined.into(), ends: ends.into() }))
    }

    /// How many ids there are.
    pub fn len(&self) -> usize {
        match &self.0 {
            Storage::Consecutive { len, .. } => *len,
            Storage::Numbers { bits, .. } => bits.len(),
            Storage::Texts { ends, .. } => ends.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the ids are all [`Id::Number`]. If not, they are all [`Id::Text`].
    pub fn are_numbers(&self) -> bool {
        !matches!(self.0, Storage::Texts { .. })
    }

    /// The id at `position`.
    ///
    /// # Panics
    /// If there is no such position.
    #[inline]
    pub fn id(&self, position: u32) -> Id<'_> {
        let at = position as usize;
        match &self.0 {
            Storage::Consecutive { first, len } => {
                assert!(at < *len, "position {at} is beyond {len} ids");
                Id::Number(first + i128::from(position))
            }
            Storage::Numbers { bits, negatives } if at < *negatives => (bits[at] as i64).into(),
            Storage::Numbers { bits, .. } => bits[at].into(),
            Storage::Texts { joined, ends } => Id::Text(text_at(joined, ends, at)),
        }
    }

    /// The ids at these `positions`, if all ids are signed 64-bit numbers.
    #[doc(hidden)]
    pub fn signed_at(&self, positions: &[u32]) -> Option<Vec<i64>> {
        let Id::Number(last) = self.id(self.len().checked_sub(1)? as u32) else { return None };
        i64::try_from(last).ok()?;
        let positions = positions.iter();
        Some(match &self.0 {
            Storage::Consecutive { first, .. } => {
                positions.map(|&at| *first as i64 + i64::from(at)).collect()
            }
            Storage::Numbers { bits, .. } => {
                positions.map(|&at| bits[at as usize] as i64).collect()
            }
            Storage::Texts { .. } => return None,
        })
    }

    /// All ids, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Id<'_>> + Clone {
        (0..self.len() as u32).map(|position| self.id(position))
    }

    /// Where `id` stands, if it is here. A number and its plain text are the same id.
    pub fn position<'a>(&self, id: impl Into<Id<'a>>) -> Option<u32> {
        let id = match id.into() {
            Id::Text(text) => Id::from(text),
            number => number,
        };
        let at = match (&self.0, id) {
            (Storage::Consecutive { first, len }, Id::Number(number)) => {
                usize::try_from(number.checked_sub(*first)?).ok().filter(|at| at < len)?
            }
            (Storage::Numbers { bits, negatives }, Id::Number(number)) if fits_64_bits(number) => {
                let span = if number < 0 { 0..*negatives } else { *negatives..bits.len() };
                span.start + bits[span].binary_search(&(number as u64)).ok()?
            }
            (Storage::Texts { joined, ends }, Id::Text(text)) => find_text(joined, ends, text)?,
            (Storage::Texts { joined, ends }, _) => find_text(joined, ends, &id.to_string())?,
            _ => return None,
        };
        Some(at as u32)
    }
}

fn text_at<'a>(joined: &'a str, ends: &[usize], at: usize) -> &'a str {
    &joined[at.checked_sub(1).map_or(0, |before| ends[before])..ends[at]]
}

fn find_text(joined: &str, ends: &[usize], text: &str) -> Option<usize> {
    let (mut low, mut high) = (0, ends.len());
    while low < high {
        let middle = low.midpoint(high);
        match text_at(joined, ends, middle).cmp(text) {
            std::cmp::Ordering::Less => low = middle + 1,
            std::cmp::Ordering::Equal => return Some(middle),
            std::cmp::Ordering::Greater => high = middle,
        }
    }
    None
}
