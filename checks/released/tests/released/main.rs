//! Runs each release's frozen programs and scripts, and compares what they give with what that
//! release gave. See the README in `checks/released`.

mod command;
mod scripts;
mod transcript;

// Old programs may use what has since been deprecated, and they cannot follow new lints.
#[allow(deprecated, clippy::all)]
#[path = "../../0.1.0/mod.rs"]
mod v0_1_0;
