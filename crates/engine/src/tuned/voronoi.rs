//! The wave for k = 1, with events only roughly in order: in bands of distance, first in, first out.
//!
//! A vertex whose entry improves is simply visited again, so any order ends in the same answer.
//! Rough order costs a few such visits, and saves sorting and lets memory reads overlap.

use knear_graph::Weight;

use super::keys::pack;
use super::prefetch::prefetch;
use super::radix_queue::Event;
use crate::Error;
use crate::problem::Problem;
use crate::rows::Rows;

/// Events beyond the last band wait in it.
const BANDS: usize = 256;
const RELAXATIONS_PER_ARC: usize = 3;
const LOOK_AHEAD: usize = 8;
const WEIGHTS_SAMPLED: usize = 256;
const EVENTS_PER_REPORT: usize = 1 << 14;

/// Improves one-slot rows that hold their entrances. Returns whether they are final; if the budget
/// ran out first they still hold lengths of real paths.
pub(super) fn settle<W: Weight>(problem: &Problem<W>, rows: &mut Rows) -> Result<bool, Error> {
    let graph = problem.away_from_terminals()?;
    let (terminals, distances) = (&mut rows.neighbors[..], &mut rows.distances[..]);
    let (offsets, heads, weights) = graph.adjacency();
    let bands_per_unit = 1.0 / typical_weight(weights);
    let band_of = |distance: W| (distance.to_f64() * bands_per_unit) as i64;
    let mut bands = vec![Vec::new(); BANDS];
    let mut waiting = 0;
    for entrance in problem.entrances() {
        let band = band_of(entrance.offset).min(BANDS as i64 - 1);
        bands[band as usize].push(Event::new(
            entrance.offset.to_key(),
            entrance.terminal,
            entrance.vertex,
        ));
        waiting += 1;
    }
    let size = graph.arc_count() + graph.vertex_count() + waiting;
    let (mut work, mut next_report, mut band, mut due) = (0, 0, 0, Vec::<Event>::new());
    while waiting > 0 {
        while bands[band as usize % BANDS].is_empty() {
            band += 1;
        }
        std::mem::swap(&mut due, &mut bands[band as usize % BANDS]);
        waiting -= due.len();
        for (index, &event) in due.iter().enumerate() {
            if let Some(far) = due.get(index + 2 * LOOK_AHEAD) {
                prefetch(offsets, far.vertex() as usize);
                prefetch(distances, far.vertex() as usize);
                prefetch(terminals, far.vertex() as usize);
                let first_arc = offsets[due[index + LOOK_AHEAD].vertex() as usize] as usize;
                prefetch(heads, first_arc);
                prefetch(weights, first_arc);
                prefetch(weights, first_arc + 3);
            }
            let (vertex, terminal) = (event.vertex(), event.terminal());
            if (distances[vertex as usize], terminals[vertex as usize])
                != (event.distance(), terminal)
            {
                continue;
            }
            let arcs = graph.arcs_from(vertex);
            work += arcs.len() + 1;
            for (head, weight) in arcs {
                let Some(distance) = problem.extend(W::from_key(event.distance()), weight) else {
                    continue;
                };
                let (key, known) = (distance.to_key(), distances[head as usize]);
                if key <= known && pack(key, terminal) < pack(known, terminals[head as usize]) {
                    (distances[head as usize], terminals[head as usize]) = (key, terminal);
                    let later = band_of(distance).clamp(band, band + BANDS as i64 - 1);
                    bands[later as usize % BANDS].push(Event::new(key, terminal, head));
                    waiting += 1;
                }
            }
            if work > next_report {
                if work > RELAXATIONS_PER_ARC * size + EVENTS_PER_REPORT {
                    return Ok(false);
                }
                problem.stage.report(work, size + size / 4)?;
                next_report = work + EVENTS_PER_REPORT;
            }
        }
        due.clear();
    }
    Ok(true)
}

/// The median of a sample of the weights above zero.
fn typical_weight<W: Weight>(weights: &[W]) -> f64 {
    let sample = weights.iter().step_by(weights.len() / WEIGHTS_SAMPLED + 1);
    let mut sample: Vec<_> = sample.map(|weight| weight.to_f64()).filter(|&w| w > 0.0).collect();
    sample.sort_by(f64::total_cmp);
    sample.get(sample.len() / 2).copied().unwrap_or(1.0)
}
