//! Prefetching. An index is far larger than the cache, and is read at random.

/// Starts to fetch an item, if there is one.
#[inline(always)]
pub fn prefetch<T: Copy>(item: Option<&T>) {
    let Some(item) = item else { return };
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
        return hint(sse2, std::ptr::from_ref(item).cast());
    }
    std::hint::black_box(*item);
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn hint(_sse2: Sse2, address: *const i8) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address);
    }
);
