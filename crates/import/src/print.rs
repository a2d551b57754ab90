//! Writes the scenario file. `Scenario`'s own printer would bring a TOML library into the wasm.

use std::fmt::{self, Display, Formatter};

use kurbo::Point;

use crate::mission::Mission;
use crate::settings::Settings;

/// The top speed, over this, is the sensor's error in speed.
const SPEED_ERROR_DIVISOR: f64 = 50.0;
const ITEMS_PER_LINE: usize = 4;

impl Display for Mission {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { name, notes, duration_s, settings, layout } = self;
        let Settings {
            max_speed,
            max_tilt_deg,
            safe_distance,
            arrival_radius,
            sensor_error,
            horizon_s,
        } = settings;
        let speed_error = max_speed / SPEED_ERROR_DIVISOR;

        notes.iter().try_for_each(|note| writeln!(f, "# {note}"))?;
        writeln!(f, "version = 1\nname = {}", string(name))?;
        writeln!(f, "duration_s = {duration_s}\nsafe_distance = {safe_distance}")?;
        writeln!(f, "\n[verifier]\nhorizon_s = {horizon_s}")?;
        for (name, route) in &layout.agents {
            writeln!(f, "\n[[agents]]\nname = {}\nstart = {}", string(name), pair(&route[0]))?;
            list(f, "waypoints", route[1..].iter().map(pair).collect(), ITEMS_PER_LINE)?;
            writeln!(f, "max_speed = {max_speed}\nmax_tilt_deg = {max_tilt_deg}")?;
            writeln!(f, "arrival_radius = {arrival_radius}")?;
            writeln!(
                f,
                "sensor = {{ relative = 0, absolute = {sensor_error}, absolute_speed = {speed_error} }}"
            )?;
        }
        for (table, sets) in [("unsafe", &layout.unsafe_sets), ("keep_in", &layout.keep_in)] {
            for (name, faces) in sets {
                writeln!(f, "\n[[{table}]]\nname = {}", string(name))?;
                list(f, "when", faces.iter().map(|face| string(&face.to_string())).collect(), 1)?;
            }
        }
        Ok(())
    }
}

fn list(f: &mut Formatter<'_>, key: &str, items: Vec<String>, per_line: usize) -> fmt::Result {
    if items.len() <= per_line {
        return writeln!(f, "{key} = [{}]", items.join(", "));
    }
    writeln!(f, "{key} = [")?;
    items.chunks(per_line).try_for_each(|line| writeln!(f, "  {},", line.join(", ")))?;
    writeln!(f, "]")
}

fn pair(Point { x, y }: &Point) -> String {
    format!("[{x}, {y}]")
}

/// For text that has no control characters.
fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
