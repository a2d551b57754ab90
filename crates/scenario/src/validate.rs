//! The limits on every value of a scenario.

use std::ops::RangeInclusive;

use indexmap::IndexSet;

use crate::error::Path;
use crate::{
    AgentSpec, Allowance, BUILT_IN_MODELS, Challenge, Error, FaultSpec, Scenario, SettingName,
    Step, WaypointSpec,
};

/// The largest fleet.
pub const MAX_AGENTS: usize = 2_000;
/// The longest route.
pub const MAX_WAYPOINTS: usize = 10_000;
/// The most sets of each kind.
pub const MAX_REGIONS: usize = 200;
/// The longest run.
pub const MAX_DURATION_S: f64 = 86_400.0;
const MAX_CONSTRAINTS: usize = 100;
const MAX_MODELS: usize = 50;
const MAX_FAULTS: usize = 500;
const MAX_CAVEATS: usize = 100;
const MAX_STEPS: usize = 30;
/// The most things that a step frames, points at or offers as choices.
const MAX_MARKS: usize = 8;
const MAX_SLIDERS: usize = 30;
const MAX_SEEDS: usize = 20;
const MAX_VIA: usize = 100;
const MAX_ALLOWANCES: usize = 100;
/// Coverage leaves out this much of the start of a run.
const WARM_UP_S: f64 = 5.0;
const MAX_NAME_CHARS: usize = 80;
const MAX_PROSE_CHARS: usize = 2_000;
const HORIZON_S: RangeInclusive<f64> = 0.01..=60.0;
const BUDGET_MS: RangeInclusive<f64> = 0.0..=1_000.0;
const COORDINATE: RangeInclusive<f64> = -1e6..=1e6;

impl Scenario {
    /// Checks every value but the expressions, which is quick.
    pub fn check_limits(&self) -> Result<(), Error> {
        let top = Table::default();
        top.name(&self.name)?;
        top.prose("description", &self.description)?;
        top.count("caveats", self.caveats.len(), 0..=MAX_CAVEATS)?;
        self.caveats.iter().try_for_each(|caveat| top.prose("caveats", caveat))?;
        top.number("duration_s", self.duration_s, 0.02..=MAX_DURATION_S)?;
        top.number("safe_distance", self.safe_distance, 0.0..=1e6)?;
        if let Some(separation) = self.vertical_separation {
            top.number("vertical_separation", separation, 0.001..=1e6)?;
        }
        top.require("seed", i64::try_from(self.seed).is_ok(), "must be below 2^63")?;

        let verifier = top.child("verifier");
        verifier.number("horizon_s", self.verifier.horizon_s, HORIZON_S)?;
        verifier.number("budget_ms", self.verifier.budget_ms, BUDGET_MS)?;

        let network = top.child("network");
        let [least, most] = self.network.delay_ms;
        network.number("delay_ms", least, 0.0..=60_000.0)?;
        network.number("delay_ms", most, 0.0..=60_000.0)?;
        network.require("delay_ms", least <= most, "must give the least delay first")?;
        network.number("loss", self.network.loss, 0.0..=1.0)?;

        top.count("models", self.models.len(), 0..=MAX_MODELS)?;
        let mut names = IndexSet::<&str>::from_iter(BUILT_IN_MODELS.iter().copied());
        for (index, model) in self.models.iter().enumerate() {
            let table = Table::item("models", index, "model", &model.name);
            table.name(&model.name)?;
            let is_new = names.insert(&model.name);
            table.require("name", is_new, "is taken by another model")?;
        }

        top.count("agents", self.agents.len(), 1..=MAX_AGENTS)?;
        let mut agents = IndexSet::<&str>::new();
        for (index, agent) in self.agents.iter().enumerate() {
            let table = Table::item("agents", index, "agent", &agent.name);
            table.name(&agent.name)?;
            let is_new = agents.insert(&agent.name);
            table.require("name", is_new, "is taken by another agent")?;
            validate_agent(&table, agent)?;
        }

        let mut names = IndexSet::<&str>::new();
        for (key, regions) in [("unsafe", &self.unsafe_sets), ("keep_in", &self.keep_in)] {
            top.count(key, regions.len(), 0..=MAX_REGIONS)?;
            for (index, region) in regions.iter().enumerate() {
                let table = Table::item(key, index, "set", &region.name);
                table.name(&region.name)?;
                let is_new = names.insert(&region.name);
                table.require("name", is_new, "is taken by another set")?;
                table.count("when", region.when.len(), 1..=MAX_CONSTRAINTS)?;
            }
        }
        top.count("faults", self.faults.len(), 0..=MAX_FAULTS)?;
        for (index, fault) in self.faults.iter().enumerate() {
            let table = Table {
                path: Path::root("faults").index(index),
                owner: format!(" of fault {}", index + 1),
            };
            validate_fault(&table, fault, &agents)?;
        }

        top.count("lesson", self.lesson.len(), 0..=MAX_STEPS)?;
        for (index, step) in self.lesson.iter().enumerate() {
            let table = Table {
                path: Path::root("lesson").index(index),
                owner: format!(" of step {}", index + 1),
            };
            validate_step(&table, step, self, &agents)?;
        }

        top.count("sliders", self.sliders.len(), 0..=MAX_SLIDERS)?;
        for name in self.sliders.iter().filter_map(|slider| slider.agent.as_deref()) {
            let is_known = name == "*" || agents.contains(name);
            top.require(
                "sliders",
                is_known,
                format_args!("has {name:?}, which is no agent's name"),
            )?;
        }
        match &self.challenge {
            Some(challenge) => validate_challenge(&top.child("challenge"), challenge, self),
            None => Ok(()),
        }
    }
}

