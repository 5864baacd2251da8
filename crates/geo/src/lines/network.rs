//! From lines and their junctions to a graph whose streets keep their shapes.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use knear_engine::Progress;
use knear_graph::message::{Hint, Message};
use knear_graph::streets::{Street, StreetList};
use knear_graph::{
    Coordinates, LabeledGraph, LabeledGraphBuilder, Number, Vertex, memory, message,
};
use knear_layer::{Cost, Traits};

use super::clusters::{Clusters, ordered};
use super::cuts::{Cut, Cutter};
use super::sets::Sets;
use crate::Error;
use crate::ground::Ground;
use crate::space::{Point, SAME_SPOT, Space};

/// Ends nearly meet within this many metres, or within twice the tolerance.
const NEARLY: f64 = 5.0;
/// About what joining takes at its peak.
const BYTES_PER_POINT: usize = 200;
/// No map reaches this many metres, and beyond it a tolerance is lost in rounding.
const FARTHEST: f64 = 1e10;

/// A network of lines.
#[derive(Debug)]
pub struct Joined {
    /// Its vertices are numbered from 1 in the order of x, then y.
    pub graph: LabeledGraph,
    /// What a user should hear of.
    pub warnings: Vec<Message>,
}

/// Joins the `lines` of `features`, which are runs of the positions of `coordinates`, where they
/// share a point to within `tolerance` metres.
pub fn join_lines(
    coordinates: &Coordinates,
    (lines, features): (&[Range<usize>], &[Traits]),
    tolerance: f64,
    progress: &Progress,
) -> Result<Joined, Error> {
    let (positions, ground) = (coordinates.positions(), Ground::of(coordinates));
    let (space, points) = (ground.space(), on_the_ground(positions, &ground)?);
    let reach = tolerance.max(SAME_SPOT);
    let clusters =
        Clusters::new(lines, (positions, &points), reach, progress.begin("joining lines"))?;
    let cutter = Cutter::new(lines, (space, &points), &clusters, reach);
    let mut builder = Builder::new(positions, (space, &points), &clusters, &cutter.junctions);

    let (stage, mut too_short) = (progress.begin("measuring lines"), 0);
    for (done, feature) in features.iter().enumerate() {
        if done.is_multiple_of(4096) {
            stage.report(done, features.len())?;
        }
        let cuts: Vec<_> = lines[feature.lines.clone()].iter().map(|it| cutter.cuts(it)).collect();
        too_short += cuts.iter().filter(|cuts| cuts.is_empty()).count();
        builder.add(feature, &cuts)?;
    }
    if too_short == lines.len() {
        return Err(Error::Inconsistent("every line is shorter than the tolerance; lower that"));
    }
    let mut warnings = Vec::new();
    if too_short > 0 {
        let problem = format!("took {too_short} of the lines for points, as they lie within ");
        warnings.push(message!(problem, Hint::Tolerance, format!(" ({tolerance} m)")));
    }
    warnings.extend(builder.pieces_warning(lines, &cutter, NEARLY.max(2.0 * tolerance)));
    Ok(Joined { graph: builder.build(coordinates)?, warnings })
}

fn on_the_ground(positions: &[[f64; 2]], ground: &Ground) -> Result<Vec<Point>, Error> {
    if positions.len() >= u32::MAX as usize {
        return Err(Error::Inconsistent("the lines have more than 4 billion points"));
    }
    memory::ensure_room(positions.len() * BYTES_PER_POINT).map_err(knear_graph::Error::from)?;
    let point = |&[x, y]: &[f64; 2]| match ground.position([x, y]) {
        at if at.iter().all(|value| value.abs() < FARTHEST) => Ok(ground.space().point(at)),
        _ => Err(Error::OffTheMap { x, y }),
    };
    positions.iter().map(point).collect()
}

struct Builder<'a> {
    positions: &'a [[f64; 2]],
    space: Space,
    points: &'a [Point],
    clusters: &'a Clusters,
    /// The vertex of each cluster that is a junction.
    vertices: Vec<Vertex>,
    /// The point of each vertex.
    spots: Vec<usize>,
    graph: LabeledGraphBuilder,
    streets: StreetList,
    pieces: Sets,
}

