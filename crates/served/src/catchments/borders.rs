//! From the sites of a tile to the borders between their zones.

use foldhash::HashMap;
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::fence::fence;
use super::plane::{MARGIN, Point, between, length};
use super::sites::Site;
use super::tiles::Tile;
use super::zones::Zone;

/// A border keeps this share of an edge clear of the fence.
const CLEARANCE: f64 = 0.02;

/// A straight piece of a zone's border, which has the zone on its left.
pub(super) type Segment = [Point; 2];

/// A site as the triangulation holds it.
#[derive(Clone, Copy)]
struct Corner {
    at: [i32; 2],
    point: Point,
    zone: Zone,
    is_fence: bool,
}

impl Corner {
    /// Four sites on one circle could be triangulated either way, and two tiles must agree. So each
    /// is moved by less than a quarter of the grid, as its position alone decides.
    fn new(at: [i32; 2], zone: Zone, is_fence: bool) -> Self {
        let mut bits = u64::from(at[0] as u32) << 32 | u64::from(at[1] as u32);
        for _ in 0..3 {
            bits = (bits ^ bits >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        let shifts = [bits >> 44, bits >> 24 & 0xf_ffff].map(|it| it as f64 / f64::from(1 << 22));
        Self { at, point: [0, 1].map(|axis| f64::from(at[axis]) + shifts[axis]), zone, is_fence }
    }
}

impl HasPosition for Corner {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.point.into()
    }
}

/// The borders in the triangles that belong to `tile`: those whose least street site lies in it.
pub(super) fn borders(tile: Tile, mut sites: Vec<Site>) -> HashMap<Zone, Vec<Segment>> {
    let mut borders: HashMap<Zone, Vec<Segment>> = HashMap::default();
    if !sites.iter().any(|site| Tile::of(site.at) == tile) {
        return borders;
    }
    sites.sort_unstable();
    sites.dedup_by_key(|site| site.at);
    let on_streets = sites.iter().map(|site| Corner::new(site.at, site.zone, false));
    let around = fence(tile, &sites).map(|at| Corner::new(at, Zone::NONE, true));
    let triangulation =
        DelaunayTriangulation::<Corner>::bulk_load(on_streets.chain(around).collect())
            .expect("points of the grid are neither huge nor tiny");
    for face in triangulation.inner_faces() {
        let corners = face.vertices().map(|vertex| *vertex.data());
        let [a, b, c] = corners.map(|corner| corner.zone);
        let on_streets = corners.iter().filter(|corner| !corner.is_fence);
        if (a != b || b != c) && on_streets.map(|it| it.at).min().map(Tile::of) == Some(tile) {
            divide(corners, |zone, segment| {
                if zone != Zone::NONE {
                    borders.entry(zone).or_default().push(segment);
                }
            });
        }
    }
    borders
}

/// Gives the borders in a triangle whose corners run counterclockwise, and are not all of one zone.
fn divide(corners: [Corner; 3], mut add: impl FnMut(Zone, Segment)) {
    let [before, after] = [2, 1].map(|step| move |at: usize| (at + step) % 3);
    // Edge `i` runs from corner `i` to the next.
    let crossings = [0, 1, 2].map(|at| crossing(corners[at], corners[after(at)]));
    let zones = corners.map(|corner| corner.zone);
    if let Some(odd) = (0..3).find(|&at| zones[before(at)] == zones[after(at)]) {
        add(zones[odd], [crossings[odd], crossings[before(odd)]]);
        return add(zones[after(odd)], [crossings[before(odd)], crossings[odd]]);
    }
    let junction = match corners.iter().position(|corner| corner.is_fence) {
        // The middle of all three crossings would cut a notch into the outer edge.
        Some(at) => between(crossings[before(at)], crossings[at], 0.5),
        None => [0, 1].map(|axis| crossings.iter().map(|it| it[axis]).sum::<f64>() / 3.0),
    };
    for at in 0..3 {
        add(zones[at], [crossings[at], junction]);
        add(zones[at], [junction, crossings[before(at)]]);
    }
}

/// Where a border crosses an edge. Both its triangles must get the very same bits.
fn crossing(a: Corner, b: Corner) -> Point {
    let (from, to) = if (a.is_fence, a.at) < (b.is_fence, b.at) { (a, b) } else { (b, a) };
    let fraction = match to.is_fence {
        true => (f64::from(MARGIN) / length(from.point, to.point)).min(1.0 - CLEARANCE),
        false => 0.5,
    };
    between(from.point, to.point, fraction)
}
