//! The lines, the tags and the coordinate systems of edges.

use knear_graph::LabeledGraph;
use knear_graph::streets::Joining;

use crate::read;

/// Every listed street, as `ends weights line`.
fn streets(graph: &LabeledGraph) -> Vec<String> {
    let spell = |it: knear_graph::streets::Street| {
        format!("{:?} {:?} {:?}", it.ends, it.weights, it.line.as_flattened())
    };
    graph.listed_streets().iter().map(spell).collect()
}

#[test]
fn the_two_directions_of_a_street_are_one_however_they_are_drawn() {
    for back in ["LINESTRING (9 0, 5 5, 0 0)", "LINESTRING (0 0, 5 5, 9 0)"] {
        let text = format!(
            "u,v,length,geometry\n1,3,4,\"LINESTRING (0 0, 0 4)\"\n2,1,15,\"{back}\"\n1,2,14,\"LINESTRING (0 0, 5 5, 9 0)\"\n"
        );
        let (graph, report) = read("edges.csv", text).unwrap();
        assert_eq!(graph.coordinates().unwrap().positions(), [[0.0, 0.0], [9.0, 0.0], [0.0, 4.0]]);
        assert_eq!(streets(&graph), ["[0, 1] [14.0, 15.0] [0.0, 0.0, 5.0, 5.0, 9.0, 0.0]"]);
        assert_eq!(report.warnings(), []);
    }
}

#[test]
fn parallel_streets_and_loops_stay_apart() {
    let text = "source;target;cost;wkt\n1.0;2;9;\n1;2;20;SRID=3067;LINESTRING (0 0, 5 5, 9 0)\n2;2;7;LINESTRING (9 0, 9 3, 8 3, 9 0)\n";
    let (graph, _) = read(
        "edges.csv",
        text.replace(
            "SRID=3067;LINESTRING (0 0, 5 5, 9 0)",
            "\"SRID=3067;LINESTRING (0 0, 5 5, 9 0)\"",
        ),
    )
    .unwrap();
    let expected = [
        "[0, 1] [9.0, inf] []",
        "[0, 1] [20.0, inf] [0.0, 0.0, 5.0, 5.0, 9.0, 0.0]",
        "[1, 1] [inf, 7.0] [9.0, 0.0, 8.0, 3.0, 9.0, 3.0, 9.0, 0.0]",
    ];
    assert_eq!(
        (streets(&graph), graph.graph().arc_count()),
        (expected.map(String::from).into(), 1)
    );
    assert_eq!(graph.coordinates().unwrap().crs(), Some("EPSG:3067"));
}

#[test]
fn a_geometry_that_is_no_line_is_counted() {
    let (graph, report) =
        read("edges.csv", "u,v,length,geometry\n1,2,5,POINT (1 2)\n2,3,5,a bend\n").unwrap();
    assert!(graph.listed_streets().is_empty());
    let warning = report.warnings()[0].to_string();
    assert!(
        warning.contains("2 of the edges as straight") && warning.contains("POINT (1 2)"),
        "{warning}"
    );
}

#[test]
fn a_tunnel_is_known_by_its_column() {
    let (graph, _) = read("edges.csv", "u,v,length,tunnel\n1,2,5,\n2,3,5,yes\n").unwrap();
    let listed: Vec<_> = graph.listed_streets().iter().map(|it| (it.ends, it.joining)).collect();
    assert_eq!(listed, [([1, 2], Joining::OnItsLine)]);
}

#[cfg(feature = "graphml")]
#[test]
fn graphml_has_a_crs_and_lines_that_must_fit_its_nodes() {
    let file = |line: &str| {
        let key = |id, of| format!(r#"<key id="{id}" for="{of}" attr.name="{id}"/>"#);
        let keys = [
            ("crs", "graph"),
            ("x", "node"),
            ("y", "node"),
            ("lon", "node"),
            ("lat", "node"),
            ("geometry", "edge"),
        ];
        let node = |id, x| {
            format!(
                r#"<node id="{id}"><data key="x">{x}</data><data key="y">0</data><data key="lon">1</data><data key="lat">2</data></node>"#
            )
        };
        format!(
            r#"<graphml>{}<graph edgedefault="undirected">{}{}<edge source="1" target="2"><data key="geometry">{line}</data></edge><data key="crs">EPSG:2263</data></graph></graphml>"#,
            keys.map(|(id, of)| key(id, of)).concat(),
            node(1, 1000),
            node(2, 1009)
        )
    };
    let (graph, _) = read("g.graphml", file("LINESTRING (1009 0, 1005 5, 1000 0)")).unwrap();
    assert_eq!(graph.coordinates().unwrap().crs(), Some("EPSG:2263"));
    assert_eq!(streets(&graph), ["[0, 1] [1.0, 1.0] [1000.0, 0.0, 1005.0, 5.0, 1009.0, 0.0]"]);

    let (graph, report) = read("g.graphml", file("LINESTRING (1 2, 1.5 2.5, 2 2)")).unwrap();
    assert!(graph.listed_streets().is_empty());
    assert!(report.warnings()[0].to_string().contains("far from their vertices"));
}

#[test]
fn ends_under_other_names_are_told_from_the_attributes_of_lines() {
    let is_lines = |first_columns: [&str; 3]| {
        let lines = ["0 0, 4 0", "4 4, 4 0", "4 4, 9 9"];
        let rows = first_columns.iter().zip(lines);
        let rows: String =
            rows.map(|(cells, line)| format!("{cells},\"LINESTRING ({line})\"\n")).collect();
        let text = std::io::Cursor::new(format!("one,other,geometry\n{rows}"));
        let input = knear_io::Input::from_reader("streets.csv", text).unwrap();
        knear_io::Table::of_lines(input).unwrap().is_some()
    };
    assert!(!is_lines(["7,8", "8,5", "5,6"]));
    assert!(is_lines(["1,2", "2,2", "3,2"]), "row numbers and lanes");
    assert!(is_lines(["1,Elm", "2,Elm", "3,Oak"]));
}
