//! Halves the length of a pair of numbers and keeps their gcd, in the time of a few multiplications for each level of
//! recursion. The method is Niels Möller's, from "On Schönhage's algorithm and subquadratic integer gcd computation".

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::alarm::{Alarm, Stoppable};
use super::lehmer;
use super::product::product;
use super::quotient::divide;
use super::threshold::RECURSIVE_HALVING;

pub type Pair = [UBig; 2];
/// Turns a reduced pair back into the original. Its determinant is 1.
type Matrix = [Pair; 2];

const IDENTITY: Matrix = [[UBig::ONE, UBig::ZERO], [UBig::ZERO, UBig::ONE]];

/// Halves what is above the lowest `dropped` bits, and carries the same steps over to those.
pub fn halve_leading(pair: &mut Pair, dropped: usize, alarm: &Alarm) -> Stoppable<Matrix> {
    let [(a, high_a), (b, high_b)] = std::mem::take(pair).map(|value| value.split_bits(dropped));
    let mut high = [high_a, high_b];
    let matrix = halve(&mut high, alarm)?;
    let ([[p, q], [r, s]], [high_a, high_b]) = (&matrix, high);
    *pair = [
        (high_a << dropped) + product(s, &a, alarm)? - product(q, &b, alarm)?,
        (high_b << dropped) + product(p, &b, alarm)? - product(r, &a, alarm)?,
    ];
    Ok(matrix)
}

/// Takes steps until the next would bring a number below `2^floor`, which is just over half of their length.
fn halve(pair: &mut Pair, alarm: &Alarm) -> Stoppable<Matrix> {
    let start = length(pair);
    let floor = start / 2 + 1;
    let mut matrix = IDENTITY;
    if pair.iter().any(|value| value.bit_len() <= floor) {
        return Ok(matrix);
    }
    if start < RECURSIVE_HALVING {
        loop {
            lehmer::reduce(pair, floor, &mut matrix);
            if !step(pair, floor, &mut matrix, alarm)? {
                return Ok(matrix);
            }
        }
    }
    matrix = halve_leading(pair, start / 2, alarm)?;
    while length(pair) > 3 * start / 4 + 1 {
        if !step(pair, floor, &mut matrix, alarm)? {
            return Ok(matrix);
        }
    }
    if length(pair) > floor + 2 {
        let second = halve_leading(pair, lehmer::droppable(length(pair), floor, usize::MAX), alarm)?;
        matrix = [times(&matrix[0], &second, alarm)?, times(&matrix[1], &second, alarm)?];
    }
    while step(pair, floor, &mut matrix, alarm)? {}
    Ok(matrix)
}

/// Takes the smaller number from the larger as often as the floor allows. False if that is not once.
fn step(pair: &mut Pair, floor: usize, matrix: &mut Matrix, alarm: &Alarm) -> Stoppable<bool> {
    let (larger, smaller) = if pair[0] > pair[1] { (0, 1) } else { (1, 0) };
    let least = UBig::ONE << floor;
    let spare = &pair[larger] - &least;
    if spare < pair[smaller] {
        return Ok(false);
    }
    let (whole, rest) = divide(&spare, &pair[smaller], alarm)?;
    pair[larger] = rest + least;
    for row in matrix {
        row[smaller] += product(&row[larger], &whole, alarm)?;
    }
    Ok(true)
}

fn times([x, y]: &Pair, [[p, q], [r, s]]: &Matrix, alarm: &Alarm) -> Stoppable<Pair> {
    Ok([product(x, p, alarm)? + product(y, r, alarm)?, product(x, q, alarm)? + product(y, s, alarm)?])
}

pub fn length([a, b]: &Pair) -> usize {
    a.bit_len().max(b.bit_len())
}
