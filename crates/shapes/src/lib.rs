//! What every map draws alike: a property's set as polygons, and agents' colours. No proof rests on it.

mod contour;
mod palette;
pub mod polygon;
mod prisms;

pub use contour::{outlines, surroundings};
pub use palette::{AGENT_COLOURS, colours};
pub use prisms::{Cutter, Prism, in_space, span};
