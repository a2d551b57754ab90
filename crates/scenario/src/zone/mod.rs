//! From the conditions in `when` to the zones that agents check.

mod extent;
mod reading;
mod sum;

pub(crate) use extent::extent_of;
pub(crate) use reading::ZoneReader;
