//! Two slow and plain ways to the answer, in 128 bits so that nothing overflows.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use knear_engine::Direction;
use knear_graph::{Graph, Vertex};

use crate::{Origin, Question};

/// `(distance, neighbor)` in order: at least the k best and all that are within [`margin`] of the
/// k-th, whatever the maximum distance.
pub(crate) type TrueRow = Vec<(u128, u32)>;

/// How far apart two distances can be and still swap places as floats.
pub(crate) fn margin(distance: u128) -> u128 {
    distance / 1_000_000_000
}

/// The arcs, turned so that paths lead from a row's vertex to its neighbors.
fn arcs(graph: &Graph<u64>, question: &Question) -> impl Iterator<Item = (usize, usize, u64)> {
    graph.arcs().map(|(tail, head, weight)| match question.direction {
        Direction::Outbound => (tail as usize, head as usize, weight),
        Direction::Inbound => (head as usize, tail as usize, weight),
    })
}

/// Each `(id, vertex, offset)`.
pub(crate) fn entrances(graph: &Graph<u64>, question: &Question) -> Vec<(u32, Vertex, u64)> {
    match &question.terminals {
        Some(terminals) => terminals.iter().collect(),
        None => graph.vertices().map(|vertex| (vertex, vertex, 0)).collect(),
    }
}

fn ranked(mut reached: TrueRow, origin: &Origin, question: &Question) -> TrueRow {
    reached.extend(origin.direct.iter().map(|&(id, distance)| (distance.into(), id)));
    reached.retain(|&(_, id)| !(question.exclude_self && Some(id) == origin.own_id));
    reached.sort_unstable();
    let mut seen = BTreeSet::new();
    reached.retain(|&(_, id)| seen.insert(id));
    reached
}

/// The row of each origin, from the distances between all pairs.
pub(crate) fn floyd_warshall(
    graph: &Graph<u64>,
    question: &Question,
    origins: &[Origin],
) -> Vec<(u32, TrueRow)> {
    const FAR: u128 = u128::MAX;
    let n = graph.vertex_count();
    let mut between = vec![vec![FAR; n]; n];
    for (from, to, weight) in arcs(graph, question).chain((0..n).map(|v| (v, v, 0))) {
        between[from][to] = weight.into();
    }
    for via in 0..n {
        for from in 0..n {
            for to in 0..n {
                let detour = between[from][via].saturating_add(between[via][to]);
                between[from][to] = between[from][to].min(detour);
            }
        }
    }
    let entrances = entrances(graph, question);
    let row = |origin: &Origin| {
        let mut reached = TrueRow::new();
        for &(start, lead) in &origin.entrances {
            for &(id, end, offset) in &entrances {
                let path = between[start as usize][end as usize];
                if path != FAR {
                    reached.push((u128::from(lead) + path + u128::from(offset), id));
                }
            }
        }
        ranked(reached, origin, question)
    };
    (0..).zip(origins.iter().map(row)).collect()
}

/// One textbook search for each row, in a graph that has a further node for each terminal.
pub(crate) struct Dijkstra<'a> {
    question: &'a Question,
    arcs: Vec<Vec<(usize, u64)>>,
    /// The id of each node that is a terminal.
    ids: Vec<Option<u32>>,
    /// The number of the last search that settled each node.
    settled_by: Vec<usize>,
    searches: usize,
    /// How many arcs all searches have followed.
    pub(crate) work: usize,
}

impl<'a> Dijkstra<'a> {
    pub(crate) fn new(graph: &Graph<u64>, question: &'a Question) -> Self {
        let mut lists = vec![Vec::new(); graph.vertex_count()];
        for (from, to, weight) in arcs(graph, question) {
            lists[from].push((to, weight));
        }
        let (mut ids, mut nodes) = (vec![None; lists.len()], BTreeMap::new());
        for (id, vertex, offset) in entrances(graph, question) {
            let node = *nodes.entry(id).or_insert_with(|| {
                ids.push(Some(id));
                ids.len() - 1
            });
            lists[vertex as usize].push((node, offset));
        }
        lists.resize(ids.len(), Vec::new());
        Self { question, arcs: lists, settled_by: vec![0; ids.len()], ids, searches: 0, work: 0 }
    }

    pub(crate) fn row(&mut self, vertex: Vertex) -> TrueRow {
        self.origin_row(&Origin::vertex(vertex))
    }

    pub(crate) fn origin_row(&mut self, origin: &Origin) -> TrueRow {
        self.searches += 1;
        let mut reached = TrueRow::new();
        let start =
            |&(vertex, offset): &(Vertex, u64)| Reverse((u128::from(offset), vertex as usize));
        let mut queue: BinaryHeap<_> = origin.entrances.iter().map(start).collect();
        while let Some(Reverse((distance, node))) = queue.pop() {
            // One more than k, as the origin itself may be among them.
            let enough = reached.get(self.question.k);
            if enough.is_some_and(|&(last, _)| distance > last + margin(last)) {
                break;
            }
            if std::mem::replace(&mut self.settled_by[node], self.searches) != self.searches {
                reached.extend(self.ids[node].map(|id| (distance, id)));
                let follow = |&(to, weight)| Reverse((distance + u128::from(weight), to));
                queue.extend(self.arcs[node].iter().map(follow));
                self.work += self.arcs[node].len();
            }
        }
        ranked(reached, origin, self.question)
    }
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;
    use crate::{Family, Options, OriginList, family::thinned, seeded};

    #[test]
    fn the_two_oracles_agree() {
        for (seed, family) in (0..).zip(Family::value_variants()) {
            let rng = &mut seeded(seed);
            let graph = thinned(&family.generate(25, seed), rng);
            for options in Options::value_variants() {
                let mut question = options.draw(&graph, rng);
                let origins = options.draw_origins(&graph, &mut question, rng);
                let origins =
                    origins.unwrap_or(OriginList::Vertices(graph.vertices().collect())).to_vec();
                let mut dijkstra = Dijkstra::new(&graph, &question);
                for (index, whole) in floyd_warshall(&graph, &question, &origins) {
                    let origin = &origins[index as usize];
                    let (row, best) = (dijkstra.origin_row(origin), whole.len().min(question.k));
                    assert_eq!(row[..best], whole[..best]);
                    assert!(whole.starts_with(&row) || !origin.direct.is_empty());
                }
            }
        }
    }
}
