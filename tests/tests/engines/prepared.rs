use knear_engine::{Engine, Prepared};
use knear_tests::{Family, Options, seeded, skewed};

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
