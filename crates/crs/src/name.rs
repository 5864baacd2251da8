//! Names, which every dialect spells its own way.

/// The name in lower case, without spaces and punctuation. A plus stays: CH1903+ is not CH1903.
pub(crate) fn simplify(name: &str) -> String {
    let kept = name.chars().filter(|&c| c.is_alphanumeric() || c == '+');
    kept.map(|c| c.to_ascii_lowercase()).collect()
}

/// One spelling for the name of a datum or a geographic system: `GCS_ETRS_1989` is `ETRS89`.
pub(crate) fn datum_key(name: &str) -> String {
    const FILLERS: [&str; 7] = ["adj", "d", "datum", "ensemble", "gcs", "geodetic", "of"];
    // A datum keeps its place on the ground whichever meridian it counts from.
    const MERIDIANS: [&str; 11] = [
        "athens",
        "bern",
        "bogota",
        "brussels",
        "ferro",
        "jakarta",
        "lisbon",
        "oslo",
        "paris",
        "rome",
        "stockholm",
    ];
    const SYNONYMS: [(&str, &str); 4] = [
        ("luref", "luxembourg30"),
        ("northamerican", "nad"),
        ("provisionalsamerican", "psad"),
        ("worldsystem", "wgs"),
    ];
    let mut key = String::new();
    for word in name.split([' ', '_', '(', ')', '-', '/']).map(simplify) {
        let is_meridian = !key.is_empty() && MERIDIANS.contains(&word.as_str());
        if is_meridian || FILLERS.contains(&word.as_str()) {
            continue;
        }
        match word.strip_prefix("19") {
            Some(year) if word.len() == 4 => key.push_str(year),
            _ => key.push_str(&word),
        }
    }
    for (spelling, usual) in SYNONYMS {
        key = key.replace(spelling, usual);
    }
    key
}

/// The start of a text from outside, fit for a one-line message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 80;
    let mut start: String =
        text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(LONGEST).is_some() {
        start.push_str("...");
    }
    start
}
