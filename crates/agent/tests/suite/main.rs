//! An agent on its own, through its public interface.

mod agent;
mod mistakes;
