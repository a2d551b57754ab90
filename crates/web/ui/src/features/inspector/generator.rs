//! Making a fleet of any size.

use std::rc::Rc;

use reachbox_live::MAX_AGENTS;
use reachbox_scenario::Compiled;
use reachbox_sim::Layout;
use yew::prelude::*;

use crate::features::editing::{Editor, Version};
use crate::features::notices::Notices;
use crate::kit::choice::Choice;
use crate::kit::field::plain_number;
use crate::kit::handler::Handler;
use crate::kit::watched::Watched;

const USUAL_AGENTS: usize = 200;

pub(super) struct FleetForm {
    editor: Rc<Editor>,
    notices: Rc<Notices>,
    agents: Watched<usize>,
    /// A place in [`Layout::ALL`].
    layout: Watched<usize>,
}

impl FleetForm {
    pub(super) fn new(editor: &Rc<Editor>, notices: &Rc<Notices>) -> Rc<Self> {
        Rc::new(Self {
            editor: editor.clone(),
            notices: notices.clone(),
            agents: Watched::new(USUAL_AGENTS),
            layout: Watched::default(),
        })
    }

    fn generate(&self) {
        let layout = Layout::ALL[self.layout.get()];
        let version = match self.agents.get() {
            agents @ 1..=MAX_AGENTS => {
                Version::new(layout.scenario(agents, 1), &Compiled::default())
            }
            _ => Err(format!("the page flies from 1 to {MAX_AGENTS} drones")),
        };
        match version {
            Ok(version) => self.editor.open(version),
            Err(cause) => self.notices.tell(format!("No fleet was made: {cause}.")),
        }
    }

    pub(super) fn view(self: &Rc<Self>) -> Html {
        let options: Vec<_> = Layout::ALL.map(|layout| AttrValue::from(layout.name())).into();
        let choose = self.on(|form, index| form.layout.set(index));
        let resize = self.on(|form, agents: f64| form.agents.set(agents as usize));
        html! {
            <>
                { plain_number("agents", "Drones", self.agents.get() as f64, resize) }
                <div class="field"><label>{ "Layout" }<Choice name="layout" {options} chosen={self.layout.get()} {choose} /></label></div>
                <div class="buttons"><button id="generate" onclick={self.on(|form, _| form.generate())}>{ "Generate and fly" }</button></div>
            </>
        }
    }
}
