//! A scratch folder to run the command in.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

/// 1 → 2 → 3 → 1.
pub(crate) const RING: (&str, &str) = ("ring.csv", "source,target,weight\n1,2,4\n2,3,5\n3,1,7\n");

pub(crate) struct Shell(tempfile::TempDir);

impl Shell {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let shell = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| fs::write(shell.path(name), text).unwrap());
        shell
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn file_count(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_knear"));
        command.args(line.split_whitespace()).current_dir(&self.0);
        command.env("NO_COLOR", "1").env("COLUMNS", "100");
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn output(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    /// The standard output of a command that must succeed.
    #[track_caller]
    pub(crate) fn ok(&self, line: &str) -> String {
        succeeded(self.output(line))
    }

    /// Likewise, with `input` on standard input.
    #[track_caller]
    pub(crate) fn piped(&self, input: &[u8], line: &str) -> String {
        let mut child = self.command(line).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        succeeded(child.wait_with_output().unwrap())
    }

    /// Each line of `script` with all that it prints, and its exit status unless that is 0.
    pub(crate) fn transcript(&self, script: &str) -> String {
        let tell = |line: &str| {
            let Output { status, stdout, stderr } = self.output(line);
            let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
            let stderr: String = stderr
                .lines()
                .map(|line| format!("! {line}").trim_end().to_owned() + "\n")
                .collect();
            let status =
                status.code().filter(|&code| code != 0).map(|code| format!("exit {code}\n"));
            assert!(status.is_none() || stdout.is_empty(), "{line} failed after some output");
            format!("$ knear {line}\n{stderr}{stdout}{}", status.unwrap_or_default())
        };
        script.lines().map(str::trim).map(tell).collect::<Vec<_>>().join("\n")
    }
}

#[track_caller]
fn succeeded(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
