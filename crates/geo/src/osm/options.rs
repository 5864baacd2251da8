use std::{fmt, str::FromStr};

use super::tags::Tags;
use crate::Error;

/// Who travels, which decides the streets, their directions and the speeds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// On foot.
    #[default]
    Walk,
    /// By bicycle.
    Bike,
    /// By private car.
    Car,
}

/// What the weights of an OpenStreetMap graph measure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// Metres.
    #[default]
    Length,
    /// Seconds.
    Time,
}

macro_rules! named {
    ($type:ty, $what:literal, $expected:literal, { $($case:ident = $name:literal),* }) => {
        impl $type {
            /// Every case.
            pub const ALL: &[Self] = &[$(Self::$case),*];

            /// The name that it prints as and is parsed from.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$case => $name),*
                }
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                let found = Self::ALL.iter().find(|case| case.name().eq_ignore_ascii_case(text));
                let unknown = || Error::Option { value: text.into(), what: $what, expected: $expected };
                found.copied().ok_or_else(unknown)
            }
        }
    };
}

named!(Profile, "a profile", "walk, bike or car", { Walk = "walk", Bike = "bike", Car = "car" });
named!(Metric, "an OpenStreetMap weight", "length or time", { Length = "length", Time = "time" });

/// A tag that marks places, parsed from `KEY=VALUE`, `KEY=ONE,OTHER`, or `KEY=*` for any value but
/// `no`. An object tagged `cuisine=pizza;kebab` has both values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tag {
    pub(super) key: String,
    values: String,
}

impl Tag {
    pub(super) fn marks(&self, tags: &Tags) -> bool {
        let is_wanted = |value: &str| match &*self.values {
            "*" => value != "no",
            values => values == value || values.split(',').any(|wanted| wanted.trim() == value),
        };
        tags.get(&self.key)
            .is_some_and(|all| is_wanted(all) || all.split(';').map(str::trim).any(is_wanted))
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
