//! Sound, anytime reachability: where can a system be over the next few seconds?
//!
//! Compile a [`System`] from its rates, pose a [`Problem`], and [`reach`] returns a [`Tube`] of
//! boxes that hold every trajectory. A [`Polytope`] then proves that a box misses a linear set.
//!
//! ```
//! use reachbox_reach::{Interval, Phase, Problem, Settings, System, WorkBudget, reach};
//!
//! let cart = System::new(&["x", "v"], &["push"], &["v", "push - 0.5*v"])?;
//! let problem = Problem {
//!     system: &cart,
//!     initial: &[Interval::new(0.0, 0.1), Interval::point(0.0)],
//!     phases: &[Phase { until_s: 2.0, inputs: &[Interval::new(-1.0, 1.0)] }],
//! };
//! let tube = reach(&problem, &Settings::default(), &mut WorkBudget::from_ms(1.0));
//!
//! assert_eq!(tube.shortfall(), None);
//! assert!(tube.steps().all(|step| step.bounds[0].hi() < 1.6));
//! # Ok::<(), reachbox_reach::RateError>(())
//! ```
//!
//! The crate does no I/O, and computes the same bits natively and in WebAssembly.

mod anytime;
mod budget;
mod expression;
mod face_lifting;
mod interval;
mod linear;
mod method;
mod problem;
mod stepper;
mod system;
mod taylor;
mod tube;

pub use anytime::{Settings, reach};
pub use budget::{Budget, TimeBudget, WorkBudget};
pub use expression::{ParseError, Variable};
pub use interval::Interval;
pub use linear::{Constraint, HalfSpace, Polytope};
pub use method::Method;
pub use problem::{Phase, Problem};
pub use system::{Formulas, RateError, System};
pub use tube::{Pass, Shortfall, Step, Tube};

// This serves the sandbox's other crates, and may change in any release.
#[doc(hidden)]
pub use expression::likely_meant;

/// Formulas and conditions as trees. This too serves the other crates, and may change.
#[doc(hidden)]
pub mod syntax {
    pub use crate::expression::{
        Binary, Condition, Constants, Expression, Inequality, Node, Unary, built_in_constant,
    };
}