impl<'a> Builder<'a> {
    fn new(
        positions: &'a [[f64; 2]],
        (space, points): (Space, &'a [Point]),
        clusters: &'a Clusters,
        junctions: &FixedBitSet,
    ) -> Self {
        let mut spots: Vec<_> = junctions.ones().map(|it| clusters.leaders[it] as usize).collect();
        spots.sort_by_key(|&point| positions[point].map(ordered));
        let mut vertices = vec![Vertex::MAX; clusters.leaders.len()];
        for (vertex, &point) in (0..).zip(&spots) {
            vertices[clusters.of_point[point] as usize] = vertex;
        }
        let (graph, streets, pieces) =
            (Default::default(), Default::default(), Sets::new(spots.len()));
        Self { positions, space, points, clusters, vertices, spots, graph, streets, pieces }
    }

    fn vertex(&self, cut: Cut) -> Vertex {
        self.vertices[cut.cluster as usize]
    }

    /// The points of the street between two cuts, from vertex to vertex.
    fn course(&self, from: Cut, to: Cut) -> impl Iterator<Item = usize> + Clone {
        let [first, last] = [from, to].map(|cut| self.spots[self.vertex(cut) as usize]);
        let inner = from.point + 1..to.point + usize::from(to.fraction > 0.0);
        [first].into_iter().chain(inner).chain([last])
    }

    fn length(&self, from: Cut, to: Cut) -> f64 {
        let course = self.course(from, to).map(|point| self.points[point]);
        course.clone().zip(course.skip(1)).map(|(a, b)| self.space.distance(a, b)).sum()
    }

    /// Adds the streets of a feature, whose lines have these cuts.
    fn add(&mut self, feature: &Traits, cuts: &[Vec<Cut>]) -> Result<(), Error> {
        let pairs = cuts.iter().flat_map(|cuts| cuts.windows(2));
        let streets: Vec<_> = pairs.map(|it| (it[0], it[1], self.length(it[0], it[1]))).collect();
        let total: f64 = streets.iter().map(|&(.., length)| length).sum();
        for &(from, to, length) in &streets {
            let weights = feature.costs.map(|cost| match cost {
                Cost::Length => Number::try_from(length).ok(),
                Cost::Step => Some(1.into()),
                Cost::Stated(weight) if streets.len() == 1 => Some(weight),
                Cost::Stated(weight) => Number::try_from(weight.to_f64() * (length / total)).ok(),
                Cost::Closed => None,
            });
            let ends = [self.vertex(from), self.vertex(to)];
            let ids = ends.map(|end| u64::from(end) + 1);
            for (way, weight) in weights.into_iter().enumerate() {
                match weight {
                    Some(weight) => self.graph.add_arc(ids[way], ids[1 - way], weight)?,
                    None => self.graph.add_vertex(ids[way])?,
                }
            }
            self.pieces.unite(ends[0], ends[1]);
            let mut line: Vec<_> = self.course(from, to).map(|it| self.positions[it]).collect();
            line.dedup();
            if line.len() > 1 {
                let weights = weights.map(|weight| weight.map_or(f64::INFINITY, Number::to_f64));
                let plain = Street::plain(ends, weights);
                let street = Street { joining: feature.joining, line: &line, ..plain };
                self.streets.reserve(1, line.len()).map_err(knear_graph::Error::from)?;
                self.streets.push(street);
            }
        }
        Ok(())
    }

    fn pieces_warning(
        &mut self,
        lines: &[Range<usize>],
        cutter: &Cutter,
        near: f64,
    ) -> Option<Message> {
        let mut sizes = vec![0usize; self.spots.len()];
        (0..self.spots.len() as Vertex).for_each(|it| sizes[self.pieces.find(it) as usize] += 1);
        let count = sizes.iter().filter(|&&size| size > 0).count();
        if count < 2 {
            return None;
        }
        let mut nearly_met = FixedBitSet::with_capacity(self.spots.len());
        for line in lines {
            let own = self.vertices[self.clusters.of_point[line.start] as usize];
            let segments = self.points[line.clone()].windows(2).filter(|_| own != Vertex::MAX);
            for segment in segments {
                cutter.loose_ends.for_each_near([segment[0], segment[1]], near, |end, _, _| {
                    let end = self.vertices[end as usize];
                    if self.pieces.find(end) != self.pieces.find(own) {
                        nearly_met.insert(end as usize);
                    }
                });
            }
        }
        let problem = format!(
            "the lines form {count} separate pieces, the largest with {} of the {} vertices; ",
            sizes.iter().max()?,
            self.spots.len()
        );
        let reach = format!("within {near} m of another piece");
        Some(match nearly_met.count_ones(..) {
            0 => message!(
                problem,
                format!(
                    "0 ends are {reach}, and lines that only cross do not join; split them where they should"
                )
            ),
            1 => {
                message!(problem, format!("1 end is {reach}; to join it, raise "), Hint::Tolerance)
            }
            ends => message!(
                problem,
                format!("{ends} ends are {reach}; to join them, raise "),
                Hint::Tolerance
            ),
        })
    }

    fn build(self, all: &Coordinates) -> Result<LabeledGraph, knear_graph::Error> {
        let positions = self.spots.iter().map(|&point| self.positions[point]).collect();
        let mut coordinates = Coordinates::new(all.system(), positions)?;
        if let Some(crs) = all.crs() {
            coordinates = coordinates.with_crs(crs);
        }
        self.graph.build()?.with_coordinates(coordinates)?.with_streets(&self.streets)
    }
}
