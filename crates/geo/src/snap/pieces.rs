//! A graph's streets on the ground, cut into straight pieces.

use knear_engine::Workers;
use knear_graph::streets::Street;
use knear_graph::{Coordinates, LabeledGraph, Vertex};

use crate::Error;
use crate::ground::Ground;
use crate::space::{Space, between};

/// The vertices of a plain street, lower first; or [`LISTED`] and a number among the listed pieces.
pub(super) type Piece = [u32; 2];

const LISTED: u32 = u32::MAX;
const POSITIONS_PER_TASK: usize = 1 << 14;

/// Names a street: as a plain one's [`Piece`] does, or by [`LISTED`] and its number in the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct StreetKey([u32; 2]);

#[derive(Debug)]
pub(super) struct Pieces {
    pub(super) graph: LabeledGraph,
    pub(super) coordinates: Coordinates,
    pub(super) ground: Ground,
    /// The vertices and the points of the lines on the ground, unless they are there as given.
    moved: Option<[Vec<[f64; 2]>; 2]>,
    /// For each piece of a listed street, that street and the piece's number within it.
    listed: Vec<[u32; 2]>,
    /// For each point of a line, the metres of that line before it.
    metres_before: Vec<f64>,
}

impl Pieces {
    pub(super) fn new(graph: &LabeledGraph, workers: &Workers) -> Result<Self, Error> {
        let coordinates = graph.coordinates().ok_or(Error::NoCoordinates)?.clone();
        let (ground, streets) = (Ground::of(&coordinates), graph.listed_streets());
        let on_ground = |positions: &[[f64; 2]]| {
            let moved = workers.map(
                &mut workers.no_scratch(),
                positions.chunks(POSITIONS_PER_TASK),
                |(), part| {
                    Ok(part.iter().map(|&position| ground.position(position)).collect::<Vec<_>>())
                },
            );
            moved.map(|parts| parts.concat())
        };
        let moved = match ground.is_as_given() {
            true => None,
            false => Some([on_ground(coordinates.positions())?, on_ground(streets.points())?]),
        };
        let (graph, listed, metres_before) = (graph.clone(), Vec::new(), Vec::new());
        let mut pieces = Self { graph, coordinates, ground, moved, listed, metres_before };
        for street in 0..streets.len() {
            pieces.measure(street);
        }
        if pieces.listed.len() >= LISTED as usize {
            return Err(knear_graph::Error::TooManyArcs.into());
        }
        Ok(pieces)
    }

    fn measure(&mut self, street: usize) {
        let span = self.graph.listed_streets().line_span(street);
        let count = span.len().saturating_sub(1).max(1);
        self.listed.extend((0..count as u32).map(|number| [street as u32, number]));
        let (space, mut metres) = (self.space(), 0.0);
        for at in span.clone() {
            if at > span.start {
                metres += space.length([self.line_points()[at - 1], self.line_points()[at]]);
            }
            self.metres_before.push(metres);
        }
    }

    pub(super) fn space(&self) -> Space {
        self.ground.space()
    }

    pub(super) fn vertex_positions(&self) -> &[[f64; 2]] {
        self.moved.as_ref().map_or(self.coordinates.positions(), |[vertices, _]| vertices)
    }

    pub(super) fn line_points(&self) -> &[[f64; 2]] {
        self.moved.as_ref().map_or(self.graph.listed_streets().points(), |[_, points]| points)
    }

    /// The pieces of all listed streets.
    pub(super) fn listed(&self) -> impl Iterator<Item = Piece> + use<> {
        (0..self.listed.len() as u32).map(|number| [LISTED, number])
    }

    /// Whether `piece` is one that can be looked up.
    pub(super) fn has(&self, [first, second]: Piece) -> bool {
        match first {
            LISTED => (second as usize) < self.listed.len(),
            _ => first < second && (second as usize) < self.vertex_positions().len(),
        }
    }

    /// Where `piece` begins and ends on the ground.
    #[inline(always)]
    pub(super) fn course(&self, piece: Piece) -> [[f64; 2]; 2] {
        let straight = |ends: [Vertex; 2]| ends.map(|end| self.vertex_positions()[end as usize]);
        if piece[0] != LISTED {
            return straight(piece);
        }
        match self.start_in_line(piece) {
            Some(at) => [self.line_points()[at], self.line_points()[at + 1]],
            None => straight(self.ends(piece)),
        }
    }

