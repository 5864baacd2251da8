//! Moves positions between systems: out of one frame, across the datums, into the other frame.

use std::fmt;
use std::sync::Arc;

use crate::crs::Crs;
use crate::error::Error;
use crate::frame::Frame;
use crate::shift::{self, Shift};

/// Moves positions from one system to another. Clones share their data.
#[derive(Clone)]
pub struct Transform(Arc<Steps>);

struct Steps {
    from: Frame,
    shift: Option<Shift>,
    to: Frame,
    caveat: Option<String>,
    is_identity: bool,
}

impl Transform {
    /// The transform between two systems, with the best datum shift that is known.
    ///
    /// # Errors
    ///
    /// If the parameters of a datum's shift are not valid.
    pub fn new(from: &Crs, to: &Crs) -> Result<Self, Error> {
        let (from, to) = (&from.0, &to.0);
        let shift = Shift::new(&from.datum, &to.datum)?;
        let caveat = shift::caveat((&from.name, &from.datum), (&to.name, &to.datum));
        Ok(Self::of_steps(&from.frame, shift, &to.frame, caveat))
    }

    fn of_steps(from: &Frame, shift: Option<Shift>, to: &Frame, caveat: Option<String>) -> Self {
        let is_identity = shift.is_none() && caveat.is_none() && from.matches(to);
        Self(Arc::new(Steps { from: from.clone(), shift, to: to.clone(), caveat, is_identity }))
    }

    /// Moves `[x, y]`. `None` if it is not finite, or lies where either system is undefined. An
    /// identity checks only that it is finite.
    pub fn apply(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        let position = finite(position)?;
        if self.0.is_identity {
            return Some(position);
        }
        let mut degrees = self.0.from.read(position)?;
        if let Some(shift) = &self.0.shift {
            degrees = shift.apply(degrees)?;
        }
        finite(self.0.to.write(degrees)?)
    }

    /// Whether [`apply`](Self::apply) returns its input bit for bit: the two systems are one, or
    /// differ only in datums that are taken to coincide, as NAD83 and WGS 84 are.
    pub fn is_identity(&self) -> bool {
        self.0.is_identity
    }

    /// A one-sentence warning if the datums differ and the shift may be off by more than 2 to 3 m.
    pub fn caveat(&self) -> Option<String> {
        self.0.caveat.clone()
    }
}

impl Crs {
    /// To longitude and latitude in degrees from Greenwich, on this system's own datum.
    pub fn to_degrees(&self) -> Transform {
        Transform::of_steps(&self.0.frame, None, &Frame::DEGREES, None)
    }

    /// The inverse of [`to_degrees`](Self::to_degrees).
    pub fn from_degrees(&self) -> Transform {
        Transform::of_steps(&Frame::DEGREES, None, &self.0.frame, None)
    }
}

impl fmt::Debug for Transform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transform")
            .field("is_identity", &self.0.is_identity)
            .field("caveat", &self.0.caveat)
            .finish_non_exhaustive()
    }
}

fn finite(position: [f64; 2]) -> Option<[f64; 2]> {
    position.iter().all(|value| value.is_finite()).then_some(position)
}
