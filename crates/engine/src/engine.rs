//! The choices that users make by name.

/// Gives a field-less enum its names: `ALL`, `name`, `Display` and `FromStr`.
macro_rules! named {
    ($type:ident, $what:literal, { $($(#[$cfg:meta])* $variant:ident = $name:literal),* $(,)? }) => {
        impl $type {
            /// Every choice.
            pub const ALL: &[Self] = &[$($(#[$cfg])* Self::$variant),*];

            /// The name that the command line uses, and that `parse` reads.
            pub fn name(self) -> &'static str {
                match self {
                    $($(#[$cfg])* Self::$variant => $name),*
                }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::UnknownName;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                let known = Self::ALL.iter().copied();
                known.clone().find(|choice| choice.name() == name).ok_or_else(|| {
                    $crate::UnknownName::new($what, name, known.map(Self::name).collect())
                })
            }
        }
    };
}
pub(crate) use named;

/// The algorithm that fills the table. All but [`Engine::Sampled`] are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Picks among `Search`, `Elimination` and `Wave`, and leaves a choice that overruns its budget.
    #[default]
    Auto,
    /// One stopped search from each vertex. Best where terminals are dense and k is small. Where
    /// it would go quadratic it hands over as `Auto` does.
    Search,
    /// Eliminates vertices of low degree, if there are any, and merges rows. Best where terminals
    /// are sparse or k is large.
    Elimination,
    /// The paper's propagation, tuned. Best for k = 1. The other two hand over to it where weights
    /// are so large that sums must be checked.
    Wave,
    /// The paper's first try: all searches share one queue.
    FirstTry,
    /// The paper's main algorithm: a queue and a hash table for each vertex.
    Hashed,
    /// The paper's deterministic algorithm: a balanced tree of k candidates for each vertex.
    Tree,
    /// The paper's Monte Carlo algorithm. **It can be wrong**, as rarely as
    /// [`Query::failure_probability`](crate::Query::failure_probability) allows.
    Sampled,
}

named!(Engine, "engine", {
    Auto = "auto",
    Search = "search",
    Elimination = "elimination",
    Wave = "wave",
    FirstTry = "first-try",
    Hashed = "hashed",
    Tree = "tree",
    Sampled = "sampled",
});

impl Engine {
    /// Whether the engine is one of the paper's, which run on the [`HeapKind`] asked for.
    /// The others have queues of their own.
    pub fn uses_heap(self) -> bool {
        matches!(self, Self::FirstTry | Self::Hashed | Self::Tree | Self::Sampled)
    }
}

/// The heap under the paper's engines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HeapKind {
    /// A binary heap.
    #[default]
    Binary,
    /// A pairing heap.
    Pairing,
    /// A Fibonacci heap.
    Fibonacci,
    /// The `priority-queue` crate, with the feature of that name.
    #[cfg(feature = "priority-queue")]
    PriorityQueue,
}

named!(HeapKind, "heap", {
    Binary = "binary",
    Pairing = "pairing",
    Fibonacci = "fibonacci",
    #[cfg(feature = "priority-queue")]
    PriorityQueue = "priority-queue",
});

/// A name that is not one of the choices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {what} {name:?}; choose from {}", known.join(", "))]
pub struct UnknownName {
    what: &'static str,
    name: String,
    known: Vec<&'static str>,
}

impl UnknownName {
    pub(crate) fn new(what: &'static str, name: &str, known: Vec<&'static str>) -> Self {
        Self { what, name: name.into(), known }
    }
}
