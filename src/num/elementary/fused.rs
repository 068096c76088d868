//! Choosing between the two builds of a function: with the processor's fused multiply-add, or without.
//!
//! Both round correctly, and so give the same bits.

/// Defines a function that calls `$generic::<FUSED>`, which must be `#[inline(always)]`.
macro_rules! fused_if_possible {
    ($(#[$attribute:meta])* pub fn $name:ident($($argument:ident),*) -> $result:ty = $generic:ident) => {
        $(#[$attribute])*
        #[inline]
        #[cfg_attr(target_arch = "x86_64", allow(unsafe_code))]
        pub fn $name($($argument: f64),*) -> $result {
            #[inline(never)]
            fn portable($($argument: f64),*) -> $result {
                $generic::<{ cfg!(target_arch = "aarch64") }>($($argument),*)
            }
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("fma") {
                #[target_feature(enable = "fma")]
                fn fused($($argument: f64),*) -> $result {
                    $generic::<true>($($argument),*)
                }
                // SAFETY: the processor has just been found to have the feature.
                return unsafe { fused($($argument),*) };
            }
            portable($($argument),*)
        }
    };
}

pub(super) use fused_if_possible;
