use std::io::{self, Write};

use knear_graph::{AnyGraph, Graph, Ids, LabeledGraph, Vertex, Weight, memory};

use super::blocks::write_blocks;
use super::digits::push_exact;
use super::id_cells::{IdCells, delimiter, guard_warning};
use super::numbering::{count_from_one, matrix_banner, push_entry, renumbered_warning, write_key};
use crate::error::Quoted;
use crate::read::float_ids;
use crate::text::trim;
use crate::{Error, Format, Output, Warning, WarningKind, error::Fault};

/// Writes a graph as an edge table, DIMACS or Matrix Market. Weights read back exactly, and
/// whatever else the format cannot hold gets a warning.
#[derive(Clone, Copy, Debug)]
pub struct GraphWriter<'a> {
    graph: &'a LabeledGraph,
    threads: usize,
    formula_guard: bool,
}

impl Format {
    /// Whether a [`GraphWriter`] writes this format: all but GraphML.
    pub fn writes_graphs(self) -> bool {
        self != Self::GraphMl && (self != Self::Parquet || cfg!(feature = "parquet"))
    }
}

impl<'a> GraphWriter<'a> {
    /// A writer on one thread.
    pub fn new(graph: &'a LabeledGraph) -> Self {
        Self { graph, threads: 1, formula_guard: true }
    }

    /// Formats text on this many threads. The bytes do not depend on it.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Whether, in CSV and TSV, an id that a spreadsheet would run gets an apostrophe. It is on.
    #[must_use]
    pub fn formula_guard(self, formula_guard: bool) -> Self {
        Self { formula_guard, ..self }
    }

    /// Writes the graph and commits `output`.
    pub fn write(&self, format: Format, mut output: Output) -> Result<Vec<Warning>, Error> {
        if !format.writes_graphs() {
            let message = format!("a graph cannot be written as {format}; use .csv, .gr or .mtx");
            return Err(output.place.error(Fault::unsupported(message)));
        }
        let warnings = match self.graph.graph() {
            AnyGraph::Whole(graph) => self.write_arcs(graph, format, &mut output),
            AnyGraph::Float(graph) => self.write_arcs(graph, format, &mut output),
        };
        let mut warnings = warnings.map_err(|error| output.place.error(error))?;
        let dropped = match (self.graph.coordinates(), self.graph.unit()) {
            (Some(_), Some(_)) => Some("the coordinates or the weights' unit"),
            (Some(_), None) => Some("the coordinates"),
            (None, _) if !self.graph.listed_streets().points().is_empty() => Some("the shapes"),
            (None, unit) => unit.map(|_| "the weights' unit"),
        };
        warnings.extend(dropped.map(|dropped| {
            lossy(&output, format!("this format does not keep {dropped}; a .knear file does"))
        }));
        output.commit().map(|()| warnings)
    }

    fn write_arcs<W: Weight>(
        &self,
        graph: &Graph<W>,
        format: Format,
        out: &mut Output,
    ) -> io::Result<Vec<Warning>> {
        if matches!(format, Format::Dimacs | Format::MatrixMarket) {
            return self.write_numbered(graph, format == Format::Dimacs, out);
        }
        memory::ensure_room(graph.vertex_count())?;
        let rows = EdgeRows::new(graph);
        let mut warnings: Vec<_> = match format {
            #[cfg(feature = "parquet")]
            Format::Parquet => self.write_parquet(&rows, out).map(|()| Vec::new())?,
            _ => self.write_text(&rows, format, out)?.into_iter().collect(),
        };
        let isolated = rows.is_isolated.iter().filter(|&&is_isolated| is_isolated).count();
        if isolated > 0 {
            let message =
                format!("vertices without arcs ({isolated}) are kept as loops of weight 0");
            warnings.push(lossy(out, message));
        }
        if let Some(id) = unstable_id(self.graph.ids()) {
            let message = format!(
                "the id {} will not read back as it is; a .knear file keeps it",
                Quoted(id)
            );
            warnings.push(lossy(out, message));
        }
        Ok(warnings)
    }

