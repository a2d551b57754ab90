//! Showing that a long command is at work. It goes to standard error, and only if that is a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar for this many things, which is wiped when it is dropped.
pub(crate) fn bar(total: usize, things: &str) -> ProgressBar {
    let template = format!("{{wide_bar}} {{pos}} of {{len}} {things}, {{eta}} to go");
    let style = ProgressStyle::with_template(&template).expect("the template is valid");
    ProgressBar::new(total as u64).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// The same, for work of which only the longest time is known.
pub(crate) fn spinner(budget_ms: f64) -> ProgressBar {
    let template = format!("{{spinner}} {{elapsed}} of at most {:.0}s", (budget_ms / 1e3).ceil());
    let style = ProgressStyle::with_template(&template).expect("the template is valid");
    let spinner =
        ProgressBar::new_spinner().with_style(style).with_finish(ProgressFinish::AndClear);
    if budget_ms >= 1e3 && !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(200));
    }
    spinner
}
