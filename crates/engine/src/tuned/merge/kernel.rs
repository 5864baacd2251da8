//! Which vector instructions to use.

/// A set of row kernels. All give the same results.
///
/// Holding one proves that this processor can run it.
#[derive(Clone, Copy, Debug)]
pub struct Kernel(Instructions);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::tuned) enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// With all that `has_avx512` asks for.
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Kernel {
    /// The kernels that this processor can run, from the portable one to the fastest.
    pub fn available() -> impl Iterator<Item = Self> {
        let supported = [
            Some(Instructions::Portable),
            #[cfg(target_arch = "x86_64")]
            is_x86_feature_detected!("avx2").then_some(Instructions::Avx2),
            #[cfg(target_arch = "x86_64")]
            has_avx512().then_some(Instructions::Avx512),
        ];
        supported.into_iter().flatten().map(Self)
    }

    pub(in crate::tuned) fn fastest() -> Self {
        Self::available().last().unwrap_or(Self(Instructions::Portable))
    }

    pub(in crate::tuned) fn instructions(self) -> Instructions {
        self.0
    }
}

#[cfg(target_arch = "x86_64")]
fn has_avx512() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("popcnt")
}
