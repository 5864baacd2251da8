//! Other programs, and facts about this one.

use std::fs;
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;

/// Runs `command` to its end. If it fails, the error holds what it said.
pub(super) fn run(command: &mut Command) -> Result<Output> {
    let output = command.output().with_context(|| format!("starting {command:?}"))?;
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
    let peak = system_fact("/proc/self/status", "VmHWM")?;
    Some(peak.strip_suffix(" kB")?.parse::<u64>().ok()? << 10)
}
