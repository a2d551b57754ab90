//! Cuts a property's set into polygons that can be drawn. No proof rests on them.

mod contour;
pub mod polygon;
mod prisms;

pub use contour::{outlines, surroundings};
pub use prisms::{Cutter, Prism, in_space, span};
