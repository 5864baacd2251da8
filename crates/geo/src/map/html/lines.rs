//! Streets as flat lines between vertices.

use std::ops::Range;

use knear_engine::Stage;
use knear_graph::streets::Street;
use knear_graph::{LabeledGraph, Vertex};

use super::projection::{Point, Projection, distance};
use super::weights::Weights;
use crate::Error;

/// The items between two reports of progress.
pub(super) const BATCH: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Lines {
    pub(super) list: Vec<Line>,
    pub(super) bends: Vec<Point>,
    /// Of each line, while the lines are the graph's own streets.
    pub(super) weights: Vec<Weights>,
}

pub(super) struct Line {
    pub(super) ends: [Vertex; 2],
    /// Whether it stops at its last bend. It then has its one vertex twice.
    pub(super) is_dead_end: bool,
    bends: Range<u32>,
}

impl Lines {
    /// Every street of `graph`, whose vertices are at `points`. The listed ones come first.
    pub(super) fn of(
        graph: &LabeledGraph,
        projection: &Projection,
        points: &[Point],
        stage: Stage,
    ) -> Result<Self, Error> {
        let mut lines = Self::default();
        let mut add = |street: Street| {
            let [first, last] = street.ends.map(|end| points[end as usize]);
            // A line need not touch its vertices, so only an end that does is no bend.
            let is_end = |at: usize, point| {
                (at == 0 && point == first)
                    || (at + 1 == street.line.len() && point == last && !street.is_dead_end)
            };
            let all = street.line.iter().map(|&position| projection.project(position)).enumerate();
            let bends = all.filter(|&(at, point)| !is_end(at, point)).map(|(_, point)| point);
            lines.push(street.ends, street.is_dead_end, bends);
            lines.weights.push(Weights::of(&street));
        };
        let listed = graph.listed_streets();
        let total = listed.len() + points.len();
        for (done, street) in listed.iter().enumerate() {
            if done % BATCH == 0 {
                stage.report(done, total)?;
            }
            add(street);
        }
        for start in (0..points.len()).step_by(BATCH) {
            stage.report(listed.len() + start, total)?;
            let end = points.len().min(start + BATCH);
            graph.for_each_plain_street(start as Vertex..end as Vertex, &mut add);
        }
        Ok(lines)
    }

    pub(super) fn push(
        &mut self,
        ends: [Vertex; 2],
        is_dead_end: bool,
        bends: impl Iterator<Item = Point>,
    ) {
        let start = self.bends.len() as u32;
        self.bends.extend(bends);
        self.list.push(Line { ends, is_dead_end, bends: start..self.bends.len() as u32 });
    }

    pub(super) fn bends_of(&self, line: &Line) -> &[Point] {
        &self.bends[line.bends.start as usize..line.bends.end as usize]
    }

    /// The median length of a straight piece, from a sample; 0 if none has a length.
    pub(super) fn usual_piece(&self, points: &[Point]) -> f32 {
        let first_piece = |line: &Line| {
            let [first, last] = line.ends.map(|end| points[end as usize]);
            distance(first, self.bends_of(line).first().copied().unwrap_or(last))
        };
        let sample = self.list.iter().step_by(self.list.len() / BATCH + 1);
        let mut lengths: Vec<f32> = sample.map(first_piece).filter(|&it| it > 0.0).collect();
        lengths.sort_unstable_by(f32::total_cmp);
        lengths.get(lengths.len() / 2).copied().unwrap_or(0.0)
    }
}
