//! The terminals that matter in one region, each with a lane.

use knear_graph::memory;

use crate::Error;
use crate::rows::Slots;

pub(super) struct Palette {
    /// By lane, ascending, so that the lower lane wins a tie.
    pub(super) terminals: Vec<u32>,
    /// One more than the lane of each terminal; zero for one that has none.
    lanes: Vec<u16>,
}

impl Palette {
    pub(super) fn new(terminal_count: usize) -> Result<Self, Error> {
        Ok(Self { terminals: Vec::new(), lanes: memory::zeroed(terminal_count)? })
    }

    /// Takes the terminals of `rows`, and gives the farthest distance in those. Gives `None` if
    /// there are more than `most`.
    pub(super) fn collect<'a>(
        &mut self,
        rows: impl Iterator<Item = Slots<'a>>,
        most: usize,
    ) -> Option<u64> {
        debug_assert!(most < u16::MAX.into());
        self.terminals.drain(..).for_each(|terminal| self.lanes[terminal as usize] = 0);
        let mut farthest = 0;
        for row in rows {
            for &terminal in row.neighbors {
                if std::mem::replace(&mut self.lanes[terminal as usize], 1) == 0 {
                    self.terminals.push(terminal);
                }
            }
            if self.terminals.len() > most {
                return None;
            }
            farthest = farthest.max(row.distances.last().copied().unwrap_or(0));
        }
        self.terminals.sort_unstable();
        for (lane, &terminal) in (1..).zip(&self.terminals) {
            self.lanes[terminal as usize] = lane;
        }
        Some(farthest)
    }

    #[inline(always)]
    pub(super) fn lane(&self, terminal: u32) -> usize {
        usize::from(self.lanes[terminal as usize]) - 1
    }
}
