//! Finding the trees that match at an instruction. The index is built while mvm is compiled; hence the bare loops.

use super::handlers::{self, NO_GROUP, all_trees, leading_trees};
use super::trees::{Tree, Window};

#[derive(Clone, Copy)]
pub struct Candidate {
    pub tree: Tree,
    pub group: usize,
    pub number: usize,
    /// Whether another of its group may follow it in the same dispatch.
    pub leads: bool,
}

/// The best come first.
pub fn matches(window: Window) -> impl Iterator<Item = &'static Candidate> {
    let (op, next) = (window as u8, (window >> 16) as u8);
    let own = &CANDIDATES[STARTS[usize::from(op)]..STARTS[usize::from(op) + 1]];
    let from = |second: u8| &own[own.partition_point(|candidate| candidate.tree.start()[1] < second)..];
    let longer = from(next).iter().take_while(move |candidate| candidate.tree.start()[1] == next && next != u8::MAX);
    let single = own.iter().rev().take_while(|candidate| candidate.tree.length == 1);
    longer.chain(single).filter(move |candidate| candidate.tree.matches(window))
}

const COUNT: usize = {
    let (mut count, mut group) = (0, 0);
    while group <= NO_GROUP {
        (count, group) = (count + all_trees(group), group + 1);
    }
    count
};

/// By their first op, then by their second, and then the best first.
static CANDIDATES: [Candidate; COUNT] = {
    let mut candidates = [Candidate { tree: Tree::EMPTY, group: 0, number: 0, leads: false }; COUNT];
    let (mut count, mut group) = (0, 0);
    while group <= NO_GROUP {
        let (mut number, trees, leading) = (0, all_trees(group), leading_trees(group));
        while number < trees {
            candidates[count] =
                Candidate { tree: handlers::tree(group, number), group, number, leads: number < leading };
            (count, number) = (count + 1, number + 1);
        }
        group += 1;
    }
    sorted(&sorted(&sorted(&candidates, 2), 1), 0)
};

/// For each op, where those that start with it begin.
static STARTS: [usize; 257] = starts(&CANDIDATES, 0);

const fn digit(candidate: &Candidate, place: usize) -> usize {
    let [first, second] = candidate.tree.start();
    [first, second, u8::MAX - candidate.tree.merit() as u8][place] as usize
}

const fn starts(candidates: &[Candidate; COUNT], place: usize) -> [usize; 257] {
    let (mut starts, mut index) = ([0; 257], 0);
    while index < COUNT {
        starts[digit(&candidates[index], place) + 1] += 1;
        index += 1;
    }
    index = 1;
    while index < starts.len() {
        starts[index] += starts[index - 1];
        index += 1;
    }
    starts
}

/// One pass of a radix sort.
const fn sorted(candidates: &[Candidate; COUNT], place: usize) -> [Candidate; COUNT] {
    let (mut sorted, mut starts, mut index) = (*candidates, starts(candidates, place), 0);
    while index < COUNT {
        let start = &mut starts[digit(&candidates[index], place)];
        sorted[*start] = candidates[index];
        (*start, index) = (*start + 1, index + 1);
    }
    sorted
}
