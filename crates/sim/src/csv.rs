//! A trace as a spreadsheet, and text that is safe in one.

use crate::trace::Record;

const VERDICT_COLUMNS: [&str; 6] = ["check", "subject", "safe", "until_local", "if_held", "reason"];

/// The records as CSV, with a header. The byte-order mark tells spreadsheets that it is UTF-8.
///
/// There is a column for each name of a state, which is empty for an agent that lacks it.
pub fn table(records: Vec<Record<'_>>) -> String {
    let mut states = Vec::new();
    for record in &records {
        if let Record::State { state, .. } = record {
            let new: Vec<_> =
                state.iter().map(|&(name, _)| name).filter(|name| !states.contains(name)).collect();
            states.extend(new);
        }
    }
    let header = [&["type", "t", "agent"][..], &states, &VERDICT_COLUMNS].concat().join(",");
    let rows = records.into_iter().map(|record| match record {
        Record::State { t, agent, state } => {
            let value = |name| Some(state.iter().find(|(known, _)| known == name)?.1.to_string());
            let cells: Vec<_> = states.iter().map(|name| value(name).unwrap_or_default()).collect();
            let state = cells.join(",");
            format!("state,{t},{},{state}{}\r\n", text(agent), ",".repeat(VERDICT_COLUMNS.len()))
        }
        Record::Verdict { t, agent, check, subject, safe, until_local, if_held, reason } => {
            let agent = text(agent);
            let no_state = ",".repeat(states.len());
            let subject = text(subject);
            let until = until_local.map(|until| until.to_string()).unwrap_or_default();
            let reason = reason.as_deref().map(text).unwrap_or_default();
            let verdict = format!("{check},{subject},{safe},{until},{if_held},{reason}");
            format!("verdict,{t},{agent},{no_state}{verdict}\r\n")
        }
    });
    [format!("\u{feff}{header}\r\n")].into_iter().chain(rows).collect()
}

/// A cell that stays text. Quotes alone do not stop a spreadsheet from running `=…` as a formula.
pub fn text(cell: &str) -> String {
    let guard = if cell.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", cell.replace('"', "\"\""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_and_rows_fit_the_header() {
        let state = Record::State {
            t: 0.02,
            agent: " =1+1",
            state: vec![("x", -1.5), ("vx", 0.0), ("y", 2.0)],
        };
        let other =
            Record::State { t: 0.02, agent: "b", state: vec![("x", 1.0), ("y", 2.0), ("v", 3.0)] };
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
            "\u{feff}type,t,agent,x,vx,y,v,check,subject,safe,until_local,if_held,reason",
            r#"state,0.02,"' =1+1",-1.5,0,2,,,,,,,"#,
            r#"state,0.02,"b",1,,2,3,,,,,,"#,
            r#"verdict,0.2,"'@a",,,,,local,"a ""big"", zone",true,2,false,"#,
        ];
        assert_eq!(table(vec![state, other, verdict]).lines().collect::<Vec<_>>(), expected);
    }
}
