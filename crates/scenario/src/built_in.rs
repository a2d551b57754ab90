//! The scenarios that ship with Reachbox.

/// A scenario file that is compiled in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BuiltIn {
    /// Its name in `?scenario=NAME` and on the command line.
    pub id: &'static str,
    /// The file.
    pub text: &'static str,
}

macro_rules! built_in {
    ($($folder:literal: $($id:literal),+;)+) => {
        &[$($(BuiltIn {
            id: $id,
            text: include_str!(concat!("../../../www/", $folder, "/", $id, ".toml")),
        }),+),+]
    };
}

/// Every built-in scenario. The first is the default, and the lessons come last, in order.
pub const BUILT_IN: &[BuiltIn] = built_in! {
    "scenarios": "search", "forbidden-region", "head-on", "mixed-fleet", "circle-swap", "city",
        "door";
    "lessons": "reach-set", "collision", "clock-error", "broken-clock", "delay-and-loss",
        "hull-and-tube", "held-inputs", "global-property", "clock-sweep", "guard", "simplex",
        "height";
};

impl BuiltIn {
    /// The built-in scenario with this id.
    pub fn find(id: &str) -> Option<Self> {
        BUILT_IN.iter().copied().find(|built_in| built_in.id == id)
    }
}
