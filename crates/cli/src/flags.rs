//! The flags that several commands share, and the library's options that they stand for.

use std::fmt::Debug;
use std::path::PathBuf;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, Args, ValueEnum};
use knear::{Format, OpenOptions, Profile, SaveOptions, Unit};

use crate::messages::{Failure, is_standard};

#[derive(Args)]
#[command(next_help_heading = "Reading the graph")]
pub(crate) struct ReadFlags {
    /// Make every arc run both ways
    #[arg(long)]
    undirected: bool,

    /// The column of the weights, or `none`; for OpenStreetMap, `length` or `time`; lines weigh
    /// their length without it
    #[arg(long, value_name = "COLUMN")]
    weight: Option<String>,

    /// The column of the vertices that arcs leave, by name or by number from 1
    #[arg(long, value_name = "COLUMN")]
    source: Option<String>,

    /// The column of the vertices that arcs enter
    #[arg(long, value_name = "COLUMN")]
    target: Option<String>,

    /// The column of the weights from target to source, or `none`; negative means no arc
    #[arg(long, value_name = "COLUMN")]
    reverse_weight: Option<String>,

    /// The column that says which ways each line of a layer runs [default: all run both ways]
    #[arg(long, value_name = "COLUMN")]
    oneway: Option<String>,

    /// Join the lines of a layer where their points are this near [default: 0.1]
    #[arg(long, value_name = "METRES", allow_hyphen_values = true, value_parser = parse_metres)]
    tolerance: Option<f64>,

    /// Read the table's first row as an arc
    #[arg(long)]
    no_header: bool,

    /// The graph's format, in place of what its content and name say
    #[arg(long, value_parser = formats(Format::reads_networks))]
    format: Option<Format>,

    /// Who travels the streets of an OpenStreetMap extract [default: walk]
    #[arg(long, value_parser = one_of(Profile::ALL, Profile::name))]
    profile: Option<Profile>,

    /// Leave out the ferries of an OpenStreetMap extract
    #[arg(long)]
    no_ferries: bool,

    /// The vertices' positions: a table with `id` and `lon`, `lat` or `x`, `y`, or a DIMACS .co file
    #[arg(long, value_name = "FILE")]
    pub(crate) nodes: Option<PathBuf>,

    /// The coordinate system of the tables and layers that state none, such as EPSG:3067
    #[arg(long)]
    pub(crate) crs: Option<String>,

    /// What the weights measure; with it, the walk from a point to its edge counts
    #[arg(long)]
    unit: Option<UnitFlag>,
}

#[derive(Clone, Copy, ValueEnum)]
enum UnitFlag {
    #[value(alias = "meters")]
    Metres,
    Seconds,
}

impl ReadFlags {
    pub(crate) fn options(&self) -> OpenOptions {
        let unit = self.unit.map(|unit| match unit {
            UnitFlag::Metres => Unit::Metres,
            UnitFlag::Seconds => Unit::Seconds,
        });
        OpenOptions::new()
            .undirected(self.undirected)
            .given(self.weight.as_deref(), OpenOptions::weight)
            .given(self.source.as_deref(), OpenOptions::source)
            .given(self.target.as_deref(), OpenOptions::target)
            .given(self.reverse_weight.as_deref(), OpenOptions::reverse_weight)
            .given(self.oneway.as_deref(), OpenOptions::oneway)
            .given(self.tolerance, OpenOptions::tolerance)
            .headerless(self.no_header)
            .given(self.format, OpenOptions::format)
            .given(self.profile, OpenOptions::profile)
            .ferries(!self.no_ferries)
            .given(self.crs.as_deref(), OpenOptions::crs)
            .given(self.nodes.as_ref(), OpenOptions::nodes)
            .given(unit, OpenOptions::unit)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Writing")]
pub(crate) struct WriteFlags {
    /// The output's format, in place of what its extension says
    #[arg(long, value_name = "FORMAT")]
    output_format: Option<Format>,

    /// Do not put an apostrophe before ids that a spreadsheet would run as formulas
    #[arg(long)]
    no_formula_guard: bool,
}

impl WriteFlags {
    /// Limits `--output-format` to what a command can write.
    pub(crate) fn taking(wanted: fn(Format) -> bool) -> impl FnOnce(Arg) -> Arg {
        move |flag| flag.value_parser(formats(wanted))
    }

    /// Options that refuse to replace any of `inputs`, of which only one can be standard input.
    pub(crate) fn options(&self, inputs: &[Option<&PathBuf>]) -> Result<SaveOptions, Failure> {
        let inputs = inputs.iter().copied().flatten();
        if inputs.clone().filter(|path| is_standard(path)).count() > 1 {
            return Err(Failure::usage("only one input can be `-`; give the others as files"));
        }
        let options = inputs.fold(SaveOptions::new(), SaveOptions::protect_input);
        Ok(options
            .formula_guard(!self.no_formula_guard)
            .given(self.output_format, SaveOptions::format))
    }
}

/// Lets a chain of builder calls take a flag that may be absent.
pub(crate) trait Given: Sized {
    fn given<T>(self, flag: impl IntoIterator<Item = T>, set: impl Fn(Self, T) -> Self) -> Self {
        flag.into_iter().fold(self, set)
    }
}

impl<Builder> Given for Builder {}

/// Parses the name of one of `choices`, which help and completions then list.
pub(crate) fn one_of<'a, T>(
    choices: impl IntoIterator<Item = &'a T>,
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: Debug> + Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(choices.into_iter().copied().map(name))
        .map(|name| name.parse().expect("a choice parses from its own name"))
}

fn formats(wanted: fn(Format) -> bool) -> impl TypedValueParser<Value = Format> {
    one_of(Format::ALL.iter().filter(move |&&format| wanted(format)), Format::name)
}

pub(crate) fn parse_metres(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&metres| metres >= 0.0).ok_or("give metres, zero or more, like 250")
}
