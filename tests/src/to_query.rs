//! Questions and origins as the engines take them.

use knear_engine::{Origins, Query, Terminals};
use rand::seq::SliceRandom;

use crate::{Judged, OriginList, Question, seeded};

impl Question {
    /// The same as a query in weights of type `W`.
    pub fn to_query<W: Judged>(&self) -> Query<W> {
        let mut query = Query::new(self.k).direction(self.direction);
        if let Some(terminals) = &self.terminals {
            let entrances =
                terminals.iter().map(|(id, at, offset)| (id, at, W::from_whole(offset)));
            query = query.terminals(if terminals.are_vertices() {
                Terminals::vertices_with_offsets(entrances.map(|(_, at, offset)| (at, offset)))
            } else {
                Terminals::entrances(entrances)
            });
        }
        if let Some(distance) = self.max_distance {
            query = query.max_distance(W::from_whole(distance));
        }
        query.exclude_self(self.exclude_self)
    }
}

impl OriginList {
    /// The same in weights of type `W`, listed in no order.
    pub fn to_origins<W: Judged>(&self) -> Origins<W> {
        let origins = match self {
            Self::Vertices(vertices) => return Origins::vertices(vertices.iter().copied()),
            Self::Places(origins) => origins,
        };
        let (mut entrances, mut direct, mut selves) = (Vec::new(), Vec::new(), Vec::new());
        for (row, origin) in (0..).zip(origins) {
            let in_row = |&(target, length): &(u32, u64)| (row, target, W::from_whole(length));
            entrances.extend(origin.entrances.iter().map(in_row));
            direct.extend(origin.direct.iter().map(in_row));
            selves.extend(origin.own_id.map(|id| (row, id)));
        }
        entrances.shuffle(&mut seeded(0));
        direct.shuffle(&mut seeded(1));
        Origins::entrances(origins.len(), entrances).with_direct(direct).with_selves(selves)
    }
}
