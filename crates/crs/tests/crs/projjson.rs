use knear_crs::{Crs, Transform, to_projjson, to_wkt};

#[test]
fn a_system_that_is_written_and_read_moves_no_point() {
    for (name, degrees) in [
        ("EPSG:4326", [10.0, 50.0]),
        ("EPSG:2263", [-74.0, 40.7]),
        ("EPSG:3857", [10.0, 50.0]),
        ("EPSG:3035", [12.0, 50.0]),
        ("EPSG:2056", [8.0, 47.0]),
        ("EPSG:28992", [5.0, 52.0]),
        ("ESRI:102003", [-90.0, 40.0]),
        ("+proj=tmerc +lon_0=9 +ellps=GRS80 +units=ft", [10.0, 50.0]),
    ] {
        let project = |text: &str| {
            let transform = Transform::new(&Crs::wgs84(), &Crs::parse(text).unwrap());
            transform.unwrap().apply(degrees).unwrap()
        };
        for text in [to_projjson(name).unwrap().to_string(), to_wkt(name).unwrap()] {
            let ([x, y], [ours_x, ours_y]) = (project(name), project(&text));
            assert!((x - ours_x).hypot(y - ours_y) < 1e-3, "{text}");
        }
    }
}

#[test]
fn damaged_projjson_is_an_error() {
    let text = to_projjson("EPSG:2263").unwrap().to_string();
    assert!((0..text.len()).all(|end| Crs::parse(&text[..end]).is_err()));
    assert!(Crs::parse(&text.replace("\"value\"", "\"other\"")).is_err());
    assert_eq!(to_projjson("+proj=eqearth +datum=WGS84"), None);
}
