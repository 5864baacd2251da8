//! Puts the styles, the data and the script into the page's template.
//!
//! Text from the data enters only as JSON or base64, and the script shows it only as text.

use std::io::{self, BufWriter, Write};

use base64::{Engine, engine::general_purpose::STANDARD};
use knear_engine::{Direction, Progress, Stage};
use knear_graph::Weight;
use serde_json::{Value, json};

use super::column::Column;
use super::detail::{self, Detail};
use super::directory::embedded;
use super::notice::notice;
use super::rows::Precision;
use super::source::Source;
use crate::Error;
use crate::map::contents::Map;

const TEMPLATE: &str = include_str!("../../../page/page.html");
const STYLES: &str = include_str!("../../../page/page.css");
/// Each module follows those it imports, so that they run as one with the imports taken out.
const MODULES: &[&str] = &[
    include_str!("../../../page/data.js"),
    include_str!("../../../page/column.js"),
    include_str!("../../../page/blocks.js"),
    include_str!("../../../page/spots.js"),
    include_str!("../../../page/streets.js"),
    include_str!("../../../page/neighbors.js"),
    include_str!("../../../page/records.js"),
    include_str!("../../../page/format.js"),
    include_str!("../../../page/colouring.js"),
    include_str!("../../../page/view.js"),
    include_str!("../../../page/trace.js"),
    include_str!("../../../page/paint.js"),
    include_str!("../../../page/stage.js"),
    include_str!("../../../page/gestures.js"),
    include_str!("../../../page/pick.js"),
    include_str!("../../../page/panel.js"),
    include_str!("../../../page/main.js"),
];
/// The most bytes of a page, which a browser still opens in seconds.
const BUDGET: usize = 48_000_000;
/// Lowers the budget.
const BUDGET_VARIABLE: &str = "KNEAR_PAGE_BYTES";
/// More than the tags around the data, the notice and the counts take.
const SMALL_PARTS: usize = 2000;
/// The bytes between two reports of progress. A multiple of 3, so base64 pads only the last.
const CHUNK: usize = 3 << 18;

impl<W: Weight> Map<'_, W> {
    /// Writes the page. One that would exceed 48 MB keeps less detail, and says which.
    pub fn write_html(&self, out: impl Write) -> Result<(), Error> {
        self.write_page(out, Progress::new().begin("drawing")).map(drop)
    }

    /// Writes the page, and returns a sentence on what it leaves out, if anything. Nothing is
    /// written of a map that is too large.
    #[doc(hidden)]
    pub fn write_page(&self, out: impl Write, stage: Stage) -> Result<Option<String>, Error> {
        self.check()?;
        let budget = self.page_budget.map_or_else(budget_of_environment, Ok)?.min(BUDGET);
        let source = Source::of(self, stage.part(0.0, 0.25))?;
        let script: usize = MODULES.iter().map(|module| module.len()).sum();
        let title = embedded(&json!(self.title)).len();
        let fixed = TEMPLATE.len() + STYLES.len() + script + title + SMALL_PARTS;
        let detail = detail::within(&source, budget.saturating_sub(fixed), stage.part(0.25, 0.9))?;
        let detail = detail.ok_or(Error::PageTooLarge { budget })?;

        let notice = notice(&source, &detail, budget);
        let (places, neighbors) =
            detail.directory.encode(detail.markers.count, detail.outline.grid);
        let mut about = about(self, &source, &detail);
        about["notice"] = json!(notice);
        about["places"] = Value::Array(places);
        let (origins, origin_records) = &detail.origins.written;
        let columns = [
            ("vertex-spots", &detail.outline.spots),
            ("vertex-index", &detail.rows.written.index),
            ("vertex-records", &detail.rows.written.bodies),
            ("origin-spots", &origins.column),
            ("origin-index", &origin_records.index),
            ("origin-records", &origin_records.bodies),
            ("streets", &detail.outline.streets),
            ("neighbors", &neighbors),
        ];
        write(&about, &columns, &mut BufWriter::new(out), stage.part(0.9, 1.0))?;
        Ok(notice)
    }
}

fn budget_of_environment() -> Result<usize, Error> {
    let Some(value) = std::env::var_os(BUDGET_VARIABLE) else { return Ok(BUDGET) };
    let value = value.to_string_lossy().into_owned();
    let (what, expected) = ("a size for KNEAR_PAGE_BYTES", "a number of bytes, such as 5000000");
    value.parse().map_err(|_| Error::Option { value, what, expected })
}

fn about<W: Weight>(map: &Map<W>, source: &Source, detail: &Detail) -> Value {
    json!({
        "title": map.title,
        "k": map.k,
        "inbound": map.direction == Direction::Inbound,
        "unit": source.unit,
        "credit": map.credit_openstreetmap,
        "mercator": source.projection.mercator(),
        "step": f64::from(detail.outline.grid.step),
        "rounded": detail.precision == Precision::Whole,
        "placesAreVertices": source.are_neighbors_vertices,
        "totals": {
            "vertices": source.points.len(),
            "origins": source.origin_points.len(),
            "places": source.markers.len(),
        },
        "kept": {
            "vertices": detail.outline.vertices.len(),
            "rows": detail.rows.count,
            "origins": detail.origins.count,
            "streets": detail.outline.street_count,
            "bends": detail.outline.bend_count,
        },
    })
}

fn write(
    about: &Value,
    columns: &[(&str, &Column)],
    out: &mut dyn Write,
    stage: Stage,
) -> Result<(), Error> {
    for line in TEMPLATE.lines() {
        match line.trim() {
            "<!-- styles -->" => writeln!(out, "<style>\n{STYLES}</style>")?,
            "<!-- data -->" => write_data(about, columns, out, stage)?,
            "<!-- script -->" => write_script(out)?,
            _ => writeln!(out, "{line}")?,
        }
    }
    Ok(out.flush()?)
}

fn write_data(
    about: &Value,
    columns: &[(&str, &Column)],
    out: &mut dyn Write,
    stage: Stage,
) -> Result<(), Error> {
    writeln!(out, r#"<script type="application/json" id="about">{}</script>"#, embedded(about))?;
    let (mut done, total) = (0, columns.iter().map(|(_, column)| column.bytes().len()).sum());
    for (id, column) in columns {
        write!(out, r#"<script type="application/octet-stream" id="{id}">"#)?;
        for chunk in column.bytes().chunks(CHUNK) {
            out.write_all(STANDARD.encode(chunk).as_bytes())?;
            done += chunk.len();
            stage.report(done, total)?;
        }
        writeln!(out, "</script>")?;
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
