/// The keys and values of one object.
pub(super) struct Tags<'a>(pub(super) &'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    pub(super) fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(name, _)| *name == key).map(|&(_, value)| value)
    }

    /// The value of `key:subkey`.
    pub(super) fn get_sub(&self, key: &str, subkey: &str) -> Option<&'a str> {
        let is_it = |name: &str| name.strip_prefix(key)?.strip_prefix(':').map(|sub| sub == subkey);
        self.0.iter().find(|(name, _)| is_it(name) == Some(true)).map(|&(_, value)| value)
    }

    pub(super) fn is(&self, key: &str, value: &str) -> bool {
        self.get(key) == Some(value)
    }
}

/// A direction of travel, relative to the order of a way's nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Heading {
    Forward,
    Backward,
}

impl Heading {
    pub(super) const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    /// The subkey of tags that hold for this heading only.
    pub(super) fn subkey(self) -> &'static str {
        match self {
            Self::Forward => "forward",
            Self::Backward => "backward",
        }
    }
}
