//! Drives the real binary. After a change of wording, `INSTA_UPDATE=always` renews the snapshots.

mod errors;
mod help;
mod layers;
#[cfg(target_os = "linux")]
mod memory;
mod osm_xml;
mod outputs;
mod places;
mod routes;
mod run;
mod served;
mod shell;
mod stored;
mod streets;
