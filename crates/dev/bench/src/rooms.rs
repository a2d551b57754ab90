//! Rooms with every party on this machine. Traffic and processor time are read from Linux's `/proc`.

use std::fs;
use std::thread::sleep;
use std::time::{Duration, Instant};

use reachbox_browser::{Browser, Engine, Mosquitto, Program};
use reachbox_sim::Layout;
use serde_json::{Value, json};

const SEATS: usize = 30;
const BROWSER_SEATS: usize = 2;
const DURATION_S: u64 = 60;
const SIZES: [usize; 6] = [10, 20, 30, 40, 50, 60];
const TRAFFIC_S: u64 = 15;
/// Linux counts processor time in these.
const TICKS_PER_S: f64 = 100.0;

#[derive(Clone, Copy, Debug)]
enum Broker {
    Embedded,
    Mosquitto,
}

/// Its parts end in this order.
struct Room {
    guests: Vec<Program>,
    host: Browser,
    link: String,
    broker_pid: u32,
    _server: Option<Program>,
    _mosquitto: Option<Mosquitto>,
}

/// Running totals, to take differences of.
struct Totals {
    at: Instant,
    periods: [f64; 2],
    /// Simulated seconds that count for coverage, and those of them that were covered.
    coverage_s: [f64; 2],
    loopback_bytes: f64,
    broker_s: f64,
    machine_s: f64,
}

pub(crate) fn run() {
    for broker in [Broker::Embedded, Broker::Mosquitto] {
        let browsers = [(); BROWSER_SEATS].map(|()| Browser::open(Engine::Chromium));
        let mut room = Room::open(broker, SEATS);
        let native_s = room.fill(SEATS - BROWSER_SEATS);
        // They come last, when the machine is busiest, and have nothing cached.
        let browser_s = browsers.each_ref().map(|browser| {
            browser.set_viewport(390, 844);
            let start = Instant::now();
            browser.goto(&room.link);
            browser.wait_for("a seat", || browser.count("[data-condition=flying]") == 1);
            start.elapsed().as_secs_f64()
        });
        sleep(Duration::from_secs(3));
        let before = room.totals();
        let mut bounds_ms = Vec::new();
        for _ in 0..DURATION_S {
            sleep(Duration::from_secs(1));
            bounds_ms.extend(room.bounds_ms());
        }
        let after = room.totals();

        let summary = room.summary();
        let [_, native_worst_s] = median_and_worst(native_s);
        let [median_ms, worst_ms] = median_and_worst(bounds_ms);
        let whole = Totals { periods: [0.0; 2], coverage_s: [0.0; 2], ..before };
        println!(
            "{SEATS} seats, {BROWSER_SEATS} of them in Chromium, through {broker:?}, for {DURATION_S} s"
        );
        println!(
            "  pair coverage   {:.2}%, or {:.2}% with the joining (target: 99%)",
            after.coverage(&before),
            after.coverage(&whole)
        );
        println!(
            "  late periods    {:.2}%, or {:.2}% with the joining (target: under 1%)",
            after.late(&before),
            after.late(&whole)
        );
        println!("  measured bound  {median_ms:.1} ms, at worst {worst_ms:.1} (target: under 10)");
        println!(
            "  link to flying  {browser_s:.1?} s in Chromium, and at worst {native_worst_s:.1} s natively (target: 3)"
        );
        println!("  referee         {}", summary["referee"]);
    }
}

pub(crate) fn run_traffic() {
    for broker in [Broker::Embedded, Broker::Mosquitto] {
        println!("Native seats through {broker:?}, for {TRAFFIC_S} s each");
        println!("  seats  Mbit/s  broker's cores  all cores  coverage    late  median bound");
        for seats in SIZES {
            let mut room = Room::open(broker, seats);
            room.host.click("#play");
            room.fill(seats);
            room.host.click("#play");
            room.host.wait_for("the warm-up to pass", || room.figure("/duration_s") > 6.0);
            let before = room.totals();
            sleep(Duration::from_secs(TRAFFIC_S));
            let after = room.totals();
            let rate = |total: fn(&Totals) -> f64| {
                (total(&after) - total(&before)) / (after.at - before.at).as_secs_f64()
            };
            println!(
                "  {seats:5}  {:6.1}  {:14.2}  {:9.2}  {:7.2}%  {:5.2}%  {:9.1} ms",
                rate(|totals| totals.loopback_bytes) * 8e-6,
                rate(|totals| totals.broker_s),
                rate(|totals| totals.machine_s),
                after.coverage(&before),
                after.late(&before),
                median_and_worst(room.bounds_ms())[0],
            );
        }
    }
}

