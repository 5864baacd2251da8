use knear_io::{Format, GraphReader};

use crate::{check_arcs, check_errors, check_warns, read};

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let texts = [
        "source,target,weight\n1,2,1.5\n2,3,4\n",
        "source,target,weight\r\n1,2,1.5\r\n2,3,4",
        "source,target,weight\r1,2,1.5\r2,3,4\r\x1a",
        "\u{feff} Source , TARGET ,\"weight\"\n 1 , \"2\" ,\u{a0}1.5\n\n,,\n2,3,4\n",
        "From;To;Length\n1;2;1,5\n2;3;4\n",
        "sep=;\nsrc;dst;cost\n1;2;1,5\n2;3;4\n",
        "u|v|distance\n1|2|1.5\n2|3|4\n",
        "u,v,weight\n1,2,\"1,5\"\n2,3,4\n",
        "Streets, 2024\n\nsource\ttarget\tweight\n1\t2\t1.5\n\t\t\n2\t3\t4\n",
        "Trips from A to B,,\nweight,target,source\n1.5,2,1\n4,3,2\n",
        "Trips from A to B\nsource,target,weight\n1,2,1.5\n2,3,4\n",
        "source,target,weight,,\n1,2,1.5,,\n2,3,4,,\n",
        "source,target,weight\n1,2,1.5,\n2,3,4,\n",
        ",u,v,key,minutes\n0,1.0,2.0,0,1.5\n1,2.0,3,0,4.0\n",
        "\"from\" \"to\" \"weight\"\n\"1\" 1 2 1.5\n\"2\" 2 3 4\n",
        "source,target,weight,name\n1,2,1.5,\"two\nlines, \"\"quoted\"\"\"\n2,3,4\n",
        "source,target,weight,name\n1,2,1.5,\"Old\" Road\n2,3,4,5\" Street\n",
        "source,target,weight\n1,2,1.5\n# joined\n\u{feff}source,target,weight\n2,3,4\n",
        "source,target,name,km\n1,2,5th Avenue,1.5\n2,3,1st Street,4\n",
        "# weight target source\n1.5 2 1\n4 3 2\n",
        "% asym\n  1  2\t1.5\n2\t3 4 # a bridge\n",
        "1\t2\t1.5\n2\t3\t4\n",
        "1,2,1.5\n2,3,4\n",
        "1, 2, 1.5\n2, 3, 4\n",
        "1;2;1,5\n2;3;4\n",
        "1 2 1,5\n2 3 4,0\n",
        "Streets\n1,2,1.5\n2,3,4\n",
        "1.000000e+00 2.000000e+00 1.500000e+00\n2.000000e+00 3.000000e+00 4.000000e+00\n",
        "1 2 {'weight': 1.5}\n2 3 {'weight': 4}\n",
        "1 2 {'name': 'a, b', 'weight': np.float64(1.5)}\n2 3 {'weight': 4, 'via': [1, 2]}\n",
    ];
    check_arcs(&GraphReader::new(), &texts.map(|text| (text, "1>2:1.5 2>3:4")));
}

#[test]
fn thousands_are_read_where_the_column_shows_them_to_be() {
    let texts = [
        "u,v,metres\n1,2,\"12,000\"\n2,3,\"1,250.125\"\n",
        "u;v;metres\n1;2;12.000\n2;3;1.250,125\n",
        "u;v;metres\n1;2;12\u{a0}000\n2;3;1 250,125\n",
        "u;v;metres\n1;2;12'000\n2;3;1’250.125\n",
    ];
    check_arcs(&GraphReader::new(), &texts.map(|text| (text, "1>2:12000 2>3:1250.125")));
}

