//! An answer, for people to read.

use std::fmt;

use reachbox_problem::digits::{outward, rounded};
use reachbox_problem::wording;
use reachbox_solver::Method;

use super::Answer;

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n", wording::verdict(&self.problem, &self.solution))?;
        if let Some(witness) = &self.solution.witness {
            writeln!(f, "The witness:")?;
            for clause in wording::witness(&self.problem, witness) {
                writeln!(f, "  {clause}")?;
            }
            writeln!(f)?;
        }
        for warning in self.warnings() {
            writeln!(f, "Warning: {warning}\n")?;
        }
        let rows = self.table();
        let widest = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
        let [names, ends] = [0, 1].map(|column| widest(column).unwrap_or(0));
        for [name, at_end, overall] in &rows {
            writeln!(f, "{name:names$}   {at_end:ends$}   {overall}")?;
        }
        write!(f, "\nComputed in {:.2} ms. Passes: {}.", self.elapsed_ms, self.passes())
    }
}

impl Answer {
    /// Each state's range at the end and over the whole tube, under a row of headings.
    fn table(&self) -> Vec<[String; 3]> {
        let time = rounded(self.solution.reached_s);
        let mut rows =
            vec![["state".into(), format!("at {time} s"), format!("from 0 to {time} s")]];
        let bounds = self.solution.final_bounds.iter().zip(wording::overall_bounds(&self.solution));
        for (name, (&at_end, overall)) in self.problem.states.iter().zip(bounds) {
            rows.push([name.clone(), outward(at_end), outward(overall)]);
        }
        rows
    }

    fn passes(&self) -> String {
        let counts = self.solution.passes.iter().map(|(method, count)| {
            let name = match method {
                Method::Best => "all methods",
                Method::Linear => "the matrix exponential",
                Method::TaylorModels => "Taylor models",
                Method::Taylor => "Taylor series",
                Method::FaceLifting => "face lifting",
            };
            format!("{count} by {name}")
        });
        counts.reduce(|all, next| format!("{all}, {next}")).unwrap_or_else(|| "none".to_owned())
    }
}
