//! What the rows of a live table follow from.

use knear_graph::{Graph, Weight};

use super::layout::Layout;
use super::register::Register;

/// Vertices go by their positions in the layout, and terminals by their numbers in the register.
#[derive(Clone)]
pub(super) struct Setting<W> {
    pub(super) layout: Layout,
    /// Its paths lead from a row to the terminals that the row lists.
    pub(super) toward: Graph<W>,
    /// The reverse.
    pub(super) away: Graph<W>,
    pub(super) register: Register<W>,
    pub(super) k: usize,
    pub(super) exclude_self: bool,
    pub(super) limit: W,
}

impl<W: Weight> Setting<W> {
    /// The slots that a row needs for this many terminals. It keeps its vertex's self.
    pub(super) fn width(&self, terminal_count: usize) -> usize {
        terminal_count.min(self.k.saturating_add(self.exclude_self.into()))
    }
}
