//! One setting's control, as a lesson, a challenge or the presenter's view shows it.

use std::rc::Rc;

use reachbox_scenario::SettingName;
use yew::prelude::*;

use crate::features::editing::Editor;
use crate::features::editing::controls::{self, EVERYONE, Sliding};
use crate::features::playback::Moment;

/// Under the name of the agent whose it is. A key that has no control says where it is changed.
pub(crate) fn view(
    editor: &Rc<Editor>,
    moment: Moment<'_>,
    name: &SettingName,
    range: Option<[f64; 2]>,
) -> Html {
    let whose = name.agent.as_deref().map(|agent| match agent {
        EVERYONE => Html::from("Every drone"),
        agent => moment.name_tag(agent),
    });
    let sliding = range.map_or(Sliding::Usual, Sliding::Over);
    let control = controls::of(editor, name.agent.as_deref(), &[&name.key], sliding);
    let elsewhere = match &*name.key {
        "waypoints" => {
            "The route: drag its points. To add one, click the drone, choose + Waypoint, and click the map. A point that you click has its fields under this card.".to_owned()
        }
        key => format!("“{key}” is changed in the Text tab."),
    };
    html! { <div class="setting"><b>{ whose }</b>{ control }<p class="note elsewise">{ elsewhere }</p></div> }
}
