//! Tells the spellings of a system apart, and finds the code in those that are one.

use crate::error::Error;
use crate::name::excerpt;
use crate::statement::Statement;
use crate::{catalog, esri, proj_string, projjson, wkt};

/// The longest real definitions are a tenth of this.
const LONGEST: usize = 64 * 1024;

pub(crate) fn read(text: &str) -> Result<Statement, Error> {
    if text.len() > LONGEST {
        return Err(Error::NotUnderstood(format!("it is longer than {LONGEST} bytes")));
    }
    // Files from Windows may start with a byte order mark, and end with a NUL.
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\0');
    if is_wkt(text) {
        return wkt::read(text);
    }
    if projjson::is_projjson(text) {
        return wkt::read(&projjson::to_wkt(text)?);
    }
    if text.contains("proj=") && !text.starts_with('{') {
        return proj_string::read(text);
    }
    let lower = text.to_ascii_lowercase();
    let words: Vec<_> =
        lower.split(|c: char| c.is_whitespace() || ":/#=+,{}'\"".contains(c)).collect();
    let words: Vec<_> = words.into_iter().filter(|word| !word.is_empty()).collect();
    match authority_and_code(&words) {
        Some(("ogc" | "crs", "crs84" | "crs84h" | "84")) => catalog::system(4326),
        Some(("ogc" | "crs", "crs83" | "83")) => catalog::system(4269),
        Some(("ogc" | "crs", "crs27" | "27")) => catalog::system(4267),
        Some((authority @ ("epsg" | "esri"), code)) if is_number(code) => {
            let unknown = format!("{}:{}", authority.to_uppercase(), excerpt(code));
            // ESRI's own codes lie above EPSG's, and files give either under the other's name.
            match code.parse() {
                Ok(code @ ..32_768) => catalog::system(code),
                Ok(code) => esri::system(code).unwrap_or(Err(Error::UnknownCode(unknown))),
                Err(_) => Err(Error::UnknownCode(unknown)),
            }
        }
        _ if text.is_empty() => Err(Error::NotUnderstood("it is empty".into())),
        _ => Err(Error::NotUnderstood(format!(
            "`{}` is no EPSG code, PROJ string or WKT",
            excerpt(text)
        ))),
    }
}

pub(crate) fn is_wkt(text: &str) -> bool {
    let keyword = text.split(['[', '(']).next().unwrap_or_default();
    let is_word = keyword.trim_end().chars().all(|c| c.is_ascii_alphabetic() || c == '_');
    is_word && !keyword.is_empty() && keyword.len() < text.len()
}

fn authority_and_code<'a>(words: &[&'a str]) -> Option<(&'a str, &'a str)> {
    match *words {
        ["wgs84" | "crs84"] | ["wgs", "84"] => Some(("ogc", "crs84")),
        [code] => Some(("epsg", code)),
        // Any other term after `init` would override the definition.
        ["init", authority, code, ref rest @ ..]
        | ["no_defs", "true", "init", authority, code, ref rest @ ..] => {
            let is_harmless = |word: &&str| matches!(*word, "no_defs" | "true" | "type" | "crs");
            rest.iter().all(is_harmless).then_some((authority, code))
        }
        // A compound system, whose first part is the horizontal one.
        ["urn", "ogc", "def", "crs", "crs", ref rest @ ..] => {
            versioned(rest.split(|&word| word == "crs").next()?)
        }
        ["urn", "ogc" | "x-ogc", "def", "crs", ref rest @ ..] => versioned(rest),
        ["http" | "https", "www.opengis.net", ref rest @ ..] => match *rest {
            ["def", "crs", ref rest @ ..] => versioned(rest),
            ["gml", "srs", "epsg.xml", code] => Some(("epsg", code)),
            _ => None,
        },
        [authority, code] => Some((authority, code)),
        ["epsg", code, height] | ["epsg", code, "epsg", height] => {
            (code.len() >= 4 && is_number(height)).then_some(("epsg", code))
        }
        _ => None,
    }
}

fn versioned<'a>(words: &[&'a str]) -> Option<(&'a str, &'a str)> {
    match *words {
        [authority, code] | [authority, _, code] => Some((authority, code)),
        _ => None,
    }
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}
