use knear::graph::Coordinates;
use knear::{CoordinateSystem, Direction, Network, Places, Request, Unit, WarningKind};

use crate::row;

/// A one-way street of 800 m along the x axis.
fn street() -> Network {
    let ends = Coordinates::new(CoordinateSystem::Projected, vec![[0.0, 0.0], [800.0, 0.0]]);
    Network::from_arcs([(1, 2, 800u64)]).unwrap().with_coordinates(ends.unwrap()).unwrap()
}

fn shops() -> Places {
    Places::points(None, [("shop", None, [200.0, 30.0]), ("buoy", Some("Buoy"), [0.0, 900.0])])
        .unwrap()
}

#[test]
fn a_point_is_reached_the_legal_way_in_each_direction() {
    let (network, request) = (street(), Request::new(1).terminals(shops()));
    for (direction, rows) in
        [(Direction::Outbound, ["shop:200", ""]), (Direction::Inbound, ["", "shop:600"])]
    {
        let answer = request.clone().direction(direction).run(&network).unwrap();
        assert_eq!([row(&answer, "1"), row(&answer, "2")], rows);
    }
}

#[test]
fn the_walk_to_the_edge_counts_once_the_unit_is_known() {
    let (network, request) = (street(), Request::new(1).terminals(shops()));
    assert_eq!(row(&request.run(&network).unwrap(), "1"), "shop:200");
    assert_eq!(row(&request.run(&network.with_unit(Unit::Metres)).unwrap(), "1"), "shop:230");
}

#[test]
fn far_points_are_left_out_until_max_snap_is_raised() {
    let (network, request) = (street(), Request::new(2).terminals(shops()));
    let wider = request.clone().max_snap(1000.0).run(&network).unwrap();
    assert_eq!((row(&wider, "1").as_str(), wider.left_out().count()), ("buoy:0 shop:200", 0));

    let answer = request.run(&network).unwrap();
    let left_out: Vec<_> = answer.left_out().map(|it| (it.id, it.name, it.distance)).collect();
    assert_eq!(left_out, [("buoy".into(), Some("Buoy"), 900.0)]);
    assert_eq!(answer.warnings()[0].kind(), WarningKind::LeftOut);
}
