//! Runs a template over columns. What depends on no column is computed once.

use super::{vector, Op, Template};
use smallvec::SmallVec;
use std::cell::RefCell;
use std::ops::Range;

/// The most rows in one run: few enough that the registers stay in the fastest cache.
pub const CHUNK: usize = 64;

/// The widest vector of any processor. Registers are whole multiples of it.
const LANES: usize = 8;

/// An operation on registers.
#[derive(Debug, Clone, Copy)]
pub(super) struct Instruction {
    pub op: Op,
    pub args: [u32; 3],
    pub out: u32,
}

#[derive(Debug, Clone)]
pub struct Program {
    template: Template,
    /// The steps that depend on no column, and those of them that are needed in a register.
    once: Vec<u32>,
    spread: Vec<(u32, u32)>,
    instructions: Vec<Instruction>,
    /// The register of each input that is a column and is used, and of each output.
    inputs: Vec<Option<u32>>,
    outputs: Vec<u32>,
    registers: usize,
}

thread_local! {
    /// Memory that has been finished with.
    static SPARE: RefCell<Vec<Vec<f64>>> = const { RefCell::new(Vec::new()) };
}

/// At least `size` numbers, of any value.
fn spare_memory(size: usize) -> Vec<f64> {
    let mut memory = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
    memory.resize(size.max(memory.len()), 0.0);
    memory
}

pub type Outputs = SmallVec<[f64; 16]>;

impl Template {
    #[inline(always)]
    fn step_value(&self, id: usize, inputs: &[f64], values: &[f64]) -> f64 {
        let step = &self.steps[id];
        match step.op {
            Op::Input(index) => inputs[index as usize],
            op => op.apply(step.args.map(|arg| values[arg as usize]), self.table.as_deref()),
        }
    }

    /// The outputs for one row.
    pub fn at(&self, inputs: &[f64]) -> Outputs {
        let mut values = spare_memory(self.steps.len());
        for id in 0..self.steps.len() {
            values[id] = self.step_value(id, inputs, &values);
        }
        let outputs = self.outputs.iter().map(|&id| values[id as usize]).collect();
        SPARE.with_borrow_mut(|spare| spare.push(values));
        outputs
    }
}

impl Program {
    /// `is_column` says which inputs differ between rows.
    pub fn new(template: Template, is_column: &[bool]) -> Self {
        let columns = (0..is_column.len()).fold(0, |bits, i| bits | u128::from(is_column[i]) << i);
        let steps = &template.steps;
        let varies = |id: usize| steps[id].inputs & columns != 0;
        let is_computed = |id: usize| varies(id) && steps[id].op.arity() > 0;
        let mut last_use = vec![None; steps.len()];
        for id in (0..steps.len()).filter(|&id| varies(id)) {
            steps[id].used().for_each(|arg| last_use[arg] = Some(id));
        }
        template.outputs.iter().for_each(|&id| last_use[id as usize] = Some(usize::MAX));

        let (mut once, mut spread, mut instructions) = (Vec::new(), Vec::new(), Vec::new());
        let (mut inputs, mut register) = (vec![None; is_column.len()], vec![0; steps.len()]);
        let (mut registers, mut free) = (0, Vec::new());
        for (id, step) in steps.iter().enumerate() {
            once.extend((!varies(id)).then_some(id as u32));
            if last_use[id].is_none() {
                continue;
            }
            // What is filled in before the run must have its register to itself.
            register[id] = is_computed(id).then(|| free.pop()).flatten().unwrap_or_else(|| {
                registers += 1;
                registers as u32 - 1
            });
            match step.op {
                _ if !varies(id) => spread.push((id as u32, register[id])),
                Op::Input(index) => inputs[index as usize] = Some(register[id]),
                op => {
                    let args = step.args.map(|arg| register[arg as usize]);
                    instructions.push(Instruction { op, args, out: register[id] });
                    for arg in step.used().filter(|&arg| is_computed(arg)) {
                        if last_use[arg].take_if(|last| *last == id).is_some() {
                            free.push(register[arg]);
                        }
                    }
                }
            }
        }
        let outputs = template.outputs.iter().map(|&id| register[id as usize]).collect();
        Self { template, once, spread, instructions, inputs, outputs, registers }
    }

    pub fn template(&self) -> &Template {
        &self.template
    }

    /// Whether an output is zero whatever the inputs.
    pub fn is_zero(&self, output: usize) -> bool {
        self.template.steps[self.template.outputs[output] as usize].op == Op::Constant(0)
    }

    /// Gets ready for `rows` rows in all. `inputs` has the values of those that are no column.
    pub fn start(&self, inputs: &[f64], rows: usize) -> Machine<'_> {
        let width = rows.clamp(1, CHUNK).next_multiple_of(LANES);
        let mut memory = spare_memory(self.registers * width + self.template.steps.len());
        let (registers, values) = memory.split_at_mut(self.registers * width);
        for &id in &self.once {
            values[id as usize] = self.template.step_value(id as usize, inputs, values);
        }
        for &(id, register) in &self.spread {
            registers[register as usize * width..][..width].fill(values[id as usize]);
        }
        Machine { program: self, memory, width }
    }

    /// Runs over `values` of one input, with all the others held, and shows `each` chunk of rows.
    pub fn over(
        &self,
        inputs: &[f64],
        input: usize,
        values: &[f64],
        mut each: impl FnMut(&Machine, Range<usize>),
    ) {
        let mut machine = self.start(inputs, values.len());
        (0..inputs.len()).for_each(|i| machine.set(i, &inputs[i..=i]));
        for start in (0..values.len()).step_by(CHUNK) {
            let rows = start..values.len().min(start + CHUNK);
            machine.set(input, &values[rows.clone()]);
            machine.run(rows.len());
            each(&machine, rows);
        }
    }
}

/// A program with its memory: fill the columns, run, and read the outputs, chunk after chunk.
#[derive(Debug)]
pub struct Machine<'p> {
    program: &'p Program,
    memory: Vec<f64>,
    width: usize,
}

impl Machine<'_> {
    /// Sets an input that is a column, for up to [`CHUNK`] rows.
    pub fn set(&mut self, input: usize, values: &[f64]) {
        if let Some(register) = self.program.inputs[input] {
            let column = &mut self.memory[register as usize * self.width..][..self.width];
            let (used, rest) = column.split_at_mut(values.len());
            used.copy_from_slice(values);
            // Whatever was left in the spare lanes could be subnormal, and slow.
            rest.fill(values[0]);
        }
    }

    pub fn run(&mut self, rows: usize) {
        let Program { instructions, template, registers, .. } = self.program;
        let memory = &mut self.memory[..registers * self.width];
        vector::run(instructions, template.table.as_deref(), memory, self.width, rows);
    }

    pub fn output(&self, output: usize, rows: usize) -> &[f64] {
        &self.memory[self.program.outputs[output] as usize * self.width..][..rows]
    }
}

impl Drop for Machine<'_> {
    fn drop(&mut self) {
        SPARE.with_borrow_mut(|spare| spare.push(std::mem::take(&mut self.memory)));
    }
}
