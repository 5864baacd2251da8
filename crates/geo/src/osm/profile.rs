//! Who travels, and what is measured.

use std::fmt;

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
    ($type:ty, { $($case:ident = $name:literal),* }) => {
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
    };
}

named!(Profile, { Walk = "walk", Bike = "bike", Car = "car" });
named!(Metric, { Length = "length", Time = "time" });
