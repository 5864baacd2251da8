//! GraphML. Nested graphs are flattened, and ports stand for their nodes.

mod keys;

use knear_graph::memory::{self, Tally};
use knear_graph::{Coordinates, Ids, LabeledGraph, LabeledGraphBuilder, Number};
use knear_graph::{message, message::Hint};

use super::{edge_table::with_osmnx_unit, shapes::Shapes};
use crate::error::Quoted;
use crate::geometry::Line;
use crate::roles::likely_system;
use crate::street_tags::{self, KEYS};
use crate::text::{Text, trim};
use crate::xml::{self, Tag, Visitor};
use crate::{Error, Format, Input, Report, Warning, WarningKind, error::Fault};
use keys::{Attribute, Chosen, Key};

pub(super) fn read(input: Input, weight: Option<&str>) -> Result<(LabeledGraph, Report), Error> {
    let mut text = Text::of_xml(input)?;
    let mut document = Document { asked_weight: weight, ..Document::default() };
    xml::visit(&mut text, &mut document)?;
    let (place, mut report) = (text.place(), text.report(Format::GraphMl));
    let Document {
        builder, chosen, positions, undirected, shapes, crs, is_direction_assumed, ..
    } = document;

    let graph = builder.build().map_err(|error| place.error(error))?;
    if is_direction_assumed && graph.ids().is_empty() {
        return Err(place.malformed("the <graph> is empty: it has no edgedefault, nodes or edges"));
    }
    if is_direction_assumed {
        let problem = "<graph> has no edgedefault, so its edges run from source to target; ";
        let message = message!(problem, "for both ways, give ", Hint::Undirected);
        report.warnings.push(Warning::new(place.clone(), WarningKind::Assumed, message));
    }
    memory::ensure_room(positions.len() * 40).map_err(|error| place.error(error))?;
    let found = chosen.axes.is_some().then(|| coordinates(graph.ids(), &positions, &chosen));
    if let Some(Err(reason)) = &found {
        let message = format!("its coordinates are not used: {reason}");
        report.warnings.push(Warning::new(place.clone(), WarningKind::Skipped, message));
    }
    report.is_system_guessed = chosen.system.is_none();
    let graph = shapes.locate(graph, found.and_then(Result::ok), crs, (place, &mut report));
    let graph = graph.map_err(|error| place.error(error))?;
    report.undirected = undirected == Some(true);
    report.unweighted = chosen.weight.is_none();
    report.weight = chosen.weight.map(|attribute| attribute.name);
    Ok((with_osmnx_unit(graph, &report, chosen.is_from_osmnx), report))
}

fn coordinates(
    ids: &Ids,
    found: &[(String, [f64; 2])],
    chosen: &Chosen,
) -> Result<Coordinates, String> {
    let mut positions = vec![None; ids.len()];
    for (id, position) in found {
        if let Some(vertex) = ids.position(id.as_str()) {
            positions[vertex as usize] = Some(*position);
        }
    }
    let positions = ids.iter().zip(positions).map(|(id, position)| {
        position.ok_or_else(|| format!("node {} has none", Quoted(&id.to_string())))
    });
    let positions = positions.collect::<Result<Vec<_>, _>>()?;
    let system = chosen.system.unwrap_or_else(|| likely_system(&positions));
    Coordinates::new(system, positions).map_err(|error| error.to_string())
}

/// An element that is open.
enum Element {
    Root,
    Key(Key),
    Default,
    Graph {
        undirected: bool,
    },
    Node {
        id: String,
        position: [Option<f64>; 2],
    },
    Edge(Box<Edge>),
    /// The `<data>` of a node's x or y.
    Axis(usize),
    /// The `<data>` of an edge's weight.
    Weight,
    /// The `<data>` of an edge's line.
    Geometry,
    /// The `<data>` of one of an edge's OpenStreetMap tags.
    StreetTag(usize),
    /// The `<data>` of the graph's coordinate reference system.
    Crs,
    Other,
}

#[derive(Default)]
struct Edge {
    ends: [String; 2],
    undirected: bool,
    weight: Option<Number>,
    line: Line,
    tags: [String; KEYS.len()],
}

