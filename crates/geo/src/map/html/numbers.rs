//! The page's own numbers for vertices and streets.

use knear_graph::Vertex;

pub(super) struct Numbers {
    of_vertices: Vec<u32>,
    /// The page's streets.
    pub(super) order: Vec<Placed>,
}

/// A line whose ends have the page's numbers, the lower first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Placed {
    pub(super) ends: [u32; 2],
    pub(super) line: u32,
    pub(super) is_turned: bool,
}

impl Numbers {
    /// For lines with these `ends`.
    pub(super) fn new(ends: impl Iterator<Item = [Vertex; 2]>, of_vertices: Vec<u32>) -> Self {
        let ends = ends.map(|ends| ends.map(|end| of_vertices[end as usize]));
        let place = |(line, [a, b]): (u32, [u32; 2])| Placed {
            ends: [a.min(b), a.max(b)],
            line,
            is_turned: b < a,
        };
        let mut order: Vec<_> = (0..).zip(ends).map(place).collect();
        order.sort_unstable();
        Self { of_vertices, order }
    }

    pub(super) fn vertex(&self, vertex: Vertex) -> u32 {
        self.of_vertices[vertex as usize]
    }

    /// The street between `ends`, and whether the page has it the other way round. A `listed`
    /// street's number is that of its line; any other is alone between its ends.
    pub(super) fn street(&self, ends: [Vertex; 2], listed: Option<u32>) -> Option<(u32, bool)> {
        let [a, b] = ends.map(|end| self.of_vertices.get(end as usize).copied());
        let (ends, line) = ([a?.min(b?), a?.max(b?)], listed.unwrap_or(0));
        let at = self.order.partition_point(|it| (it.ends, it.line) < (ends, line));
        self.order.get(at).filter(|it| it.ends == ends).map(|it| (at as u32, it.is_turned))
    }
}
