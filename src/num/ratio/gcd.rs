//! Greatest common divisors. `num-bigint` has only the binary method, which takes a pass over both numbers per bit.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

#[inline]
pub fn word_gcd(a: u64, b: u64) -> u64 {
    match (a.min(b), a.max(b)) {
        (1, _) => 1,
        (0, larger) => larger,
        // One division evens out the sizes, which the binary method would do a bit at a time.
        (smaller, larger) => smaller.gcd(&(larger % smaller)),
    }
}

/// Factors of two are taken out first, so that a binary fraction's denominator leaves next to nothing to work on.
pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    match a.trailing_zeros().zip(b.trailing_zeros()) {
        Some((a_twos, b_twos)) if a_twos.max(b_twos) >= 64 => {
            lehmer(&(a >> a_twos), &(b >> b_twos)) << a_twos.min(b_twos)
        }
        _ => lehmer(a, b),
    }
}

/// Lehmer's method (TAOCP 4.5.2): runs Euclid on the leading words, then applies all those steps in one pass.
fn lehmer(a: &BigUint, b: &BigUint) -> BigUint {
    let (larger, smaller) = if a < b { (b, a) } else { (a, b) };
    if let Some(word) = smaller.to_u64() {
        return gcd_with_word(larger, word);
    }
    let (mut larger, mut smaller) = (smaller.to_u64_digits(), (larger % smaller).to_u64_digits());
    while smaller.len() > 1 {
        match Cofactors::from_leading_bits(&larger, &smaller) {
            Some(cofactors) => cofactors.apply(&mut larger, &mut smaller),
            None => {
                let rest = (from_words(&larger) % from_words(&smaller)).to_u64_digits();
                larger = std::mem::replace(&mut smaller, rest);
            }
        }
    }
    gcd_with_word(&from_words(&larger), smaller.first().copied().unwrap_or(0))
}

fn gcd_with_word(big: &BigUint, word: u64) -> BigUint {
    match word {
        0 => big.clone(),
        1 => BigUint::one(),
        _ => word_gcd(word, (big % word).to_u64().expect("it is below a word")).into(),
    }
}

fn from_words(words: &[u64]) -> BigUint {
    BigUint::new(words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect())
}

/// Several steps of Euclid's algorithm, as a matrix. The two entries of a row have opposite signs.
struct Cofactors([[i64; 2]; 2]);

impl Cofactors {
    /// `None` if the leading bits do not settle even one quotient.
    fn from_leading_bits(larger: &[u64], smaller: &[u64]) -> Option<Self> {
        let top = larger.len() - 1;
        // 62 bits, so that no sum below overflows.
        let leading = |words: &[u64]| {
            let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
            ((word(top) << 64 | word(top - 1)) << larger[top].leading_zeros() >> 66) as i64
        };
        let (mut x, mut y) = (leading(larger), leading(smaller));
        let [[mut a, mut b], [mut c, mut d]] = [[1, 0], [0, 1]];
        while y + c != 0 && y + d != 0 {
            // The true quotient lies between these two.
            let quotient = (x + a) / (y + c);
            if quotient != (x + b) / (y + d) {
                break;
            }
            (a, c) = (c, a - quotient * c);
            (b, d) = (d, b - quotient * d);
            (x, y) = (y, x - quotient * y);
        }
        (b != 0).then_some(Self([[a, b], [c, d]]))
    }

    fn apply(&self, larger: &mut Vec<u64>, smaller: &mut Vec<u64>) {
        smaller.resize(larger.len(), 0);
        let mut carries = [0i128; 2];
        for (x, y) in larger.iter_mut().zip(smaller.iter_mut()) {
            for (carry, [of_x, of_y]) in carries.iter_mut().zip(self.0) {
                *carry = (*carry >> 64) + i128::from(of_x) * i128::from(*x) + i128::from(of_y) * i128::from(*y);
            }
            [*x, *y] = carries.map(|carry| carry as u64);
        }
        for words in [larger, smaller] {
            while words.pop_if(|word| *word == 0).is_some() {}
        }
    }
}
