//! Carries a macro's symbol from block to block, beside the float that holds it.
//!
//! A macro that is only ever given words of the source then needs no unpacking at each test, and range analysis
//! sees that the word is of the kind that the test expects.

use rustc_hash::FxHashMap;

use crate::native::flow::BlockId;
use crate::native::ir::{Editor, Function, Kind, Type, Value};
use crate::op::Op;

const UNPACK: Kind = Kind::Apply(Op::MacroSymbol);

pub fn run(function: &mut Function) {
    let flow = function.flow();
    let mut editor = Editor::new(function);
    let mut parameters: FxHashMap<Value, (BlockId, usize)> = FxHashMap::default();
    let mut pending: Vec<Value> = Vec::new();
    for &id in &flow.order {
        let block = &editor.blocks[id];
        parameters.extend(block.parameters.iter().enumerate().map(|(index, &parameter)| (parameter, (id, index))));
        pending.extend(block.body.iter().filter(|&&value| editor.kind(value) == UNPACK));
    }
    // Unpacking a parameter becomes unpacking each argument, which may be a parameter in its turn.
    let (mut symbols, mut replaced) = (FxHashMap::default(), Vec::new());
    while let Some(unpacking) = pending.pop() {
        let [float, _] = editor.insts[unpacking].pair();
        let (Some(&(block, index)), Kind::Parameter(location, _)) = (parameters.get(&float), editor.kind(float)) else {
            continue;
        };
        let symbol = *symbols.entry(float).or_insert_with(|| {
            for &from in &flow.predecessors[block] {
                editor.append_to(from);
                let argument = editor.blocks[from].terminator.operands()[index];
                let argument = editor.push(UNPACK, &[argument]);
                pending.push(argument);
                editor.add_argument(from, argument);
            }
            editor.origin = editor.origins[float];
            editor.add_parameter(block, location, Type::Word)
        });
        replaced.push((unpacking, symbol));
    }
    replaced.into_iter().for_each(|(unpacking, symbol)| editor.replace(unpacking, symbol));
}
