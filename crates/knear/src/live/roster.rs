//! The terminals of a live answer, in the order that breaks their ties.

use std::cmp::Ordering;

use knear_graph::{Id, Ids};

use super::terminal::Terminal;
use crate::entrances::Entrances;
use crate::{Error, Network, Places};

/// As a request with the same terminals would order them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    /// All are vertices, and the engine knows them as those. Otherwise it knows their positions.
    Vertices,
    Numbers,
    Texts,
}

/// How many terminals have what decides the order, and the type of distances.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub(super) all: isize,
    own_ids: isize,
    texts: isize,
    pub(super) fractions: isize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Roster {
    // Boxed, so that making room for one moves little.
    #[allow(clippy::vec_box)]
    terminals: Vec<Box<Terminal>>,
    pub(super) tally: Tally,
}

impl Tally {
    /// The tally after a terminal comes, for a `count` of 1, or goes, for -1.
    pub(super) fn counting(self, terminal: &Terminal, count: isize) -> Self {
        Self {
            all: self.all + count,
            own_ids: self.own_ids + count * isize::from(!terminal.is_vertex()),
            texts: self.texts + count * isize::from(terminal.number.is_none()),
            fractions: self.fractions + count * isize::from(terminal.has_fractions()),
        }
    }

    pub(super) fn order(self) -> Order {
        match self {
            Self { own_ids: 0, .. } => Order::Vertices,
            Self { texts: 0, .. } => Order::Numbers,
            _ => Order::Texts,
        }
    }
}

impl Order {
    pub(super) fn compare(self, a: &Terminal, b: &Terminal) -> Ordering {
        match self {
            Self::Vertices => a.entrances[0].0.cmp(&b.entrances[0].0),
            Self::Numbers => a.number.cmp(&b.number),
            Self::Texts => a.text.cmp(&b.text),
        }
    }

    /// What the engine calls the terminal that stands at `position`.
    pub(super) fn engine_id(self, terminal: &Terminal, position: usize) -> u32 {
        if self == Self::Vertices { terminal.entrances[0].0 } else { position as u32 }
    }
}

impl Roster {
    /// Takes terminals with distinct ids.
    pub(super) fn new(terminals: impl IntoIterator<Item = Terminal>) -> Self {
        let mut terminals: Vec<_> = terminals.into_iter().map(Box::new).collect();
        let tally = terminals.iter().fold(Tally::default(), |tally, it| tally.counting(it, 1));
        terminals.sort_by(|a, b| tally.order().compare(a, b));
        Self { terminals, tally }
    }

    pub(super) fn get(&self, position: usize) -> &Terminal {
        &self.terminals[position]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Terminal> + Clone {
        self.terminals.iter().map(|terminal| &**terminal)
    }

    pub(super) fn engine_id(&self, position: usize) -> u32 {
        self.tally.order().engine_id(self.get(position), position)
    }

    /// The position of the terminal with this id.
    pub(super) fn find(&self, id: Id, network: &Network) -> Option<usize> {
        let (text, all) = (id.to_string(), &self.terminals);
        let found = match (self.tally.order(), Id::from(&*text)) {
            (Order::Vertices, _) => {
                all.binary_search_by_key(&network.ids().position(id)?, |it| it.entrances[0].0)
            }
            (Order::Numbers, Id::Number(id)) => all.binary_search_by_key(&Some(id), |it| it.number),
            (Order::Numbers, Id::Text(_)) => return None,
            (Order::Texts, _) => all.binary_search_by(|it| it.text.as_ref().cmp(&text)),
        };
        found.ok()
    }

    /// Where `terminal` stands, or else how many come before it.
    pub(super) fn locate(&self, terminal: &Terminal, order: Order) -> Result<usize, usize> {
        self.terminals.binary_search_by(|other| order.compare(other, terminal))
    }

    /// Puts terminals, which are in order, where [`Roster::locate`] said. That makes the `tally`.
    pub(super) fn insert(&mut self, added: Vec<(Result<usize, usize>, Terminal)>, tally: Tally) {
        let capacity = self.terminals.len() + added.len();
        let mut old =
            std::mem::replace(&mut self.terminals, Vec::with_capacity(capacity)).into_iter();
        let mut taken = 0;
        for (location, terminal) in added {
            let (Ok(position) | Err(position)) = location;
            self.terminals.extend(old.by_ref().take(position - taken));
            self.terminals.push(Box::new(terminal));
            taken = position + usize::from(location.is_ok() && old.next().is_some());
        }
        self.terminals.extend(old);
        self.tally = tally;
    }

    /// Drops the terminals at these `positions`, which are in order. That makes the `tally`.
    pub(super) fn remove(&mut self, positions: &[usize], tally: Tally) {
        if let (Some(&first), Some(&last)) = (positions.first(), positions.last()) {
            let (mut all, mut gone) = (first.., positions.iter().copied().peekable());
            let is_gone = |_: &mut _| all.next().is_some_and(|at| gone.next_if_eq(&at).is_some());
            self.terminals.extract_if(first..=last, is_gone).for_each(drop);
        }
        self.tally = tally;
    }

    /// The terminals, as a request takes them. Points stay points unless others are among them.
    pub(super) fn places(&self, network: &Network) -> Result<Places, Error> {
        let own_ids = match self.tally.order() {
            Order::Vertices => None,
            Order::Numbers => {
                Some(Ids::from_sorted_numbers(self.iter().filter_map(|it| it.number))?)
            }
            Order::Texts => Some(Ids::from_sorted_texts(self.iter().map(|it| &it.text))?),
        };
        #[cfg(feature = "geo")]
        if let Some(points) = own_ids.as_ref().and_then(|ids| self.points(ids)) {
            return Ok(points);
        }
        let list = self.iter().enumerate().flat_map(|(position, terminal)| {
            let id = self.engine_id(position);
            terminal.entrances.iter().map(move |&(vertex, offset)| (id, vertex, offset))
        });
        Ok(Places::at(Entrances {
            vertex_ids: network.ids().clone(),
            own_ids,
            list: list.collect(),
        }))
    }

    #[cfg(feature = "geo")]
    fn points(&self, ids: &Ids) -> Option<Places> {
        use super::terminal::Form;
        let (mut chosen, mut are_tagged) = (Vec::new(), false);
        for terminal in self.iter() {
            let Form::Point(points, place, is_tagged) = &terminal.form else { return None };
            chosen.push((&**points, *place));
            are_tagged |= is_tagged;
        }
        let points = knear_geo::Places::gathered(ids.clone(), &chosen)?;
        let can_snap = self.iter().any(|terminal| !terminal.entrances.is_empty());
        can_snap.then(|| Places { are_tagged, ..Places::new(crate::places::Kind::Points(points)) })
    }
}
