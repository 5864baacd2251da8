//! The points that were too far from every edge.

use std::io::{self, Write};

use knear_graph::Id;

use crate::save::Content;
use crate::{Answer, Destination, Error, Format};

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

const LIST: Content =
    Content { name: "the points left out", writes: |format| format == Format::Csv };

impl Answer {
    /// The terminals, then the origins, that were too far from every edge.
    pub fn left_out(&self) -> impl Iterator<Item = LeftOut<'_>> {
        let scene = self.scene.iter();
        let terminals = scene.clone().flat_map(|scene| &scene.terminals);
        let terminals = terminals.map(|it| (false, it.places(), it.left_out()));
        let origins =
            scene.flat_map(|scene| &scene.origins).map(|it| (true, it.places(), it.left_out()));
        terminals.chain(origins).flat_map(|(is_origin, places, points)| {
            points.iter().map(move |point| LeftOut {
                is_origin,
                id: places.ids().id(point.place()),
                name: places.name(point.place()),
                position: point.position(),
                distance: point.distance(),
            })
        })
    }

    /// Fills a destination from [`SaveOptions::for_left_out`](crate::SaveOptions::for_left_out).
    pub fn write_left_out(&self, destination: Destination) -> Result<(), Error> {
        destination.format_for(LIST)?;
        let guard = destination.formula_guard;
        destination.fill(|out| self.list_left_out(out, guard).map_err(Error::system)).map(drop)
    }

    fn list_left_out(&self, out: &mut impl Write, guard: bool) -> io::Result<()> {
        writeln!(out, "role,id,name,x,y,metres")?;
        self.left_out().try_for_each(
            |LeftOut { is_origin, id, name, position: [x, y], distance }| {
                let role = if is_origin { "from" } else { "terminal" };
                let [id, name] =
                    [&id.to_string(), name.unwrap_or_default()].map(|text| cell(text, guard));
                writeln!(out, "{role},{id},{name},{x},{y},{distance:.1}")
            },
        )
    }
}

impl crate::SaveOptions {
    /// Gets ready to list the points that are left out, as CSV with `role,id,name,x,y,metres`.
    pub fn for_left_out(&self, path: impl AsRef<std::path::Path>) -> Result<Destination, Error> {
        self.clone().format(Format::Csv).create(path.as_ref(), LIST)
    }
}

fn cell(text: &str, guard: bool) -> String {
    let is_formula =
        text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<i64>().is_err();
    let text = if guard && is_formula { format!("'{text}") } else { text.into() };
    if text.contains([',', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