#[test]
fn ids_stay_what_they_are() {
    check_arcs(
        &GraphReader::new(),
        &[
            ("source,target\nNA,NAN\nnull,None\n", "NA>NAN:1 null>None:1"),
            ("source,target\n007,7\n1e5,100000\n", "007>7:1 1e5>100000:1"),
            ("source,target\n1e+05,12.0\n100000,NA\n", "100000>12:1 100000>NA:1"),
            ("source,target\n1.0,1.5\n1,1.0\n", "1>1.0:1 1.0>1.5:1"),
            ("source,target\n#rust,%20\n", "#rust>%20:1"),
            ("source,target\n-3,18446744073709551615\n", "-3>18446744073709551615:1"),
            ("New York,Los Angeles,5\n", "New York>Los Angeles:5"),
            ("New York\tPortland, OR\t5\n", "New York>Portland, OR:5"),
            ("u v 3\nv w 4\n", "u>v:3 v>w:4"),
            ("a b\nu v\n", "a>b:1 u>v:1"),
            ("u v\nv w\n", "u>v:1 v>w:1"),
            ("start end 3\nend a 4\n", "end>a:4 start>end:3"),
            ("start a\na end\nstart end\n", "a>end:1 start>a:1 start>end:1"),
            ("a,b\nb,c\n", "a>b:1 b>c:1"),
            ("a b {}\n", "a>b:1"),
        ],
    );
}

#[test]
fn a_negative_cost_beside_a_reverse_cost_is_no_arc() {
    let text = "id,source,target,cost,reverse_cost\n1,1,2,4,6\n2,2,3,-1,2\n3,8,9,-1,-1\n";
    check_arcs(&GraphReader::new(), &[(text, "1>2:4 2>1:6 3>2:2")]);
    assert_eq!(read("g", text).unwrap().0.ids().len(), 5);
}

#[test]
fn options_choose_the_columns() {
    let text = "a,b,Minutes,back\n1,2,3,4\n";
    let ends = GraphReader::new().source("b").target("a");
    check_arcs(&ends.clone().weight("minutes"), &[(text, "2>1:3")]);
    check_arcs(&ends.clone().weight("4"), &[(text, "2>1:4")]);
    check_arcs(&ends.clone().weight("none").undirected(true), &[(text, "1>2:1 2>1:1")]);
    check_arcs(&ends.reverse_weight("back"), &[(text, "1>2:4 2>1:3")]);
    check_arcs(&GraphReader::new().weight("3"), &[("1 2 7 1700000000\n", "1>2:7")]);
    check_arcs(&GraphReader::new().headerless(true), &[("from,to\n", "from>to:1")]);
    check_arcs(&GraphReader::new().format(Format::EdgeList), &[("a,b c\n", "a,b>c:1")]);
}

#[test]
fn doubt_and_damage_are_errors_that_show_the_way() {
    check_errors(
        |text| read("g.csv", text),
        &[
            ("", &["g.csv", "empty"]),
            ("source,target\n", &["empty"]),
            ("source,target,minutes,fare\n1,2,3,4\n", &["minutes", "fare", "--weight"]),
            ("source,target,cost,length\n1,2,3,4\n", &["cost", "length", "--weight"]),
            ("u,v,from,to\n1,2,3,4\n", &["\"u\"", "\"from\"", "--source"]),
            ("here,there\nOslo,Bergen\n", &["here", "--source", "--no-header"]),
            ("here,there,2024\n1,2,3\n", &["here", "--source"]),
            ("1 2 3 4\n", &["\"3\", \"4\"", "--weight"]),
            ("source,target,weight\n7,8,1\n8,9,-2\n", &["g.csv, line 3", "-2 is negative"]),
            ("source,target,weight\n\n7,8,NaN\n", &["line 3", "NaN"]),
            ("source,target,weight\n7,8,\n", &["line 2", "weight is empty"]),
            ("source,target,metres\n7,8,\n8,9,1\n", &["line 2", "metres is empty"]),
            ("source,target,metres\n7,8,NaN\n", &["line 2", "NaN"]),
            ("source,target,weight\n,8,1\n", &["line 2", "source is empty"]),
            ("source,target,span\n7,8,12 km\n", &["line 2", "12 km"]),
            ("source,target,weight\n1,2,1,5\n", &["line 2", "expected 3", "found 4"]),
            ("source,target,weight,name\n1,2,3,a\n2,3,1", &["line 3", "cut off"]),
            ("source,target,name\n1,2,\"a\n2,3,b\n", &["line 2", "quote"]),
            ("source,target,name\n1,2,\"a\n2,3,\"b\"\n", &["line 2", "quote"]),
            ("source,target,weight\n1,2,\"1,234\"\n", &["line 2", "1,234", "thousands"]),
            ("source;target;weight\n1;2;1.234\n2;3;1,5\n", &["line 2", "1.234", "thousands"]),
            ("source;target;weight\n1;2;800\n2;3;1.250\n", &["line 3", "1.250", "thousands"]),
            ("source;target;weight\n1;2;1.234,5\n2;3;1.5\n", &["line 3", "\"1.5\"", "alike"]),
            ("source;target;weight\n1;2;12.34,5\n", &["line 2", "12.34,5"]),
            ("source,target,time\n1,2,0:05:00\n", &["line 2", "0:05:00"]),
            ("3 2\n1 2 5\n2 3 6\n", &["line 1", "expected 3"]),
            ("1 2 {'weight': 1}\n2 3 {}\n", &["line 2", "weight is empty"]),
            ("PK\x03\x04", &["workbook", "CSV"]),
        ],
    );
}

