use foldhash::HashMap;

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
            Id::Number(number @ 0..SMALL) => self.insert_small(number as usize, next),
            Id::Number(number) if !fits_64_bits(number) => self.insert_text(&id.to_string(), next),
            Id::Number(number @ 0..) => *self.unsigned.entry(number as u64).or_insert(next),
            Id::Number(number) => *self.negative.entry(number as i64).or_insert(next),
            Id::Text(text) => self.insert_text(text, next),
        };
        self.len += usize::from(ticket == next);
        Ok(ticket)
    }

    #[inline]
    fn insert_small(&mut self, number: usize, next: u32) -> u32 {
        if number >= self.small.len() {
            let mut longer = vec![0; (number + 1).next_power_of_two()];
            longer[..self.small.len()].copy_from_slice(&self.small);
            self.small = longer;
        }
        let known = &mut self.small[number];
        if *known == 0 {
            *known = next + 1;
        }
        *known - 1
    }

    fn insert_text(&mut self, text: &str, next: u32) -> u32 {
        self.texts.get(text).copied().unwrap_or_else(|| {
            self.texts.insert(text.into(), next);
            next
        })
    }

    /// The sorted ids, and for each ticket the position of its id.
    pub fn build(self) -> Result<(Ids, Vec<u32>), Error> {
        let unsigned = self.unsigned.into_iter().map(|(id, ticket)| (i128::from(id), ticket));
        let negative = self.negative.into_iter().map(|(id, ticket)| (i128::from(id), ticket));
        let small =
            (0..).zip(self.small).filter_map(|(id, known)| Some((id, known.checked_sub(1)?)));
        let numbers = negative.chain(small).chain(unsigned);
        if self.texts.is_empty() {
            let (sorted, positions) = sort(numbers.collect());
            return Ok((Ids::from_sorted_numbers(sorted)?, positions));
        }
        let numbers = numbers.map(|(id, ticket)| (id.to_string().into(), ticket));
        let (sorted, positions) = sort(self.texts.into_iter().chain(numbers).collect());
        Ok((Ids::from_sorted_texts(sorted)?, positions))
    }
}

fn sort<T: Ord>(mut ticketed: Vec<(T, u32)>) -> (impl Iterator<Item = T>, Vec<u32>) {
    ticketed.sort_unstable();
    let mut positions = vec![0; ticketed.len()];
    for (position, (_, ticket)) in (0..).zip(&ticketed) {
        positions[*ticket as usize] = position;
    }
    (ticketed.into_iter().map(|(id, _)| id), positions)
}
