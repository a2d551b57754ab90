//! A canvas that is drawn again on every frame.

use std::rc::Rc;

use web_sys::HtmlCanvasElement;
use yew::prelude::*;

use super::pen::Pen;
use crate::platform::browser::on_each_frame;
use crate::platform::pace::Pace;

/// Gives `None` when there is nothing more to draw.
type Draw = Rc<dyn Fn(&Pen) -> Option<()>>;

#[derive(Properties)]
struct ChartProps {
    id: &'static str,
    label: AttrValue,
    is_crowded: bool,
    draw: Draw,
}

impl PartialEq for ChartProps {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.label == other.label && self.is_crowded == other.is_crowded
    }
}

/// `label` says in words what the chart shows. The first `draw` is kept for as long as the chart
/// is, so it must read its feature's state each time.
pub(crate) fn chart(
    id: &'static str,
    label: String,
    is_crowded: bool,
    draw: impl Fn(&Pen) -> Option<()> + 'static,
) -> Html {
    let draw: Draw = Rc::new(draw);
    html! { <Chart key={id} {id} {label} {is_crowded} {draw} /> }
}

#[component]
fn Chart(props: &ChartProps) -> Html {
    let node = use_node_ref();
    let is_crowded = use_mut_ref(bool::default);
    is_crowded.replace(props.is_crowded);
    let canvas = node.clone();
    let draw = props.draw.clone();
    use_effect_with((), move |()| {
        let mut pace = Pace::default();
        on_each_frame(move || {
            let canvas =
                canvas.cast::<HtmlCanvasElement>().filter(|canvas| canvas.is_connected())?;
            if pace.is_due(*is_crowded.borrow())
                && let Some(pen) = Pen::new(&canvas)
            {
                draw(&pen);
            }
            Some(())
        });
    });
    html! { <div class="chart"><canvas id={props.id} ref={node} role="img" aria-label={&props.label} /></div> }
}
