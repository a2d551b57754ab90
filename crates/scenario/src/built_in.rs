//! The scenarios that ship with Reachbox.

/// A scenario file in `www/`. The command has it compiled in, and the page fetches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BuiltIn {
    /// Its name in `?scenario=NAME` and on the command line.
    pub id: &'static str,
    /// The name that the file gives itself.
    pub title: &'static str,
    /// What it is for.
    pub shelf: Shelf,
}

/// A kind of built-in scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shelf {
    /// To watch and to edit.
    Scenarios,
    /// With steps.
    Lessons,
    /// With goals.
    Challenges,
}

macro_rules! built_in {
    ($($shelf:ident in $folder:literal { $($id:literal: $title:literal,)* })+) => {
        /// Every built-in scenario. The first is the default, and each shelf is in order.
        pub const BUILT_IN: &[BuiltIn] =
            &[$($(BuiltIn { id: $id, title: $title, shelf: Shelf::$shelf },)*)+];

        impl BuiltIn {
            /// The file. A program that calls this has all the files in it.
            pub fn text(self) -> &'static str {
                match self.id {
                    $($($id => include_str!(concat!("../../../www/", $folder, "/", $id, ".toml")),)*)+
                    _ => unreachable!("only the list makes a built-in scenario"),
                }
            }

            /// Where the file is in `www/`.
            pub fn path(self) -> String {
                let folder = match self.shelf {
                    $(Shelf::$shelf => $folder,)+
                };
                format!("{folder}/{}.toml", self.id)
            }
        }
    };
}

built_in! {
    Scenarios in "scenarios" {
        "search": "Eight-drone search",
        "forbidden-region": "Forbidden region",
        "head-on": "Head-on",
        "mixed-fleet": "Mixed fleet",
        "circle-swap": "Circle swap",
        "city": "City deliveries",
        "door": "One door",
    }
    Lessons in "lessons" {
        "reach-set": "What a reach set is",
        "safe-until": "What “safe until” means",
        "collision": "Collision checking",
        "clock-error": "Clock error eats the safe window",
        "own-set": "A drone and its own clock",
        "broken-clock": "A clock that breaks its bound",
        "delay-and-loss": "Delay and loss",
        "hull-and-tube": "Hull against tube",
        "held-inputs": "Held against bounded inputs",
        "global-property": "A global property",
        "clock-sweep": "How much clock error can this mission bear?",
        "guard": "Acting on the warning",
        "simplex": "A reckless controller, kept safe",
        "height": "Height",
        "real-clock": "A real clock, measured",
    }
    Challenges in "challenges" {
        "detour": "Round the stadium",
        "crossing": "Time the crossing",
        "honest-clock": "An honest clock",
        "bad-radio": "A bad radio",
        "one-pad": "One pad, three parcels",
    }
}

impl BuiltIn {
    /// The built-in scenario with this id.
    pub fn find(id: &str) -> Option<Self> {
        BUILT_IN.iter().copied().find(|built_in| built_in.id == id)
    }
}

impl Shelf {
    /// The built-in scenarios of this kind, in order.
    pub fn built_in(self) -> impl Iterator<Item = BuiltIn> {
        BUILT_IN.iter().copied().filter(move |built_in| built_in.shelf == self)
    }
}
