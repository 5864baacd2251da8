//! Known points.

use crate::common::{TEMPE, crs, distance, transform};

#[test]
fn common_systems_agree_with_pyproj() {
    // The last column is in units. It is larger where pyproj picks another shift for the region.
    let table = [
        ("4326", [2.3522, 48.8566], [2.3522, 48.8566], 0.0),
        ("3857", [2.3522, 48.8566], [261845.71, 6250564.35], 0.01),
        ("32633", [13.405, 52.52], [391779.26, 5820072.16], 0.01),
        ("32756", [151.2093, -33.8688], [334368.63, 6250948.35], 0.01),
        ("7856", [151.2093, -33.8688], [334368.63, 6250948.35], 0.01),
        ("2263", [-73.9857, 40.7484], [988212.24, 211939.28], 0.01),
        ("2248", [-77.0365, 38.8977], [1301945.38, 448327.90], 0.01),
        ("3067", [24.9384, 60.1699], [385611.32, 6672118.38], 0.01),
        ("2154", [2.3522, 48.8566], [652469.02, 6862035.26], 0.01),
        ("27700", [-0.1276, 51.5072], [530043.19, 180358.21], 0.02),
        ("28992", [4.9041, 52.3676], [122096.81, 486744.86], 0.1),
        ("2056", [8.5417, 47.3769], [2683303.89, 1247925.63], 0.01),
        ("3035", [16.3738, 48.2082], [4794280.60, 2808739.42], 0.01),
        ("5070", [-87.6298, 41.8781], [688894.54, 2127632.75], 0.01),
        ("3414", [103.8198, 1.3521], [26495.53, 37133.87], 0.01),
        ("2053", [28.0473, -26.2041], [95219.42, 2899796.31], 0.01),
        ("27572", [2.3522, 48.8566], [601152.30, 2428695.90], 0.01),
        ("31467", [8.6821, 50.1109], [3477334.81, 5552790.75], 2.0),
        ("23030", [-3.7038, 40.4168], [440399.55, 4474464.79], 15.0),
        ("5514", [14.4378, 50.0755], [-741817.77, -1044492.56], 15.0),
        ("26718", [-73.9857, 40.7484], [585594.26, 4511110.61], 15.0),
        (TEMPE, [-111.94, 33.4255], [692879.75, 882342.48], 0.01),
    ];
    for (system, degrees, expected, tolerance) in table {
        let position = transform("4326", system).apply(degrees).unwrap();
        assert!(distance(position, expected) <= tolerance, "{system}: {position:?}");
        let back = transform(system, "4326").apply(position).unwrap();
        assert!(distance(back, degrees) < 1e-7, "{system}: {back:?}");
    }
}

#[test]
fn ed50_is_shifted_to_etrs89_in_madrid() {
    let position = transform("23030", "25830").apply([440000.0, 4474000.0]).unwrap();
    assert!(distance(position, [439890.91, 4473792.60]) < 15.0, "{position:?}");
}

#[test]
fn degrees_are_on_the_own_datum() {
    // The origin of the British grid, which a shift would move by 100 m.
    let (british, origin) = (crs("27700"), [400000.0, -100000.0]);
    assert!(distance(british.to_degrees().apply(origin).unwrap(), [-2.0, 49.0]) < 1e-9);
    assert!(distance(british.from_degrees().apply([-2.0, 49.0]).unwrap(), origin) < 1e-4);
    assert_eq!(british.to_degrees().caveat(), None);
    assert!(crs("4277").to_degrees().is_identity() && crs("4277").from_degrees().is_identity());
}

#[test]
fn grads_from_paris_become_degrees_from_greenwich() {
    let degrees = crs("4807").to_degrees().apply([1.0, 50.0]).unwrap();
    assert!(distance(degrees, [3.23722917, 45.0]) < 1e-8, "{degrees:?}");
    assert!(distance(crs("4807").from_degrees().apply(degrees).unwrap(), [1.0, 50.0]) < 1e-12);
}

#[test]
fn an_identity_keeps_every_bit() {
    for system in ["4326", "2263", "27700", TEMPE] {
        let (identity, position) = (transform(system, system), [0.1 + 0.2, -0.0]);
        assert!(identity.is_identity());
        assert_eq!(identity.apply(position).unwrap().map(f64::to_bits), position.map(f64::to_bits));
    }
    // International feet, and Web Mercator's sphere.
    assert!(!transform(TEMPE, "2223").is_identity());
    assert!(!transform("3857", "3395").is_identity());
}
