//! Where routes begin and end: at vertices, or along streets. `page/accesses.js` reads these.

use knear_engine::Terminals;
use knear_graph::Weight;

use super::column::Column;
use super::numbers::Numbers;
use super::rows::float_code;
use crate::Snapped;

/// A street's length in the steps that spans are given in. It takes three bytes.
pub(super) const SPAN_STEPS: u32 = (1 << 21) - 1;
/// At most, since a page has fewer than 2²⁵ vertices and streets.
const BYTES_OF_NUMBER: usize = 4;
const BYTES_OF_SPAN: usize = 7;
const BYTES_OF_COST: usize = 5;

/// One way between a place and the network, in the page's numbers.
#[derive(Clone, Copy)]
struct Access {
    owner: u32,
    /// A vertex, or with a span a street.
    at: u32,
    span: Option<[u32; 2]>,
    cost: f64,
}

impl Access {
    /// The span, unless it goes without saying. An area covers many whole streets.
    fn partial_span(&self) -> Option<[u32; 2]> {
        self.span.filter(|&span| span != [0, SPAN_STEPS])
    }
}

/// Those of a set of neighbors or origins.
pub(super) struct Accesses<'a>(Kind<'a>);

enum Kind<'a> {
    /// The page draws no routes.
    None,
    Vertices(&'a Numbers),
    /// In the order of their owners.
    Listed(Vec<Access>),
}

impl<'a> Accesses<'a> {
    pub(super) fn of_vertices(numbers: Option<&'a Numbers>) -> Self {
        Self(numbers.map_or(Kind::None, Kind::Vertices))
    }

    pub(super) fn of_terminals<W: Weight>(
        terminals: &Terminals<W>,
        numbers: Option<&Numbers>,
    ) -> Self {
        let Some(numbers) = numbers else { return Self(Kind::None) };
        Self::listed(terminals.iter().map(|(owner, vertex, offset)| Access {
            owner,
            at: numbers.vertex(vertex),
            span: None,
            cost: offset.to_f64(),
        }))
    }

    pub(super) fn of_places(snapped: &Snapped, numbers: Option<&Numbers>) -> Self {
        let Some(numbers) = numbers else { return Self(Kind::None) };
        Self::listed(snapped.holds().filter_map(|hold| {
            let (street, is_turned) = numbers.street(hold.ends, hold.listed)?;
            let in_steps = |it: f64| (it.clamp(0.0, 1.0) * f64::from(SPAN_STEPS)).round() as u32;
            let [from, to] = hold.span.map(in_steps);
            let span = if is_turned { [SPAN_STEPS - to, SPAN_STEPS - from] } else { [from, to] };
            Some(Access { owner: hold.place, at: street, span: Some(span), cost: hold.walk })
        }))
    }

    fn listed(accesses: impl Iterator<Item = Access>) -> Self {
        let mut list: Vec<_> = accesses.collect();
        list.sort_by_key(|access| (access.owner, access.at));
        Self(Kind::Listed(list))
    }

    /// No less than the bytes that those of `owner` take in the page.
    pub(super) fn size_of(&self, owner: u32) -> usize {
        let bytes_of = |it: &Access| {
            let cost = if it.cost == 0.0 { 1 } else { BYTES_OF_COST };
            BYTES_OF_NUMBER + it.partial_span().map_or(0, |_| BYTES_OF_SPAN) + cost
        };
        let of_count = |count: usize| count.max(1).ilog2() as usize / 7 + 1;
        let bytes =
            self.with(owner, |all| of_count(all.len()) + all.iter().map(bytes_of).sum::<usize>());
        (bytes.unwrap_or(0) * 4).div_ceil(3)
    }

    fn with<T>(&self, owner: u32, visit: impl FnOnce(&[Access]) -> T) -> Option<T> {
        match &self.0 {
            Kind::None => None,
            Kind::Vertices(numbers) => {
                Some(visit(&[Access { owner, at: numbers.vertex(owner), span: None, cost: 0.0 }]))
            }
            Kind::Listed(list) => {
                let rest = &list[list.partition_point(|it| it.owner < owner)..];
                Some(visit(&rest[..rest.partition_point(|it| it.owner == owner)]))
            }
        }
    }
}

#[derive(Default)]
pub(super) struct AccessWriter {
    pub(super) column: Column,
    last: u32,
}

impl AccessWriter {
    /// Adds all the accesses of `owner`.
    pub(super) fn push(&mut self, accesses: &Accesses, owner: u32) {
        accesses.with(owner, |all| {
            self.column.number(all.len() as u32);
            for access @ &Access { at, span, cost, .. } in all {
                // A vertex, a whole street, or a part of one.
                let kind = u32::from(span.is_some()) + u32::from(access.partial_span().is_some());
                self.column.change(&mut self.last, at << 2 | kind);
                if let Some([mut from, to]) = access.partial_span() {
                    self.column.number(from);
                    self.column.change(&mut from, to);
                }
                self.column.number(float_code(cost));
            }
        });
    }
}
