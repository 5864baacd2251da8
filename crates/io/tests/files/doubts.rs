//! What looks like one thing, and is meant as another.

use knear_graph::Ids;
use knear_io::roles::Attributes;
use knear_io::{GraphReader, Locations, Report, read_locations};

use crate::{arcs, check_arcs, check_warns, input, read};

fn places(text: &str) -> (Locations, Report) {
    read_locations(input("t", text).unwrap(), &Ids::consecutive(1, 9)).unwrap()
}

#[test]
fn a_row_counter_is_no_weight() {
    for name in ["ogc_fid", "Unnamed: 0.1", "level_0", "...1", "OBJECTID_1", "road_id", "roadId"] {
        let text = format!("u,v,{name}\na,b,40\nb,c,7\n");
        check_arcs(&GraphReader::new(), &[(&text, "a>b:1 b>c:1")]);
    }
    check_arcs(
        &GraphReader::new(),
        &[
            ("seq,u,v\n1,a,b\n2,b,c\n", "a>b:1 b>c:1"),
            ("seq,u,v,km\n0,a,b,4\n1,b,c,5\n", "a>b:4 b>c:5"),
            ("X,u,v\n4,a,b\n9,b,c\n", "a>b:1 b>c:1"),
            ("u,v,X\na,b,4\n", "a>b:4"),
            ("u,v,km\na,b,1\nb,c,2\n", "a>b:1 b>c:2"),
            ("cost,u,v\n1,a,b\n2,b,c\n", "a>b:1 b>c:2"),
        ],
    );
    let rows: String = (1..=12).map(|row| format!("a{row},b,{row}\n")).collect();
    check_warns(read("g", format!("u,v,seq\n{rows}")).unwrap().1.warnings(), "counts the rows");
}

#[test]
fn the_extension_settles_a_doubtful_separator() {
    for (name, text, expected) in [
        ("g.csv", "a|1,b|2,5\n", "a|1>b|2:5"),
        ("g.csv", "a;x,b;y,5\n", "a;x>b;y:5"),
        ("g.csv", "a;b;1,5\n", "a>b:1.5"),
        ("g.csv", "Bend, OR;Salem, OR;5\n", "Bend, OR>Salem, OR:5"),
        ("g.edges", "a|1 b|2 5\n", "a|1>b|2:5"),
        ("g.tsv", "a,1\tb,2\t5\n", "a,1>b,2:5"),
    ] {
        assert_eq!(arcs(&read(name, text).unwrap().0), expected, "{name}");
    }
    check_warns(read("g", "1|7,2|8,5\n").unwrap().1.warnings(), "split at commas too");
}

#[test]
fn a_short_row_and_a_row_like_a_comment_are_named() {
    for (text, words) in [
        ("u,v,cost,lanes\n1,2,3,4\n2,3,4\n3,4,5\n", "line 3: the row has 3 of 4 values"),
        ("u,v\n#a,b\n% c,d\n", "line 3: took \"% c\" for the start of a comment"),
        ("u,v,km\n1,2,3\n#a,b\n", "line 3: took \"#a\" for the start of a comment"),
    ] {
        check_warns(read("g", text).unwrap().1.warnings(), words);
    }
    assert_eq!(read("g", "u,v,km,,\n1,2,3\n# joined, later\n").unwrap().1.warnings(), []);
}

#[test]
fn an_offset_may_name_its_unit() {
    let (Locations::Entrances(table), report) = places("id,vertex,Offset (m)\na,2,90\n") else {
        panic!()
    };
    assert_eq!(table.as_slice(), [(0, 1, 90.into())]);
    check_warns(report.warnings(), "added \"Offset (m)\"");
}

#[test]
fn what_looks_meant_among_places_is_named() {
    for (text, words) in [
        ("store_id,name,x,y\n2,Mart,1,1\n", "did not use \"store_id\""),
        ("fid,SiteCode,x,y\n1,A,1,1\n", "did not use \"SiteCode\""),
        ("id,x,y,offset\n1,1,1,5\n", "did not use \"offset\""),
        ("id,vertex,offset_km\na,1,5\n", "did not use \"offset_km\""),
        ("id,vertex,wait\na,1,5\n", "did not use \"wait\""),
        ("name,x,y\nMill,1,1\nInn,2,2\nTOTAL:,3,3\n", "line 4: took \"TOTAL:\" for a place"),
        ("id,vertex\na,1\nTotal,2\n", "line 3: took \"Total\" for a place"),
    ] {
        check_warns(places(text).1.warnings(), words);
    }
    for text in ["id,owner_id,x,y\n1,2,1,1\n", ",name,grid,x,y\n0,Mill,A,1,1\n"] {
        assert_eq!(places(text).1.warnings(), [], "{text}");
    }
    let frame = Attributes::new(["store_id", "vertex", "offset_km"].map(String::from).into());
    assert_eq!(frame.passed_over(false).len(), 2);
}

#[test]
fn matrix_market_may_have_its_sizes_in_a_comment() {
    let banner = "%MatrixMarket matrix coordinate";
    check_arcs(
        &GraphReader::new(),
        &[
            (&format!("{banner} pattern symmetric\n% 3 3 1\n2 1\n"), "1>2:1 2>1:1"),
            (&format!("{banner} real general\n% 1 3 3\n2 1 0.5\n"), "2>1:0.5"),
            (&format!("{banner} real general\n% 9 9 9\n2 2 1\n2 1 4\n"), "2>1:4"),
        ],
    );
}
