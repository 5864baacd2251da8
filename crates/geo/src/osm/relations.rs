//! What is kept of the relations.

use super::matches::{Geometry, Marks, Match, Matcher};
use super::options::Tag;
use super::pbf::{Block, Damage, Kept, Relation};

/// The tagged relations of one block.
#[derive(Default)]
pub(super) struct Relations {
    pub(super) matches: Vec<Match>,
    /// The ids of those that are routes and the like.
    pub(super) not_areas: Vec<(i64, Marks)>,
}

impl Relations {
    pub(super) fn read(block: &Block, wanted: &[Tag]) -> Result<Self, Damage> {
        let (mut kept, matcher) = (Self::default(), Matcher::new(wanted, block));
        block.for_each_relation(|relation @ &Relation { id, tags, .. }| {
            if !matcher.matches(tags) {
                return Ok(());
            }
            match tags.get("type") {
                Some("multipolygon" | "boundary" | "building") => {
                    kept.matches.push(Match::new(id, tags, matcher.marks(tags), rings(relation)?));
                }
                _ => kept.not_areas.push((id, matcher.marks(tags))),
            }
            Ok(())
        })?;
        Ok(kept)
    }

    /// The ids of the ways that they are made of.
    pub(super) fn members(&self) -> impl Iterator<Item = i64> {
        let rings = self.matches.iter().flat_map(|found| match &found.geometry {
            Geometry::Relation { outer, inner } => [&outer[..], inner],
            _ => [&[][..]; 2],
        });
        rings.flatten().copied()
    }
}

impl Kept for Relations {
    fn ids(&self) -> impl Iterator<Item = i64> {
        self.matches.iter().map(|found| found.id).chain(self.not_areas.iter().map(|&(id, _)| id))
    }
}

fn rings(relation: &Relation) -> Result<Geometry, Damage> {
    let mut ways = relation.ways()?;
    // A ring that is listed twice would cancel itself.
    ways.sort_unstable();
    ways.dedup_by_key(|&mut (way, _)| way);
    let (mut outer, mut inner) = (Vec::new(), Vec::new());
    for (way, role) in ways {
        match role {
            "inner" => inner.push(way),
            "part" => {}
            _ => outer.push(way),
        }
    }
    Ok(Geometry::Relation { outer, inner })
}
