use crate::shell::{RING, Shell};

const STREETS: (&str, &str) = (
    "streets.csv",
    "wkt,oneway,minutes\n\"LINESTRING (0 0, 0.004 0, 0.008 0)\",yes,8\n\
     \"LINESTRING (0.004 0, 0.004 0.003)\",no,3\n\"LINESTRING (0.00801 0, 0.009 0)\",,1\n",
);
const SHOPS: (&str, &str) = ("shops.csv", "id,shop_no,brand,lon,lat\n1,A,Mill,0.004,0.003\n");
const HOMES: (&str, &str) = ("homes.csv", "HomeID,geometry\nwest,POINT (0 0)\nlost,\n");

#[test]
fn lines_and_columns() {
    let transcript = Shell::with(&[STREETS, SHOPS, HOMES, RING]).transcript(
        "run streets.csv -k 1 --terminals shops.csv --from homes.csv
         run streets.csv -k 1 --crs 4326 --tolerance 2 --oneway oneway --weight minutes --terminals shops.csv --terminal-id shop_no
         run streets.csv -k 1 -q --crs 4326 --tolerance 2 --undirected --terminals shops.csv --terminal-name brand --from homes.csv --from-id homeid --output-format geojson
         run streets.csv -k 1 --weight speed
         run streets.csv -k 1 --nodes shops.csv
         run homes.csv -k 1
         run ring.csv -k 1 --oneway id
         run streets.csv -k 1 --tolerance -1
         show table.knear --output-format gpkg"
    );
    insta::assert_snapshot!(transcript);
}

#[test]
fn a_written_layer_is_read_again_and_never_lost() {
    let shell = Shell::with(&[STREETS, SHOPS]);
    shell.ok("run streets.csv -k 1 --terminals shops.csv -o near.gpkg");
    let rows = shell.ok("run streets.csv -k 1 --terminals near.gpkg:near --terminal-id vertex");
    assert!(rows.contains("\n4,1,4,0\n"), "{rows}");
    let piped = std::fs::read(shell.path("near.gpkg")).unwrap();
    assert_eq!(
        shell.piped(&piped, "run streets.csv -k 1 --terminals - --terminal-id vertex"),
        rows
    );
    let refusal = shell.transcript("run streets.csv -k 1 --terminals near.gpkg:near -o near.gpkg");
    assert!(refusal.contains("this is also an input"), "{refusal}");
    assert_eq!(shell.file_count(), 3);
}
