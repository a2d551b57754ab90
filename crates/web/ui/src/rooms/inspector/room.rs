//! The rooms that the inspector acts on, and its two forms.

use std::rc::Rc;

use super::faults::FaultForm;
use super::generator::FleetForm;
use crate::rooms::editing::Editor;
use crate::rooms::focus::Focus;
use crate::rooms::helm::Helm;
use crate::rooms::map::Map;
use crate::rooms::notices::Notices;
use crate::rooms::playback::Playback;
use crate::rooms::tabs::Tabs;
use crate::rooms::why::Why;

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
