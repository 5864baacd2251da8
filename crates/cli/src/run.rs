use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use knear::{
    Categories, Destination, Direction, Engine, Findings, Format, HeapKind, MaxDistance, Network,
    OpenOptions, Places, Progress, Request, Study, Tag,
};

use crate::flags::{Given, ReadFlags, WriteFlags, one_of, parse_metres};
use crate::messages::{Failure, Messages, tell, unless_closed};
use crate::outcome::{Outcome, Part, check_distinct};
use crate::study::StudyFlags;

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
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    study: StudyFlags,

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

impl Run {
    pub(crate) fn execute(&self, messages: Messages) -> Result<(), Failure> {
        let progress = Progress::new();
        let files = self.destinations(&progress)?;
        self.study.mind_unshown(files.iter().any(|(.., file)| file.format() == Format::Html));
        let options = OpenOptions::new().threads(self.solve.threads).progress(progress.clone());
        let of_places = self.picking_places(options)?;

        let started = Instant::now();
        let network = self.open_graph(messages, &progress)?;
        let reading = Reading { run: self, network: &network, messages, progress: &progress };
        let (terminals, categories) = reading.terminals(of_places)?;
        let request = self.request(terminals, reading.origins()?).progress(progress.clone());
        files.iter().try_for_each(|(.., file)| file.check(&request, &network))?;
        let read = started.elapsed();

        let outcome = messages.with_bar("solving", &progress, || {
            if !self.study.is_asked_for() {
                return Ok(Outcome::Answer(request.run(&network)?.into()));
            }
            let study = Study::new(request).given(categories, Study::categories);
            let study = study.keep_rows(files.iter().any(|(part, ..)| part.needs_rows()));
            self.run_study(study, &network, &progress).map(Outcome::Findings)
        })?;
        let solved = started.elapsed();
        messages.warn(outcome.warnings());
        if self.left_out.is_none() && self.snaps.is_none() {
            messages.advise_on_left_out(outcome.warnings());
        }

        for (part, path, file) in files {
            let written = messages.on_file(path, &progress, || outcome.write(part, file));
            messages.warn(&unless_closed(written)?);
        }
        if self.stats {
            tell_stats(&network, &outcome, [read, solved - read, started.elapsed() - solved]);
        }
        Ok(())
    }

    /// The files to write, in that order.
    fn destinations(
        &self,
        progress: &Progress,
    ) -> Result<Vec<(Part, &Path, Destination)>, Failure> {
        let others = [&self.terminals, &self.from, &self.read.nodes].map(Option::as_ref);
        let options = self.write.options(&[&[Some(&self.graph)], &others[..]].concat())?;
        let options = options.threads(self.solve.threads).progress(progress.clone());
        let printed = (!self.study.has_files()).then_some(Path::new("-"));
        let rows = Part::Rows { has_categories: self.study.has_categories() };
        let paths = [
            (Part::LeftOut, self.left_out.as_deref()),
            (Part::Snaps, self.snaps.as_deref()),
            (Part::Routes, self.routes.as_deref()),
            (Part::Summary, self.study.summary.as_deref()),
            (Part::Loads, self.study.loads.as_deref()),
            (Part::Areas, self.study.areas.as_deref()),
            (rows, self.output.as_deref().or(printed)),
        ];
        let paths = Vec::from_iter(paths.into_iter().filter_map(|(it, path)| Some((it, path?))));
        check_distinct(&paths)?;
        paths.into_iter().map(|(it, path)| Ok((it, path, it.create(&options, path)?))).collect()
    }

    /// The `options`, with the tags and the categories that pick places from an extract.
    fn picking_places(&self, options: OpenOptions) -> Result<OpenOptions, Failure> {
        self.study.reading_categories(options.given(self.tag.clone(), OpenOptions::tag))
    }

    fn open_graph(&self, messages: Messages, progress: &Progress) -> Result<Network, Failure> {
        let mut options =
            self.read.options().threads(self.solve.threads).progress(progress.clone());
        if self.terminals.is_none() {
            options = self.picking_places(options)?;
        }
        let network = messages.on_file(&self.graph, progress, || options.open(&self.graph))?;
        messages.opened(&self.graph, &network);
        Ok(network)
    }

