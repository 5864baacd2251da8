//! The ways between origins and terminals that stay on one street, and so pass no vertex.

use foldhash::HashMap;

use super::anchor::Anchor;
use super::pieces::StreetKey;
use super::snapped::Snapped;

/// An origin, a terminal, and the weight between them.
pub(super) type Way = (u32, u32, f64);

/// For each origin, at least its `most` lightest ways. A crowded street costs `most` for each of its
/// places, not the product of their numbers.
pub(super) fn along_streets(origins: &Snapped, terminals: &Snapped, most: usize) -> Vec<Way> {
    let mut shared: HashMap<StreetKey, [Vec<&Anchor>; 2]> = HashMap::default();
    for anchor in &terminals.anchors {
        shared.entry(anchor.street).or_default()[1].push(anchor);
    }
    for anchor in &origins.anchors {
        if let Some([on_street, _]) = shared.get_mut(&anchor.street) {
            on_street.push(anchor);
        }
    }
    let mut ways = Vec::new();
    let mut connect = |from: &Anchor, to: &Anchor| {
        if let Some(along) = from.along(to.span, origins.role) {
            ways.push((from.place, to.place, along + origins.walk(from) + terminals.walk(to)));
        }
    };
    for [starts, goals] in shared.values_mut().filter(|[starts, _]| !starts.is_empty()) {
        // Stretches inside areas can overlap anything, and are few.
        let is_spot = |anchor: &&Anchor| anchor.span[0] == anchor.span[1];
        let (mut from, from_stretches): (Vec<&Anchor>, Vec<&Anchor>) =
            starts.iter().copied().partition(is_spot);
        let (mut to, to_stretches): (Vec<&Anchor>, Vec<&Anchor>) =
            goals.iter().copied().partition(is_spot);
        for (starts, goals) in [(&from_stretches, &*goals), (&from, &to_stretches)] {
            starts.iter().for_each(|start| goals.iter().for_each(|goal| connect(start, goal)));
        }
        for spots in [&mut from, &mut to] {
            spots.sort_unstable_by(|a, b| a.span[0].total_cmp(&b.span[0]));
        }
        for is_ahead in [false, true] {
            let Some(first) = from.first() else { break };
            let weight = first.weight_towards(is_ahead, origins.role);
            let sweep = Sweep { sign: if is_ahead { -1.0 } else { 1.0 }, weight, most, terminals };
            sweep.run(&from, &to, &mut connect);
            from.reverse();
            to.reverse();
        }
    }
    ways
}

/// One pass along a street, which connects each origin to the best of the terminals that are passed.
struct Sweep<'a> {
    /// Whether the fractions grow or fall.
    sign: f64,
    /// The street's weight for ways to what is passed.
    weight: f64,
    most: usize,
    terminals: &'a Snapped,
}

impl Sweep<'_> {
    fn run(
        &self,
        starts: &[&Anchor],
        goals: &[&Anchor],
        connect: &mut impl FnMut(&Anchor, &Anchor),
    ) {
        let mark = |anchor: &Anchor| self.sign * anchor.span[0];
        // The ways to two passed terminals differ by the same wherever the origin is. On a closed
        // way only those at the origin's own spot count.
        let is_closed = self.weight.is_infinite();
        let lead = |goal: &Anchor| if is_closed { 0.0 } else { self.weight * mark(goal) };
        let rank = |goal: &Anchor| (self.terminals.walk(goal) - lead(goal), goal.place);
        let (mut best, mut goals) = (Vec::<&Anchor>::new(), goals.iter().copied().peekable());
        for start in starts {
            let is_gone = |goal: &Anchor| is_closed && mark(goal) < mark(start) - start.tolerance;
            best.retain(|goal| !is_gone(goal));
            while let Some(goal) = goals.next_if(|goal| mark(goal) <= mark(start) + start.tolerance)
            {
                let at = best.partition_point(|other| rank(other) <= rank(goal));
                if !is_gone(goal) && best[..at].iter().all(|other| other.place != goal.place) {
                    best.retain(|other| other.place != goal.place);
                    best.insert(at, goal);
                    best.truncate(self.most);
                }
            }
            best.iter().for_each(|goal| connect(start, goal));
        }
    }
}
