//! The keys of a scenario file, and their defaults. `docs/scenarios.md` describes them for users.

use indexmap::IndexMap;
use reachbox_agent::{Assume, Exchange, Method, SensorBound, Traffic, VEHICLE_KINDS};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use crate::error::Path;
use crate::reader;
use crate::{
    Challenge, Compiled, Error, FaultSpec, ModelSpec, Position, SettingName, Step, WaypointSpec,
};

/// The newest format version, which is the one written.
const VERSION: u32 = 1;
/// The largest fleet in which everyone hears every set, unless the scenario says.
const MAX_PLAIN_FLEET: usize = 24;

/// A fleet, its mission, its network and the properties that it must keep.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a scenario")]
#[non_exhaustive]
pub struct Scenario {
    /// The format version.
    pub version: u32,
    /// A title.
    pub name: String,
    /// A sentence or two on what to watch.
    pub description: String,
    /// What the scenario leaves out of the missions that it stands for. Every report repeats these.
    pub caveats: Vec<String>,
    /// How long the run lasts.
    pub duration_s: f64,
    /// Fixes the sensor noise, and each message's delay and loss.
    pub seed: u64,
    /// The distance that any two agents must keep.
    pub safe_distance: f64,
    /// A difference in height that will do in its place. The safe distance is then horizontal.
    pub vertical_separation: Option<f64>,
    /// How agents verify.
    pub verifier: Verifier,
    /// What happens to messages.
    pub network: Network,
    /// Kinds of vehicle, besides the built-in ones.
    pub models: Vec<ModelSpec>,
    /// The fleet.
    pub agents: Vec<AgentSpec>,
    /// Sets of states to stay out of.
    #[serde(rename = "unsafe")]
    pub unsafe_sets: Vec<Region>,
    /// Sets of states to stay in.
    pub keep_in: Vec<Region>,
    /// What goes wrong, and when.
    pub faults: Vec<FaultSpec>,
    /// Steps that make the scenario a lesson.
    pub lesson: Vec<Step>,
    /// The settings that the presenter's view shows.
    pub sliders: Vec<SettingName>,
    /// Goals that make the scenario a challenge.
    pub challenge: Option<Challenge>,
}

/// How agents verify.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table of verifier settings")]
#[non_exhaustive]
pub struct Verifier {
    /// How far ahead a reach set looks.
    pub horizon_s: f64,
    /// How long computing one may take.
    pub budget_ms: f64,
    /// What is assumed of future inputs.
    pub assume: Assume,
    /// The shape in which sets are sent.
    pub exchange: Exchange,
    /// How sets are computed.
    pub method: Method,
}

/// What happens to each message on its way to each receiver.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table of network settings")]
#[non_exhaustive]
pub struct Network {
    /// The least and the greatest delay. Delays are uniform between them.
    #[serde(deserialize_with = "pair")]
    pub delay_ms: [f64; 2],
    /// The probability of loss.
    pub loss: f64,
    /// Who hears which sets.
    pub traffic: TrafficSpec,
}

/// Who hears which sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TrafficSpec {
    /// Plain for a small fleet, and tiered for a large one.
    Auto,
    /// Everyone hears every set.
    Plain,
    /// Each peer is heard as often as its distance calls for.
    Tiered,
}

/// One vehicle with its route, sensors and clock.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table that describes an agent")]
#[non_exhaustive]
pub struct AgentSpec {
    /// A name that no other agent has.
    pub name: String,
    /// The kind of vehicle.
    #[serde(default = "default_model")]
    pub model: String,
    /// Where it starts, at rest. With a height, it flies in three dimensions.
    pub start: Position,
    /// Where it flies, in order. It stays at the last one.
    #[serde(default)]
    pub waypoints: Vec<WaypointSpec>,
    /// The speed that its controller never exceeds.
    #[serde(default = "whole::<15>")]
    pub max_speed: f64,
    /// A quadcopter's limit on pitch and on roll.
    #[serde(default = "whole::<20>")]
    pub max_tilt_deg: f64,
    /// A bicycle's limit on speeding up and on braking, or a quadcopter's on vertical acceleration.
    #[serde(default = "whole::<3>")]
    pub max_accel: f64,
    /// A bicycle's limit on its steering angle.
    #[serde(default = "whole::<30>")]
    pub max_steer_deg: f64,
    /// Between a bicycle's axles, or a differential drive's wheels.
    #[serde(default = "whole::<2>")]
    pub wheelbase: f64,
    /// Which way it faces at the start, anticlockwise from east. By default, its first waypoint.
    pub heading_deg: Option<f64>,
    /// Replaces the verifier's horizon for this agent.
    pub horizon_s: Option<f64>,
    /// Replaces the verifier's budget for this agent.
    pub budget_ms: Option<f64>,
    /// The time between control ticks.
    #[serde(default = "whole::<200>")]
    pub control_period_ms: f64,
    /// How near a waypoint counts as there. By default, 5 m more than the sensor error there.
    pub arrival_radius: Option<f64>,
    /// Whether it applies only inputs after which it can still stop safely.
    #[serde(default)]
    pub guard: bool,
    /// A law for each input of a built-in vehicle, in place of its own controller.
    #[serde(default)]
    pub control: IndexMap<String, String>,
    /// How wrong its readings may be.
    #[serde(default)]
    pub sensor: SensorBound,
    /// Its clock.
    #[serde(default)]
    pub clock: ClockSpec,
}

