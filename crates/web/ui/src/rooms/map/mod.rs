//! The map: what it shows of the world, and editing by hand on it.

mod camera;
pub(crate) mod canvas;
mod crowd;
pub(crate) mod evidence;
mod gesture;
mod grip;
mod ground;
mod knowledge;
mod layers;
mod outline;
pub(crate) mod overlay;
mod room;
mod route;
mod scene;

pub(crate) use self::outline::{prism, rectangle};
pub(crate) use self::room::{Map, Tool};
