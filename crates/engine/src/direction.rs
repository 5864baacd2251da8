use crate::engine::named;

/// Which way distances are measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Direction {
    /// From the row's vertex to its neighbor.
    #[default]
    Outbound,
    /// From the neighbor to the row's vertex.
    Inbound,
}

named!(Direction, "direction", { Outbound = "outbound", Inbound = "inbound" });
