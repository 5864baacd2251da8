//! The reader's options, and the order of its steps.

use std::io::{Read, Seek};
use std::mem::take;
use std::ops::Range;

use foldhash::{HashMap, HashSet};
use knear_engine::{Progress, Workers};
use knear_graph::{LabeledGraph, Unit};

use super::matches::{Marks, Match};
use super::node_ids::NodeIds;
use super::nodes::{FoundNodes, Nodes};
use super::options::Tag;
use super::passage::Travel;
use super::pbf::{File, Kind};
use super::profile::{Metric, Profile};
use super::relations::Relations;
use super::shapes::Parts;
use super::suggestions::commonest_tags;
use super::ways::{Streets, Ways};
use super::{network, places};
use crate::{Error, Places};

/// Reads `.osm.pbf` files.
///
/// Every node of a street or ferry that the [`Profile`] may use becomes a vertex, under its OSM id.
/// A way that leaves the extract is cut there. Turn restrictions and conditional tags are not
/// modelled.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct OsmReader {
    profile: Profile,
    metric: Metric,
    avoids_ferries: bool,
    tags: Vec<Tag>,
    /// Where the tags of each category stand among `tags`.
    categories: Vec<Range<usize>>,
    threads: usize,
    progress: Progress,
}

/// What is kept of a file.
struct Contents {
    streets: Vec<Streets>,
    matches: Vec<Match>,
    not_areas: Vec<Marks>,
    members: HashMap<i64, Vec<i64>>,
    ids: NodeIds,
    nodes: Nodes,
}

impl OsmReader {
    /// A reader of the walking network in metres, with no places.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets who travels.
    pub fn profile(self, profile: Profile) -> Self {
        Self { profile, ..self }
    }

    /// Sets what the weights measure.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Sets whether ferries, and trains that carry cars, are part of the network. By default they
    /// are.
    pub fn ferries(self, ferries: bool) -> Self {
        Self { avoids_ferries: !ferries, ..self }
    }

    /// Also reads the places that have this tag. With several tags, any one is enough. It is an
    /// error if no place is found.
    pub fn tag(mut self, tag: Tag) -> Self {
        self.tags.push(tag);
        self
    }

    /// Also reads the places that have any of these tags as a category, in place of
    /// [`Extract::places`]. It has the places that a reading of its own would find.
    #[doc(hidden)]
    pub fn category(mut self, tags: &[Tag]) -> Self {
        self.categories.push(self.tags.len()..self.tags.len() + tags.len());
        self.tags.extend_from_slice(tags);
        self
    }

    /// Sets the most threads that decode the file. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Reports each phase of reading to `progress`, which can also cancel it. Reading then fails
    /// with [`knear_engine::Error::Cancelled`], in an [`Error::Engine`].
    pub fn progress(self, progress: Progress) -> Self {
        Self { progress, ..self }
    }

    /// Reads a whole file. `source` needs no buffer.
    pub fn read(&self, source: impl Read + Seek + Send) -> Result<Extract, Error> {
        let Self { profile, metric, .. } = *self;
        let travel = Travel { profile, metric, takes_ferries: !self.avoids_ferries };
        let workers = self.workers()?;
        let mut file = File::open(source, &workers, self.progress.begin("opening the map"))?;
        let mut contents = self.contents(&mut file, Some(travel), &workers)?;
        let categories = self.categories(&mut file, &contents)?;
        let places = self.places(&mut file, &mut contents)?;

        let Contents { streets, ids, nodes, .. } = contents;
        let stage = self.progress.begin("building the graph");
        let graph = network::build(streets, ids, nodes, &workers, stage)?;
        let unit = match metric {
            Metric::Length => Unit::Metres,
            Metric::Time => Unit::Seconds,
        };
        let graph = graph.ok_or(Error::NoStreets(profile))?.with_unit(unit);
        Ok(Extract { graph, places, categories })
    }

    /// Reads only the tagged places, of a file that need have no streets.
    #[doc(hidden)]
    pub fn read_places(&self, source: impl Read + Seek + Send) -> Result<Places, Error> {
        let workers = self.workers()?;
        let mut file = File::open(source, &workers, self.progress.begin("opening the map"))?;
        let mut contents = self.contents(&mut file, None, &workers)?;
        self.places(&mut file, &mut contents)
    }

    /// Reads only the categories, likewise.
    #[doc(hidden)]
    pub fn read_categories(
        &self,
        source: impl Read + Seek + Send,
    ) -> Result<Vec<PlacesOrReason>, Error> {
        let workers = self.workers()?;
        let mut file = File::open(source, &workers, self.progress.begin("opening the map"))?;
        let contents = self.contents(&mut file, None, &workers)?;
        self.categories(&mut file, &contents)
    }

    /// Where no thread can be started, the caller's own does the work.
    fn workers(&self) -> Result<Workers, Error> {
        Ok(Workers::new(self.threads).or_else(|_| Workers::new(1))?)
    }

