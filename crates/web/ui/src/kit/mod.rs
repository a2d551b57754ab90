//! Widgets and drawing tools, which know of no feature.

pub(crate) mod axes;
pub(crate) mod chart;
pub(crate) mod choice;
pub(crate) mod copyable;
pub(crate) mod field;
pub(crate) mod handler;
pub(crate) mod modal;
pub(crate) mod parts;
pub(crate) mod pen;
pub(crate) mod redraw;
pub(crate) mod signal;
pub(crate) mod space;
pub(crate) mod text_area;
pub(crate) mod watched;
