use std::fs;

use crate::shell::{RING, Shell};

#[test]
fn convert_info_and_show() {
    let shell = Shell::with(&[RING, ("shops.csv", "id,vertex\nbaker,3\ngrocer,1\n")]);
    insta::assert_snapshot!(shell.transcript(
        "info ring.csv
        convert ring.csv ring.knear --prepare --unit seconds
        info ring.knear
        run ring.knear -k 2 --terminals shops.csv --max-distance 10 --engine sampled -o table.knear
        info table.knear
        show table.knear 3 1
        convert table.knear -
        convert ring.knear - --output-format dimacs"
    ));
}

#[test]
fn a_converted_graph_gives_the_same_answer() {
    let shell = Shell::with(&[RING]);
    let expected = shell.ok("run ring.csv -k 3");
    for name in ["a.knear", "a.knear.gz", "a.gr", "a.mtx", "a.tsv", "a.edges"] {
        shell.ok(&format!("convert ring.csv {name}"));
        assert_eq!(shell.ok(&format!("run {name} -k 3")), expected, "{name}");
        assert_eq!(
            shell.piped(&fs::read(shell.path(name)).unwrap(), "run - -k 3"),
            expected,
            "{name}"
        );
    }
}

#[test]
fn wrong_and_damaged_files() {
    let shell = Shell::with(&[RING, ("text.knear", RING.1)]);
    shell.ok("convert ring.csv ring.knear");
    shell.ok("run ring.csv -k 1 -o table.knear");
    let whole = fs::read(shell.path("ring.knear")).unwrap();
    let changed = |at: usize, byte| [&whole[..at], &[byte], &whole[at + 1..]].concat();
    fs::write(shell.path("cut.knear"), &whole[..whole.len() - 1]).unwrap();
    fs::write(shell.path("flipped.knear"), changed(whole.len() - 5, 6)).unwrap();
    fs::write(shell.path("newer.knear"), changed(8, 99)).unwrap();
    insta::assert_snapshot!(shell.transcript(
        "info cut.knear
        info flipped.knear
        info newer.knear
        info text.knear
        run table.knear -k 1
        run ring.knear -k 1 --weight cost
        run ring.knear -q -k 1 --terminals table.knear
        show ring.knear 1
        show table.knear 1 404
        convert table.knear other.knear --prepare
        convert table.knear other.csv --undirected
        convert table.knear map.html"
    ));
}
