//! Places on streets with shapes, in any coordinate system.

use crate::shell::Shell;

/// In Finland's grid: a street with a bend from vertex 1 to 2, and a second town from 3 to 4.
fn towns() -> Shell {
    let edges = "u,v,length,geometry\n\
        1,2,700,\"LINESTRING (385000 6672000, 385000 6672300, 385400 6672300)\"\n\
        3,4,600,\"LINESTRING (387000 6672000, 387600 6672000)\"\n";
    Shell::with(&[
        ("edges.csv", edges),
        ("schools.csv", "id,name,x,y\na,=Alder,384990,6672150\nb,Birch,385200,6672320\n"),
        ("homes.csv", "id,x,y\nnear,385000,6672000\nover,387300,6672005\nsea,390000,6672000\n"),
        ("twice.csv", "id,name,x,y\n0,Alder,384990,6672150\n0,Birch,385200,6672320\n"),
        // Vertex 1, as pyproj gives it.
        ("corner.csv", "id,lon,lat\ncorner,24.92745771,60.16866600\n"),
    ])
}

#[test]
fn nothing_vanishes() {
    insta::assert_snapshot!(towns().transcript(
        "convert edges.csv towns.knear -q --undirected --unit metres --crs EPSG:3067 --prepare
        run towns.knear -q -k 2 --terminals schools.csv --from homes.csv
        run towns.knear -q -k 1 --terminals schools.csv --from homes.csv -o rows.csv --snaps -
        run towns.knear -q -k 1 --terminals schools.csv --from schools.csv
        run towns.knear -q -k 1 --terminals schools.csv --from schools.csv --exclude-self
        run towns.knear -q -k 1 --terminals schools.csv --from homes.csv --exclude-self
        run towns.knear -q -k 1 --terminals twice.csv
        run towns.knear -q -k 1 --terminals schools.csv --snaps a.csv --left-out a.csv
        run towns.knear -q -k 1 --crs EPSG:1
        run edges.csv -q -k 1 --no-ferries"
    ));
}

#[test]
fn places_are_reprojected_to_meet_the_graph() {
    let shell = towns();
    let line = "run edges.csv --undirected --unit metres -k 1 --terminals corner.csv";
    let rows = shell.ok(&format!("{line} --crs EPSG:3067"));
    let distance = |row: &str| row.rsplit(',').next().unwrap().parse::<f64>().unwrap().round();
    assert_eq!(rows.lines().skip(1).map(distance).collect::<Vec<_>>(), [0.0, 700.0]);
    assert!(!shell.output(line).status.success());

    let layer = shell.ok(&format!("{line} --crs EPSG:3067 --output-format geojson"));
    assert!(layer.contains("urn:ogc:def:crs:EPSG::3067") && layer.contains("[385000,6672000]"));
}

#[test]
fn a_stored_index_gives_the_rows_that_a_new_one_does() {
    let shell = towns();
    shell.ok("convert edges.csv towns.knear --undirected --unit metres --prepare");
    let question = "-k 2 --terminals schools.csv --from homes.csv -o rows.html";
    let page =
        |graph: &str| (shell.ok(&format!("run {graph} {question}")), shell.read("rows.html")).1;
    assert!(page("towns.knear") == page("edges.csv --undirected --unit metres"));
}
