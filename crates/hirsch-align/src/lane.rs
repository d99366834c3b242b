//! The integer types of vector lanes, and a table lookup in all lanes at once.

use fearless_simd::prelude::*;
use fearless_simd::{SimdIntElement, u8x16};

use crate::alphabet::CODES;

/// A signed integer in a vector lane.
pub(crate) trait Lane: SimdIntElement + Into<i64> + Send + Sync + 'static {
    const MIN: Self;
    const MAX: Self;

    /// The widest vector of this type that the instruction set has.
    type Vector<S: Simd>: SimdInt<S, Element = Self, ByteVector = S::u8s>;

    /// Converts by truncation, keeping the low bits.
    fn wrap(value: i64) -> Self;
}

macro_rules! lanes {
    ($($lane:ident in $vector:ident),*) => {$(
        impl Lane for $lane {
            const MIN: Self = $lane::MIN;
            const MAX: Self = $lane::MAX;

            type Vector<S: Simd> = S::$vector;

            #[inline(always)]
            fn wrap(value: i64) -> Self {
                value as Self
            }
        }
    )*};
}

lanes!(i8 in i8s, i16 in i16s, i32 in i32s);

#[inline(always)]
pub(crate) fn splat<S: Simd, L: Lane>(simd: S, value: i64) -> L::Vector<S> {
    L::Vector::<S>::splat(simd, L::wrap(value))
}

/// One signed byte for each letter code, to be looked up in all lanes at once.
#[derive(Clone, Copy)]
pub(super) struct Lookup<S: Simd> {
    low: S::u8s,
    high: S::u8s,
}

impl<S: Simd> Lookup<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, values: &[i8; CODES]) -> Self {
        let bytes = values.map(i8::cast_unsigned);
        Self {
            low: S::u8s::block_splat(u8x16::from_slice(simd, &bytes[..16])),
            high: S::u8s::block_splat(u8x16::from_slice(simd, &bytes[16..])),
        }
    }

    /// Looks up each lane's value. The lane's letter code must be in every one of its bytes.
    #[inline(always)]
    pub(super) fn get<L: Lane>(self, codes: S::u8s) -> L::Vector<S> {
        let low = self.low.swizzle_dyn_within_blocks(codes & 15);
        let high = self.high.swizzle_dyn_within_blocks(codes & 15);
        let values = L::Vector::<S>::from_bytes(codes.simd_gt(15).select(high, low));
        if size_of::<L>() == 1 { values } else { values >> (8 * size_of::<L>() as u32 - 8) }
    }
}
