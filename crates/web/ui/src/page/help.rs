//! The Help dialog.

use std::rc::Rc;

use yew::prelude::*;

use super::features::Features;
use super::shortcuts::SHORTCUTS;
use crate::kit::handler::Handler;
use crate::kit::modal::Modal;

pub(super) fn view(features: &Rc<Features>) -> Option<Html> {
    let onclose = features.on(|features, _| features.shows_help.set(false));
    features.shows_help.get().then(|| html! { <Modal title="Help" {onclose}>{ help() }</Modal> })
}

fn help() -> Html {
    const ON_THE_MAP: [(&str, &str); 4] = [
        ("Arrows", "On the map: pan. On a point: move it"),
        ("+ −", "On the map: zoom"),
        ("Enter", "On the map: use the tool at its centre"),
        ("Delete", "On the map: delete what is selected"),
    ];
    let anywhere = SHORTCUTS.iter().map(|shortcut| (shortcut.keys[0], shortcut.does));
    html! {
        <>
            <p>
                { "Each drone works out everywhere it could be in the next moments, and sends that to the others. " }
                { "From those sets alone, on a clock that may be wrong, it proves for how long it is safe. " }
                { "A referee who sees the truth checks every proof." }
            </p>
            <p>{ "To fly your own mission, open or drop its waypoints: CSV, GPX, KML, GeoJSON, QGroundControl, DJI, Skybrush, MovingAI or StarL files." }</p>
            <dl id="shortcuts">
                for (keys, does) in anywhere.chain(ON_THE_MAP) {
                    <dt><kbd>{ keys }</kbd></dt><dd>{ does }</dd>
                }
            </dl>
        </>
    }
}
