//! The lines of a file's edges.

use knear_graph::streets::{count_misfits, positions_of_ends};
use knear_graph::{Coordinates, LabeledGraph, memory};

use crate::error::{Place, Quoted};
use crate::geometry::{Geometry, Line};
use crate::roles::likely_system;
use crate::{Report, Warning, WarningKind};

const BYTES_TO_LOCATE_A_VERTEX: usize = 128;

/// Reads geometry cells, and remembers those that hold no line.
#[derive(Default)]
pub(super) struct Shapes {
    unusable: usize,
    first_unusable: String,
    srid: Option<u32>,
}

impl Shapes {
    /// The line in `cell`, or nothing for a straight edge.
    pub(super) fn line(&mut self, cell: &str) -> Line {
        let is_gap =
            ["", "nan", "na", "none", "null"].iter().any(|gap| gap.eq_ignore_ascii_case(cell));
        if is_gap || cell.ends_with("EMPTY") {
            return Line::new();
        }
        let geometry = Geometry::parse(cell.as_bytes()).unwrap_or_default();
        self.srid = self.srid.or(geometry.srid);
        geometry.into_line().unwrap_or_else(|| {
            if self.unusable == 0 {
                self.first_unusable = Quoted(cell).to_string();
            }
            self.unusable += 1;
            Line::new()
        })
    }

    /// Gives `graph` its `coordinates`, or else those of its lines' ends, in the `crs` of the file.
    pub(super) fn locate(
        self,
        graph: LabeledGraph,
        coordinates: Option<Coordinates>,
        crs: Option<String>,
        (place, report): (&Place, &mut Report),
    ) -> Result<LabeledGraph, knear_graph::Error> {
        let mut warn = |message: String| {
            report.warnings.push(Warning::new(place.clone(), WarningKind::Skipped, message));
        };
        if self.unusable > 0 {
            let Self { unusable, first_unusable, .. } = &self;
            warn(format!(
                "took {unusable} of the edges as straight, since their geometry is not one line in \
                 WKT or WKB; the first is {first_unusable}"
            ));
        }
        let streets = graph.listed_streets();
        let coordinates = match coordinates {
            Some(coordinates) => {
                misfit_warning(&graph, &coordinates).into_iter().for_each(&mut warn);
                coordinates
            }
            None if streets.points().is_empty() => return Ok(graph),
            None => {
                memory::ensure_room(graph.ids().len() * BYTES_TO_LOCATE_A_VERTEX)?;
                let Some(ends) = positions_of_ends(streets, graph.ids().len()) else {
                    return Ok(graph);
                };
                report.is_system_guessed = true;
                Coordinates::new(likely_system(&ends), ends)?
            }
        };
        match crs.or(self.srid.map(|code| format!("EPSG:{code}"))) {
            Some(crs) => graph.with_coordinates(coordinates.with_crs(&crs)),
            None => graph.with_coordinates(coordinates),
        }
    }
}

/// Says how many of the graph's lines do not go with these `coordinates`, if any do not.
pub fn misfit_warning(graph: &LabeledGraph, coordinates: &Coordinates) -> Option<String> {
    let count = count_misfits(graph.listed_streets(), coordinates.positions());
    (count > 0).then(|| {
        format!(
            "took {count} of the edges as straight, since their geometry is far from their \
             vertices; give both in one coordinate system"
        )
    })
}
