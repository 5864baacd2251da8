//! The work that both binaries are given.

use std::fmt;
use std::path::PathBuf;

use crate::bench::network::MAIN_K;

/// The share of the vertices that are dense terminals.
pub(super) const DENSE_SHARE: f64 = 0.1;

/// One network as text, which any version of the command reads.
pub(super) struct Sources {
    pub(super) whole_graph: PathBuf,
    pub(super) float_graph: PathBuf,
    pub(super) terminals: PathBuf,
    pub(super) dense_terminals: PathBuf,
}

/// How the graph is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Plain,
    Prepared,
    PreparedFloats,
}

/// What the rows list.
#[derive(Clone, Copy)]
pub(super) enum Listed {
    Terminals,
    DenseTerminals,
    AllVertices,
}

pub(super) struct Job {
    pub(super) listed: Listed,
    pub(super) k: usize,
    pub(super) form: Form,
}

/// Run on every variant of the network.
pub(super) const MAIN_JOBS: [Job; 4] = [
    Job { listed: Listed::Terminals, k: MAIN_K, form: Form::Plain },
    Job { listed: Listed::Terminals, k: MAIN_K, form: Form::Prepared },
    Job { listed: Listed::Terminals, k: MAIN_K, form: Form::PreparedFloats },
    Job { listed: Listed::Terminals, k: 50, form: Form::Prepared },
];

/// Run on the network as given, to see what a gain in the main jobs costs elsewhere.
pub(super) const OTHER_JOBS: [Job; 4] = [
    Job { listed: Listed::Terminals, k: 1, form: Form::Plain },
    Job { listed: Listed::AllVertices, k: 16, form: Form::Plain },
    Job { listed: Listed::AllVertices, k: 64, form: Form::Plain },
    Job { listed: Listed::DenseTerminals, k: MAIN_K, form: Form::Plain },
];

impl Job {
    pub(super) fn has_floats(&self) -> bool {
        self.form == Form::PreparedFloats
    }
}

impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.listed {
            Listed::Terminals => {}
            Listed::DenseTerminals => write!(f, "{}% terminals, ", DENSE_SHARE * 100.0)?,
            Listed::AllVertices => write!(f, "all vertices, ")?,
        }
        let form = match self.form {
            Form::Plain => "from cold",
            Form::Prepared => "prepared",
            Form::PreparedFloats => "prepared, float weights",
        };
        write!(f, "k = {}, {form}", self.k)
    }
}
