//! The reader's options, from text.

use std::{fmt, str::FromStr};

use super::profile::{Metric, Profile};
use super::tags::Tags;
use crate::Error;

macro_rules! parsed_by_name {
    ($type:ty, $what:literal, $expected:literal) => {
        impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                let found = Self::ALL.iter().find(|case| case.name().eq_ignore_ascii_case(text));
                let unknown =
                    || Error::Option { value: text.into(), what: $what, expected: $expected };
                found.copied().ok_or_else(unknown)
            }
        }
    };
}

parsed_by_name!(Profile, "a profile", "walk, bike or car");
parsed_by_name!(Metric, "an OpenStreetMap weight", "length or time");

/// A tag that marks places, parsed from `KEY=VALUE`, `KEY=ONE,OTHER`, or `KEY=*` for any value but
/// `no`. An object tagged `cuisine=pizza;kebab` has both values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tag {
    pub(super) key: String,
    values: String,
}

impl Tag {
    /// The object's value that this tag asks for, if it has one.
    pub(super) fn value_in<'a>(&self, tags: Tags<'a>) -> Option<&'a str> {
        let is_wanted = |&value: &&str| match &*self.values {
            "*" => value != "no",
            values => values == value || values.split(',').any(|wanted| wanted.trim() == value),
        };
        let all = tags.get(&self.key)?;
        all.split(';').map(str::trim).chain([all]).find(is_wanted)
    }
}

impl FromStr for Tag {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.split_once('=').map(|(key, values)| (key.trim(), values.trim())) {
            Some((key, values)) if !key.is_empty() && !values.is_empty() => {
                Ok(Self { key: key.into(), values: values.into() })
            }
            _ => Err(Error::Option {
                value: text.into(),
                what: "a tag",
                expected: "KEY=VALUE, such as amenity=cafe, or KEY=* for any value",
            }),
        }
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.key, self.values)
    }
}
