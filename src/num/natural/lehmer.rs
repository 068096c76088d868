//! Lehmer's method (TAOCP 4.5.2): run Euclid's algorithm on the leading bits, then apply all those steps in one pass.
//!
//! Here, as in `half_gcd`, steps stop before either number falls below `2^floor`. If the floor is above half of the
//! length, the steps are right whatever bits follow the leading ones.

use dashu_int::UBig;

/// Several steps, as the matrix that turns the reduced pair back into the original. Its determinant is 1.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Steps([[u64; 2]; 2]);

impl Steps {
    const NONE: Self = Self([[1, 0], [0, 1]]);

    /// Halves the length of two words.
    fn of_words([mut a, mut b]: [u64; 2]) -> Self {
        let least = 1 << (length((a | b).into()) / 2 + 1);
        let Self([[mut p, mut q], [mut r, mut s]]) = Self::NONE;
        if a.min(b) < least {
            return Self::NONE;
        }
        while a.abs_diff(b) >= least {
            if a > b {
                let times = (a - least) / b;
                (a, q, s) = (a - times * b, q + times * p, s + times * r);
            } else {
                let times = (b - least) / a;
                (b, p, r) = (b - times * a, p + times * q, r + times * s);
            }
        }
        Self([[p, q], [r, s]])
    }

    /// Nearly halves the length of two double words, in two rounds, since dividing single words is much faster.
    /// Every entry is below 2⁶³.
    fn of_double_words(mut pair: [u128; 2]) -> Self {
        let floor = length(pair[0] | pair[1]) / 2 + 1;
        let mut steps = Self::NONE;
        for _ in 0..2 {
            let [a, b] = pair;
            if length(a.min(b)) <= floor {
                break;
            }
            let dropped = droppable(length(a | b), floor, 64);
            let round = Self::of_words(pair.map(|value| (value >> dropped) as u64));
            let [[p, q], [r, s]] = round.0.map(|row| row.map(u128::from));
            pair =
                [s.wrapping_mul(a).wrapping_sub(q.wrapping_mul(b)), p.wrapping_mul(b).wrapping_sub(r.wrapping_mul(a))];
            steps = steps.then(round);
        }
        steps
    }

    fn then(self, Self([[p, q], [r, s]]): Self) -> Self {
        Self(self.0.map(|[x, y]| [x * p + y * r, x * q + y * s]))
    }

    /// Multiplies a pair of equal length by the inverse.
    fn reduce(self, [a, b]: &mut [Vec<u64>; 2]) {
        let [[p, q], [r, s]] = self.0;
        let times = |x: u64, y: u64| (u128::from(x) * u128::from(y)).cast_signed();
        let (mut first, mut second) = (0i128, 0i128);
        for (x, y) in a.iter_mut().zip(b.iter_mut()) {
            first = (first >> 64) + (times(s, *x) - times(q, *y));
            second = (second >> 64) + (times(p, *y) - times(r, *x));
            (*x, *y) = (first as u64, second as u64);
        }
        while a.last() == Some(&0) && b.last() == Some(&0) {
            a.pop();
            b.pop();
        }
    }

    /// Multiplies a row of a larger matrix by this one.
    fn extend(self, [a, b]: &mut [Vec<u64>; 2]) {
        let [[p, q], [r, s]] = self.0;
        let times = |x: u64, y: u64| u128::from(x) * u128::from(y);
        let (mut first, mut second) = (0u128, 0u128);
        for (x, y) in a.iter_mut().zip(b.iter_mut()) {
            first = (first >> 64) + times(p, *x) + times(r, *y);
            second = (second >> 64) + times(q, *x) + times(s, *y);
            (*x, *y) = (first as u64, second as u64);
        }
        if (first | second) >> 64 != 0 {
            a.push((first >> 64) as u64);
            b.push((second >> 64) as u64);
        }
    }
}

/// Takes steps until the leading bits settle no more, and records them in `matrix`.
pub fn reduce(pair: &mut [UBig; 2], floor: usize, matrix: &mut [[UBig; 2]; 2]) {
    let mut words = to_words(pair);
    let mut rows = matrix.each_ref().map(to_words);
    while let Some(leading) = leading_bits(&words, floor) {
        let steps = Steps::of_double_words(leading);
        if steps == Steps::NONE {
            break;
        }
        steps.reduce(&mut words);
        for row in &mut rows {
            steps.extend(row);
        }
    }
    *pair = from_words(&words);
    *matrix = rows.each_ref().map(from_words);
}

/// How many low bits to leave out, so that at most `width` remain and halving those stays above the floor.
pub fn droppable(length: usize, floor: usize, width: usize) -> usize {
    length.saturating_sub(width).max((2 * floor + 1).saturating_sub(length))
}

fn leading_bits(pair: &[Vec<u64>; 2], floor: usize) -> Option<[u128; 2]> {
    let top = pair[0].len().checked_sub(1)?;
    let bits = 64 * top + length((pair[0][top] | pair[1][top]).into());
    let dropped = droppable(bits, floor, 128);
    Some(pair.each_ref().map(|words| {
        let word = |index: usize| u128::from(words.get(dropped / 64 + index).copied().unwrap_or(0));
        word(0) >> (dropped % 64) | (word(2) << 64 | word(1)) << (64 - dropped % 64)
    }))
}

fn length(value: u128) -> usize {
    (u128::BITS - value.leading_zeros()) as usize
}

/// Of equal length. By way of bytes, since `dashu-int` has shorter words on 32-bit hosts.
fn to_words(pair: &[UBig; 2]) -> [Vec<u64>; 2] {
    let bytes = pair.each_ref().map(|value| value.to_le_bytes().into_vec());
    let count = bytes[0].len().max(bytes[1].len()).div_ceil(8);
    bytes.map(|mut bytes| {
        bytes.resize(8 * count, 0);
        bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect()
    })
}

fn from_words(pair: &[Vec<u64>; 2]) -> [UBig; 2] {
    pair.each_ref().map(|words| {
        let bytes: Vec<[u8; 8]> = words.iter().map(|word| word.to_le_bytes()).collect();
        UBig::from_le_bytes(bytes.as_flattened())
    })
}
