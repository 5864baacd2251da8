//! What reaches what. Shared by knear's crates; not a public interface.

use fixedbitset::FixedBitSet;

use crate::{Graph, Vertex, Weight};

/// Marks and visits all that is not yet `seen` and that `roots` lead to in any of `graphs`.
pub fn flood<W: Weight>(
    graphs: &[&Graph<W>],
    roots: impl IntoIterator<Item = Vertex>,
    seen: &mut FixedBitSet,
    mut visit: impl FnMut(Vertex),
) {
    let mut pending: Vec<_> = roots.into_iter().filter(|&root| !seen[root as usize]).collect();
    while let Some(vertex) = pending.pop() {
        if !seen.put(vertex as usize) {
            visit(vertex);
            pending.extend(graphs.iter().flat_map(|it| it.arcs_from(vertex)).map(|(head, _)| head));
        }
    }
}

/// For each vertex, the vertex that stands for all that it is connected to, either way.
pub fn weak_components<W: Weight>(graph: &Graph<W>, reversed: &Graph<W>) -> Vec<Vertex> {
    leaders(&[graph, reversed], graph.vertices())
}

/// For each vertex, the vertex that stands for its strong component, by Kosaraju's two searches.
pub fn strong_components<W: Weight>(graph: &Graph<W>, reversed: &Graph<W>) -> Vec<Vertex> {
    leaders(&[graph], postorder(reversed).into_iter().rev())
}

/// Takes what each root reaches, and no earlier root did, as one component.
fn leaders<W: Weight>(
    graphs: &[&Graph<W>],
    roots: impl ExactSizeIterator<Item = Vertex>,
) -> Vec<Vertex> {
    let (mut leaders, mut seen) = (vec![0; roots.len()], FixedBitSet::with_capacity(roots.len()));
    for root in roots {
        flood(graphs, [root], &mut seen, |vertex| leaders[vertex as usize] = root);
    }
    leaders
}

/// The vertices in the order in which a depth-first search leaves them.
fn postorder<W: Weight>(graph: &Graph<W>) -> Vec<Vertex> {
    let mut seen = FixedBitSet::with_capacity(graph.vertex_count());
    let mut enter =
        |vertex: Vertex| (!seen.put(vertex as usize)).then(|| (vertex, graph.arcs_from(vertex)));
    let (mut order, mut stack) = (Vec::with_capacity(graph.vertex_count()), Vec::new());
    for root in graph.vertices() {
        stack.extend(enter(root));
        while let Some((vertex, arcs)) = stack.last_mut() {
            match arcs.find_map(|(head, _)| enter(head)) {
                Some(deeper) => stack.push(deeper),
                None => {
                    order.push(*vertex);
                    stack.pop();
                }
            }
        }
    }
    order
}
