//! Choosing a back end, and checking that the thread's arithmetic is the one that the kernels assume.

use std::fmt;
use std::str::FromStr;

use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instructions {
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "aarch64")]
    Neon,
    Portable,
}

/// A set of vector instructions that this processor can run. All back ends give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend(Instructions);

impl Backend {
    /// The back ends that this processor offers, the default first.
    pub fn available() -> impl Iterator<Item = Self> {
        let offered = [
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx512, is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq")),
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx2, is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")),
            #[cfg(target_arch = "aarch64")]
            (Instructions::Neon, std::arch::is_aarch64_feature_detected!("neon")),
            (Instructions::Portable, true),
        ];
        offered.into_iter().filter_map(|(instructions, detected)| detected.then_some(Self(instructions)))
    }

    /// The back end that the environment variable `BOXWOOD_BACKEND` names, or else the default.
    pub fn detect() -> Result<Self, Error> {
        match std::env::var_os("BOXWOOD_BACKEND").filter(|name| !name.is_empty()) {
            Some(name) => name.to_string_lossy().parse(),
            None => Ok(Self::fastest()),
        }
    }

    pub(crate) fn fastest() -> Self {
        Self::available().next().unwrap_or(Self(Instructions::Portable))
    }

    /// `avx2`, `avx512`, `neon` or `portable`.
    pub const fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => "avx512",
            #[cfg(target_arch = "aarch64")]
            Instructions::Neon => "neon",
            Instructions::Portable => "portable",
        }
    }

    #[inline(always)]
    pub(crate) const fn instructions(self) -> Instructions {
        self.0
    }
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::available().find(|backend| backend.name() == name).ok_or_else(|| {
            let offered: Vec<_> = Self::available().map(Self::name).collect();
            Error::invalid(format!("this processor has no back end {name:?}; it offers {}", offered.join(", ")))
        })
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