    fn write_text<W: Weight>(
        &self,
        rows: &EdgeRows<'_, W>,
        format: Format,
        out: &mut Output,
    ) -> io::Result<Option<Warning>> {
        let delimiter = delimiter(format);
        let is_list = format == Format::EdgeList;
        let header = ["source", "target", "weight"].join(&char::from(delimiter).to_string());
        writeln!(out, "{}{header}", if is_list { "# " } else { "" })?;
        let ids = IdCells::new(self.graph.ids(), delimiter, self.formula_guard && !is_list)?;
        self.write_by_tail(rows.graph, out, |tail, text| {
            for (tail, head, weight) in rows.of(tail) {
                ids.push(text, tail);
                ids.push(text, head);
                push_exact(text, weight);
                text.push(b'\n');
            }
        })?;
        Ok(guard_warning(&ids.guarded(rows.graph.vertices()), &out.place))
    }

    #[cfg(feature = "parquet")]
    fn write_parquet<W: Weight>(&self, rows: &EdgeRows<'_, W>, out: &mut Output) -> io::Result<()> {
        use super::parquet::{self, Values};
        let columns = [
            ("source", Values::ids(self.graph.ids())?),
            ("target", Values::ids(self.graph.ids())?),
            ("weight", Values::weights(rows.graph.arcs().map(|(.., weight)| weight))),
        ];
        let count = rows.graph.vertex_count();
        let degree = rows.graph.arc_count() / count.max(1) + 1;
        parquet::write(out, &columns, count, degree, self.threads, |tail| {
            rows.of(tail as Vertex).map(|(a, b, weight)| [a.into(), b.into(), weight.to_key()])
        })
    }

    fn write_numbered<W: Weight>(
        &self,
        graph: &Graph<W>,
        is_dimacs: bool,
        out: &mut Output,
    ) -> io::Result<Vec<Warning>> {
        let (vertices, arcs, ids) = (graph.vertex_count(), graph.arc_count(), self.graph.ids());
        let (opening, comment, arc_mark) = if is_dimacs {
            (format!("p sp {vertices} {arcs}"), "c vertex", "a ")
        } else {
            (matrix_banner::<W>(), "% vertex", "")
        };
        let mut warnings = Vec::new();
        writeln!(out, "{opening}")?;
        if !count_from_one(ids) {
            write_key(out, comment, ids.iter())?;
            warnings.push(renumbered_warning(&out.place));
        }
        if !is_dimacs {
            writeln!(out, "{vertices} {vertices} {arcs}")?;
        } else if !W::IS_WHOLE {
            warnings
                .push(lossy(out, "other programs expect whole-number weights in DIMACS".into()));
        }
        self.write_by_tail(graph, out, |tail, text| {
            for (head, weight) in graph.arcs_from(tail) {
                text.extend_from_slice(arc_mark.as_bytes());
                push_entry(text, tail.into(), head, weight);
            }
        })?;
        Ok(warnings)
    }

    fn write_by_tail<W: Weight>(
        &self,
        graph: &Graph<W>,
        out: &mut Output,
        push: impl Fn(Vertex, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        let degree = graph.arc_count() / graph.vertex_count().max(1);
        write_blocks(out, graph.vertex_count(), degree, self.threads, |tails, text| {
            tails.for_each(|tail| push(tail as Vertex, text));
        })
    }
}

fn lossy(output: &Output, message: String) -> Warning {
    Warning::new(output.place.clone(), WarningKind::Lossy, message)
}

/// An id that reading a table would tidy.
fn unstable_id(ids: &Ids) -> Option<&str> {
    let are_floats = float_ids::are_floats(ids);
    float_ids::texts(ids).find(|&id| {
        id.is_empty()
            || trim(id) != id
            || id.contains(['\r', '\0'])
            || (are_floats && float_ids::whole_value(id).is_some())
    })
}

/// The rows of an edge table: the arcs, and a loop for each vertex that would otherwise be lost.
struct EdgeRows<'a, W> {
    graph: &'a Graph<W>,
    is_isolated: Vec<bool>,
}

impl<'a, W: Weight> EdgeRows<'a, W> {
    fn new(graph: &'a Graph<W>) -> Self {
        let mut is_isolated = vec![true; graph.vertex_count()];
        for (tail, head, _) in graph.arcs() {
            (is_isolated[tail as usize], is_isolated[head as usize]) = (false, false);
        }
        Self { graph, is_isolated }
    }

    fn of(&self, tail: Vertex) -> impl Iterator<Item = (Vertex, Vertex, W)> + Clone {
        let stand_in = self.is_isolated[tail as usize].then_some((tail, W::ZERO));
        self.graph.arcs_from(tail).chain(stand_in).map(move |(head, weight)| (tail, head, weight))
    }
}
