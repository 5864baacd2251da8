use knear_graph::{Number, Weight};

use crate::MaxDistance;

/// A weight type, with the way to it from numbers of no type.
pub(crate) trait Distance: Weight {
    /// The number, which is whole if this type is.
    fn of(number: Number) -> Self;

    fn limit(max_distance: MaxDistance) -> Option<Self>;

    fn to_number(self) -> Number;
}

impl Distance for u64 {
    fn of(number: Number) -> Self {
        number.as_whole().expect("whole weights are picked only where all numbers are whole")
    }

    fn limit(max_distance: MaxDistance) -> Option<Self> {
        max_distance.whole
    }

    fn to_number(self) -> Number {
        self.into()
    }
}

impl Distance for f64 {
    fn of(number: Number) -> Self {
        number.to_f64()
    }

    fn limit(max_distance: MaxDistance) -> Option<Self> {
        max_distance.given.map(Number::to_f64)
    }

    fn to_number(self) -> Number {
        self.try_into().expect("graphs, terminals and tables hold only valid numbers")
    }
}
