//! Tests of the public interface, on graphs and files that they make themselves.

mod fixtures;
mod geojson;
mod map;
mod oracle;
mod osm_files;
mod osm_places;
mod osm_streets;
mod osm_xml;
mod pbf;
mod snapping;
mod streets;
