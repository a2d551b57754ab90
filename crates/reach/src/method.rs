//! The methods of computing a tube.

/// How to compute a tube.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Both methods in turn, with most of the work for the one that leads. The tube is the
    /// intersection of theirs.
    #[default]
    Best,
    /// The paper's method. Its error is proportional to the step size.
    FaceLifting,
    /// Taylor series over zonotopes, which follow a set as it turns. A system that is too large
    /// for its series to be compiled gets face lifting instead.
    Taylor,
}
