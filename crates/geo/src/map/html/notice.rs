//! Says what a page leaves out.

use super::detail::{Detail, Thinned};
use super::grid::Grid;
use super::rows::Precision;
use super::source::Source;

pub(super) fn notice(source: &Source, detail: &Detail, budget: usize) -> Option<String> {
    let (grid, vertex_count) = (source.outline.grid, source.base.points.len());
    // Straightening moves a line by up to a step, and the grid by less than another.
    let drawn =
        |what, grid: Grid| format!("{what} are drawn to within {}", length(2.0 * grid.step));
    let mut parts = Vec::new();
    if !source.outline.is_whole() {
        parts.extend([drawn("streets", grid), "a click draws no routes".into()]);
    }
    match &detail.areas {
        Some(areas) => parts.extend(areas.is_coarsened.then(|| drawn("catchments", areas.grid))),
        None => parts.push("catchments are left out".into()),
    }
    let coloured = source.outline.vertices.len();
    if coloured < vertex_count {
        let some = some_of(coloured, vertex_count);
        parts.push(format!("colours are exact at {some} vertices and blend between those"));
    }
    let sets = [
        ("vertices can be clicked for their rows", kept(&detail.rows, vertex_count, grid)),
        ("origins are shown", kept(&detail.origins, source.origin_points.len(), grid)),
        ("places have a dot", kept(&detail.markers, source.markers.len(), grid)),
    ];
    for (what, kept) in sets {
        if let Some((some, spacing)) = kept {
            parts.push(format!("{some} {what}{spacing}"));
        }
    }
    if let (Precision::Whole, Some(unit)) = (detail.precision, source.base.unit) {
        parts.push(format!("distances are rounded to whole {unit}"));
    }
    let megabytes = budget as f64 / 1e6;
    let list = parts.join("; ");
    (!list.is_empty())
        .then(|| format!("to stay within {megabytes} MB the page keeps less detail: {list}"))
}

/// How many points are kept and how far apart, unless all are.
fn kept<T>(set: &Thinned<T>, total: usize, grid: Grid) -> Option<(String, String)> {
    let spacing =
        set.thinning.side(grid).map(|side| format!(", one to a square of {}", length(side)));
    (set.count < total).then(|| (some_of(set.count, total), spacing.unwrap_or_default()))
}

fn some_of(count: usize, total: usize) -> String {
    format!("{} of {}", grouped(count), grouped(total))
}

fn grouped(count: usize) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

fn length(metres: f32) -> String {
    if metres < 10_000.0 { format!("{metres} m") } else { format!("{:.0} km", metres / 1000.0) }
}