fn validate_challenge(
    table: &Table,
    challenge: &Challenge,
    scenario: &Scenario,
) -> Result<(), Error> {
    table.prose("hint", &challenge.hint)?;
    if let Some(by_s) = challenge.arrive_by_s {
        let end_s = scenario.duration_s;
        let is_valid = by_s == f64::INFINITY || (0.0..=end_s).contains(&by_s);
        let demand = format_args!("must be from 0 to {end_s}, when the run ends, or `inf`");
        table.require("arrive_by_s", is_valid, demand)?;
    }
    if let Some(share) = challenge.min_coverage {
        table.number("min_coverage", share, 0.0..=1.0)?;
        let has_pairs = scenario.agents.len() > 1 && scenario.duration_s > WARM_UP_S;
        let demand = format_args!(
            "is about pairs after {WARM_UP_S} s, so it needs two agents and a longer run than that"
        );
        table.require("min_coverage", has_pairs, demand)?;
    }
    let fits = |&number: &u64| i64::try_from(number).is_ok();
    table.require("max_violations", fits(&challenge.max_violations), "must be below 2^63")?;
    table.count("seeds", challenge.seeds.len(), 0..=MAX_SEEDS)?;
    table.require("seeds", challenge.seeds.iter().all(fits), "must be below 2^63")?;

    table.count("via", challenge.via.len(), 0..=MAX_VIA)?;
    for (index, via) in challenge.via.iter().enumerate() {
        let table = table.entry("via", index);
        let agent = scenario.agents.iter().find(|agent| agent.name == via.agent);
        table.require("agent", agent.is_some(), "must name an agent")?;
        table.number("hold_s", via.hold_s, 0.0..=1e6)?;
        let is_kept = agent.and_then(|agent| challenge.via_missing_from(agent)) != Some(via);
        let demand = format_args!(
            "must be a waypoint of agent {:?}, in the order flown, with its wait",
            via.agent
        );
        table.require("at", is_kept, demand)?;
    }
    table.count("may_change", challenge.may_change.len(), 0..=MAX_ALLOWANCES)?;
    for (index, allowance) in challenge.may_change.iter().enumerate() {
        validate_allowance(&table.entry("may_change", index), allowance, scenario)?;
    }
    Ok(())
}

fn validate_allowance(
    table: &Table,
    allowance: &Allowance,
    scenario: &Scenario,
) -> Result<(), Error> {
    let setting = allowance.setting();
    let is_known =
        |name: &str| name == "*" || scenario.agents.iter().any(|agent| agent.name == name);
    let is_owned = setting.agent.as_deref().is_none_or(is_known);
    table.require("agent", is_owned, "must name an agent, or be \"*\"")?;
    let is_fixed = matches!(setting.key.split('.').next(), Some("challenge" | "agents" | "name"));
    table.require("key", !is_fixed, "cannot unlock the goals, the list of agents or a name")?;
    if let Err(fault) = setting.check(scenario) {
        let of_all = SettingName { agent: Some("*".to_owned()), ..setting.clone() };
        table.require(
            "key",
            of_all.check(scenario).is_err(),
            "is an agent's, so it needs `agent`",
        )?;
        table.require("key", false, format_args!("names no setting: {}", fault.cause()))?;
    }
    let Some([least, most]) = allowance.range else { return Ok(()) };
    table.number("range", least, -1e9..=1e9)?;
    table.number("range", most, -1e9..=1e9)?;
    table.require("range", least <= most, "must give the least number first")?;
    table.require("range", setting.is_numeric(scenario), "needs a `key` that is a number")
}

