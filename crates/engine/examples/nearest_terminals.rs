//! The paper's terminal-set variant: the two nearest amenities from each corner of a street.
//!
//!     cargo run -p knear-engine --example nearest_terminals

use knear_engine::Terminals;
use knear_engine::paper::{Solver, heap::FibonacciHeap};
use knear_graph::Graph;

const NAMES: [&str; 3] = ["bakery", "park", "school"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let street = Graph::<u64>::from_edges(5, [(0, 1, 80), (1, 2, 120), (2, 3, 60), (3, 4, 90)])?;
    // (terminal, corner, metres from the corner): the park has two gates.
    let amenities = Terminals::entrances([(0, 0, 5), (1, 1, 20), (1, 4, 10), (2, 3, 35)]);

    let table = Solver::<FibonacciHeap<_>>::hashed().nearest_terminals(&street, amenities, 2)?;
    for (corner, row) in table.rows().enumerate() {
        for (terminal, metres) in row.iter() {
            println!("corner {corner}: {} at {metres} m", NAMES[terminal as usize]);
        }
    }
    Ok(())
}