/// A clock that reads `t + offset + drift * t` at global time `t`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table of clock settings")]
#[non_exhaustive]
pub struct ClockSpec {
    /// δ: the error that the agent declares it stays within. The agent knows nothing else.
    pub bound_ms: f64,
    /// The true error at time zero.
    pub offset_ms: f64,
    /// How fast the true error grows.
    pub drift_ppm: f64,
}

/// The states where several linear constraints all hold.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `name` and `when`")]
#[non_exhaustive]
pub struct Region {
    /// A name that no other set has.
    pub name: String,
    /// The constraints, such as `vx >= 20` or `2*a.x - b.y <= 10`.
    pub when: Vec<String>,
}

impl Scenario {
    /// Reads and validates a scenario file.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Ok(Self::parse_and_compile(text, &Compiled::default())?.0)
    }

    /// The same, with what [`Scenario::compile`] makes of it.
    pub fn parse_and_compile(text: &str, earlier: &Compiled) -> Result<(Self, Compiled), Error> {
        /// Read first, so that a newer file is named as such and not blamed for its new keys.
        #[derive(Deserialize)]
        struct Header {
            version: Option<u32>,
        }

        crate::check_size(text.len())?;
        let document = reader::parse(text)?;
        let version = reader::read::<Header>(&document, text)?.version.unwrap_or(VERSION);
        if version != VERSION {
            let cause = format!("this Reachbox reads format version {VERSION}, not {version}");
            return Err(Path::root("version").error(cause).locate(text));
        }
        let scenario: Self = reader::read(&document, text)?;
        let compiled = scenario.compile(earlier).map_err(|error| error.locate(text))?;
        Ok((scenario, compiled))
    }

    /// Reads a file that has the right keys and types, whatever its values.
    pub fn parse_unvalidated(text: &str) -> Result<Self, Error> {
        crate::check_size(text.len())?;
        reader::from_toml(text)
    }

    /// The name that a scenario file gives itself on a line of its own, without reading the rest.
    pub fn name_in(text: &str) -> Option<String> {
        let top = text.lines().map(str::trim_start).take_while(|line| !line.starts_with('['));
        let mut named =
            top.filter(|line| line.get(..4).is_some_and(|key| key.eq_ignore_ascii_case("name")));
        Some(reader::from_toml::<Self>(named.next()?).ok()?.name)
    }

    /// Who hears which sets, in a fleet of this size.
    pub fn traffic(&self) -> Traffic {
        match self.network.traffic {
            TrafficSpec::Auto if self.agents.len() <= MAX_PLAIN_FLEET => Traffic::Plain,
            TrafficSpec::Plain => Traffic::Plain,
            TrafficSpec::Auto | TrafficSpec::Tiered => Traffic::Tiered,
        }
    }
}

impl Default for Scenario {
    fn default() -> Self {
        Self {
            version: VERSION,
            name: "Untitled".to_owned(),
            description: String::new(),
            caveats: Vec::new(),
            duration_s: 60.0,
            seed: 1,
            safe_distance: 100.0,
            vertical_separation: None,
            verifier: Verifier::default(),
            network: Network::default(),
            models: Vec::new(),
            agents: Vec::new(),
            unsafe_sets: Vec::new(),
            keep_in: Vec::new(),
            faults: Vec::new(),
            lesson: Vec::new(),
            sliders: Vec::new(),
            challenge: None,
        }
    }
}

impl Default for Verifier {
    fn default() -> Self {
        Self {
            horizon_s: 2.0,
            budget_ms: 10.0,
            assume: Assume::Bounded,
            exchange: Exchange::Tube,
            method: Method::Best,
        }
    }
}

impl Default for Network {
    fn default() -> Self {
        Self { delay_ms: [1.0, 3.0], loss: 0.0, traffic: TrafficSpec::Auto }
    }
}

impl Default for ClockSpec {
    fn default() -> Self {
        Self { bound_ms: 3.0, offset_ms: 0.0, drift_ppm: 0.0 }
    }
}

impl AgentSpec {
    /// An agent with every other key at its default.
    pub fn new(name: impl Into<String>, start: impl Into<Position>) -> Self {
        Self {
            name: name.into(),
            model: default_model(),
            start: start.into(),
            waypoints: Vec::new(),
            max_speed: 15.0,
            max_tilt_deg: 20.0,
            max_accel: 3.0,
            max_steer_deg: 30.0,
            wheelbase: 2.0,
            heading_deg: None,
            horizon_s: None,
            budget_ms: None,
            control_period_ms: 200.0,
            arrival_radius: None,
            guard: false,
            control: IndexMap::new(),
            sensor: SensorBound::default(),
            clock: ClockSpec::default(),
        }
    }
}

impl Region {
    /// A set with the given constraints.
    pub fn new(name: impl Into<String>, when: Vec<String>) -> Self {
        Self { name: name.into(), when }
    }
}

fn default_model() -> String {
    VEHICLE_KINDS[0].name().to_owned()
}

fn whole<const N: u32>() -> f64 {
    f64::from(N)
}

/// Exactly two numbers. A plain `[f64; 2]` would drop a third in silence.
pub(crate) fn pair<'de, D: Deserializer<'de>>(deserializer: D) -> Result<[f64; 2], D::Error> {
    if !deserializer.is_human_readable() {
        return Deserialize::deserialize(deserializer);
    }
    let numbers = Vec::<f64>::deserialize(deserializer)?;
    let count = numbers.len();
    numbers.try_into().map_err(|_| D::Error::custom(format!("expected two numbers, found {count}")))
}
