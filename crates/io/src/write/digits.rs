//! Numbers as text, fast: a table has millions.

use std::io::Write;

use knear_graph::Weight;

const SIGNIFICANT: usize = 12;
const EIGHT_DIGITS: u64 = 100_000_000;
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The powers of ten that are floats exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// The digits of a number below 10⁸, one in each byte, the first in the lowest. Each step halves
/// all lanes at once, dividing by a multiplication and a shift.
#[inline(always)]
fn spread(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let high = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = high | ((fours - 100 * high) << 16);
    let high = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    high | ((twos - 10 * high) << 8)
}

/// Appends the first `len` bytes. Copying all and then cutting back needs no call to `memcpy`.
#[inline(always)]
pub(super) fn push_first<const N: usize>(text: &mut Vec<u8>, bytes: &[u8; N], len: usize) {
    let end = text.len() + len;
    text.extend_from_slice(bytes);
    text.truncate(end);
}

#[inline(always)]
pub(super) fn push_whole(text: &mut Vec<u8>, number: u64) {
    if number >= EIGHT_DIGITS {
        return push_long(text, number);
    }
    let digits = spread(number);
    let leading_zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    push_first(text, &((digits | ZEROS) >> (8 * leading_zeros)).to_le_bytes(), 8 - leading_zeros);
}

fn push_long(text: &mut Vec<u8>, number: u64) {
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// A rank, which is nearly always small, and the delimiter.
#[inline(always)]
pub(super) fn push_rank(text: &mut Vec<u8>, rank: u64, delimiter: u8) {
    if rank < 10 {
        text.extend_from_slice(&[b'0' + rank as u8, delimiter]);
    } else {
        push_whole(text, rank);
        text.push(delimiter);
    }
}

/// A whole number exactly; a float to 12 significant digits, with no exponent or trailing zeros.
#[inline(always)]
pub(super) fn push_distance<W: Weight>(text: &mut Vec<u8>, distance: W) {
    if W::IS_WHOLE {
        push_whole(text, distance.to_key())
    } else {
        push_rounded(text, distance.to_f64())
    }
}

/// Text that reads back as the very same weight.
#[inline(always)]
pub(super) fn push_exact<W: Weight>(text: &mut Vec<u8>, weight: W) {
    if W::IS_WHOLE {
        push_whole(text, weight.to_key());
    } else {
        // Unlike `Display`, this gives large floats an exponent, so they do not pass for integers.
        write!(text, "{weight:?}").expect("a vector takes any write");
    }
}

fn push_rounded(text: &mut Vec<u8>, float: f64) {
    if float == 0.0 {
        return text.push(b'0');
    }
    let (significand, exponent) = round_quickly(float).unwrap_or_else(|| round_exactly(float));
    let (high, low) = (spread(significand / EIGHT_DIGITS), spread(significand % EIGHT_DIGITS));
    let digits = u128::from(high >> 32) | u128::from(low) << 32;
    let len = 16 - digits.leading_zeros() as usize / 8;
    let digits = digits | u128::from_le_bytes([b'0'; 16]);
    match usize::try_from(exponent).map(|exponent| exponent + 1) {
        Err(_) => {
            text.extend_from_slice(b"0.");
            text.resize(text.len() + exponent.unsigned_abs() as usize - 1, b'0');
            push_first(text, &digits.to_le_bytes(), len);
        }
        Ok(before_point) if before_point < len => {
            push_first(text, &digits.to_le_bytes(), before_point);
            text.push(b'.');
            push_first(text, &(digits >> (8 * before_point)).to_le_bytes(), len - before_point);
        }
        Ok(before_point) => {
            push_first(text, &digits.to_le_bytes(), len);
            text.resize(text.len() + before_point - len, b'0');
        }
    }
}

/// The 12 leading digits, and the power of ten of the first; none where one product cannot tell.
fn round_quickly(float: f64) -> Option<(u64, i32)> {
    let binary_exponent = (float.to_bits() >> 52) as i32 - 1023;
    // 1233 / 4096 is near log10(2), so this is right or one too low.
    let estimate = (binary_exponent * 1233) >> 12;
    let scaled = |exponent: i32| Some(float * POWERS.get(usize::try_from(11 - exponent).ok()?)?);
    let exponent = estimate + i32::from(scaled(estimate)? >= POWERS[SIGNIFICANT]);
    let scaled = scaled(exponent)?;
    let rounded = (scaled + 0.5) as i64;
    // The product is off by less than 0.0001, which matters only next to a half.
    let is_clear = (scaled - rounded as f64).abs() < 0.499;
    let has_12_digits = (POWERS[SIGNIFICANT - 1]..POWERS[SIGNIFICANT] - 1.0).contains(&scaled);
    (is_clear && has_12_digits).then_some((rounded as u64, exponent))
}

#[cold]
fn round_exactly(float: f64) -> (u64, i32) {
    let text = format!("{float:.*e}", SIGNIFICANT - 1).replace('.', "");
    let parsed = text.split_once('e').and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
    parsed.expect("a finite float prints as digits and an exponent")
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    fn text<W: Weight>(distance: W) -> String {
        let mut text = Vec::new();
        push_distance(&mut text, distance);
        String::from_utf8(text).unwrap()
    }

    /// A float of 12 digits prints as just those, and `Display` uses no exponent.
    fn plain(float: f64) -> String {
        format!("{float:.11e}").parse::<f64>().unwrap().to_string()
    }

    #[test]
    fn whole_numbers_print_as_the_standard_library_prints_them() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(1);
        let edges = (0..20).flat_map(|power| [10u64.pow(power) - 1, 10u64.pow(power)]);
        let drawn = (0..50_000).map(|_| random.random::<u64>() >> random.random_range(0..64));
        for number in (0..20_000).chain(edges).chain(drawn).chain([u64::MAX]) {
            assert_eq!(text(number), number.to_string());
        }
    }

    #[test]
    fn floats_print_as_a_plain_formatter_prints_them() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(2);
        let mut floats =
            vec![0.0, 0.1 + 0.2, 999_999_999_999.5, 0.999_999_999_999_6, 1e300, 1e-300];
        for power in -25..25 {
            let unit = 10f64.powi(power);
            floats.extend([unit.next_down(), unit, unit.next_up()]);
            for _ in 0..400 {
                let half = random.random_range(1e11f64..1e12).floor() + 0.5;
                let short = f64::from(random.random_range(1..100_000));
                floats.extend([random.random::<f64>() * unit, half * unit, short * unit]);
            }
        }
        for float in floats {
            assert_eq!(text(float), plain(float), "{float:e}");
        }
    }
}
