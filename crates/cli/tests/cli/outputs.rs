use std::fs::{self, File};

use crate::shell::{RING, Shell};

#[test]
fn the_extension_names_the_format() {
    let shell = Shell::with(&[RING]);
    for (name, start) in [
        ("out.CSV", &b"vertex,rank"[..]),
        ("out", b"vertex,rank"),
        ("out.tsv", b"vertex\trank"),
        ("out.csv.gz", b"\x1f\x8b"),
        ("out.mtx", b"%%MatrixMarket"),
        ("out.knear", b"\x89KNEAR"),
        #[cfg(feature = "parquet")]
        ("out.parquet", b"PAR1"),
    ] {
        assert_eq!(shell.ok(&format!("run ring.csv -k 2 -o {name}")), "");
        assert!(fs::read(shell.path(name)).unwrap().starts_with(start), "{name}");
    }
    assert_eq!(shell.read("out.CSV"), shell.ok("run ring.csv -k 2"));
    assert_eq!(shell.read("out.tsv"), shell.ok("run ring.csv -k 2 --output-format tsv"));
}

/// The graph's file is absent, so each of these is refused before any reading.
#[test]
#[cfg(feature = "parquet")]
fn a_bad_output_fails_first() {
    insta::assert_snapshot!(Shell::with(&[]).transcript(
        "run absent.csv -k 1 -o out.xlsx
        run absent.csv -k 1 -o out.gr
        run absent.csv -k 1 -o nowhere/out.csv
        run absent.csv -k 1 -o out.csv --left-out ./out.csv
        convert absent.csv out.graphml
        convert absent.csv out.csv --prepare"
    ));
}

#[test]
fn an_output_never_replaces_an_input() {
    let shell = Shell::with(&[RING, ("other.csv", "vertex\n1\n")]);
    fs::hard_link(shell.path("ring.csv"), shell.path("link.csv")).unwrap();
    for line in [
        "run ring.csv -k 1 -o ./ring.csv",
        "run ring.csv -k 1 -o link.csv",
        "run - -k 1 -o ring.csv",
        "run ring.csv -k 1 --left-out ring.csv",
        "run ring.csv -k 1 --terminals other.csv -o other.csv",
        "run ring.csv -k 1 --from other.csv -o other.csv",
        "convert ring.csv other.csv --nodes other.csv",
        "convert ring.csv ring.csv",
    ] {
        let stdin = File::open(shell.path("ring.csv")).unwrap();
        let output = shell.command(line).stdin(stdin).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && message.contains("also an input"), "{line}");
    }
    assert_eq!([shell.read("ring.csv"), shell.read("other.csv")], [RING.1, "vertex\n1\n"]);
}

#[test]
fn a_failed_run_leaves_the_old_file_and_no_other() {
    let shell = Shell::with(&[RING, ("unknown.txt", "404\n"), ("out.csv", "old")]);
    assert!(!shell.output("run ring.csv -k 1 --terminals unknown.txt -o out.csv").status.success());
    assert_eq!((shell.read("out.csv").as_str(), shell.file_count()), ("old", 3));
}

#[test]
fn formulas_are_guarded() {
    let shell = Shell::with(&[("sums.csv", "source,target,weight\n=1+1,b,2\n")]);
    insta::assert_snapshot!(shell.transcript(
        "run sums.csv -q -k 1 --exclude-self
        run sums.csv -q -k 1 --exclude-self --no-formula-guard"
    ));
}
