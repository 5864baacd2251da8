use knear_graph::{message, message::Hint};
use knear_store::Stored;

use crate::{Answer, Error, Network};

/// What a file holds. A caller must handle each kind, so this enum is exhaustive.
#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "it is matched at once, and never kept")]
pub enum Opened {
    /// A graph, from any format.
    Network(Network),
    /// A neighbor table, from a `.knear` file.
    Answer(Answer),
}

impl Opened {
    pub(crate) fn from_stored(stored: Stored) -> Result<Self, Error> {
        match stored {
            Stored::Graph(graph) => Ok(Self::Network(Network::from_stored(graph))),
            Stored::Table(table) => Ok(Self::Answer(Answer::from_stored(table))),
            _ => Err(Error::input("this is neither a graph nor a table; upgrade knear")),
        }
    }

    pub(crate) fn into_network(self) -> Result<Network, Error> {
        let Self::Network(network) = self else {
            return Err(Error::input(message!(
                "this is a neighbor table, not a graph; ",
                Hint::Show,
                " reads it"
            )));
        };
        Ok(network)
    }

    pub(crate) fn into_answer(self) -> Result<Answer, Error> {
        let Self::Answer(answer) = self else {
            return Err(Error::input(message!(
                "this is a graph, not a neighbor table; ",
                Hint::SaveTable,
                " makes one"
            )));
        };
        Ok(answer)
    }
}
