//! The paper's Table 1, measured live.

use reachbox_sim::timing::{Means, Stage, capacity};
use yew::prelude::*;

use super::parts::agent_name;
use crate::moment::Moment;
use crate::store::Store;

const ROWS: [(Stage, &str); 5] = [
    (Stage::Reach, "Reach set"),
    (Stage::Encode, "Encode"),
    (Stage::Transfer, "Transfer"),
    (Stage::Decode, "Decode"),
    (Stage::Check, "Check"),
];

pub(super) fn view(store: &Store, moment: Moment<'_>) -> Html {
    let (plan, periods) = (moment.plan, moment.session.summary().periods);
    let (budget_ms, period_ms) = (
        plan.members.iter().map(|member| member.budget_ms).fold(0.0, f64::max),
        plan.shortest_period().ms(),
    );
    let columns: Vec<_> =
        plan.members.iter().map(|m| moment.session.post(m.id)?.timings.means()).collect();
    let row = |label: &'static str, value: &dyn Fn(&Means) -> f64| {
        html! {
            <tr data-stage={label}>
                <th scope="row">{ label }</th>
                for column in &columns {
                    <td>{ column.as_ref().map_or("–".to_owned(), |means| digits(value(means))) }</td>
                }
            </tr>
        }
    };
    let estimate = match capacity(
        &columns.iter().flatten().copied().collect::<Vec<_>>(),
        period_ms,
        budget_ms,
    ) {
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
                        for member in &plan.members {
                            <th scope="col">{ agent_name(store, &member.name) }</th>
                        }
                    </tr>
                </thead>
                <tbody>
                    for (stage, label) in ROWS {
                        { row(label, &|means| means.ms(stage)) }
                    }
                    { row("Total", &|means| means.total_ms(budget_ms, columns.len())) }
                </tbody>
            </table>
            <div>
                <p id="capacity">{ estimate }</p>
                <p class="note">
                    { format!("Total = {budget_ms} ms budget + encode + {} × (transfer + decode + check). ", columns.len() - 1) }
                    { "The formula gives each agent its own processor; here they share this machine. " }
                    { format!("Late periods: {} of {}.", periods.late, periods.total) }
                </p>
            </div>
        </div>
    }
}

/// Fine enough for a microsecond, and short enough for a column.
fn digits(ms: f64) -> String {
    if ms < 1.0 { format!("{ms:.4}") } else { format!("{ms:.2}") }
}
