//! Time in whole microseconds, so that the arithmetic of validity windows is exact.

use std::marker::PhantomData;
use std::ops::{Add, Div, Mul, Sub};

use reachbox_reach::Interval;
use serde::{Deserialize, Serialize};

/// A signed length of time.
///
/// One that is made from NaN or an infinity, or that overflows, is *unknown*, and so is all that is
/// worked out from it. It compares as longer than any other, and nothing is proved with it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Span(i64);

impl Span {
    /// No time.
    pub const ZERO: Self = Self(0);
    /// The shortest time there is.
    pub const MICROSECOND: Self = Self(1);
    const UNKNOWN: Self = Self(i64::MAX);

    /// Exactly this many microseconds.
    pub const fn from_micros(micros: i64) -> Self {
        Self(micros)
    }

    /// The nearest span to this many milliseconds.
    pub const fn from_ms(ms: f64) -> Self {
        let micros = ms * 1e3 + 0.5f64.copysign(ms);
        if micros.abs() < i64::MAX as f64 { Self(micros as i64) } else { Self::UNKNOWN }
    }

    /// The nearest span to this many seconds.
    pub const fn from_secs(secs: f64) -> Self {
        Self::from_ms(secs * 1e3)
    }

    /// In microseconds.
    pub const fn micros(self) -> i64 {
        self.0
    }

    /// In milliseconds, to the nearest float. NaN if it is unknown.
    pub fn ms(self) -> f64 {
        self.float_micros() / 1e3
    }

    /// In seconds, to the nearest float. NaN if it is unknown.
    pub fn secs(self) -> f64 {
        self.float_micros() / 1e6
    }

    /// In seconds, which are seldom exact as a float.
    pub(crate) fn exact_secs(self) -> Interval {
        Interval::point(self.float_micros()) / Interval::point(1e6)
    }

    /// Without its sign.
    pub fn abs(self) -> Self {
        Self(self.0.saturating_abs())
    }

    pub(crate) fn is_known(self) -> bool {
        self != Self::UNKNOWN
    }

    fn float_micros(self) -> f64 {
        if self.is_known() { self.0 as f64 } else { f64::NAN }
    }

    /// Does a checked operation, through which an unknown operand carries.
    #[inline]
    fn apply(self, operation: impl Fn(i64, i64) -> Option<i64>, other: i64) -> Self {
        match operation(self.0, other) {
            Some(micros) if self.is_known() && Self(other).is_known() => Self(micros),
            _ => Self::UNKNOWN,
        }
    }
}

impl Add for Span {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        self.apply(i64::checked_add, other.0)
    }
}

impl Sub for Span {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.apply(i64::checked_sub, other.0)
    }
}

impl Mul<i64> for Span {
    type Output = Self;
    fn mul(self, factor: i64) -> Self {
        self.apply(i64::checked_mul, factor)
    }
}

impl Div<i64> for Span {
    type Output = Self;
    fn div(self, divisor: i64) -> Self {
        self.apply(i64::checked_div, divisor)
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
