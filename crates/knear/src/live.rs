//! An answer that follows places as they open and close.

mod roster;
mod solved;
mod terminal;

use std::collections::HashMap;

use knear_graph::{Id, Vertex};

use crate::answer::Scene;
use crate::{Answer, Error, ErrorKind, Network, Places, Request, Warning};
use roster::{Order, Roster, Tally};
use solved::Solved;
use terminal::Terminal;

type Changed = Result<Vec<Vertex>, knear_engine::Error>;

/// The answer to a [`Request`] for all vertices, kept up to date as terminals are added and removed.
///
/// It always equals a fresh answer, and a change that fails leaves it as it was. A change works on
/// the rows that it changes alone, unless it is the first to bring fractions, or changes
/// [how the ids are ordered](crate::Ids).
///
/// ```
/// use knear::{Network, Places, Request};
///
/// let network = Network::from_arcs([("home", "mill", 4u64), ("mill", "port", 1)])?;
/// let mut live = Request::new(1).terminals(Places::vertices(&network, ["port"])?).live(&network)?;
/// let changed = live.add(&Places::vertices(&network, ["mill"])?)?;
/// assert!(changed.iter().map(|&row| network.ids().id(row)).eq(["home".into(), "mill".into()]));
///
/// live.remove(["port"])?;
/// assert_eq!(live.answer()?.row("port")?.len(), 0);
/// # Ok::<(), knear::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Live {
    network: Network,
    /// It has no terminals.
    request: Request,
    roster: Roster,
    solved: Solved,
    warnings: Vec<Warning>,
}

impl Request {
    /// Answers the request, which has no origins, in a table that can then gain and lose terminals.
    pub fn live(&self, network: &Network) -> Result<Live, Error> {
        if self.origins.is_some() {
            return Err(knear_engine::Error::LiveWithOrigins.into());
        }
        let mut request = self.clone();
        let places = match request.terminals.take() {
            Some(places) => places,
            None => Places::mask(network, vec![true; network.vertex_count()])?,
        };
        let (terminals, warnings) = Terminal::all_of(&places, &request, network)?;
        let roster = Roster::new(terminals);
        let solved = Solved::new(&roster, &request, network);
        let solved = solved.map_err(|error| Error::in_rows(error, network.ids()))?;
        Ok(Live { network: network.clone(), request, roster, solved, warnings })
    }
}

impl Live {
    /// Adds terminals, and returns the rows that changed: positions in [`Network::ids`], in order.
    ///
    /// Entrances under an id that it has are further ways into that terminal. Any other use of such
    /// an id is an error, unless it repeats that terminal.
    pub fn add(&mut self, terminals: &Places) -> Result<Vec<Vertex>, Error> {
        let (given, warnings) = Terminal::all_of(terminals, &self.request, &self.network)?;
        let (mut added, mut replaced, mut tally) = (Vec::new(), Vec::new(), self.roster.tally);
        for mut terminal in given {
            if let Some(position) = self.roster.find(terminal.id(), &self.network) {
                let old = self.roster.get(position);
                terminal = old.joined_by(&terminal).map_err(|error| terminals.blame(error))?;
                tally = tally.counting(old, -1);
                replaced.push(position);
            }
            tally = tally.counting(&terminal, 1);
            added.push(terminal);
        }
        let changed = if self.can_follow(tally) {
            self.insert(added, tally)
        } else {
            replaced.sort_unstable();
            self.solve_again(&replaced, added)
        };
        let changed = changed.map_err(|error| Error::in_rows(error, self.network.ids()))?;
        self.warnings = warnings;
        Ok(changed)
    }

