//! Finds the most detail that fits a page.
//!
//! If not everything does, the streets are drawn more and more coarsely until they fit their share.
//! Then the dots of places, the origins and the vertices' rows are each thinned to fit theirs. A
//! row is kept whole or not at all.

use knear_engine::Stage;

use super::chains::joined;
use super::directory::Directory;
use super::grid::{Grid, Key, Thinning};
use super::outline::{Outline, SpotWriter};
use super::projection::Point;
use super::records::Records;
use super::rows::Precision;
use super::source::Source;
use crate::Error;

/// Of the room, the most that streets take. Markers and then origins take theirs of what is left.
const STREETS_SHARE: f64 = 0.6;
const MARKERS_SHARE: f64 = 0.4;
const ORIGINS_SHARE: f64 = 0.6;
/// The finest reduced grid has about this many steps to a straight piece of street.
const STEPS_A_PIECE: f32 = 8.0;
/// How often its step may double. Beyond that, streets would not look like streets.
const MOST_DOUBLINGS: u32 = 6;
/// The steps along a street after which a vertex is kept for its colour.
const STEPS_A_COLOUR: f32 = 256.0;
/// Lower bounds, which spare attempts that must fail.
const LEAST_BYTES_A_SPOT: usize = 6;
const LEAST_BYTES_A_LINE: usize = 4;
const LEAST_BYTES_A_RECORD: usize = 5;
/// The points between two reports of progress.
const BATCH: usize = 1 << 10;

/// What a page holds.
pub(super) struct Detail<'a> {
    pub(super) is_whole: bool,
    pub(super) precision: Precision,
    pub(super) outline: Outline,
    pub(super) directory: Directory<'a>,
    pub(super) markers: Thinned<()>,
    pub(super) origins: Thinned<(SpotWriter, Records)>,
    pub(super) rows: Thinned<Records>,
}

/// What was written of a set of points.
pub(super) struct Thinned<T> {
    pub(super) written: T,
    pub(super) count: usize,
    pub(super) thinning: Thinning,
    size: usize,
}

/// The most detail that takes at most `room` bytes, unless even the least takes more.
pub(super) fn within<'a>(
    source: &'a Source,
    room: usize,
    stage: Stage,
) -> Result<Option<Detail<'a>>, Error> {
    let records = source.points.len() + source.origin_points.len();
    let mut stage = stage;
    if least_size(source) + records * LEAST_BYTES_A_RECORD <= room {
        let outline = Outline::whole(source, stage.part(0.0, 0.3))?;
        let whole = Filler { source, is_whole: true, precision: Precision::Float };
        if let Some(detail) = whole.fill(outline, room, stage.part(0.3, 0.6))? {
            return Ok(Some(detail));
        }
        stage = stage.part(0.6, 1.0);
    }

    let can_round = source.unit.is_some()
        && source.vertices.rows.can_be_whole()
        && source.origins.rows.can_be_whole();
    let precision = if can_round { Precision::Whole } else { Precision::Float };
    let streets_room = share(room, STREETS_SHARE);
    match reduced_outline(source, precision, streets_room, stage.part(0.0, 0.7))? {
        Some(outline) => {
            Filler { source, is_whole: false, precision }.fill(outline, room, stage.part(0.7, 1.0))
        }
        None => Ok(None),
    }
}

/// The least that an outline of every vertex takes.
fn least_size(source: &Source) -> usize {
    source.points.len() * LEAST_BYTES_A_SPOT + source.lines.list.len() * LEAST_BYTES_A_LINE
}

fn share(room: usize, share: f64) -> usize {
    (room as f64 * share) as usize
}

