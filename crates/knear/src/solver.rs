//! A graph in each weight type that it is solved in, and prepared when that is wanted.

use std::sync::OnceLock;

use knear_engine::{Error, Prepared, PreparedBuilder, Query, Table};
use knear_graph::{AnyGraph, Graph, Number, Weight};

use crate::MaxDistance;

/// What a network has worked out so far. Clones of the network share it.
#[derive(Debug, Default)]
pub(crate) struct Solvers {
    whole: OnceLock<Solver<u64>>,
    float: OnceLock<Solver<f64>>,
}

/// The solver of one weight type.
pub(crate) enum AnySolver<'a> {
    Whole(&'a Solver<u64>),
    Float(&'a Solver<f64>),
}

impl Solvers {
    /// The solver of `graph`: an exact one, unless the weights or the offsets have fractions.
    pub(crate) fn pick(
        &self,
        graph: &AnyGraph,
        whole_offsets: bool,
    ) -> Result<AnySolver<'_>, Error> {
        Ok(match graph {
            AnyGraph::Whole(graph) if whole_offsets => {
                AnySolver::Whole(get_or_make(&self.whole, || {
                    Ok::<_, Error>(Solver::new(graph.clone()))
                })?)
            }
            _ => AnySolver::Float(get_or_make(&self.float, || graph.to_float().map(Solver::new))?),
        })
    }
}

/// Holds no lock while making the value, so that a cancelled or forked caller blocks nobody.
pub(crate) fn get_or_make<T, E>(
    cell: &OnceLock<T>,
    make: impl FnOnce() -> Result<T, E>,
) -> Result<&T, E> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

#[derive(Debug)]
pub(crate) struct Solver<W> {
    graph: Graph<W>,
    prepared: OnceLock<Prepared<W>>,
}

impl<W: Weight> Solver<W> {
    fn new(graph: Graph<W>) -> Self {
        Self { graph, prepared: OnceLock::new() }
    }

    /// Takes the prepared form from a stored cache, and tells whether that could be used.
    pub(crate) fn restore(&self, cache: &[u8]) -> bool {
        Prepared::from_bytes(&self.graph, cache).is_some_and(|it| self.prepared.set(it).is_ok())
    }

    pub(crate) fn prepared(&self, builder: &PreparedBuilder) -> Result<&Prepared<W>, Error> {
        get_or_make(&self.prepared, || builder.build(&self.graph))
    }

    /// Runs `query`, on the prepared form if there is a `builder` for it.
    pub(crate) fn run(
        &self,
        query: &Query<W>,
        builder: Option<&PreparedBuilder>,
    ) -> Result<Table<W>, Error> {
        match builder {
            Some(builder) => query.run_prepared(self.prepared(builder)?),
            None => query.run(&self.graph),
        }
    }
}

/// A weight type, with the way to it from numbers of no type.
pub(crate) trait Distance: Weight {
    /// The number, which is whole if this type is.
    fn of(number: Number) -> Self;

    fn limit(max_distance: MaxDistance) -> Option<Self>;

    fn to_number(self) -> Number;
}

impl Distance for u64 {
    fn of(number: Number) -> Self {
        number.as_whole().expect("whole weights are picked only where all numbers are whole")
    }

    fn limit(max_distance: MaxDistance) -> Option<Self> {
        max_distance.whole
    }

    fn to_number(self) -> Number {
        self.into()
    }
}

impl Distance for f64 {
    fn of(number: Number) -> Self {
        number.to_f64()
    }

    fn limit(max_distance: MaxDistance) -> Option<Self> {
        max_distance.given.map(Number::to_f64)
    }

    fn to_number(self) -> Number {
        self.try_into().expect("graphs, terminals and tables hold only valid numbers")
    }
}
