//! Other programs, and facts about this one.

use std::process::{Command, Output, Stdio};
use std::{fs, thread, time::Duration};

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;

/// Runs `command` to its end. If it fails, the error holds what it said.
pub(super) fn run(command: &mut Command) -> Result<Output> {
    let output = command.output().with_context(|| format!("starting {command:?}"))?;
    succeeded(command, output)
}

/// Runs a `command` that says little. Gives its standard error, and its peak memory as last seen.
pub(super) fn run_for_peak(command: &mut Command) -> Result<(Vec<u8>, Option<u64>)> {
    let child = command.stderr(Stdio::piped()).spawn();
    let (mut child, mut peak) = (child.with_context(|| format!("starting {command:?}"))?, None);
    while child.try_wait()?.is_none() {
        peak = peak.max(peak_of(&child.id().to_string()));
        thread::sleep(Duration::from_millis(5));
    }
    Ok((succeeded(command, child.wait_with_output()?)?.stderr, peak))
}

fn succeeded(command: &Command, output: Output) -> Result<Output> {
    let said = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed ({}):\n{said}", output.status);
    Ok(output)
}

/// The JSON on the last line of a program's output.
pub(super) fn last_line<T: DeserializeOwned>(output: &[u8]) -> Result<T> {
    let output = String::from_utf8_lossy(output);
    let line = output.lines().next_back().unwrap_or_default();
    serde_json::from_str(line).with_context(|| format!("reading the report {line:?}"))
}

/// A value from one of Linux's `name: value` files.
pub(super) fn system_fact(file: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    let (_, value) = text.lines().find(|line| line.starts_with(name))?.split_once(':')?;
    Some(value.trim().into())
}

/// The most memory that this process has had resident, where the system tells.
pub(super) fn peak_bytes() -> Option<u64> {
    peak_of("self")
}

fn peak_of(process: &str) -> Option<u64> {
    let peak = system_fact(&format!("/proc/{process}/status"), "VmHWM")?;
    Some(peak.strip_suffix(" kB")?.parse::<u64>().ok()? << 10)
}
