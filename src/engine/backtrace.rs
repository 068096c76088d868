//! The calls that led to an error, with those that the optimiser has inlined put back.

use crate::bytecode::{Module, Pc};
use crate::ir::{self, Inst};
use crate::source::{LineColumn, Source, quote};

/// A longer chain is shown without its middle.
const MAX_SHOWN: usize = 10;

/// The functions as the source has them, in its order. A function calls only earlier ones.
#[derive(Default)]
pub struct CallGraph(Vec<Definition>);

struct Definition {
    name: String,
    /// The last place in it.
    end: LineColumn,
    callees: Vec<usize>,
}

impl CallGraph {
    pub fn new(program: &ir::Program, source: &Source) -> Self {
        let definition = |function: &ir::Function| {
            let callee = |inst: &Inst| {
                if let Inst::Call(call) = *inst { Some(function.calls[call].function.index()) } else { None }
            };
            let mut callees: Vec<usize> = function.insts.iter().filter_map(callee).collect();
            callees.sort_unstable();
            callees.dedup();
            let end = source.locate(function.places.iter().copied().max().unwrap_or_default());
            Definition { name: function.name.clone(), end, callees }
        };
        Self(if program.functions.len() > 1 { program.functions.iter().map(definition).collect() } else { Vec::new() })
    }

    /// `stack` has the instruction and the function of each call under way. `None` if no call led to `pc`.
    pub fn describe(&self, module: &Module, stack: &[(Pc, u32)], pc: Pc) -> Option<String> {
        let mut chain: Vec<String> = match self.0.len().checked_sub(1) {
            Some(entry) => {
                let sites = stack.iter().map(|&(call, _)| call).chain([pc]);
                let positions = module.all_positions();
                let waypoints = sites.map(|site| self.0.partition_point(|function| function.end < positions[site]));
                let label = |index: usize| format!("{} (line {})", quote(&self.0[index].name), self.0[index].end.line);
                self.route(entry, waypoints)
                    .into_iter()
                    .map(|stop| stop.map_or_else(|| "…".to_owned(), label))
                    .collect()
            }
            None => {
                let callees = stack.iter().map(|&(_, routine)| &module.routines[routine as usize]);
                std::iter::once(module.entry()).chain(callees).map(|routine| quote(&routine.name)).collect()
            }
        };
        if chain.len() > MAX_SHOWN {
            chain.splice(MAX_SHOWN / 2..chain.len() - MAX_SHOWN / 2, ["…".to_owned()]);
        }
        (chain.len() > 1).then(|| format!("the calls that led here: {}", chain.join(" → ")))
    }

    /// The functions from `entry` through each waypoint, with `None` for a stretch that could have gone several ways.
    fn route(&self, entry: usize, waypoints: impl Iterator<Item = usize>) -> Vec<Option<usize>> {
        let mut route = vec![Some(entry)];
        let mut here = entry;
        for goal in waypoints {
            if goal >= here {
                continue;
            }
            // Whether each function from the goal on leads to it.
            let mut leads = vec![true];
            let ways_on = |from: usize, leads: &[bool]| -> Vec<usize> {
                self.0[from].callees.iter().copied().filter(|&callee| callee >= goal && leads[callee - goal]).collect()
            };
            for function in goal + 1..here {
                leads.push(!ways_on(function, &leads).is_empty());
            }
            while here != goal {
                here = if let [only] = ways_on(here, &leads)[..] {
                    only
                } else {
                    route.push(None);
                    goal
                };
                route.push(Some(here));
            }
        }
        route
    }
}
