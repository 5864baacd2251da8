//! Random studies against Floyd-Warshall, person by person. Lengths are counted in halves.

use std::collections::BTreeMap;

use knear::{Categories, Direction, ErrorKind, Network, Places, Request, SaveOptions, Study};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use crate::oracle::{Triple, VERTICES, all_pairs, lengths, triples};

const LIMITS: [f64; 2] = [4.0, 1.5];

/// Each `(distance, place)` that the one person at `home` reaches, nearest first.
fn ways(paths: &BTreeMap<(u32, u32), u32>, home: u32, places: &[Triple]) -> Vec<(f64, u32)> {
    let mut best = BTreeMap::new();
    for &(place, door, offset) in places {
        if let Some(path) = paths.get(&(home, door)) {
            let known = best.entry(place).or_insert(u32::MAX);
            *known = (path + offset).min(*known);
        }
    }
    let mut ways = Vec::from_iter(best.into_iter().map(|(place, halves)| (halves, place)));
    ways.sort_unstable();
    ways.into_iter().map(|(halves, place)| (f64::from(halves) / 2.0, place)).collect()
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let values = Vec::from_iter(values);
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

#[test]
fn figures_are_those_of_each_person_counted_alone() {
    for seed in 0..300 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let mut arcs = triples(rng, 12);
        arcs.extend((0..VERTICES).map(|vertex| (vertex, vertex, 0)));
        let (kinds, k) = ([triples(rng, 4), triples(rng, 1)], rng.random_range(1..4));
        // A vertex may be given twice, and its people then add up.
        let homes = triples(rng, 6);
        let persons =
            Vec::from_iter(homes.iter().flat_map(|&(at, people, _)| vec![at; people as usize]));
        let is_inbound = rng.random();

        let turned =
            arcs.iter().map(|&(a, b, far)| if is_inbound { (b, a, far) } else { (a, b, far) });
        let network = Network::from_arcs(lengths(&Vec::from_iter(turned))).unwrap();
        let origins = Places::vertices(&network, homes.iter().map(|home| home.0)).unwrap();
        let origins = origins.with_population(homes.iter().map(|home| home.1.into())).unwrap();
        let direction = if is_inbound { Direction::Inbound } else { Direction::Outbound };
        let request = Request::new(k).origins(origins).direction(direction);
        let places = kinds.each_ref().map(|it| Places::entrances(&network, lengths(it)).unwrap());
        let categories =
            Categories::new().with("b", places[0].clone()).with("a", places[1].clone());
        let study = Study::new(request.clone()).categories(categories).within(LIMITS);
        let findings = study.run(&network).unwrap();

        let paths = all_pairs(&arcs);
        for ((service, kind), places) in findings.services().iter().zip(&kinds).zip(places) {
            let alone = request.clone().terminals(places).run(&network).unwrap();
            assert_eq!(service.answer().unwrap().table(), alone.table(), "seed {seed}");

            let all = persons.iter().map(|&home| ways(&paths, home, kind));
            let mut reached = Vec::from_iter(all.filter(|ways| !ways.is_empty()));
            reached.sort_by(|a, b| a[0].0.total_cmp(&b[0].0));
            let nearest = reached.iter().map(|ways| ways[0].0);
            let covering = |tenths: usize| {
                nearest.clone().nth((reached.len() * tenths).div_ceil(10).saturating_sub(1))
            };
            let share = |limit| {
                nearest.clone().filter(|&far| far <= limit).count() as f64
                    / persons.len().max(1) as f64
            };
            let it = service.access();
            let counts = [persons.len(), persons.len() - reached.len()].map(|count| count as f64);
            assert_eq!([it.population, it.unreached], counts, "seed {seed}");
            let distances = [mean(nearest.clone()), covering(5), covering(9)];
            assert_eq!([it.mean, it.median, it.p90], distances, "seed {seed}");
            assert_eq!(it.within, LIMITS.map(share), "seed {seed}");
            let of_k =
                mean(reached.iter().filter_map(|ways| mean(ways.iter().take(k).map(|it| it.0))));
            assert!(
                (it.mean_of_k.unwrap_or(-1.0) - of_k.unwrap_or(-1.0)).abs() < 1e-12,
                "seed {seed}"
            );

            assert_eq!(service.loads().len(), alone.neighbor_ids().len(), "seed {seed}");
            for (id, _, load) in service.loads() {
                let is_it = |place: u32| id == place.into();
                let own = persons.iter().filter_map(|&home| {
                    ways(&paths, home, kind).first().filter(|it| is_it(it.1)).map(|it| (home, it.0))
                });
                let others = Vec::from_iter(kind.iter().copied().filter(|it| !is_it(it.0)));
                let closed =
                    own.clone().map(|(home, _)| Some(ways(&paths, home, &others).first()?.0));
                let expected = (
                    own.clone().count() as f64,
                    mean(own.map(|(_, distance)| distance)),
                    mean(closed.clone().flatten()),
                    closed.filter(Option::is_none).count() as f64,
                );
                let got = (load.population, load.mean, load.mean_if_closed, load.stranded);
                assert_eq!(got, expected, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_study_that_cannot_be_made_is_refused() {
    let network = crate::path();
    let shop = Places::vertices(&network, [3]).unwrap();
    let named = |name| Categories::new().with(name, shop.clone());
    let study = |request| Study::new(request).categories(named("shop"));
    for (study, message) in [
        (study(Request::new(1).terminals(shop.clone())), "does not go with categories"),
        (study(Request::new(0)), "k "),
        (study(Request::new(1)).within([f64::NAN]), "--within"),
        (study(Request::new(1).max_distance(5)).within([6.0]), "--within 6 is beyond"),
        (study(Request::new(1)).categories(Categories::new()), "no category"),
        (study(Request::new(1)).categories(named(" ")), "no name"),
        (study(Request::new(1)).categories(named("a").with("a", shop.clone())), "two categories"),
    ] {
        let error = study.run(&network).unwrap_err();
        assert!(error.kind() == ErrorKind::Usage && error.to_string().contains(message), "{error}");
    }
}

#[test]
fn a_mean_that_overflows_is_an_error() {
    let network = crate::path();
    let homes = Places::vertices(&network, [1]).unwrap().with_population([1e308]).unwrap();
    let error = Study::new(Request::new(1).origins(homes)).run(&network).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Overflow);
}

#[test]
fn what_was_not_kept_or_drawn_is_not_written() {
    let folder = tempfile::tempdir().unwrap();
    let findings = Study::new(Request::new(1)).keep_rows(false).run(&crate::path()).unwrap();
    assert_eq!(findings.services()[0].access().population, 3.0);
    let rows = SaveOptions::new().for_answer(folder.path().join("rows.csv")).unwrap();
    assert!(findings.write(rows).unwrap_err().to_string().contains("kept no rows"));
    let areas = SaveOptions::new().for_areas(folder.path().join("areas.geojson")).unwrap();
    assert!(findings.write_areas(areas).unwrap_err().to_string().contains("with_areas"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
