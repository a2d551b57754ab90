//! Writes the scenario file. `Scenario`'s own printer would bring a TOML library into the wasm.

use std::fmt::{self, Display, Formatter};

use crate::mission::Mission;
use crate::settings::{Settings, Vehicle};
use crate::track::{Track, Waypoint};

const ITEMS_PER_LINE: usize = 4;

impl Display for Mission {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { name, notes, caveats, duration_s, settings, agents, regions } = self;
        let Settings { safe_distance, horizon_s, .. } = settings;

        notes.iter().try_for_each(|note| writeln!(f, "# {note}"))?;
        writeln!(f, "version = 1\nname = {}", string(name))?;
        writeln!(f, "duration_s = {duration_s}\nsafe_distance = {safe_distance}")?;
        if !caveats.is_empty() {
            list(f, "caveats", caveats.iter().map(|caveat| string(caveat)).collect(), 1)?;
        }
        writeln!(f, "\n[verifier]\nhorizon_s = {horizon_s}")?;
        for (track, vehicle) in agents {
            write!(f, "\n[[agents]]\n{track}{vehicle}")?;
        }
        for (table, sets) in [("unsafe", &regions.unsafe_sets), ("keep_in", &regions.keep_in)] {
            for (name, faces) in sets {
                writeln!(f, "\n[[{table}]]\nname = {}", string(name))?;
                list(f, "when", faces.iter().map(|face| string(&face.to_string())).collect(), 1)?;
            }
        }
        Ok(())
    }
}

impl Display for Track {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let start = position(&self.points[0], self.has_heights);
        writeln!(f, "name = {}\nstart = {start}", string(&self.name))?;
        let waypoints = self.points[1..].iter().map(|point| waypoint(point, self.has_heights));
        let waypoints = Vec::from_iter(waypoints);
        let has_tables = waypoints.iter().any(|waypoint| waypoint.starts_with('{'));
        list(f, "waypoints", waypoints, if has_tables { 1 } else { ITEMS_PER_LINE })
    }
}

impl Display for Vehicle {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self {
            max_speed,
            max_tilt_deg,
            max_accel,
            control_period_ms,
            arrival_radius,
            sensor_error,
            speed_error,
        } = self;
        writeln!(f, "max_speed = {max_speed}\nmax_tilt_deg = {max_tilt_deg}")?;
        if let Some(max_accel) = max_accel {
            writeln!(f, "max_accel = {max_accel}")?;
        }
        if let Some(control_period_ms) = control_period_ms {
            writeln!(f, "control_period_ms = {control_period_ms}")?;
        }

        writeln!(f, "arrival_radius = {arrival_radius}")?;
        writeln!(
            f,
            "sensor = {{ relative = 0, absolute = {sensor_error}, absolute_speed = {speed_error} }}"
        )
    }
}

/// The most that a waypoint takes in the file, without printing it.
pub(crate) fn printed_bytes(point: &Waypoint) -> usize {
    // A sign, the digits, and a point with three more.
    let number = |value: f64| 6 + (value.abs() as u32).max(1).ilog10() as usize;
    let position = "  [, , ],\n".len() + number(point.at.x) + number(point.at.y) + number(point.z);
    let details =
        details(point).map(|(key, value)| ", ".len() + key.len() + " = ".len() + number(value));
    position + details.reduce(|a, b| a + b).map_or(0, |details| "{ at =  }".len() + details)
}

fn details(point: &Waypoint) -> impl Iterator<Item = (&'static str, f64)> {
    let hold_s = Some(point.hold_s).filter(|&hold_s| hold_s > 0.0);
    let details = [("speed", point.speed), ("hold_s", hold_s), ("time_s", point.time_s)];
    details.into_iter().filter_map(|(key, value)| Some((key, value?)))
}

fn waypoint(point: &Waypoint, has_height: bool) -> String {
    let at = position(point, has_height);
    let details =
        String::from_iter(details(point).map(|(key, value)| format!(", {key} = {value}")));
    if details.is_empty() { at } else { format!("{{ at = {at}{details} }}") }
}

fn position(Waypoint { at, z, .. }: &Waypoint, has_height: bool) -> String {
    if has_height { format!("[{}, {}, {z}]", at.x, at.y) } else { format!("[{}, {}]", at.x, at.y) }
}

fn list(f: &mut Formatter<'_>, key: &str, items: Vec<String>, per_line: usize) -> fmt::Result {
    if items.len() <= per_line {
        return writeln!(f, "{key} = [{}]", items.join(", "));
    }
    writeln!(f, "{key} = [")?;
    items.chunks(per_line).try_for_each(|line| writeln!(f, "  {},", line.join(", ")))?;
    writeln!(f, "]")
}

/// For text that has no control characters.
fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
