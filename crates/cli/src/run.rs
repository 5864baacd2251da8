use std::path::{self, Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use knear::{
    Answer, Destination, Direction, Engine, Format, HeapKind, MaxDistance, Network, OpenOptions,
    Progress, Request, Tag,
};

use crate::flags::{Given, ReadFlags, WriteFlags, one_of, parse_metres};
use crate::messages::{Failure, Messages, tell, unless_closed};

#[derive(Args)]
#[command(mut_arg("output_format", WriteFlags::taking(Format::writes_answers)))]
pub(crate) struct Run {
    /// An edge table, a layer of lines (FILE or FILE:LAYER), DIMACS, Matrix Market, GraphML,
    /// .osm.pbf or .knear file; `-` is standard input
    graph: PathBuf,

    /// How many neighbors each row lists
    #[arg(short, allow_negative_numbers = true, value_parser = parse_k)]
    k: usize,

    /// What rows list, in place of all vertices: vertex ids, a table with `vertex` and optionally
    /// `id` and `offset`, or places in a table or a GIS layer (FILE or FILE:LAYER)
    #[arg(long, value_name = "FILE")]
    terminals: Option<PathBuf>,

    /// List the OpenStreetMap places with this tag, from the graph's file or from --terminals; can
    /// be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    tag: Vec<Tag>,

    /// Give rows to these vertices or points, in place of all vertices
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,

    /// Measure from the row's vertex to its neighbor (outbound), or the other way
    #[arg(long, default_value_t, value_parser = one_of(Direction::ALL, Direction::name))]
    direction: Direction,

    /// Keep each vertex or place out of its own row
    #[arg(long)]
    exclude_self: bool,

    /// Leave out what is farther than this
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    max_distance: Option<MaxDistance>,

    /// Leave out points that are farther than this from every edge [default: 500]
    #[arg(long, value_name = "METRES", allow_hyphen_values = true, value_parser = parse_metres)]
    max_snap: Option<f64>,

    /// Write to a .csv, .tsv, .parquet, .mtx, .knear, .geojson, .gpkg, .geoparquet or .html file, in
    /// place of CSV on standard output
    #[arg(short, long, value_name = "FILE", default_value = "-", hide_default_value = true)]
    output: PathBuf,

    #[command(flatten)]
    read: ReadFlags,

    #[command(flatten)]
    columns: PlaceFlags,

    #[command(flatten)]
    write: WriteFlags,

    /// Write the way to each neighbor: as steps to a .csv, .tsv or .parquet file, or as lines to a
    /// .geojson, .gpkg or .geoparquet file
    #[arg(long, value_name = "FILE", help_heading = "Writing")]
    routes: Option<PathBuf>,

    /// List the points that are beyond --max-snap in this CSV file
    #[arg(long, value_name = "FILE", help_heading = "Writing")]
    left_out: Option<PathBuf>,

    /// List where each point joined the streets, and whether it reaches anything, in this CSV file
    #[arg(long, value_name = "FILE", help_heading = "Writing")]
    snaps: Option<PathBuf>,

    #[command(flatten)]
    solve: SolveFlags,

    /// End standard error with a line of JSON: the engine, the graph's size and the times
    #[arg(long, help_heading = "Messages")]
    stats: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Reading places")]
struct PlaceFlags {
    /// The column of the ids in --terminals
    #[arg(long, value_name = "COLUMN", requires = "terminals", conflicts_with = "tag")]
    terminal_id: Option<String>,

    /// The column of the names in --terminals
    #[arg(long, value_name = "COLUMN", requires = "terminals", conflicts_with = "tag")]
    terminal_name: Option<String>,

    /// The column of the ids in --from
    #[arg(long, value_name = "COLUMN", requires = "from")]
    from_id: Option<String>,

    /// The column of the names in --from
    #[arg(long, value_name = "COLUMN", requires = "from")]
    from_name: Option<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Solving")]
struct SolveFlags {
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", default_value_t, hide_default_value = true)]
    threads: usize,

    /// The algorithm; all are exact but `sampled`
    #[arg(long, default_value_t, value_parser = one_of(Engine::ALL, Engine::name))]
    engine: Engine,

    /// The heap under first-try, hashed, tree and sampled
    #[arg(long, default_value_t, value_parser = one_of(HeapKind::ALL, HeapKind::name))]
    heap: HeapKind,

    /// The seed of `sampled`
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,

    /// The greatest chance that `sampled` gets any row wrong [default: 1e-9]
    #[arg(long, value_name = "P", allow_hyphen_values = true, value_parser = parse_probability)]
    failure_probability: Option<f64>,
}

/// The files that a run writes.
struct Destinations {
    rows: Destination,
    routes: Option<Destination>,
    left_out: Option<Destination>,
    snaps: Option<Destination>,
}

impl Run {
    pub(crate) fn execute(&self, messages: Messages) -> Result<(), Failure> {
        let progress = Progress::new();
        let Destinations { rows, routes, left_out, snaps } = self.destinations(&progress)?;

        let started = Instant::now();
        let network = messages.on_file(&self.graph, &progress, || self.open_graph(&progress))?;
        messages.opened(&self.graph, &network);
        let request = self.request(&network, messages, &progress)?.progress(progress.clone());
        routes.iter().chain([&rows]).try_for_each(|it| it.check(&request, &network))?;
        let read = started.elapsed();

        let answer = messages.with_bar("solving", &progress, || request.run(&network))?;
        let solved = started.elapsed();
        messages.warn(answer.warnings());
        match left_out {
            Some(list) => unless_closed(answer.write_left_out(list))?,
            None if snaps.is_none() => messages.advise_on_left_out(answer.warnings()),
            None => {}
        }
        if let Some((list, path)) = snaps.zip(self.snaps.as_ref()) {
            unless_closed(messages.on_file(path, &progress, || answer.write_snaps(list)))?;
        }
        if let Some((routes, path)) = routes.zip(self.routes.as_ref()) {
            let written = messages.on_file(path, &progress, || answer.write_routes(routes));
            messages.warn(&unless_closed(written)?);
        }

        let written = messages.on_file(&self.output, &progress, || answer.write(rows));
        messages.warn(&unless_closed(written)?);
        if self.stats {
            tell_stats(&network, &answer, [read, solved - read, started.elapsed() - solved]);
        }
        Ok(())
    }

    fn destinations(&self, progress: &Progress) -> Result<Destinations, Failure> {
        let others = [&self.terminals, &self.from, &self.read.nodes].map(Option::as_ref);
        let options = self.write.options(&[&[Some(&self.graph)], &others[..]].concat())?;
        let options = options.threads(self.solve.threads).progress(progress.clone());
        let [routes, left_out, snaps] =
            [&self.routes, &self.left_out, &self.snaps].map(Option::as_deref);
        check_distinct(&[
            ("--routes", routes),
            ("--left-out", left_out),
            ("--snaps", snaps),
            ("the output", Some(&self.output)),
        ])?;
        Ok(Destinations {
            routes: routes.map(|path| options.for_routes(path)).transpose()?,
            left_out: left_out.map(|path| options.for_left_out(path)).transpose()?,
            snaps: snaps.map(|path| options.for_snaps(path)).transpose()?,
            rows: options.for_answer(&self.output)?,
        })
    }

    fn open_graph(&self, progress: &Progress) -> Result<Network, knear::Error> {
        let tags = self.tag.iter().filter(|_| self.terminals.is_none()).cloned();
        let options = self.read.options().threads(self.solve.threads).progress(progress.clone());
        options.given(tags, OpenOptions::tag).open(&self.graph)
    }

    fn request(
        &self,
        network: &Network,
        messages: Messages,
        progress: &Progress,
    ) -> Result<Request, knear::Error> {
        let options = OpenOptions::new().threads(self.solve.threads).progress(progress.clone());
        let options = options.given(self.tag.clone(), OpenOptions::tag);
        let PlaceFlags { terminal_id, terminal_name, from_id, from_name } = &self.columns;
        let open = |path: &PathBuf, id: &Option<String>, name: &Option<String>| {
            let options = options.clone().given(id.as_deref(), OpenOptions::id_column);
            let options = options.given(name.as_deref(), OpenOptions::name_column);
            let places = messages.on_file(path, progress, || options.open_places(network, path))?;
            match &self.read.crs {
                Some(crs) => places.with_crs(crs),
                None => Ok(places),
            }
        };
        let terminals = match &self.terminals {
            Some(path) if self.tag.is_empty() => Some(open(path, terminal_id, terminal_name)?),
            Some(path) => Some(messages.on_file(path, progress, || options.open_tagged(path))?),
            None => network.tagged().cloned(),
        };
        let origins = self.from.as_ref().map(|path| open(path, from_id, from_name)).transpose()?;
        terminals.iter().chain(&origins).for_each(|places| messages.warn(places.warnings()));
        Ok(Request::new(self.k)
            .given(terminals, Request::terminals)
            .given(origins, Request::origins)
            .direction(self.direction)
            .exclude_self(self.exclude_self)
            .given(self.max_distance, Request::max_distance)
            .given(self.max_snap, Request::max_snap)
            .threads(self.solve.threads)
            .engine(self.solve.engine)
            .heap(self.solve.heap)
            .seed(self.solve.seed)
            .given(self.solve.failure_probability, Request::failure_probability))
    }
}

/// Fails if two of the named outputs are one file.
fn check_distinct(outputs: &[(&str, Option<&Path>)]) -> Result<(), Failure> {
    let given = outputs.iter().filter_map(|&(name, path)| Some((name, located(path?))));
    let given: Vec<_> = given.collect();
    for (at, (first, path)) in given.iter().enumerate() {
        if let Some((second, _)) = given[at + 1..].iter().find(|(_, other)| other == path) {
            let message = format!("{first} and {second} are one file; give each its own");
            return Err(Failure::usage(message));
        }
    }
    Ok(())
}

/// One spelling of a path whose file may not exist yet.
fn located(path: &Path) -> Option<PathBuf> {
    let path = path::absolute(path).ok()?;
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).or(Some(path))
}

fn tell_stats(network: &Network, answer: &Answer, times: [Duration; 3]) {
    let ([read, solve, write], deferred) = (times, network.deferred_read_time());
    let [read, solve, write] =
        [read + deferred, solve.saturating_sub(deferred), write].map(|time| time.as_secs_f64());
    let snap = answer.snap_time().as_secs_f64();
    tell(format_args!(
        r#"{{"engine":"{}","vertices":{},"arcs":{},"read_seconds":{read:.6},"snap_seconds":{snap:.6},"solve_seconds":{solve:.6},"write_seconds":{write:.6}}}"#,
        answer.query().engine,
        network.vertex_count(),
        network.arc_count(),
    ));
}

fn parse_k(text: &str) -> Result<usize, &'static str> {
    match text.parse() {
        Ok(k @ 1..) => Ok(k),
        // More than any graph has, and so all there are.
        Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => Ok(usize::MAX),
        _ => Err("ask for a whole number of neighbors, at least 1"),
    }
}

fn parse_probability(text: &str) -> Result<f64, &'static str> {
    let is_valid = |&chance: &f64| chance > 0.0 && chance < 1.0;
    text.parse().ok().filter(is_valid).ok_or("give a number above 0 and below 1, like 1e-6")
}
