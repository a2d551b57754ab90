//! An agent's model, limits and sensors.

use reachbox_scenario::{AgentSpec, BUILT_IN_MODELS, Panel, Scenario};
use yew::prelude::*;

use super::choice::Choice;
use super::field::{Number, numbers};
use crate::edits::Edits;
use crate::store::Store;
use crate::view::Selection;

type Setting = Number<AgentSpec>;

static QUADCOPTER: [Setting; 1] =
    [Setting::new("max_tilt_deg", "Tilt limit", "°", |a| &mut a.max_tilt_deg)];

static BICYCLE: [Setting; 3] = [
    Setting::new("max_accel", "Acceleration limit", "m/s²", |a| &mut a.max_accel),
    Setting::new("max_steer_deg", "Steering limit", "°", |a| &mut a.max_steer_deg),
    Setting::new("wheelbase", "Between axles", "m", |a| &mut a.wheelbase),
];

static ROBOT: [Setting; 1] =
    [Setting::new("wheelbase", "Between wheels", "m", |a| &mut a.wheelbase)];

static EVERY: [Setting; 8] = [
    Setting::new("max_speed", "Speed limit", "m/s", |a| &mut a.max_speed),
    Setting::new("control_period_ms", "Control period", "ms", |a| &mut a.control_period_ms),
    Setting::new("horizon_s", "Look ahead", "s", |a| a.horizon_s.get_or_insert(f64::NAN)),
    Setting::new("budget_ms", "Time to compute", "ms", |a| a.budget_ms.get_or_insert(f64::NAN)),
    Setting::new("relative", "Sensor error, relative", "%", |a| &mut a.sensor.relative),
    Setting::new("absolute", "…plus, in position", "m", |a| &mut a.sensor.absolute),
    Setting::new("absolute_speed", "…plus, in speed", "m/s", |a| &mut a.sensor.absolute_speed),
    Setting::new("absolute_heading", "Error in heading", "rad", |a| &mut a.sensor.absolute_heading),
];

/// A starting point for a model of the user's own.
const TEMPLATE: &str = r#"
[[models]]
name = "hovercraft"
parameters = { drag = 0.5 }
disturbances = { wind = [-0.2, 0.2] }

[models.states]
x = { rate = "vx" }
y = { rate = "vy" }
vx = { rate = "fx - drag*vx + wind" }
vy = { rate = "fy - drag*vy" }

[models.inputs]
fx = { limits = [-6, 6], control = "0.3*(goal_x - x) - 0.6*vx" }
fy = { limits = [-6, 6], control = "0.3*(goal_y - y) - 0.6*vy" }

[[agents]]
name = "a"
start = [0, 0]
"#;

pub(super) fn view(store: &Store, name: &str) -> Html {
    let scenario = store.scenario();
    let model = scenario.agent(name).map_or("", |agent| &agent.model);
    let limits: &[Setting] = match model {
        "quadcopter" => &QUADCOPTER,
        "bicycle" => &BICYCLE,
        "differential-drive" => &ROBOT,
        _ => &[],
    };
    let fields = |list| {
        let shown = scenario.agent(name)?.clone();
        let name = name.to_owned();
        Some(numbers(store, list, shown, move |scenario| scenario.agent_mut(&name)))
    };
    let options: Vec<_> =
        scenario.model_names().map(|name| AttrValue::from(name.to_owned())).collect();
    let chosen = options.iter().position(|option| option == model).unwrap_or(0);
    let (agent, models) = (name.to_owned(), options.clone());
    let choose = store.on(move |store, index: usize| {
        store.edit_and_select(|scenario| refit(scenario, &agent, &models[index]))
    });
    let agent = name.to_owned();
    html! {
        <>
            <div class="field"><label>{ "Model" }<Choice name="model" {options} {chosen} {choose} /></label></div>
            <button id="define-model" class="link" onclick={store.on(move |store, _| define(store, &agent))}>{ "Define a model of your own…" }</button>
            { fields(limits) }
            { fields(&EVERY) }
            <p class="note">{ "Where a field is empty, the fleet’s setting applies. A new model or input limit sends it back to its start." }</p>
        </>
    }
}

fn refit(scenario: &mut Scenario, agent: &str, model: &str) -> Selection {
    scenario.agent_mut(agent).into_iter().for_each(|agent| {
        agent.model = model.to_owned();
        agent.guard &= BUILT_IN_MODELS.contains(&model);
    });
    Selection::Agent(agent.to_owned())
}

/// Gives the agent a new model, and opens its text.
fn define(store: &Store, agent: &str) {
    let mut model = Scenario::parse(TEMPLATE).expect("the template is valid").models.remove(0);
    store.edit_and_select(|scenario| {
        model.name = scenario.free_model_name(&model.name);
        let selection = refit(scenario, agent, &model.name);
        scenario.models.insert(0, model);
        selection
    });
    store.change_view(|view| view.panel = Some(Panel::Text));
}
