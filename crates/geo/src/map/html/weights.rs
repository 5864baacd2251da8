//! The weight of each street each way, by which the page finds routes. `page/network.js` reads them.

use knear_graph::streets::Street;

use super::column::Column;
use super::numbers::Placed;
use super::rows::float_code;

/// The codes of the weights from the first end and back, or [`CLOSED`].
#[derive(Clone, Copy)]
pub(super) struct Weights([u32; 2]);

const CLOSED: u32 = u32::MAX;

impl Weights {
    pub(super) fn of(Street { weights, is_dead_end, .. }: &Street) -> Self {
        // As in snapping, what goes into a dead end comes out the same way.
        let either = weights[0].min(weights[1]);
        let weights = weights.map(|it| if *is_dead_end && it.is_infinite() { either } else { it });
        Self(weights.map(|it| if it.is_finite() { float_code(it) } else { CLOSED }))
    }
}

/// For each street three flags, for an open way forth, one back, and their being alike; then each
/// weight that those leave unsaid.
pub(super) fn encode(weights: &[Weights], order: &[Placed]) -> Column {
    let (mut column, mut last) = (Column::default(), 0);
    for placed in order {
        let Weights([a, b]) = weights[placed.line as usize];
        let [forth, back] = if placed.is_turned { [b, a] } else { [a, b] };
        let [is_forth, is_back, are_alike] = [forth != CLOSED, back != CLOSED, forth == back];
        column.number(u32::from(is_forth) | u32::from(is_back) << 1 | u32::from(are_alike) << 2);
        if is_forth {
            column.change(&mut last, forth);
        }
        if is_back && !are_alike {
            column.change(&mut last, back);
        }
    }
    column
}
