//! What is kept of the ways.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::matches::{Geometry, Match, Matcher, is_area_if_closed};
use super::options::Tag;
use super::passage::{Passage, Travel, is_passage_key, is_street_key};
use super::pbf::{Block, Damage, Kept, Way};
use super::tags::Tags;

/// The ways of one block that are streets, places, or members of tagged relations.
#[derive(Default)]
pub(super) struct Ways {
    pub(super) streets: Streets,
    pub(super) matches: Vec<Match>,
    /// Ids of ways, each with the ids of its nodes.
    pub(super) members: Vec<(i64, Vec<i64>)>,
    /// The positions of nodes, in a file whose ways carry them.
    pub(super) located: Vec<(i64, [f64; 2])>,
    /// The ids of the nodes of all these ways, distinct and ascending.
    pub(super) nodes: Vec<i64>,
    ids: Vec<i64>,
}

#[derive(Default)]
pub(super) struct Streets {
    /// The node ids of all streets, end to end.
    pub(super) nodes: Vec<i64>,
    /// Each street's number of nodes, and the index of its passage.
    streets: Vec<(usize, usize)>,
    passages: Vec<Passage>,
}

impl Streets {
    /// Where each street stands among the nodes, and its passage.
    pub(super) fn iter(&self) -> impl Iterator<Item = (Range<usize>, Passage)> {
        let mut end = 0;
        self.streets.iter().map(move |&(len, passage)| {
            end += len;
            (end - len..end, self.passages[passage])
        })
    }

    /// The most segments that they can have.
    pub(super) fn most_segments(&self) -> usize {
        self.nodes.len().saturating_sub(self.streets.len())
    }
}

impl Ways {
    /// Keeps no streets if there is no `travel`.
    pub(super) fn read(
        block: &Block,
        travel: Option<Travel>,
        wanted: &[Tag],
        members: &HashSet<i64>,
    ) -> Result<Self, Damage> {
        let (mut kept, mut nodes) = (Self::default(), Vec::new());
        let matcher = Matcher::new(wanted, block);
        let mut classifier = travel.map(|travel| Classifier::new(travel, block));
        block.for_each_way(|way @ &Way { id, tags, .. }| {
            let passage = classifier.as_mut().and_then(|classifier| classifier.classify(tags));
            let (is_match, is_member) = (matcher.matches(tags), members.contains(&id));
            if passage.is_none() && !is_match && !is_member {
                return Ok(());
            }
            way.read_nodes(&mut nodes, &mut kept.located)?;
            kept.ids.push(id);
            kept.nodes.extend(&nodes);
            if let Some(passage) = passage {
                kept.streets.nodes.extend(&nodes);
                kept.streets.streets.push((nodes.len(), passage));
            }
            if is_match {
                let is_area_if_closed = is_area_if_closed(tags);
                let geometry = Geometry::Way { nodes: nodes.clone(), is_area_if_closed };
                kept.matches.push(Match::new(id, tags, matcher.marks(tags), geometry));
            }
            if is_member {
                kept.members.push((id, nodes.clone()));
            }
            Ok(())
        })?;
        kept.streets.passages = classifier.map(|done| done.passages).unwrap_or_default();
        kept.streets.nodes.shrink_to_fit();
        kept.nodes.sort_unstable();
        kept.nodes.dedup();
        kept.nodes.shrink_to_fit();
        Ok(kept)
    }
}

impl Kept for Ways {
    fn ids(&self) -> impl Iterator<Item = i64> {
        self.ids.iter().copied()
    }
}

/// Judges each combination of tags in a block once, and knows it again by its strings' indices.
struct Classifier {
    travel: Travel,
    street_keys: Vec<bool>,
    passage_keys: Vec<bool>,
    pairs: Vec<[usize; 2]>,
    known: HashMap<Vec<[usize; 2]>, Option<usize>>,
    passages: Vec<Passage>,
}

impl Classifier {
    fn new(travel: Travel, block: &Block) -> Self {
        Self {
            travel,
            street_keys: block.mark(is_street_key),
            passage_keys: block.mark(is_passage_key),
            pairs: Vec::new(),
            known: HashMap::default(),
            passages: Vec::new(),
        }
    }

    /// The index of the way's passage, if it is a street.
    fn classify(&mut self, tags: Tags) -> Option<usize> {
        if !tags.has_marked_key(&self.street_keys) {
            return None;
        }
        self.pairs.clear();
        self.pairs.extend(tags.pairs.iter().filter(|&&[key, _]| self.passage_keys[key]));
        if let Some(&known) = self.known.get(&self.pairs) {
            return known;
        }
        let passage = self.travel.passage(Tags { pairs: &self.pairs, ..tags });
        let index = passage.map(|_| self.passages.len());
        self.passages.extend(passage);
        self.known.insert(self.pairs.clone(), index);
        index
    }
}
