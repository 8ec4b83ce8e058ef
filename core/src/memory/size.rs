//! What callers are told about memory.

use crate::problem::Error;

/// How many bytes of workspace an algorithm wants. The buffer needs no alignment.
///
/// Both are `usize::MAX` for dimensions past the limits or past the address space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct WorkspaceSize {
    /// A smaller workspace is refused.
    pub minimum: usize,
    /// With this much, the algorithm uses all of its methods.
    pub recommended: usize,
}

impl WorkspaceSize {
    pub(crate) const UNREACHABLE: Self = Self::new(u64::MAX, u64::MAX);

    /// Refuses a workspace below the minimum.
    pub(crate) fn admit(self, workspace: &[u8]) -> Result<(), Error> {
        let (needed, found) = (self.minimum, workspace.len());
        if found < needed { Err(Error::WorkspaceTooSmall { needed, found }) } else { Ok(()) }
    }

    pub(crate) const fn new(minimum: u64, recommended: u64) -> Self {
        const fn narrow(bytes: u64) -> usize {
            if bytes > usize::MAX as u64 { usize::MAX } else { bytes as usize }
        }
        Self { minimum: narrow(minimum), recommended: narrow(recommended) }
    }
}
