//! The paper's Table 1, measured live.

use reachbox_sim::timing::{Means, Stage, capacity};
use yew::prelude::*;

use crate::features::playback::Moment;

const MAX_COLUMNS: usize = 10;
const ROWS: [(Stage, &str); 5] = [
    (Stage::Reach, "Reach set"),
    (Stage::Encode, "Encode"),
    (Stage::Transfer, "Transfer"),
    (Stage::Decode, "Decode"),
    (Stage::Check, "Check"),
];

pub(crate) fn view(moment: Moment<'_>) -> Html {
    let plan = moment.plan;
    let (periods, _) = moment.session.score();
    let budget_ms = plan.members.iter().map(|member| member.budget_ms).fold(0.0, f64::max);
    let period_ms = plan.shortest_period().ms();
    let columns: Vec<_> =
        plan.members.iter().map(|m| moment.session.slot(m.id)?.timings.means()).collect();
    let is_plain = plan.traffic.everyone_hears_every_set();
    let is_summed = columns.len() > MAX_COLUMNS;
    let row = |label: &'static str, value: &dyn Fn(&Means) -> f64| {
        let values = columns.iter().map(|column| column.as_ref().map(value));
        let cells = if is_summed {
            spread(values.flatten().collect()).into()
        } else {
            Vec::from_iter(values)
        };
        html! {
            <tr data-stage={label}>
                <th scope="row">{ label }</th>
                for cell in cells {
                    <td>{ cell.map_or("–".to_owned(), digits) }</td>
                }
            </tr>
        }
    };
    let heads: Vec<_> = match is_summed {
        true => ["least", "mean", "most"].map(Html::from).into(),
        false => plan.members.iter().map(|member| moment.name_tag(&member.name)).collect(),
    };
    let slots = plan.members.iter().filter_map(|member| moment.session.slot(member.id));
    let memory_mb = f64::from(slots.map(|slot| slot.memory_bytes).max().unwrap_or(0)) / 1e6;
    let estimate = match capacity(
        &columns.iter().flatten().copied().collect::<Vec<_>>(),
        period_ms,
        budget_ms,
    ) {
        _ if !is_plain => "The capacity formula of Tran et al. has everyone hear every set, which this fleet does not.".to_owned(),
        Some([least, most]) => format!(
            "By the formula of Tran et al., {} to {} agents would fit in a {period_ms} ms period.",
            least.floor(),
            most.floor()
        ),
        None => "The table fills once drones have heard each other.".to_owned(),
    };
    html! {
        <div class="timing">
            <table id="timing">
                <thead>
                    <tr>
                        <th scope="col">{ "Mean, ms" }</th>
                        for head in heads {
                            <th scope="col">{ head }</th>
                        }
                    </tr>
                </thead>
                <tbody>
                    for (stage, label) in ROWS {
                        { row(label, &|means| means.ms(stage)) }
                    }
                    if is_plain {
                        { row("Total", &|means| means.total_ms(budget_ms, columns.len())) }
                    }
                </tbody>
            </table>
            <div>
                <p id="capacity">{ estimate }</p>
                <p class="note">
                    if is_plain {
                        { format!("Total = {budget_ms} ms budget + encode + {} × (transfer + decode + check). ", columns.len() - 1) }
                        { "The formula gives each agent its own processor; here they share this machine. " }
                    }
                    { format!("Late periods: {} of {}.", periods.late, periods.total) }
                </p>
                <p id="memory" class="note">{ format!("Largest worker: {memory_mb:.1} MB.") }</p>
            </div>
        </div>
    }
}

/// The least, the mean and the greatest.
fn spread(values: Vec<f64>) -> [Option<f64>; 3] {
    let fold = |combine: fn(f64, f64) -> f64| values.iter().copied().reduce(combine);
    [fold(f64::min), fold(|a, b| a + b).map(|sum| sum / values.len() as f64), fold(f64::max)]
}

/// Fine enough for a microsecond, and short enough for a column.
fn digits(ms: f64) -> String {
    if ms < 1.0 { format!("{ms:.4}") } else { format!("{ms:.2}") }
}
