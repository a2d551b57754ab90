//! Which tab under the map is open.

use reachbox_scenario::Panel;

use crate::kit::watched::Watched;

#[derive(Default)]
pub(crate) struct Tabs {
    open: Watched<Option<Panel>>,
}

impl Tabs {
    pub(crate) fn open(&self) -> Option<Panel> {
        self.open.get()
    }

    pub(crate) fn show(&self, panel: Option<Panel>) {
        self.open.set(panel);
    }

    pub(crate) fn toggle(&self, panel: Panel) {
        self.show((self.open() != Some(panel)).then_some(panel));
    }
}
