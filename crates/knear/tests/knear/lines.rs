//! Layers of lines as networks.

use std::collections::BTreeSet;

use knear::{Network, OpenOptions, Request};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

fn open(rows: &str, options: OpenOptions) -> Result<Network, knear::Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lines.csv");
    std::fs::write(&path, format!("wkt;value;back\n{rows}\n")).unwrap();
    options.crs("EPSG:3067").open(path)
}

/// Lines in metres from a corner of an invented town.
fn wkt(line: &[[f64; 2]]) -> String {
    let points = line.iter().map(|[x, y]| format!("{} {}", x + 500_000.0, y + 7_000_000.0));
    format!("LINESTRING ({})", points.collect::<Vec<_>>().join(", "))
}

fn joined(lines: &[&[[f64; 2]]], tolerance: f64) -> Network {
    let rows: Vec<_> = lines.iter().map(|line| wkt(line) + ";;").collect();
    open(&rows.join("\n"), OpenOptions::new().tolerance(tolerance)).unwrap()
}

/// The distances from a vertex to all that it reaches, to a hundredth.
fn distances(network: &Network, vertex: u64) -> Vec<f64> {
    let answer = Request::new(network.vertex_count()).run(network).unwrap();
    answer.row(vertex).unwrap().map(|(_, it)| (it.to_f64() * 100.0).round() / 100.0).collect()
}

const MAIN: &[[f64; 2]] = &[[0.0, 0.0], [50.0, 0.0], [100.0, 0.0]];

#[test]
fn lines_join_where_they_touch_and_not_where_they_cross() {
    let reach = |other: &[[f64; 2]]| distances(&joined(&[MAIN, other], 0.1), 1);
    assert_eq!(reach(&[[50.0, -9.0], [50.0, 0.0], [50.0, 9.0]]), [0.0, 50.0, 59.0, 59.0, 100.0]);
    assert_eq!(reach(&[[50.0, -9.0], [50.0, 9.0]]), [0.0, 100.0]);
    assert_eq!(reach(&[[30.0, 9.0], [30.0, 0.05]]), [0.0, 30.0, 38.95, 100.0]);
    assert_eq!(reach(&[[100.05, 0.0], [130.0, 0.0]]), [0.0, 100.0, 130.0]);
    assert_eq!(reach(&[[100.15, 0.0], [130.0, 0.0]]), [0.0, 100.0]);
}

#[test]
fn ends_join_in_a_chain_but_a_fine_line_keeps_its_length() {
    let ends: [&[_]; 3] =
        [&[[-9.0, 0.0], [0.0, 0.0]], &[[0.8, 0.0], [0.8, 9.0]], &[[1.6, 0.0], [9.0, 0.0]]];
    assert_eq!(joined(&ends, 1.0).vertex_count(), 4);
    let fine: Vec<_> = (0..=1000).map(|step| [f64::from(step) / 10.0, 0.0]).collect();
    assert_eq!(distances(&joined(&[&fine], 2.0), 1), [0.0, 100.0]);
}

#[test]
fn pieces_and_near_misses_are_counted() {
    let network = joined(&[MAIN, &[[30.0, 9.0], [30.0, 2.0]], &[[0.0, 70.0], [9.0, 70.0]]], 0.1);
    let warning = network.warnings()[0].to_string();
    assert!(warning.contains("3 separate pieces") && warning.contains("1 end is"), "{warning}");
    assert!(joined(&[MAIN], 0.1).warnings().is_empty());
}

#[test]
fn columns_give_directions_and_weights() {
    let ways = |cells: &str, options: OpenOptions| {
        let network = open(&format!("{};{cells}", wkt(MAIN)), options)?;
        Ok::<_, knear::Error>([1, 2].map(|vertex| distances(&network, vertex).get(1).copied()))
    };
    let (oneway, open) = (|| OpenOptions::new().oneway("VALUE"), Some(100.0));
    assert_eq!(ways("yes;", OpenOptions::new()), Ok([open, open]));
    assert_eq!(ways("FT;", oneway()), Ok([open, None]));
    assert_eq!(ways("-1;", oneway()), Ok([None, open]));
    assert_eq!(ways(";", oneway()), Ok([open, open]));
    assert!(ways("T;", oneway()).unwrap_err().to_string().contains(r#"feature 1 has "T""#));
    let weighed = || OpenOptions::new().weight("value");
    assert_eq!(ways("7,5;", weighed()), Ok([Some(7.5); 2]));
    assert!(ways("7,500;", weighed()).is_err());
    assert_eq!(ways("-1;3", weighed().reverse_weight("back")), Ok([None, Some(3.0)]));
    assert!(ways("-1;", weighed()).is_err() && ways(";", weighed()).is_err());
}

#[test]
fn a_table_with_ends_or_without_geometry_is_a_list_of_edges() {
    let folder = tempfile::tempdir().unwrap();
    for text in
        ["algebra,geometry\ngeometry,optics\n", "from,to,wkt\noptics,b,\"LINESTRING (0 0, 1 1)\"\n"]
    {
        std::fs::write(folder.path().join("a.csv"), text).unwrap();
        let network = Network::open(folder.path().join("a.csv")).unwrap();
        assert!(network.ids().position("optics").is_some(), "{text}");
    }
}

/// Random walks on a lattice, against the graph that has a vertex at each of their points.
#[test]
fn any_order_of_lines_gives_the_distances_of_the_plain_graph() {
    for seed in 0..30 {
        let mut rng = Pcg64::seed_from_u64(seed);
        let mut walks: Vec<Vec<[i64; 2]>> = Vec::new();
        for _ in 0..12 {
            let mut at = [rng.random_range(0..6), rng.random_range(0..6)];
            let mut step = || {
                at[rng.random_range(0..2)] += [-1, 1][rng.random_range(0..2)];
                at
            };
            walks.push((0..6).map(|_| step()).collect());
        }
        let network = |walks: &[Vec<[i64; 2]>]| {
            let metres = |walk: &Vec<[i64; 2]>| {
                walk.iter().map(|at| at.map(|it| it as f64 * 10.0)).collect()
            };
            let lines: Vec<Vec<_>> = walks.iter().map(metres).collect();
            joined(&lines.iter().map(Vec::as_slice).collect::<Vec<_>>(), 0.1)
        };
        let lines = network(&walks);
        walks.shuffle(&mut rng);
        walks[0].reverse();
        assert_eq!(network(&walks).graph(), lines.graph(), "seed {seed}");

        let id = |[x, y]: [i64; 2]| (x + 100) * 1000 + y + 100;
        let steps = walks.iter().flat_map(|walk| walk.windows(2));
        let plain = Network::from_arcs(steps.map(|it| (id(it[0]), id(it[1]), 10.0)));
        let plain = plain.unwrap().undirected().unwrap();
        let plain = Request::new(plain.vertex_count()).run(&plain).unwrap();
        let positions = lines.graph().coordinates().unwrap().positions().iter();
        let ids: Vec<_> = positions
            .map(|[x, y]| id([x - 500_000.0, y - 7_000_000.0].map(|it| it as i64 / 10)))
            .collect();
        let kept: BTreeSet<_> = ids.iter().map(i64::to_string).collect();
        for (vertex, &id) in (1..).zip(&ids).step_by(5) {
            let row = plain.row(id).unwrap().filter(|(id, _)| kept.contains(&id.to_string()));
            let expected: Vec<_> = row.map(|(_, distance)| distance.to_f64()).collect();
            assert_eq!(distances(&lines, vertex), expected, "seed {seed}");
        }
    }
}
