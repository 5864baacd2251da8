//! How many arcs wide a neighborhood is: few in a small world, many on a map.

use std::collections::HashSet;

use knear_graph::{Graph, Vertex, Weight};

const PROBES: usize = 4;
/// Larger neighborhoods are extrapolated from how this one grew.
const MOST_PROBED: f64 = 400.0;

/// The typical number of arcs within which `count` vertices lie.
pub(super) fn hops_to_reach<W: Weight>(graph: &Graph<W>, count: f64) -> f64 {
    let probed = count.min(MOST_PROBED);
    let (mut to_quarter, mut to_all) = (0, 0);
    for source in spread(graph.vertex_count(), PROBES) {
        let hops = nearest_hops(graph, source, probed as usize);
        (to_quarter, to_all) = (to_quarter + hops[hops.len() / 4], to_all + hops[hops.len() - 1]);
    }
    // Four times the vertices are at most four times as far, as on a path.
    let growth = (to_all as f64 / to_quarter.max(1) as f64).clamp(1.0, 4.0);
    to_all as f64 / PROBES as f64 * growth.powf((count / probed).log(4.0))
}

/// The number of arcs to each of the first `count` vertices of a breadth-first search.
fn nearest_hops<W: Weight>(graph: &Graph<W>, source: Vertex, count: usize) -> Vec<usize> {
    let (mut queue, mut hops, mut seen) = (vec![source], vec![0], HashSet::from([source]));
    let mut scanned = 0;
    while scanned < queue.len() && queue.len() < count {
        for (head, _) in graph.arcs_from(queue[scanned]).take(count) {
            if queue.len() < count && seen.insert(head) {
                queue.push(head);
                hops.push(hops[scanned] + 1);
            }
        }
        scanned += 1;
    }
    hops
}

/// Up to `count` vertices. Steps of the golden ratio spread evenly and match no period of the
/// numbering.
pub(crate) fn spread(vertex_count: usize, count: usize) -> impl ExactSizeIterator<Item = Vertex> {
    let step = |index: usize| ((index as f64 + 0.5) * 0.618_033_988_749_895).fract();
    (0..count.min(vertex_count)).map(move |index| (step(index) * vertex_count as f64) as Vertex)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_a_path_from_a_star() {
        let edges = |from: fn(u32) -> u32| (1..50_000).map(move |to| (from(to), to, 1u64));
        let path = Graph::from_edges(50_000, edges(|to| to - 1)).unwrap();
        let star = Graph::from_edges(50_000, edges(|_| 0)).unwrap();
        assert!((4_000.0..6_000.0).contains(&hops_to_reach(&path, 10_000.0)));
        assert_eq!(hops_to_reach(&star, 10_000.0), 2.0);
    }
}
