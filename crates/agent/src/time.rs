//! Time in whole microseconds, so that the arithmetic of validity windows is exact.

use std::marker::PhantomData;
use std::ops::{Add, Div, Mul, Sub};

use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

/// A signed length of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Span(i64);

impl Span {
    /// No time.
    pub const ZERO: Self = Self(0);
    /// The shortest time there is.
    pub const MICROSECOND: Self = Self(1);

    /// Exactly this many microseconds.
    pub const fn from_micros(micros: i64) -> Self {
        Self(micros)
    }

    /// The nearest span to this many milliseconds.
    pub const fn from_ms(ms: f64) -> Self {
        Self((ms * 1e3 + 0.5f64.copysign(ms)) as i64)
    }

    /// The nearest span to this many seconds.
    pub const fn from_secs(secs: f64) -> Self {
        Self::from_ms(secs * 1e3)
    }

    /// In microseconds.
    pub const fn micros(self) -> i64 {
        self.0
    }

    /// In milliseconds, to the nearest float.
    pub fn ms(self) -> f64 {
        self.0 as f64 / 1e3
    }

    /// In seconds, to the nearest float.
    pub fn secs(self) -> f64 {
        self.0 as f64 / 1e6
    }

    /// In seconds, which are seldom exact as a float.
    pub(crate) fn exact_secs(self) -> Interval {
        Interval::point(self.0 as f64) / Interval::point(1e6)
    }

    /// Without its sign.
    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }
}

impl Add for Span {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Span {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Mul<i64> for Span {
    type Output = Self;
    fn mul(self, factor: i64) -> Self {
        Self(self.0 * factor)
    }
}

impl Div<i64> for Span {
    type Output = Self;
    fn div(self, divisor: i64) -> Self {
        Self(self.0 / divisor)
    }
}

/// A moment on the time scale `S`. Moments on different scales do not mix.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Instant<S>(Span, #[serde(skip)] PhantomData<S>);

/// The time scale of an agent's own clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Local;

/// A reading of an agent's clock.
pub type LocalTime = Instant<Local>;

impl<S> Instant<S> {
    /// The origin of the scale.
    pub const ZERO: Self = Self::after_zero(Span::ZERO);

    /// The moment that is `span` after the origin.
    pub const fn after_zero(span: Span) -> Self {
        Self(span, PhantomData)
    }

    /// The nearest moment to this many seconds after the origin.
    pub const fn from_secs(secs: f64) -> Self {
        Self::after_zero(Span::from_secs(secs))
    }

    /// The time since the origin.
    pub fn since_zero(self) -> Span {
        self.0
    }

    /// The time since the origin, in seconds.
    pub fn secs(self) -> f64 {
        self.0.secs()
    }
}

impl<S> Add<Span> for Instant<S> {
    type Output = Self;
    fn add(self, span: Span) -> Self {
        Self::after_zero(self.0 + span)
    }
}

impl<S> Sub<Span> for Instant<S> {
    type Output = Self;
    fn sub(self, span: Span) -> Self {
        Self::after_zero(self.0 - span)
    }
}

impl<S> Sub for Instant<S> {
    type Output = Span;
    fn sub(self, earlier: Self) -> Span {
        self.0 - earlier.0
    }
}