impl Room {
    fn open(broker: Broker, seats: usize) -> Self {
        let host = Browser::open(Engine::Chromium);
        let served = matches!(broker, Broker::Embedded).then(|| Program::serve_rooms(0));
        let mosquitto = served.is_none().then(Mosquitto::start);
        let (server, site) = served.unzip();
        host.goto(&format!("{}?scenario=head-on", site.unwrap_or_default()));
        let mut scenario = Layout::Grid.scenario(seats, 1);
        scenario.duration_s = 600.0;
        host.call("text => reachbox.load(text)", &[json!(scenario.to_string())]);
        let options = json!({ "broker": mosquitto.as_ref().map(Mosquitto::url) });
        let link = host.call("options => reachbox.host(options)", &[options]);
        let broker_pid =
            server.as_ref().map(Program::pid).or(mosquitto.as_ref().map(Mosquitto::pid));
        Self {
            guests: Vec::new(),
            host,
            link: link.as_str().expect("a link").to_owned(),
            broker_pid: broker_pid.expect("there is one broker or the other"),
            _server: server,
            _mosquitto: mosquitto,
        }
    }

    /// Seats native guests one after another, and gives the seconds that each took.
    fn fill(&mut self, guests: usize) -> Vec<f64> {
        let join = |_| {
            let start = Instant::now();
            let guest = Program::reachbox(&["join", &self.link]);
            let is_seated =
                || ["Flying", "Seated"].iter().any(|word| guest.output().contains(word));
            self.host.wait_for("a native guest to be seated", is_seated);
            self.guests.push(guest);
            start.elapsed().as_secs_f64()
        };
        (0..guests).map(join).collect()
    }

    fn summary(&self) -> Value {
        self.host.eval("await reachbox.summary()")
    }

    fn figure(&self, pointer: &str) -> f64 {
        figure(&self.summary(), pointer)
    }

    /// A guest that has none counts as having an endless one.
    fn bounds_ms(&self) -> Vec<f64> {
        let summary = self.summary();
        let seats = summary["seats"].as_array().into_iter().flatten();
        seats.map(|seat| seat["clock_bound_ms"].as_f64().unwrap_or(f64::INFINITY)).collect()
    }

    fn totals(&self) -> Totals {
        let summary = self.summary();
        let counted_s = (figure(&summary, "/duration_s") - 5.0).max(0.0);
        let numbers = |path: &str, after: &str| -> Vec<f64> {
            let text = fs::read_to_string(path).expect("this benchmark needs Linux");
            let line = text.split_once(after).and_then(|(_, rest)| rest.lines().next());
            line.unwrap_or_default()
                .split_whitespace()
                .map(|word| word.parse().unwrap_or(0.0))
                .collect()
        };
        let process = numbers(&format!("/proc/{}/stat", self.broker_pid), ") ");
        let machine = numbers("/proc/stat", "cpu ");
        Totals {
            at: Instant::now(),
            periods: ["/periods/total", "/periods/late"].map(|pointer| figure(&summary, pointer)),
            coverage_s: [counted_s, counted_s * figure(&summary, "/pair_coverage")],
            loopback_bytes: numbers("/proc/net/dev", "lo:")[0],
            // In the user's code, and in the kernel's.
            broker_s: (process[11] + process[12]) / TICKS_PER_S,
            // All but idle time and waiting.
            machine_s: [0, 1, 2, 5, 6].map(|kind| machine[kind]).iter().sum::<f64>() / TICKS_PER_S,
        }
    }
}

impl Totals {
    /// In percent, as is the next.
    fn coverage(&self, before: &Self) -> f64 {
        percent(self.coverage_s, before.coverage_s)
    }

    fn late(&self, before: &Self) -> f64 {
        percent(self.periods, before.periods)
    }
}

fn percent([all, some]: [f64; 2], [all_before, some_before]: [f64; 2]) -> f64 {
    100.0 * (some - some_before) / (all - all_before)
}

fn figure(summary: &Value, pointer: &str) -> f64 {
    summary.pointer(pointer).and_then(Value::as_f64).unwrap_or(0.0)
}

fn median_and_worst(mut values: Vec<f64>) -> [f64; 2] {
    values.sort_by(f64::total_cmp);
    [values.len() / 2, values.len().saturating_sub(1)]
        .map(|place| values.get(place).copied().unwrap_or(f64::NAN))
}
