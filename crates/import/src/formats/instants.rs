//! Dates, times of day and durations, as seconds.

use chrono::{DateTime, FixedOffset, NaiveDateTime, NaiveTime, Timelike};

const DAY_S: f64 = 86_400.0;

/// A date and time in the manner of ISO 8601, or a time of day. Either comes out as more than a
/// day, which marks it as being by the clock. Without a zone it is taken as UTC.
pub(super) fn instant_s(text: &str) -> Option<f64> {
    let text = text.trim().to_ascii_uppercase().replace('/', "-").replace(',', ".");
    if let Ok(time) = text.parse::<NaiveTime>() {
        return Some(
            DAY_S
                + f64::from(time.num_seconds_from_midnight())
                + f64::from(time.nanosecond()) / 1e9,
        );
    }
    let text = text.replacen(' ', "T", 1);
    let zoned = text.parse::<DateTime<FixedOffset>>().map(|instant| instant.to_utc());
    let instant = zoned.or_else(|_| text.parse::<NaiveDateTime>().map(|instant| instant.and_utc()));
    Some(instant.ok()?.timestamp_millis() as f64 / 1e3)
}

/// A duration such as `PT1H30M` or `PT45.5S`.
pub(super) fn duration_s(text: &str) -> Option<f64> {
    let text = text.to_ascii_uppercase();
    let mut rest = text.strip_prefix("PT").or(text.strip_prefix("P0DT"))?;
    let mut seconds = 0.0;
    for (letter, unit_s) in [('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if let Some((count, after)) = rest.split_once(letter) {
            seconds += unit_s * count.parse::<f64>().ok()?;
            rest = after;
        }
    }
    (rest.is_empty() && seconds.is_finite()).then_some(seconds)
}
