use serde_json::{Value, json};

use crate::shell::{RING, Shell};

/// A street of 1,000 m with a bakery near each end, a clinic, and a school that is far from it.
const FILES: &[(&str, &str)] = &[
    ("edges.csv", "source,target,metres\n1,2,400\n2,3,600\n"),
    ("nodes.csv", "id,easting,northing\n1,0,0\n2,400,0\n3,1000,0\n"),
    (
        "places.csv",
        "id,name,kind,easting,northing\n1,=West,bakery,100,0\n2,,bakery,950,0\n\
         c,\"Dr. A, B\",@clinic,500,0\n4,Far,school,0,9000\n5,Shed,,1,1\n",
    ),
    ("homes.csv", "id,people,easting,northing\na,30,200,0\nb,10,700,0\nsea,5,0,-9000\n"),
    ("hamlet.osm", include_str!("../fixtures/hamlet.osm")),
    ("doors.csv", "id,vertex,offset,kind\nx,1,0.5,half\n7,3,0,whole\n"),
    ("slip.csv", "vertex,kind\n1,food\n2,Food.\n"),
    RING,
];
const STREET: &str = "run edges.csv -q --undirected --weight metres --nodes nodes.csv";
const PEOPLE: &str = "--terminals places.csv --by kind --from homes.csv --population people";

fn features(shell: &Shell, file: &str) -> Vec<Value> {
    serde_json::from_value(
        serde_json::from_str::<Value>(&shell.read(file)).unwrap()["features"].take(),
    )
    .unwrap()
}

#[test]
fn each_table_is_led_by_the_category() {
    let script = format!(
        "{STREET} {PEOPLE} -k 1
        {STREET} {PEOPLE} -k 2 --within 280,150,280 --summary -
        {STREET} {PEOPLE} -k 1 --loads - --routes r.csv
        {STREET} {PEOPLE} -k 1 --routes - --summary s.tsv --no-formula-guard
        {STREET} {PEOPLE} -k 1 --left-out - --summary s.csv --no-formula-guard
        {STREET} {PEOPLE} -k 1 --snaps - -o rows.csv --no-formula-guard
        run ring.csv -q -k 1 --terminals doors.csv --by kind --within 5
        run ring.csv -q -k 1 --terminals slip.csv --by kind --loads -
        run ring.csv -q -k 1 --exclude-self --loads -
        run hamlet.osm -q -k 1 --category drink amenity=pub --category care amenity=clinic --category drink amenity=cafe --summary -
        run hamlet.osm -q -k 1 --category care amenity=clinic"
    );
    insta::assert_snapshot!(Shell::with(FILES).transcript(&script));
}

#[test]
fn studies_that_cannot_be_made() {
    let shell = Shell::with(FILES);
    let script = format!(
        "run ring.csv -q -k 1 --terminals doors.csv --by kind -o rows.mtx
        run ring.csv -q -k 1 --terminals doors.csv --by sort
        run ring.csv -q -k 1 --terminals doors.csv --summary s.parquet
        run ring.csv -q -k 1 --terminals doors.csv --summary s.csv --loads s.csv
        run ring.csv -q -k 1 --terminals doors.csv --summary s.csv --areas a.gpkg
        run ring.csv -q -k 1 --terminals doors.csv --areas a.csv
        run ring.csv -q -k 1 --terminals doors.csv --areas areas
        run ring.csv -q -k 1 --from doors.csv --population kind --summary s.csv
        run ring.csv -q -k 1 --within 5,-1 --summary s.csv
        run ring.csv -q -k 1 --within 1,000 --summary s.csv
        run ring.csv -q -k 1 --category food shop=bakery
        run hamlet.osm -q -k 1 --category shop=bakery food
        {STREET} -k 1 --summary s.csv --areas a.gpkg
        {STREET} -k 1 --terminals places.csv --areas a.gpkg --area-margin 0
        {STREET} -k 1 --terminals places.csv --areas a.gpkg --area-margin 0.0001
        {STREET} -k 1 --terminals homes.csv --by id --from places.csv --exclude-self"
    );
    insta::assert_snapshot!(shell.transcript(&script));
    assert_eq!(shell.file_count(), FILES.len());
}

#[test]
fn no_place_near_any_street_is_an_error() {
    let shell = Shell::with(
        &[FILES, &[("far.csv", "kind,easting,northing\na,0,9000\nb,0,8000\n")]].concat(),
    );
    let output = shell.output(&format!("{STREET} -k 1 --terminals far.csv --by kind"));
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("error: far.csv: "));
}

