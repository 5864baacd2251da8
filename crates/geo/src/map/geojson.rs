//! One point for each row, with flat properties that a GIS can style and filter by.

use std::io::{self, BufWriter, Write};

use knear_engine::{Progress, Row, Stage};
use knear_graph::{Id, Ids, Weight};
use knear_layer::{LARGEST_SAFE_INTEGER, OPENSTREETMAP_CREDIT, begin_collection, crs_of, rounded};

use super::contents::{Map, Subject, Subjects};
use crate::Error;

impl<W: Weight> Map<'_, W> {
    /// Writes one point for each row, with the properties `vertex`, and `neighbor_1`, `name_1`,
    /// `distance_1` and so on. Positions are in the graph's coordinates, whose system is named.
    pub fn write_geojson(&self, out: impl Write) -> Result<(), Error> {
        self.write_features(out, Progress::new().current())
    }

    /// [`Map::write_geojson`], reporting to `stage`, which can also cancel.
    #[doc(hidden)]
    pub fn write_features(&self, out: impl Write, stage: Stage) -> Result<(), Error> {
        self.check()?;
        let mut out = BufWriter::with_capacity(1 << 16, out);
        write(self, &mut out, stage)?;
        Ok(out.flush()?)
    }
}

fn write<W: Weight>(map: &Map<W>, out: &mut dyn Write, stage: Stage) -> Result<(), Error> {
    let credit = map.credit_openstreetmap.then_some(OPENSTREETMAP_CREDIT);
    begin_collection(crs_of(map.coordinates), credit, out)?;
    let subject_ids = match map.subjects {
        Subjects::Points(origins, _) => origins.places().ids(),
        _ => map.graph.ids(),
    };
    let mut features = Features {
        map,
        out,
        stage,
        written: 0,
        total: match map.subjects {
            Subjects::Vertices(vertices) | Subjects::VerticesWithRows(vertices, _) => {
                vertices.len()
            }
            _ => subject_ids.len(),
        },
        numeric_subjects: are_safe_numbers(subject_ids),
        numeric_neighbors: are_safe_numbers(map.neighbor_ids()),
        has_names: (0..map.neighbor_ids().len() as u32).any(|id| map.neighbor_name(id).is_some()),
    };
    let mut of_vertex = |(vertex, row)| features.write(&map.vertex_subject(vertex), row);
    match map.subjects {
        Subjects::All => (0..).zip(map.table()?.rows()).try_for_each(of_vertex)?,
        Subjects::Vertices(vertices) => {
            let table = map.table()?;
            vertices.iter().try_for_each(|&vertex| of_vertex((vertex, table.row(vertex))))?
        }
        Subjects::VerticesWithRows(vertices, rows) => {
            vertices.iter().copied().zip(rows.rows()).try_for_each(of_vertex)?
        }
        Subjects::Points(origins, rows) => map
            .point_subjects(origins.places())
            .try_for_each(|(place, subject)| features.write(&subject, rows.row(place)))?,
    }
    Ok(out.write_all(b"\n]}\n")?)
}

struct Features<'a, W: Weight> {
    map: &'a Map<'a, W>,
    out: &'a mut dyn Write,
    stage: Stage<'a>,
    written: usize,
    total: usize,
    numeric_subjects: bool,
    numeric_neighbors: bool,
    has_names: bool,
}

impl<W: Weight> Features<'_, W> {
    fn write<D: Weight>(&mut self, subject: &Subject, row: Row<D>) -> Result<(), Error> {
        self.stage.report(self.written, self.total)?;
        let (separator, [x, y]) = (if self.written == 0 { "" } else { "," }, subject.position);
        self.written += 1;
        writeln!(self.out, "{separator}")?;
        write!(
            self.out,
            r#"{{"type":"Feature","geometry":{{"type":"Point","coordinates":[{x},{y}]}}"#
        )?;
        write!(self.out, r#","properties":{{"vertex":"#)?;
        self.write_id(subject.id, self.numeric_subjects)?;
        if let Some(name) = subject.name {
            write!(self.out, r#","name":"#)?;
            serde_json::to_writer(&mut *self.out, name).map_err(io::Error::from)?;
        }
        let mut entries = row.iter();
        (1..=self.map.k).try_for_each(|rank| self.write_entry(rank, entries.next()))?;
        Ok(self.out.write_all(b"}}")?)
    }

    /// Every feature has every column; a short row's are null.
    fn write_entry<D: Weight>(&mut self, rank: usize, entry: Option<(u32, D)>) -> io::Result<()> {
        write!(self.out, r#","neighbor_{rank}":"#)?;
        match entry {
            Some((at, _)) => {
                self.write_id(self.map.neighbor_ids().id(at), self.numeric_neighbors)?
            }
            None => self.out.write_all(b"null")?,
        }
        if self.has_names {
            write!(self.out, r#","name_{rank}":"#)?;
            let name = entry.and_then(|(neighbor, _)| self.map.neighbor_name(neighbor));
            serde_json::to_writer(&mut *self.out, &name)?;
        }
        write!(self.out, r#","distance_{rank}":"#)?;
        match entry {
            Some((_, distance)) if D::IS_WHOLE => write!(self.out, "{distance}"),
            _ => {
                Ok(serde_json::to_writer(&mut *self.out, &entry.map(|(_, d)| rounded(d.to_f64())))?)
            }
        }
    }

    fn write_id(&mut self, id: Id, as_number: bool) -> io::Result<()> {
        match id {
            Id::Text(text) => Ok(serde_json::to_writer(&mut *self.out, text)?),
            Id::Number(number) if as_number => write!(self.out, "{number}"),
            Id::Number(number) => write!(self.out, r#""{number}""#),
        }
    }
}

fn are_safe_numbers(ids: &Ids) -> bool {
    ids.iter()
        .all(|id| matches!(id, Id::Number(n) if n.unsigned_abs() <= LARGEST_SAFE_INTEGER.into()))
}
