use crate::shell::{RING, Shell};

/// A street with a bend, a slower one beside it, and a straight one that follows.
const STREETS: &str = r#"source,target,seconds,geometry
a,b,7,"LINESTRING (1000 1000, 1000 1030, 1040 1030)"
a,b,50,"LINESTRING (1000 1000, 1040 1000, 1040 1030)"
b,c,10,"LINESTRING (1040 1030, 1140 1030)"
"#;

#[test]
fn steps_are_in_the_order_of_travel() {
    let gates = ("gates.csv", "id,vertex,offset\npark,3,2\n");
    let shell = Shell::with(&[RING, gates, ("one.txt", "1\n")]);
    let line = "run ring.csv -k 1 --terminals gates.csv --from one.txt --routes r.csv";
    assert!(shell.ok(line).ends_with("1,1,park,11\n"));
    let header = "vertex,rank,step,via,distance\n";
    assert_eq!(shell.read("r.csv"), format!("{header}1,1,0,1,0\n1,1,1,2,4\n1,1,2,3,9\n"));
    shell.ok(&format!("{line} --direction inbound"));
    assert_eq!(shell.read("r.csv"), format!("{header}1,1,0,3,2\n1,1,1,1,9\n"));
}

#[test]
fn a_line_follows_the_lightest_street_and_reaches_the_points() {
    let (home, shops) = ("id,x,y\nhome,995,1015\n", "id,name,x,y\n1,Far,1090,1040\n2,,1020,1032\n");
    let shell = Shell::with(&[("s.csv", STREETS), ("home.csv", home), ("shops.csv", shops)]);
    shell.ok("run s.csv --undirected --weight seconds -k 2 --terminals shops.csv --from home.csv \
         --routes r.geojson");
    let text = shell.read("r.geojson");
    let features: Vec<_> = text.lines().filter(|line| line.contains("LineString")).collect();
    let start = "[[995.0,1015.0],[1000.0,1015.0],[1000.0,1030.0]";
    let expected = [
        (
            ",[1020.0,1030.0],[1020.0,1032.0]]",
            r#"1,"neighbor":2,"name":null,"distance":3.5,"metres":42.0"#,
        ),
        (
            ",[1040.0,1030.0],[1090.0,1030.0],[1090.0,1040.0]]",
            r#"2,"neighbor":1,"name":"Far","distance":10.5,"metres":120.0"#,
        ),
    ];
    assert_eq!(features.len(), expected.len());
    for (feature, (rest, columns)) in features.into_iter().zip(expected) {
        assert!(
            feature.contains(&format!("{start}{rest}")) && feature.contains(columns),
            "{feature}"
        );
    }
}

#[test]
fn ids_in_routes_stay_text() {
    let shell = Shell::with(&[("g.csv", "source,target\na,=1+1\n=1+1,b\n"), ("t.txt", "b\n")]);
    let output = shell.output("run g.csv -k 1 --terminals t.txt --routes r.tsv -o rows.knear");
    assert!(String::from_utf8_lossy(&output.stderr).contains("r.tsv: put an apostrophe"));
    assert!(shell.read("r.tsv").contains("a\t1\t1\t'=1+1\t1\n"));
}

#[test]
fn routes_that_cannot_be_written_are_refused_and_leave_nothing() {
    let shell = Shell::with(&[RING]);
    for (flags, message) in [
        ("--routes r.gpkg", "routes as lines need coordinates"),
        ("--routes r.html", "routes cannot be written as"),
        ("--routes -", "--routes and the output both go to standard output"),
        ("--routes r.csv -o r.csv", "--routes and the output are one file"),
        ("--routes ring.csv", "also an input"),
    ] {
        let output = shell.output(&format!("run ring.csv -k 1 {flags}"));
        assert!(String::from_utf8_lossy(&output.stderr).contains(message), "{flags}");
        assert!(!output.status.success() && output.stdout.is_empty() && shell.file_count() == 1);
    }
}
