//! The page: its template, styles and script from `page/`, and the data that `page/data.js` reads.
//!
//! Text from the data enters only as JSON, and the script shows it only as text.

use std::io::{self, BufWriter, Write};

use base64::{engine::general_purpose::STANDARD, write::EncoderWriter};
use knear_engine::{Direction, Row, Table};
use knear_graph::{AnyGraph, Id, Unit, Vertex, Weight};
use serde_json::{Value, json};

use super::contents::{Map, Neighbors, Subject, Subjects};
use super::projection::Projection;
use crate::Error;
use crate::edges::{edges, weighs_lengths};

const TEMPLATE: &str = include_str!("../../page/page.html");
const STYLES: &str = include_str!("../../page/page.css");
/// Each module follows those it imports, so that they run as one with the imports taken out.
const MODULES: &[&str] = &[
    include_str!("../../page/data.js"),
    include_str!("../../page/format.js"),
    include_str!("../../page/colouring.js"),
    include_str!("../../page/view.js"),
    include_str!("../../page/paint.js"),
    include_str!("../../page/stage.js"),
    include_str!("../../page/gestures.js"),
    include_str!("../../page/pick.js"),
    include_str!("../../page/panel.js"),
    include_str!("../../page/main.js"),
];
/// Fills the slots that a short row leaves empty.
const NO_NEIGHBOR: u32 = u32::MAX;

impl<W: Weight> Map<'_, W> {
    /// Writes the page.
    pub fn write_html(&self, out: impl Write) -> Result<(), Error> {
        self.check()?;
        let mut out = BufWriter::with_capacity(1 << 16, out);
        write(self, self.table()?, &mut out)?;
        Ok(out.flush()?)
    }
}

fn write<W: Weight>(map: &Map<W>, table: &Table<W>, out: &mut dyn Write) -> io::Result<()> {
    for line in TEMPLATE.lines() {
        match line.trim() {
            "<!-- styles -->" => writeln!(out, "<style>\n{STYLES}</style>")?,
            "<!-- data -->" => write_data(map, table, out)?,
            "<!-- script -->" => write_script(out)?,
            _ => writeln!(out, "{line}")?,
        }
    }
    Ok(())
}

fn write_script(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, r#"<script type="module">"#)?;
    let lines = MODULES.iter().flat_map(|module| module.lines());
    lines
        .filter(|line| !line.starts_with("import "))
        .try_for_each(|line| writeln!(out, "{line}"))?;
    writeln!(out, "</script>")
}

/// The page's *spots* are the vertices and then the origins. Each has a position and a row.
fn write_data<W: Weight>(map: &Map<W>, table: &Table<W>, out: &mut dyn Write) -> io::Result<()> {
    let (origins, origin_rows) = origins(map, table);
    let markers = markers(map);
    let projection = Projection::around(map.coordinates.positions(), map.space());
    let about = about(map, &projection, &origins).to_string().replace('<', "\\u003c");
    writeln!(out, r#"<script type="application/json" id="about">{about}</script>"#)?;

    let flat = |position| projection.project(position).map(f32::to_bits);
    let vertex_positions = map.coordinates.positions().iter().copied();
    let positions = vertex_positions.chain(origins.iter().map(|origin| origin.position));
    write_array(out, "positions", positions.flat_map(flat))?;
    write_array(out, "marker-neighbors", markers.iter().map(|&(neighbor, _)| neighbor))?;
    write_array(out, "marker-positions", markers.iter().flat_map(|&(_, at)| flat(at)))?;
    match map.graph.graph() {
        AnyGraph::Whole(graph) => write_array(out, "edges", edges(graph).flatten())?,
        AnyGraph::Float(graph) => write_array(out, "edges", edges(graph).flatten())?,
    }
    let vertex_slots = || table.rows().flat_map(|row| slots(row, map.k));
    let all_slots = || vertex_slots().chain(origin_rows.iter().copied());
    write_array(out, "neighbors", all_slots().map(|(neighbor, _)| neighbor))?;
    write_array(out, "distances", all_slots().map(|(_, distance)| distance.to_bits()))
}

fn about<W: Weight>(map: &Map<W>, projection: &Projection, origins: &[Subject]) -> Value {
    let vertex_ids = map.graph.ids().iter().map(|id| id.to_string());
    let neighbor_ids = map.neighbor_ids();
    let are_vertices =
        neighbor_ids == map.graph.ids() && !matches!(map.neighbors, Neighbors::Places(_));
    let label = |(at, id)| json!([Id::to_string(&id), map.neighbor_name(at)]);
    json!({
        "title": map.title,
        "k": map.k,
        "inbound": map.direction == Direction::Inbound,
        "unit": unit(map),
        "credit": map.credit_openstreetmap,
        "mercator": projection.mercator(),
        "vertices": vertex_ids.collect::<Vec<_>>(),
        "origins": origins.iter().map(|o| json!([o.id.to_string(), o.name])).collect::<Vec<_>>(),
        "places": (!are_vertices).then(|| (0..).zip(neighbor_ids.iter()).map(label).collect::<Vec<_>>()),
    })
}

/// The weights' unit. Where the graph does not say, weights that are the edges' lengths are metres.
fn unit<W: Weight>(map: &Map<W>) -> Option<&'static str> {
    match (map.graph.unit(), map.graph.graph()) {
        (Some(Unit::Metres), _) => Some("metres"),
        (Some(Unit::Seconds), _) => Some("seconds"),
        (_, AnyGraph::Whole(graph)) => weighs_lengths(graph, map.coordinates).then_some("metres"),
        (_, AnyGraph::Float(graph)) => weighs_lengths(graph, map.coordinates).then_some("metres"),
    }
}

