//! What a column's name suggests, where it is not a usual one.

use crate::sheet::{Role, simplified};

/// What GIS programs and databases call the number that they give to each row.
const ROW_NUMBER: Role = Role::new(
    "row number",
    &["fid gid objectid oid ogcfid origfid index row rownum rownumber rowno rownr no nr"],
);
/// Columns of numbers that name something, and measure nothing.
const LABEL: Role = Role::new(
    "label",
    &["id key code ref uuid guid osmid edgeid wayid linkid rowid name label type"],
);

/// Whether a column's name says that it names or counts rows.
pub(crate) fn is_label(name: &str) -> bool {
    LABEL.matches(name) || is_row_number(name) || words(name).any(|word| word == "id")
}

/// Whether R, Spark or QGIS may have made up this name for a first column that had none.
pub(crate) fn is_made_up(name: &str) -> bool {
    matches!(name, "X" | "X.1" | "_c0" | "field_1")
}

/// Also what pandas and readr call an index.
pub(super) fn is_row_number(name: &str) -> bool {
    let plain = simplified(name);
    let stem = plain.trim_end_matches(|letter: char| letter.is_ascii_digit());
    plain.is_empty()
        || matches!(stem, "unnamed" | "indexlevel" | "objectid" | "fid")
        || matches!(name, "level_0" | "...1")
        || ROW_NUMBER.matches(name)
}

/// The words of a name in lower case: `store` and `id` for `store_id` and `StoreID`.
fn words(name: &str) -> impl Iterator<Item = String> {
    let mut spaced = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    let words = spaced.split(|letter: char| !letter.is_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect();
    words.into_iter()
}

pub(super) fn looks_like_an_id(name: &str) -> bool {
    let is_id = |word: &str| matches!(word, "id" | "code" | "ref" | "key" | "uuid" | "guid");
    let is_run_together = name.len() > 4 && name.ends_with("ID");
    !is_row_number(name) && (is_run_together || words(name).last().is_some_and(|it| is_id(&it)))
}

pub(super) fn looks_like_an_offset(name: &str) -> bool {
    simplified(name).contains("offset")
        || words(name).any(|word| matches!(&*word, "ofset" | "penalty" | "delay" | "wait" | "cost"))
}
