//! The algorithms of Sariel Har-Peled's note *Computing the k Nearest-Neighbors for all Vertices
//! via Dijkstra*, on any heap.
//!
//! [`Query::engine`](crate::Query::engine) and [`Query::heap`](crate::Query::heap) choose among
//! them at run time. A [`Solver`] takes the heap as a type, so it can be your own, and can count
//! its work.
//!
//! ```
//! use knear_engine::Query;
//! use knear_engine::paper::{Solver, heap::FibonacciHeap};
//! use knear_graph::Graph;
//!
//! let graph = Graph::<u64>::from_edges(4, [(0, 1, 4), (1, 2, 1), (2, 3, 7)])?;
//! let solver = Solver::<FibonacciHeap<_>>::hashed();
//! let (table, counts) = solver.run_counted(&Query::new(2), &graph)?;
//! assert_eq!(table.row(3).neighbors(), [3, 2]);
//! assert!(counts.relaxations <= 2 * graph.arc_count() as u64);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod counts;
mod event;
mod first_try; // Section 3.1
mod found;
mod global_queue;
mod hashed; // Section 3.2, the queue of one vertex
mod headroom;
mod sampled; // Section 2
mod solver;
mod terminal_set; // Section 3.4, the closing remark
mod tree; // Section 3.4, the deterministic version
mod two_level; // Section 3.2

pub use counts::{Counts, QueueCounts};
pub use event::Event;
pub use knear_heap as heap;
pub(crate) use sampled::Sampling;
pub use solver::Solver;

use knear_graph::Weight;

use crate::{Engine, Error, HeapKind, problem::Problem, rows::Rows};

/// Runs one of the paper's engines on a heap that is chosen at run time.
pub(crate) fn solve<W: Weight>(
    problem: &Problem<W>,
    engine: Engine,
    heap: HeapKind,
    sampling: Sampling,
) -> Result<Rows, Error> {
    let fill = match heap {
        HeapKind::Binary => fill::<heap::BinaryHeap<_>, W, ()>,
        HeapKind::Pairing => fill::<heap::PairingHeap<_>, W, ()>,
        HeapKind::Fibonacci => fill::<heap::FibonacciHeap<_>, W, ()>,
        #[cfg(feature = "priority-queue")]
        HeapKind::PriorityQueue => fill::<heap::PriorityQueueHeap<_>, W, ()>,
    };
    fill(problem, engine, sampling, &mut ())
}

fn fill<H: heap::Heap<Event>, W: Weight, M: counts::Meter>(
    problem: &Problem<W>,
    engine: Engine,
    sampling: Sampling,
    meter: &mut M,
) -> Result<Rows, Error> {
    match engine {
        Engine::Sampled => sampled::solve::<H, W, M>(problem, sampling, meter),
        Engine::FirstTry => first_try::solve::<H, W>(problem, meter),
        Engine::Hashed => two_level::solve::<H, hashed::HashedQueue<H>, W>(problem, meter),
        Engine::Tree => two_level::solve::<H, tree::TreeQueue, W>(problem, meter),
        _ => unreachable!("{engine} is not one of the paper's engines"),
    }
}
