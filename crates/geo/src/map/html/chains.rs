//! Fewer and simpler lines: those that meet end to end, with no side street, become one.

use knear_engine::Stage;
use knear_graph::Vertex;

use super::lines::{BATCH, Lines};
use super::projection::{Point, distance};
use super::simplify::Simplifier;
use crate::Error;

/// Joins `lines` and straightens them to within `tolerance`. A joined line stops at the first
/// vertex after `longest` metres, since its colours only blend between its ends.
pub(super) fn joined(
    lines: &Lines,
    points: &[Point],
    [tolerance, longest]: [f32; 2],
    stage: Stage,
) -> Result<Lines, Error> {
    let mut walk = Walk {
        lines,
        points,
        tolerance,
        longest,
        passages: passages(lines, points.len()),
        is_taken: vec![false; lines.list.len()],
        taken_count: 0,
        path: Vec::new(),
        simplifier: Simplifier::default(),
        joined: Lines::default(),
    };
    // Chains start at junctions. What is left after those are rings, which start anywhere.
    for are_rings in [false, true] {
        for (index, line) in lines.list.iter().enumerate() {
            if index % BATCH == 0 {
                stage.report(walk.taken_count, lines.list.len())?;
            }
            let is_start = |&end: &Vertex| are_rings || walk.passages[end as usize].is_none();
            if !walk.is_taken[index]
                && let Some(start) = line.ends.into_iter().find(is_start)
            {
                walk.follow(index, start);
            }
        }
    }
    Ok(walk.joined)
}

/// For each vertex that a street merely passes through, the two lines that meet there.
fn passages(lines: &Lines, vertex_count: usize) -> Vec<Option<[u32; 2]>> {
    let mut meeting = vec![(0_u8, [0; 2]); vertex_count];
    for (index, line) in (0..).zip(&lines.list) {
        for end in line.ends {
            let (degree, pair) = &mut meeting[end as usize];
            *degree = degree.saturating_add(1);
            *pair = [pair[1], index];
        }
    }
    let passage = |(degree, [a, b]): (u8, [u32; 2])| (degree == 2 && a != b).then_some([a, b]);
    meeting.into_iter().map(passage).collect()
}

struct Walk<'a> {
    lines: &'a Lines,
    points: &'a [Point],
    tolerance: f32,
    longest: f32,
    passages: Vec<Option<[u32; 2]>>,
    is_taken: Vec<bool>,
    taken_count: usize,
    /// The points since the last vertex that was kept.
    path: Vec<Point>,
    simplifier: Simplifier,
    joined: Lines,
}

impl Walk<'_> {
    fn follow(&mut self, first_line: usize, mut start: Vertex) {
        let (mut next, mut at, mut length) = (Some(first_line), start, 0.0);
        self.path.clear();
        self.path.push(self.points[start as usize]);
        while let Some(index) = next {
            let before = self.path.len() - 1;
            at = self.take(index, at);
            length += self.path[before..].windows(2).map(|it| distance(it[0], it[1])).sum::<f32>();
            let onward = self.passages[at as usize].into_iter().flatten();
            next = onward.map(|line| line as usize).find(|&line| !self.is_taken[line]);
            if next.is_none() || length >= self.longest {
                self.finish([start, at], self.lines.list[index].is_dead_end);
                (start, length) = (at, 0.0);
            }
        }
    }

    /// Extends the path along a line that leaves `from`, and returns its other end.
    fn take(&mut self, index: usize, from: Vertex) -> Vertex {
        self.is_taken[index] = true;
        self.taken_count += 1;
        let line = &self.lines.list[index];
        let bends = self.lines.bends_of(line);
        let to = if line.ends[0] == from {
            self.path.extend(bends);
            line.ends[1]
        } else {
            self.path.extend(bends.iter().rev());
            line.ends[0]
        };
        if !line.is_dead_end {
            self.path.push(self.points[to as usize]);
        }
        to
    }

    fn finish(&mut self, ends: [Vertex; 2], is_dead_end: bool) {
        let kept = self.simplifier.after_first(&self.path, self.tolerance);
        let bends = if is_dead_end { kept } else { &kept[..kept.len() - 1] };
        self.joined.push(ends, is_dead_end, bends.iter().copied());
        self.path.drain(..self.path.len() - 1);
    }
}
