//! Squares of the plane, which are triangulated each on its own.

use foldhash::HashMap;

use super::plane::MARGIN;
use super::sites::Site;

pub(super) const SIDE: i32 = 64 * MARGIN;
/// A tile also takes the sites that are this near. The fence keeps the circle of a street's
/// triangle under 2.8 margins across, and the fence there depends on the streets within 1.75 more.
/// So a tile finds around its own sites the very triangles of the whole plane.
pub(super) const HALO: i32 = 5 * MARGIN;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Tile([i32; 2]);

impl Tile {
    pub(super) fn of(at: [i32; 2]) -> Self {
        Self(at.map(|value| value.div_euclid(SIDE)))
    }

    /// The least corner of its halo.
    pub(super) fn outer_corner(self) -> [i32; 2] {
        self.0.map(|number| number * SIDE - HALO)
    }
}

/// Sites by the tiles that take them.
#[derive(Default)]
pub(super) struct TiledSites(pub(super) HashMap<Tile, Vec<Site>>);

impl TiledSites {
    pub(super) fn add(&mut self, site: Site) {
        let [Tile(low), Tile(high)] = [-HALO, HALO].map(|by| Tile::of(site.at.map(|it| it + by)));
        for x in low[0]..=high[0] {
            for y in low[1]..=high[1] {
                self.0.entry(Tile([x, y])).or_default().push(site);
            }
        }
    }
}
