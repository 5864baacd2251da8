//! The ways to write one system.

use knear_crs::{Crs, Error, Transform};

use crate::common::{TEMPE, crs, distance, esri, transform};

const UTM_WKT2: &str = r#"PROJCRS["WGS 84 / UTM zone 33N",BASEGEOGCRS["WGS 84",
    ENSEMBLE["World Geodetic System 1984 ensemble",MEMBER["World Geodetic System 1984 (G730)"],
    ELLIPSOID["WGS 84",6378137,298.257223563,LENGTHUNIT["metre",1]],ENSEMBLEACCURACY[2.0]],
    PRIMEM["Greenwich",0,ANGLEUNIT["degree",0.0174532925199433]],ID["EPSG",4326]],
    CONVERSION["UTM zone 33N",METHOD["Transverse Mercator",ID["EPSG",9807]],
    PARAMETER["Latitude of natural origin",0,ANGLEUNIT["degree",0.0174532925199433]],
    PARAMETER["Longitude of natural origin",15,ANGLEUNIT["degree",0.0174532925199433]],
    PARAMETER["Scale factor at natural origin",0.9996,SCALEUNIT["unity",1]],
    PARAMETER["False easting",500,LENGTHUNIT["kilometre",1000]],
    PARAMETER["False northing",0,LENGTHUNIT["metre",1]]],CS[Cartesian,2],
    AXIS["(N)",north,ORDER[1],LENGTHUNIT["metre",1]],AXIS["(E)",east,ORDER[2],LENGTHUNIT["metre",1]],
    REMARK["12°E to 18°E, [""quoted""]"],ID["EPSG",32633]]"#;

#[test]
fn wgs84() {
    let prj = esri("WGS_1984", 6378137.0, 298.257223563);
    let spellings = [
        "EPSG:4326",
        " epsg:4326\n",
        "4326",
        "WGS84",
        "wgs 84",
        "+init=epsg:4326",
        "+init=EPSG:4326 +no_defs +type=crs",
        "{'init': 'epsg:4326'}",
        "{'init': 'epsg:4326', 'no_defs': True}",
        "urn:ogc:def:crs:EPSG::4326",
        "urn:ogc:def:crs:EPSG:6.6:4326",
        "urn:ogc:def:crs:OGC:1.3:CRS84",
        "OGC:CRS84",
        "http://www.opengis.net/def/crs/OGC/1.3/CRS84",
        "http://www.opengis.net/def/crs/EPSG/0/4326",
        "http://www.opengis.net/gml/srs/epsg.xml#4326",
        "+proj=longlat +datum=WGS84 +no_defs +type=crs",
        "+proj=longlat +ellps=WGS84",
        &prj,
        &format!("\u{feff}{prj}\r\n"),
    ];
    for text in spellings {
        let system = crs(text);
        assert!(system.is_wgs84() && system.is_geographic(), "{text}");
        assert_eq!(system.epsg(), Some(4326), "{text}");
        assert!(Transform::new(&system, &Crs::wgs84()).unwrap().is_identity(), "{text}");
    }
    for text in ["4269", "4258", "3857", "+proj=longlat +ellps=GRS80", "+proj=longlat +pm=paris"] {
        assert!(!crs(text).is_wgs84(), "{text}");
    }
}

#[test]
fn projected_systems() {
    let height = r#"VERTCRS["h",VDATUM["h"],CS[vertical,1],AXIS["h",up,LENGTHUNIT["metre",1]]]"#;
    let table = [
        ("urn:ogc:def:crs:EPSG::3857", "3857"),
        ("ESRI:102100", "3857"),
        ("EPSG:900913", "3857"),
        ("EPSG:3785", "3857"),
        ("+proj=webmerc +datum=WGS84", "3857"),
        ("+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +k=1 +nadgrids=@null +wktext", "3857"),
        ("ESRI:102718", "2263"),
        ("+proj=utm +zone=33 +ellps=WGS84 +datum=WGS84 +units=m +no_defs +type=crs", "32633"),
        ("+proj=utm +zone=56 +south +datum=WGS84", "32756"),
        ("proj=tmerc lon_0=15d0'0\"E k=0.9996 x_0=500000", "32633"),
        (UTM_WKT2, "32633"),
        (&format!(r#"COMPOUNDCRS["c",{UTM_WKT2},{height}]"#), "32633"),
        (&format!(r#"{TEMPE},VERTCS["NAVD_1988",UNIT["Meter",1.0]]"#), TEMPE),
        ("EPSG:7405", "27700"),
        ("EPSG:2263+6360", "2263"),
        ("urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701", "27700"),
    ];
    for (text, same) in table {
        assert!(transform(text, same).is_identity(), "{text}");
        assert!(!crs(text).is_geographic(), "{text}");
    }
}

#[test]
fn a_bound_system_brings_its_shift() {
    let source = esri("Mine", 6378388.0, 297.0);
    let bound = format!(
        r#"BOUNDCRS[SOURCECRS[{source}],TARGETCRS[GEOGCRS["WGS 84"]],ABRIDGEDTRANSFORMATION["t",
        METHOD["Coordinate Frame rotation (geog2D domain)"],PARAMETER["X-axis translation",10],
        PARAMETER["Z-axis rotation",2],PARAMETER["Scale difference",1.000003]]]"#
    );
    let [ours, expected] = [&bound, "+proj=longlat +ellps=intl +towgs84=10,0,0,0,0,-2,3"]
        .map(|from| transform(from, "4326").apply([9.0, 45.0]).unwrap());
    assert!(distance(ours, expected) < 1e-10);
}

#[test]
fn names_and_codes() {
    let table = [
        ("epsg:2263", "EPSG:2263", Some(2263)),
        ("102100", "EPSG:3857", Some(3857)),
        ("esri:102003", "ESRI:102003", None),
        (UTM_WKT2, "WGS 84 / UTM zone 33N", Some(32633)),
        (TEMPE, "NAD_1983_StatePlane_Arizona_Central_FIPS_0202_Feet", None),
    ];
    for (text, name, code) in table {
        assert_eq!((crs(text).to_string().as_str(), crs(text).epsg()), (name, code));
    }
}

#[test]
fn the_types_cross_threads() {
    fn is_shareable<T: Send + Sync + 'static>() {}
    is_shareable::<(Crs, Transform, Error)>();
}
