//! Writing the instructions of one constraint after another.

use boxwood_isa::{Binary, ConstantId, Constraint, Draft, Input, Instruction, Reg, Relation, Role, Term, Terms, Unary};
use rustc_hash::FxHashMap;

use super::sum::{ONE, Sum, to_constant};
use super::{Layout, Requirement};
use crate::enclosure::Enclosure;
use crate::{Expr, Graph, Node};

/// Unfolding shared subexpressions may make a constraint this many times larger. It is tuning.
const MAX_GROWTH: usize = 32;

enum Task {
    Visit(Expr),
    /// Its operands are on the stack.
    Build(Expr),
}

pub(super) struct Emitter<'a> {
    graph: &'a Graph,
    draft: Draft,
    variables: u32,
    auxiliaries: FxHashMap<Expr, Reg>,
    constants: FxHashMap<[u64; 2], ConstantId>,
    /// Where the present constraint's code starts.
    start: usize,
    layout: Layout,
    /// The auxiliary that the present constraint defines.
    defining: Option<Reg>,
    /// How often the present constraint uses each node, and which nodes those are.
    uses: Vec<u32>,
    used: Vec<Expr>,
    /// The register of each shared node that the present constraint has computed.
    computed: FxHashMap<Expr, Sum>,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(graph: &'a Graph, inputs: Vec<Input>, named: &[(Expr, Reg)]) -> Self {
        Self {
            graph,
            variables: inputs.iter().filter(|input| input.role == Role::Variable).count() as u32,
            draft: Draft { inputs, ..Draft::default() },
            auxiliaries: named.iter().copied().collect(),
            constants: FxHashMap::default(),
            start: 0,
            layout: Layout::Shared,
            defining: None,
            uses: vec![0; graph.len()],
            used: Vec::new(),
            computed: FxHashMap::default(),
        }
    }

    pub(super) fn finish(self) -> Draft {
        self.draft
    }

    pub(super) fn constraint(&mut self, Requirement { expr, relation, source }: Requirement, layout: Layout) {
        self.start = self.draft.code.len();
        self.layout = layout;
        self.defining = if let Relation::Defines(auxiliary) = relation { Some(auxiliary) } else { None };
        self.computed = FxHashMap::default();
        let shared_size = self.count_uses(expr, true, usize::MAX).unwrap_or(0);
        let unfolds = layout == Layout::Occurrences && self.count_uses(expr, false, MAX_GROWTH * shared_size).is_some();
        if layout == Layout::Occurrences && !unfolds {
            self.count_uses(expr, true, usize::MAX);
        }
        let sum = self.expression(expr, !unfolds);
        let value = self.register(sum);
        self.draft.constraints.push(Constraint { code: self.start..self.draft.code.len(), value, relation, source });
    }

    /// Fills `uses`, and returns their total unless it passes `limit`.
    fn count_uses(&mut self, root: Expr, share: bool, limit: usize) -> Option<usize> {
        for expr in self.used.drain(..) {
            self.uses[expr.index()] = 0;
        }
        let (mut stack, mut total) = (vec![root], 0);
        while let Some(expr) = stack.pop() {
            total += 1;
            if total > limit {
                return None;
            }
            let first = self.uses[expr.index()] == 0;
            self.uses[expr.index()] += 1;
            if first {
                self.used.push(expr);
            }
            if (first || !share) && self.graph.constant(expr).is_none() && self.auxiliary(expr).is_none() {
                stack.extend(self.node(expr).operands());
            }
        }
        Some(total)
    }

    fn node(&self, expr: Expr) -> Node {
        match self.graph.node(expr) {
            Node::Binary(Binary::Mul, a, b) if a == b => Node::Unary(Unary::Sqr, a),
            Node::Power(a, 2) => Node::Unary(Unary::Sqr, a),
            node => node,
        }
    }

    fn auxiliary(&self, expr: Expr) -> Option<Reg> {
        let auxiliary = self.auxiliaries.get(&expr).copied();
        auxiliary.filter(|_| self.layout == Layout::Shared && auxiliary != self.defining)
    }

    fn expression(&mut self, root: Expr, share: bool) -> Sum {
        let (mut tasks, mut stack) = (vec![Task::Visit(root)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Visit(expr) => match self.at_hand(expr) {
                    Some(sum) => stack.push(sum),
                    None => {
                        tasks.push(Task::Build(expr));
                        tasks.extend(self.node(expr).operands().rev().map(Task::Visit));
                    }
                },
                Task::Build(expr) => {
                    let mut sum = self.build(self.node(expr), &mut stack);
                    if share && self.uses[expr.index()] > 1 {
                        let (coefficient, register) = self.term(sum);
                        sum = Sum::term(coefficient, register);
                        self.computed.insert(expr, sum.clone());
                    }
                    stack.push(sum);
                }
            }
        }
        stack.pop().expect("an expression leaves its value")
    }

    /// The value of an expression whose operands need no visit.
    fn at_hand(&mut self, expr: Expr) -> Option<Sum> {
        if let Some(value) = self.graph.constant(expr) {
            return Some(Sum::constant(value));
        }
        let register = match self.graph.node(expr) {
            Node::Variable(k) if self.layout == Layout::Occurrences && self.uses[expr.index()] > 1 => {
                self.emit(Instruction::Occurrence(Reg(k)))
            }
            Node::Variable(k) => Reg(k),
            Node::Parameter(k) => Reg(self.variables + k),
            _ => match self.auxiliary(expr) {
                Some(auxiliary) => auxiliary,
                None => return self.computed.get(&expr).cloned(),
            },
        };
        Some(Sum::term(ONE, register))
    }

    fn build(&mut self, node: Node, stack: &mut Vec<Sum>) -> Sum {
        let mut pop = || stack.pop().expect("operands are built first");
        let instruction = match node {
            Node::Variable(_) | Node::Parameter(_) | Node::Number(_) | Node::Pi => unreachable!("leaves are at hand"),
            Node::Neg(_) => return self.scale(pop(), -ONE),
            Node::Add(..) | Node::Sub(..) => {
                let right = self.scale(pop(), if matches!(node, Node::Sub(..)) { -ONE } else { ONE });
                return pop().plus(right);
            }
            Node::Binary(operator, ..) => {
                let (right, left) = (pop(), pop());
                return self.binary(operator, left, right);
            }
            Node::Unary(operator, _) => Instruction::Unary(operator, self.register(pop())),
            Node::Power(_, 1) => return pop(),
            Node::Power(_, exponent) => Instruction::Power(self.register(pop()), exponent),
            Node::Chi(..) => {
                let (no, yes, test) = (pop(), pop(), pop());
                Instruction::Chi(self.register(test), self.register(yes), self.register(no))
            }
        };
        Sum::term(ONE, self.emit(instruction))
    }

    fn binary(&mut self, operator: Binary, left: Sum, right: Sum) -> Sum {
        match (operator, left.as_constant(), right.as_constant()) {
            (Binary::Mul, Some(factor), _) => self.scale(right, factor),
            (Binary::Mul, _, Some(factor)) => self.scale(left, factor),
            (Binary::Mul, None, None) => {
                // Constant factors move outward, where a sum can absorb them.
                let ((a, left), (b, right)) = (self.term(left), self.term(right));
                let instruction = if left == right {
                    Instruction::Unary(Unary::Sqr, left)
                } else {
                    Instruction::Binary(operator, left, right)
                };
                let bare = Sum::term(a, self.emit(instruction));
                self.scale(bare, b)
            }
            (Binary::Div, _, Some(divisor)) if to_constant(divisor).is_coefficient() => self.scale(left, ONE / divisor),
            _ => {
                let instruction = Instruction::Binary(operator, self.register(left), self.register(right));
                Sum::term(ONE, self.emit(instruction))
            }
        }
    }

    fn scale(&mut self, sum: Sum, factor: Enclosure) -> Sum {
        if let Some(value) = sum.as_constant() {
            return Sum::constant(value * factor);
        }
        if sum.distributes(factor) {
            return sum.scaled(factor);
        }
        let register = self.register(sum);
        if to_constant(factor).is_coefficient() {
            return Sum::term(factor, register);
        }
        let factor = self.register(Sum::constant(factor));
        Sum::term(ONE, self.emit(Instruction::Binary(Binary::Mul, factor, register)))
    }

    /// A sum as a multiple of one register.
    fn term(&mut self, sum: Sum) -> (Enclosure, Reg) {
        sum.as_term().unwrap_or_else(|| (ONE, self.register(sum)))
    }

    /// A register that holds a sum.
    fn register(&mut self, sum: Sum) -> Reg {
        if let Some((_, register)) = sum.as_term().filter(|&(coefficient, _)| coefficient == ONE) {
            return register;
        }
        let offset = self.constant(sum.offset);
        if sum.terms.is_empty() {
            return self.emit(Instruction::Constant(offset));
        }
        let start = self.draft.terms.len() as u32;
        let terms = sum.terms.iter().map(|&(value, operand)| Term { coefficient: to_constant(value), operand });
        self.draft.terms.extend(terms);
        self.emit(Instruction::Linear(offset, Terms { start, end: self.draft.terms.len() as u32 }))
    }

    fn constant(&mut self, value: Enclosure) -> ConstantId {
        // Adding zero turns −0 into 0.
        let value = Enclosure::new(value.lo() + 0.0, value.hi() + 0.0);
        *self.constants.entry([value.lo().to_bits(), value.hi().to_bits()]).or_insert_with(|| {
            self.draft.constants.push(to_constant(value));
            ConstantId(self.draft.constants.len() as u32 - 1)
        })
    }

    fn emit(&mut self, instruction: Instruction) -> Reg {
        let register = self.draft.inputs.len() + self.draft.code.len() - self.start;
        self.draft.code.push(instruction);
        Reg(register as u32)
    }
}
