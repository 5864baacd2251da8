//! What a study found, and the files that are made of it.

mod areas;
mod catchments;
mod figures;
mod page;
mod rows;
mod service;
mod services;

pub use service::Service;
pub use services::Findings;
