//! Dropping the columns of terminals that nearer ones have pushed away.

use fearless_simd::Simd;
use knear_graph::Weight;

use super::Dense;
use super::column::{Lane, Lanes, greater};
use super::parts::roomy;
use crate::live::setting::Setting;

impl<L: Lane> Dense<L> {
    /// Keeps each column that may be listed in the part or next to it, or that may start in it.
    #[inline(always)]
    pub(super) fn tidy<S: Simd, W: Weight>(&mut self, simd: S, setting: &Setting<W>, part: usize) {
        let mut needed = *self.parts.get(part).last;
        for (needed, &vertex) in needed.0.iter_mut().zip(self.atlas.members.of(part)) {
            for (head, weight) in setting.toward.arcs_from(vertex) {
                let seat = self.atlas.seats[head as usize];
                if seat.part as usize != part {
                    let last = self.parts.get(seat.part as usize).last.0[seat.lane as usize];
                    *needed = greater(*needed, last + L::of(weight));
                }
            }
            for &(_, offset) in setting.register.at(vertex) {
                *needed = greater(*needed, L::of(offset));
            }
        }
        for column in (0..self.parts.get(part).columns.len()).rev() {
            if needed.below(simd, self.parts.column(part, column)) == Lanes::MAX {
                self.parts.close(part, column);
            }
        }
        self.note_tidy(part);
    }

    /// Lets a part grow by a share before it is tidied again.
    pub(super) fn note_tidy(&mut self, part: usize) {
        let len = self.parts.get(part).columns.len();
        self.visits[part].tidy_len = roomy(len) as u32 - 1;
        self.most_columns = self.most_columns.max(len);
    }
}