fn validate_step(
    table: &Table,
    step: &Step,
    scenario: &Scenario,
    agents: &IndexSet<&str>,
) -> Result<(), Error> {
    table.prose("text", &step.text)?;
    step.then.iter().try_for_each(|then| table.prose("then", then))?;
    for (key, name) in
        [("select", &step.select), ("view_as", &step.view_as), ("steer", &step.steer)]
    {
        let is_known = name.as_ref().is_none_or(|name| agents.contains(name.as_str()));
        table.require(key, is_known, "must name an agent")?;
    }
    if let Some(Err(fault)) = step.change.as_ref().map(|change| change.check(scenario)) {
        table.require("change", false, format_args!("cannot be made: {}", fault.cause()))?;
    }
    step.speed.map_or(Ok(()), |speed| table.number("speed", speed, 0.1..=8.0))?;
    if let Some(until_s) = step.until_s {
        table.number("until_s", until_s, 0.0..=MAX_DURATION_S)?;
        table.require("until_s", step.until.is_none(), "cannot go with `until`")?;
    }

    table.count("frame", step.frame.len(), 0..=MAX_MARKS)?;
    table.count("point", step.point.len(), 0..=MAX_MARKS)?;
    let framed = step.frame.iter().map(|name| ("frame", name));
    for (key, name) in framed.chain(step.point.iter().map(|pointer| ("point", &pointer.at))) {
        let mut sets = scenario.unsafe_sets.iter().chain(&scenario.keep_in);
        let is_known = agents.contains(name.as_str()) || sets.any(|set| set.name == *name);
        table.require(key, is_known, format_args!("has {name:?}, which is no agent or set"))?;
    }
    for pointer in &step.point {
        let is_short = pointer.say.chars().count() <= MAX_NAME_CHARS;
        table.require("point", is_short, format_args!("may say {MAX_NAME_CHARS} characters"))?;
    }

    table.count("ask", step.ask.len(), 0..=MAX_MARKS)?;
    let mut texts = step.ask.iter().flat_map(|choice| [&choice.say, &choice.answer]);
    texts.try_for_each(|text| table.prose("ask", text))
}

fn validate_route(table: &Table, agent: &AgentSpec) -> Result<(), Error> {
    for coordinate in agent.start.numbers() {
        table.number("start", coordinate, COORDINATE)?;
    }
    table.count("waypoints", agent.waypoints.len(), 0..=MAX_WAYPOINTS)?;
    let mut left_s = f64::NEG_INFINITY;
    for (index, waypoint) in agent.waypoints.iter().enumerate() {
        for coordinate in waypoint.at.numbers() {
            table.number("waypoints", coordinate, COORDINATE)?;
        }
        let WaypointSpec { speed, hold_s, time_s, .. } = *waypoint;
        if (speed, hold_s, time_s) == (None, None, None) {
            continue;
        }
        let path = table.path.key("waypoints").index(index);
        let table = Table { path, owner: format!(" of waypoint {}{}", index + 1, table.owner) };
        for (key, value, least) in
            [("speed", speed, 0.001), ("hold_s", hold_s, 0.0), ("time_s", time_s, 0.0)]
        {
            value.map_or(Ok(()), |value| table.number(key, value, least..=1e6))?;
        }
        if let Some(time_s) = time_s {
            let demand =
                format_args!("must be later than {left_s}, when an earlier waypoint is left");
            table.require("time_s", time_s > left_s, demand)?;
        }
        left_s = time_s.unwrap_or(left_s) + hold_s.unwrap_or(0.0);
    }
    let has_heights = agent.waypoints.iter().any(|waypoint| waypoint.at.height.is_some());
    table.require(
        "waypoints",
        !has_heights || agent.start.height.is_some(),
        "has heights, so `start` needs one too",
    )
}

