//! Whether two answers in CSV are the same.

use anyhow::{Context, Result, bail, ensure};

/// How far float distances may differ, relative to the larger.
const TOLERANCE: f64 = 1e-9;

#[derive(Debug)]
struct Entry<'a> {
    vertex: &'a str,
    neighbor: &'a str,
    distance: f64,
}

pub(super) fn ensure_identical(theirs: &str, ours: &str) -> Result<()> {
    ensure!(ours.lines().nth(1).is_some(), "our answer is empty");
    if theirs == ours {
        return Ok(());
    }
    match theirs.lines().zip(ours.lines()).find(|(a, b)| a != b) {
        Some((theirs, ours)) => bail!("the answers differ: theirs has {theirs:?}, ours {ours:?}"),
        None => bail!("the answers differ in length"),
    }
}

/// Allows for rounding, and for the swaps of neighbors that it causes.
pub(super) fn ensure_near(theirs: &str, ours: &str) -> Result<()> {
    let (theirs, ours) = (entries(theirs)?, entries(ours)?);
    ensure!(!ours.is_empty(), "our answer is empty");
    ensure!(theirs.len() == ours.len(), "the answers differ in length");
    let same_vertex = |a: &Entry, b: &Entry| a.vertex == b.vertex;
    for (theirs, ours) in theirs.chunk_by(same_vertex).zip(ours.chunk_by(same_vertex)) {
        ensure!(
            rows_agree(theirs, ours),
            "the answers differ: theirs has {theirs:?}, ours {ours:?}"
        );
    }
    Ok(())
}

fn rows_agree(theirs: &[Entry], ours: &[Entry]) -> bool {
    let is_near = |a: &Entry, b: &Entry| {
        (a.distance - b.distance).abs() <= TOLERANCE * a.distance.max(b.distance)
    };
    // A neighbor that they lack must have lost a tie for the last place.
    let counterpart = |entry: &Entry| {
        let same = theirs.iter().find(|other| other.neighbor == entry.neighbor);
        same.unwrap_or(&theirs[theirs.len() - 1])
    };
    theirs.len() == ours.len()
        && theirs.iter().zip(ours).all(|(a, b)| a.vertex == b.vertex && is_near(a, b))
        && ours.iter().all(|entry| is_near(entry, counterpart(entry)))
}

fn entries(csv: &str) -> Result<Vec<Entry<'_>>> {
    let read = |line| entry(line).with_context(|| format!("reading the answer's line {line:?}"));
    csv.lines().skip(1).map(read).collect()
}

fn entry(line: &str) -> Option<Entry<'_>> {
    let mut cells = line.split(',');
    let (vertex, _rank, neighbor) = (cells.next()?, cells.next()?, cells.next()?);
    Some(Entry { vertex, neighbor, distance: cells.next()?.parse().ok()? })
}

#[test]
fn only_rounding_may_differ() {
    let csv = |row: &[(u32, f64)]| {
        let lines =
            (1..).zip(row).map(|(rank, (id, distance))| format!("1,{rank},{id},{distance}\n"));
        format!("vertex,rank,neighbor,distance\n{}", lines.collect::<String>())
    };
    let theirs = csv(&[(7, 0.3), (8, 0.3), (9, 2.0)]);
    let rounded = csv(&[(8, 0.3), (7, 0.1 + 0.2), (5, 2.0)]);
    assert!(ensure_identical(&theirs, &theirs).is_ok() && ensure_near(&theirs, &rounded).is_ok());
    assert!(ensure_identical(&theirs, &rounded).is_err());
    for (fault, row) in [
        ("too short", &[(7, 0.3), (8, 0.3)][..]),
        ("a wrong distance", &[(7, 0.3), (8, 0.3), (9, 2.000001)]),
        ("a wrong neighbor", &[(6, 0.3), (8, 0.3), (9, 2.0)]),
    ] {
        assert!(ensure_near(&theirs, &csv(row)).is_err(), "{fault}");
        assert!(ensure_identical(&theirs, &csv(row)).is_err(), "{fault}");
    }
    assert!(ensure_identical("", "").is_err() && ensure_near("", "").is_err());
}
