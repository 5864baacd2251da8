use knear_graph::{CoordinateSystem, Unit};
use knear_io::GraphReader;

use crate::{arcs, check_arcs, check_errors, check_warns, read};

pub(crate) const OSMNX: &str = r#"<?xml version='1.0' encoding='utf-8'?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="d4" for="edge" attr.name="travel_time" attr.type="string" />
  <key id="d3" for="edge" attr.name="length" attr.type="string" />
  <key id="d2" for="node" attr.name="x" attr.type="string" />
  <key id="d1" for="node" attr.name="y" attr.type="string" />
  <key id="d0" for="graph" attr.name="crs" attr.type="string" />
  <graph edgedefault="directed">
    <node id="10"><data key="d1">60.5</data><data key="d2">24.5</data></node>
    <node id="9"><data key="d1">60.25</data><data key="d2">-24.25</data></node>
    <edge source="10" target="9" id="0"><data key="d3">80.5</data><data key="d4">7</data></edge>
    <data key="d0">epsg:4326</data>
  </graph>
</graphml>"#;

fn document(keys: &str, default: &str, body: &str) -> String {
    format!("<graphml>{keys}\n<graph edgedefault='{default}'>\n{body}</graph></graphml>")
}

#[test]
fn osmnx_gives_coordinates_and_a_unit() {
    let (graph, _) = read("g", OSMNX).unwrap();
    assert_eq!((&*arcs(&graph), graph.unit()), ("10>9:80.5", Some(Unit::Metres)));
    let coordinates = graph.coordinates().unwrap();
    assert_eq!(coordinates.positions(), [[-24.25, 60.25], [24.5, 60.5]]);
    assert_eq!(coordinates.system(), CoordinateSystem::Degrees);

    let timed = GraphReader::new().weight("travel_time").read(crate::input("g", OSMNX).unwrap());
    let (graph, _) = timed.unwrap();
    assert_eq!((&*arcs(&graph), graph.unit()), ("10>9:7", Some(Unit::Seconds)));

    let (projected, _) = read("g", OSMNX.replace("60.5", "6700000")).unwrap();
    assert_eq!(projected.coordinates().unwrap().system(), CoordinateSystem::Projected);
    let (partial, report) = read("g", OSMNX.replace("60.5", "")).unwrap();
    assert!(partial.coordinates().is_none());
    check_warns(report.warnings(), "node \"10\"");
}

#[test]
fn defaults_directions_and_nesting_follow_the_specification() {
    let defaulted = "<key id='w' attr.name='weight'><default>2</default></key>";
    let two_types = "<key id='i' for='edge' attr.name='km' attr.type='long'/>\
                     <key id='f' for='edge' attr.name='km' attr.type='double'/>";
    let edge = |ends: &str, data: &str| format!("<edge {ends}>{data}</edge>");
    let (ab, bc) = ("source='a' target='b'", "source='b' target='c'");
    let mixed = edge(ab, "")
        + &edge(&format!("{bc} directed='true'"), "<data key='w'> <![CDATA[5]]>&#48;</data>");
    let typed = edge(ab, "<data key='i'>1</data>") + &edge(bc, "<data key='f'>2.5</data>");
    let nested =
        format!("<node id='n'><graph edgedefault='undirected'>{}</graph></node>", edge(ab, ""));
    let foreign = "<node id='n'><data key='x'><y:edge source='p' target='q'/></data></node>";
    check_arcs(
        &GraphReader::new(),
        &[
            (&document(defaulted, "undirected", &mixed), "a>b:2 b>a:2 b>c:50"),
            (&document(two_types, "directed", &typed), "a>b:1 b>c:2.5"),
            (&document("", "directed", &(nested + &edge(bc, ""))), "a>b:1 b>a:1 b>c:1"),
            (&document("", "directed", &edge("source='A&amp;B' target='&#xe9;'", "")), "A&B>é:1"),
            (&document("", "directed", foreign), ""),
        ],
    );
    let declared = format!(
        "<?xml version='1.0' encoding='ISO-8859-2'?>{}",
        document("", "directed", &edge("source='Łódź' target='b'", ""))
    );
    assert_eq!(
        arcs(&read("g", encoding_rs::ISO_8859_2.encode(&declared).0).unwrap().0),
        "Łódź>b:1"
    );
}

#[test]
fn what_cannot_be_read_is_named() {
    let weight = "<key id='w' for='edge' attr.name='weight'/>";
    let two = "<key id='a' attr.name='fare' attr.type='int'/><key id='b' attr.name='km' attr.type='int'/>";
    let negative = "<edge source='a' target='b'><data key='w'>-1</data></edge>";
    check_errors(
        |text| read("g.graphml", text),
        &[
            ("", &["empty"]),
            ("<osm/>", &[".osm.pbf"]),
            ("<graphml><graph/></graphml>", &["edgedefault"]),
            (
                &document(weight, "directed", "<edge source='a' target='b'/>"),
                &["line 3", "\"a\"", "no \"weight\""],
            ),
            (&document(weight, "directed", negative), &["line 3", "negative"]),
            (&document("", "directed", negative), &["<key>", "\"w\""]),
            (&document(two, "directed", ""), &["fare", "km", "--weight"]),
            (&document("", "directed", "<edge source='a'/>"), &["target"]),
            (&document("", "directed", "<hyperedge/>"), &["hyperedge"]),
            (&document("", "directed", "</graph><graph edgedefault='directed'>"), &["keep one"]),
            (&document("", "directed", &"<a>".repeat(300)), &["limit of 256"]),
            (&document("", "directed", "<node id='&bomb;'/>"), &["bomb"]),
        ],
    );
}

#[test]
fn with_no_edgedefault_edges_run_one_way_and_a_warning_says_so() {
    let edge = "<edge source='a' target='b'/>";
    let (graph, report) = read("g", format!("<graphml><graph>{edge}</graph></graphml>")).unwrap();
    assert_eq!(arcs(&graph), "a>b:1");
    check_warns(report.warnings(), "--undirected");
    let nested = document("", "undirected", &format!("<node id='n'><graph>{edge}</graph></node>"));
    check_arcs(&GraphReader::new(), &[(&nested, "a>b:1 b>a:1")]);
}