fn validate_agent(table: &Table, agent: &AgentSpec) -> Result<(), Error> {
    validate_route(table, agent)?;
    table.number("max_speed", agent.max_speed, 0.01..=1_000.0)?;
    table.number("max_tilt_deg", agent.max_tilt_deg, 0.1..=80.0)?;
    table.number("control_period_ms", agent.control_period_ms, 10.0..=10_000.0)?;
    table.number("max_accel", agent.max_accel, 0.01..=100.0)?;
    table.number("max_steer_deg", agent.max_steer_deg, 0.1..=80.0)?;
    table.number("wheelbase", agent.wheelbase, 0.01..=100.0)?;
    for (key, value, range) in [
        ("arrival_radius", agent.arrival_radius, 0.001..=1e6),
        ("heading_deg", agent.heading_deg, -360.0..=360.0),
        ("horizon_s", agent.horizon_s, HORIZON_S),
        ("budget_ms", agent.budget_ms, BUDGET_MS),
    ] {
        value.map_or(Ok(()), |value| table.number(key, value, range))?;
    }
    let can_be_guarded = BUILT_IN_MODELS.contains(&agent.model.as_str());
    table.require(
        "guard",
        !agent.guard || can_be_guarded,
        "needs a built-in model: only those have a proved way to rest",
    )?;

    let sensor = table.child("sensor");
    sensor.number("relative", agent.sensor.relative, 0.0..=0.5)?;
    sensor.number("absolute", agent.sensor.absolute, 0.0..=1e4)?;
    sensor.number("absolute_speed", agent.sensor.absolute_speed, 0.0..=1e3)?;
    sensor.number("absolute_heading", agent.sensor.absolute_heading, 0.0..=3.0)?;
    sensor.require(
        "absolute_speed",
        agent.sensor.absolute_speed <= agent.max_speed / 2.0,
        "must be at most half of `max_speed`, or the speed limit forbids all motion",
    )?;

    let clock = table.child("clock");
    clock.number("bound_ms", agent.clock.bound_ms, 0.0..=60_000.0)?;
    clock.number("offset_ms", agent.clock.offset_ms, -60_000.0..=60_000.0)?;
    clock.number("drift_ppm", agent.clock.drift_ppm, -100_000.0..=100_000.0)
}

fn validate_fault(table: &Table, fault: &FaultSpec, agents: &IndexSet<&str>) -> Result<(), Error> {
    table.number("at_s", fault.at_s, 0.0..=1e6)?;
    fault.for_s.map_or(Ok(()), |for_s| table.number("for_s", for_s, 0.0..=1e6))?;
    table.count("agents", fault.agents.len(), fault.kind.least_agents()..=MAX_AGENTS)?;
    for name in &fault.agents {
        let known = agents.contains(name.as_str());
        table.require("agents", known, format_args!("has {name:?}, which is no agent's name"))?;
    }
    match (fault.amount, fault.kind.amount()) {
        (Some(given), Some(amount)) => table.number("amount", given, amount.range),
        (given, _) => table.require("amount", given.is_none(), "means nothing for this kind"),
    }
}

/// One table of the file, which blames its own keys.
#[derive(Default)]
struct Table {
    path: Path,
    /// Such as ` of agent "a"`.
    owner: String,
}

impl Table {
    fn item(key: &str, index: usize, noun: &str, name: &str) -> Self {
        let name: String = name.chars().take(MAX_NAME_CHARS).collect();
        Self { path: Path::root(key).index(index), owner: format!(" of {noun} {name:?}") }
    }

    fn child(&self, key: &str) -> Self {
        Self { path: self.path.key(key), owner: self.owner.clone() }
    }

    /// One table of its list `key`.
    fn entry(&self, key: &str, index: usize) -> Self {
        let owner = format!(" of entry {} of `{key}`", index + 1);
        Self { path: self.path.key(key).index(index), owner }
    }

    fn require(&self, key: &str, holds: bool, demand: impl std::fmt::Display) -> Result<(), Error> {
        if holds {
            return Ok(());
        }
        Err(self.path.key(key).error(format!("`{key}`{} {demand}", self.owner)))
    }

    fn number(&self, key: &str, value: f64, range: RangeInclusive<f64>) -> Result<(), Error> {
        let least = range.start();
        let most = range.end();
        let demand = format_args!("must be from {least} to {most}, not {value:?}");
        self.require(key, range.contains(&value), demand)
    }

    fn count(&self, key: &str, count: usize, range: RangeInclusive<usize>) -> Result<(), Error> {
        let least = range.start();
        let most = range.end();
        let demand = format_args!("must have from {least} to {most} entries, not {count}");
        self.require(key, range.contains(&count), demand)
    }

    fn prose(&self, key: &str, text: &str) -> Result<(), Error> {
        let short = text.chars().count() <= MAX_PROSE_CHARS;
        self.require(key, short, format_args!("must have at most {MAX_PROSE_CHARS} characters"))
    }

    fn name(&self, name: &str) -> Result<(), Error> {
        self.require("name", !name.trim().is_empty(), "must not be blank")?;
        self.require("name", !name.contains(char::is_control), "must be one line of plain text")?;
        let short = name.chars().count() <= MAX_NAME_CHARS;
        self.require("name", short, format_args!("must have at most {MAX_NAME_CHARS} characters"))
    }
}
