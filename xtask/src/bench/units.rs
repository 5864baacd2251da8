//! Figures as the tables print them.

pub(super) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

/// To three significant digits, or to the whole number.
fn figure(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{value:.decimals$}")
}

pub(super) fn time(seconds: f64) -> String {
    match seconds {
        ..1e-3 => figure(seconds * 1e6) + " µs",
        ..1.0 => figure(seconds * 1e3) + " ms",
        _ => figure(seconds) + " s",
    }
}

pub(super) fn ratio(value: f64) -> String {
    figure(value) + "x"
}

pub(super) fn memory(bytes: Option<u64>) -> String {
    match bytes.map(|bytes| bytes as f64 / f64::from(1 << 20)) {
        None => "unknown".into(),
        Some(mebibytes @ ..1024.0) => figure(mebibytes) + " MiB",
        Some(mebibytes) => figure(mebibytes / 1024.0) + " GiB",
    }
}

/// With commas between the thousands.
pub(super) fn count(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}

/// A ratio that should be `target` or more.
pub(super) fn at_least(value: f64, target: f64) -> String {
    judged(ratio(value), value >= target, &format!("{target}x"))
}

/// A ratio that should be `target` or less.
pub(super) fn at_most(value: f64, target: f64) -> String {
    judged(ratio(value), value <= target, &format!("{target}x"))
}

pub(super) fn judged(figure: String, is_met: bool, target: &str) -> String {
    if is_met { figure } else { format!("**{figure}, misses {target}**") }
}

#[test]
fn figures_read_well() {
    assert_eq!([time(0.01234), time(2.5), count(24_000_050)], ["12.3 ms", "2.50 s", "24,000,050"]);
    assert_eq!([at_least(10.0, 10.0), at_most(1.31, 1.3)], ["10.0x", "**1.31x, misses 1.3x**"]);
    assert_eq!([median([3.0, 1.0, 8.0]), median([4.0, 1.0])], [3.0, 2.5]);
}
