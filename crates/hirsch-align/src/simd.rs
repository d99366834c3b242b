//! Choosing an instruction set at run time.

use std::fmt;

use fearless_simd::{Level, Simd};

/// An instruction set for the kernels. All give the same results.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SimdLevel {
    /// The plain recurrence, one cell at a time.
    Scalar,
    /// SSE4.2: 128 bits.
    Sse,
    /// AVX2: 256 bits.
    Avx2,
    /// AVX-512 as of Ice Lake and Zen 4: 512 bits.
    Avx512,
    /// Arm NEON: 128 bits.
    Neon,
}

impl SimdLevel {
    /// The levels that this CPU has, from the slowest to the fastest.
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Scalar, Self::Sse, Self::Avx2, Self::Avx512, Self::Neon]
            .into_iter()
            .filter(|&level| Vectors::of(level).is_ok())
    }

    /// The fastest level that this CPU has.
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Scalar)
    }
}

impl fmt::Display for SimdLevel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Scalar => "scalar",
            Self::Sse => "sse",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
        })
    }
}

/// Work that is written once for every instruction set.
pub(crate) trait Kernel {
    type Output;

    /// Must be `#[inline(always)]`, as must all that it calls with vectors: only inlined code is
    /// compiled for the instruction set.
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// A vector instruction set, as a token that can only be made if the CPU has it.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Vectors {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Sse(fearless_simd::Sse4_2),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx2(fearless_simd::Avx2),
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
}

impl Vectors {
    /// The token for a level, or `None` for the scalar level. The error is a level that the CPU lacks.
    pub(crate) fn of(level: SimdLevel) -> Result<Option<Self>, SimdLevel> {
        let vectors = match level {
            SimdLevel::Scalar => return Ok(None),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            SimdLevel::Sse => Level::new().as_sse4_2().map(Self::Sse),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            SimdLevel::Avx2 => Level::new().as_avx2().map(Self::Avx2),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            SimdLevel::Avx512 => Level::new().as_avx512().map(Self::Avx512),
            #[cfg(target_arch = "aarch64")]
            SimdLevel::Neon => Level::new().as_neon().map(Self::Neon),
            _ => None,
        };
        vectors.map(Some).ok_or(level)
    }

    pub(crate) fn best() -> Option<Self> {
        Self::of(SimdLevel::best()).ok().flatten()
    }

    /// The size of a vector, in bytes.
    pub(crate) fn bytes(self) -> usize {
        struct Bytes;
        impl Kernel for Bytes {
            type Output = usize;

            #[inline(always)]
            fn run<S: Simd>(self, _: S) -> usize {
                size_of::<S::u8s>()
            }
        }
        self.run(Bytes)
    }

    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Sse(simd) => run_apart(simd, kernel),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx2(simd) => run_apart(simd, kernel),
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Self::Avx512(simd) => run_apart(simd, kernel),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(simd) => run_apart(simd, kernel),
        }
    }
}

/// Runs a kernel on some vectors, or without any one lane at a time.
pub(crate) fn run_on<K: Kernel>(vectors: Option<Vectors>, kernel: K) -> K::Output {
    match vectors {
        Some(vectors) => vectors.run(kernel),
        None => run_apart(fearless_simd::Fallback::new(), kernel),
    }
}

/// Runs a kernel in a function of its own, so that it gets all registers and is compiled only once.
#[inline(never)]
pub(crate) fn run_apart<S: Simd, K: Kernel>(simd: S, kernel: K) -> K::Output {
    simd.vectorize(
        #[inline(always)]
        || kernel.run(simd),
    )
}
