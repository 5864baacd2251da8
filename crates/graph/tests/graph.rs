//! Building graphs and ids, through the public interface.

use knear_graph::{AnyGraph, Error, Graph, Id, Ids, IdsBuilder, LabeledGraphBuilder, WeightError};

fn sorted(given: &[&str]) -> Ids {
    let mut builder = IdsBuilder::new();
    let tickets: Vec<_> = given.iter().map(|&id| builder.insert(id).unwrap()).collect();
    let (ids, positions) = builder.build().unwrap();
    for (&id, ticket) in given.iter().zip(tickets) {
        assert_eq!(ids.id(positions[ticket as usize]).to_string(), id);
        assert_eq!(ids.position(id), Some(positions[ticket as usize]));
    }
    ids
}

fn spelled(ids: &Ids) -> Vec<String> {
    ids.iter().map(|id| id.to_string()).collect()
}

#[test]
fn plain_64_bit_integers_order_as_numbers() {
    let (least, most) = ("-9223372036854775808", "18446744073709551615");
    let ids = sorted(&["10", most, "9", "-1", "5000000", least, "0", "9"]);
    assert_eq!(spelled(&ids), [least, "-1", "0", "9", "10", "5000000", most]);
    assert_eq!(ids.position(-2), None);
    assert_eq!(ids.position("09"), None);
}

#[test]
fn one_other_id_makes_them_all_text() {
    for other in ["007", "+7", "-0", "7.0", "18446744073709551616", "x"] {
        let ids = sorted(&["9", other, "10"]);
        let mut expected = ["9", other, "10"];
        expected.sort_unstable();
        assert_eq!(spelled(&ids), expected);
        assert_eq!(ids.id(ids.position(9).unwrap()), Id::Text("9"));
    }
}

#[test]
fn ids_that_are_given_sorted_are_checked() {
    assert_eq!(Ids::from_sorted_numbers([3, 4, 5]), Ok(Ids::consecutive(3, 3)));
    assert!(Ids::from_sorted_numbers([3, 3]).is_err());
    assert!(Ids::from_sorted_texts(["b", "a"]).is_err());
    assert!(Ids::from_sorted_texts(["10", "9"]).is_err());
}

#[test]
fn the_lightest_parallel_arc_counts_and_loops_do_not() {
    let arcs = [(2, 0, 1), (0, 2, 9), (0, 1, 5), (0, 0, 1), (0, 2, 3), (0, 2, 4)];
    let graph = Graph::<u64>::from_arcs(4, arcs).unwrap();
    assert_eq!(graph.arcs().collect::<Vec<_>>(), [(0, 1, 5), (0, 2, 3), (2, 0, 1)]);
    assert_eq!(graph.reversed(), Graph::from_arcs(4, arcs.map(|(a, b, w)| (b, a, w))));
    assert_eq!(graph.undirected().unwrap().weight(0, 2), Some(1));
    assert_eq!([graph.weight(1, 0), graph.weight(4, 0), graph.weight(9, 0)], [None; 3]);
}

#[test]
fn bad_arcs_are_refused() {
    let weigh = |weight| Graph::from_arcs(2, [(0, 1, weight)]);
    assert!(matches!(weigh(-1.0), Err(Error::Weight(WeightError::Negative(_)))));
    assert!(matches!(weigh(f64::NAN), Err(Error::Weight(WeightError::NotFinite(_)))));
    assert!(matches!(weigh(f64::INFINITY), Err(Error::Weight(WeightError::NotFinite(_)))));
    assert!(weigh(-0.0).unwrap().weight(0, 1).unwrap().is_sign_positive());
    let beyond = Graph::from_arcs(2, [(0, 2, 1.0)]);
    assert!(matches!(beyond, Err(Error::UnknownVertex { vertex: 2, .. })));
    assert_eq!(Graph::<u64>::from_arcs(usize::MAX, []), Err(Error::TooManyVertices));
}

#[test]
fn adjacency_arrays_are_checked() {
    let adopt = |offsets: &[u32], heads: &[u32]| {
        Graph::from_adjacency(offsets.into(), heads.into(), vec![1u64; heads.len()])
    };
    assert_eq!(adopt(&[0, 2, 2, 2], &[1, 2]), Graph::from_arcs(3, [(0, 1, 1), (0, 2, 1)]));
    for heads in [[2, 1], [1, 1], [0, 1], [1, 3]] {
        assert!(adopt(&[0, 2, 2, 2], &heads).is_err(), "{heads:?}");
    }
    for offsets in [&[][..], &[1, 2, 2, 2], &[0, 3, 2, 2], &[0, 1, 1, 1]] {
        assert!(adopt(offsets, &[1, 2]).is_err(), "{offsets:?}");
    }
}

#[test]
fn one_fraction_makes_the_weights_floats() {
    let build = |head, weight: &str| {
        let mut builder = LabeledGraphBuilder::new();
        builder.add_arc("a", "b", "2".parse().unwrap()).unwrap();
        builder.add_arc("b", head, weight.parse().unwrap()).unwrap();
        builder.build().unwrap().graph().clone()
    };
    assert!(matches!(build("a", "3.0"), AnyGraph::Whole(_)));
    assert!(matches!(build("b", "3.5"), AnyGraph::Whole(_)));
    assert_eq!(build("a", "3.5"), Graph::from_arcs(2, [(0, 1, 2.0), (1, 0, 3.5)]).unwrap().into());
}
