//! The engines that are built for speed.

use knear_graph::Weight;

use crate::paper::{self, Sampling};
use crate::{Engine, Error, HeapKind, problem::Problem, rows::Rows};

#[derive(Debug)]
pub(crate) struct Hierarchy;

pub(crate) fn solve<W: Weight>(
    problem: &Problem<W>,
    _: Engine,
    _: Option<&Hierarchy>,
) -> Result<(Rows, Engine), Error> {
    let sampling = Sampling { seed: 0, failure_probability: 0.5 };
    Ok((paper::solve(problem, Engine::FirstTry, HeapKind::Binary, sampling)?, Engine::FirstTry))
}