#[derive(Default)]
struct Document<'a> {
    asked_weight: Option<&'a str>,
    open: Vec<Element>,
    keys: Vec<Key>,
    /// Set when the graph opens, which is after all keys.
    chosen: Chosen,
    undirected: Option<bool>,
    is_direction_assumed: bool,
    builder: LabeledGraphBuilder,
    positions: Vec<(String, [f64; 2])>,
    position_ids: Tally,
    shapes: Shapes,
    crs: Option<String>,
}

impl Visitor for Document<'_> {
    fn open(&mut self, tag: &Tag<'_>) -> Result<(), Fault> {
        let unsupported = |message: &str| Err(Fault::unsupported(message));
        let element = match (self.open.last(), tag.name()) {
            (None, "graphml") => Element::Root,
            (None, "osm") => {
                return unsupported(
                    "this is OpenStreetMap XML; read it as an extract, like an .osm.pbf file",
                );
            }
            (None, name) => {
                return unsupported(&format!("the XML is {}; export it as GraphML", Quoted(name)));
            }
            (Some(Element::Root), "key" | "graph") if self.undirected.is_some() => {
                return unsupported("a key or a graph follows the graph; keep one, after its keys");
            }
            (Some(Element::Root), "key") => Element::Key(Key::new(tag)?),
            (Some(Element::Key(_)), "default") => Element::Default,
            (Some(Element::Root), "graph") => {
                self.chosen = Chosen::new(&self.keys, self.asked_weight)?;
                let stated = is_undirected(tag)?;
                self.is_direction_assumed = stated.is_none();
                Element::Graph { undirected: *self.undirected.insert(stated.unwrap_or(false)) }
            }
            (Some(Element::Node { .. } | Element::Edge(_)), "graph") => Element::Graph {
                undirected: is_undirected(tag)?.unwrap_or(self.is_in_undirected()),
            },
            (Some(Element::Graph { .. }), "node") => {
                Element::Node { id: tag.required("id")?.into(), position: [None; 2] }
            }
            (Some(&Element::Graph { undirected }), "edge") => edge(tag, undirected)?,
            (Some(Element::Graph { .. } | Element::Node { .. }), "hyperedge" | "locator") => {
                return unsupported("hyperedges and locators are not read; export plain edges");
            }
            (Some(Element::Root | Element::Node { .. } | Element::Edge(_)), "node" | "edge") => {
                return Err(Fault::malformed(format!("<{}> must be in a <graph>", tag.name())));
            }
            (Some(Element::Node { .. }), "data") => self.node_data(&tag.required("key")?),
            (Some(Element::Edge(_)), "data") => self.edge_data(&tag.required("key")?)?,
            (Some(Element::Graph { .. } | Element::Root), "data")
                if tag.attribute("key")?.is_some_and(|key| is_key_of(&self.chosen.crs, &key)) =>
            {
                Element::Crs
            }
            _ => Element::Other,
        };
        self.open.push(element);
        Ok(())
    }

    fn close(&mut self, text: &str) -> Result<(), Fault> {
        match (self.open.pop(), self.open.last_mut()) {
            (Some(Element::Key(key)), _) => self.keys.push(key),
            (Some(Element::Default), Some(Element::Key(key))) => key.default = Some(text.into()),
            (Some(Element::Axis(axis)), Some(Element::Node { position, .. })) => {
                position[axis] = trim(text).parse().ok();
            }
            (Some(Element::Weight), Some(Element::Edge(edge))) => {
                edge.weight = Some(parse_weight(text)?)
            }
            (Some(Element::Geometry), Some(Element::Edge(edge))) => {
                edge.line = self.shapes.line(trim(text))
            }
            (Some(Element::StreetTag(at)), Some(Element::Edge(edge))) => {
                edge.tags[at] = text.into()
            }
            (Some(Element::Crs), _) if !matches!(trim(text), "" | "None") => {
                self.crs = Some(trim(text).into())
            }
            (Some(Element::Node { id, position }), _) => self.add_node(id, position)?,
            (Some(Element::Edge(edge)), _) => self.add_edge(&edge)?,
            _ => {}
        }
        Ok(())
    }
}

