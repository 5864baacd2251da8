//! Where the points joined the streets, and which were too far to.

use std::io::{self, Write};
use std::path::Path;

use knear_graph::Id;
use knear_io::{Output, csv_cell};

use super::scene::Scene;
use crate::save::Content;
use crate::{Answer, Destination, Error, Format, SaveOptions};

/// A point that was left out, because it is beyond [`max_snap`](crate::Request::max_snap).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LeftOut<'a> {
    /// Whether it was to have a row, which is then empty. If not, it was a terminal.
    pub is_origin: bool,
    /// Its id.
    pub id: Id<'a>,
    /// Its name.
    pub name: Option<&'a str>,
    /// Where it is: `[x, y]`, longitude first.
    pub position: [f64; 2],
    /// The metres to the nearest edge; infinite if it is not on the globe.
    pub distance: f64,
}

/// Where a point joined the streets.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snap<'a> {
    /// Whether it has a row. If not, it is a terminal.
    pub is_origin: bool,
    /// Its id.
    pub id: Id<'a>,
    /// Its name.
    pub name: Option<&'a str>,
    /// Where it is, in the network's coordinates: `[x, y]`, longitude first.
    pub position: [f64; 2],
    /// The spot where it joined, and the vertices of that street; none if it was left out. A place
    /// that joined at several has the one with the shortest walk.
    pub joint: Option<([f64; 2], [Id<'a>; 2])>,
    /// The metres that it walks there; if it was left out, those to the nearest street.
    pub distance: f64,
    /// For an origin, whether its row lists anything. For a terminal, whether any row lists it.
    pub reaches: bool,
}

const LEFT_OUT: Content = Content { name: "the points left out", writes: |it| it == Format::Csv };
const SNAPS: Content = Content { name: "where the points joined", ..LEFT_OUT };

impl Scene {
    fn left_out(&self) -> impl Iterator<Item = LeftOut<'_>> {
        self.points().flat_map(|(is_origin, snapped)| {
            snapped.left_out().iter().map(move |point| LeftOut {
                is_origin,
                id: snapped.places().ids().id(point.place()),
                name: snapped.places().name(point.place()),
                position: point.position(),
                distance: point.distance(),
            })
        })
    }
}

impl Answer {
    /// The terminals, then the origins, that were too far from every edge.
    pub fn left_out(&self) -> impl Iterator<Item = LeftOut<'_>> {
        self.scene.iter().flat_map(Scene::left_out)
    }

    /// Where each of the terminals, then of the origins, joined the streets, as far as they are
    /// points, lines or areas.
    pub fn snaps(&self) -> impl Iterator<Item = Snap<'_>> {
        let points = self.scene.iter().flat_map(|scene| scene.points().map(move |it| (scene, it)));
        points.flat_map(|(scene, (is_origin, snapped))| {
            let (places, mut left_out) = (snapped.places(), snapped.left_out().iter());
            let joints = (0..).zip(snapped.joints()).zip(self.reaching(is_origin));
            joints.map(move |((place, joint), reaches)| Snap {
                is_origin,
                id: places.ids().id(place),
                name: places.name(place),
                position: snapped.position(place),
                joint: joint
                    .map(|it| (it.position, it.ends.map(|end| scene.network.ids().id(end)))),
                distance: match joint {
                    Some(joint) => joint.gap,
                    None => left_out.next().map_or(f64::INFINITY, |point| point.distance()),
                },
                reaches,
            })
        })
    }

    /// Fills a destination from [`SaveOptions::for_left_out`].
    pub fn write_left_out(&self, destination: Destination) -> Result<(), Error> {
        write_left_out(&Vec::from_iter(self.scene.iter().map(|it| (None, it))), destination)
    }

    /// Fills a destination from [`SaveOptions::for_snaps`].
    pub fn write_snaps(&self, destination: Destination) -> Result<(), Error> {
        write_snaps(&[(None, self)], destination)
    }

    /// Whether each row lists anything, or else whether each neighbor is listed.
    fn reaching(&self, of_rows: bool) -> Vec<bool> {
        let rows = (0..self.table().row_count() as u32).map(|row| self.table().neighbors(row));
        if of_rows {
            return rows.map(|neighbors| !neighbors.is_empty()).collect();
        }
        let mut is_listed = vec![false; self.neighbor_ids().len()];
        rows.flatten().for_each(|&neighbor| is_listed[neighbor as usize] = true);
        is_listed
    }
}

