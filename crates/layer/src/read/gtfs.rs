//! The stops of a GTFS feed, whose table also lists stations, their doors and their corridors.

use knear_graph::message::Message;
use knear_io::{Table, geometry::Geometry};

use super::request::Request;
use crate::error::quoted;
use crate::{Error, Layer};

const COLUMNS: [&str; 3] = ["locationtype", "stoplon", "stoplat"];

/// The columns of the kind and the position, if `table` has them. One with no kinds is like any
/// other table of points.
pub(super) fn columns(table: &Table) -> Option<[usize; 3]> {
    let plain = |name: &String| name.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
    let [kind, x, y] = COLUMNS.map(|own| table.names().iter().position(|name| plain(name) == own));
    Some([kind?, x?, y?])
}

/// Only stops and platforms are places, so that a station does not count several times.
pub(super) fn read(table: Table, own: [usize; 3], request: &Request) -> Result<Layer, Error> {
    let mut layer = Layer::new("GTFS stops", table.names().to_vec());
    layer.crs = Some("EPSG:4326".into());
    let needed = (0..layer.names.len()).filter(|&column| request.needs(&layer.names[column]));
    let (columns, mut others): (Vec<_>, _) = (own.into_iter().chain(needed).collect(), 0);
    let report = table.for_each(&columns, |cells| {
        if !matches!(cells[0], "" | "0" | "0.0") {
            others += 1;
            return Ok(());
        }
        let position = [degrees(cells[1], 180.0)?, degrees(cells[2], 90.0)?];
        let mut cells = columns.iter().zip(cells).skip(own.len());
        let pushed = cells.try_for_each(|(&column, cell)| layer.push_cell(column, cell));
        let point = Geometry { lines: vec![vec![position]], ..Geometry::default() };
        pushed.and_then(|()| layer.push_feature(point)).map_err(|error| error.to_string().into())
    })?;
    layer.warnings_with_file.extend_from_slice(report.warnings());
    if others > 0 {
        let warning = format!(
            "left out {others} of the rows, whose location_type is not that of a stop or a platform"
        );
        if layer.is_empty() {
            return Err(Error::input(format!("{warning}; to keep them, remove that column")));
        }
        layer.warnings.push(warning.into());
    }
    Ok(layer)
}

fn degrees(cell: &str, limit: f64) -> Result<f64, Message> {
    let value = cell.replace(',', ".").parse().ok().filter(|value: &f64| value.abs() <= limit);
    value.ok_or_else(|| {
        format!("{} is not degrees between ±{limit}; correct or remove the stop", quoted(cell))
            .into()
    })
}