    /// Removes the terminals with these ids, and returns the rows that changed.
    pub fn remove<'a>(
        &mut self,
        ids: impl IntoIterator<Item: Into<Id<'a>>>,
    ) -> Result<Vec<Vertex>, Error> {
        let positions = ids.into_iter().map(Into::into).map(|id| {
            self.roster.find(id, &self.network).ok_or_else(|| {
                let message = format!("{:?} is not among the terminals", id.to_string());
                Error::new(ErrorKind::UnknownId, message)
            })
        });
        let mut positions = positions.collect::<Result<Vec<_>, _>>()?;
        positions.sort_unstable();
        positions.dedup();
        let gone = positions.iter().map(|&position| self.roster.get(position));
        let tally = gone.fold(self.roster.tally, |tally, terminal| tally.counting(terminal, -1));
        let changed = if self.can_follow(tally) {
            self.delete(&positions, tally)
        } else {
            self.solve_again(&positions, Vec::new())
        };
        let changed = changed.map_err(|error| Error::in_rows(error, self.network.ids()))?;
        self.warnings.clear();
        Ok(changed)
    }

    /// The answer as it is now, which later changes leave alone. It copies the table.
    pub fn answer(&self) -> Result<Answer, Error> {
        let (network, places) = (&self.network, self.roster.places(&self.network)?);
        let request = self.request.clone().terminals(places);
        if !self.solved.has_type_of(self.roster.tally, network) {
            return request.run(network);
        }
        let (scene, _) = Scene::new(&request, network)?;
        let table = self.solved.table()?;
        let stored = request.stored(table, network.ids().clone(), network, scene.terminals());
        Ok(Answer::in_scene(stored, scene))
    }

    /// What a user should hear of the points that came last, at the start or with the last change.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// What a user would hear if `terminals` were added. The network keeps them snapped.
    #[doc(hidden)]
    pub fn warnings_of(&self, terminals: &Places) -> Result<Vec<Warning>, Error> {
        if terminals.as_entrances().is_some() {
            return Ok(Vec::new());
        }
        Terminal::all_of(terminals, &self.request, &self.network).map(|(_, warnings)| warnings)
    }

    /// How many terminals it has.
    #[doc(hidden)]
    pub fn terminal_count(&self) -> usize {
        self.roster.tally.all as usize
    }

    /// Whether the table has the type and the order of ties that the `next` terminals need.
    fn can_follow(&self, next: Tally) -> bool {
        let now = self.roster.tally;
        (now.all == 0 || next.all == 0 || next.order() == now.order()) && self.solved.can_hold(next)
    }

    fn insert(&mut self, mut added: Vec<Terminal>, tally: Tally) -> Changed {
        let order = tally.order();
        added.sort_by(|a, b| order.compare(a, b));
        let added: Vec<_> =
            added.into_iter().map(|it| (self.roster.locate(&it, order), it)).collect();
        // For each new terminal, how many old ones come before it; and then its own position.
        let (mut gaps, mut positions, mut ids) = (Vec::new(), Vec::new(), Vec::new());
        for (location, terminal) in &added {
            let (Ok(before) | Err(before)) = *location;
            let position = before + gaps.len();
            ids.push(order.engine_id(terminal, position));
            if location.is_err() && order != Order::Vertices {
                gaps.push(before);
                positions.push(position);
            }
        }
        if !gaps.is_empty() {
            self.solved.rename(|id| id + gaps.partition_point(|&gap| gap <= id as usize) as u32);
        }
        let changed = self.solved.add(ids.into_iter().zip(added.iter().map(|(_, it)| it)), order);
        match changed {
            Ok(_) => self.roster.insert(added, tally),
            Err(_) => self.close_up(&positions),
        }
        changed
    }

    fn delete(&mut self, positions: &[usize], tally: Tally) -> Changed {
        let joined = positions.iter().filter(|&&at| !self.roster.get(at).entrances.is_empty());
        let changed = self.solved.remove(joined.map(|&at| self.roster.engine_id(at)))?;
        if self.roster.tally.order() != Order::Vertices {
            self.close_up(positions);
        }
        self.roster.remove(positions, tally);
        Ok(changed)
    }

    /// Renumbers the engine's terminals, none of which is at these `positions`.
    fn close_up(&mut self, positions: &[usize]) {
        self.solved.rename(|id| id - positions.partition_point(|&at| at < id as usize) as u32);
    }

    /// Solves anew, without the terminals at the positions that are `gone`, and with those `added`.
    fn solve_again(&mut self, gone: &[usize], added: Vec<Terminal>) -> Changed {
        let kept = self.roster.iter().enumerate().filter(|(at, _)| gone.binary_search(at).is_err());
        let roster = Roster::new(kept.map(|(_, terminal)| terminal.clone()).chain(added));
        let solved = Solved::new(&roster, &self.request, &self.network)?;
        let new_ids = self.roster.iter().enumerate().filter_map(|(at, terminal)| {
            let new = roster.find(terminal.id(), &self.network)?;
            Some((self.roster.engine_id(at), roster.engine_id(new)))
        });
        let new_ids: HashMap<_, _> = new_ids.collect();
        let changed = self.solved.differences(&solved, |id| new_ids.get(&id).copied())?;
        (self.roster, self.solved) = (roster, solved);
        Ok(changed)
    }
}
