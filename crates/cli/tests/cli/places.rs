use std::fs;

use crate::shell::Shell;

/// A street of 1,000 m on a plane, with a shop and a home beside it and a buoy far off.
fn street() -> Shell {
    Shell::with(&[
        ("street.csv", "source,target,weight\n1,2,1000\n2,1,1000\n"),
        ("nodes.csv", "id,easting,northing\n1,0,0\n2,1000,0\n"),
        ("shops.csv", "id,name,x,y\nshop,Corner Shop,250,30\nbuoy,\"=Buoy, red\",0,900\n"),
        ("homes.csv", "id,x,y\nhome,125,0\nboat,0,-700\n"),
        ("buoys.csv", "id,x,y\nbuoy,2000,2000\n"),
        ("ends.txt", "2\n"),
        ("flats.csv", "id,vertex\nflat,2\n"),
    ])
}

/// Two streets of 111.195 m at a right angle, with a cafe halfway along the one that is one-way.
fn hamlet() -> Shell {
    let point = r#"{"type": "Feature", "id": "well", "geometry": {"type": "Point", "coordinates": [10.001, 0.001]}}"#;
    let shell = Shell::with(&[("well.geojson", point)]);
    fs::write(shell.path("hamlet.osm.pbf"), include_bytes!("../fixtures/hamlet.osm.pbf")).unwrap();
    shell
}

/// The rows as `vertex>neighbor:distance`, to a tenth.
fn rounded(csv: &str) -> String {
    let rows = csv.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>());
    let rows =
        rows.map(|row| format!("{}>{}:{:.1}", row[0], row[2], row[3].parse::<f64>().unwrap()));
    rows.collect::<Vec<_>>().join(" ")
}

#[test]
fn points() {
    insta::assert_snapshot!(street().transcript(
        "run street.csv --nodes nodes.csv -k 2 --terminals shops.csv
        convert street.csv street.knear -q --nodes nodes.csv --unit metres
        run street.knear -q -k 2 --terminals shops.csv --max-snap 900
        run street.knear -q -k 1 --terminals shops.csv --from homes.csv
        run street.knear -q -k 1 --terminals shops.csv --from homes.csv -o rows.csv --left-out -
        run street.knear -q -k 2 --from homes.csv --max-snap inf
        run street.knear -q -k 1 --terminals buoys.csv
        run street.knear -q -k 1 --unit seconds
        run street.knear -q -k 1 --from flats.csv -o map.html
        run street.csv -q -k 1 --terminals shops.csv
        run street.csv -q -k 1 -o map.html"
    ));
}

#[test]
fn geojson_has_a_point_for_each_row() {
    let shell = street();
    let run = "run street.csv --nodes nodes.csv -k 1 --output-format geojson";
    for (flags, count, last_distance) in [
        ("--exclude-self", 2, 1000.0),
        ("--terminals flats.csv", 2, 0.0),
        ("--terminals shops.csv --from ends.txt", 1, 750.0),
        ("--terminals shops.csv --from homes.csv", 2, 125.0),
    ] {
        let json: serde_json::Value =
            serde_json::from_str(&shell.ok(&format!("{run} {flags}"))).unwrap();
        let features = json["features"].as_array().unwrap();
        let distance = features.last().unwrap()["properties"]["distance_1"].as_f64();
        assert_eq!((features.len(), distance), (count, Some(last_distance)), "{flags}");
    }
}

#[test]
fn an_extract_is_walked_or_driven() {
    let shell = hamlet();
    for (flags, rows) in [
        ("--tag amenity=cafe", "1>8:55.6 2>8:55.6 3>8:166.8"),
        ("--tag amenity=cafe --weight time", "1>8:40.0 2>8:40.0 3>8:120.1"),
        ("--tag amenity=cafe --profile car", "1>8:55.6"),
        ("--tag amenity=cafe --profile car --direction inbound", "2>8:55.6"),
        ("--tag shop=bakery --tag amenity=* --from well.geojson", "well>8:166.8"),
        ("--terminals well.geojson", "1>well:222.4 2>well:111.2 3>well:0.0"),
    ] {
        assert_eq!(
            rounded(&shell.ok(&format!("run hamlet.osm.pbf -k 1 {flags}"))),
            rows,
            "{flags}"
        );
    }
}

#[test]
fn a_stored_extract_keeps_its_coordinates_unit_and_credit() {
    let shell = hamlet();
    shell.ok("convert hamlet.osm.pbf hamlet.knear --prepare");
    let direct = shell.ok("run hamlet.osm.pbf -k 1 --tag amenity=cafe");
    assert_eq!(
        shell.ok("run hamlet.knear -k 1 --terminals hamlet.osm.pbf --tag amenity=cafe"),
        direct
    );
    assert!(shell.ok("info hamlet.knear").contains("in metres"));

    const CREDIT: &str = "OpenStreetMap contributors";
    assert!(shell.ok("run hamlet.knear -k 1 --output-format geojson").contains(CREDIT));
    assert!(
        !street()
            .ok("run street.csv --nodes nodes.csv -k 1 --output-format geojson")
            .contains(CREDIT)
    );
    shell.ok("run hamlet.osm.pbf -k 1 --tag amenity=cafe -o map.html");
    assert!(
        [CREDIT, "Halfway", "amenity=cafe"]
            .iter()
            .all(|text| shell.read("map.html").contains(text))
    );
}

#[test]
fn flags_that_do_not_fit_an_extract() {
    let shell = hamlet();
    shell.ok("convert hamlet.osm.pbf hamlet.knear");
    insta::assert_snapshot!(shell.transcript(
        "run hamlet.osm.pbf -k 1 --tag cafe
        run hamlet.osm.pbf -k 1 --tag amenity=bar
        run hamlet.osm.pbf -k 1 --weight cost
        run hamlet.osm.pbf -k 1 --source u
        run hamlet.osm.pbf -k 1 --tag amenity=cafe --terminals well.geojson
        run hamlet.knear -k 1 --tag amenity=cafe
        run hamlet.knear -q -k 1 --terminals hamlet.osm.pbf"
    ));
}
