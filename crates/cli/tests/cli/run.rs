use std::io::{BufRead, BufReader};

use knear::{Engine, HeapKind};

use crate::shell::{RING, Shell};

#[test]
fn answers() {
    let shell = Shell::with(&[
        RING,
        ("shops.txt", "3\n2\n"),
        ("parks.csv", "id,vertex,offset\npark,1,1\npark,3,4\npond,2,0.5\n"),
        ("homes.csv", "id,vertex,offset\nflat,1,10\nvilla,2,0\n"),
    ]);
    insta::assert_snapshot!(shell.transcript(
        "run ring.csv -k 2
        run ring.csv -q -k 1 --exclude-self --direction inbound
        run ring.csv -q -k 1 --exclude-self --undirected
        run ring.csv -q -k 99999999999999999999999 --terminals shops.txt --max-distance 8.9
        run ring.csv -q -k 2 --terminals parks.csv --max-distance inf
        run ring.csv -q -k 1 --from shops.txt --exclude-self
        run ring.csv -q -k 2 --from homes.csv --terminals shops.txt"
    ));
}

#[test]
fn columns() {
    let shell = Shell::with(&[
        ("trips.csv", "a,b,minutes,back\nx,y,3,8\n"),
        ("pairs.txt", "# no weights\n1 2\n"),
        ("words.csv", "from,to\nto,fro\n"),
    ]);
    insta::assert_snapshot!(shell.transcript(
        "run trips.csv -k 1 --exclude-self --source b --target a --weight minutes
        run trips.csv -k 1 --exclude-self --source 1 --target 2 --weight 3 --reverse-weight back
        run pairs.txt -k 1 --exclude-self
        run words.csv -k 1 --exclude-self --no-header"
    ));
}

#[test]
fn the_first_example() {
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/examples");
    let mut command = Shell::with(&[]).command("run town.csv --terminals pharmacies.txt -k 3");
    let output = command.current_dir(examples).output().unwrap();
    insta::assert_snapshot!(String::from_utf8(output.stdout).unwrap());
}

#[test]
fn every_engine_and_heap_gives_the_same_bytes() {
    let shell = Shell::with(&[RING]);
    let expected = shell.ok("run ring.csv -k 2");
    for (engine, heap) in Engine::ALL.iter().flat_map(|e| HeapKind::ALL.iter().map(move |h| (e, h)))
    {
        let flags = format!("--engine {engine} --heap {heap} --seed 3 --threads 2");
        assert_eq!(shell.ok(&format!("run ring.csv -k 2 {flags}")), expected, "{flags}");
    }
}

#[test]
fn any_one_input_can_be_piped() {
    let shell = Shell::with(&[RING, ("shops.txt", "3\n")]);
    let expected = shell.ok("run ring.csv -k 1 --terminals shops.txt");
    assert_eq!(shell.piped(b"3\n", "run ring.csv -k 1 --terminals -"), expected);
    assert_eq!(
        shell.piped(RING.1.as_bytes(), "run - --format csv -k 1 --terminals shops.txt"),
        expected
    );
}

fn stats(stderr: &[u8]) -> serde_json::Value {
    serde_json::from_str(str::from_utf8(stderr).unwrap().lines().last().unwrap()).unwrap()
}

#[test]
fn stats_end_standard_error() {
    let shell = Shell::with(&[("warns.csv", "source,target\n=a,b\n")]);
    let stats = stats(&shell.output("run warns.csv -k 1 --stats").stderr);
    let engine: Engine = stats["engine"].as_str().unwrap().parse().unwrap();
    assert_ne!(engine, Engine::Auto);
    assert_eq!((&stats["vertices"], &stats["arcs"]), (&2.into(), &1.into()));
    assert!(
        ["read", "solve", "write"].iter().all(|step| stats[format!("{step}_seconds")].is_f64())
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let shell = Shell::with(&[("lonely.gr", "p sp 100000 0\n")]);
    let mut child = shell.command("run lonely.gr -q -k 1 --stats").spawn().unwrap();
    let header = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!(header, "vertex,rank,neighbor,distance");
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    assert_eq!(stats(&output.stderr)["vertices"], 100_000);

    for line in ["info lonely.gr", "completions bash", "convert lonely.gr -"] {
        let (_, closed) = std::io::pipe().unwrap();
        let mut command = shell.command(line);
        let status = command.stdout(closed.try_clone().unwrap()).stderr(closed).status().unwrap();
        assert!(status.success(), "{line}");
    }
}
