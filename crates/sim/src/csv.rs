//! A trace as a spreadsheet.

use reachbox_agent::quadcopter::STATES;

use crate::trace::Record;

const VERDICT_COLUMNS: [&str; 6] = ["check", "subject", "safe", "until_local", "if_held", "reason"];

/// The records as CSV, with a header. The byte-order mark tells spreadsheets that it is UTF-8.
pub fn table<'a>(records: impl IntoIterator<Item = Record<'a>>) -> String {
    let header = [&["type", "t", "agent"][..], &STATES, &VERDICT_COLUMNS].concat().join(",");
    let rows = records.into_iter().map(|record| match record {
        Record::State { t, agent, state } => {
            let state = state.map(|value| value.to_string()).join(",");
            format!("state,{t},{},{state}{}\r\n", text(agent), ",".repeat(VERDICT_COLUMNS.len()))
        }
        Record::Verdict { t, agent, check, subject, safe, until_local, if_held, reason } => {
            let (agent, no_state, subject) = (text(agent), ",".repeat(STATES.len()), text(subject));
            let until = until_local.map(|until| until.to_string()).unwrap_or_default();
            let reason = reason.as_deref().map(text).unwrap_or_default();
            format!("verdict,{t},{agent},{no_state}{check},{subject},{safe},{until},{if_held},{reason}\r\n")
        }
    });
    [format!("\u{feff}{header}\r\n")].into_iter().chain(rows).collect()
}

/// A cell that stays text. Quotes alone do not stop a spreadsheet from running `=…` as a formula.
fn text(cell: &str) -> String {
    let guard = if cell.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", cell.replace('"', "\"\""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_rows_fit_the_header() {
        let state = Record::State { t: 0.02, agent: " =1+1", state: [-1.5, 0.0, 2.0, 0.0] };
        let verdict = Record::Verdict {
            t: 0.2,
            agent: "@a",
            check: "local",
            subject: "a \"big\", zone",
            safe: true,
            until_local: Some(2.0),
            if_held: false,
            reason: None,
        };
        let expected = [
            "\u{feff}type,t,agent,x,vx,y,vy,check,subject,safe,until_local,if_held,reason",
            r#"state,0.02,"' =1+1",-1.5,0,2,0,,,,,,"#,
            r#"verdict,0.2,"'@a",,,,,local,"a ""big"", zone",true,2,false,"#,
        ];
        assert_eq!(table([state, verdict]).lines().collect::<Vec<_>>(), expected);
    }
}
