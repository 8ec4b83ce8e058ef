//! How much memory each search gets.

use std::str::FromStr;

use anyhow::{Context, Result, anyhow};
use gapfit_core::WorkspaceSize;
use memmap2::MmapMut;

/// Bytes beyond the recommended size go to larger knapsack tables.
const DESKTOP_EXTRA: usize = 512 << 10;
/// Under rules they go to the trees, which touch only what they use.
const EXTRA_FOR_RULES: usize = 24 << 20;

/// The values of `--workspace`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Workspace {
    /// The recommended size and some more.
    #[default]
    Roomy,
    /// The least that the algorithm accepts.
    Minimum,
    /// The size at which the algorithm uses all of its methods.
    Recommended,
    /// This many bytes.
    Bytes(usize),
}

impl Workspace {
    /// The size in bytes.
    pub fn bytes(self, size: WorkspaceSize, has_rules: bool) -> usize {
        match self {
            Self::Roomy if has_rules => size.recommended.saturating_add(EXTRA_FOR_RULES),
            Self::Roomy => size.recommended.saturating_add(DESKTOP_EXTRA),
            Self::Minimum => size.minimum,
            Self::Recommended => size.recommended,
            Self::Bytes(bytes) => bytes,
        }
    }
}

impl FromStr for Workspace {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(match text {
            "minimum" => Self::Minimum,
            "recommended" => Self::Recommended,
            _ => Self::Bytes(
                text.parse()
                    .ok()
                    .context("expected a number of bytes, `minimum` or `recommended`")?,
            ),
        })
    }
}

/// Zeroed memory, or an error in place of an abort.
pub fn allocate(bytes: usize) -> Result<MmapMut> {
    let memory = MmapMut::map_anon(bytes).map_err(|_| {
        anyhow!("there is no memory for a workspace of {bytes} bytes: try `--workspace minimum`")
    })?;
    // Large pages spare a large search most of its page faults. It does as well without them.
    #[cfg(target_os = "linux")]
    memory.advise(memmap2::Advice::HugePage).ok();
    Ok(memory)
}
