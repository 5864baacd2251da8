//! The `duration` tag.

/// The seconds in `mm`, `h:mm`, `h:mm:ss` or an ISO 8601 duration such as `PT1H30M`.
pub(super) fn seconds(text: &str) -> Option<f64> {
    let text = text.trim();
    let seconds = match text.strip_prefix('P') {
        Some(period) => {
            // Months are refused: `P20M` is a slip for `PT20M`, and no crossing takes that long.
            let (date, time) = period.split_once('T').unwrap_or((period, ""));
            sum(date, &[('D', 86_400.0)])? + sum(time, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])?
        }
        None => match text.split(':').map(number).collect::<Option<Vec<_>>>()?[..] {
            [minutes] => 60.0 * minutes,
            [hours, minutes] => 3600.0 * hours + 60.0 * minutes,
            [hours, minutes, seconds] => 3600.0 * hours + 60.0 * minutes + seconds,
            _ => return None,
        },
    };
    (seconds > 0.0).then_some(seconds)
}

/// Adds up numbers that are each followed by the letter of their unit, in the order of `units`.
fn sum(mut text: &str, units: &[(char, f64)]) -> Option<f64> {
    let mut seconds = 0.0;
    for &(letter, unit) in units {
        if let Some((count, rest)) = text.split_once(letter) {
            seconds += unit * number(count)?;
            text = rest;
        }
    }
    text.is_empty().then_some(seconds)
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number| (0.0..1e6).contains(number))
}
