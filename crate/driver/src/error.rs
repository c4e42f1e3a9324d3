use core::fmt;

/// Why a driver's call failed. The call can be repeated, and the driver first puts the controller
/// back in step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error<E> {
    /// The interface reported an error.
    Bus(E),
    /// The busy flag stayed up for 10 ms.
    Timeout,
    /// An argument is one that the module does not have. Nothing was sent.
    OutOfRange,
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "bus error: {error:?}"),
            Self::Timeout => f.write_str("the display stays busy: check its supply, R/W and DB7"),
            Self::OutOfRange => f.write_str("an argument is out of this module's range"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}
