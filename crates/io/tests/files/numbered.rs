use knear_io::GraphReader;

use crate::{check_arcs, check_errors, check_warns, read};

const BANNER: &str = "%%MatrixMarket matrix coordinate";

#[test]
fn dimacs_is_found_by_its_content() {
    check_arcs(
        &GraphReader::new(),
        &[
            ("c roads\np sp 3 2\nc more\na 1 2 4\n\na\t2  3 0 \r\n", "1>2:4 2>3:0"),
            ("a 0 70 4\na 70 0 2.5\n", "0>70:4 70>0:2.5"),
            ("p edge 3 1\ne 3 1\n", "1>3:1 3>1:1"),
            ("p sp 2 1\na 1 2 18446744073709551615\n", "1>2:18446744073709551615"),
            ("a b 3\nc a 4\n", "a>b:3 c>a:4"),
        ],
    );
    assert_eq!(read("g", "p sp 3 0\n").unwrap().0.ids().len(), 3);
    check_warns(read("g", "p sp 2 1\na 1 2 4").unwrap().1.warnings(), "cut off");
}

#[test]
fn dimacs_keeps_to_what_it_declares() {
    check_errors(
        |text| read("g.gr", text),
        &[
            ("", &["g.gr", "empty"]),
            ("p sp 3 5\na 1 2 4\n", &["5 arcs", "has 1", "cut off"]),
            ("p sp 3 1\na 1 2 4\na 2 1 4\n", &["has 2"]),
            ("p sp 3 1\na 1 2", &["line 2", "weight", "cut off"]),
            ("p sp 3 1\na 0 2 4\n", &["line 2", "vertex 0", "1 to 3"]),
            ("p sp 3 1\na 1 4294967298 4\n", &["vertex 4294967298"]),
            ("p sp 3 1\na 1 2 -4\n", &["line 2", "negative"]),
            ("p sp 3 1\na 1 2 18446744073709551616\n", &["64 bits"]),
            ("p sp 3 1\na 1 2 4 5\n", &["\"5\"", "too many"]),
            ("a 1 2 4\np sp 3 1\n", &["line 2", "`p`"]),
            ("p max 3 1\n", &["\"max\""]),
            ("p sp 9000000000 0\n", &["line 1", "9000000000 vertices"]),
            ("p sp 2 9000000000000000000\na 1 2 3\n", &["has 1"]),
        ],
    );
}

#[test]
fn matrix_market_rows_are_tails() {
    check_arcs(
        &GraphReader::new(),
        &[
            (
                &format!("{BANNER} real general\n% note\n\n3 3 2\n1 2 1.5E+0\n  3 1 .25\n"),
                "1>2:1.5 3>1:0.25",
            ),
            (&format!("{BANNER} INTEGER Symmetric\n3 3 2\n2 1 0\n3 3 7\n"), "1>2:0 2>1:0"),
            (&format!("{BANNER} pattern symmetric\n2 2 1\n2 1\n"), "1>2:1 2>1:1"),
            (&format!("{BANNER} real general\n2 2 1\n1 2 1.5D+01\n"), "1>2:15"),
        ],
    );
    let signed = format!("{BANNER} real general\n2 2 1\n1 2 -3\n");
    check_arcs(&GraphReader::new().weight("none"), &[(&signed, "1>2:1")]);
}

#[test]
fn matrices_that_are_no_graphs_are_refused() {
    check_errors(
        |text| read("g.mtx", text),
        &[
            ("1 2 3\n", &["line 1", "banner", "--format"]),
            ("%%MatrixMarket matrix array real general\n1 1\n0\n", &["sparse"]),
            (&format!("{BANNER} complex general\n"), &["complex"]),
            (&format!("{BANNER} real skew-symmetric\n"), &["skew"]),
            (&format!("{BANNER} real general\n"), &["cut off"]),
            (&format!("{BANNER} real general\n2 3 0\n"), &["2 by 3", "square"]),
            (&format!("{BANNER} real general\n2 2 2\n1 2 3\n"), &["cut off"]),
            (&format!("{BANNER} pattern general\n2 2 1\n1 2 3\n"), &["too many"]),
        ],
    );
}
