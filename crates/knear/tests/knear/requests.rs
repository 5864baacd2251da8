use knear::{AnyTable, Engine, Error, ErrorKind, Network, Places, Progress, Request};

use crate::{path, row};

#[track_caller]
fn refused<T: std::fmt::Debug>(outcome: Result<T, Error>, kind: ErrorKind, words: &str) {
    let error = outcome.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}

#[test]
fn ids_and_a_mask_are_the_same_terminals() {
    let network = path();
    let by_id = Places::vertices(&network, ["3", "1", "3"]).unwrap();
    for terminals in [by_id, Places::mask(&network, [true, false, true]).unwrap()] {
        let answer = Request::new(5).terminals(terminals).run(&network).unwrap();
        assert_eq!(row(&answer, "1"), "1:0 3:9");
        assert_eq!(answer.table().neighbors(1), [2]);
    }
}

#[test]
fn a_fractional_limit_leaves_large_whole_distances_exact() {
    let network = Network::from_arcs([(1, 2, (1u64 << 53) + 1), (2, 3, 1)]).unwrap();
    let request =
        Request::new(3).max_distance("9007199254740993.5".parse::<knear::MaxDistance>().unwrap());
    assert_eq!(row(&request.run(&network).unwrap(), "1"), "1:0 2:9007199254740993");
}

#[test]
fn one_request_never_changes_the_next() {
    let mut network = path();
    network.prepare().unwrap();
    let ask = |offset: f64| {
        let terminals = Places::vertices_with_offsets(&network, [(3, offset)]).unwrap();
        Request::new(1).terminals(terminals).run(&network).unwrap()
    };
    let [first, other, again] = [1.0, 0.5, 1.0].map(ask);
    assert_eq!([row(&first, "1"), row(&other, "1")], ["3:10", "3:9.5"]);
    assert!(matches!(again.table(), AnyTable::Whole(_)));
    assert_eq!(again.table(), first.table());
}

#[test]
fn origins_that_are_all_numbers_order_as_numbers() {
    let network = Network::from_arcs([("10", "x", 1u64), ("9", "x", 2)]).unwrap();
    let origins = Places::vertices(&network, [10, 9]).unwrap();
    let answer = Request::new(1).exclude_self(true).origins(origins).run(&network).unwrap();
    assert_eq!(answer.row_ids().iter().collect::<Vec<_>>(), [9.into(), 10.into()]);
    assert_eq!([row(&answer, "9"), row(&answer, "10")], ["x:2", "x:1"]);
}

#[test]
fn the_answer_names_the_engine_that_did_the_work() {
    let engine =
        |engine| Request::new(2).engine(engine).run(&path()).unwrap().query().engine.clone();
    assert_eq!(engine(Engine::Tree), "tree");
    assert_ne!(engine(Engine::Auto), "auto");
}

#[test]
fn bad_places_are_refused() {
    let network = path();
    refused(Places::vertices(&network, [404]), ErrorKind::UnknownId, "404");
    refused(Places::mask(&network, [true]), ErrorKind::Input, "1 entries");
    refused(Places::entrances(&network, [("a", 1, -2.0)]), ErrorKind::Input, "negative");
    refused(Network::from_arcs([(7, 8, f64::NAN)]), ErrorKind::Input, "from 7 to 8");

    let other = Network::from_arcs([(5, 6, 1u64), (6, 7, 1)]).unwrap();
    let request = Request::new(1).terminals(Places::vertices(&other, [5]).unwrap());
    refused(request.run(&network), ErrorKind::Usage, "another graph");
}

#[test]
fn errors_have_kinds() {
    let network = path();
    refused(Request::new(0).run(&network), ErrorKind::Usage, "at least 1");
    refused(Network::open("absent.csv"), ErrorKind::Io(std::io::ErrorKind::NotFound), "absent.csv");

    let progress = Progress::new();
    progress.cancel();
    refused(Request::new(1).progress(progress).run(&network), ErrorKind::Cancelled, "cancelled");

    let long = Network::from_arcs((0..400_000).map(|at| (at, at + 1, 1u64))).unwrap();
    refused(Request::new(usize::MAX).run(&long), ErrorKind::OutOfMemory, "TiB");
}

#[test]
fn an_overflow_names_its_row() {
    let network = Network::from_arcs([("a", "b", u64::MAX), ("b", "c", 1)]).unwrap();
    refused(Request::new(3).run(&network), ErrorKind::Overflow, "\"a\"");

    let home = Places::entrances(&network, [("home", "a", 1u64)]).unwrap();
    refused(Request::new(2).origins(home.clone()).run(&network), ErrorKind::Overflow, "\"home\"");
    let limited = Request::new(2).origins(home).max_distance(u64::MAX).run(&network).unwrap();
    assert_eq!(row(&limited, "home"), "a:1");
}

#[test]
fn an_error_has_its_source() {
    use std::error::Error as _;
    let error = Network::open("absent.csv").unwrap_err();
    let mut causes = std::iter::successors(error.source(), |&cause| cause.source());
    let system = causes.find_map(|cause| cause.downcast_ref::<std::io::Error>());
    assert_eq!(system.unwrap().kind(), std::io::ErrorKind::NotFound);
}

#[test]
fn places_with_ids_of_their_own_can_exclude_themselves() {
    let network = path().undirected().unwrap();
    let schools = Places::entrances(&network, [("a", 1, 1u64), ("b", 3, 2)]).unwrap();
    let request = Request::new(1).terminals(schools.clone()).exclude_self(true);
    let answer = request.clone().origins(schools).run(&network).unwrap();
    assert_eq!([row(&answer, "a"), row(&answer, "b")], ["b:12", "a:12"]);

    let namesake = Places::entrances(&network, [("a", 2, 1u64)]).unwrap();
    refused(request.origins(namesake).run(&network), ErrorKind::Usage, "there are none");
}

#[test]
fn reading_and_writing_can_be_cancelled() {
    let (folder, progress) = (tempfile::tempdir().unwrap(), Progress::new());
    progress.cancel();
    for name in ["graph.csv", "graph.knear"] {
        let file = folder.path().join(name);
        let destination = knear::SaveOptions::new().progress(progress.clone()).for_network(&file);
        refused(path().write(destination.unwrap()), ErrorKind::Cancelled, "cancelled");
        assert!(!file.exists());
        path().save(&file).unwrap();
        let options = knear::OpenOptions::new().progress(progress.clone());
        refused(options.open(&file), ErrorKind::Cancelled, "cancelled");
    }
}
