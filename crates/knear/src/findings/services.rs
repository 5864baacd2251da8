//! The findings of all categories.

use std::time::Duration;

use super::service::Service;
use crate::{Answer, Error, Warning};

/// What a [`Study`](crate::Study) found. Clones share their memory.
#[derive(Clone, Debug)]
pub struct Findings {
    /// At least one.
    pub(crate) services: Vec<Service>,
    pub(crate) within: Vec<f64>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) snap_time: Duration,
    pub(crate) engine: String,
}

impl Findings {
    /// One for each category, in their order.
    pub fn services(&self) -> &[Service] {
        &self.services
    }

    /// The distance of each share in [`Access::within`](crate::Access::within).
    pub fn within(&self) -> &[f64] {
        &self.within
    }

    /// What a user should hear of the solves.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// How long indexing the streets and snapping took.
    #[doc(hidden)]
    pub fn snap_time(&self) -> Duration {
        self.snap_time
    }

    /// The engine that solved the last category with places.
    #[doc(hidden)]
    pub fn engine(&self) -> &str {
        &self.engine
    }

    /// Each category's rows, under its name if there are categories.
    pub(super) fn answers(&self) -> Result<Vec<(Option<&str>, &Answer)>, Error> {
        self.services.iter().map(|it| Ok((it.category.as_deref(), it.answer()?))).collect()
    }
}
