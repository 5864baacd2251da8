//! Which street a point joins.

use knear_graph::streets::Joining;
use smallvec::SmallVec;

use super::anchor::Role;
use super::index::StreetIndex;
use super::pieces::Piece;
use super::probe::{NEARBY, Probe};
use crate::space::{SAME_SPOT, chord_squared};

/// How many metres farther a point goes to join the main network rather than an island.
const ISLAND_DETOUR: f64 = 250.0;
/// Gaps that differ by fewer metres than this are equal.
const TIE: f64 = 1e-8;
/// A point this many metres from a node is that node, allowing for a reprojection.
const AT_A_NODE: f64 = 0.01;
/// A point this many metres from a street's line is on it, allowing for rounded coordinates.
const ON_A_LINE: f64 = 1.0;

/// The spot of a street that is nearest to some point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hit {
    pub(super) piece: Piece,
    /// How much of the street lies before the spot.
    pub(super) fraction: f64,
    /// The street's length, in metres.
    pub(super) length: f64,
    /// The metres from the point to the spot.
    pub(super) gap: f64,
    pub(super) is_island: bool,
    /// Whether it is on a tunnel or the like, for want of an ordinary street.
    pub(super) is_last_resort: bool,
}

/// The hits that are as near as the nearest so far.
#[derive(Default)]
struct Ties(SmallVec<[Hit; 4]>);

impl Ties {
    fn gap(&self) -> f64 {
        self.0.iter().map(|hit| hit.gap).fold(f64::INFINITY, f64::min)
    }

    fn offer(&mut self, hit: Hit) {
        self.0.retain(|other| other.gap <= hit.gap + TIE);
        if self.0.first().is_none_or(|other| hit.gap <= other.gap + TIE) {
            self.0.push(hit);
        }
    }
}

/// The outcome of looking among the streets of some fitness.
struct Choice {
    best: Option<Hit>,
    /// Whether a less fit street was met.
    passed_any: bool,
    is_on_an_island: bool,
}

impl StreetIndex {
    /// Where the point at `position` on the ground joins the network, if it does within `max_snap`
    /// metres: on an ordinary street, unless those in reach are islands or there are none.
    pub(super) fn join(&self, position: [f64; 2], role: Role, max_snap: f64) -> Option<Hit> {
        let probe = Probe::new(self.pieces.space(), position, max_snap + SAME_SPOT);
        let choose = |worst| self.choose(&probe, role, max_snap, worst);
        let mut choice = choose(Joining::Freely);
        // Simplifying blurs these tags, and must not move a point that is on a street.
        if choice.passed_any && choice.is_on_an_island {
            choice = choose(Joining::OnItsLine);
        }
        if !choice.passed_any || choice.best.is_some_and(|hit| !hit.is_island) {
            return choice.best;
        }
        let any = choose(Joining::LastResort).best;
        any.filter(|hit| !hit.is_island).or(choice.best).or(any)
    }

    /// The metres from `position` on the ground to the nearest street that it could join.
    pub(super) fn gap(&self, position: [f64; 2]) -> f64 {
        let space = self.pieces.space();
        let within = |reach: f64| {
            let (probe, mut gap) = (Probe::new(space, position, reach), f64::INFINITY);
            self.visit_near(&probe, reach, |piece| {
                if let Some(hit) = self.hit(&probe, piece, Role::Goal, Joining::LastResort) {
                    gap = gap.min(hit.gap);
                }
                gap.min(reach)
            });
            (gap <= reach).then_some(gap)
        };
        let gap = space.holds(position).then(|| within(NEARBY).or_else(|| within(f64::INFINITY)));
        gap.flatten().unwrap_or(f64::INFINITY)
    }

    /// Visits the pieces that may be within `reach` metres. Each visit gives the reach from then on.
    fn visit_near(&self, probe: &Probe, reach: f64, mut visit: impl FnMut(Piece) -> f64) {
        let mut limit = probe.limit(reach);
        self.search(
            |bounds| probe.least(bounds),
            limit,
            |piece| {
                if probe.least_to(self.pieces.course(piece)) <= limit {
                    limit = probe.limit(visit(piece));
                }
                limit
            },
        );
    }

    /// The best street that is joined at least as readily as `worst`.
    fn choose(&self, probe: &Probe, role: Role, max_snap: f64, worst: Joining) -> Choice {
        let (mut main, mut islands, mut passed_any) = (Ties::default(), Ties::default(), false);
        let mut reach = max_snap + SAME_SPOT;
        self.visit_near(probe, reach, |piece| {
            match self.hit(probe, piece, role, worst) {
                Some(hit) if hit.gap > reach => {}
                Some(hit) => {
                    let (ties, detour) = match hit.is_island {
                        true => (&mut islands, ISLAND_DETOUR),
                        false => (&mut main, TIE),
                    };
                    ties.offer(hit);
                    reach = reach.min(hit.gap + detour);
                }
                None => passed_any = true,
            }
            reach
        });
        let is_on_an_island = islands.gap() <= ON_A_LINE;
        let Ties(best) = if main.gap() <= islands.gap() + ISLAND_DETOUR { main } else { islands };
        // A vertex wins, then the lowest ends, whatever the tree's shape.
        let best = best.into_iter().min_by_key(|hit| {
            let is_inner = hit.fraction.min(1.0 - hit.fraction) * hit.length > SAME_SPOT;
            (is_inner, self.pieces.ends(hit.piece), hit.piece)
        });
        Choice { best, passed_any, is_on_an_island }
    }

    /// The nearest spot of `piece`, unless this point joins its street less readily than `worst`.
    fn hit(&self, probe: &Probe, piece: Piece, role: Role, worst: Joining) -> Option<Hit> {
        let space = self.pieces.space();
        let course = self.pieces.course(piece).map(|end| space.point(end));
        let (foot, fraction) = space.foot(course, probe.point);
        let gap = space.distance(foot, probe.point);
        let is_a_node =
            || course.iter().any(|&end| chord_squared(end, probe.point) <= AT_A_NODE * AT_A_NODE);
        let joining = self.pieces.listed_street(piece).map_or(Joining::Freely, |it| it.joining);
        let is_last_resort = joining != Joining::Freely
            && !(joining == Joining::OnItsLine && gap <= ON_A_LINE)
            && !is_a_node();
        if is_last_resort && joining > worst {
            return None;
        }
        let (fraction, length) =
            self.pieces.along_street(piece, fraction, space.distance(course[0], course[1]));
        let is_island = self.islands.holds(self.pieces.ends(piece), role);
        let gap = if gap <= SAME_SPOT { 0.0 } else { gap };
        Some(Hit { piece, fraction, length, gap, is_island, is_last_resort })
    }
}
