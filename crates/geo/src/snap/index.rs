//! The streets of a graph by position.

use knear_engine::{Stage, Workers};
use knear_graph::streets::Street;
use knear_graph::{LabeledGraph, Vertex};

use super::box_tree::BoxTree;
use super::curve::curve_order;
use super::islands::{Islands, Link};
use super::pieces::{Piece, Pieces};
use crate::Error;
use crate::space::Bounds;

/// Marks a stored index. Raise it when the pieces, their boxes or the islands change.
const LAYOUT: u32 = 1;
const VERTICES_PER_TASK: usize = 1 << 14;
const PIECES_PER_TASK: usize = 1 << 16;

/// Where a graph's streets are, and which are islands. It serves every direction and unit.
#[derive(Debug)]
pub struct StreetIndex {
    pub(super) pieces: Pieces,
    /// The pieces in curve order, two words each.
    order: Vec<u32>,
    tree: BoxTree,
    pub(super) islands: Islands,
}

impl StreetIndex {
    /// Indexes `graph`, which needs coordinates.
    pub fn new(graph: &LabeledGraph, workers: &Workers, stage: Stage) -> Result<Self, Error> {
        let pieces = Pieces::new(graph, workers)?;
        let (all, links) = survey(&pieces, workers, stage.part(0.0, 0.4))?;
        if all.is_empty() {
            return Err(Error::NoEdges);
        }
        let (islands, packed) = workers.join(
            || Islands::find(graph.ids().len(), links.iter().flatten()),
            || pack(&pieces, all, workers, stage.part(0.4, 1.0)),
        );
        let (order, tree) = packed?;
        Ok(Self { pieces, order, tree, islands: islands? })
    }

    /// A cache for [`StreetIndex::from_words`].
    pub fn to_words(&self) -> Vec<Vec<u32>> {
        [&[LAYOUT], &self.order[..], self.tree.words(), self.islands.words()]
            .map(<[u32]>::to_vec)
            .into()
    }

    /// The index of `graph` that gave `words`; none if they are of another layout or do not fit.
    pub fn from_words(
        graph: &LabeledGraph,
        words: Vec<Vec<u32>>,
        workers: &Workers,
    ) -> Option<Self> {
        let [layout, order, boxes, islands] = words.try_into().ok()?;
        let (ordered, []) = order.as_chunks() else { return None };
        let pieces = Pieces::new(graph, workers).ok()?;
        if layout != [LAYOUT]
            || ordered.is_empty()
            || !ordered.iter().all(|&piece| pieces.has(piece))
        {
            return None;
        }
        let tree = BoxTree::from_words(boxes, ordered.len())?;
        let islands = Islands::from_words(islands, graph.ids().len())?;
        Some(Self { pieces, order, tree, islands })
    }

    /// As [`BoxTree::search`], for the pieces of streets.
    pub(super) fn search(
        &self,
        least: impl Fn(Bounds) -> f64,
        limit: f64,
        mut visit: impl FnMut(Piece) -> f64,
    ) {
        let (order, space) = (self.order.as_chunks().0, self.pieces.space());
        let bounds_of = |item: usize| space.bounds(self.pieces.course(order[item]));
        self.tree.search(bounds_of, least, limit, |item| visit(order[item]));
    }
}

/// All pieces that are somewhere, and the links that they make.
fn survey(
    pieces: &Pieces,
    workers: &Workers,
    stage: Stage,
) -> Result<(Vec<Piece>, Vec<Vec<Link>>), Error> {
    let (count, space) = (pieces.graph.ids().len(), pieces.space());
    let link = |piece: Piece, Street { ends, weights, .. }: Street| {
        let length = space.rough_length(pieces.course(piece)) as f32;
        (!length.is_nan()).then(|| Link { ends, length, is_open: weights.map(f64::is_finite) })
    };
    let starts = (0..count).step_by(VERTICES_PER_TASK);
    let mut links = workers.map(&mut workers.no_scratch(), starts, |(), start| {
        stage.report(start, count)?;
        let tails = start as Vertex..count.min(start + VERTICES_PER_TASK) as Vertex;
        let mut links = Vec::with_capacity(tails.len() * 5 / 4);
        pieces.graph.for_each_plain_street(tails, |street| links.extend(link(street.ends, street)));
        Ok(links)
    })?;
    let mut all =
        Vec::with_capacity(links.iter().map(Vec::len).sum::<usize>() + pieces.listed().count());
    links.iter().for_each(|links| all.extend(links.iter().map(|link| link.ends)));
    let listed = pieces
        .listed()
        .filter_map(|piece| link(piece, pieces.street(piece)).inspect(|_| all.push(piece)));
    links.push(listed.collect());
    Ok((all, links))
}

/// The pieces in curve order, and the tree over them.
fn pack(
    pieces: &Pieces,
    all: Vec<Piece>,
    workers: &Workers,
    stage: Stage,
) -> Result<(Vec<u32>, BoxTree), Error> {
    let bounds =
        Bounds::around(pieces.vertex_positions().iter().chain(pieces.line_points()).copied());
    let middle = |item: usize| {
        let [from, to] = pieces.course(all[item]);
        [0, 1].map(|axis| (from[axis] + to[axis]) / 2.0)
    };
    let numbers = curve_order(all.len(), bounds, middle, workers)?;
    stage.report(2, 4)?;
    let mut order = vec![0; 2 * all.len()];
    let ordered = order.as_chunks_mut().0;
    let tasks = ordered.chunks_mut(PIECES_PER_TASK).zip(numbers.chunks(PIECES_PER_TASK));
    workers.for_each(&mut workers.no_scratch(), tasks, |(), (ordered, numbers)| {
        ordered.iter_mut().zip(numbers).for_each(|(piece, &number)| *piece = all[number as usize]);
        stage.check()
    })?;
    stage.report(3, 4)?;
    let bounds_of = |item: usize| pieces.space().bounds(pieces.course(ordered[item]));
    let tree = BoxTree::new(all.len(), bounds_of, workers)?;
    Ok((order, tree))
}
