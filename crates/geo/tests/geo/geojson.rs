use knear_engine::Direction;
use knear_geo::{Places, Warning};
use knear_graph::CoordinateSystem;
use serde_json::{Value, json};

use crate::fixtures::{assert_distances, assert_says, graph, nearest};

fn point(properties: Value) -> Value {
    let geometry = json!({"type": "Point", "coordinates": [1, 2, 30]});
    json!({"type": "Feature", "properties": properties, "geometry": geometry})
}

fn read(features: &[Value]) -> Result<Places, knear_geo::Error> {
    Places::from_geojson(&json!({"type": "FeatureCollection", "features": features}).to_string())
}

fn ids(features: &[Value]) -> Vec<String> {
    read(features).unwrap().ids().iter().map(|id| id.to_string()).collect()
}

#[test]
fn ids_come_from_the_member_a_property_or_the_position() {
    let mut with_member = point(json!({"id": "ignored"}));
    with_member["id"] = u64::MAX.into();
    let unnamed = point(Value::Null);
    let features = [with_member, unnamed.clone(), point(json!({"OSM_ID": 20.0, "Name": "Tea"}))];
    assert_eq!(ids(&features), ["18446744073709551615", "20", "feature/2"]);
    assert_eq!(read(&features).unwrap().name(1), Some("Tea"));
    assert_eq!(ids(&[unnamed.clone(), unnamed]), ["1", "2"]);
}

#[test]
fn every_geometry_is_a_place() {
    let street = graph(
        CoordinateSystem::Projected,
        &[[0.0, 0.0], [900.0, 0.0]],
        &[(0, 1, 900.0), (1, 0, 900.0)],
    );
    let ring = json!([[400, 1], [700, 1], [700, 9], [400, 1]]);
    for geometry in [
        json!({"type": "MultiPoint", "coordinates": [[400, 1], [700, 1]]}),
        json!({"type": "LineString", "coordinates": ring}),
        json!({"type": "Polygon", "coordinates": [ring]}),
        json!({"type": "GeometryCollection", "geometries": [{"type": "MultiPolygon", "coordinates": [[ring]]}]}),
    ] {
        let places = Places::from_geojson(&geometry.to_string()).unwrap();
        assert_distances(&nearest(&street, &places, Direction::Outbound), &[400.0, 200.0]);
    }
}

#[test]
fn features_with_no_geometry_are_counted() {
    let places = read(&[json!({"type": "Feature", "geometry": null}), point(Value::Null)]).unwrap();
    assert_eq!((places.len(), places.warnings()), (1, &[Warning::NoGeometry(1)][..]));
}

#[test]
fn errors_say_where_and_what() {
    let text_coordinates = json!({"type": "Point", "coordinates": ["1", "2"]});
    assert_says(
        read(&[point(Value::Null), text_coordinates]).unwrap_err(),
        r#"feature 2 has ["1","2"]"#,
    );
    assert_says(read(&[json!({"type": "Circle"})]).unwrap_err(), r#"the type "Circle""#);
    assert_says(Places::from_geojson("{\n\"type\": ").unwrap_err(), "line 2");
    assert_says(Places::from_geojson("[1]").unwrap_err(), "not GeoJSON");
    assert_says(Places::from_geojson(&"[".repeat(100_000)).unwrap_err(), "not GeoJSON");
}
