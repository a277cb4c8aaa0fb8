//! One scalar function as a list of steps, copied from bytecode or from an expression graph without any rewriting.

use boxwood_frontend::{Expr, Model, Node, Number};
use boxwood_isa::{Binary, Constant, Instruction, Program, Reg, Unary};

use super::Enclosure;
use crate::Interval;

/// One step of a function. An operand is the index of an earlier step.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Assignment {
    Input(usize),
    /// One real number within these bounds, and the number itself if it is known. In a model, only π is not.
    Constant(Interval, Option<Box<Number>>),
    Copy(usize),
    Neg(usize),
    Add(usize, usize),
    Sub(usize, usize),
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
    Power(usize, i32),
    Chi(usize, usize, usize),
}

impl Assignment {
    pub(crate) fn operands(&self) -> Vec<usize> {
        match *self {
            Self::Input(_) | Self::Constant(..) => vec![],
            Self::Copy(a) | Self::Neg(a) | Self::Unary(_, a) | Self::Power(a, _) => vec![a],
            Self::Add(a, b) | Self::Sub(a, b) | Self::Binary(_, a, b) => vec![a, b],
            Self::Chi(a, b, c) => vec![a, b, c],
        }
    }

    /// The same operation on other operands.
    pub(crate) fn map(&self, new: impl Fn(usize) -> usize) -> Self {
        match *self {
            Self::Input(_) | Self::Constant(..) => self.clone(),
            Self::Copy(a) => Self::Copy(new(a)),
            Self::Neg(a) => Self::Neg(new(a)),
            Self::Add(a, b) => Self::Add(new(a), new(b)),
            Self::Sub(a, b) => Self::Sub(new(a), new(b)),
            Self::Unary(op, a) => Self::Unary(op, new(a)),
            Self::Binary(op, a, b) => Self::Binary(op, new(a), new(b)),
            Self::Power(a, k) => Self::Power(new(a), k),
            Self::Chi(a, b, c) => Self::Chi(new(a), new(b), new(c)),
        }
    }
}

/// A real function of numbered inputs.
#[derive(Clone, Debug)]
pub struct Function {
    /// The first steps fetch `reads`, in that order.
    pub(crate) steps: Vec<Assignment>,
    /// The step that gives the function's value.
    pub(crate) result: usize,
    /// Whether each step depends on an input.
    pub(super) varies: Vec<bool>,
    reads: Vec<usize>,
    /// The register of the first instruction, and the last step of each instruction.
    first_register: usize,
    instructions: Vec<usize>,
}

impl Function {
    /// The value of one constraint of a program, as a function of the program's inputs.
    ///
    /// # Panics
    /// If the program has no such constraint.
    pub fn from_program(program: &Program, constraint: usize) -> Self {
        let mut function = Self::reading(program.reads(constraint).iter().map(|reg| reg.index()).collect());
        function.first_register = program.inputs().len();
        for &instruction in program.code(constraint) {
            let step = function.translate(program, instruction);
            function.instructions.push(step);
        }
        function.result = function.operand(program.constraints()[constraint].value);
        function
    }

    /// An expression of a model, as a function of the model's variables followed by its parameters.
    ///
    /// # Panics
    /// May panic if the expression belongs to another model.
    pub fn from_model(model: &Model, expr: Expr) -> Self {
        let graph = &model.graph;
        let input = |expr| match graph.node(expr) {
            Node::Variable(k) => Some(k as usize),
            Node::Parameter(k) => Some(model.variables.len() + k as usize),
            _ => None,
        };
        let nodes = graph.reachable([expr]);
        let mut reads: Vec<_> = nodes.iter().copied().filter_map(input).collect();
        reads.sort_unstable();
        let mut function = Self::reading(reads);
        let mut places = Vec::with_capacity(nodes.len());
        for &expr in &nodes {
            let place = |operand| places[nodes.partition_point(|&earlier| earlier < operand)];
            let step = match graph.node(expr) {
                Node::Variable(_) | Node::Parameter(_) => {
                    places.extend(input(expr).and_then(|k| function.step_of_input(k)));
                    continue;
                }
                Node::Number(_) => {
                    let bounds = graph.constant(expr).expect("a number is a constant");
                    Assignment::Constant(bounds.into(), graph.as_number(expr).cloned().map(Box::new))
                }
                Node::Pi => Assignment::Constant(Enclosure::PI.into(), None),
                Node::Neg(a) => Assignment::Neg(place(a)),
                Node::Add(a, b) => Assignment::Add(place(a), place(b)),
                Node::Sub(a, b) => Assignment::Sub(place(a), place(b)),
                Node::Unary(op, a) => Assignment::Unary(op, place(a)),
                Node::Binary(op, a, b) => Assignment::Binary(op, place(a), place(b)),
                Node::Power(a, k) => Assignment::Power(place(a), k),
                Node::Chi(a, b, c) => Assignment::Chi(place(a), place(b), place(c)),
            };
            places.push(function.push(step));
        }
        function.result = places[nodes.len() - 1];
        function
    }

    /// The inputs that it mentions, in rising order.
    pub fn reads(&self) -> &[usize] {
        &self.reads
    }

    pub(super) fn step_of_input(&self, input: usize) -> Option<usize> {
        self.reads.binary_search(&input).ok()
    }

    pub(super) fn step_of_register(&self, reg: Reg) -> Option<usize> {
        match reg.index().checked_sub(self.first_register) {
            Some(k) => self.instructions.get(k).copied(),
            None => self.step_of_input(reg.index()),
        }
    }

    pub(super) fn reading(reads: Vec<usize>) -> Self {
        let steps = reads.iter().map(|&input| Assignment::Input(input)).collect();
        Self {
            steps,
            result: 0,
            varies: vec![true; reads.len()],
            reads,
            first_register: usize::MAX,
            instructions: Vec::new(),
        }
    }

    fn operand(&self, reg: Reg) -> usize {
        self.step_of_register(reg).expect("the verifier saw each operand written")
    }

    pub(super) fn push(&mut self, step: Assignment) -> usize {
        self.varies.push(step.operands().iter().any(|&operand| self.varies[operand]));
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn push_constant(&mut self, Constant { lo, hi }: Constant) -> usize {
        self.push(Assignment::Constant(Interval::new(lo, hi), None))
    }

    /// Appends the steps of an instruction, and returns the last.
    #[deny(clippy::wildcard_enum_match_arm)]
    fn translate(&mut self, program: &Program, instruction: Instruction) -> usize {
        let step = match instruction {
            Instruction::Constant(id) => return self.push_constant(program.constant(id)),
            Instruction::Linear(id, terms) => {
                let mut sum = self.push_constant(program.constant(id));
                for term in program.terms(terms) {
                    let coefficient = self.push_constant(term.coefficient);
                    let product = self.push(Assignment::Binary(Binary::Mul, coefficient, self.operand(term.operand)));
                    sum = self.push(Assignment::Add(sum, product));
                }
                return sum;
            }
            Instruction::Occurrence(a) => Assignment::Copy(self.operand(a)),
            Instruction::Unary(op, a) => Assignment::Unary(op, self.operand(a)),
            Instruction::Binary(op, a, b) => Assignment::Binary(op, self.operand(a), self.operand(b)),
            Instruction::Power(a, k) => Assignment::Power(self.operand(a), k),
            Instruction::Chi(a, b, c) => Assignment::Chi(self.operand(a), self.operand(b), self.operand(c)),
            _ => unreachable!("a rule is missing"),
        };
        self.push(step)
    }
}
