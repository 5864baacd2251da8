//! The common ESRI codes, which the built-in definitions lack.

use crate::error::Error;
use crate::statement::Statement;
use crate::{catalog, proj_string};

/// `None` for a code that is not among them.
pub(crate) fn system(code: u32) -> Option<Result<Statement, Error>> {
    let definition = match code {
        102_100 | 102_113 | 900_913 => return Some(catalog::system(3857)),
        102_039 => return Some(catalog::system(5070)),
        102_067 => return Some(catalog::system(5514)),
        102_718 => return Some(catalog::system(2263)),
        54_008 => "+proj=sinu +datum=WGS84",
        54_009 => "+proj=moll +datum=WGS84",
        102_001 => "+proj=aea +lat_0=40 +lon_0=-96 +lat_1=50 +lat_2=70 +datum=NAD83",
        102_002 => "+proj=lcc +lat_0=40 +lon_0=-96 +lat_1=50 +lat_2=70 +datum=NAD83",
        102_003 => "+proj=aea +lat_0=37.5 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +datum=NAD83",
        102_004 => "+proj=lcc +lat_0=39 +lon_0=-96 +lat_1=33 +lat_2=45 +datum=NAD83",
        102_005 => "+proj=eqdc +lat_0=39 +lon_0=-96 +lat_1=33 +lat_2=45 +datum=NAD83",
        102_008 => "+proj=aea +lat_0=40 +lon_0=-96 +lat_1=20 +lat_2=60 +datum=NAD83",
        102_009 => "+proj=lcc +lat_0=40 +lon_0=-96 +lat_1=20 +lat_2=60 +datum=NAD83",
        102_010 => "+proj=eqdc +lat_0=40 +lon_0=-96 +lat_1=20 +lat_2=60 +datum=NAD83",
        _ => return None,
    };
    let name = format!("ESRI:{code}");
    Some(proj_string::read(definition).map(|statement| Statement { name, ..statement }))
}
