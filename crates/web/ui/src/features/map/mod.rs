//! The map: what it shows of the world, and editing by hand on it.

mod camera;
pub(crate) mod canvas;
mod crowd;
pub(crate) mod evidence;
mod gesture;
mod grip;
mod ground;
mod knowledge;
mod labels;
mod layers;
mod outline;
pub(crate) mod overlay;
mod plans;
mod pointing;
mod route;
mod scene;
mod shift;
mod state;
pub(crate) mod thumbnail;

pub(crate) use self::outline::rectangle;
pub(crate) use self::state::{Map, Tool};
