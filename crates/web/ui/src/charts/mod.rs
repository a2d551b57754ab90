//! Drawings beside the map. Each is a function of the view and the moment, redrawn on every frame.

pub(crate) mod axes;
pub(crate) mod plots;
pub(crate) mod problem;
pub(crate) mod refinement;
pub(crate) mod timeline;

use yew::prelude::*;

use crate::browser::on_each_frame;
use crate::moment::Moment;
use crate::pace::Pace;
use crate::pen::Pen;
use crate::store::Store;
use crate::view::View;

/// Gives `None` when there is nothing more to draw.
pub(crate) type Draw = fn(&Pen, &View, Moment<'_>) -> Option<()>;

#[derive(Properties)]
struct ChartProps {
    store: Store,
    id: &'static str,
    label: AttrValue,
    draw: Draw,
}

impl PartialEq for ChartProps {
    fn eq(&self, other: &Self) -> bool {
        (self.id, &self.label) == (other.id, &other.label)
    }
}

/// `label` says in words what the chart shows.
pub(crate) fn chart(store: &Store, id: &'static str, label: String, draw: Draw) -> Html {
    html! { <Chart key={id} store={store.clone()} {id} {label} {draw} /> }
}

#[component]
fn Chart(ChartProps { store, id, label, draw }: &ChartProps) -> Html {
    let node = use_node_ref();
    let (store, canvas, draw) = (store.clone(), node.clone(), *draw);
    use_effect_with((), move |()| {
        let mut pace = Pace::default();
        on_each_frame(move || {
            let canvas = canvas
                .cast::<web_sys::HtmlCanvasElement>()
                .filter(|canvas| canvas.is_connected())?;
            if pace.is_due(&store, false) {
                let (view, session) = (store.view(), store.session());
                Pen::new(&canvas).and_then(|pen| draw(&pen, &view, Moment::exact(&session, &view)));
            }
            Some(())
        });
    });
    html! { <div class="chart"><canvas id={*id} ref={node} role="img" aria-label={label} /></div> }
}
