//! Every engine, through the public interface. One binary, so that the engines compile once.

mod arbitrary;
mod bounds;
mod errors;
mod families;
mod lanes;
mod live;
mod origins;
mod prepared;
mod progress;
mod routes;
mod sampled;