impl SaveOptions {
    /// Gets ready to list the points that are left out, as CSV with `role,id,name,x,y,metres`.
    pub fn for_left_out(&self, path: impl AsRef<Path>) -> Result<Destination, Error> {
        self.clone().format(Format::Csv).create(path.as_ref(), LEFT_OUT)
    }

    /// `--snaps`: gets ready to list where each point joined the streets, as CSV with
    /// `role,id,name,x,y,snap_x,snap_y,source,target,metres,reaches`.
    pub fn for_snaps(&self, path: impl AsRef<Path>) -> Result<Destination, Error> {
        self.clone().format(Format::Csv).create(path.as_ref(), SNAPS)
    }
}

/// Lists the points that each scene left out, under any name of its category.
pub(crate) fn write_left_out(
    scenes: &[(Option<&str>, &Scene)],
    destination: Destination,
) -> Result<(), Error> {
    list(destination, LEFT_OUT, |out| {
        out.header(scenes, "role,id,name,x,y,metres")?;
        for &(category, scene) in scenes {
            for LeftOut { is_origin, id, name, position, distance } in scene.left_out() {
                out.point(category, is_origin, id, name, position)?;
                writeln!(out.file, "{distance:.1}")?;
            }
        }
        Ok(())
    })
}

/// Lists where the points of each answer joined, likewise.
pub(crate) fn write_snaps(
    answers: &[(Option<&str>, &Answer)],
    destination: Destination,
) -> Result<(), Error> {
    let points = answers.iter().flat_map(|(_, it)| &it.scene).flat_map(Scene::points);
    let count = points.map(|(_, it)| it.places().len()).sum();
    let snaps = answers.iter().flat_map(|&(name, it)| it.snaps().map(move |snap| (name, snap)));
    list(destination, SNAPS, |out| {
        out.header(answers, "role,id,name,x,y,snap_x,snap_y,source,target,metres,reaches")?;
        snaps.enumerate().try_for_each(|(done, (category, snap))| {
            out.point(category, snap.is_origin, snap.id, snap.name, snap.position)?;
            match snap.joint {
                Some((position, ends)) => {
                    out.position(position.map(|value| (value * 1e8).round() / 1e8))?;
                    ends.iter().try_for_each(|end| out.text(&end.to_string()))?;
                }
                None => write!(out.file, ",,,,")?,
            }
            writeln!(out.file, "{:.1},{}", snap.distance, snap.reaches)?;
            out.file.watcher().report(done, count)
        })
    })
}

fn list(
    destination: Destination,
    content: Content,
    write: impl FnOnce(&mut Cells) -> io::Result<()>,
) -> Result<(), Error> {
    destination.format_for(content)?;
    let formula_guard = destination.formula_guard;
    destination.fill(|file| write(&mut Cells { file, formula_guard }).map_err(Error::system))
}

/// Writes cells, each with a comma after it.
struct Cells<'a> {
    file: &'a mut Output,
    formula_guard: bool,
}

impl Cells<'_> {
    fn header<T>(&mut self, parts: &[(Option<&str>, T)], names: &str) -> io::Result<()> {
        let has_categories = parts.iter().any(|(category, _)| category.is_some());
        writeln!(self.file, "{}{names}", if has_categories { "category," } else { "" })
    }

    fn point(
        &mut self,
        category: Option<&str>,
        is_origin: bool,
        id: Id,
        name: Option<&str>,
        position: [f64; 2],
    ) -> io::Result<()> {
        let role = if is_origin { "from" } else { "terminal" };
        category
            .into_iter()
            .chain([role, &id.to_string(), name.unwrap_or_default()])
            .try_for_each(|text| self.text(text))?;
        self.position(position)
    }

    fn text(&mut self, text: &str) -> io::Result<()> {
        self.file.write_all(&csv_cell(text, self.formula_guard))?;
        self.file.write_all(b",")
    }

    fn position(&mut self, [x, y]: [f64; 2]) -> io::Result<()> {
        if x.is_nan() { write!(self.file, ",,") } else { write!(self.file, "{x},{y},") }
    }
}
