//! The page's features. Each has its own state, actions and views.
//!
//! State flows one way. An event calls an action, which is a method of the feature. The action changes
//! the feature's [`Watched`](crate::kit::watched::Watched) state, and the page then draws its views
//! again.
//!
//! A feature holds only the features that it uses, and those never use it. Where one must follow another's
//! doings, it listens, as with [`Editor::when_opened`](editing::Editor::when_opened).
//!
//! To add a tab under the map, see `page/dock.rs`.

// What the user is told, and is looking at. These use no other feature.
pub(crate) mod focus;
pub(crate) mod modes;
pub(crate) mod notices;
pub(crate) mod tabs;

// The scenario, and its run.
pub(crate) mod autosave;
pub(crate) mod editing;
pub(crate) mod helm;
pub(crate) mod opening;
pub(crate) mod playback;
pub(crate) mod share;

// The map, and what stands beside it.
pub(crate) mod briefing;
pub(crate) mod challenge;
pub(crate) mod gallery;
pub(crate) mod inspector;
pub(crate) mod lessons;
pub(crate) mod map;
pub(crate) mod presenter;
pub(crate) mod setting;
pub(crate) mod transport;
pub(crate) mod why;

// The tabs under the map.
pub(crate) mod classroom;
pub(crate) mod clocks;
pub(crate) mod events;
pub(crate) mod height;
pub(crate) mod plots;
pub(crate) mod refine;
pub(crate) mod sweep;
pub(crate) mod text;
pub(crate) mod timeline;
pub(crate) mod timing;
