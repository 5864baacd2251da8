//! Sharing out a cell's eliminated vertices among pockets.
//!
//! Vertices that link to each other must be in one pocket. Those groups are then joined to others
//! that link to the same survivors, the small ones first, so that pockets are compact and few
//! terminals matter in each.

use knear_graph::{Vertex, Weight};

use super::cell::{Cell, Link};
use super::level::Pocket;
use crate::tuned::local::LocalId;

/// The group of a vertex that is not eliminated.
const NONE: u16 = 0;

/// Disjoint sets of eliminated vertices, numbered from 1.
struct Groups {
    parents: Vec<u16>,
    /// Of each root.
    sizes: Vec<usize>,
}

impl Groups {
    fn add(&mut self) -> u16 {
        let group = self.parents.len() as u16;
        self.parents.push(group);
        self.sizes.push(0);
        group
    }

    fn root(&mut self, mut group: u16) -> usize {
        while self.parents[usize::from(group)] != group {
            let grandparent = self.parents[usize::from(self.parents[usize::from(group)])];
            (self.parents[usize::from(group)], group) = (grandparent, grandparent);
        }
        group.into()
    }

    /// Joins two groups, unless that gives one of more than `most` vertices.
    fn join(&mut self, pair: [u16; 2], most: usize) {
        let [a, b] = pair.map(|group| self.root(group));
        if a != b && self.sizes[a] + self.sizes[b] <= most {
            self.parents[a.max(b)] = a.min(b) as u16;
            self.sizes[a.min(b)] += self.sizes[a.max(b)];
        }
    }
}

/// The pockets of `cell`, of about `size` members. `vertices` is by local id, and boundaries are
/// in its terms.
pub(super) fn pockets<W: Weight>(cell: &Cell, vertices: &[Vertex], size: usize) -> Vec<Pocket> {
    let (mut groups, group_of) = group(cell, vertices.len(), size);
    let (mut pockets, mut orders) = (Vec::new(), Vec::new());
    let mut pocket_of = vec![0; groups.parents.len()];
    for group in 1..groups.parents.len() {
        // A root is the lowest of its set.
        match groups.root(group as u16) {
            root if root < group => pocket_of[group] = pocket_of[root],
            _ => {
                let size = groups.sizes[group];
                let (members, locals) = (Vec::with_capacity(size), Vec::with_capacity(size));
                pocket_of[group] = pockets.len();
                pockets.push(Pocket { members, locals, ..Pocket::default() });
                orders.push(Vec::with_capacity(size));
            }
        }
    }
    let (mut new_ids, mut rest) = (vec![LocalId::MAX; vertices.len()], &cell.links[..]);
    for &(local, link_count) in &cell.order {
        let order = &mut orders[pocket_of[usize::from(group_of[usize::from(local)])]];
        new_ids[usize::from(local)] = order.len() as LocalId;
        order.push(rest.split_off(..link_count.into()).unwrap_or_default());
    }
    for ((&group, &vertex), &new_id) in group_of.iter().zip(vertices).zip(&new_ids) {
        if group != NONE {
            let pocket = &mut pockets[pocket_of[usize::from(group)]];
            pocket.members.push(vertex);
            pocket.locals.push(new_id);
        }
    }
    let mut linker = Linker { vertices, new_ids, weights: Default::default() };
    pockets
        .into_iter()
        .zip(orders)
        .map(|(pocket, order)| linker.link::<W>(pocket, &order))
        .collect()
}

/// The groups, and one of them for each local id.
fn group(cell: &Cell, vertex_count: usize, size: usize) -> (Groups, Vec<u16>) {
    let mut groups = Groups { parents: vec![NONE], sizes: vec![0] };
    let mut group_of = vec![NONE; vertex_count];
    // The last group that linked to each survivor.
    let mut last_at = vec![NONE; vertex_count];
    let (mut touching, mut end) = (Vec::new(), cell.links.len());
    for &(local, link_count) in cell.order.iter().rev() {
        let links = &cell.links[end - usize::from(link_count)..end];
        end -= links.len();
        let linked = links.iter().map(|link| group_of[usize::from(link.local)]);
        // Less one, `NONE` is the greatest.
        let (mut group, least) = linked.clone().fold((NONE, u16::MAX), |(most, least), group| {
            (most.max(group), least.min(group.wrapping_sub(1)))
        });
        if group == NONE {
            group = groups.add();
            for survivor in links.iter().map(|link| usize::from(link.local)) {
                match std::mem::replace(&mut last_at[survivor], group) {
                    NONE => {}
                    other => touching.push([other, group]),
                }
            }
        } else if least + 1 != group {
            for other in linked.filter(|&other| other != NONE) {
                groups.join([other, group], usize::MAX);
            }
        }
        let root = groups.root(group);
        groups.sizes[root] += 1;
        group_of[usize::from(local)] = root as u16;
    }
    for most in [size / 4, size / 2, size] {
        touching.iter().for_each(|&pair| groups.join(pair, most));
    }
    // A scrap has nearly as much boundary as members, so it joins a full pocket too.
    for pair in touching {
        if pair.map(|group| groups.root(group)).iter().any(|&root| groups.sizes[root] < size / 8) {
            groups.join(pair, 2 * size);
        }
    }
    // The scraps that are left touch nothing in this cell, and cost least if they share a pocket.
    let mut scraps = NONE;
    for group in 1..groups.parents.len() as u16 {
        if groups.root(group) == group.into() && groups.sizes[usize::from(group)] < size / 16 {
            if scraps == NONE || groups.sizes[usize::from(scraps)] >= size / 8 {
                scraps = group;
            }
            groups.join([scraps, group], usize::MAX);
        }
    }
    (groups, group_of)
}

struct Linker<'a> {
    vertices: &'a [Vertex],
    /// The id within its pocket of each eliminated vertex; all ones for the others.
    new_ids: Vec<LocalId>,
    weights: [Vec<u64>; 2],
}

impl Linker<'_> {
    /// Gives `pocket` the links of its members, in order, and its boundary.
    fn link<W: Weight>(&mut self, pocket: Pocket, order: &[&[Link]]) -> Pocket {
        let link_count = order.iter().map(|links| links.len()).sum();
        let (mut heads, mut offsets) = (vec![0; link_count], vec![0; order.len() + 1]);
        let [there, back] = self.weights.each_mut().map(|keys| {
            keys.resize(keys.len().max(link_count), 0);
            &mut keys[..link_count]
        });
        let (mut boundary, mut at) = (Vec::new(), 0);
        for (&links, end) in order.iter().zip(&mut offsets[1..]) {
            for link in links {
                let head = &mut self.new_ids[usize::from(link.local)];
                if *head == LocalId::MAX {
                    *head = (order.len() + boundary.len()) as LocalId;
                    boundary.push(usize::from(link.local));
                }
                (heads[at], [there[at], back[at]]) = (*head, link.weights);
                at += 1;
            }
            *end = at as u32;
        }
        boundary.iter().for_each(|&local| self.new_ids[local] = LocalId::MAX);
        let boundary = boundary.into_iter().map(|local| self.vertices[local]).collect();
        Pocket { boundary, offsets, heads, ..pocket }.weighed::<W>([there, back])
    }
}
