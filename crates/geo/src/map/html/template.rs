//! Puts the styles, the data and the script into the page's template.
//!
//! Text from the data enters only as JSON or base64, and the script shows it only as text.

use std::io::{BufWriter, Write};

use base64::{Engine, engine::general_purpose::STANDARD};
use knear_engine::Stage;
use serde_json::Value;

use super::column::Column;
use super::directory::embedded;
use crate::Error;

const TEMPLATE: &str = include_str!("../../../page/page.html");
const STYLES: &str = include_str!("../../../page/page.css");
/// Each module follows those it imports, so that they run as one with the imports taken out.
const MODULES: &[&str] = &[
    include_str!("../../../page/data.js"),
    include_str!("../../../page/column.js"),
    include_str!("../../../page/blocks.js"),
    include_str!("../../../page/spots.js"),
    include_str!("../../../page/streets.js"),
    include_str!("../../../page/accesses.js"),
    include_str!("../../../page/neighbors.js"),
    include_str!("../../../page/records.js"),
    include_str!("../../../page/catchments.js"),
    include_str!("../../../page/category.js"),
    include_str!("../../../page/format.js"),
    include_str!("../../../page/hues.js"),
    include_str!("../../../page/colouring.js"),
    include_str!("../../../page/heap.js"),
    include_str!("../../../page/network.js"),
    include_str!("../../../page/routes.js"),
    include_str!("../../../page/view.js"),
    include_str!("../../../page/trace.js"),
    include_str!("../../../page/paint.js"),
    include_str!("../../../page/selection.js"),
    include_str!("../../../page/stage.js"),
    include_str!("../../../page/gestures.js"),
    include_str!("../../../page/pick.js"),
    include_str!("../../../page/panel.js"),
    include_str!("../../../page/figures.js"),
    include_str!("../../../page/main.js"),
];
/// The bytes between two reports of progress. A multiple of 3, so base64 pads only the last.
const CHUNK: usize = 3 << 18;

/// No less than the bytes of a page without its data.
pub(super) fn size() -> usize {
    let lines = needed_lines(&[STYLES]).chain(needed_lines(MODULES));
    TEMPLATE.len() + lines.map(|line| line.len() + 1).sum::<usize>()
}

pub(super) fn write(
    about: &Value,
    columns: &[(String, Column)],
    out: &mut dyn Write,
    stage: Stage,
) -> Result<(), Error> {
    let mut out = BufWriter::new(out);
    let text = |files| needed_lines(files).collect::<Vec<_>>().join("\n");
    for line in TEMPLATE.lines() {
        match line.trim() {
            "<!-- styles -->" => writeln!(out, "<style>\n{}\n</style>", text(&[STYLES]))?,
            "<!-- data -->" => write_data(about, columns, &mut out, stage)?,
            "<!-- script -->" => {
                writeln!(out, "<script type=\"module\">\n{}\n</script>", text(MODULES))?
            }
            line => writeln!(out, "{line}")?,
        }
    }
    Ok(out.flush()?)
}

/// Without imports, lines of comment and indentation. So no import or string may span lines.
fn needed_lines(files: &'static [&'static str]) -> impl Iterator<Item = &'static str> {
    let lines = files.iter().flat_map(|file| file.lines()).map(str::trim_start);
    let mut is_in_comment = false;
    lines.filter(move |line| {
        let is_comment = is_in_comment || line.starts_with("/*");
        is_in_comment = is_comment && !line.ends_with("*/");
        !(is_comment || line.is_empty() || line.starts_with("//") || line.starts_with("import "))
    })
}

fn write_data(
    about: &Value,
    columns: &[(String, Column)],
    out: &mut dyn Write,
    stage: Stage,
) -> Result<(), Error> {
    writeln!(out, r#"<script type="application/json" id="about">{}</script>"#, embedded(about))?;
    let (mut done, total) = (0, columns.iter().map(|(_, column)| column.bytes().len()).sum());
    for (id, column) in columns.iter().filter(|(_, column)| column.size() > 0) {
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
