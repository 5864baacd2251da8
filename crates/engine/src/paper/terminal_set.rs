//! The closing remark: to find the k nearest terminals, start the searches from those alone.

use knear_graph::{Graph, Weight};
use knear_heap::Heap;

use super::{Event, Solver};
use crate::{Error, Query, Table, Terminals};

impl<H: Heap<Event>> Solver<H> {
    /// The terminal-set variant: each vertex's `k` nearest `terminals`, within the algorithm's
    /// usual bound. Distances run from the vertex to the terminal; for other options, give
    /// [`Solver::run`] a query with [`Query::terminals`].
    ///
    /// ```
    /// use knear_engine::Terminals;
    /// use knear_engine::paper::{Solver, heap::PairingHeap};
    /// use knear_graph::Graph;
    ///
    /// let street = Graph::<u64>::from_edges(5, [(0, 1, 3), (1, 2, 3), (2, 3, 3), (3, 4, 1)])?;
    /// let shops = Terminals::vertices([0, 3, 4]);
    /// let table = Solver::<PairingHeap<_>>::tree().nearest_terminals(&street, shops, 2)?;
    /// assert_eq!(table.row(2).neighbors(), [3, 4]);
    /// assert_eq!(table.row(2).distances(), [3, 4]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn nearest_terminals<W: Weight>(
        &self,
        graph: &Graph<W>,
        terminals: Terminals<W>,
        k: usize,
    ) -> Result<Table<W>, Error> {
        self.run(&Query::new(k).terminals(terminals), graph)
    }
}
