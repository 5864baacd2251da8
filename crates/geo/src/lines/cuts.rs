//! Where lines are cut into streets: at their ends, at the points that they share, and where a
//! loose end touches them.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::{clusters::Clusters, point_tree::PointTree};
use crate::space::{Point, Space, chord_squared};

const NONE: u32 = u32::MAX;

/// A junction on a line: so far along the segment that starts at this point.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub(super) point: usize,
    pub(super) fraction: f64,
    pub(super) cluster: u32,
}

pub(super) struct Cutter<'a> {
    points: &'a [Point],
    clusters: &'a Clusters,
    tolerance: f64,
    /// The clusters that are vertices.
    pub(super) junctions: FixedBitSet,
    /// The ends that lead only one way, and that no line passes.
    pub(super) loose_ends: PointTree,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(
        lines: &[Range<usize>],
        (space, points): (Space, &'a [Point]),
        clusters: &'a Clusters,
        tolerance: f64,
    ) -> Self {
        let count = clusters.leaders.len();
        let [mut junctions, mut passed] = [(); 2].map(|()| FixedBitSet::with_capacity(count));
        // For an end, the cluster that it leads to; for any other, the last point that was in it.
        let (mut leads_to, mut last_point) = (vec![NONE; count], vec![NONE; count]);
        for line in lines {
            let runs: Vec<_> =
                runs(clusters, line).map(|(run, it)| (run.start, it as usize)).collect();
            let ([first, second, ..], [.., before_last, last]) = (&runs[..], &runs[..]) else {
                continue;
            };
            for (&(_, end), &(_, next)) in [(first, second), (last, before_last)] {
                junctions.insert(end);
                if ![NONE, next as u32]
                    .contains(&std::mem::replace(&mut leads_to[end], next as u32))
                {
                    passed.insert(end);
                }
            }
            for &(point, cluster) in &runs[1..runs.len() - 1] {
                let earlier = std::mem::replace(&mut last_point[cluster], point as u32) as usize;
                // A finely drawn line may stray back into a cluster without meeting itself.
                let is_shared = || !line.contains(&earlier) || points[earlier] == points[point];
                if earlier != NONE as usize && is_shared() {
                    junctions.insert(cluster);
                }
                passed.insert(cluster);
            }
        }
        let loose = junctions.difference(&passed);
        let loose = loose.map(|end| (end as u32, points[clusters.leaders[end] as usize]));
        let loose_ends = PointTree::new(space, loose);
        Self { points, clusters, tolerance, junctions, loose_ends }
    }

    /// The junctions of `line` in order, both ends included; none if all of it is one cluster.
    pub(super) fn cuts(&self, line: &Range<usize>) -> Vec<Cut> {
        let at = |point, cluster| Cut { point, fraction: 0.0, cluster };
        let [first, last] = [line.start, line.end - 1].map(|it| at(it, self.clusters.of_point[it]));
        let mut cuts = vec![first];
        for (run, cluster) in runs(self.clusters, line) {
            if run == *line {
                return Vec::new();
            }
            if run.start > line.start && run.end < line.end && self.junctions[cluster as usize] {
                let leader = self.points[self.clusters.leaders[cluster as usize] as usize];
                let gap = |&point: &usize| chord_squared(self.points[point], leader);
                let nearest = run.min_by(|a, b| gap(a).total_cmp(&gap(b)));
                cuts.extend(nearest.map(|point| at(point, cluster)));
            }
        }
        cuts.extend(self.touches(line, [first.cluster, last.cluster]));
        cuts.sort_by(|a, b| a.point.cmp(&b.point).then(a.fraction.total_cmp(&b.fraction)));
        cuts.push(last);
        cuts
    }

    /// The nearest spot of `line` to each loose end that is within the tolerance, but for its `own`.
    fn touches(&self, line: &Range<usize>, own: [u32; 2]) -> impl Iterator<Item = Cut> {
        let mut touches = Vec::new();
        for point in line.start..line.end - 1 {
            let segment = [self.points[point], self.points[point + 1]];
            self.loose_ends.for_each_near(segment, self.tolerance, |cluster, gap, fraction| {
                let (point, fraction) =
                    if fraction < 1.0 { (point, fraction) } else { (point + 1, 0.0) };
                if !own.contains(&cluster) {
                    touches.push((gap, Cut { point, fraction, cluster }));
                }
            });
        }
        touches.sort_by(|a, b| a.1.cluster.cmp(&b.1.cluster).then(a.0.total_cmp(&b.0)));
        touches.dedup_by_key(|(_, cut)| cut.cluster);
        touches.into_iter().map(|(_, cut)| cut)
    }
}

/// The stretches of a line that are in one cluster.
fn runs(clusters: &Clusters, line: &Range<usize>) -> impl Iterator<Item = (Range<usize>, u32)> {
    let mut end = line.start;
    clusters.of_point[line.clone()].chunk_by(u32::eq).map(move |run| {
        end += run.len();
        (end - run.len()..end, run[0])
    })
}
