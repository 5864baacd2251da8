//! Where a unit is a metre on the ground.

use crate::common::crs;

#[test]
fn true_to_scale_means_metres_in_every_direction() {
    let table = [
        ("32633", [200e3, 5000e3], [800e3, 6000e3], true),
        ("32633", [500e3, 5000e3], [500e3, 5000e3], true),
        ("32633", [500e3, 5000e3], [1000e3, 6000e3], false),
        ("27700", [500e3, 150e3], [560e3, 200e3], true),
        ("2053", [80e3, 2890e3], [100e3, 2910e3], true),
        ("2263", [980e3, 200e3], [990e3, 210e3], false),
        ("3857", [260e3, 6250e3], [270e3, 6260e3], false),
        // At the equator its sphere stretches the ellipsoid's meridians by 0.7%.
        ("3857", [0.0, 0.0], [1e3, 1e3], false),
        ("3395", [0.0, 0.0], [1e3, 1e3], true),
        // Equal areas, but 1% long one way and 1% short the other.
        ("5070", [0.0, 1600e3], [1e3, 1601e3], false),
        ("4326", [0.0, 0.0], [1.0, 1.0], false),
        ("32633", [f64::NAN, 0.0], [500e3, 0.0], false),
        ("32633", [f64::INFINITY; 2], [f64::NEG_INFINITY; 2], false),
    ];
    for (system, low, high, expected) in table {
        assert_eq!(crs(system).is_true_to_scale(low, high), expected, "{system} {low:?} {high:?}");
    }
}
