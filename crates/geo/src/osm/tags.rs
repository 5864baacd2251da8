//! The keys and values of an object.

use std::borrow::Cow;

/// Pairs of a key and a value, as valid indices into a block's strings.
#[derive(Clone, Copy)]
pub(super) struct Tags<'a> {
    pub(super) pairs: &'a [[usize; 2]],
    pub(super) strings: &'a [Cow<'a, str>],
}

impl<'a> Tags<'a> {
    pub(super) fn get(self, key: &str) -> Option<&'a str> {
        self.find(|name| name == key)
    }

    /// The value of `key:subkey`.
    pub(super) fn get_sub(self, key: &str, subkey: &str) -> Option<&'a str> {
        self.find(|name| {
            name.strip_prefix(key).and_then(|rest| rest.strip_prefix(':')) == Some(subkey)
        })
    }

    pub(super) fn is(self, key: &str, value: &str) -> bool {
        self.get(key) == Some(value)
    }

    /// Whether `key` has a value other than `no`.
    pub(super) fn has(self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value != "no")
    }

    /// Whether one of the keys is marked, where `marks` has a flag for each of the block's strings.
    #[inline]
    pub(super) fn has_marked_key(self, marks: &[bool]) -> bool {
        self.pairs.iter().any(|&[key, _]| marks[key])
    }

    fn find(self, is_key: impl Fn(&str) -> bool) -> Option<&'a str> {
        let &[_, value] = self.pairs.iter().find(|&&[key, _]| is_key(&self.strings[key]))?;
        Some(&self.strings[value])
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
