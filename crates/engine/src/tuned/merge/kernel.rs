//! Which vector instructions to use.

use std::sync::LazyLock;

use fearless_simd::Level;

/// The environment variable that names the widest instructions to use.
const CEILING: &str = "KNEAR_KERNEL";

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

    /// The last one, or the one that the environment names.
    pub(crate) fn fastest() -> Self {
        static FASTEST: LazyLock<Kernel> = LazyLock::new(|| {
            let name = std::env::var(CEILING).unwrap_or_default();
            let is_named = |kernel: &Kernel| format!("{:?}", kernel.0).eq_ignore_ascii_case(&name);
            let kernel = Kernel::available().find(is_named).or(Kernel::available().last());
            kernel.unwrap_or(Kernel(Instructions::Portable))
        });
        *FASTEST
    }

    /// The instructions for dense rows. The portable ones are the target's own: SSE2, or NEON.
    pub(crate) fn level(self) -> Level {
        match self.0 {
            Instructions::Portable => Level::baseline(),
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => Level::new().as_avx2().map_or(Level::new(), Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => Level::new(),
        }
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
