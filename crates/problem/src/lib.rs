//! Reach problems as people write them, and their answers in words and pictures.
//!
//! Each notation has a reader that makes a *draft*, whose pieces remember their places in the
//! text. The draft is then checked, and assembled into the solver's model.
//!
//! ```
//! let problem = reachbox_problem::ReachProblem::parse("x' = -x\nx(0) in [1, 2]\nuntil 3")?;
//! assert_eq!(problem.model().horizon_s, 3.0);
//! # Ok::<(), reachbox_scenario::Error>(())
//! ```

mod assemble;
pub mod digits;
mod draft;
mod emptiness;
mod lines;
pub mod plot;
mod problem;
mod scope;
mod slider;
mod snippet;
mod toml_file;
mod warnings;
pub mod wording;
mod words;

pub use problem::ReachProblem;
pub use slider::Slider;
