use knear_graph::{CoordinateSystem, Coordinates, Ids};
use knear_io::{Error, Locations, Points, read_coordinates, read_locations};

use crate::{check_errors, input};

fn locations(text: &str) -> Result<Locations, Error> {
    read_locations(input("t", text)?, &Ids::consecutive(1, 20)).map(|(locations, _)| locations)
}

fn points(text: &str) -> Points {
    match locations(text).unwrap() {
        Locations::Points(points) => points,
        other => panic!("{other:?}"),
    }
}

fn coordinates(text: &str) -> Result<Coordinates, Error> {
    read_coordinates(input("n", text)?, &Ids::consecutive(1, 2)).map(|(coordinates, _)| coordinates)
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    for text in [
        "12\n3\n",
        "\u{feff} 12 \r\n\r\n\"3\"",
        "# depots\n12.0\n3.0\n",
        "12,\n,\n3,\n",
        "Vertex\n12\n3\n",
        "Our depots\nid\n12\n3\n",
        ",0\n0,12\n1,3\n",
        "name;node\nA;12\nB;3\n",
        "vertex,lon,lat\n12,1,1\n3,2,2\n",
    ] {
        assert_eq!(locations(text).unwrap(), Locations::Vertices(vec![11, 2]), "{text:?}");
    }
}

#[test]
fn a_line_that_is_a_vertex_is_no_header() {
    let ids = Ids::from_sorted_texts(["Portland, OR", "a", "id", "node"]).unwrap();
    let (found, _) =
        read_locations(input("t", "a\nPortland, OR\nnode\nid\n").unwrap(), &ids).unwrap();
    assert_eq!(found, Locations::Vertices(vec![1, 0, 3, 2]));
}

#[test]
fn entrances_have_ids_and_offsets() {
    let spelled = |text| {
        let Locations::Entrances(table) = locations(text).unwrap() else { panic!("{text}") };
        let rows = table.as_slice().iter();
        rows.map(|(id, at, offset)| format!("{}@{at}+{offset}", table.ids().id(*id)))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        spelled("id;vertex;offset\npark;1;1,5\ninn;2;0\npark;3;4\n"),
        ["park@0+1.5", "inn@1+0", "park@2+4"]
    );
    assert_eq!(spelled("vertex,id\n1,10.0\n2,9.0\n"), ["10@0+0", "9@1+0"]);
    assert_eq!(spelled("vertex,offset\n7,2\n"), ["7@6+2"]);
}

#[test]
fn points_have_positions_and_an_id_of_some_kind() {
    let table = points("Cafes\nosm_id;Name;Latitude;Longitude\n70;Aalto;60,170;24,945\n8;;-1;2\n");
    let [first, second] = table.as_slice() else { panic!() };
    assert_eq!(table.system(), Some(CoordinateSystem::Degrees));
    assert_eq!(
        (first.id(), first.name(), first.position(), first.line()),
        (1, Some("Aalto"), [24.945, 60.17], 3)
    );
    assert_eq!((second.id(), second.name()), (0, None));
    assert_eq!(points("x,y\n385000,6672000\n").system(), None);
    assert_eq!(
        points("name,x,y\nb,1,1\na,2,2\n").ids(),
        &Ids::from_sorted_texts(["a", "b"]).unwrap()
    );
    assert_eq!(points("name,x,y\na,1,1\na,2,2\n").ids(), &Ids::consecutive(1, 2));
}

#[test]
fn a_bad_location_is_named_with_its_line() {
    check_errors(
        locations,
        &[
            ("", &["empty"]),
            ("vertex\n", &["empty"]),
            ("1\n\n404\n", &["t, line 3", "\"404\"", "not in the graph"]),
            ("1\n2\nid\n3\n", &["line 3", "\"id\""]),
            ("id,vertex\na,404\n", &["line 2", "\"404\""]),
            ("shop,where\na,1\n", &["line 1", "`vertex`", "`lon`"]),
            ("id,vertex,offset\na,1,-2\n", &["line 2", "offset -2 is negative"]),
            ("id,vertex\n,1\n", &["line 2", "id is empty"]),
            ("lon,lat\n35,139\n", &["line 2", "swapped"]),
            ("lon,lat\n385000,6672000\n", &["`x` and `y`"]),
            ("lon,lat\n1,\n", &["line 2", "lat is empty"]),
            ("lon,lat\n1,NaN\n", &["line 2", "NaN"]),
        ],
    );
}

#[test]
fn nodes_give_each_vertex_a_position() {
    for text in [
        "id,x,y\n2,-73.5,41\n9,0,0\n1,-74,40.5\n1,-74,40.5\n",
        "osmid,lat,lon\n1.0,40.5,-74\n2.0,41,-73.5\n",
        "stop x y\n1 -74 40.5\n2 -73.5 41\n",
        "c roads\np aux sp co 2\nv 1 -74000000 40500000\nv 2 -73500000 41000000\n",
    ] {
        let expected =
            Coordinates::new(CoordinateSystem::Degrees, vec![[-74.0, 40.5], [-73.5, 41.0]]);
        assert_eq!(coordinates(text).unwrap(), expected.unwrap(), "{text:?}");
    }
    for text in ["id,x,y\n1,0,0\n2,500,0\n", "id,easting,northing\n1,0,0\n2,5,0\n"] {
        assert_eq!(coordinates(text).unwrap().system(), CoordinateSystem::Projected);
    }
    check_errors(
        coordinates,
        &[
            ("id,x,y\n1,0,0\n", &["vertex \"2\"", "--nodes"]),
            ("id,x,y\n1,0,0\n2,0,0\n1,5,5\n", &["line 4", "\"1\""]),
            ("1,0,0\n2,1,1\n", &["header"]),
        ],
    );
}

#[test]
fn columns_that_may_be_ids_or_offsets_are_named_when_unused() {
    let read =
        |text| read_locations(input("t", text).unwrap(), &Ids::consecutive(1, 20)).unwrap().1;
    crate::check_warns(read("shop_id,vertex,cost\nA,2,1\nB,2,2\n").warnings(), "shop_id");
    crate::check_warns(read("vertex,ofset\n2,4\n").warnings(), "ofset");
    assert_eq!(read("id,vertex,name\nA,2,Baker\n").warnings(), []);
}
