//! Arithmetic with more to it than one processor instruction.

use crate::ir::{Operator, Type};
use crate::vm::slow_path::overflow;
use crate::vm::{Fault, fault};

/// Toward zero, if the result fits 64 bits.
#[inline(always)]
pub fn truncate(value: f64) -> Option<i64> {
    (value >= i64::MIN as f64 && value < i64::MAX as f64).then_some(value as i64)
}

#[inline(always)]
pub fn to_integer(value: f64, exact: bool) -> Option<i64> {
    truncate(value).filter(|&whole| !exact || whole as f64 == value)
}

/// A division by zero gives what is not finite, and so fits no integer.
#[inline(always)]
pub fn in_floats(a: i64, b: i64, operator: Operator) -> f64 {
    match operator {
        Operator::Divide => a as f64 / b as f64,
        Operator::Add => a as f64 + b as f64,
        Operator::Subtract => a as f64 - b as f64,
        _ => a as f64 * b as f64,
    }
}

#[inline(always)]
pub fn to_single(value: f64) -> Option<f32> {
    Some(value as f32).filter(|single| single.is_finite() || !value.is_finite())
}

#[inline(always)]
pub fn shift_count(count: i64) -> Option<u32> {
    (0..64).contains(&count).then_some(count as u32)
}

/// Most remainders are of whole numbers, where integer division is many times faster than `fmod`.
#[inline(never)]
pub fn float_remainder(a: f64, b: f64) -> f64 {
    const EXACT: f64 = (1_u64 << 53) as f64;
    let (whole_a, whole_b) = (a as i64, b as i64);
    let are_whole = whole_a as f64 == a && whole_b as f64 == b && a.abs() < EXACT && b.abs() < EXACT;
    match whole_a.checked_rem(whole_b) {
        Some(remainder) if are_whole => (remainder as f64).copysign(a),
        _ => a % b,
    }
}

/// Adding a half first would round 0.49999999999999994 up.
pub fn round_half_up(value: f64) -> f64 {
    let below = value.floor();
    if value - below >= 0.5 { below + 1.0 } else { below }
}

pub fn fraction(value: f64, ty: Type) -> f64 {
    rounded_to(ty, value - value.floor())
}

fn rounded_to(ty: Type, value: f64) -> f64 {
    if ty == Type::F32 { f64::from(value as f32) } else { value }
}

pub fn power(base: u64, exponent: u64, ty: Type) -> Result<u64, Fault> {
    if ty.is_float() {
        let (base, exponent) = (f64::from_bits(base), f64::from_bits(exponent));
        let result = match exponent {
            2.0 => base * base,
            0.5 if base > 0.0 => base.sqrt(),
            _ => crate::sys::maths::power(base, exponent),
        };
        return Ok(rounded_to(ty, result).to_bits());
    }
    let (base, exponent) = (base as i64, exponent as i64);
    if exponent < 0 {
        return Err(fault!(NegativeExponent, exponent = exponent));
    }
    // Past 64, only 0, 1 and -1 do not overflow, and for them only the exponent's parity counts.
    let exponent = if exponent > 64 { 64 + exponent % 2 } else { exponent };
    let (min, max) = ty.limits();
    let result = base.checked_pow(exponent as u32).filter(|result| (min..=max).contains(result));
    result.map(|result| result as u64).ok_or_else(|| overflow(ty))
}

/// The value that a text spells. Spaces around a number or a truth value are ignored.
pub fn parse(text: &str, ty: Type) -> Option<u64> {
    let trimmed = text.trim();
    match ty {
        Type::BOOL => trimmed.parse::<bool>().ok().map(u64::from),
        Type::CHAR => text.parse::<char>().ok().map(u64::from),
        Type::F32 | Type::F64 => {
            let is_plain = trimmed.bytes().all(|byte| byte.is_ascii_digit() || b"+-.".contains(&byte));
            let value = if ty == Type::F32 { trimmed.parse::<f32>().map(f64::from) } else { trimmed.parse() };
            value.ok().filter(|value| is_plain && value.is_finite()).map(f64::to_bits)
        }
        _ => {
            let (min, max) = ty.limits();
            trimmed.parse::<i64>().ok().filter(|value| (min..=max).contains(value)).map(|value| value as u64)
        }
    }
}