#[test]
fn what_was_assumed_or_skipped_is_said() {
    for (text, words) in [
        ("My streets\nu,v\n1,2\n", "line 1: skipped \"My streets\""),
        ("u;v;weight\n1;2;1,250\n", "decimal fraction"),
        ("u,v\n4.24228E+11,2\n", "lost digits"),
        ("u,v\n1,2\nu,v\n", "line 3: skipped a repeat"),
        ("u,v\n1,2\n3,n/a\n", "\"n/a\" is not a number"),
        ("u,v,road\n1,2,High Street\n", "no weights in \"road\""),
        ("u,v\n1,2\n#3,4\n", "line 3: took \"#3\" for an id"),
        ("#3 4\n1 2\n", "line 1: took \"#3\" for the start of a comment"),
        ("u,v,minutes,reverse_cost\n1,2,3,4\n", "--reverse-weight"),
    ] {
        check_warns(read("g", text).unwrap().1.warnings(), words);
    }
    let (_, report) = read("g", "From;To\n1;2\n").unwrap();
    assert_eq!(
        report.to_string(),
        "CSV, semicolons; arcs from column \"From\" to \"To\"; every arc weighs 1"
    );
    assert!(report.warnings().is_empty());
}

#[test]
fn vertices_that_look_like_column_names_keep_their_arcs() {
    let all = "node1>node2:5 node2>node3:7 node3>node1:1";
    check_arcs(
        &GraphReader::new(),
        &[
            ("node1,node2,5\nnode2,node3,7\nnode3,node1,1\n", all),
            ("node2,node3,7\nnode1,node2,5\nnode3,node1,1\n", all),
            ("node2,node3,7\nnode3,node1,1\nnode1,node2,5\n", all),
            ("a,start\nstart,end\nend,a\n", "a>start:1 end>a:1 start>end:1"),
        ],
    );
}

#[test]
fn a_line_that_could_be_header_or_arc_gets_a_warning() {
    for (text, words) in [
        ("start,end,5\na,b,3\n", "--no-header"),
        ("node1,node2\nnode2,node3\n", "--no-header"),
        ("u,v\na,b\nb,v\n", "for an arc"),
        ("0,1\nRome,Nice\n", "for an arc"),
    ] {
        crate::check_warns(crate::read("g", text).unwrap().1.warnings(), words);
    }
    for text in ["source,target\na,b\n", "0,1\n1,2\n", "from,to,weight\nto,b,2\n"] {
        assert_eq!(crate::read("g", text).unwrap().1.warnings(), [], "{text}");
    }
    check_arcs(&GraphReader::new().source("u").target("v"), &[("u,v\na,b\nb,v\n", "a>b:1 b>v:1")]);
}
