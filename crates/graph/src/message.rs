//! Messages whose way out each interface words for itself. Shared by knear's crates; not a public
//! interface.

use std::fmt;

macro_rules! hints {
    ($($hint:ident = $flag:literal,)*) => {
        /// An option or an action that a message points to.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Hint {
            $(#[doc = concat!("``", $flag, " ``")] $hint,)*
        }

        impl Hint {
            /// What the command calls it.
            pub fn flag(self) -> &'static str {
                match self {
                    $(Self::$hint => $flag,)*
                }
            }
        }
    };
}

hints! {
    AddTag = "add --tag KEY=VALUE",
    AreaMargin = "--area-margin",
    By = "--by",
    Category = "--category",
    Convert = "`knear convert`",
    Coordinates = "--nodes",
    Crs = "--crs",
    ExcludeSelf = "--exclude-self",
    Format = "--format",
    IdColumn = "--terminal-id or --from-id",
    MaxDistance = "--max-distance",
    MaxSnap = "--max-snap",
    MaxSnapNoun = "max-snap",
    NameColumn = "--terminal-name or --from-name",
    NoFerries = "--no-ferries",
    NoFormulaGuard = "--no-formula-guard",
    NoHeader = "--no-header",
    NoWeight = "--weight none",
    Nodes = "--nodes",
    Oneway = "--oneway",
    Origins = "--from",
    Population = "--population",
    Profile = "--profile",
    ReverseWeight = "--reverse-weight",
    Run = "`knear run`",
    SaveTable = "`knear run -o TABLE.knear`",
    Show = "`knear show`",
    Snaps = "--snaps FILE",
    Source = "--source",
    Tag = "--tag",
    Target = "--target",
    Terminals = "--terminals",
    Tolerance = "--tolerance",
    Undirected = "--undirected",
    Unit = "--unit",
    Weight = "--weight",
    Within = "--within",
}

/// Text with [`Hint`]s in it. It displays with the command's flags.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Text(String),
    Hint(Hint),
}

/// A [`Message`] of these parts: texts, hints and other messages.
#[macro_export]
#[doc(hidden)]
macro_rules! message {
    ($($part:expr),+ $(,)?) => {
        $crate::message::Message::default()$(.then($part))+
    };
}

impl Message {
    /// This message with `more` at its end.
    #[must_use]
    pub fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// The text, with each hint as `word` calls it.
    pub fn worded(&self, word: impl Fn(Hint) -> &'static str) -> String {
        let parts = self.0.iter().map(|part| match part {
            Part::Text(text) => text,
            &Part::Hint(hint) => word(hint),
        });
        parts.collect()
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(vec![Part::Text(text)])
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<Hint> for Message {
    fn from(hint: Hint) -> Self {
        Self(vec![Part::Hint(hint)])
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(Hint::flag))
    }
}
