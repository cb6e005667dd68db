//! What the C library computes, and IEEE 754 does not fix to the last digit.

#[inline]
pub fn power(base: f64, exponent: f64) -> f64 {
    base.powf(exponent)
}
