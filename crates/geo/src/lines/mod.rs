//! A layer of lines as a network.

mod clusters;
mod cuts;
mod grid;
mod network;
mod point_tree;
mod sets;

pub use network::{Joined, join_lines};
