//! The features that the inspector acts on, and its two forms.

use std::rc::Rc;

use super::faults::FaultForm;
use super::generator::FleetForm;
use crate::features::editing::Editor;
use crate::features::focus::Focus;
use crate::features::helm::Helm;
use crate::features::map::Map;
use crate::features::notices::Notices;
use crate::features::playback::Playback;
use crate::features::tabs::Tabs;
use crate::features::why::Why;

pub(crate) struct Inspector {
    pub(super) editor: Rc<Editor>,
    pub(super) focus: Rc<Focus>,
    pub(super) playback: Rc<Playback>,
    pub(super) helm: Rc<Helm>,
    pub(super) map: Rc<Map>,
    pub(super) why: Rc<Why>,
    pub(super) tabs: Rc<Tabs>,
    pub(super) fault_form: Rc<FaultForm>,
    pub(super) fleet_form: Rc<FleetForm>,
}

impl Inspector {
    pub(crate) fn new(
        editor: &Rc<Editor>,
        focus: &Rc<Focus>,
        playback: &Rc<Playback>,
        map: &Rc<Map>,
        why: &Rc<Why>,
        tabs: &Rc<Tabs>,
        notices: &Rc<Notices>,
    ) -> Rc<Self> {
        Rc::new(Self {
            editor: editor.clone(),
            focus: focus.clone(),
            playback: playback.clone(),
            helm: map.helm.clone(),
            map: map.clone(),
            why: why.clone(),
            tabs: tabs.clone(),
            fault_form: FaultForm::new(editor, playback),
            fleet_form: FleetForm::new(editor, notices),
        })
    }
}
