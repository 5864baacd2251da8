//! Keyword arguments, which arrive as dictionaries.

use std::{fmt::Display, path::PathBuf, str::FromStr};

use knear::{MaxDistance, OpenOptions, Request, SaveOptions, Unit};
use pyo3::prelude::*;

use crate::messages::Failure;

const UNITS: [(&str, Unit); 3] =
    [("metres", Unit::Metres), ("meters", Unit::Metres), ("seconds", Unit::Seconds)];

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Reading {
    format: Option<String>,
    source: Option<String>,
    target: Option<String>,
    weight: Option<String>,
    reverse_weight: Option<String>,
    oneway: Option<String>,
    tolerance: Option<f64>,
    header: bool,
    undirected: bool,
    nodes: Option<PathBuf>,
    unit: Option<String>,
    profile: Option<String>,
    crs: Option<String>,
    ferries: bool,
    threads: usize,
}

impl Reading {
    pub(crate) fn options(self) -> Result<OpenOptions, Failure> {
        Ok(OpenOptions::new()
            .given(parse(self.format)?, OpenOptions::format)
            .given(self.source.as_deref(), OpenOptions::source)
            .given(self.target.as_deref(), OpenOptions::target)
            .given(self.weight.as_deref(), OpenOptions::weight)
            .given(self.reverse_weight.as_deref(), OpenOptions::reverse_weight)
            .given(self.oneway.as_deref(), OpenOptions::oneway)
            .given(self.tolerance, OpenOptions::tolerance)
            .headerless(!self.header)
            .undirected(self.undirected)
            .given(self.nodes, OpenOptions::nodes)
            .given(self.unit.as_deref().map(parse_unit).transpose()?, OpenOptions::unit)
            .given(parse(self.profile)?, OpenOptions::profile)
            .given(self.crs.as_deref(), OpenOptions::crs)
            .ferries(self.ferries)
            .threads(self.threads))
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Writing {
    format: Option<String>,
    formula_guard: bool,
}

impl Writing {
    pub(crate) fn options(self) -> Result<SaveOptions, Failure> {
        let options = SaveOptions::new().formula_guard(self.formula_guard);
        Ok(options.given(parse(self.format)?, SaveOptions::format))
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Question {
    k: usize,
    direction: String,
    exclude_self: bool,
    /// As text, which holds integers and floats alike without loss.
    max_distance: Option<String>,
    max_snap: Option<f64>,
    engine: String,
    heap: Option<String>,
    seed: u64,
    failure_probability: f64,
    threads: usize,
}

impl Question {
    pub(crate) fn request(self) -> Result<Request, Failure> {
        let limit = self.max_distance.map(|text| text.parse::<MaxDistance>()).transpose();
        let limit = limit.map_err(|error| Failure::usage(format_args!("max_distance {error}")))?;
        Ok(Request::new(self.k)
            .direction(self.direction.parse()?)
            .exclude_self(self.exclude_self)
            .given(limit, Request::max_distance)
            .given(self.max_snap, Request::max_snap)
            .engine(self.engine.parse()?)
            .given(parse(self.heap)?, Request::heap)
            .seed(self.seed)
            .failure_probability(self.failure_probability)
            .threads(self.threads))
    }
}

/// Lets a builder take an option that may be absent.
pub(crate) trait Given: Sized {
    fn given<T>(self, value: Option<T>, set: impl FnMut(Self, T) -> Self) -> Self {
        value.into_iter().fold(self, set)
    }
}

impl<B> Given for B {}

fn parse<T: FromStr<Err: Display>>(name: Option<String>) -> Result<Option<T>, Failure> {
    name.map(|name| name.parse()).transpose().map_err(Failure::usage)
}

pub(crate) fn parse_unit(name: &str) -> Result<Unit, Failure> {
    let unit = UNITS.into_iter().find_map(|(known, unit)| (known == name).then_some(unit));
    unit.ok_or_else(|| Failure::usage(format!("unknown unit {name:?}; choose metres or seconds")))
}

pub(crate) fn unit_name(unit: Option<Unit>) -> Option<&'static str> {
    UNITS.into_iter().find_map(|(name, known)| (Some(known) == unit).then_some(name))
}
