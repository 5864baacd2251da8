//! Studies of a country, each against the simpler command that it extends.

use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::bench::checked::stopwatch;
use crate::bench::lab::Lab;
use crate::bench::process;
use crate::bench::units::{at_most, judged, median, memory, time};
use crate::markdown::Markdown;

/// Each is in Monaco, and so all over the country.
const TAGS: [&str; 9] = [
    "amenity=pharmacy",
    "shop=supermarket,convenience",
    "amenity=school",
    "amenity=cafe",
    "amenity=restaurant",
    "amenity=bank",
    "shop=bakery",
    "amenity=post_office",
    "highway=bus_stop",
];

pub(super) struct Studies {
    pairs: [Pair; 2],
    /// What the commands write.
    folder: PathBuf,
}

struct Pair {
    name: &'static str,
    simple: Timed,
    study: Timed,
    most_ratio: f64,
    most_gibibytes: f64,
}

struct Timed {
    command: Command,
    /// The file that every run must fill alike.
    output: PathBuf,
    checksum: Option<u64>,
    seconds: Vec<f64>,
    peak_bytes: Option<u64>,
}

impl Studies {
    pub(super) fn new(
        knear: &Path,
        [extract, homes, shops]: [&Path; 3],
        lab: &Lab,
    ) -> Result<Self> {
        let folder = lab.scratch("studies");
        fs::create_dir_all(&folder)?;
        let timed = |places: (&str, &Path), flags: &str, output: &str| -> Result<Timed> {
            let mut command = Command::new(std::path::absolute(knear)?);
            command.current_dir(&folder).arg("run").arg(std::path::absolute(extract)?);
            command
                .arg(places.0)
                .arg(std::path::absolute(places.1)?)
                .args(flags.split_whitespace());
            let output = folder.join(output);
            Ok(Timed { command, output, checksum: None, seconds: Vec::new(), peak_bytes: None })
        };
        let summary = |count: usize| {
            let categories = TAGS[..count].iter().map(|tag| format!(" --category {tag} {tag}"));
            let flags = "-k 20 --within 300,900 --summary summary.csv".to_owned();
            timed(("--from", homes), &(flags + &String::from_iter(categories)), "summary.csv")
        };
        let rows = "-k 3 -o rows.parquet";
        let pairs = [
            Pair {
                name: "nine categories, k = 20, a summary of the homes; against one",
                simple: summary(1)?,
                study: summary(TAGS.len())?,
                most_ratio: 4.0,
                most_gibibytes: 4.0,
            },
            Pair {
                name: "shops, k = 3, with catchments; against without",
                simple: timed(("--terminals", shops), rows, "rows.parquet")?,
                study: timed(
                    ("--terminals", shops),
                    &format!("{rows} --areas areas.gpkg"),
                    "areas.gpkg",
                )?,
                most_ratio: 3.0,
                most_gibibytes: f64::INFINITY,
            },
        ];
        Ok(Self { pairs, folder })
    }

    /// Runs each command once more.
    pub(super) fn run(&mut self) -> Result<()> {
        self.pairs.iter_mut().try_for_each(|Pair { name, simple, study, .. }| {
            simple.run().and_then(|()| study.run()).context(*name)
        })
    }

    /// Removes the files, and gives the table.
    pub(super) fn finish(self) -> Result<String> {
        fs::remove_dir_all(&self.folder)?;
        let mut table = Markdown::new(["study", "time", "against", "ratio", "peak memory"]);
        for Pair { name, simple, study, most_ratio, most_gibibytes } in self.pairs {
            let (peak, [simple, study]) =
                (study.peak_bytes, [simple, study].map(|it| median(it.seconds)));
            let fits = peak.is_none_or(|bytes| bytes as f64 <= most_gibibytes * f64::from(1 << 30));
            table.push([
                name.into(),
                time(study),
                time(simple),
                at_most(study / simple, most_ratio),
                judged(memory(peak), fits, &format!("{most_gibibytes} GiB")),
            ]);
        }
        Ok(format!("\n{table}"))
    }
}

impl Timed {
    fn run(&mut self) -> Result<()> {
        let (seconds, outcome) = stopwatch(|| process::run_for_peak(&mut self.command));
        self.peak_bytes = self.peak_bytes.max(outcome?.1);
        self.seconds.push(seconds);
        let mut hasher = DefaultHasher::new();
        hasher.write(&fs::read(&self.output)?);
        let checksum = hasher.finish();
        ensure!(*self.checksum.get_or_insert(checksum) == checksum, "two runs differ");
        Ok(())
    }
}
