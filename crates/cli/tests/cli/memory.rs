//! Under a limit on memory, reading fails with an error and does not abort.

use std::io::{BufWriter, Write};
use std::process::{Command, Stdio};

/// Feeds `knear info -` these rows until it stops, and returns its message.
fn exhaust(header: &str, row: fn(u64) -> String) -> String {
    let script = "ulimit -v 120000 && exec \"$0\" info -";
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_knear")]);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = BufWriter::new(child.stdin.take().unwrap());
    let mut lines = [header.to_owned()].into_iter().chain((0..20_000_000).map(row));
    assert!(lines.try_for_each(|line| writeln!(pipe, "{line}")).is_err());
    let output = child.wait_with_output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1), "{message}");
    message
}

#[test]
fn too_many_arcs_or_names_are_an_error() {
    let arcs = exhaust("% sym", |_| "1 2".into());
    let names = exhaust("u,v", |row| format!("a,{row:x>500}"));
    for message in [arcs, names] {
        assert!(
            message.contains("standard input, line") && message.contains("memory"),
            "{message}"
        );
    }
}
