//! The parts of a graph, the ways across each, and the arcs between them. None of it changes.

use fearless_simd::Simd;
use knear_graph::memory::{self, OutOfMemory};
use knear_graph::{Graph, Vertex, Weight};

use super::column::{Column, LANES, Lane, Lanes, each, lesser};
use super::cutting::{Cut, Seat};
use super::lists::Lists;
use crate::live::setting::Setting;
use crate::tuned::prefetch::{prefetch_all, prefetch_item};

/// An arc out of a part, away from the terminals.
#[derive(Clone, Copy)]
pub(super) struct Crossing<L> {
    pub(super) weight: L,
    /// Where in [`Atlas::ways`] the ways on from its head are.
    pub(super) ways: u32,
    pub(super) part: u32,
    pub(super) head: u8,
    pub(super) tail: u8,
}

#[derive(Clone)]
pub(super) struct Atlas<L> {
    /// By position.
    pub(super) seats: Vec<Seat>,
    /// By part, the position in each lane that is used.
    pub(super) members: Lists<Vertex>,
    /// The same as the caller's vertices.
    pub(super) rows: Vec<[Vertex; LANES]>,
    /// From each head of a crossing to all of its part, within that part.
    pub(super) ways: Vec<Column<L>>,
    /// By part, in the order of the parts that they lead to.
    pub(super) crossings: Lists<Crossing<L>>,
    /// By part, the tails of its crossings.
    pub(super) outlets: Vec<Lanes>,
}

impl<L: Lane> Atlas<L> {
    /// Takes the `cut` of the graph that leads away from the terminals.
    #[inline(always)]
    pub(super) fn new<S: Simd, W: Weight>(
        simd: S,
        setting: &Setting<W>,
        cut: Cut,
    ) -> Result<Self, OutOfMemory> {
        let (Setting { away, toward, layout, .. }, Cut { members, seats, crossing_count }) =
            (setting, cut);
        let crosses = |a: Vertex, b: Vertex| seats[a as usize].part != seats[b as usize].part;
        let (mut ways, mut ways_of) =
            (memory::room(crossing_count.min(seats.len()))?, vec![0; seats.len()]);
        for members in members.iter() {
            for (&vertex, across) in members.iter().zip(&ways_across(simd, away, &seats, members)) {
                if toward.arcs_from(vertex).any(|(other, _)| crosses(vertex, other)) {
                    ways_of[vertex as usize] = ways.len() as u32;
                    ways.push(*across);
                }
            }
        }
        let crossings = Lists::new(members.iter().map(|members| {
            let mut crossings = Vec::new();
            for (tail, &vertex) in (0..).zip(members) {
                for (head, weight) in away.arcs_from(vertex).filter(|it| crosses(vertex, it.0)) {
                    let (ways, Seat { part, lane }) =
                        (ways_of[head as usize], seats[head as usize]);
                    crossings.push(Crossing {
                        weight: L::of(weight),
                        ways,
                        part,
                        head: lane,
                        tail,
                    });
                }
            }
            crossings.sort_by_key(|crossing| crossing.part);
            crossings
        }));
        let outlets = |all: &[Crossing<L>]| all.iter().fold(0, |lanes, it| lanes | 1 << it.tail);
        let row =
            |position: Option<&Vertex>| position.map_or(0, |&at| layout.vertices[at as usize]);
        Ok(Self {
            rows: members.iter().map(|it| std::array::from_fn(|lane| row(it.get(lane)))).collect(),
            outlets: crossings.iter().map(outlets).collect(),
            members,
            seats,
            ways,
            crossings,
        })
    }

    /// Asks for what a change reads of a part that it is listed in.
    #[inline(always)]
    pub(super) fn prefetch(&self, part: usize) {
        prefetch_all(self.crossings.of(part));
        prefetch_item(&self.rows, part);
    }

    /// The ways from any vertex to all of its part, by Bellman and Ford.
    pub(super) fn ways_from<W: Weight>(&self, away: &Graph<W>, from: Seat) -> Column<L> {
        let (members, mut ways) = (self.members.of(from.part as usize), Column::FAR);
        ways.0[from.lane as usize] = L::ZERO;
        let mut lowered: Lanes = 1 << from.lane;
        while lowered != 0 {
            for tail in each(std::mem::take(&mut lowered)) {
                for (head, weight) in away.arcs_from(members[tail]) {
                    let (seat, way) = (self.seats[head as usize], ways.0[tail] + L::of(weight));
                    if seat.part == from.part && way < ways.0[seat.lane as usize] {
                        (ways.0[seat.lane as usize], lowered) = (way, lowered | 1 << seat.lane);
                    }
                }
            }
        }
        ways
    }
}

/// All distances within one part, by Floyd and Warshall.
#[inline(always)]
fn ways_across<S: Simd, L: Lane, W: Weight>(
    simd: S,
    away: &Graph<W>,
    seats: &[Seat],
    members: &[Vertex],
) -> [Column<L>; LANES] {
    let mut ways = [Column::FAR; LANES];
    for (lane, &tail) in members.iter().enumerate() {
        ways[lane].0[lane] = L::ZERO;
        for (head, weight) in away.arcs_from(tail) {
            let seat = seats[head as usize];
            if seat.part == seats[tail as usize].part {
                let way = &mut ways[lane].0[seat.lane as usize];
                *way = lesser(*way, L::of(weight));
            }
        }
    }
    for via in 0..members.len() {
        let onward = ways[via];
        for from in &mut ways[..members.len()] {
            if from.0[via] < L::FAR {
                from.lower(simd, from.0[via], &onward);
            }
        }
    }
    ways
}
