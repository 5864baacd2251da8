use foldhash::HashMap;

use crate::memory::{self, OutOfMemory, Tally};
use crate::{Error, Id, Ids, ids::fits_64_bits, vertex::MAX_COUNT};

/// Numbers below this are looked up in a table, which is quicker than hashing.
const SMALL: i128 = 1 << 22;

/// Collects ids in any order, with repeats, and sorts them at the end.
///
/// ```
/// use knear_graph::IdsBuilder;
///
/// let mut builder = IdsBuilder::new();
/// let ten = builder.insert("10")?;
/// builder.insert("9")?;
/// let (ids, positions) = builder.build()?;
/// assert_eq!(positions[ten as usize], 1);
/// assert_eq!(ids.position("10"), Some(1));
/// # Ok::<(), knear_graph::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct IdsBuilder {
    len: usize,
    /// One more than the ticket of each small number, or zero. Most files number from 0 or 1.
    small: Vec<u32>,
    unsigned: HashMap<u64, u32>,
    negative: HashMap<i64, u32>,
    texts: HashMap<Box<str>, u32>,
    text_bytes: Tally,
}

impl IdsBuilder {
    /// An empty collection.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds `id` and returns its ticket: how many distinct ids came before its first appearance.
    #[inline]
    pub fn insert<'a>(&mut self, id: impl Into<Id<'a>>) -> Result<u32, Error> {
        if self.len >= MAX_COUNT {
            return Err(Error::TooManyVertices);
        }
        let next = self.len as u32;
        let id = match id.into() {
            Id::Text(text) => Id::from(text),
            number => number,
        };
        let ticket = match id {
            Id::Number(number @ 0..SMALL) => self.insert_small(number as usize, next)?,
            Id::Number(number) if !fits_64_bits(number) => {
                self.insert_text(&id.to_string(), next)?
            }
            Id::Number(number @ 0..) => {
                *with_room(&mut self.unsigned)?.entry(number as u64).or_insert(next)
            }
            Id::Number(number) => {
                *with_room(&mut self.negative)?.entry(number as i64).or_insert(next)
            }
            Id::Text(text) => self.insert_text(text, next)?,
        };
        self.len += usize::from(ticket == next);
        Ok(ticket)
    }

    #[inline]
    fn insert_small(&mut self, number: usize, next: u32) -> Result<u32, OutOfMemory> {
        if number >= self.small.len() {
            let len = (number + 1).next_power_of_two();
            memory::ensure_room(len * size_of::<u32>())?;
            let mut longer = vec![0; len];
            longer[..self.small.len()].copy_from_slice(&self.small);
            self.small = longer;
        }
        let known = &mut self.small[number];
        if *known == 0 {
            *known = next + 1;
        }
        Ok(*known - 1)
    }

    fn insert_text(&mut self, text: &str, next: u32) -> Result<u32, OutOfMemory> {
        if let Some(&ticket) = self.texts.get(text) {
            return Ok(ticket);
        }
        self.text_bytes.add(text.len())?;
        with_room(&mut self.texts)?.insert(text.into(), next);
        Ok(next)
    }

    /// The sorted ids, and for each ticket the position of its id.
    pub fn build(self) -> Result<(Ids, Vec<u32>), Error> {
        // An id takes 32 bytes with its ticket and 4 for its position, and 32 more to become text.
        let spelled = if self.texts.is_empty() { 0 } else { self.len - self.texts.len() };
        memory::ensure_room(36 * self.len + 32 * spelled)?;
        let unsigned = self.unsigned.into_iter().map(|(id, ticket)| (i128::from(id), ticket));
        let negative = self.negative.into_iter().map(|(id, ticket)| (i128::from(id), ticket));
        let small =
            (0..).zip(self.small).filter_map(|(id, known)| Some((id, known.checked_sub(1)?)));
        let numbers = negative.chain(small).chain(unsigned);
        if self.texts.is_empty() {
            let (sorted, positions) = sort(numbers, self.len);
            return Ok((Ids::from_sorted_numbers(sorted)?, positions));
        }
        let numbers = numbers.map(|(id, ticket)| (id.to_string().into(), ticket));
        let (sorted, positions) = sort(self.texts.into_iter().chain(numbers), self.len);
        Ok((Ids::from_sorted_texts(sorted)?, positions))
    }
}

/// `map`, once it is known that one more entry fits.
#[inline]
fn with_room<K>(map: &mut HashMap<K, u32>) -> Result<&mut HashMap<K, u32>, OutOfMemory> {
    if map.len() == map.capacity() {
        // It doubles, keeps an eighth of its slots free, and has a byte of its own for each.
        memory::ensure_room(map.len() * 16 / 7 * (size_of::<(K, u32)>() + 1))?;
    }
    Ok(map)
}

fn sort<T: Ord>(
    ids: impl Iterator<Item = (T, u32)>,
    len: usize,
) -> (impl Iterator<Item = T>, Vec<u32>) {
    let mut ticketed = Vec::with_capacity(len);
    ticketed.extend(ids);
    ticketed.sort_unstable();
    let mut positions = vec![0; ticketed.len()];
    for (position, (_, ticket)) in (0..).zip(&ticketed) {
        positions[*ticket as usize] = position;
    }
    (ticketed.into_iter().map(|(id, _)| id), positions)
}
