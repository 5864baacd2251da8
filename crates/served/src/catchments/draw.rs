//! The order of the steps, each on all threads.

use std::collections::BTreeMap;
use std::ops::Range;

use knear_engine::{Direction, Stage, Table, Workers};
use knear_graph::streets::Street;
use knear_graph::{LabeledGraph, Vertex, Weight, memory};

use super::borders::{Segment, borders};
use super::error::Error;
use super::plane::{Plane, length};
use super::rings::polygons;
use super::sites::{SPACING, Sampler, Site, points, serves_its_sides};
use super::tiles::{Tile, TiledSites};
use super::zones::{Frontage, Zone, Zones};

const ITEMS_PER_TASK: usize = 1 << 15;
/// At a margin of 100 m, this is ten million kilometres of street.
const MOST_STEPS: f64 = 2e8;
/// About what a site of a lone road takes, with the borders on both its sides.
const BYTES_PER_STEP: f64 = 300.0;

/// The ground whose nearest place is one place, within one band of distances.
#[derive(Clone, Debug, PartialEq)]
pub struct Catchment {
    /// The place, as the table lists it.
    pub place: u32,
    /// The band's upper limit; none beyond the last, or where there are no limits.
    pub within: Option<f64>,
    /// The closed rings of each polygon, the outer one first, in the graph's coordinates.
    pub polygons: Vec<Vec<Vec<[f64; 2]>>>,
}

/// How catchments are to be drawn.
#[derive(Clone, Copy, Debug)]
pub struct Catchments<'a> {
    /// The streets.
    pub graph: &'a LabeledGraph,
    /// The metres in a unit of each of the graph's axes.
    pub metres_per_unit: [f64; 2],
    /// The metres from the streets at which catchments end.
    pub margin: f64,
    /// Which way the distances are measured.
    pub direction: Direction,
    /// The distances that cut catchments into bands, in rising order.
    pub limits: &'a [f64],
    /// The distance at which they end; may be infinite.
    pub max_distance: f64,
}

/// A task's part of the graph.
#[derive(Clone)]
enum Share {
    /// These vertices, and the plain streets that go with them.
    Vertices(Range<usize>),
    Listed(Range<usize>),
}

impl Catchments<'_> {
    /// The catchments in order of place and band. `table` has a row for each vertex, found with no
    /// maximum distance, and `frontages` are those of its places that lie between vertices.
    pub fn draw<W: Weight>(
        &self,
        table: &Table<W>,
        frontages: &[Frontage],
        workers: &Workers,
        stage: Stage,
    ) -> Result<Vec<Catchment>, Error> {
        let coordinates = self.graph.coordinates().ok_or(Error::NoCoordinates)?;
        let (plane, positions) =
            (Plane::new(coordinates, self.metres_per_unit, self.margin), coordinates.positions());
        self.check_size(positions, &plane, workers)?;
        let zones = Zones::new(table, frontages, self.direction, self.limits, self.max_distance);
        let tiles = self.sites(positions, &plane, &zones, workers, stage.part(0.0, 0.2))?;
        drop(zones);
        let borders = all_borders(tiles, workers, stage.part(0.2, 0.9))?;
        let (count, tasks) = (borders.len(), borders.into_iter().enumerate());
        Ok(workers.map(&mut workers.no_scratch(), tasks, |(), (done, (zone, segments))| {
            stage.part(0.9, 1.0).report(done, count)?;
            let mut polygons = polygons(&segments.concat());
            polygons
                .iter_mut()
                .flatten()
                .flatten()
                .for_each(|point| *point = plane.position(*point));
            let within = self.limits.get(zone.band as usize).copied();
            Ok(Catchment { place: zone.place, within, polygons })
        })?)
    }

    fn shares(&self) -> Vec<Share> {
        let ranges = |count: usize| {
            (0..count).step_by(ITEMS_PER_TASK).map(move |at| at..count.min(at + ITEMS_PER_TASK))
        };
        let listed = ranges(self.graph.listed_streets().len()).map(Share::Listed);
        ranges(self.graph.ids().len()).map(Share::Vertices).chain(listed).collect()
    }

    /// Visits the streets of `share`, with their numbers if they are listed.
    fn for_each_street(&self, share: Share, mut visit: impl FnMut(&Street, Option<u32>)) {
        match share {
            Share::Vertices(Range { start, end }) => self
                .graph
                .for_each_plain_street(start as Vertex..end as Vertex, |it| visit(&it, None)),
            Share::Listed(numbers) => {
                numbers.for_each(|at| visit(&self.graph.listed_streets().get(at), Some(at as u32)))
            }
        }
    }

    /// A graph of air routes is small, and would still have billions of sites.
    fn check_size(
        &self,
        positions: &[[f64; 2]],
        plane: &Plane,
        workers: &Workers,
    ) -> Result<(), Error> {
        let lengths =
            workers.map(&mut workers.no_scratch(), self.shares().into_iter(), |(), share| {
                let mut total = 0.0;
                self.for_each_street(share, |street, _| {
                    if serves_its_sides(street) {
                        let points = points(street, positions, plane);
                        total += points
                            .clone()
                            .zip(points.skip(1))
                            .map(|(a, b)| length(a, b))
                            .sum::<f64>();
                    }
                });
                Ok(total)
            })?;
        let steps = lengths.iter().sum::<f64>() / SPACING;
        let mut all = positions.iter().chain(self.graph.listed_streets().points());
        if !all.all(|&position| plane.holds(position)) || steps > MOST_STEPS {
            return Err(Error::MarginTooSmall(self.margin));
        }
        Ok(memory::ensure_room(
            (steps * BYTES_PER_STEP) as usize + 2 * positions.len() * size_of::<Site>(),
        )?)
    }

    fn sites(
        &self,
        positions: &[[f64; 2]],
        plane: &Plane,
        zones: &Zones,
        workers: &Workers,
        stage: Stage,
    ) -> Result<BTreeMap<Tile, Vec<Vec<Site>>>, Error> {
        let (shares, mut found) = (self.shares(), workers.scratch(|| Ok(TiledSites::default()))?);
        workers.for_each(&mut found, shares.iter().enumerate(), |found, (done, share)| {
            let mut sampler = Sampler::new(positions, plane, zones, |site| found.add(site));
            if let Share::Vertices(vertices) = share {
                vertices.clone().for_each(|vertex| sampler.vertex(vertex as Vertex));
            }
            self.for_each_street(share.clone(), |street, listed| sampler.street(street, listed));
            stage.report(done, shares.len())
        })?;
        Ok(grouped(found.into_iter().flat_map(|found| found.0)))
    }
}

fn all_borders(
    tiles: BTreeMap<Tile, Vec<Vec<Site>>>,
    workers: &Workers,
    stage: Stage,
) -> Result<BTreeMap<Zone, Vec<Vec<Segment>>>, Error> {
    let (count, tasks) = (tiles.len(), tiles.into_iter().enumerate());
    let found = workers.map(&mut workers.no_scratch(), tasks, |(), (done, (tile, sites))| {
        stage.report(done, count).map(|()| borders(tile, sites.concat()))
    })?;
    Ok(grouped(found.into_iter().flatten()))
}

fn grouped<K: Ord, V>(pairs: impl Iterator<Item = (K, V)>) -> BTreeMap<K, Vec<V>> {
    let mut groups: BTreeMap<K, Vec<V>> = BTreeMap::new();
    pairs.for_each(|(key, value)| groups.entry(key).or_default().push(value));
    groups
}