fn reduced_outline(
    source: &Source,
    precision: Precision,
    room: usize,
    mut stage: Stage,
) -> Result<Option<Outline>, Error> {
    let step = source.lines.usual_piece(&source.points) / STEPS_A_PIECE;
    let finest = Grid::within(step.max(source.finest_grid().step));
    let mut attempt = |doublings: u32, steps_a_colour: f32| {
        let grid = Grid { step: finest.step * (doublings as f32).exp2() };
        let limits = [grid.step, grid.step * steps_a_colour];
        let lines = joined(&source.lines, &source.points, limits, stage.part(0.0, 0.3))?;
        let outline = Outline::reduced(source, &lines, (grid, precision), stage.part(0.3, 0.7));
        // There is no telling how many attempts follow.
        stage = stage.part(0.7, 1.0);
        outline
    };
    if least_size(source) <= room {
        let of_every_vertex = attempt(0, 0.0)?;
        if of_every_vertex.size() <= room {
            return Ok(Some(of_every_vertex));
        }
    }
    let mut doublings = 0;
    loop {
        let outline = attempt(doublings, STEPS_A_COLOUR)?;
        if outline.size() <= room {
            return Ok(Some(outline));
        } else if doublings == MOST_DOUBLINGS {
            return Ok(None);
        }
        // Until junctions merge, a doubling saves little.
        doublings = MOST_DOUBLINGS.min(doublings + if outline.size() > 2 * room { 2 } else { 1 });
    }
}

/// Fills the room that an outline leaves.
struct Filler<'a> {
    source: &'a Source<'a>,
    /// Whether to give up rather than thin.
    is_whole: bool,
    precision: Precision,
}

impl<'a> Filler<'a> {
    fn fill(
        &self,
        outline: Outline,
        room: usize,
        stage: Stage,
    ) -> Result<Option<Detail<'a>>, Error> {
        let Self { source, is_whole, precision } = *self;
        let grid = outline.grid;
        let sorted = |points: &[(u32, Point)]| grid.sorted((0..).zip(points.iter().map(|it| it.1)));
        let allowed = |room, part| if is_whole { room } else { share(room, part) };
        let mut directory = Directory::new(source);
        let Some(mut room) = room.checked_sub(outline.size()) else { return Ok(None) };

        let points = sorted(&source.markers);
        let limit = (allowed(room, MARKERS_SHARE), stage.part(0.0, 0.1));
        let markers = self.thin(&points, limit, &mut directory, |(), directory, at| {
            directory.add(source.markers[points[at].1 as usize].0);
            0
        })?;
        let Some(markers) = markers else { return Ok(None) };
        room -= markers.size;

        let points = sorted(&source.origin_points);
        let limit = (allowed(room, ORIGINS_SHARE), stage.part(0.1, 0.5));
        let origins = self.thin(&points, limit, &mut directory, |written, directory, at| {
            let (spots, records): &mut (SpotWriter, Records) = written;
            let (number, point) = source.origin_points[points[at].1 as usize];
            spots.push(grid.cell(point), source.origins.rows.shades(number, precision));
            records.push(records.len as u32, (source.origins, number), precision, directory);
            spots.column.size() + records.size()
        })?;
        let Some(origins) = origins else { return Ok(None) };
        room -= origins.size;

        let (points, limit) = (&outline.vertices, (room, stage.part(0.5, 1.0)));
        let rows =
            self.thin(points, limit, &mut directory, |records: &mut Records, directory, at| {
                records.push(at as u32, (source.vertices, points[at].1), precision, directory);
                records.size()
            })?;
        Ok(rows.map(|rows| Detail {
            is_whole,
            precision,
            outline,
            directory,
            markers,
            origins,
            rows,
        }))
    }

    /// Writes as many of the `sorted` points as fit in `room`, along with what they add to the
    /// directory. `write` adds the point at an index, and returns the size so far.
    fn thin<T: Default>(
        &self,
        sorted: &[(Key, u32)],
        (room, stage): (usize, Stage),
        directory: &mut Directory,
        write: impl Fn(&mut T, &mut Directory, usize) -> usize,
    ) -> Result<Option<Thinned<T>>, Error> {
        let (len_before, size_before) = (directory.len(), directory.size());
        // Fewer points take no fewer bytes each, so a failed attempt bounds the next.
        let mut most = usize::MAX;
        'attempts: for thinning in Thinning::all().take(if self.is_whole { 1 } else { usize::MAX })
        {
            let count = thinning.kept(sorted).count();
            if count > most {
                continue;
            }
            let (mut written, mut size) = (T::default(), 0);
            for (done, at) in thinning.kept(sorted).enumerate() {
                if done % BATCH == 0 {
                    stage.report(done, count)?;
                }
                size = write(&mut written, directory, at) + directory.size() - size_before;
                if size > room {
                    directory.truncate(len_before);
                    most = done;
                    continue 'attempts;
                }
            }
            return Ok(Some(Thinned { written, count, thinning, size }));
        }
        Ok(None)
    }
}