    fn contents(
        &self,
        file: &mut File<impl Read + Seek + Send>,
        travel: Option<Travel>,
        workers: &Workers,
    ) -> Result<Contents, Error> {
        let contents = self.passes(file, travel, workers)?;
        if !file.has_missed_objects() {
            return Ok(contents);
        }
        drop(contents);
        self.passes(file, travel, workers)
    }

    fn passes(
        &self,
        file: &mut File<impl Read + Seek + Send>,
        travel: Option<Travel>,
        workers: &Workers,
    ) -> Result<Contents, Error> {
        let stage = self.progress.begin("reading relations");
        let relations =
            file.pass(Kind::Relation, stage, |block| Relations::read(block, &self.tags))?;
        let members: HashSet<_> = relations.iter().flat_map(Relations::members).collect();

        let stage =
            self.progress.begin(if travel.is_some() { "reading streets" } else { "reading ways" });
        let mut ways =
            file.pass(Kind::Way, stage, |block| Ways::read(block, travel, &self.tags, &members))?;

        let lists: Vec<_> = ways.iter_mut().map(|ways| take(&mut ways.nodes)).collect();
        let ids = NodeIds::new(lists, workers, self.progress.begin("numbering nodes"))?;

        let stage = self.progress.begin("reading nodes");
        let found = file.pass(Kind::Node, stage.part(0.0, 0.95), |block| {
            FoundNodes::read(block, &ids, self.profile, &self.tags)
        })?;
        let located = ways.iter().map(|ways| &ways.located[..]);
        let nodes = Nodes::new(&ids, located, &found, stage.part(0.95, 1.0))?;

        let mut matches: Vec<_> = found.into_iter().flat_map(|found| found.matches).collect();
        let (mut streets, mut members, mut not_areas) =
            (Vec::new(), HashMap::default(), Vec::new());
        for ways in ways {
            streets.push(ways.streets);
            matches.extend(ways.matches);
            members.extend(ways.members);
        }
        for relations in relations {
            matches.extend(relations.matches);
            not_areas.extend(relations.not_areas.into_iter().map(|(_, marks)| marks));
        }
        Ok(Contents { streets, matches, not_areas, members, ids, nodes })
    }

    fn places(
        &self,
        file: &mut File<impl Read + Seek + Send>,
        contents: &mut Contents,
    ) -> Result<Places, Error> {
        let matches = take(&mut contents.matches);
        match self.categories.is_empty() {
            true => self.chosen_places(file, contents, matches, &(0..self.tags.len())),
            false => self.chosen_places(file, contents, Vec::new(), &(0..0)),
        }
    }

    fn categories(
        &self,
        file: &mut File<impl Read + Seek + Send>,
        contents: &Contents,
    ) -> Result<Vec<PlacesOrReason>, Error> {
        let category = |chosen| {
            let matches = contents.matches.iter().filter(|it| it.marks.first_of(chosen).is_some());
            match self.chosen_places(file, contents, matches.cloned().collect(), chosen) {
                Err(error @ (Error::NoTaggedPlaces { .. } | Error::AllLeftOut(_))) => {
                    Ok(Err(error.to_string()))
                }
                places => places.map(Ok),
            }
        };
        self.categories.iter().map(category).collect()
    }

    /// The places of `matches`, which have one of the tags at the positions `chosen`.
    fn chosen_places(
        &self,
        file: &mut File<impl Read + Seek + Send>,
        Contents { not_areas, members, ids, nodes, .. }: &Contents,
        matches: Vec<Match>,
        chosen: &Range<usize>,
    ) -> Result<Places, Error> {
        let (stage, tags) = (self.progress.begin("finding places"), &self.tags[chosen.clone()]);
        let not_areas = not_areas.iter().filter_map(|marks| marks.first_of(chosen)).count();
        if matches.is_empty() && not_areas == 0 && !tags.is_empty() {
            let wanted = tags.iter().map(Tag::to_string).collect::<Vec<_>>().join(" or ");
            let found = commonest_tags(file, tags, stage)?;
            return Err(Error::NoTaggedPlaces { wanted, found });
        }
        let parts = Parts { members, ids, nodes };
        places::build(matches, not_areas, (&self.tags, chosen), &parts, stage)
    }
}

/// A category's places, or why it has none.
type PlacesOrReason = Result<Places, String>;

/// What an [`OsmReader`] found.
#[derive(Clone, Debug, PartialEq)]
pub struct Extract {
    graph: LabeledGraph,
    places: Places,
    categories: Vec<PlacesOrReason>,
}

impl Extract {
    /// For each [`OsmReader::category`], its places or why it has none.
    #[doc(hidden)]
    pub fn categories(&self) -> &[PlacesOrReason] {
        &self.categories
    }

    /// The streets, with OSM node ids, coordinates in degrees, and the weights' unit.
    pub fn graph(&self) -> &LabeledGraph {
        &self.graph
    }

    /// The tagged places. A node's id is its number, and the others' are like `way/12` and
    /// `relation/12`. [`Places::warnings`] counts what could not be placed, and what was merged
    /// into an area.
    pub fn places(&self) -> &Places {
        &self.places
    }
}
