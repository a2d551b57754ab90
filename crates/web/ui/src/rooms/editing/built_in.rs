//! The scenarios and lessons that come with the page.

use std::sync::LazyLock;

use reachbox_scenario::{BUILT_IN, Scenario};

/// In the order of [`BUILT_IN`].
pub(crate) static BUILT_IN_SCENARIOS: LazyLock<Vec<Scenario>> = LazyLock::new(|| {
    BUILT_IN.iter().filter_map(|entry| Scenario::parse(entry.text()).ok()).collect()
});
