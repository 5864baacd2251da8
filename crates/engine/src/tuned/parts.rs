//! Cutting a graph into small, compact parts.

use knear_graph::{Graph, Vertex, Weight};

use super::local::LocalId;

/// A search that runs out with less than this share of a part goes on from another seed.
const LEAST_SHARE: usize = 4;

/// A vertex's part, and its local id there.
pub(crate) type Address = (u32, LocalId);

/// Fills one part of up to `len` vertices after another, by breadth-first search.
pub(crate) fn grow<W: Weight>(graph: &Graph<W>, len: usize) -> (Vec<Vec<Vertex>>, Vec<Address>) {
    const NOWHERE: Address = (u32::MAX, 0);
    let mut addresses = vec![NOWHERE; graph.vertex_count()];
    let (mut parts, mut members) = (Vec::new(), Vec::new());
    for seed in graph.vertices() {
        if addresses[seed as usize] != NOWHERE {
            continue;
        }
        let (part, mut scanned) = (parts.len() as u32, members.len());
        addresses[seed as usize] = (part, members.len() as LocalId);
        members.push(seed);
        while scanned < members.len() && members.len() < len {
            for (head, _) in graph.arcs_from(members[scanned]) {
                if addresses[head as usize] == NOWHERE && members.len() < len {
                    addresses[head as usize] = (part, members.len() as LocalId);
                    members.push(head);
                }
            }
            scanned += 1;
        }
        if members.len() >= len / LEAST_SHARE {
            parts.push(std::mem::take(&mut members));
        }
    }
    parts.extend(Some(members).filter(|members| !members.is_empty()));
    (parts, addresses)
}