impl Document<'_> {
    fn is_in_undirected(&self) -> bool {
        let innermost = self.open.iter().rfind(|open| matches!(open, Element::Graph { .. }));
        matches!(innermost, Some(Element::Graph { undirected: true }))
    }

    fn node_data(&self, key: &str) -> Element {
        let axis = self.chosen.axes.iter().flatten().position(|axis| axis.ids.contains(key));
        axis.map_or(Element::Other, Element::Axis)
    }

    fn edge_data(&self, key: &str) -> Result<Element, Fault> {
        match &self.chosen.weight {
            Some(weight) if weight.ids.contains(key) => Ok(Element::Weight),
            // It may be the weight that the file's author had in mind.
            None if self.asked_weight.is_none() && !self.chosen.declared.contains(key) => {
                Err(Fault::malformed(format!("no <key> declares {}; add one", Quoted(key))))
            }
            _ if is_key_of(&self.chosen.geometry, key) => Ok(Element::Geometry),
            _ => {
                let at = self.chosen.tags.iter().position(|tag| is_key_of(tag, key));
                Ok(at.map_or(Element::Other, Element::StreetTag))
            }
        }
    }

    fn add_edge(&mut self, edge: &Edge) -> Result<(), Fault> {
        let ends @ [source, target] = edge.ends.each_ref().map(String::as_str);
        let weight = edge.weight.map_or_else(|| self.default_weight(source, target), Ok)?;
        let weights = [Some(weight), edge.undirected.then_some(weight)];
        let joining = street_tags::joining(edge.tags.each_ref().map(String::as_str));
        Ok(self.builder.add_street(ends, weights, joining, &edge.line)?)
    }

    fn add_node(&mut self, id: String, position: [Option<f64>; 2]) -> Result<(), Fault> {
        self.builder.add_vertex(id.as_str())?;
        let default =
            |axis: usize| trim(self.chosen.axes.as_ref()?[axis].default.as_ref()?).parse().ok();
        if let [Some(x), Some(y)] = [0, 1].map(|axis| position[axis].or_else(|| default(axis))) {
            self.position_ids.add(id.len())?;
            memory::push(&mut self.positions, (id, [x, y]))?;
        }
        Ok(())
    }

    fn default_weight(&self, source: &str, target: &str) -> Result<Number, Fault> {
        let Some(attribute) = &self.chosen.weight else { return Ok(1.into()) };
        parse_weight(attribute.default.as_deref().ok_or_else(|| {
            let [source, target, name] = [source, target, &attribute.name].map(Quoted);
            Fault::malformed(message!(
                format!(
                    "the edge from {source} to {target} has no {name}; add it, or choose with "
                ),
                Hint::Weight
            ))
        })?)
    }
}

fn is_key_of(attribute: &Option<Attribute>, key: &str) -> bool {
    attribute.as_ref().is_some_and(|attribute| attribute.ids.contains(key))
}

fn parse_weight(text: &str) -> Result<Number, Fault> {
    trim(text).parse().map_err(|error| Fault::value("weight", error))
}

fn is_undirected(graph: &Tag<'_>) -> Result<Option<bool>, Fault> {
    match graph.attribute("edgedefault")?.as_deref() {
        None => Ok(None),
        Some("directed") => Ok(Some(false)),
        Some("undirected") => Ok(Some(true)),
        _ => Err(Fault::malformed("<graph> needs edgedefault=\"directed\" or \"undirected\"")),
    }
}

fn edge(tag: &Tag<'_>, by_default: bool) -> Result<Element, Fault> {
    let undirected = match tag.attribute("directed")?.as_deref() {
        None => by_default,
        Some("true" | "1") => false,
        Some("false" | "0") => true,
        Some(other) => {
            let message = format!("`directed` is {}; write \"true\" or \"false\"", Quoted(other));
            return Err(Fault::malformed(message));
        }
    };
    let ends = [tag.required("source")?.into(), tag.required("target")?.into()];
    Ok(Element::Edge(Box::new(Edge { ends, undirected, ..Edge::default() })))
}