    fn run_study(
        &self,
        study: Study,
        network: &Network,
        progress: &Progress,
    ) -> Result<Findings, knear::Error> {
        let findings = study.within(self.study.within.iter().copied()).run(network)?;
        let margin = self.study.area_margin.unwrap_or(Findings::DEFAULT_AREA_MARGIN);
        if self.study.areas.is_some() {
            findings.with_areas(margin, progress)
        } else {
            Ok(findings)
        }
    }

    fn request(&self, terminals: Option<Places>, origins: Option<Places>) -> Request {
        Request::new(self.k)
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
            .given(self.solve.failure_probability, Request::failure_probability)
    }
}

/// Reads the places of a run, and passes on their warnings.
struct Reading<'a> {
    run: &'a Run,
    network: &'a Network,
    messages: Messages,
    progress: &'a Progress,
}

impl Reading<'_> {
    /// The terminals, or else their categories. `of_extract` picks those from an extract.
    fn terminals(
        &self,
        of_extract: OpenOptions,
    ) -> Result<(Option<Places>, Option<Categories>), knear::Error> {
        let Self { run, network, messages, progress } = *self;
        let options = self.options(&run.columns.terminal_id, &run.columns.terminal_name);
        let (places, categories) = match &run.terminals {
            None => (network.tagged().cloned(), network.categories().cloned()),
            Some(path) => messages.on_file(path, progress, || -> Result<_, knear::Error> {
                Ok(if let Some(column) = &run.study.by {
                    let categories = options.open_categories(network, path, column)?;
                    (None, Some(self.in_crs(categories, Categories::with_crs)?))
                } else if run.study.has_tagged_categories() {
                    (None, Some(of_extract.open_tagged_categories(path)?))
                } else if run.tag.is_empty() {
                    (
                        Some(self.in_crs(options.open_places(network, path)?, Places::with_crs)?),
                        None,
                    )
                } else {
                    (Some(of_extract.open_tagged(path)?), None)
                })
            })?,
        };
        places.iter().for_each(|places| messages.warn(places.warnings()));
        categories.iter().for_each(|categories| messages.warn(categories.warnings()));
        Ok((places, categories))
    }

    fn origins(&self) -> Result<Option<Places>, knear::Error> {
        let Self { run, network, messages, progress } = *self;
        let Some(path) = &run.from else { return Ok(None) };
        let options = self.options(&run.columns.from_id, &run.columns.from_name);
        let options =
            options.given(run.study.population.as_deref(), OpenOptions::population_column);
        let places = messages.on_file(path, progress, || options.open_places(network, path))?;
        messages.warn(places.warnings());
        self.in_crs(places, Places::with_crs).map(Some)
    }

    fn options(&self, id: &Option<String>, name: &Option<String>) -> OpenOptions {
        OpenOptions::new()
            .threads(self.run.solve.threads)
            .progress(self.progress.clone())
            .given(id.as_deref(), OpenOptions::id_column)
            .given(name.as_deref(), OpenOptions::name_column)
    }

    fn in_crs<T>(
        &self,
        places: T,
        with_crs: fn(T, &str) -> Result<T, knear::Error>,
    ) -> Result<T, knear::Error> {
        match &self.run.read.crs {
            Some(crs) => with_crs(places, crs),
            None => Ok(places),
        }
    }
}

fn tell_stats(network: &Network, outcome: &Outcome, times: [Duration; 3]) {
    let ([read, solve, write], deferred) = (times, network.deferred_read_time());
    let [read, solve, write] =
        [read + deferred, solve.saturating_sub(deferred), write].map(|time| time.as_secs_f64());
    let (engine, snap) = outcome.stats();
    let snap = snap.as_secs_f64();
    tell(format_args!(
        r#"{{"engine":"{engine}","vertices":{},"arcs":{},"read_seconds":{read:.6},"snap_seconds":{snap:.6},"solve_seconds":{solve:.6},"write_seconds":{write:.6}}}"#,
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
