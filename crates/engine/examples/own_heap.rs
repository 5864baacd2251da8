//! Runs the paper's engines on a heap of your own, here one built on a sorted set.
//!
//!     cargo run -p knear-engine --example own_heap

use std::collections::BTreeSet;

use knear_engine::Query;
use knear_engine::paper::Solver;
use knear_engine::paper::heap::{Heap, StaleHandle};
use knear_graph::Graph;

/// A handle is an index into `items`, which forgets an item when it is extracted.
struct SetHeap<T> {
    order: BTreeSet<(T, usize)>,
    items: Vec<Option<T>>,
}

impl<T> Default for SetHeap<T> {
    fn default() -> Self {
        Self { order: BTreeSet::new(), items: Vec::new() }
    }
}

impl<T: Ord + Copy> Heap<T> for SetHeap<T> {
    type Handle = usize;

    fn insert(&mut self, item: T) -> usize {
        let handle = self.items.len();
        self.items.push(Some(item));
        self.order.insert((item, handle));
        handle
    }

    fn get(&self, handle: usize) -> Option<&T> {
        self.items.get(handle)?.as_ref()
    }

    fn decrease_key(&mut self, handle: usize, item: T) -> Result<bool, StaleHandle> {
        let old = *self.get(handle).ok_or(StaleHandle)?;
        if item < old {
            self.order.remove(&(old, handle));
            self.order.insert((item, handle));
            self.items[handle] = Some(item);
        }
        Ok(item < old)
    }

    fn peek_min(&self) -> Option<&T> {
        self.order.first().map(|(item, _)| item)
    }

    fn extract_min(&mut self) -> Option<T> {
        let (_, handle) = self.order.pop_first()?;
        self.items[handle].take()
    }

    fn len(&self) -> usize {
        self.order.len()
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ring = (0..100).map(|vertex| (vertex, (vertex + 1) % 100, u64::from(1 + vertex % 7)));
    let graph = Graph::from_edges(100, ring)?;
    let query = Query::new(5);
    let expected = query.run(&graph)?;

    let solvers: [Solver<SetHeap<_>>; 4] =
        [Solver::first_try(), Solver::hashed(), Solver::tree(), Solver::sampled()];
    for solver in solvers {
        let (table, counts) = solver.run_counted(&query, &graph)?;
        assert_eq!(table, expected);
        let (relaxations, extractions) = (counts.relaxations, counts.global.extractions);
        println!("{solver:?}: {relaxations} relaxations, {extractions} extractions");
    }
    Ok(())
}

#[test]
fn gives_the_table_of_the_default_engine() {
    main().unwrap();
}