    pub(super) fn key(&self, [first, second]: Piece) -> StreetKey {
        StreetKey([first, if first == LISTED { self.listed[second as usize][0] } else { second }])
    }

    /// The street that `piece` is of, if that is a listed one.
    #[inline]
    pub(super) fn listed_street(&self, [first, second]: Piece) -> Option<Street<'_>> {
        (first == LISTED)
            .then(|| self.graph.listed_streets().get(self.listed[second as usize][0] as usize))
    }

    /// The vertices of the street that `piece` is of.
    #[inline]
    pub(super) fn ends(&self, piece: Piece) -> [Vertex; 2] {
        self.listed_street(piece).map_or(piece, |street| street.ends)
    }

    /// The street that `piece` is of.
    pub(super) fn street(&self, piece @ [first, second]: Piece) -> Street<'_> {
        self.listed_street(piece).unwrap_or_else(|| {
            let arcs = self.graph.graph();
            Street::plain(piece, [arcs.weight(first, second), arcs.weight(second, first)])
        })
    }

    /// For a spot at `fraction` of a piece of `length` metres, how much of its street lies before
    /// it, and that street's length.
    pub(super) fn along_street(&self, piece: Piece, fraction: f64, length: f64) -> (f64, f64) {
        let Some(at) = self.start_in_line(piece) else { return (fraction, length) };
        let span = self.graph.listed_streets().line_span(self.key(piece).0[1] as usize);
        let (before, after) = (self.metres_before[at], self.metres_before[at + 1]);
        let total = self.metres_before[span.end - 1];
        if total > 0.0 {
            ((before + (after - before) * fraction) / total, total)
        } else {
            (0.0, 0.0)
        }
    }

    /// Where on the ground the spot at `fraction` of a street is.
    pub(super) fn position_along(&self, StreetKey(key): StreetKey, fraction: f64) -> [f64; 2] {
        let (streets, space) = (self.graph.listed_streets(), self.space());
        let (course, fraction) = match key {
            [LISTED, street] if !streets.get(street as usize).line.is_empty() => {
                let span = streets.line_span(street as usize);
                let (line, marks) = (&self.line_points()[span.clone()], &self.metres_before[span]);
                let metres = fraction * marks[marks.len() - 1];
                let at = marks.partition_point(|&mark| mark < metres).clamp(1, marks.len() - 1);
                ([line[at - 1], line[at]], (metres - marks[at - 1]) / (marks[at] - marks[at - 1]))
            }
            [LISTED, street] => (self.course(streets.get(street as usize).ends), fraction),
            ends => (self.course(ends), fraction),
        };
        match fraction {
            1.0.. => course[1],
            _ if fraction > 0.0 => {
                space.position(between(space.point(course[0]), space.point(course[1]), fraction))
            }
            _ => course[0],
        }
    }

    /// The bends of a street that lie between two of its fractions, from the first to the second, in
    /// the graph's coordinates.
    pub(super) fn bends(&self, StreetKey(key): StreetKey, [from, to]: [f64; 2]) -> Vec<[f64; 2]> {
        let ([LISTED, street], streets) = (key, self.graph.listed_streets()) else {
            return Vec::new();
        };
        let span = streets.line_span(street as usize);
        let (line, marks) = (&streets.points()[span.clone()], &self.metres_before[span]);
        let total = marks.last().copied().unwrap_or_default();
        let is_between = |mark: f64| from.min(to) * total < mark && mark < from.max(to) * total;
        let passed = line.iter().zip(marks).filter(|&(_, &mark)| is_between(mark));
        let passed = passed.map(|(&position, _)| position);
        if from <= to { passed.collect() } else { passed.rev().collect() }
    }

    /// Where `piece` starts among the points of the lines, unless its street is straight.
    #[inline]
    fn start_in_line(&self, [first, second]: Piece) -> Option<usize> {
        let [street, number] = *(first == LISTED).then(|| &self.listed[second as usize])?;
        let span = self.graph.listed_streets().line_span(street as usize);
        (!span.is_empty()).then_some(span.start + number as usize)
    }
}
