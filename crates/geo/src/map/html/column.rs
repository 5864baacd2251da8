//! Small numbers in few bytes. `page/column.js` reads them.

#[derive(Default)]
pub(super) struct Column(Vec<u8>);

impl Column {
    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// The bytes that it takes in the page, as base64.
    pub(super) fn size(&self) -> usize {
        self.0.len().div_ceil(3) * 4
    }

    /// Seven bits a byte, the lowest first.
    pub(super) fn number(&mut self, mut number: u32) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    /// The step from `last` to `next`, with its sign in the lowest bit.
    pub(super) fn change(&mut self, last: &mut u32, next: u32) {
        let step = next.wrapping_sub(*last) as i32;
        self.number(((step << 1) ^ (step >> 31)) as u32);
        *last = next;
    }

    pub(super) fn changes<const N: usize>(&mut self, last: &mut [u32; N], next: [u32; N]) {
        for (last, next) in last.iter_mut().zip(next) {
            self.change(last, next);
        }
    }

    /// How many bytes `next` shares with the start of `last`, and then the rest.
    pub(super) fn text(&mut self, last: &mut String, next: String) {
        let shared = last.bytes().zip(next.bytes()).take_while(|(a, b)| a == b).count();
        self.number(shared as u32);
        self.number((next.len() - shared) as u32);
        self.0.extend_from_slice(&next.as_bytes()[shared..]);
        *last = next;
    }
}
