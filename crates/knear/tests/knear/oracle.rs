//! Random requests against Floyd-Warshall. Lengths are counted in halves, which floats hold exactly.

use std::collections::BTreeMap;

use knear::{AnyTable, Direction, MaxDistance, Network, Places, Request};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

pub(crate) const VERTICES: u32 = 7;

/// `(id, vertex, halves)`, or an arc.
pub(crate) type Triple = (u32, u32, u32);

pub(crate) fn triples(rng: &mut Pcg64, count: usize) -> Vec<Triple> {
    let step = if rng.random_ratio(1, 4) { 1 } else { 2 };
    let mut below = |end| rng.random_range(0..end);
    (0..count).map(|_| (below(VERTICES), below(VERTICES), below(5) * step)).collect()
}

pub(crate) fn lengths(triples: &[Triple]) -> impl Iterator<Item = (u32, u32, f64)> {
    triples.iter().map(|&(a, b, halves)| (a, b, f64::from(halves) / 2.0))
}

pub(crate) fn all_pairs(arcs: &[Triple]) -> BTreeMap<(u32, u32), u32> {
    let mut best = BTreeMap::new();
    let offer = |best: &mut BTreeMap<_, u32>, pair, halves: u32| {
        best.entry(pair).and_modify(|known| *known = halves.min(*known)).or_insert(halves);
    };
    arcs.iter().for_each(|&(tail, head, halves)| offer(&mut best, (tail, head), halves));
    for via in 0..VERTICES {
        for (from, to) in (0..VERTICES).flat_map(|from| (0..VERTICES).map(move |to| (from, to))) {
            if let (Some(&first), Some(&second)) = (best.get(&(from, via)), best.get(&(via, to))) {
                offer(&mut best, (from, to), first + second);
            }
        }
    }
    best
}

#[test]
fn rows_of_entrances_agree_with_floyd_warshall() {
    for seed in 0..400 {
        let rng = &mut Pcg64::seed_from_u64(seed);
        let mut arcs = triples(rng, 12);
        arcs.extend((0..VERTICES).map(|vertex| (vertex, vertex, 0)));
        let (terminals, origins) = (triples(rng, 5), triples(rng, 5));
        let (k, limit, is_inbound) =
            (rng.random_range(1..7), rng.random_range(0..30), rng.random());

        let mut network = Network::from_arcs(lengths(&arcs)).unwrap();
        if rng.random() {
            network.prepare().unwrap();
        }
        let answer = Request::new(k)
            .terminals(Places::entrances(&network, lengths(&terminals)).unwrap())
            .origins(Places::entrances(&network, lengths(&origins)).unwrap())
            .direction(if is_inbound { Direction::Inbound } else { Direction::Outbound })
            .max_distance(MaxDistance::try_from(f64::from(limit) / 2.0).unwrap())
            .run(&network)
            .unwrap();

        let paths = all_pairs(&arcs);
        for &(origin, ..) in &origins {
            let mut expected = Vec::new();
            for &(_, start, lead) in origins.iter().filter(|door| door.0 == origin) {
                expected.extend(terminals.iter().filter_map(|&(terminal, end, rest)| {
                    let path = paths.get(&if is_inbound { (end, start) } else { (start, end) })?;
                    Some((lead + path + rest, terminal))
                }));
            }
            expected.sort_unstable();
            let mut seen = Vec::new();
            expected.retain(|&(halves, id)| {
                halves <= limit && !seen.contains(&id) && {
                    seen.push(id);
                    true
                }
            });
            let expected = expected
                .iter()
                .take(k)
                .map(|&(halves, id)| format!("{id}:{}", f64::from(halves) / 2.0));
            let got = crate::row(&answer, &origin.to_string());
            assert_eq!(got, expected.collect::<Vec<_>>().join(" "), "seed {seed}");
        }
        let arcs = arcs.iter().filter(|(tail, head, _)| tail != head);
        let are_whole = arcs.chain(&terminals).chain(&origins).all(|triple| triple.2 % 2 == 0);
        assert_eq!(matches!(answer.table(), AnyTable::Whole(_)), are_whole, "seed {seed}");
    }
}
