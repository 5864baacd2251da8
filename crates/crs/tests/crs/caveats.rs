//! When a transform warns.

use crate::common::{TEMPE, crs, distance, esri, transform};

#[test]
fn modern_and_well_tied_datums_have_none() {
    let finland = esri("EUREF-FIN", 6378137.0, 298.257222101);
    let amersfoort = esri("Amersfoort", 6377397.155, 299.1528128);
    let codes = ["4258", "4269", "4283", "7844", "6318", "4490", "3857", "3414", "28992", "2056"];
    let texts = [TEMPE, &finland, &amersfoort, "+proj=utm +zone=33 +ellps=GRS80"];
    for system in codes.into_iter().chain(texts) {
        assert_eq!(transform(system, "4326").caveat(), None, "{system}");
        assert_eq!(transform("25832", system).caveat(), None, "{system}");
    }
}

#[test]
fn each_doubt_is_named_in_both_directions() {
    let (osgb, local) =
        (esri("OSGB_1936", 6377563.396, 299.3249646), esri("Mine", 6378137.0, 298.257222101));
    let table = [
        ("26718", "EPSG:26718 (NAD27) needs a grid"),
        ("27700", "needs a grid"),
        (&osgb, "needs a grid"),
        ("+proj=longlat +datum=NAD27", "needs a grid"),
        ("+proj=longlat +ellps=bessel +nadgrids=local.gsb", "needs a grid"),
        ("23030", "(ED50) is known only roughly"),
        ("+proj=longlat +ellps=intl +towgs84=-87,-98,-121", "is known only roughly"),
        ("+proj=longlat +datum=GGRS87 +towgs84=0,0,0", "is known only roughly"),
        ("4751", "is not known"),
        ("6983", "is not known"),
        (&local, "is not known"),
        ("+proj=utm +zone=30 +ellps=intl", "is not known"),
    ];
    for (system, expected) in table {
        let caveat = transform(system, "4326").caveat().unwrap_or_default();
        assert!(caveat.contains(expected) && caveat.contains("reproject"), "{system}: {caveat}");
        assert_eq!(transform("4326", system).caveat(), Some(caveat));
        assert!(!transform(system, "4326").is_identity());
    }
}

#[test]
fn one_datum_has_no_caveat_and_no_shift() {
    let ed50 = esri("European_1950", 6378388.0, 297.0);
    let table = [
        ("26718", "4267", [585e3, 4511e3]),
        ("27700", "4277", [530e3, 180e3]),
        ("23030", &ed50, [440e3, 4474e3]),
        ("27572", "4275", [601e3, 2428e3]),
    ];
    for (from, to, position) in table {
        assert_eq!(transform(from, to).caveat(), None, "{from}");
        assert_eq!(transform(from, to).apply(position), crs(from).to_degrees().apply(position));
    }
}

#[test]
fn one_ellipsoid_is_not_one_datum() {
    assert!(
        transform(&esri("North", 6378388.0, 297.0), &esri("South", 6378388.0, 297.0))
            .caveat()
            .is_some()
    );
    assert!(transform("+proj=longlat +ellps=intl", "4230").caveat().is_some());
}

#[test]
fn a_prj_file_gets_the_shift_of_its_datum() {
    let table = [
        (esri("European_1950", 6378388.0, 297.0), "4230"),
        (esri("OSGB_1936", 6377563.396, 299.3249646), "4277"),
        (esri("North_American_1927", 6378206.4, 294.9786982), "4267"),
        (esri("Australian_1966", 6378160.0, 298.25), "4202"),
        (esri("Israel", 6378137.0, 298.257222101), "4141"),
    ];
    for (text, code) in table {
        let [ours, known] =
            [&text, code].map(|from| transform(from, "4326").apply([9.0, 45.0]).unwrap());
        assert!(distance(ours, known) < 1e-9 && distance(ours, [9.0, 45.0]) > 1e-4, "{code}");
    }
}
