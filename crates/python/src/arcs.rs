//! From columns of arcs to a graph.

use knear::graph::{AnyGraph, LabeledGraph, LabeledGraphBuilder, Vertex};
use knear::{Id, Ids, Number};

use crate::columns::{IdSlice, NumberSlice};
use crate::messages::Failure;

/// The graph with these arcs, and with `vertices` even if they have none.
pub(crate) fn build(
    [tails, heads, vertices]: [IdSlice; 3],
    weights: NumberSlice,
) -> Result<LabeledGraph, Failure> {
    if let [IdSlice::Signed(tails), IdSlice::Signed(heads), IdSlice::Signed(vertices)] =
        [tails, heads, vertices]
        && let Some(numbering) = Numbering::of([tails, heads, vertices])
    {
        return numbering.build(tails, heads, weights);
    }
    let mut builder = LabeledGraphBuilder::new();
    vertices.iter().try_for_each(|id| builder.add_vertex(id))?;
    for (at, (tail, head)) in tails.iter().zip(heads.iter()).enumerate() {
        builder.add_arc(tail, head, weight(weights, at, tail, head)?)?;
    }
    Ok(builder.build()?)
}

#[inline]
fn weight(weights: NumberSlice, at: usize, tail: Id, head: Id) -> Result<Number, Failure> {
    weights.get(at, || format!("the arc from {tail} to {head}: weight"))
}

/// The vertex of each id, by table. That is faster than hashing where the ids lie close together.
struct Numbering {
    least: i64,
    vertices: Vec<Vertex>,
    ids: Ids,
}

impl Numbering {
    /// None where the table would be longer than the columns.
    fn of(columns: [&[i64]; 3]) -> Option<Self> {
        let all = || columns.into_iter().flatten().copied();
        let (least, most) = (all().min()?, all().max()?);
        let span = usize::try_from(most.abs_diff(least)).ok().filter(|&it| it < all().count())?;
        let mut vertices = vec![0; span + 1];
        all().for_each(|id| vertices[id.abs_diff(least) as usize] = 1);

        let used = (least..=most).zip(&mut vertices).filter(|(_, is_used)| **is_used == 1);
        let ids = Ids::from_sorted_numbers(used.enumerate().map(|(vertex, (id, slot))| {
            *slot = vertex as Vertex;
            id
        }));
        Some(Self { least, ids: ids.ok()?, vertices })
    }

    fn build(
        self,
        tails: &[i64],
        heads: &[i64],
        weights: NumberSlice,
    ) -> Result<LabeledGraph, Failure> {
        let vertex = |id: i64| self.vertices[id.abs_diff(self.least) as usize];
        let mut failure = None;
        let arcs = tails.iter().zip(heads).enumerate().map_while(|(at, (&tail, &head))| {
            let weight = weight(weights, at, tail.into(), head.into());
            Some((vertex(tail), vertex(head), weight.map_err(|it| failure = Some(it)).ok()?))
        });
        let graph = AnyGraph::from_arcs(self.ids.len(), arcs)?;
        failure.map_or(Ok(LabeledGraph::new(graph, self.ids)?), Err)
    }
}
