//! What the writers write. `checks/` tests the page in a browser.

use knear_engine::{Direction, Progress, Query, Table};
use knear_geo::{Catchment, Error, Figures, Map, Page, PlacesBuilder, Snapped, Snapper};
use knear_graph::streets::Street;
use knear_graph::{CoordinateSystem, Graph, Ids, LabeledGraph};
use knear_io::geometry::Geometry;
use serde_json::{Value, json};

use crate::fixtures::{assert_says, graph, places};

const NAME: &str = "</script><!-- \"Tea\" & <b>";

/// A one-way street with a shop at its middle.
fn town(system: CoordinateSystem) -> (LabeledGraph, Snapper, Snapped, Table<f64>) {
    let street = graph(system, &[[0.0, 0.0], [0.5, 0.0]], &[(0, 1, 0.6)]);
    let mut shops = PlacesBuilder::new();
    shops.add("shop", Some(NAME), [0.25, 0.0]).unwrap();
    let network = Snapper::new(&street, Direction::Outbound).unwrap();
    let shops = network.snap(&shops.build().unwrap()).unwrap();
    let table = Query::new(3).terminals(shops.terminals()).run(network.graph()).unwrap();
    (street, network, shops, table)
}

fn geojson<W: knear_graph::Weight>(map: &Map<W>) -> Value {
    let mut bytes = Vec::new();
    map.write_geojson(&mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

fn html(map: &Map<f64>) -> String {
    let mut bytes = Vec::new();
    map.write_html(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn properties(collection: &Value) -> Value {
    collection["features"].as_array().unwrap().iter().map(|f| f["properties"].clone()).collect()
}

#[test]
fn geojson_has_a_point_for_each_row() {
    let (street, network, shops, table) = town(CoordinateSystem::Degrees);
    let map = Map::new(&street, &table).unwrap().places(&shops);
    let all = geojson(&map);
    let first = json!({"vertex": 0, "neighbor_1": "shop", "name_1": NAME, "distance_1": 0.3});
    let second = json!({"vertex": 1, "neighbor_1": null, "name_1": null, "distance_1": null});
    assert_eq!(properties(&all), json!([first, second]));
    assert_eq!(all["features"][1]["geometry"]["coordinates"], json!([0.5, 0]));
    assert_eq!(all.get("crs"), None);
    assert_eq!(properties(&geojson(&map.clone().origin_vertices(&[1]))), json!([second]));

    let homes = network.snap_origins(&places(&[[0.125, 0.0]])).unwrap();
    let rows = homes.rows(&table, Some(&shops), None).unwrap();
    let home = json!({"vertex": 0, "neighbor_1": "shop", "name_1": NAME, "distance_1": 0.15});
    assert_eq!(properties(&geojson(&map.origins(&homes, &rows))), json!([home]));
}

#[test]
fn projected_geojson_does_not_pass_for_degrees() {
    let (street, _, shops, table) = town(CoordinateSystem::Projected);
    let written = geojson(&Map::new(&street, &table).unwrap().places(&shops));
    assert!(written["crs"]["properties"]["name"].as_str().unwrap().starts_with("LOCAL_CS"));
}

#[test]
fn large_ids_become_text_and_whole_distances_stay_exact() {
    let whole = Graph::from_arcs(2, [(0, 1, (1 << 60) + 1_u64)]).unwrap();
    let table = Query::new(1).exclude_self(true).run(&whole).unwrap();
    let labeled =
        LabeledGraph::new(whole, Ids::from_sorted_numbers([1, u64::MAX]).unwrap()).unwrap();
    let coordinates = town(CoordinateSystem::Degrees).0.coordinates().unwrap().clone();
    let labeled = labeled.with_coordinates(coordinates).unwrap();
    let expected =
        json!({"vertex": "1", "neighbor_1": u64::MAX.to_string(), "distance_1": (1_u64 << 60) + 1});
    assert_eq!(properties(&geojson(&Map::new(&labeled, &table).unwrap()))[0], expected);
}

#[test]
fn names_reach_the_page_only_as_escaped_json() {
    let (street, _, shops, table) = town(CoordinateSystem::Degrees);
    let page = html(&Map::new(&street, &table).unwrap().places(&shops).title(NAME));
    let about = page.split_once(r#"id="about">"#).unwrap().1.split_once('<').unwrap().0;
    let about: Value = serde_json::from_str(about).unwrap();
    assert_eq!((&about["title"], &about["places"][0][1]), (&json!(NAME), &json!(NAME)));
    assert!(!page.contains("<!--") && !page.contains("\nimport "));
}

#[test]
fn the_page_names_metres_only_where_the_weights_are_lengths() {
    for (weight, unit) in [(100.5, r#""unit":"metres""#), (90.0, r#""unit":null"#)] {
        let ends = [[0.0, 0.0], [100.0, 0.0]];
        let street = graph(CoordinateSystem::Projected, &ends, &[(0, 1, weight)]);
        let table = Query::new(1).run(&street.graph().to_float().unwrap()).unwrap();
        assert!(html(&Map::new(&street, &table).unwrap()).contains(unit), "weight {weight}");
    }
}

#[test]
fn parts_that_do_not_belong_together_are_an_error() {
    let (street, network, shops, table) = town(CoordinateSystem::Degrees);
    let of_vertices = Query::new(1).run(network.graph()).unwrap();
    let wrong_places = Map::new(&street, &of_vertices).unwrap().places(&shops);
    let wrong_origins = Map::new(&street, &table).unwrap().origin_vertices(&[2]);
    for map in [wrong_places, wrong_origins] {
        assert!(matches!(map.write_html(Vec::new()), Err(Error::Inconsistent(_))));
    }
}

#[test]
fn geojson_needs_only_the_origins_rows() {
    let (street, network, shops, table) = town(CoordinateSystem::Degrees);
    let full = Map::new(&street, &table).unwrap().places(&shops);
    let homes = network.snap_origins(&places(&[[0.125, 0.0]])).unwrap();
    let rows = homes.rows(&table, Some(&shops), None).unwrap();
    let of_homes = Map::of_origins(&street, &homes, &rows).unwrap().places(&shops);
    assert_eq!(geojson(&of_homes), geojson(&full.clone().origins(&homes, &rows)));
    assert!(matches!(of_homes.write_html(Vec::new()), Err(Error::Inconsistent(_))));

    let rows = Table::from_rows(table.k(), [1, 0].map(|vertex| table.row(vertex).iter())).unwrap();
    let of_vertices = |vertices| Map::of_origin_vertices(&street, vertices, &rows).unwrap();
    let expected = geojson(&full.origin_vertices(&[1, 0]));
    assert_eq!(geojson(&of_vertices(&[1, 0]).places(&shops)), expected);
    assert!(of_vertices(&[1]).places(&shops).write_geojson(Vec::new()).is_err());
}

/// A square of 100 by 100 junctions, 50 m apart.
fn grid() -> (LabeledGraph, Table<f64>) {
    let positions: Vec<_> =
        (0..10_000).map(|at| [at % 100, at / 100].map(|it| 50.0 * f64::from(it))).collect();
    let east = (0..10_000).filter(|at| at % 100 < 99).map(|at| (at, at + 1, 50.0));
    let arcs: Vec<_> = east.chain((0..9_900).map(|at| (at, at + 100, 50.0))).collect();
    let grid = graph(CoordinateSystem::Projected, &positions, &arcs);
    let table = Query::new(4).run(&grid.graph().to_float().unwrap()).unwrap();
    (grid, table)
}

#[test]
fn a_page_keeps_to_its_budget_and_says_what_it_left_out() {
    let (grid, table) = grid();
    let map = Map::new(&grid, &table).unwrap();
    let write = |budget| {
        let (mut page, progress) = (Vec::new(), Progress::new());
        let notice = map.clone().page_budget(budget).write_page(&mut page, progress.begin("page"));
        assert!(page.len() <= budget, "{} bytes for {budget}", page.len());
        assert_eq!(progress.phase().1 == 1.0, notice.is_ok());
        (notice, String::from_utf8(page).unwrap())
    };
    assert_eq!(write(2_000_000).0.unwrap(), None);
    for (budget, words) in
        [(500_000, "of 10,000 vertices can be clicked"), (100_000, "colours are exact at")]
    {
        let (notice, page) = write(budget);
        let notice = notice.unwrap().unwrap();
        assert_says(&notice, words);
        assert!(page.contains(&notice));
    }
    let (refusal, page) = write(60_000);
    assert_says(refusal.unwrap_err(), "write GeoJSON or Parquet");
    assert_eq!(page, "");
}

#[test]
fn writing_a_page_can_be_cancelled() {
    let (street, _, shops, table) = town(CoordinateSystem::Degrees);
    let progress = Progress::new();
    progress.cancel();
    let map = Map::new(&street, &table).unwrap().places(&shops);
    let outcome = map.write_page(Vec::new(), progress.begin("page"));
    assert!(matches!(outcome, Err(Error::Engine(knear_engine::Error::Cancelled))));
}

#[test]
fn the_page_holds_every_street_and_measures_along_its_bends() {
    let ends = [[0.0, 0.0], [80.0, 0.0]];
    let street = |ends, weight, line| Street { line, ..Street::plain(ends, [weight; 2]) };
    let streets = [
        street([0, 1], 100.0, &[[0.0, 0.0], [40.0, 30.0], [80.0, 0.0]]),
        street([0, 1], 100.0, &[[0.0, 0.0], [40.0, -30.0], [80.0, 0.0]]),
        street([1, 1], 120.0, &[[80.0, 0.0], [120.0, 0.0], [120.0, 30.0], [80.0, 0.0]]),
        Street { is_dead_end: true, ..street([0, 0], 20.0, &[[0.0, 0.0], [-20.0, 0.0]]) },
    ];
    let town = graph(CoordinateSystem::Projected, &ends, &[(0, 1, 100.0), (1, 0, 100.0)]);
    let town = town.with_streets(&streets.into_iter().collect()).unwrap();
    let table = Query::new(2).run(&town.graph().to_float().unwrap()).unwrap();
    let page = html(&Map::new(&town, &table).unwrap());
    for part in [r#""unit":"metres""#, r#""streets":4"#, r#""bends":5"#] {
        assert!(page.contains(part), "{part}");
    }
}

/// The page of `maps`, its notice, and the order in which it asked for them.
fn page_of(maps: &[Map<f64>]) -> (String, Option<String>, Vec<usize>) {
    let (progress, mut asked, mut bytes) = (Progress::new(), Vec::new(), Vec::new());
    let stage = progress.begin("page");
    let mut page = Page::new(&maps[0], maps.len(), stage).unwrap();
    while let Some(at) = page.wanted() {
        asked.push(at);
        page.add(&maps[at], stage).unwrap();
    }
    let notice = page.write(&mut bytes, stage).unwrap();
    (String::from_utf8(bytes).unwrap(), notice, asked)
}

fn about(page: &str) -> Value {
    let json = page.split_once(r#"id="about">"#).unwrap().1.split_once('<').unwrap().0;
    serde_json::from_str(json).unwrap()
}

#[test]
fn categories_share_the_streets_and_the_budget() {
    let (grid, table) = grid();
    let within = |budget| {
        let map = Map::new(&grid, &table).unwrap().page_budget(budget);
        let (page, notice, asked) =
            page_of(&["food", NAME, "care"].map(|name| map.clone().category(Some(name))));
        assert!(page.len() <= budget, "{} bytes for {budget}", page.len());
        assert_eq!(page.matches(r#"id="streets"#).count(), 1);
        assert!(!page.contains("<!--"));
        (about(&page)["categories"].clone(), notice, asked)
    };
    let (categories, notice, asked) = within(9_000_000);
    assert_eq!((&categories[1]["name"], notice, asked), (&json!(NAME), None, vec![0, 1, 2]));

    let (categories, notice, asked) = within(1_400_000);
    assert_eq!(asked, [0, 1, 0, 1, 2], "the first fits whole, and the second does not");
    assert_says(notice.unwrap(), r#"(that is for "food"; the page tells of each category)"#);
    for category in categories.as_array().unwrap() {
        assert_says(&category["notice"], "of 10,000 vertices can be clicked");
    }
    assert_says(within(200_000).1.unwrap(), "a click draws no routes");
}

#[test]
fn catchments_are_coarsened_to_fit_and_then_left_out() {
    let (grid, table) = grid();
    let saw = |at: u32| [f64::from(at) / 5.0, f64::from(at % 2) * 3.0];
    let ring: Vec<_> = (0..20_000).map(saw).chain([[0.0, 900.0], [0.0, 0.0]]).collect();
    let jagged = Geometry { polygons: vec![vec![ring]], ..Geometry::default() };
    let far = vec![[0.0, 0.0], [1e6, 0.0], [0.0, 1e6], [0.0, 0.0]];
    let many = Geometry { polygons: vec![vec![far]; 10_000], ..Geometry::default() };
    let figures = Figures { population: 7.5, within: vec![(300.0, 0.25)], ..Figures::default() };
    let within = |area, budget| {
        let catchments = [Catchment { neighbor: 3, within: Some(300.0), area }];
        let map = Map::new(&grid, &table).unwrap().study(&catchments, Some(&figures));
        let (page, notice, _) = page_of(&[map.page_budget(budget)]);
        assert!(page.len() <= budget, "{} bytes for {budget}", page.len());
        let category = &about(&page)["categories"][0];
        assert_eq!(category["figures"]["within"], json!([[300.0, 0.25]]));
        (category["kept"]["areas"].as_u64().unwrap(), notice.unwrap_or_default())
    };
    assert_eq!(within(&jagged, 2_000_000), (1, String::new()));
    let (count, notice) = within(&jagged, 200_000);
    assert_eq!(count, 1);
    assert_says(notice, "catchments are drawn to within 8 m");
    let (count, notice) = within(&many, 200_000);
    assert_eq!(count, 0);
    assert_says(notice, "catchments are left out");
}

#[test]
fn a_catchment_of_no_neighbor_is_an_error() {
    let (street, _, shops, table) = town(CoordinateSystem::Degrees);
    let catchments = [Catchment { neighbor: 1, within: None, area: &Geometry::default() }];
    let map = Map::new(&street, &table).unwrap().places(&shops).study(&catchments, None);
    assert!(matches!(map.write_html(Vec::new()), Err(Error::Inconsistent(_))));
}
