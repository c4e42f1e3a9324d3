//! What stops the command.

use std::io;

/// Why the command stops with status 2.
pub enum Failure {
    /// Ready to print.
    Message(String),
    Output(io::Error),
}

impl Failure {
    pub fn new(cause: impl std::fmt::Display) -> Self {
        Self::Message(format!("error: {cause}"))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
