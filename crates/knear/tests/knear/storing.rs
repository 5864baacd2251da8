use knear::{Answer, ErrorKind, Network, Places, Request};
use knear_store::StoredGraph;

use crate::{path, row};

#[test]
fn bytes_keep_a_network_and_its_preparation() {
    let mut network = path();
    assert!(!Network::from_bytes(&network.to_bytes().unwrap()).unwrap().is_prepared());
    network.prepare().unwrap();
    let copy = Network::from_bytes(&network.to_bytes().unwrap()).unwrap();
    assert_eq!(
        (copy.graph(), copy.is_prepared(), copy.warnings()),
        (network.graph(), true, &[][..])
    );
}

#[test]
fn a_cache_of_another_release_is_rebuilt() {
    let mut bytes = Vec::new();
    let stored = StoredGraph::new(path().graph().clone()).with_cache(b"an old layout".into());
    stored.write(&mut bytes).unwrap();

    let network = Network::from_bytes(&bytes).unwrap();
    assert!(network.is_prepared() && network.warnings()[0].to_string().contains("another release"));
    assert_eq!(row(&Request::new(3).run(&network).unwrap(), "1"), "1:0 2:4 3:9");
    let renewed = Network::from_bytes(&network.to_bytes().unwrap()).unwrap();
    assert!(renewed.is_prepared() && renewed.warnings().is_empty());
}

#[test]
fn making_a_network_undirected_keeps_only_a_preparation_that_still_holds() {
    let mut one_way = path();
    one_way.prepare().unwrap();
    let mut two_way = one_way.undirected().unwrap();
    assert!(!two_way.is_prepared());
    two_way.prepare().unwrap();
    assert!(two_way.undirected().unwrap().is_prepared());
    assert_eq!(row(&Request::new(3).run(&two_way).unwrap(), "3"), "3:0 2:5 1:9");
}

#[test]
fn a_saved_answer_keeps_its_ids_and_its_query() {
    let (network, folder) = (path(), tempfile::tempdir().unwrap());
    let park = Places::entrances(&network, [("park", 3, 0.5)]).unwrap();
    let answer = Request::new(2).terminals(park).max_distance(9).run(&network).unwrap();
    let file = folder.path().join("answer.knear.gz");
    answer.save(&file).unwrap();
    for copy in [Answer::open(&file), Answer::from_bytes(&answer.to_bytes().unwrap())] {
        let copy = copy.unwrap();
        assert_eq!([row(&copy, "1"), row(&copy, "2")], ["", "park:5.5"]);
        assert_eq!(copy.query(), answer.query());
    }
    assert_eq!(Network::open(&file).unwrap_err().kind(), ErrorKind::Input);
}
