//! What the C library computes, and IEEE 754 does not fix to the last digit.

/// MinGW's `pow` is often a digit off, and a program must print on Windows what its teacher's Linux expects. This one
/// rounds correctly, as glibc's nearly always does.
#[inline]
pub fn power(base: f64, exponent: f64) -> f64 {
    pxfm::f_pow(base, exponent)
}