#[test]
fn a_place_is_kept_out_of_its_own_row_in_its_own_category() {
    let shell = Shell::with(FILES);
    let rows = shell.ok(&format!(
        "{STREET} -k 1 --terminals places.csv --by kind --from places.csv --exclude-self"
    ));
    assert!(
        rows.contains("\nbakery,1,1,2,850\n") && rows.contains("\nbakery,c,1,1,400\n"),
        "{rows}"
    );
    assert!(rows.contains("clinic,1,1,c,400\n") && !rows.contains("clinic,c,"), "{rows}");
}

#[test]
fn points_of_all_categories_have_the_same_columns() {
    let shell = Shell::with(FILES);
    shell.ok(&format!("{STREET} {PEOPLE} -k 2 -o rows.geojson"));
    let all = features(&shell, "rows.geojson");
    let of_a = |category, [first, second]: [[Value; 3]; 2]| {
        json!({"category": category, "vertex": "a",
            "neighbor_1": first[0], "name_1": first[1], "distance_1": first[2],
            "neighbor_2": second[0], "name_2": second[1], "distance_2": second[2]})
    };
    let entry =
        |id: &str, name: Option<&str>, distance: f64| [id.into(), json!(name), distance.into()];
    let none = || [Value::Null, Value::Null, Value::Null];
    let expected = [
        of_a("@clinic", [entry("c", Some("Dr. A, B"), 300.0), none()]),
        of_a("bakery", [entry("1", Some("=West"), 100.0), entry("2", None, 750.0)]),
        of_a("school", [none(), none()]),
    ];
    assert_eq!(Vec::from_iter(all.iter().step_by(3).map(|it| it["properties"].clone())), expected);
}

#[test]
fn borders_cross_the_street_where_the_nearest_place_or_its_band_changes() {
    let shell = Shell::with(FILES);
    shell.ok(&format!(
        "{STREET} {PEOPLE} -k 1 --within 150 --max-distance 440 --areas a.geojson --area-margin 40"
    ));
    // Where each catchment's border crosses the line of the street, which runs from 0 to 1,000.
    let expected: [(&str, Option<f64>, &[f64]); 6] = [
        ("c", Some(150.0), &[350.0, 650.0]),
        ("c", None, &[60.0, 350.0, 650.0, 940.0]),
        ("1", Some(150.0), &[-40.0, 250.0]),
        ("1", None, &[250.0, 525.0]),
        ("2", Some(150.0), &[800.0, 1040.0]),
        ("2", None, &[525.0, 800.0]),
    ];
    let areas = features(&shell, "a.geojson");
    assert_eq!(areas.len(), expected.len());
    for (area, (neighbor, within, borders)) in areas.iter().zip(expected) {
        let about = &area["properties"];
        assert_eq!((&about["neighbor"], &about["within"]), (&json!(neighbor), &json!(within)));
        let polygons: Vec<Vec<Vec<[f64; 2]>>> =
            serde_json::from_value(area["geometry"]["coordinates"].clone()).unwrap();
        let sides = polygons.iter().flatten().flat_map(|ring| ring.array_windows());
        let across = sides.clone().filter(|[a, b]| (a[1] > 0.0) != (b[1] > 0.0));
        let mut crossings =
            Vec::from_iter(across.map(|[a, b]| a[0] + (b[0] - a[0]) * a[1] / (a[1] - b[1])));
        crossings.sort_by(f64::total_cmp);
        // Past the street's ends, the border is a chord of the margin's circle.
        let slack = |wanted| if (0.0..1000.0).contains(wanted) { 0.5 } else { 6.0 };
        let is_near =
            crossings.iter().zip(borders).all(|(got, wanted)| (got - wanted).abs() < slack(wanted));
        assert!(is_near && crossings.len() == borders.len(), "{about}: {crossings:?}");
        let widest = sides.map(|[point, _]| point[1].abs()).fold(0.0, f64::max);
        assert!((38.0..40.1).contains(&widest), "{about}: {widest}");
    }
}

#[test]
fn the_study_in_the_readme_runs_as_it_is_written() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let readme = std::fs::read_to_string(root.join("README.md")).unwrap();
    let block = readme.split("```").find(|block| block.contains("--summary")).unwrap();
    let words = block.split_whitespace().skip_while(|&word| word != "--").skip(1);
    let arguments =
        words.filter(|&word| word != "\\").map(|word| match word.starts_with("docs/") {
            true => root.join(word),
            false => word.into(),
        });
    let shell = Shell::with(&[]);
    let output = shell.command("-q").args(arguments).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert_eq!((shell.file_count(), shell.read("summary.csv").lines().count()), (4, 4));
}
