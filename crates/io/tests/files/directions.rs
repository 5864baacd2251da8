use knear_io::GraphReader;

use crate::{check_arcs, check_errors, check_warns, read};

#[test]
fn each_row_runs_as_its_column_says() {
    let texts = [
        "Source,Target,Type,Weight\n1,2,Undirected,5\n2,3,Directed,7\n",
        "source;target;type;km\n1;2;mutual;5\n2;3;;7\n",
        "link_id,from_node_id,to_node_id,directed,length\n1,1,2,0,5\n2,2,3,1,7\n",
        "u,v,directed,km\n1,2,FALSE,5\n2,3,TRUE,7\n",
        "u,v,is_undirected,km\n1,2,yes,5\n2,3,no,7\n",
    ];
    check_arcs(&GraphReader::new(), &texts.map(|text| (text, "1>2:5 2>1:5 2>3:7")));
    check_arcs(&GraphReader::new().reverse_weight("none"), &texts.map(|it| (it, "1>2:5 2>3:7")));
    assert!(texts.iter().all(|text| read("g", text).unwrap().1.warnings().is_empty()));
    assert!(read("g", texts[0]).unwrap().1.to_string().ends_with("directions from \"Type\""));
    check_arcs(
        &GraphReader::new(),
        &[
            ("u,v,type,km\n1,2,road,5\n", "1>2:5"),
            ("u,v,directed\n1,2,0\n2,3,1\n", "1>2:1 2>1:1 2>3:1"),
        ],
    );
}

#[test]
fn an_opening_comment_makes_a_list_undirected() {
    for text in
        ["% sym unweighted\n% 1 2 2\n1 2\n", "# Undirected graph: a.txt\n# Nodes: 2\n1\t2\n"]
    {
        check_arcs(&GraphReader::new(), &[(text, "1>2:1 2>1:1")]);
        assert!(read("g", text).unwrap().1.is_undirected());
    }
    check_arcs(&GraphReader::new(), &[("% asym positive\n1 2 3\n", "1>2:3")]);
}

#[test]
fn a_reverse_cost_is_known_by_its_other_names() {
    let texts = ["cost,reverse_co", "cost,rcost", "time,rev_time", "minutes,reverse_mi"]
        .map(|names| format!("source,target,{names}\n1,2,2,3\n"));
    check_arcs(&GraphReader::new(), &texts.each_ref().map(|text| (&**text, "1>2:2 2>1:3")));
    let (_, report) = read("g", "u,v,cost,reverse__1\n1,2,2,3\n").unwrap();
    check_warns(report.warnings(), "\"reverse__1\" is not used");
}

#[test]
fn closed_directions_hold_under_another_weight() {
    let text =
        "source,target,km,cost,reverse_cost\n1,2,5,1,1\n2,3,6,-1,1\n3,4,7,1,1000000\n4,5,,-1,-1\n";
    check_arcs(&GraphReader::new().weight("km"), &[(text, "1>2:5 2>1:5 3>2:6 3>4:7")]);
    check_arcs(&GraphReader::new().weight("none"), &[(text, "1>2:1 2>1:1 3>2:1 3>4:1")]);
    let typed = "u;v;km;cost;reverse_cost\n1;2;5;\u{2212}1;1.500,25\n";
    check_arcs(&GraphReader::new().weight("km"), &[(typed, "2>1:5")]);
}

#[test]
fn a_two_way_row_that_has_no_arc_back_gets_a_warning() {
    for text in ["u,v,oneway,km\n1,2,no,5\n", "u,v,dir_flag,km\n1,2,0,5\n", "u,v,two_way\n1,2,1\n"]
    {
        check_warns(read("g", text).unwrap().1.warnings(), "from \"1\" to \"2\" runs only");
    }
    let mixed = "u,v,type\n1,2,undirected\n2,3,road\n";
    check_warns(read("g", mixed).unwrap().1.warnings(), "\"type\" is not used");
    let both = "u,v,oneway,km\n1,2,False,5\n2,1,False,6\n2,3,True,1\n";
    assert_eq!(read("g", both).unwrap().1.warnings(), []);
}

#[test]
fn an_unclear_direction_is_an_error() {
    check_errors(
        |text| read("g", text),
        &[
            ("u,v,directed\n1,2,-1\n", &["line 2", "\"-1\"", "--reverse-weight none"]),
            ("u,v,type\n1,2,Directed\n2,3,Directed\n3,4,Both\n", &["line 4", "\"Both\""]),
            ("% bip unweighted\n1 1\n", &["bipartite"]),
        ],
    );
}
