//! Texts that must be refused, and numbers that must not panic.

use std::error::Error as _;

use knear_crs::Crs;

use crate::common::{TEMPE, crs, transform};

#[test]
fn refusals_say_why_and_what_to_do() {
    let table = [
        ("", "it is empty"),
        ("metres", "`metres` is no EPSG code"),
        ("EPSG:", "is no EPSG code"),
        ("EPSG:-4326", "is no EPSG code"),
        ("EPSG:1", "EPSG:1 is not known"),
        ("EPSG:69862", "EPSG:69862 is not known"),
        ("99999999999999999999", "is not known"),
        ("EPSG:4978", "neither geographic nor projected"),
        ("EPSG:27200", "`New_Zealand_Map_Grid` is not supported"),
        ("+init=epsg:2263 +units=m", "is no EPSG code"),
        ("EPSG:26591", "withdrawn for EPSG:3003"),
        ("EPSG:3975", "spherical form"),
        ("+proj=utm", "`+zone`"),
        ("+proj=utm +zone=61", "`+zone` cannot be `61`"),
        ("+proj=robin", "`robin` is not supported"),
        ("+proj=laea +R_A", "`+R_A`"),
        ("+proj=tmerc +lat_1=3", "`lat_1`"),
        ("+proj=tmerc +k=nan", "out of range"),
        ("+proj=tmerc +to_meter=0", "out of range"),
        ("+proj=tmerc +lon_0=1°2'", "ASCII"),
        ("+proj=longlat +R=3396190", "size of the Earth"),
        ("+proj=longlat +towgs84=1,2", "`+towgs84`"),
        (r#"LOCAL_CS["Site",UNIT["metre",1]]"#, "neither geographic nor projected"),
        (&TEMPE.replace("Scale_Factor", "Height"), "parameter `Height`"),
        (&TEMPE.replace("0.9999", "one"), "lacks a number"),
        (
            &TEMPE.replace("UNIT[\"Foot", r#"AXIS["a",NORTH],AXIS["b",WEST],UNIT["Foot"#),
            "north and west",
        ),
        (&"A[".repeat(20_000), "nested too deeply"),
        (&"A[".repeat(2_000_000), "longer than"),
    ];
    for (text, expected) in table {
        let message = Crs::parse(text).unwrap_err().to_string();
        assert!(message.contains(expected) && message.contains("EPSG:4326"), "{message}");
        assert!(message.len() < 250, "{message}");
    }
}

#[test]
fn impossible_parameters_keep_their_source() {
    assert!(Crs::parse("+proj=lcc +lat_1=30 +lat_2=-30").unwrap_err().source().is_some());
}

#[test]
fn damaged_text_does_not_panic() {
    for end in 0..TEMPE.len() {
        assert!(Crs::parse(&TEMPE[..end]).is_err());
    }
    for text in [TEMPE, "+proj=lcc +lat_1=3d4'5\"N +ellps=intl +towgs84=1,2,3 +pm=rome +units=ft"] {
        for at in 0..text.len() {
            for damage in ["", "\"", "[", "]", ",", "é", "e999", "-", " ", "=", "+"] {
                let _ = Crs::parse(&format!("{}{damage}{}", &text[..at], &text[at + 1..]));
            }
        }
    }
}

#[test]
fn any_numbers_give_a_finite_position_or_none() {
    let sizes =
        [0.0, 1e-300, 90.0, 180.0, 360.0, 1e7, 4e7, 1e15, f64::MAX, f64::INFINITY, f64::NAN];
    let numbers: Vec<f64> = sizes.into_iter().flat_map(|size| [size, -size]).collect();
    let codes = "4326 4277 4807 3857 32633 2263 5070 3035 28992 2056 5514 3413 3375 2314 5880 6933 \
                 4087 54008 54009 102005";
    let texts = [
        "+proj=aeqd +lat_0=40",
        "+proj=eqearth",
        "+proj=tmerc +R=6371000",
        "+proj=stere +lat_0=40",
        "+proj=longlat +towgs84=1e300,0,0,0,0,0,-1e6",
    ];
    for system in codes.split(' ').chain(texts) {
        let transforms = [transform(system, "4326"), transform("4326", system)];
        let system = crs(system);
        for position in numbers.iter().flat_map(|&x| numbers.iter().map(move |&y| [x, y])) {
            for moved in transforms.iter().filter_map(|transform| transform.apply(position)) {
                assert!(moved.iter().all(|value| value.is_finite()), "{system} {position:?}");
            }
            system.is_true_to_scale(position, position);
        }
    }
}

#[test]
fn positions_off_the_map_are_none() {
    assert_eq!(transform("4326", "3857").apply([0.0, 90.0]), None);
    assert_eq!(transform("4326", "32633").apply([15.0, 91.0]), None);
    assert_eq!(transform("4326", "32633").apply([500e3, 50.0]), None);
    assert_eq!(transform("32633", "4326").apply([500e3, 1e9]), None);
    assert_eq!(transform("3857", "4326").apply([1e9, 0.0]), None);
}
