use knear_engine::{Engine, Error, Prepared};
use knear_graph::Weight;
use knear_tests::{Case, Family, Options, seeded, skewed};

#[test]
fn one_query_never_changes_the_answer_to_the_next() {
    let rng = &mut seeded(1);
    let graph = skewed(&Family::Road.generate(300, 1), rng);
    let prepared = Prepared::new(&graph).unwrap();
    let restored = Prepared::from_bytes(&graph, &prepared.to_bytes()).expect("its own bytes");
    for _ in 0..16 {
        let query = Options::Mixed.draw(&graph, rng).to_query();
        let expected = query.clone().engine(Engine::FirstTry).run(&graph);
        for &engine in Engine::ALL.iter().filter(|engine| !engine.uses_heap()) {
            let query = query.clone().engine(engine);
            assert_eq!(query.run_prepared(&prepared), expected, "{query:?}");
            assert_eq!(query.run_prepared(&restored), expected, "{query:?}");
        }
    }
}

#[test]
fn whole_weights_convert_to_floats_with_their_levels() {
    let rng = &mut seeded(2);
    let graph = skewed(&Family::Road.generate(6000, 2), rng);
    // The oracle's unit is a tenth, so to it these floats are a graph ten times as heavy, and
    // the offsets become fractions.
    let (heavy, floats) = (graph.map_weights(|w| 10 * w).unwrap(), graph.map_weights(u64::to_f64));
    let (whole, floats) = (Prepared::new(&graph).unwrap(), floats.unwrap());
    let converted = whole.to_float(&floats).unwrap();
    let (before, after) = (whole.to_bytes(), converted.to_bytes());
    let level_count = |bytes: &[u8]| u32::from_le_bytes(bytes[12..16].try_into().unwrap());
    assert!(level_count(&before) > 1);
    assert_eq!((level_count(&after), after.len()), (level_count(&before), before.len()));
    for options in [Options::Entrances, Options::DenseInbound, Options::Sparse, Options::Mixed] {
        let question = options.draw(&graph, rng);
        let query = question.to_query().engine(Engine::Elimination);
        let table = query.run_prepared(&converted).unwrap();
        assert_eq!(table.engine(), Some(Engine::Elimination));
        assert_eq!(Case::new(heavy.clone(), question, 300_000).check(&table), Ok(()));
    }
    let other = floats.map_weights(|weight| weight + 0.5).unwrap();
    assert!(matches!(whole.to_float(&other), Err(Error::Malformed(_))));
}

#[test]
fn a_layout_is_known_by_its_first_bytes() {
    for family in [Family::Road, Family::Complete] {
        let mut bytes = Prepared::new(&family.generate(60, 1)).unwrap().to_bytes();
        assert!(Prepared::<u64>::knows_layout(&bytes));
        assert!(!Prepared::<u64>::knows_layout(&bytes[..11]));
        bytes[9] = 1;
        assert!(!Prepared::<u64>::knows_layout(&bytes));
    }
}
