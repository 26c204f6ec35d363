//! The three statuses, and the error that carries the two bad ones.

use std::borrow::Cow;
use std::fmt;

/// How an update ended. The numbers are those of the C interface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(i32)]
pub enum Status {
    /// The outputs are written.
    #[default]
    Success = 0,
    /// This increment cannot be done, but a smaller one may.
    Cutback = 1,
    /// No smaller increment can help: the constants, the state or the call is wrong.
    Invalid = 2,
}

/// Why a material was refused, or an update was not done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    status: Status,
    message: Cow<'static, str>,
}

impl Error {
    pub(crate) const CUTBACK: Self = Self {
        status: Status::Cutback,
        message: Cow::Borrowed(
            "the increment cannot be done: det F is not positive, a number is not finite, the return does not \
             converge, or the plastic spin turns by more than 0.05 rad",
        ),
    };

    pub(crate) const CORRUPT_STATE: Self = Self {
        status: Status::Invalid,
        message: Cow::Borrowed(
            "the state is corrupt: all entries must be finite, the first not negative, and the next nine plus \
             the identity must have a positive determinant; all zeros is the virgin state",
        ),
    };

    #[cold]
    pub(crate) fn invalid(message: impl Into<Cow<'static, str>>) -> Self {
        Self { status: Status::Invalid, message: message.into() }
    }

    /// [`Status::Cutback`] or [`Status::Invalid`].
    pub fn status(&self) -> Status {
        self.status
    }
}

impl Status {
    /// The result of a single point that ended so.
    #[inline]
    pub(crate) fn into_result(self) -> Result<(), Error> {
        match self {
            Self::Success => Ok(()),
            Self::Cutback => Err(Error::CUTBACK),
            Self::Invalid => Err(Error::CORRUPT_STATE),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
