//! Draws the streets more and more coarsely, until they fit their share of a page.

use knear_engine::Stage;

use super::base::Base;
use super::chains::joined;
use super::grid::Grid;
use super::outline::Outline;
use crate::Error;

/// The finest reduced grid has about this many steps to a straight piece of street.
const STEPS_A_PIECE: f32 = 8.0;
/// How often its step may double. Beyond that, streets would not look like streets.
const MOST_DOUBLINGS: u32 = 6;
/// The steps along a street after which a vertex is kept for its colour.
const STEPS_A_COLOUR: f32 = 256.0;
/// Lower bounds, which spare attempts that must fail.
const LEAST_BYTES_A_CELL: usize = 2;
const LEAST_BYTES_A_LINE: usize = 4;

/// The least that an outline of every vertex takes.
pub(super) fn least_size(base: &Base) -> usize {
    base.points.len() * LEAST_BYTES_A_CELL + base.lines.list.len() * LEAST_BYTES_A_LINE
}

/// The finest reduced outline that fits `room`, with `bytes_a_vertex` to spare for colours.
pub(super) fn coarsened(
    base: &Base,
    room: usize,
    bytes_a_vertex: usize,
    mut stage: Stage,
) -> Result<Option<Outline>, Error> {
    let size = |outline: &Outline| outline.size() + outline.vertices.len() * bytes_a_vertex;
    let finest = base.grid_of(STEPS_A_PIECE);
    let mut attempt = |doublings: u32, steps_a_colour: f32| {
        let grid = Grid { step: finest.step * (doublings as f32).exp2() };
        let limits = [grid.step, grid.step * steps_a_colour];
        let lines = joined(&base.lines, &base.points, limits, stage.part(0.0, 0.3))?;
        let outline = Outline::reduced(base, &lines, grid, stage.part(0.3, 0.7));
        // There is no telling how many attempts follow.
        stage = stage.part(0.7, 1.0);
        outline
    };
    if least_size(base) + base.points.len() * bytes_a_vertex <= room {
        let of_every_vertex = attempt(0, 0.0)?;
        if size(&of_every_vertex) <= room {
            return Ok(Some(of_every_vertex));
        }
    }
    let mut doublings = 0;
    loop {
        let outline = attempt(doublings, STEPS_A_COLOUR)?;
        if size(&outline) <= room {
            return Ok(Some(outline));
        } else if doublings == MOST_DOUBLINGS {
            return Ok(None);
        }
        // Until junctions merge, a doubling saves little.
        doublings = MOST_DOUBLINGS.min(doublings + if size(&outline) > 2 * room { 2 } else { 1 });
    }
}
