use crate::shell::{RING, Shell};

#[test]
fn bad_input() {
    let shell = Shell::with(&[
        RING,
        ("negative.csv", "source,target,weight\n7,8,1\n8,9,-2\n"),
        ("infinite.csv", "source,target,weight\n7,8,inf\n"),
        ("two.csv", "source,target,minutes,fare\n1,2,3,4\n"),
        ("empty.csv", ""),
        ("cut.gr", "p sp 3 5\na 1 2 4\n"),
        ("unknown.txt", "1\n404\n"),
        ("heavy.csv", "source,target,weight\na,b,18446744073709551615\nb,c,1\n"),
        ("points.json", "{\"type\": \"FeatureCollection\", \"features\": []}"),
    ]);
    insta::assert_snapshot!(shell.transcript(
        "run negative.csv -k 1
        run infinite.csv -k 1
        run two.csv -k 1
        run empty.csv -k 1
        run cut.gr -k 1
        run ring.csv -q -k 1 --terminals unknown.txt
        run heavy.csv -q -k 3
        run points.json -k 1"
    ));
}

#[test]
fn bad_usage() {
    let shell = Shell::with(&[RING, ("named.csv", "id,vertex\nshop,1\n")]);
    insta::assert_snapshot!(shell.transcript(
        "run ring.csv
        run ring.csv -k 0
        run ring.csv -k -1
        run ring.csv -k 1 --max-distance -1
        run ring.csv -k 1 --max-distance nan
        run ring.csv -k 1 --failure-probability 1
        run ring.csv -k 1 --engine fast
        run ring.csv -k 1 --profile car
        run ring.csv -q -k 1 --terminals named.csv --exclude-self
        run ring.csv -q -k 1 --from named.csv --exclude-self
        run - -k 1 --terminals -"
    ));
}

#[test]
fn a_table_beyond_memory_is_refused_with_its_size() {
    let shell = Shell::with(&[("wide.gr", "p sp 3000000 0\n")]);
    let output = shell.output("run wide.gr -k 3000000");
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(1) && message.contains("98.2 TiB"), "{message}");
}

#[test]
fn a_missing_file_is_named() {
    let output = Shell::with(&[RING]).output("run ring.csv -q -k 1 --terminals absent.txt");
    assert!(output.status.code() == Some(1) && output.stderr.starts_with(b"error: absent.txt: "));
}
