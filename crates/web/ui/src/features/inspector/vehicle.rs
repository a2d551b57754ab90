//! An agent's model, limits, sensors and controller.

use std::rc::Rc;

use reachbox_agent::{Model, vehicle_kind};
use reachbox_scenario::{AgentSpec, Panel, Scenario};
use reachbox_sim::Member;
use yew::prelude::*;

use crate::features::editing::controls::{self, Sliding};
use crate::features::editing::{Editor, Edits};
use crate::features::tabs::Tabs;
use crate::kit::choice::Choice;
use crate::kit::field::{Entry, Field, Input};
use crate::kit::handler::Handler;

/// The settings that every vehicle has. Each kind names its own besides.
const EVERY: [&str; 5] = ["max_speed", "control_period_ms", "horizon_s", "budget_ms", "sensor"];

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

pub(super) fn view(editor: &Rc<Editor>, tabs: &Rc<Tabs>, member: &Member) -> Html {
    let name = member.name.as_str();
    let scenario = editor.scenario();
    let Some(spec) = scenario.agent(name) else { return Html::default() };
    let keys: Vec<_> = spec.vehicle_fields().map(|(key, _)| key.name).chain(EVERY).collect();
    let fields = controls::of(editor, Some(name), &keys, Sliding::Never);

    let options: Vec<_> =
        scenario.model_names().map(|name| AttrValue::from(name.to_owned())).collect();
    let chosen = options.iter().position(|option| *option == spec.model).unwrap_or(0);
    let agent = name.to_owned();
    let models = options.clone();
    let choose = editor.on(move |editor, index: usize| {
        editor.edit_or_tell(|scenario| refit(scenario, &agent, &models[index]));
    });
    let agent = name.to_owned();
    let tabs = tabs.clone();
    let define = editor.on(move |editor, _| {
        editor.edit_or_tell(|scenario| give_new_model(scenario, &agent));
        tabs.show(Some(Panel::Text));
    });
    html! {
        <>
            <div class="field"><label>{ "Model" }<Choice name="model" {options} {chosen} {choose} /></label></div>
            <button id="define-model" class="link" onclick={define}>{ "Define a model of your own…" }</button>
            { fields }
            <p class="note">{ "Where a field is empty, the fleet’s setting applies. A new model or input limit sends it back to its start." }</p>
            { member.mission.model.kind().map(|_| controller(editor, spec, &member.mission.model)) }
        </>
    }
}

fn controller(editor: &Rc<Editor>, spec: &AgentSpec, model: &Model) -> Html {
    let agent = spec.name.clone();
    let commit = editor.on(move |editor, Entry { text, .. }| {
        let mut laws = Vec::new();
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            let (input, law) = line.split_once('=').ok_or("Write each line as input = law.")?;
            laws.push((input.trim().to_owned(), law.trim().to_owned()));
        }
        editor.edit(|scenario| {
            if let Some(agent) = scenario.agent_mut(&agent) {
                agent.control = laws.iter().cloned().collect();
            }
        })
    });
    let line = |(input, law): (&String, &String)| format!("{input} = {}", law.replace('\n', " "));
    let value = Vec::from_iter(spec.control.iter().map(line)).join("\n");
    let inputs = Vec::from_iter(model.inputs.iter().map(|input| input.name.as_str()));
    html! {
        <>
            <Field name="control" label="A controller of your own" input={Input::Lines} {value} {commit} />
            <p class="note">
                { format!("Give a line for each of {}, such as ", inputs.join(", ")) }
                <code>{ format!("{} = 0.1 * (goal_x - x)", inputs[0]) }</code>
                { ". Leave it empty for the built-in one." }
            </p>
        </>
    }
}

fn refit(scenario: &mut Scenario, agent: &str, model: &str) {
    if let Some(agent) = scenario.agent_mut(agent) {
        agent.model = model.to_owned();
        agent.guard &= vehicle_kind(model).is_some();
    }
}

fn give_new_model(scenario: &mut Scenario, agent: &str) {
    let mut model = Scenario::parse(TEMPLATE).expect("the template is valid").models.remove(0);
    model.name = scenario.free_model_name(&model.name);
    refit(scenario, agent, &model.name);
    scenario.models.insert(0, model);
}
