//! From the segments of a zone's border to polygons.

use foldhash::HashMap;

use super::borders::Segment;
use super::plane::Point;

/// A closed line, whose last point is its first.
pub(super) type Ring = Vec<Point>;

/// The rings of each polygon: the outer one, counterclockwise, and then its holes.
pub(super) fn polygons(segments: &[Segment]) -> Vec<Vec<Ring>> {
    let measured = rings(segments).into_iter().map(|ring| (signed_area(&ring), ring));
    let (mut outers, holes): (Vec<_>, Vec<_>) = measured.partition(|&(area, _)| area > 0.0);
    outers.sort_by(|a, b| a.0.total_cmp(&b.0));
    let boxes: Vec<_> = outers.iter().map(|(_, ring)| bounds(ring)).collect();
    let mut polygons: Vec<_> = outers.into_iter().map(|(_, ring)| vec![ring]).collect();
    for (_, hole) in holes {
        let is_around = |&outer: &usize| {
            let [low, high] = boxes[outer];
            (0..2).all(|axis| (low[axis]..=high[axis]).contains(&hole[0][axis]))
        };
        // A hole belongs to the least ring around it. The last that may be needs no test.
        let mut candidates = (0..boxes.len()).filter(is_around);
        let last = candidates.next_back();
        if let Some(outer) = candidates.find(|&at| encloses(&polygons[at][0], hole[0])).or(last) {
            polygons[outer].push(hole);
        }
    }
    polygons
}

/// Each ring starts at its least point, and they come in that order.
fn rings(segments: &[Segment]) -> Vec<Ring> {
    let key = |point: Point| point.map(f64::to_bits);
    let mut next: HashMap<_, _> = segments.iter().map(|&[from, to]| (key(from), to)).collect();
    let mut rings = Vec::new();
    for &[start, _] in segments {
        let (mut ring, mut at) = (Vec::new(), start);
        while let Some(to) = next.remove(&key(at)) {
            ring.push(at);
            at = to;
        }
        debug_assert_eq!(at, start, "the tiles' borders join up");
        if let Some(least) = (0..ring.len()).min_by(|&a, &b| order(ring[a], ring[b])) {
            ring.rotate_left(least);
            ring.push(ring[0]);
            rings.push(ring);
        }
    }
    rings.sort_unstable_by(|a, b| order(a[0], b[0]));
    rings
}

fn order(a: Point, b: Point) -> std::cmp::Ordering {
    a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
}

fn signed_area(ring: &Ring) -> f64 {
    let [x, y] = ring[0];
    let twice =
        |side: &[Point]| (side[0][0] - x) * (side[1][1] - y) - (side[1][0] - x) * (side[0][1] - y);
    ring.windows(2).map(twice).sum::<f64>() / 2.0
}

fn bounds(ring: &Ring) -> [Point; 2] {
    [f64::min, f64::max].map(|pick| {
        ring.iter()
            .fold(ring[0], |so_far, point| [0, 1].map(|axis| pick(so_far[axis], point[axis])))
    })
}

fn encloses(ring: &Ring, [x, y]: Point) -> bool {
    let is_crossed = |side: &&[Point]| {
        let ([ax, ay], [bx, by]) = (side[0], side[1]);
        (ay > y) != (by > y) && x < ax + (bx - ax) * (y - ay) / (by - ay)
    };
    ring.windows(2).filter(is_crossed).count() % 2 == 1
}