/// The origins, and the slots of their rows.
fn origins<'a, W: Weight>(
    map: &Map<'a, W>,
    table: &Table<W>,
) -> (Vec<Subject<'a>>, Vec<(u32, f32)>) {
    let (k, mut all_slots) = (map.k, Vec::new());
    let subjects = match map.subjects {
        Subjects::All | Subjects::VerticesWithRows(..) => Vec::new(),
        Subjects::Vertices(vertices) => {
            all_slots.extend(vertices.iter().flat_map(|&vertex| slots(table.row(vertex), k)));
            vertices.iter().map(|&vertex| map.vertex_subject(vertex)).collect()
        }
        Subjects::Points(places, rows) => {
            let (numbers, subjects): (Vec<_>, _) = map.point_subjects(places).unzip();
            all_slots.extend(numbers.into_iter().flat_map(|place| slots(rows.row(place), k)));
            subjects
        }
    };
    (subjects, all_slots)
}

/// The neighbors that are drawn, each with its position. A terminal is drawn at its first vertex.
fn markers<W: Weight>(map: &Map<W>) -> Vec<(u32, [f64; 2])> {
    match map.neighbors {
        Neighbors::Vertices => Vec::new(),
        Neighbors::Terminals(terminals, _) => {
            let mut gates: Vec<(u32, Vertex)> =
                terminals.iter().map(|(id, at, _)| (id, at)).collect();
            gates.sort_unstable();
            gates.dedup_by_key(|&mut (id, _)| id);
            gates.into_iter().map(|(id, at)| (id, map.coordinates.position(at))).collect()
        }
        Neighbors::Places(snapped) => {
            let all = map.point_subjects(snapped.places());
            let kept = all.filter(|&(place, _)| !snapped.is_left_out(place));
            kept.map(|(place, subject)| (place, subject.position)).collect()
        }
    }
}

/// A row, filled up to `k` slots.
fn slots<D: Weight>(row: Row<D>, k: usize) -> impl Iterator<Item = (u32, f32)> {
    let entries = row.iter().map(|(id, distance)| (id, (distance.to_f64() as f32).min(f32::MAX)));
    entries.chain(std::iter::repeat((NO_NEIGHBOR, f32::INFINITY))).take(k)
}

/// Writes 32-bit words, little-endian, in base64.
fn write_array(out: &mut dyn Write, id: &str, words: impl Iterator<Item = u32>) -> io::Result<()> {
    write!(out, r#"<script type="application/octet-stream" id="{id}">"#)?;
    let bytes: Vec<u8> = words.flat_map(u32::to_le_bytes).collect();
    let mut encoder = EncoderWriter::new(out, &STANDARD);
    encoder.write_all(&bytes)?;
    writeln!(encoder.finish()?, "</script>")
}
