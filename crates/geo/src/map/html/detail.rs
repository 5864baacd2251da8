//! Finds the most detail of one category that fits its part of a page.
//!
//! If not everything does, the catchments, the dots of places, the origins and the vertices' rows are
//! each reduced to fit their share. A row is kept whole or not at all.

use knear_engine::Stage;

use super::accesses::AccessWriter;
use super::areas::Areas;
use super::column::Column;
use super::directory::Directory;
use super::grid::{Cell, Key, Thinning};
use super::projection::Point;
use super::records::Records;
use super::rows::Precision;
use super::source::Source;
use crate::Error;

/// The most that each takes, in this order, of the room that is left.
const AREAS_SHARE: f64 = 0.3;
const MARKERS_SHARE: f64 = 0.4;
const ORIGINS_SHARE: f64 = 0.6;
/// The points between two reports of progress.
const BATCH: usize = 1 << 10;

/// What a page holds of a category.
pub(super) struct Detail<'a> {
    pub(super) precision: Precision,
    /// What colours each vertex, unless the page can take that from the rows.
    pub(super) shades: Column,
    /// None if they do not fit.
    pub(super) areas: Option<Areas>,
    pub(super) directory: Directory<'a>,
    pub(super) markers: Thinned<()>,
    pub(super) origins: Thinned<WrittenOrigins>,
    pub(super) rows: Thinned<Records>,
    /// No less than the bytes that all this takes.
    pub(super) size: usize,
}

/// What was written of a set of points.
pub(super) struct Thinned<T> {
    pub(super) written: T,
    pub(super) count: usize,
    pub(super) thinning: Thinning,
    size: usize,
}

#[derive(Default)]
pub(super) struct WrittenOrigins {
    pub(super) cells: Column,
    pub(super) records: Records,
    pub(super) accesses: AccessWriter,
    last_cell: Cell,
}

impl<'a> Detail<'a> {
    /// Everything, if that takes at most `room` bytes.
    pub(super) fn whole(
        source: &'a Source,
        room: usize,
        stage: Stage,
    ) -> Result<Option<Self>, Error> {
        Filler { source, is_whole: true, precision: Precision::Float }.fill(room, stage)
    }

    /// The most detail that takes at most `room` bytes, unless even the least takes more.
    pub(super) fn reduced(
        source: &'a Source,
        room: usize,
        stage: Stage,
    ) -> Result<Option<Self>, Error> {
        let can_round = source.base.unit.is_some()
            && source.vertices.rows.can_be_whole()
            && source.origins.rows.can_be_whole();
        let precision = if can_round { Precision::Whole } else { Precision::Float };
        Filler { source, is_whole: false, precision }.fill(room, stage)
    }
}

pub(super) fn share(room: usize, share: f64) -> usize {
    (room as f64 * share) as usize
}

struct Filler<'a> {
    source: &'a Source<'a>,
    /// Whether to give up rather than thin.
    is_whole: bool,
    precision: Precision,
}

impl<'a> Filler<'a> {
    fn fill(&self, all_room: usize, stage: Stage) -> Result<Option<Detail<'a>>, Error> {
        let Self { source, is_whole, precision } = *self;
        let grid = source.outline.grid;
        let sorted = |points: &[(u32, Point)]| grid.sorted((0..).zip(points.iter().map(|it| it.1)));
        let allowed = |room, part| if is_whole { room } else { share(room, part) };
        let mut directory = Directory::new(source);
        let shades = if is_whole { Column::default() } else { self.shades() };
        let Some(mut room) = all_room.checked_sub(shades.size()) else { return Ok(None) };

        let areas = Areas::within(source, allowed(room, AREAS_SHARE), !is_whole, stage)?;
        match &areas {
            Some(areas) => room -= areas.column.size(),
            None if is_whole => return Ok(None),
            None => {}
        }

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
            let WrittenOrigins { cells, records, accesses, last_cell } = written;
            let (number, point) = source.origin_points[points[at].1 as usize];
            cells.changes(last_cell, grid.cell(point));
            records.push(records.len as u32, (source.origins, number), precision, directory);
            accesses.push(&source.origin_accesses, number);
            cells.size() + records.size() + accesses.column.size()
        })?;
        let Some(origins) = origins else { return Ok(None) };
        room -= origins.size;

        let (points, limit) = (&source.outline.vertices, (room, stage.part(0.5, 1.0)));
        let rows =
            self.thin(points, limit, &mut directory, |records: &mut Records, directory, at| {
                records.push(at as u32, (source.vertices, points[at].1), precision, directory);
                records.size()
            })?;
        let Some(rows) = rows else { return Ok(None) };
        let size = all_room - room + rows.size;
        Ok(Some(Detail { precision, shades, areas, directory, markers, origins, rows, size }))
    }

    fn shades(&self) -> Column {
        let (mut column, mut last, spots) = (Column::default(), [0; 3], self.source.vertices);
        for &(_, vertex) in &self.source.outline.vertices {
            column.changes(&mut last, spots.rows.shades(vertex, spots.k, self.precision));
        }
        column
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
