//! Every public item of the last release, with its signature, fields, variants and traits. If this does not compile,
//! a user's program does not either. `.ci/released/rust_api.py` writes it.

#![allow(unused, deprecated, irrefutable_let_patterns, non_snake_case, clippy::all)]

const _: () = {
    fn fields_of_Constant(a: boxwood_isa::Constant) { if let boxwood_isa::Constant { lo: f0, hi: f1 } = a { let _: (f64,f64,) = (f0,f1,); } }
    const fn r#exact(a: f64) -> boxwood_isa::Constant { <boxwood_isa::Constant>::exact(a) }
    fn r#is_coefficient(a: boxwood_isa::Constant) -> bool { <boxwood_isa::Constant>::is_coefficient(a) }
    fn traits_0(a: boxwood_isa::Constant) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + std::fmt::Display { a }
};
const _: () = {
    fn fields_of_ConstantId(a: boxwood_isa::ConstantId) { if let boxwood_isa::ConstantId { 0: f0 } = a { let _: (u32,) = (f0,); } }
    fn traits_0(a: boxwood_isa::ConstantId) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash { a }
};
const _: () = {
    fn variants(a: boxwood_isa::Instruction) { match a { boxwood_isa::Instruction::Constant { .. } | boxwood_isa::Instruction::Occurrence { .. } | boxwood_isa::Instruction::Linear { .. } | boxwood_isa::Instruction::Unary { .. } | boxwood_isa::Instruction::Binary { .. } | boxwood_isa::Instruction::Power { .. } | boxwood_isa::Instruction::Chi { .. } | _ => {} } }
    fn fields_of_Constant(a: boxwood_isa::Instruction) { if let boxwood_isa::Instruction::Constant { 0: f0 } = a { let _: (boxwood_isa::ConstantId,) = (f0,); } }
    fn fields_of_Occurrence(a: boxwood_isa::Instruction) { if let boxwood_isa::Instruction::Occurrence { 0: f0 } = a { let _: (boxwood_isa::Reg,) = (f0,); } }
    fn fields_of_Linear(a: boxwood_isa::Instruction) { if let boxwood_isa::Instruction::Linear { 0: f0, 1: f1 } = a { let _: (boxwood_isa::ConstantId,boxwood_isa::Terms,) = (f0,f1,); } }
    fn fields_of_Unary(a: boxwood_isa::Instruction) { if let boxwood_isa::Instruction::Unary { 0: f0, 1: f1 } = a { let _: (boxwood_isa::Unary,boxwood_isa::Reg,) = (f0,f1,); } }
    fn fields_of_Binary(a: boxwood_isa::Instruction) { if let boxwood_isa::Instruction::Binary { 0: f0, 1: f1, 2: f2 } = a { let _: (boxwood_isa::Binary,boxwood_isa::Reg,boxwood_isa::Reg,) = (f0,f1,f2,); } }
    fn fields_of_Power(a: boxwood_isa::Instruction) { if let boxwood_isa::Instruction::Power { 0: f0, 1: f1 } = a { let _: (boxwood_isa::Reg,i32,) = (f0,f1,); } }
    fn fields_of_Chi(a: boxwood_isa::Instruction) { if let boxwood_isa::Instruction::Chi { 0: f0, 1: f1, 2: f2 } = a { let _: (boxwood_isa::Reg,boxwood_isa::Reg,boxwood_isa::Reg,) = (f0,f1,f2,); } }
    fn r#operands(a: boxwood_isa::Instruction, b: &[boxwood_isa::Term]) -> impl Iterator<Item = boxwood_isa::Reg> { <boxwood_isa::Instruction>::operands(a, b) }
    fn traits_0(a: boxwood_isa::Instruction) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = {
    const fn r#index(a: boxwood_isa::Reg) -> usize { <boxwood_isa::Reg>::index(a) }
    fn traits_0(a: boxwood_isa::Reg) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + PartialOrd + Ord + std::fmt::Display { a }
};
const _: () = {
    fn fields_of_Term(a: boxwood_isa::Term) { if let boxwood_isa::Term { coefficient: f0, operand: f1 } = a { let _: (boxwood_isa::Constant,boxwood_isa::Reg,) = (f0,f1,); } }
    fn traits_0(a: boxwood_isa::Term) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq { a }
};
const _: () = {
    fn fields_of_Terms(a: boxwood_isa::Terms) { if let boxwood_isa::Terms { start: f0, end: f1 } = a { let _: (u32,u32,) = (f0,f1,); } }
    const fn r#range(a: boxwood_isa::Terms) -> std::ops::Range<usize> { <boxwood_isa::Terms>::range(a) }
    fn traits_0(a: boxwood_isa::Terms) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = {
    fn variants(a: boxwood_isa::Binary) { match a { boxwood_isa::Binary::Mul { .. } | boxwood_isa::Binary::Div { .. } | boxwood_isa::Binary::Min { .. } | boxwood_isa::Binary::Max { .. } | boxwood_isa::Binary::Atan2 { .. } | boxwood_isa::Binary::Pow { .. } | _ => {} } }
    const ALL: &[boxwood_isa::Binary] = <boxwood_isa::Binary>::ALL;
    const fn r#mnemonic(a: boxwood_isa::Binary) -> &'static str { <boxwood_isa::Binary>::mnemonic(a) }
    fn r#from_mnemonic(a: &str) -> Option<boxwood_isa::Binary> { <boxwood_isa::Binary>::from_mnemonic(a) }
    fn traits_0(a: boxwood_isa::Binary) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + PartialOrd + Ord { a }
};
const _: () = {
    fn variants(a: boxwood_isa::Unary) { match a { boxwood_isa::Unary::Sqr { .. } | boxwood_isa::Unary::Sqrt { .. } | boxwood_isa::Unary::Exp { .. } | boxwood_isa::Unary::Ln { .. } | boxwood_isa::Unary::Abs { .. } | boxwood_isa::Unary::Sign { .. } | boxwood_isa::Unary::Floor { .. } | boxwood_isa::Unary::Ceil { .. } | boxwood_isa::Unary::Saw { .. } | boxwood_isa::Unary::Sin { .. } | boxwood_isa::Unary::Cos { .. } | boxwood_isa::Unary::Tan { .. } | boxwood_isa::Unary::Asin { .. } | boxwood_isa::Unary::Acos { .. } | boxwood_isa::Unary::Atan { .. } | boxwood_isa::Unary::Sinh { .. } | boxwood_isa::Unary::Cosh { .. } | boxwood_isa::Unary::Tanh { .. } | boxwood_isa::Unary::Asinh { .. } | boxwood_isa::Unary::Acosh { .. } | boxwood_isa::Unary::Atanh { .. } | boxwood_isa::Unary::Sinc { .. } | boxwood_isa::Unary::Atanhc { .. } | boxwood_isa::Unary::Atanhccc { .. } | _ => {} } }
    const ALL: &[boxwood_isa::Unary] = <boxwood_isa::Unary>::ALL;
    const fn r#mnemonic(a: boxwood_isa::Unary) -> &'static str { <boxwood_isa::Unary>::mnemonic(a) }
    fn r#from_mnemonic(a: &str) -> Option<boxwood_isa::Unary> { <boxwood_isa::Unary>::from_mnemonic(a) }
    fn traits_0(a: boxwood_isa::Unary) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + PartialOrd + Ord { a }
};
const _: () = {
    fn fields_of_Constraint(a: boxwood_isa::Constraint) { if let boxwood_isa::Constraint { code: f0, value: f1, relation: f2, source: f3 } = a { let _: (std::ops::Range<usize>,boxwood_isa::Reg,boxwood_isa::Relation,std::sync::Arc<str>,) = (f0,f1,f2,f3,); } }
    fn traits_0(a: boxwood_isa::Constraint) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = {
    fn fields_of_Draft(a: boxwood_isa::Draft) { if let boxwood_isa::Draft { inputs: f0, constants: f1, terms: f2, code: f3, constraints: f4 } = a { let _: (Vec<boxwood_isa::Input>,Vec<boxwood_isa::Constant>,Vec<boxwood_isa::Term>,Vec<boxwood_isa::Instruction>,Vec<boxwood_isa::Constraint>,) = (f0,f1,f2,f3,f4,); } }
    fn traits_0(a: boxwood_isa::Draft) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq { a }
};
const _: () = {
    fn fields_of_Input(a: boxwood_isa::Input) { if let boxwood_isa::Input { name: f0, role: f1 } = a { let _: (std::sync::Arc<str>,boxwood_isa::Role,) = (f0,f1,); } }
    fn traits_0(a: boxwood_isa::Input) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = {
    fn r#new(a: boxwood_isa::Draft) -> Result<boxwood_isa::Program, boxwood_isa::InvalidProgram> { <boxwood_isa::Program>::new(a) }
    fn r#draft<'s>(a: &'s boxwood_isa::Program) -> &'s boxwood_isa::Draft { <boxwood_isa::Program>::draft(a) }
    fn r#inputs<'s>(a: &'s boxwood_isa::Program) -> &'s [boxwood_isa::Input] { <boxwood_isa::Program>::inputs(a) }
    fn r#constraints<'s>(a: &'s boxwood_isa::Program) -> &'s [boxwood_isa::Constraint] { <boxwood_isa::Program>::constraints(a) }
    fn r#code<'s>(a: &'s boxwood_isa::Program, b: usize) -> &'s [boxwood_isa::Instruction] { <boxwood_isa::Program>::code(a, b) }
    fn r#steps(a: &boxwood_isa::Program, b: usize) -> impl std::iter::DoubleEndedIterator<Item = (boxwood_isa::Reg, boxwood_isa::Instruction)> { <boxwood_isa::Program>::steps(a, b) }
    fn r#constant(a: &boxwood_isa::Program, b: boxwood_isa::ConstantId) -> boxwood_isa::Constant { <boxwood_isa::Program>::constant(a, b) }
    fn r#terms<'s>(a: &'s boxwood_isa::Program, b: boxwood_isa::Terms) -> &'s [boxwood_isa::Term] { <boxwood_isa::Program>::terms(a, b) }
    fn r#reads<'s>(a: &'s boxwood_isa::Program, b: usize) -> &'s [boxwood_isa::Reg] { <boxwood_isa::Program>::reads(a, b) }
    fn r#occurrences(a: &boxwood_isa::Program, b: usize) -> Vec<(boxwood_isa::Reg, Vec<boxwood_isa::Reg>)> { <boxwood_isa::Program>::occurrences(a, b) }
    fn r#frame_size(a: &boxwood_isa::Program) -> usize { <boxwood_isa::Program>::frame_size(a) }
    fn r#annotated(a: &boxwood_isa::Program, b: impl Fn(boxwood_isa::Line) -> Option<String>) -> impl std::fmt::Display { <boxwood_isa::Program>::annotated(a, b) }
    fn traits_0(a: boxwood_isa::Program) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + std::str::FromStr<Err = boxwood_isa::ReadError> + std::fmt::Display { a }
};
const _: () = {
    fn variants(a: boxwood_isa::Relation) { match a { boxwood_isa::Relation::Zero { .. } | boxwood_isa::Relation::NonPositive { .. } | boxwood_isa::Relation::Negative { .. } | boxwood_isa::Relation::Defines { .. } | _ => {} } }
    fn fields_of_Defines(a: boxwood_isa::Relation) { if let boxwood_isa::Relation::Defines { 0: f0 } = a { let _: (boxwood_isa::Reg,) = (f0,); } }
    fn traits_0(a: boxwood_isa::Relation) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = {
    fn variants(a: boxwood_isa::Role) { match a { boxwood_isa::Role::Variable { .. } | boxwood_isa::Role::Parameter { .. } | boxwood_isa::Role::Auxiliary { .. } | _ => {} } }
    fn traits_0(a: boxwood_isa::Role) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord { a }
};
const _: () = {
    fn variants(a: boxwood_isa::Line) { match a { boxwood_isa::Line::Input { .. } | boxwood_isa::Line::Heading { .. } | boxwood_isa::Line::Instruction { .. } | boxwood_isa::Line::Requirement { .. } | _ => {} } }
    fn fields_of_Input(a: boxwood_isa::Line) { if let boxwood_isa::Line::Input { 0: f0 } = a { let _: (boxwood_isa::Reg,) = (f0,); } }
    fn fields_of_Heading(a: boxwood_isa::Line) { if let boxwood_isa::Line::Heading { 0: f0 } = a { let _: (usize,) = (f0,); } }
    fn fields_of_Instruction(a: boxwood_isa::Line) { if let boxwood_isa::Line::Instruction { 0: f0, 1: f1 } = a { let _: (usize,boxwood_isa::Reg,) = (f0,f1,); } }
    fn fields_of_Requirement(a: boxwood_isa::Line) { if let boxwood_isa::Line::Requirement { 0: f0 } = a { let _: (usize,) = (f0,); } }
    fn traits_0(a: boxwood_isa::Line) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = {
    fn r#line(a: &boxwood_isa::ReadError) -> usize { <boxwood_isa::ReadError>::line(a) }
    fn traits_0(a: boxwood_isa::ReadError) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display + std::error::Error { a }
};
const _: () = {
    fn traits_0(a: boxwood_isa::InvalidProgram) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display + std::error::Error { a }
};
const _: () = {
    fn r#enclosure(a: &boxwood_frontend::enclosure::Precise) -> boxwood_frontend::enclosure::Enclosure { <boxwood_frontend::enclosure::Precise>::enclosure(a) }
    fn r#unary(a: &boxwood_frontend::enclosure::Precise, b: boxwood_isa::Unary) -> boxwood_frontend::enclosure::Precise { <boxwood_frontend::enclosure::Precise>::unary(a, b) }
    fn r#binary(a: &boxwood_frontend::enclosure::Precise, b: boxwood_isa::Binary, c: &boxwood_frontend::enclosure::Precise) -> boxwood_frontend::enclosure::Precise { <boxwood_frontend::enclosure::Precise>::binary(a, b, c) }
    fn r#power(a: &boxwood_frontend::enclosure::Precise, b: i32) -> boxwood_frontend::enclosure::Precise { <boxwood_frontend::enclosure::Precise>::power(a, b) }
    fn traits_0(a: boxwood_frontend::enclosure::Precise) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + From<boxwood_frontend::Number> + From<boxwood_frontend::enclosure::Enclosure> { a }
    fn traits_1(a: &boxwood_frontend::enclosure::Precise) -> impl std::ops::Neg<Output = boxwood_frontend::enclosure::Precise> + std::ops::Add<&boxwood_frontend::enclosure::Precise, Output = boxwood_frontend::enclosure::Precise> + std::ops::Sub<&boxwood_frontend::enclosure::Precise, Output = boxwood_frontend::enclosure::Precise> { a }
};
const _: () = {
    const PI: boxwood_frontend::enclosure::Enclosure = <boxwood_frontend::enclosure::Enclosure>::PI;
    const EMPTY: boxwood_frontend::enclosure::Enclosure = <boxwood_frontend::enclosure::Enclosure>::EMPTY;
    const ENTIRE: boxwood_frontend::enclosure::Enclosure = <boxwood_frontend::enclosure::Enclosure>::ENTIRE;
    const fn r#new(a: f64, b: f64) -> boxwood_frontend::enclosure::Enclosure { <boxwood_frontend::enclosure::Enclosure>::new(a, b) }
    const fn r#point(a: f64) -> boxwood_frontend::enclosure::Enclosure { <boxwood_frontend::enclosure::Enclosure>::point(a) }
    const fn r#lo(a: boxwood_frontend::enclosure::Enclosure) -> f64 { <boxwood_frontend::enclosure::Enclosure>::lo(a) }
    const fn r#hi(a: boxwood_frontend::enclosure::Enclosure) -> f64 { <boxwood_frontend::enclosure::Enclosure>::hi(a) }
    const fn r#is_empty(a: boxwood_frontend::enclosure::Enclosure) -> bool { <boxwood_frontend::enclosure::Enclosure>::is_empty(a) }
    fn r#unary(a: boxwood_frontend::enclosure::Enclosure, b: boxwood_isa::Unary) -> boxwood_frontend::enclosure::Image { <boxwood_frontend::enclosure::Enclosure>::unary(a, b) }
    fn r#binary(a: boxwood_frontend::enclosure::Enclosure, b: boxwood_isa::Binary, c: boxwood_frontend::enclosure::Enclosure) -> boxwood_frontend::enclosure::Image { <boxwood_frontend::enclosure::Enclosure>::binary(a, b, c) }
    fn r#power(a: boxwood_frontend::enclosure::Enclosure, b: i32) -> boxwood_frontend::enclosure::Image { <boxwood_frontend::enclosure::Enclosure>::power(a, b) }
    fn traits_0(a: boxwood_frontend::enclosure::Enclosure) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + std::ops::Neg<Output = boxwood_frontend::enclosure::Enclosure> + std::ops::Add<boxwood_frontend::enclosure::Enclosure, Output = boxwood_frontend::enclosure::Enclosure> + std::ops::Sub<boxwood_frontend::enclosure::Enclosure, Output = boxwood_frontend::enclosure::Enclosure> + std::ops::Mul<boxwood_frontend::enclosure::Enclosure, Output = boxwood_frontend::enclosure::Enclosure> + std::ops::Div<boxwood_frontend::enclosure::Enclosure, Output = boxwood_frontend::enclosure::Enclosure> { a }
    fn traits_1(a: boxwood_frontend::enclosure::Precise) -> impl From<boxwood_frontend::enclosure::Enclosure> { a }
};
const _: () = {
    fn fields_of_Image<T>(a: boxwood_frontend::enclosure::Image<T>) { if let boxwood_frontend::enclosure::Image { value: f0, defined: f1, continuous: f2 } = a { let _: (T,bool,bool,) = (f0,f1,f2,); } }
    fn traits_0<T>(a: boxwood_frontend::enclosure::Image<T>) -> impl Send where T: Send { a }
    fn traits_1<T>(a: boxwood_frontend::enclosure::Image<T>) -> impl Sync where T: Sync { a }
    fn traits_2<T>(a: boxwood_frontend::enclosure::Image<T>) -> impl Unpin where T: Unpin { a }
    fn traits_3<T>(a: boxwood_frontend::enclosure::Image<T>) -> impl std::panic::UnwindSafe where T: std::panic::UnwindSafe { a }
    fn traits_4<T>(a: boxwood_frontend::enclosure::Image<T>) -> impl std::panic::RefUnwindSafe where T: std::panic::RefUnwindSafe { a }
    fn traits_5<T: Clone>(a: boxwood_frontend::enclosure::Image<T>) -> impl Clone { a }
    fn traits_6<T: Copy>(a: boxwood_frontend::enclosure::Image<T>) -> impl Copy { a }
    fn traits_7<T: std::fmt::Debug>(a: boxwood_frontend::enclosure::Image<T>) -> impl std::fmt::Debug { a }
    fn traits_8<T: PartialEq>(a: boxwood_frontend::enclosure::Image<T>) -> impl PartialEq { a }
};
const _: () = {
    fn call() -> Result<(), &'static str> { boxwood_frontend::check_arithmetic() }
};
const _: () = {
    fn variants(a: boxwood_frontend::Symbol) { match a { boxwood_frontend::Symbol::Variable { .. } | boxwood_frontend::Symbol::Parameter { .. } => {} } }
    fn fields_of_Variable(a: boxwood_frontend::Symbol) { if let boxwood_frontend::Symbol::Variable { 0: f0 } = a { let _: (u32,) = (f0,); } }
    fn fields_of_Parameter(a: boxwood_frontend::Symbol) { if let boxwood_frontend::Symbol::Parameter { 0: f0 } = a { let _: (u32,) = (f0,); } }
    fn traits_0(a: boxwood_frontend::Symbol) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = {
    const fn r#index(a: boxwood_frontend::Expr) -> usize { <boxwood_frontend::Expr>::index(a) }
    fn traits_0(a: boxwood_frontend::Expr) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + PartialOrd + Ord { a }
};
const _: () = {
    fn r#display<N: std::fmt::Display>(a: &boxwood_frontend::Graph, b: boxwood_frontend::Expr, c: impl Fn(boxwood_frontend::Symbol) -> N) -> impl std::fmt::Display { <boxwood_frontend::Graph>::display(a, b, c) }
    fn r#len(a: &boxwood_frontend::Graph) -> usize { <boxwood_frontend::Graph>::len(a) }
    fn r#is_empty(a: &boxwood_frontend::Graph) -> bool { <boxwood_frontend::Graph>::is_empty(a) }
    fn r#node(a: &boxwood_frontend::Graph, b: boxwood_frontend::Expr) -> boxwood_frontend::Node { <boxwood_frontend::Graph>::node(a, b) }
    fn r#as_number<'s>(a: &'s boxwood_frontend::Graph, b: boxwood_frontend::Expr) -> Option<&'s boxwood_frontend::Number> { <boxwood_frontend::Graph>::as_number(a, b) }
    fn r#constant(a: &boxwood_frontend::Graph, b: boxwood_frontend::Expr) -> Option<boxwood_frontend::enclosure::Enclosure> { <boxwood_frontend::Graph>::constant(a, b) }
    fn r#number(a: &mut boxwood_frontend::Graph, b: impl Into<boxwood_frontend::Number>) -> boxwood_frontend::Expr { <boxwood_frontend::Graph>::number(a, b) }
    fn r#insert(a: &mut boxwood_frontend::Graph, b: boxwood_frontend::Node) -> boxwood_frontend::Expr { <boxwood_frontend::Graph>::insert(a, b) }
    fn r#reachable(a: &boxwood_frontend::Graph, b: impl IntoIterator<Item = boxwood_frontend::Expr>) -> Vec<boxwood_frontend::Expr> { <boxwood_frontend::Graph>::reachable(a, b) }
    fn r#horner(a: &mut boxwood_frontend::Graph, b: boxwood_frontend::Expr) -> boxwood_frontend::Expr { <boxwood_frontend::Graph>::horner(a, b) }
    fn traits_0(a: boxwood_frontend::Graph) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { a }
};
const _: () = {
    fn variants(a: boxwood_frontend::Node) { match a { boxwood_frontend::Node::Variable { .. } | boxwood_frontend::Node::Parameter { .. } | boxwood_frontend::Node::Number { .. } | boxwood_frontend::Node::Pi { .. } | boxwood_frontend::Node::Neg { .. } | boxwood_frontend::Node::Add { .. } | boxwood_frontend::Node::Sub { .. } | boxwood_frontend::Node::Unary { .. } | boxwood_frontend::Node::Binary { .. } | boxwood_frontend::Node::Power { .. } | boxwood_frontend::Node::Chi { .. } => {} } }
    fn fields_of_Variable(a: boxwood_frontend::Node) { if let boxwood_frontend::Node::Variable { 0: f0 } = a { let _: (u32,) = (f0,); } }
    fn fields_of_Parameter(a: boxwood_frontend::Node) { if let boxwood_frontend::Node::Parameter { 0: f0 } = a { let _: (u32,) = (f0,); } }
    fn fields_of_Number(a: boxwood_frontend::Node) { if let boxwood_frontend::Node::Number { 0: f0 } = a { let _: (u32,) = (f0,); } }
    fn fields_of_Neg(a: boxwood_frontend::Node) { if let boxwood_frontend::Node::Neg { 0: f0 } = a { let _: (boxwood_frontend::Expr,) = (f0,); } }
    fn fields_of_Add(a: boxwood_frontend::Node) { if let boxwood_frontend::Node::Add { 0: f0, 1: f1 } = a { let _: (boxwood_frontend::Expr,boxwood_frontend::Expr,) = (f0,f1,); } }
    fn fields_of_Sub(a: boxwood_frontend::Node) { if let boxwood_frontend::Node::Sub { 0: f0, 1: f1 } = a { let _: (boxwood_frontend::Expr,boxwood_frontend::Expr,) = (f0,f1,); } }
    fn fields_of_Unary(a: boxwood_frontend::Node) { if let boxwood_frontend::Node::Unary { 0: f0, 1: f1 } = a { let _: (boxwood_isa::Unary,boxwood_frontend::Expr,) = (f0,f1,); } }
    fn fields_of_Binary(a: boxwood_frontend::Node) { if let boxwood_frontend::Node::Binary { 0: f0, 1: f1, 2: f2 } = a { let _: (boxwood_isa::Binary,boxwood_frontend::Expr,boxwood_frontend::Expr,) = (f0,f1,f2,); } }
    fn fields_of_Power(a: boxwood_frontend::Node) { if let boxwood_frontend::Node::Power { 0: f0, 1: f1 } = a { let _: (boxwood_frontend::Expr,i32,) = (f0,f1,); } }
    fn fields_of_Chi(a: boxwood_frontend::Node) { if let boxwood_frontend::Node::Chi { 0: f0, 1: f1, 2: f2 } = a { let _: (boxwood_frontend::Expr,boxwood_frontend::Expr,boxwood_frontend::Expr,) = (f0,f1,f2,); } }
    fn r#operands(a: boxwood_frontend::Node) -> impl std::iter::DoubleEndedIterator<Item = boxwood_frontend::Expr> { <boxwood_frontend::Node>::operands(a) }
    fn r#map(a: boxwood_frontend::Node, b: impl FnMut(boxwood_frontend::Expr) -> boxwood_frontend::Expr) -> boxwood_frontend::Node { <boxwood_frontend::Node>::map(a, b) }
    fn traits_0(a: boxwood_frontend::Node) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash { a }
};
const _: () = {
    fn variants(a: boxwood_frontend::Layout) { match a { boxwood_frontend::Layout::Shared { .. } | boxwood_frontend::Layout::Occurrences { .. } | _ => {} } }
    fn traits_0(a: boxwood_frontend::Layout) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = {
    fn variants(a: boxwood_frontend::Comparison) { match a { boxwood_frontend::Comparison::Equal { .. } | boxwood_frontend::Comparison::AtMost { .. } | boxwood_frontend::Comparison::Below { .. } => {} } }
    fn traits_0(a: boxwood_frontend::Comparison) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { a }
    fn traits_1(a: boxwood_isa::Relation) -> impl From<boxwood_frontend::Comparison> { a }
};
const _: () = {
    fn fields_of_Constraint(a: boxwood_frontend::Constraint) { if let boxwood_frontend::Constraint { expr: f0, comparison: f1, source: f2 } = a { let _: (boxwood_frontend::Expr,boxwood_frontend::Comparison,std::sync::Arc<str>,) = (f0,f1,f2,); } }
    fn traits_0(a: boxwood_frontend::Constraint) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq { a }
};
const _: () = {
    const ENTIRE: boxwood_frontend::Domain = <boxwood_frontend::Domain>::ENTIRE;
    const fn r#exact(a: f64, b: f64) -> boxwood_frontend::Domain { <boxwood_frontend::Domain>::exact(a, b) }
    const fn r#outer(a: boxwood_frontend::Domain) -> [f64; 2] { <boxwood_frontend::Domain>::outer(a) }
    const fn r#inner(a: boxwood_frontend::Domain) -> [f64; 2] { <boxwood_frontend::Domain>::inner(a) }
    fn r#parse(a: &str, b: &str) -> Result<boxwood_frontend::Domain, boxwood_frontend::ModelError> { <boxwood_frontend::Domain>::parse(a, b) }
    fn traits_0(a: boxwood_frontend::Domain) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + From<f64> + From<std::ops::RangeInclusive<f64>> + From<std::ops::RangeFrom<f64>> + From<std::ops::RangeToInclusive<f64>> + From<std::ops::RangeFull> { a }
};
const _: () = {
    fn fields_of_Model(a: boxwood_frontend::Model) { if let boxwood_frontend::Model { variables: f0, parameters: f1, .. } = a { let _: (Vec<boxwood_frontend::Quantity>,Vec<boxwood_frontend::Quantity>,) = (f0,f1,); } }
    fn r#parse(a: &str) -> Result<boxwood_frontend::Model, boxwood_frontend::ModelError> { <boxwood_frontend::Model>::parse(a) }
    fn traits_0(a: boxwood_frontend::Model) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { a }
};
const _: () = {
    fn fields_of_Quantity(a: boxwood_frontend::Quantity) { if let boxwood_frontend::Quantity { name: f0, domain: f1 } = a { let _: (std::sync::Arc<str>,boxwood_frontend::Domain,) = (f0,f1,); } }
    fn traits_0(a: boxwood_frontend::Quantity) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq { a }
};
const _: () = {
    fn alias(a: boxwood_frontend::Number) -> boxwood_frontend::Number { a }
};
const _: () = {
    fn r#message<'s>(a: &'s boxwood_frontend::Diagnostic) -> &'s str { <boxwood_frontend::Diagnostic>::message(a) }
    fn r#line(a: &boxwood_frontend::Diagnostic) -> Option<usize> { <boxwood_frontend::Diagnostic>::line(a) }
    fn r#column(a: &boxwood_frontend::Diagnostic) -> Option<usize> { <boxwood_frontend::Diagnostic>::column(a) }
    fn traits_0(a: boxwood_frontend::Diagnostic) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display + std::error::Error { a }
};
const _: () = {
    fn variants(a: boxwood_frontend::Language) { match a { boxwood_frontend::Language::Minibex { .. } | boxwood_frontend::Language::RealPaver { .. } | _ => {} } }
    fn traits_0(a: boxwood_frontend::Language) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = {
    fn alias(a: boxwood_frontend::ModelError) -> boxwood_frontend::Diagnostic { a }
};
const _: () = {
    fn fields_of_Parsed(a: boxwood_frontend::Parsed) { if let boxwood_frontend::Parsed { model: f0, warnings: f1, .. } = a { let _: (boxwood_frontend::Model,Vec<boxwood_frontend::Diagnostic>,) = (f0,f1,); } }
    fn traits_0(a: boxwood_frontend::Parsed) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { a }
};
const _: () = {
    fn call(a: &[u8]) -> std::borrow::Cow<'_, str> { boxwood_frontend::decode(a) }
};
const _: () = {
    fn call(a: &str, b: &[u8], c: Option<boxwood_frontend::Language>) -> Result<boxwood_frontend::Parsed, boxwood_frontend::ModelError> { boxwood_frontend::read(a, b, c) }
};
const _: () = {
    fn call(a: &str) -> Result<[f64; 2], boxwood_frontend::ModelError> { boxwood_frontend::read_bound(a) }
};
const _: () = {
    fn call(a: &str, b: &[(&str, boxwood_frontend::Domain)]) -> Result<boxwood_frontend::Parsed, boxwood_frontend::ModelError> { boxwood_frontend::read_expression(a, b) }
};
const _: () = {
    fn call(a: impl AsRef<std::path::Path>) -> Result<boxwood_frontend::Parsed, boxwood_frontend::ModelError> { boxwood_frontend::read_file(a) }
};
const _: () = {
    fn call(a: &str, b: &[(&str, boxwood_frontend::Domain)]) -> Result<boxwood_frontend::Parsed, boxwood_frontend::ModelError> { boxwood_frontend::read_inline(a, b) }
};
const _: () = {
    fn variants(a: boxwood_frontend::Cse) { match a { boxwood_frontend::Cse::Off { .. } | boxwood_frontend::Cse::Basic { .. } | boxwood_frontend::Cse::NoConflicts { .. } | boxwood_frontend::Cse::Full { .. } | boxwood_frontend::Cse::Auto { .. } | _ => {} } }
    fn traits_0(a: boxwood_frontend::Cse) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq { a }
};
const _: () = {
    fn fields_of_Rewriting(a: boxwood_frontend::Rewriting) { if let boxwood_frontend::Rewriting { cse: f0, keep_written: f1, describe: f2 } = a { let _: (boxwood_frontend::Cse,bool,bool,) = (f0,f1,f2,); } }
    fn traits_0(a: boxwood_frontend::Rewriting) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default { a }
};
const _: () = {
    fn fields_of_Rewritten(a: boxwood_frontend::Rewritten) { if let boxwood_frontend::Rewritten { program: f0, redundant: f1, first_written: f2, has_chain: f3 } = a { let _: (boxwood_isa::Program,Vec<bool>,usize,bool,) = (f0,f1,f2,f3,); } }
    fn traits_0(a: boxwood_frontend::Rewritten) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { a }
};
const _: () = {
    fn call(a: impl boxwood::contractors::Contract, b: f64) -> Box<dyn boxwood::contractors::Contract> { boxwood::contractors::fixed_point(a, b) }
};
const _: () = {
    fn call(a: usize, b: impl IntoIterator<Item = impl boxwood::contractors::Contract>) -> Box<dyn boxwood::contractors::Contract> { boxwood::contractors::q_intersection(a, b) }
};
const _: () = {
    fn call(a: impl IntoIterator<Item = impl boxwood::contractors::Contract>) -> Box<dyn boxwood::contractors::Contract> { boxwood::contractors::sequence(a) }
};
const _: () = {
    fn call(a: impl IntoIterator<Item = impl boxwood::contractors::Contract>) -> Box<dyn boxwood::contractors::Contract> { boxwood::contractors::union(a) }
};
const _: () = {
    fn call(a: &boxwood_frontend::Model) -> Result<Box<dyn boxwood::contractors::Contract>, boxwood::Error> { boxwood::contractors::propagation(a) }
};
const _: () = {
    fn contract<Own: boxwood::contractors::Contract>(a: &mut Own, b: &mut [boxwood::Interval]) { <Own as boxwood::contractors::Contract>::contract(a, b) }
    fn check<Own: boxwood::contractors::Contract>(a: &Own, b: &[&str]) -> Result<(), boxwood::Error> { <Own as boxwood::contractors::Contract>::check(a, b) }
    fn boxed<Own: boxwood::contractors::Contract>(a: Own) -> Box<dyn boxwood::contractors::Contract> where Own: Sized { <Own as boxwood::contractors::Contract>::boxed(a) }
    fn object(a: &dyn boxwood::contractors::Contract) {}
    #[derive(Clone)] struct Mine; impl boxwood::contractors::Contract for Mine {
        fn contract(self: &mut Self, _: &mut [boxwood::Interval]) { todo!() }
    }
};
const _: () = {
    fn fields_of_Outward(a: boxwood::format::Outward) { if let boxwood::format::Outward { 0: f0 } = a { let _: (boxwood::Interval,) = (f0,); } }
    fn r#bounds(a: boxwood::format::Outward) -> [String; 2] { <boxwood::format::Outward>::bounds(a) }
    fn traits_0(a: boxwood::format::Outward) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + std::fmt::Display { a }
};
const _: () = {
    fn variants(a: boxwood::format::Format) { match a { boxwood::format::Format::Text { .. } | boxwood::format::Format::Listing { .. } | boxwood::format::Format::Json { .. } | boxwood::format::Format::Csv { .. } | boxwood::format::Format::Cov { .. } | _ => {} } }
    fn traits_0(a: boxwood::format::Format) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = {
    fn variants(a: boxwood::format::Subject) { match a { boxwood::format::Subject::Roots { .. } | boxwood::format::Subject::Set { .. } | boxwood::format::Subject::InnerBox { .. } | _ => {} } }
    fn traits_0(a: boxwood::format::Subject) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq { a }
};
const _: () = {
    fn fields_of_Header(a: boxwood::format::Header) { if let boxwood::format::Header { model: f0, input: f1, variables: f2, parameters: f3, equations: f4, inequalities: f5, subject: f6, backend: f7, .. } = a { let _: (Option<String>,Option<String>,Vec<String>,Vec<String>,usize,usize,boxwood::format::Subject,Option<boxwood::Backend>,) = (f0,f1,f2,f3,f4,f5,f6,f7,); } }
    fn r#new(a: &boxwood_frontend::Model) -> boxwood::format::Header { <boxwood::format::Header>::new(a) }
    fn traits_0(a: boxwood::format::Header) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq + Eq { a }
};
const _: () = {
    fn r#new<W: std::io::Write>(a: W, b: boxwood::format::Format, c: boxwood::format::Header) -> std::io::Result<boxwood::format::Writer<W>> { <boxwood::format::Writer<W>>::new(a, b, c) }
    fn r#add<W: std::io::Write>(a: &mut boxwood::format::Writer<W>, b: &boxwood::Region) -> std::io::Result<()> { <boxwood::format::Writer<W>>::add(a, b) }
    fn r#finish<W: std::io::Write>(a: boxwood::format::Writer<W>, b: boxwood::Status, c: &boxwood::Stats) -> std::io::Result<W> { <boxwood::format::Writer<W>>::finish(a, b, c) }
    fn traits_0<W: std::io::Write>(a: boxwood::format::Writer<W>) -> impl Send where W: Send { a }
    fn traits_1<W: std::io::Write>(a: boxwood::format::Writer<W>) -> impl Unpin where W: Unpin { a }
};
const _: () = {
    fn call(a: impl std::io::Write, b: boxwood::format::Format, c: boxwood::format::Header, d: &boxwood::Answer) -> std::io::Result<()> { boxwood::format::write(a, b, c, d) }
};
const _: () = {
    fn call(a: &[u8]) -> Result<boxwood::Answer, boxwood::Error> { boxwood::format::read(a) }
};
const _: () = {
    fn traits_0(a: boxwood::fuzz::BadCase) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display + std::error::Error { a }
};
const _: () = {
    fn r#of_program(a: boxwood_isa::Program, b: Vec<boxwood::fuzz::Sample>) -> Result<boxwood::fuzz::Case, boxwood::fuzz::BadCase> { <boxwood::fuzz::Case>::of_program(a, b) }
    fn r#of_model(a: &str, b: Vec<boxwood::fuzz::Sample>) -> Result<boxwood::fuzz::Case, boxwood::fuzz::BadCase> { <boxwood::fuzz::Case>::of_model(a, b) }
    fn r#programs<'s>(a: &'s boxwood::fuzz::Case) -> &'s [boxwood_isa::Program] { <boxwood::fuzz::Case>::programs(a) }
    fn r#samples<'s>(a: &'s boxwood::fuzz::Case) -> &'s [boxwood::fuzz::Sample] { <boxwood::fuzz::Case>::samples(a) }
    fn traits_0(a: boxwood::fuzz::Case) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + std::fmt::Display + std::str::FromStr<Err = boxwood::fuzz::BadCase> { a }
};
const _: () = {
    fn fields_of_Sample(a: boxwood::fuzz::Sample) { if let boxwood::fuzz::Sample { bounds: f0, points: f1 } = a { let _: (Vec<boxwood::Interval>,[Vec<f64>; 2],) = (f0,f1,); } }
    fn traits_0(a: boxwood::fuzz::Sample) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq { a }
};
const _: () = {
    const ALL: &[boxwood::fuzz::Check] = <boxwood::fuzz::Check>::ALL;
    const fn r#new(a: &'static str, b: fn(&boxwood::fuzz::Trial<'_>) -> boxwood::fuzz::Outcome) -> boxwood::fuzz::Check { <boxwood::fuzz::Check>::new(a, b) }
    fn traits_0(a: boxwood::fuzz::Check) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug { a }
};
const _: () = {
    fn r#new(a: u64) -> boxwood::fuzz::Generator { <boxwood::fuzz::Generator>::new(a) }
    fn r#from_bytes(a: &[u8]) -> boxwood::fuzz::Generator { <boxwood::fuzz::Generator>::from_bytes(a) }
    fn r#case(a: &mut boxwood::fuzz::Generator) -> boxwood::fuzz::Case { <boxwood::fuzz::Generator>::case(a) }
    fn r#case_for(a: &mut boxwood::fuzz::Generator, b: boxwood_isa::Program) -> boxwood::fuzz::Case { <boxwood::fuzz::Generator>::case_for(a, b) }
    fn r#sample(a: &mut boxwood::fuzz::Generator, b: usize) -> boxwood::fuzz::Sample { <boxwood::fuzz::Generator>::sample(a, b) }
    fn r#number(a: &mut boxwood::fuzz::Generator) -> f64 { <boxwood::fuzz::Generator>::number(a) }
    fn r#interval(a: &mut boxwood::fuzz::Generator) -> boxwood::Interval { <boxwood::fuzz::Generator>::interval(a) }
    fn r#point_in(a: &mut boxwood::fuzz::Generator, b: boxwood::Interval) -> f64 { <boxwood::fuzz::Generator>::point_in(a, b) }
    fn r#planted(a: &mut boxwood::fuzz::Generator) -> boxwood::fuzz::Planted { <boxwood::fuzz::Generator>::planted(a) }
    fn r#model_case(a: &mut boxwood::fuzz::Generator) -> boxwood::fuzz::Case { <boxwood::fuzz::Generator>::model_case(a) }
    fn r#known_roots(a: &mut boxwood::fuzz::Generator) -> boxwood::fuzz::KnownRoots { <boxwood::fuzz::Generator>::known_roots(a) }
    fn r#operation(a: &mut boxwood::fuzz::Generator) -> boxwood::fuzz::Operation { <boxwood::fuzz::Generator>::operation(a) }
    fn r#single(a: &mut boxwood::fuzz::Generator, b: boxwood::fuzz::Operation) -> boxwood_isa::Program { <boxwood::fuzz::Generator>::single(a, b) }
    fn r#program(a: &mut boxwood::fuzz::Generator) -> boxwood_isa::Program { <boxwood::fuzz::Generator>::program(a) }
    fn traits_0(a: boxwood::fuzz::Generator) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { a }
};
const _: () = {
    fn fields_of_KnownRoots(a: boxwood::fuzz::KnownRoots) { if let boxwood::fuzz::KnownRoots { text: f0, roots: f1, .. } = a { let _: (String,Vec<Vec<f64>>,) = (f0,f1,); } }
    fn traits_0(a: boxwood::fuzz::KnownRoots) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { a }
};
const _: () = {
    fn fields_of_Planted(a: boxwood::fuzz::Planted) { if let boxwood::fuzz::Planted { text: f0, solution: f1, .. } = a { let _: (String,Vec<f64>,) = (f0,f1,); } }
    fn traits_0(a: boxwood::fuzz::Planted) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { a }
};
const _: () = {
    fn variants(a: boxwood::fuzz::Operation) { match a { boxwood::fuzz::Operation::Constant { .. } | boxwood::fuzz::Operation::Occurrence { .. } | boxwood::fuzz::Operation::Linear { .. } | boxwood::fuzz::Operation::Unary { .. } | boxwood::fuzz::Operation::Binary { .. } | boxwood::fuzz::Operation::Power { .. } | boxwood::fuzz::Operation::Chi { .. } | _ => {} } }
    fn fields_of_Unary(a: boxwood::fuzz::Operation) { if let boxwood::fuzz::Operation::Unary { 0: f0 } = a { let _: (boxwood_isa::Unary,) = (f0,); } }
    fn fields_of_Binary(a: boxwood::fuzz::Operation) { if let boxwood::fuzz::Operation::Binary { 0: f0 } = a { let _: (boxwood_isa::Binary,) = (f0,); } }
    fn r#all() -> Vec<boxwood::fuzz::Operation> { <boxwood::fuzz::Operation>::all() }
    fn traits_0(a: boxwood::fuzz::Operation) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = {
    fn call(a: f64, b: f64) -> f64 { boxwood::fuzz::ulps_between(a, b) }
};
const _: () = {
    fn alias(a: boxwood::fuzz::Outcome) -> Result<(), Box<dyn std::error::Error>> { a }
};
const _: () = {
    fn fields_of_Trial<'a>(a: boxwood::fuzz::Trial<'a>) { if let boxwood::fuzz::Trial { program: f0, constraint: f1, backend: f2, function: f3, samples: f4, batch: f5, .. } = a { let _: (&'a boxwood_isa::Program,usize,boxwood::Backend,&'a boxwood::reference::Function,&'a [boxwood::fuzz::Sample],&'a [boxwood::Interval],) = (f0,f1,f2,f3,f4,f5,); } }
    fn r#evaluator<'s>(a: &'s boxwood::fuzz::Trial<'_>) -> std::cell::RefMut<'s, boxwood::Evaluator> { <boxwood::fuzz::Trial<'_>>::evaluator(a) }
    fn r#keeps_solutions(a: &boxwood::fuzz::Trial<'_>, b: impl FnMut(boxwood::Interval, &[boxwood::Interval]) -> Result<Vec<boxwood::Interval>, boxwood::Error>) -> boxwood::fuzz::Outcome { <boxwood::fuzz::Trial<'_>>::keeps_solutions(a, b) }
    fn r#keeps(a: &boxwood::fuzz::Trial<'_>, b: &[boxwood::Interval], c: impl Fn(&[f64], boxwood_frontend::enclosure::Enclosure) -> bool) -> boxwood::fuzz::Outcome { <boxwood::fuzz::Trial<'_>>::keeps(a, b, c) }
    fn traits_0<'a>(a: boxwood::fuzz::Trial<'a>) -> impl Unpin { a }
};
const _: () = {
    fn fields_of_Failure(a: boxwood::fuzz::Failure) { if let boxwood::fuzz::Failure { check: f0, backend: f1, complaint: f2, case: f3, .. } = a { let _: (&'static str,boxwood::Backend,String,boxwood::fuzz::Case,) = (f0,f1,f2,f3,); } }
    fn traits_0(a: boxwood::fuzz::Failure) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + std::fmt::Display { a }
};
const _: () = {
    fn fields_of_Report(a: boxwood::fuzz::Report) { if let boxwood::fuzz::Report { cases: f0, backends: f1, failure: f2, .. } = a { let _: (u64,Vec<boxwood::Backend>,Option<boxwood::fuzz::Failure>,) = (f0,f1,f2,); } }
    fn traits_0(a: boxwood::fuzz::Report) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { a }
};
const _: () = {
    fn r#new(a: u64) -> boxwood::fuzz::Fuzzer { <boxwood::fuzz::Fuzzer>::new(a) }
    fn r#cases(a: boxwood::fuzz::Fuzzer, b: u64) -> boxwood::fuzz::Fuzzer { <boxwood::fuzz::Fuzzer>::cases(a, b) }
    fn r#time(a: boxwood::fuzz::Fuzzer, b: std::time::Duration) -> boxwood::fuzz::Fuzzer { <boxwood::fuzz::Fuzzer>::time(a, b) }
    fn r#check(a: boxwood::fuzz::Fuzzer, b: boxwood::fuzz::Check) -> boxwood::fuzz::Fuzzer { <boxwood::fuzz::Fuzzer>::check(a, b) }
    fn r#run(a: &boxwood::fuzz::Fuzzer) -> boxwood::fuzz::Report { <boxwood::fuzz::Fuzzer>::run(a) }
    fn r#replay(a: &boxwood::fuzz::Fuzzer, b: &boxwood::fuzz::Case) -> Option<boxwood::fuzz::Failure> { <boxwood::fuzz::Fuzzer>::replay(a, b) }
    fn traits_0(a: boxwood::fuzz::Fuzzer) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { a }
};
const _: () = {
    fn r#new(a: &[String]) -> Result<boxwood::plot::Plot, boxwood::Error> { <boxwood::plot::Plot>::new(a) }
    fn r#of(a: &boxwood::Answer) -> Result<boxwood::plot::Plot, boxwood::Error> { <boxwood::plot::Plot>::of(a) }
    fn r#set_title(a: &mut boxwood::plot::Plot, b: &str) { <boxwood::plot::Plot>::set_title(a, b) }
    fn r#set_axes(a: &mut boxwood::plot::Plot, b: &[&str]) -> Result<(), boxwood::Error> { <boxwood::plot::Plot>::set_axes(a, b) }
    fn r#add(a: &mut boxwood::plot::Plot, b: &boxwood::Region) -> Result<(), boxwood::Error> { <boxwood::plot::Plot>::add(a, b) }
    fn r#write_svg(a: &boxwood::plot::Plot, b: impl std::io::Write) -> std::io::Result<()> { <boxwood::plot::Plot>::write_svg(a, b) }
    fn r#write_png(a: &boxwood::plot::Plot, b: impl std::io::Write) -> std::io::Result<()> { <boxwood::plot::Plot>::write_png(a, b) }
    fn r#write_html(a: &boxwood::plot::Plot, b: impl std::io::Write) -> std::io::Result<()> { <boxwood::plot::Plot>::write_html(a, b) }
    fn traits_0(a: boxwood::plot::Plot) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { a }
};
const _: () = { use boxwood::reference::Enclosure; };
const _: () = { use boxwood::reference::Image; };
const _: () = {
    fn r#from_program(a: &boxwood_isa::Program, b: usize) -> boxwood::reference::Function { <boxwood::reference::Function>::from_program(a, b) }
    fn r#from_model(a: &boxwood_frontend::Model, b: boxwood_frontend::Expr) -> boxwood::reference::Function { <boxwood::reference::Function>::from_model(a, b) }
    fn r#reads<'s>(a: &'s boxwood::reference::Function) -> &'s [usize] { <boxwood::reference::Function>::reads(a) }
    fn r#forward<'s, S: boxwood::reference::Scalar>(a: &'s boxwood::reference::Function, b: &[impl Copy + Into<S>]) -> boxwood::reference::Forward<'s, S> { <boxwood::reference::Function>::forward(a, b) }
    fn traits_0(a: boxwood::reference::Function) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { a }
};
const _: () = {
    fn r#image<'a, S: boxwood::reference::Scalar>(a: &boxwood::reference::Forward<'a, S>) -> boxwood_frontend::enclosure::Image<S> { <boxwood::reference::Forward<'a, S>>::image(a) }
    fn r#registers<'a, S: boxwood::reference::Scalar>(a: &boxwood::reference::Forward<'a, S>) -> boxwood::reference::Registers<'a, S> { <boxwood::reference::Forward<'a, S>>::registers(a) }
    fn r#project<'a, S: boxwood::reference::Scalar>(a: &boxwood::reference::Forward<'a, S>, b: S) -> Option<boxwood::reference::Registers<'a, S>> { <boxwood::reference::Forward<'a, S>>::project(a, b) }
    fn r#adjoint<'a, S: boxwood::reference::Scalar>(a: &boxwood::reference::Forward<'a, S>) -> Option<boxwood::reference::Registers<'a, S>> { <boxwood::reference::Forward<'a, S>>::adjoint(a) }
    fn traits_0<'a, S>(a: boxwood::reference::Forward<'a, S>) -> impl Send where S: Send { a }
    fn traits_1<'a, S>(a: boxwood::reference::Forward<'a, S>) -> impl Sync where S: Sync { a }
    fn traits_2<'a, S>(a: boxwood::reference::Forward<'a, S>) -> impl Unpin where S: Unpin { a }
    fn traits_3<'a, S>(a: boxwood::reference::Forward<'a, S>) -> impl std::panic::UnwindSafe where S: std::panic::UnwindSafe { a }
    fn traits_4<'a, S>(a: boxwood::reference::Forward<'a, S>) -> impl std::panic::RefUnwindSafe where S: std::panic::RefUnwindSafe { a }
    fn traits_5<'a, S: Clone>(a: boxwood::reference::Forward<'a, S>) -> impl Clone { a }
    fn traits_6<'a, S: std::fmt::Debug>(a: boxwood::reference::Forward<'a, S>) -> impl std::fmt::Debug { a }
};
const _: () = {
    fn r#input<S: boxwood::reference::Scalar>(a: &boxwood::reference::Registers<'_, S>, b: usize) -> Option<S> { <boxwood::reference::Registers<'_, S>>::input(a, b) }
    fn r#inputs<S: boxwood::reference::Scalar>(a: &boxwood::reference::Registers<'_, S>) -> impl Iterator<Item = (usize, S)> { <boxwood::reference::Registers<'_, S>>::inputs(a) }
    fn r#register<S: boxwood::reference::Scalar>(a: &boxwood::reference::Registers<'_, S>, b: boxwood_isa::Reg) -> Option<S> { <boxwood::reference::Registers<'_, S>>::register(a, b) }
    fn traits_0<'a, S>(a: boxwood::reference::Registers<'a, S>) -> impl Send where S: Send { a }
    fn traits_1<'a, S>(a: boxwood::reference::Registers<'a, S>) -> impl Sync where S: Sync { a }
    fn traits_2<'a, S>(a: boxwood::reference::Registers<'a, S>) -> impl Unpin where S: Unpin { a }
    fn traits_3<'a, S>(a: boxwood::reference::Registers<'a, S>) -> impl std::panic::UnwindSafe where S: std::panic::UnwindSafe { a }
    fn traits_4<'a, S>(a: boxwood::reference::Registers<'a, S>) -> impl std::panic::RefUnwindSafe where S: std::panic::RefUnwindSafe { a }
    fn traits_5<'a, S: Clone>(a: boxwood::reference::Registers<'a, S>) -> impl Clone { a }
    fn traits_6<'a, S: std::fmt::Debug>(a: boxwood::reference::Registers<'a, S>) -> impl std::fmt::Debug { a }
};
const _: () = {
    fn unary<Own: boxwood::reference::Scalar>(a: Own, b: boxwood_isa::Unary) -> boxwood_frontend::enclosure::Image<Own> { <Own as boxwood::reference::Scalar>::unary(a, b) }
    fn binary<Own: boxwood::reference::Scalar>(a: Own, b: boxwood_isa::Binary, c: Own) -> boxwood_frontend::enclosure::Image<Own> { <Own as boxwood::reference::Scalar>::binary(a, b, c) }
    fn power<Own: boxwood::reference::Scalar>(a: Own, b: i32) -> boxwood_frontend::enclosure::Image<Own> { <Own as boxwood::reference::Scalar>::power(a, b) }
};
const _: () = {
    fn call(a: &boxwood_isa::Program, b: &[boxwood::Interval]) -> Result<String, boxwood::Error> { boxwood::reference::trace(a, b) }
};
const _: () = {
    const _: &str = boxwood::verify::NOT_CHECKED;
};
const _: () = {
    fn variants(a: boxwood::verify::Verdict) { match a { boxwood::verify::Verdict::Confirmed { .. } | boxwood::verify::Verdict::Refuted { .. } | boxwood::verify::Verdict::Undecided { .. } | boxwood::verify::Verdict::NoClaim { .. } | _ => {} } }
    fn fields_of_Refuted(a: boxwood::verify::Verdict) { if let boxwood::verify::Verdict::Refuted { 0: f0 } = a { let _: (String,) = (f0,); } }
    fn fields_of_Undecided(a: boxwood::verify::Verdict) { if let boxwood::verify::Verdict::Undecided { 0: f0 } = a { let _: (String,) = (f0,); } }
    const fn r#name(a: &boxwood::verify::Verdict) -> &'static str { <boxwood::verify::Verdict>::name(a) }
    fn r#reason<'s>(a: &'s boxwood::verify::Verdict) -> Option<&'s str> { <boxwood::verify::Verdict>::reason(a) }
    fn r#passes(a: &boxwood::verify::Verdict) -> bool { <boxwood::verify::Verdict>::passes(a) }
    fn traits_0(a: boxwood::verify::Verdict) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display { a }
};
const _: () = {
    fn traits_0(a: boxwood::verify::OtherModel) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display + std::error::Error { a }
};
const _: () = {
    fn r#new<'a>(a: &'a boxwood_frontend::Model) -> boxwood::verify::Verifier<'a> { <boxwood::verify::Verifier<'a>>::new(a) }
    fn r#effort<'a>(a: boxwood::verify::Verifier<'a>, b: u32) -> boxwood::verify::Verifier<'a> { <boxwood::verify::Verifier<'a>>::effort(a, b) }
    fn r#region<'a>(a: &boxwood::verify::Verifier<'a>, b: &boxwood::Region) -> boxwood::verify::Verdict { <boxwood::verify::Verifier<'a>>::region(a, b) }
    fn r#answer<'a>(a: &boxwood::verify::Verifier<'a>, b: &boxwood::Answer) -> Result<Vec<boxwood::verify::Verdict>, boxwood::verify::OtherModel> { <boxwood::verify::Verifier<'a>>::answer(a, b) }
    fn r#boxes<'a>(a: &boxwood::verify::Verifier<'a>, b: &[impl AsRef<str>], c: &[boxwood::Region]) -> Result<Vec<boxwood::verify::Verdict>, boxwood::verify::OtherModel> { <boxwood::verify::Verifier<'a>>::boxes(a, b, c) }
    fn traits_0<'a>(a: boxwood::verify::Verifier<'a>) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug { a }
};
const _: () = {
    fn fields_of_Answer(a: boxwood::Answer) { if let boxwood::Answer { status: f0, variables: f1, boxes: f2, stats: f3, .. } = a { let _: (boxwood::Status,Vec<String>,Vec<boxwood::Region>,boxwood::Stats,) = (f0,f1,f2,f3,); } }
    fn traits_0(a: boxwood::Answer) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq { a }
};
const _: () = {
    fn fields_of_ContractorStats(a: boxwood::ContractorStats) { if let boxwood::ContractorStats { name: f0, calls: f1, work: f2, refuted: f3, gain: f4, .. } = a { let _: (&'static str,u64,u64,u64,f64,) = (f0,f1,f2,f3,f4,); } }
    fn traits_0(a: boxwood::ContractorStats) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq { a }
};
const _: () = {
    fn variants(a: boxwood::Kind) { match a { boxwood::Kind::Unique { .. } | boxwood::Kind::Boundary { .. } | boxwood::Kind::Inner { .. } | boxwood::Kind::Manifold { .. } | boxwood::Kind::Unknown { .. } | boxwood::Kind::Pending { .. } | _ => {} } }
    const ALL: &[boxwood::Kind] = <boxwood::Kind>::ALL;
    const fn r#name(a: boxwood::Kind) -> &'static str { <boxwood::Kind>::name(a) }
    fn traits_0(a: boxwood::Kind) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + PartialOrd + Ord + std::hash::Hash { a }
};
const _: () = {
    fn fields_of_Region(a: boxwood::Region) { if let boxwood::Region { kind: f0, bounds: f1, proof: f2, free: f3, .. } = a { let _: (boxwood::Kind,Vec<boxwood::Interval>,Option<Vec<boxwood::Interval>>,Vec<usize>,) = (f0,f1,f2,f3,); } }
    fn r#new(a: boxwood::Kind, b: Vec<boxwood::Interval>) -> boxwood::Region { <boxwood::Region>::new(a, b) }
    fn traits_0(a: boxwood::Region) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq { a }
    fn traits_1<'a>(a: boxwood::Extent) -> impl std::iter::FromIterator<&'a boxwood::Region> { a }
};
const _: () = {
    fn fields_of_Stats(a: boxwood::Stats) { if let boxwood::Stats { nodes: f0, seconds: f1, contractors: f2, .. } = a { let _: (u64,f64,Vec<boxwood::ContractorStats>,) = (f0,f1,f2,); } }
    fn r#absorb(a: &mut boxwood::Stats, b: &boxwood::Stats) { <boxwood::Stats>::absorb(a, b) }
    fn traits_0(a: boxwood::Stats) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default + PartialEq { a }
};
const _: () = {
    fn variants(a: boxwood::Status) { match a { boxwood::Status::Complete { .. } | boxwood::Status::Timeout { .. } | boxwood::Status::Interrupted { .. } | boxwood::Status::Limit { .. } | _ => {} } }
    const fn r#name(a: boxwood::Status) -> &'static str { <boxwood::Status>::name(a) }
    fn traits_0(a: boxwood::Status) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = { use boxwood::Cse; };
const _: () = { use boxwood::Diagnostic; };
const _: () = { use boxwood::Domain; };
const _: () = { use boxwood::Language; };
const _: () = { use boxwood::Layout; };
const _: () = { use boxwood::Model; };
const _: () = { use boxwood::ModelError; };
const _: () = { use boxwood::Parsed; };
const _: () = { use boxwood::Quantity; };
const _: () = { use boxwood::read; };
const _: () = { use boxwood::read_expression; };
const _: () = { use boxwood::read_file; };
const _: () = { use boxwood::read_inline; };
const _: () = { use boxwood::isa; };
const _: () = {
    fn traits_0<'a>(a: boxwood::Condition<'a>) -> impl Unpin + Clone + Copy + std::fmt::Debug { a }
};
const _: () = {
    fn r#equals<'a>(a: boxwood::Expr<'a>, b: impl boxwood::Operand) -> boxwood::Condition<'a> { <boxwood::Expr<'a>>::equals(a, b) }
    fn r#at_most<'a>(a: boxwood::Expr<'a>, b: impl boxwood::Operand) -> boxwood::Condition<'a> { <boxwood::Expr<'a>>::at_most(a, b) }
    fn r#at_least<'a>(a: boxwood::Expr<'a>, b: impl boxwood::Operand) -> boxwood::Condition<'a> { <boxwood::Expr<'a>>::at_least(a, b) }
    fn r#below<'a>(a: boxwood::Expr<'a>, b: impl boxwood::Operand) -> boxwood::Condition<'a> { <boxwood::Expr<'a>>::below(a, b) }
    fn r#above<'a>(a: boxwood::Expr<'a>, b: impl boxwood::Operand) -> boxwood::Condition<'a> { <boxwood::Expr<'a>>::above(a, b) }
    fn r#is_integer<'a>(a: boxwood::Expr<'a>) -> boxwood::Condition<'a> { <boxwood::Expr<'a>>::is_integer(a) }
    fn r#sqr(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::sqr(a) }
    fn r#sqrt(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::sqrt(a) }
    fn r#exp(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::exp(a) }
    fn r#ln(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::ln(a) }
    fn r#abs(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::abs(a) }
    fn r#sign(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::sign(a) }
    fn r#floor(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::floor(a) }
    fn r#ceil(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::ceil(a) }
    fn r#saw(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::saw(a) }
    fn r#sin(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::sin(a) }
    fn r#cos(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::cos(a) }
    fn r#tan(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::tan(a) }
    fn r#asin(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::asin(a) }
    fn r#acos(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::acos(a) }
    fn r#atan(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::atan(a) }
    fn r#sinh(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::sinh(a) }
    fn r#cosh(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::cosh(a) }
    fn r#tanh(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::tanh(a) }
    fn r#asinh(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::asinh(a) }
    fn r#acosh(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::acosh(a) }
    fn r#atanh(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::atanh(a) }
    fn r#sinc(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::sinc(a) }
    fn r#atanhc(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::atanhc(a) }
    fn r#atanhccc(a: boxwood::Expr<'_>) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::atanhccc(a) }
    fn r#pow(a: boxwood::Expr<'_>, b: impl boxwood::Operand) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::pow(a, b) }
    fn r#min(a: boxwood::Expr<'_>, b: impl boxwood::Operand) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::min(a, b) }
    fn r#max(a: boxwood::Expr<'_>, b: impl boxwood::Operand) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::max(a, b) }
    fn r#atan2(a: boxwood::Expr<'_>, b: impl boxwood::Operand) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::atan2(a, b) }
    fn r#chi(a: boxwood::Expr<'_>, b: impl boxwood::Operand, c: impl boxwood::Operand) -> boxwood::Expr<'_> { <boxwood::Expr<'_>>::chi(a, b, c) }
    fn traits_0<'a>(a: boxwood::Expr<'a>) -> impl Unpin + Clone + Copy { a }
    fn traits_1(a: boxwood::Expr<'_>) -> impl std::ops::Neg<Output = boxwood::Expr<'_>> + std::fmt::Debug { a }
    fn traits_2<'a>(a: i32) -> impl std::ops::Add<boxwood::Expr<'a>, Output = boxwood::Expr<'a>> + std::ops::Sub<boxwood::Expr<'a>, Output = boxwood::Expr<'a>> + std::ops::Mul<boxwood::Expr<'a>, Output = boxwood::Expr<'a>> + std::ops::Div<boxwood::Expr<'a>, Output = boxwood::Expr<'a>> { a }
    fn traits_3<'a>(a: f64) -> impl std::ops::Add<boxwood::Expr<'a>, Output = boxwood::Expr<'a>> + std::ops::Sub<boxwood::Expr<'a>, Output = boxwood::Expr<'a>> + std::ops::Mul<boxwood::Expr<'a>, Output = boxwood::Expr<'a>> + std::ops::Div<boxwood::Expr<'a>, Output = boxwood::Expr<'a>> { a }
    fn traits_4<'a>(a: &str) -> impl std::ops::Add<boxwood::Expr<'a>, Output = boxwood::Expr<'a>> + std::ops::Sub<boxwood::Expr<'a>, Output = boxwood::Expr<'a>> + std::ops::Mul<boxwood::Expr<'a>, Output = boxwood::Expr<'a>> + std::ops::Div<boxwood::Expr<'a>, Output = boxwood::Expr<'a>> { a }
    fn traits_5<T: boxwood::Operand>(a: boxwood::Expr<'_>) -> impl std::ops::Add<T, Output = boxwood::Expr<'_>> + std::ops::AddAssign<T> + std::ops::Sub<T, Output = boxwood::Expr<'_>> + std::ops::SubAssign<T> + std::ops::Mul<T, Output = boxwood::Expr<'_>> + std::ops::MulAssign<T> + std::ops::Div<T, Output = boxwood::Expr<'_>> + std::ops::DivAssign<T> { a }
};
const _: () = {
    fn r#new() -> boxwood::ModelBuilder { <boxwood::ModelBuilder>::new() }
    fn r#variable<'s>(a: &'s boxwood::ModelBuilder, b: &str, c: impl Into<boxwood_frontend::Domain>) -> boxwood::Expr<'s> { <boxwood::ModelBuilder>::variable(a, b, c) }
    fn r#parameter<'s>(a: &'s boxwood::ModelBuilder, b: &str, c: impl Into<boxwood_frontend::Domain>) -> boxwood::Expr<'s> { <boxwood::ModelBuilder>::parameter(a, b, c) }
    fn r#number<'s>(a: &'s boxwood::ModelBuilder, b: impl boxwood::Operand) -> boxwood::Expr<'s> { <boxwood::ModelBuilder>::number(a, b) }
    fn r#pi<'s>(a: &'s boxwood::ModelBuilder) -> boxwood::Expr<'s> { <boxwood::ModelBuilder>::pi(a) }
    fn r#require(a: &boxwood::ModelBuilder, b: boxwood::Condition<'_>) { <boxwood::ModelBuilder>::require(a, b) }
    fn r#build(a: &boxwood::ModelBuilder) -> Result<boxwood_frontend::Model, boxwood::Error> { <boxwood::ModelBuilder>::build(a) }
    fn traits_0(a: boxwood::ModelBuilder) -> impl Send + Unpin + std::panic::UnwindSafe + std::fmt::Debug + Default { a }
};
const _: () = {
    fn object(a: &dyn boxwood::Operand) {}
};
const _: () = {
    fn r#create(a: impl AsRef<std::path::Path>, b: &boxwood_frontend::Model, c: &boxwood::Solver) -> Result<boxwood::Checkpoint, boxwood::Error> { <boxwood::Checkpoint>::create(a, b, c) }
    fn r#resume(a: impl AsRef<std::path::Path>, b: &boxwood_frontend::Model, c: &boxwood::Solver) -> Result<boxwood::Checkpoint, boxwood::Error> { <boxwood::Checkpoint>::resume(a, b, c) }
    fn r#search(a: &mut boxwood::Checkpoint, b: std::time::Duration) -> Result<boxwood::Status, boxwood::Error> { <boxwood::Checkpoint>::search(a, b) }
    fn r#pending<'s>(a: &'s boxwood::Checkpoint) -> &'s [Vec<boxwood::Interval>] { <boxwood::Checkpoint>::pending(a) }
    fn r#stats<'s>(a: &'s boxwood::Checkpoint) -> &'s boxwood::Stats { <boxwood::Checkpoint>::stats(a) }
    fn r#add(a: &mut boxwood::Checkpoint, b: boxwood::Region) -> Result<(), boxwood::Error> { <boxwood::Checkpoint>::add(a, b) }
    fn r#advance(a: &mut boxwood::Checkpoint, b: Vec<Vec<boxwood::Interval>>, c: &boxwood::Stats) { <boxwood::Checkpoint>::advance(a, b, c) }
    fn r#save(a: &mut boxwood::Checkpoint) -> Result<(), boxwood::Error> { <boxwood::Checkpoint>::save(a) }
    fn r#into_regions(a: boxwood::Checkpoint) -> Result<impl Iterator<Item = Result<boxwood::Region, boxwood::Error>>, boxwood::Error> { <boxwood::Checkpoint>::into_regions(a) }
    fn traits_0(a: boxwood::Checkpoint) -> impl Send + Sync + Unpin { a }
};
const _: () = {
    fn traits_0(a: boxwood::Error) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq + Eq + std::fmt::Display + std::error::Error + From<boxwood_frontend::Diagnostic> + From<String> { a }
};
const _: () = {
    fn fields_of_Evaluation(a: boxwood::Evaluation) { if let boxwood::Evaluation { value: f0, defined: f1, continuous: f2, .. } = a { let _: (boxwood::Interval,bool,bool,) = (f0,f1,f2,); } }
    fn traits_0(a: boxwood::Evaluation) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq { a }
};
const _: () = {
    fn r#for_model(a: &boxwood_frontend::Model) -> Result<boxwood::Evaluator, boxwood::Error> { <boxwood::Evaluator>::for_model(a) }
    fn r#new(a: boxwood_isa::Program) -> Result<boxwood::Evaluator, boxwood::Error> { <boxwood::Evaluator>::new(a) }
    fn r#with_backend(a: boxwood_isa::Program, b: boxwood::Backend) -> boxwood::Evaluator { <boxwood::Evaluator>::with_backend(a, b) }
    fn r#program<'s>(a: &'s boxwood::Evaluator) -> &'s boxwood_isa::Program { <boxwood::Evaluator>::program(a) }
    fn r#evaluate(a: &mut boxwood::Evaluator, b: usize, c: &[boxwood::Interval]) -> Result<Vec<boxwood::Evaluation>, boxwood::Error> { <boxwood::Evaluator>::evaluate(a, b, c) }
    fn r#differentiate(a: &mut boxwood::Evaluator, b: usize, c: &[boxwood::Interval]) -> Result<Vec<boxwood::Gradient>, boxwood::Error> { <boxwood::Evaluator>::differentiate(a, b, c) }
    fn r#contract(a: &mut boxwood::Evaluator, b: usize, c: &[boxwood::Interval]) -> Result<Vec<boxwood::Interval>, boxwood::Error> { <boxwood::Evaluator>::contract(a, b, c) }
    fn r#project(a: &mut boxwood::Evaluator, b: usize, c: boxwood::Interval, d: &[boxwood::Interval]) -> Result<Vec<boxwood::Interval>, boxwood::Error> { <boxwood::Evaluator>::project(a, b, c, d) }
    fn traits_0(a: boxwood::Evaluator) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { a }
};
const _: () = {
    fn fields_of_Gradient(a: boxwood::Gradient) { if let boxwood::Gradient { evaluation: f0, inputs: f1, steps: f2, .. } = a { let _: (boxwood::Evaluation,Vec<boxwood::Interval>,Vec<boxwood::Interval>,) = (f0,f1,f2,); } }
    fn traits_0(a: boxwood::Gradient) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq { a }
};
const _: () = {
    fn call(a: &boxwood_frontend::Model, b: boxwood_frontend::Layout) -> Result<boxwood_isa::Program, boxwood::Error> { boxwood::compile(a, b) }
};
const _: () = {
    fn r#new(a: &boxwood_frontend::Model) -> Result<boxwood::Bounder, boxwood::Error> { <boxwood::Bounder>::new(a) }
    fn r#expressions<'s>(a: &'s boxwood::Bounder) -> Vec<&'s str> { <boxwood::Bounder>::expressions(a) }
    fn r#domain(a: &boxwood::Bounder) -> Vec<boxwood::Interval> { <boxwood::Bounder>::domain(a) }
    fn r#bound(a: &mut boxwood::Bounder, b: usize, c: boxwood::Extension, d: &[boxwood::Interval]) -> Result<boxwood::Interval, boxwood::Error> { <boxwood::Bounder>::bound(a, b, c, d) }
    fn r#grouping(a: &mut boxwood::Bounder, b: usize, c: &[boxwood::Interval]) -> Result<Vec<boxwood::Occurrence>, boxwood::Error> { <boxwood::Bounder>::grouping(a, b, c) }
    fn r#true_range(a: &mut boxwood::Bounder, b: usize, c: f64) -> Result<boxwood::TrueRange, boxwood::Error> { <boxwood::Bounder>::true_range(a, b, c) }
    fn traits_0(a: boxwood::Bounder) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug { a }
};
const _: () = {
    fn variants(a: boxwood::Extension) { match a { boxwood::Extension::Natural { .. } | boxwood::Extension::Horner { .. } | boxwood::Extension::Taylor { .. } | boxwood::Extension::Hansen { .. } | boxwood::Extension::Monotonic { .. } | boxwood::Extension::MonotonicTaylor { .. } | boxwood::Extension::MonotonicHansen { .. } | boxwood::Extension::Recursive { .. } | boxwood::Extension::RecursiveHansen { .. } | boxwood::Extension::Og { .. } | boxwood::Extension::RecursiveOg { .. } | boxwood::Extension::ZeroOne { .. } | _ => {} } }
    const ALL: &[boxwood::Extension] = <boxwood::Extension>::ALL;
    const fn r#name(a: boxwood::Extension) -> &'static str { <boxwood::Extension>::name(a) }
    fn traits_0(a: boxwood::Extension) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::hash::Hash + std::fmt::Display + std::str::FromStr<Err = boxwood::Error> { a }
};
const _: () = {
    fn fields_of_Occurrence(a: boxwood::Occurrence) { if let boxwood::Occurrence { variable: f0, derivative: f1, shares: f2, .. } = a { let _: (usize,boxwood::Interval,[f64; 3],) = (f0,f1,f2,); } }
    fn traits_0(a: boxwood::Occurrence) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq { a }
};
const _: () = {
    fn fields_of_TrueRange(a: boxwood::TrueRange) { if let boxwood::TrueRange { outer: f0, inner: f1, converged: f2, .. } = a { let _: (boxwood::Interval,boxwood::Interval,bool,) = (f0,f1,f2,); } }
    fn traits_0(a: boxwood::TrueRange) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq { a }
};
const _: () = {
    fn fields_of_InnerOptions(a: boxwood::InnerOptions) { if let boxwood::InnerOptions { from: f0, order: f1, backend: f2, .. } = a { let _: (Option<Vec<f64>>,Option<Vec<String>>,Option<boxwood::Backend>,) = (f0,f1,f2,); } }
    fn traits_0(a: boxwood::InnerOptions) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { a }
};
const _: () = {
    fn call(a: &boxwood_frontend::Model, b: &boxwood::InnerOptions) -> Result<boxwood::Answer, boxwood::Error> { boxwood::inner(a, b) }
};
const _: () = {
    const EMPTY: boxwood::Interval = <boxwood::Interval>::EMPTY;
    const ENTIRE: boxwood::Interval = <boxwood::Interval>::ENTIRE;
    const ZERO: boxwood::Interval = <boxwood::Interval>::ZERO;
    const fn r#new(a: f64, b: f64) -> boxwood::Interval { <boxwood::Interval>::new(a, b) }
    const fn r#point(a: f64) -> boxwood::Interval { <boxwood::Interval>::point(a) }
    const fn r#lo(a: boxwood::Interval) -> f64 { <boxwood::Interval>::lo(a) }
    const fn r#hi(a: boxwood::Interval) -> f64 { <boxwood::Interval>::hi(a) }
    const fn r#is_empty(a: boxwood::Interval) -> bool { <boxwood::Interval>::is_empty(a) }
    const fn r#is_bounded(a: boxwood::Interval) -> bool { <boxwood::Interval>::is_bounded(a) }
    const fn r#width(a: boxwood::Interval) -> f64 { <boxwood::Interval>::width(a) }
    fn r#mid(a: boxwood::Interval) -> f64 { <boxwood::Interval>::mid(a) }
    fn r#magnitude(a: boxwood::Interval) -> f64 { <boxwood::Interval>::magnitude(a) }
    const fn r#contains(a: boxwood::Interval, b: f64) -> bool { <boxwood::Interval>::contains(a, b) }
    const fn r#encloses(a: boxwood::Interval, b: boxwood::Interval) -> bool { <boxwood::Interval>::encloses(a, b) }
    fn r#intersection(a: boxwood::Interval, b: boxwood::Interval) -> boxwood::Interval { <boxwood::Interval>::intersection(a, b) }
    fn r#hull(a: boxwood::Interval, b: boxwood::Interval) -> boxwood::Interval { <boxwood::Interval>::hull(a, b) }
    fn traits_0(a: boxwood::Interval) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + PartialEq + std::ops::Neg<Output = boxwood::Interval> + std::ops::Add<boxwood::Interval, Output = boxwood::Interval> + std::ops::Sub<boxwood::Interval, Output = boxwood::Interval> + std::ops::Mul<boxwood::Interval, Output = boxwood::Interval> + std::fmt::Display + std::fmt::Debug + From<boxwood_frontend::enclosure::Enclosure> { a }
    fn traits_1(a: boxwood_frontend::Domain) -> impl From<boxwood::Interval> { a }
    fn traits_2(a: boxwood_frontend::enclosure::Enclosure) -> impl From<boxwood::Interval> { a }
};
const _: () = {
    fn r#available() -> impl Iterator<Item = boxwood::Backend> { <boxwood::Backend>::available() }
    fn r#detect() -> Result<boxwood::Backend, boxwood::Error> { <boxwood::Backend>::detect() }
    const fn r#name(a: boxwood::Backend) -> &'static str { <boxwood::Backend>::name(a) }
    fn traits_0(a: boxwood::Backend) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq + std::str::FromStr<Err = boxwood::Error> + std::fmt::Display { a }
};
const _: () = {
    fn r#cancel(a: &boxwood::Monitor) { <boxwood::Monitor>::cancel(a) }
    fn r#is_cancelled(a: &boxwood::Monitor) -> bool { <boxwood::Monitor>::is_cancelled(a) }
    fn r#nodes(a: &boxwood::Monitor) -> u64 { <boxwood::Monitor>::nodes(a) }
    fn r#roots(a: &boxwood::Monitor) -> u64 { <boxwood::Monitor>::roots(a) }
    fn r#share_done(a: &boxwood::Monitor) -> f64 { <boxwood::Monitor>::share_done(a) }
    fn traits_0(a: boxwood::Monitor) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + Default { a }
};
const _: () = {
    fn fields_of_Options(a: boxwood::Options) { if let boxwood::Options { eps: f0, rel_eps: f1, timeout: f2, threads: f3, max_boxes: f4, max_nodes: f5, first: f6, pave: f7, monitor: f8, backend: f9, strategy: f10, .. } = a { let _: (Option<f64>,f64,Option<std::time::Duration>,Option<usize>,Option<usize>,Option<u64>,bool,bool,Option<std::sync::Arc<boxwood::Monitor>>,Option<boxwood::Backend>,boxwood::Strategy,) = (f0,f1,f2,f3,f4,f5,f6,f7,f8,f9,f10,); } }
    fn traits_0(a: boxwood::Options) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { a }
};
const _: () = {
    fn r#add(a: &mut boxwood::Collector, b: boxwood::Region) -> Option<boxwood::Region> { <boxwood::Collector>::add(a, b) }
    fn r#held<'s>(a: &'s boxwood::Collector) -> &'s [boxwood::Region] { <boxwood::Collector>::held(a) }
    fn r#finish(a: boxwood::Collector) -> Vec<boxwood::Region> { <boxwood::Collector>::finish(a) }
    fn traits_0(a: boxwood::Collector) -> impl Send + Sync + Unpin { a }
};
const _: () = {
    fn fields_of_Progress(a: boxwood::Progress) { if let boxwood::Progress { status: f0, pending: f1, stats: f2, .. } = a { let _: (boxwood::Status,Vec<Vec<boxwood::Interval>>,boxwood::Stats,) = (f0,f1,f2,); } }
    fn traits_0(a: boxwood::Progress) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + PartialEq { a }
};
const _: () = {
    fn r#most_boxes(a: usize) -> usize { <boxwood::Extent>::most_boxes(a) }
    fn r#add(a: &mut boxwood::Extent, b: &boxwood::Region) { <boxwood::Extent>::add(a, b) }
    fn r#volume(a: &boxwood::Extent) -> boxwood::Interval { <boxwood::Extent>::volume(a) }
    fn r#pieces(a: &boxwood::Extent) -> Option<boxwood::Pieces> { <boxwood::Extent>::pieces(a) }
    fn traits_0(a: boxwood::Extent) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + std::fmt::Debug + Default { a }
    fn traits_1<'a>(a: boxwood::Extent) -> impl std::iter::FromIterator<&'a boxwood::Region> { a }
};
const _: () = {
    fn fields_of_Pieces(a: boxwood::Pieces) { if let boxwood::Pieces { all: f0, with_solutions: f1 } = a { let _: (usize,usize,) = (f0,f1,); } }
    fn traits_0(a: boxwood::Pieces) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Eq { a }
};
const _: () = {
    fn r#new(a: &boxwood_frontend::Model, b: &boxwood::Options) -> Result<boxwood::Solver, boxwood::Error> { <boxwood::Solver>::new(a, b) }
    fn r#options_mut<'s>(a: &'s mut boxwood::Solver) -> &'s mut boxwood::Options { <boxwood::Solver>::options_mut(a) }
    fn r#set_domain(a: &mut boxwood::Solver, b: &str, c: impl Into<boxwood_frontend::Domain>) -> Result<(), boxwood::Error> { <boxwood::Solver>::set_domain(a, b, c) }
    fn r#set_parameter(a: &mut boxwood::Solver, b: &str, c: impl Into<boxwood_frontend::Domain>) -> Result<(), boxwood::Error> { <boxwood::Solver>::set_parameter(a, b, c) }
    fn r#add_contractor(a: &mut boxwood::Solver, b: impl boxwood::contractors::Contract) -> Result<(), boxwood::Error> { <boxwood::Solver>::add_contractor(a, b) }
    fn r#variables<'s>(a: &'s boxwood::Solver) -> impl Iterator<Item = &'s str> { <boxwood::Solver>::variables(a) }
    fn r#domain(a: &boxwood::Solver) -> Vec<boxwood::Interval> { <boxwood::Solver>::domain(a) }
    fn r#finds_set(a: &boxwood::Solver) -> bool { <boxwood::Solver>::finds_set(a) }
    fn r#solve(a: &boxwood::Solver) -> Result<boxwood::Answer, boxwood::Error> { <boxwood::Solver>::solve(a) }
    fn r#solve_with(a: &boxwood::Solver, b: impl FnMut(&boxwood::Region) -> std::ops::ControlFlow<()> + Send) -> Result<boxwood::Answer, boxwood::Error> { <boxwood::Solver>::solve_with(a, b) }
    fn r#search(a: &boxwood::Solver, b: Vec<Vec<boxwood::Interval>>, c: impl FnMut(boxwood::Region) -> std::ops::ControlFlow<()> + Send) -> Result<boxwood::Progress, boxwood::Error> { <boxwood::Solver>::search(a, b, c) }
    fn r#collector(a: &boxwood::Solver) -> boxwood::Collector { <boxwood::Solver>::collector(a) }
    fn traits_0(a: boxwood::Solver) -> impl Send + Sync + Unpin + Clone { a }
};
const _: () = {
    fn call(a: &boxwood_frontend::Model, b: &boxwood::Options) -> Result<boxwood::Answer, boxwood::Error> { boxwood::solve(a, b) }
};
const _: () = {
    fn variants(a: boxwood::Contractor) { match a { boxwood::Contractor::Hc4 { .. } | boxwood::Contractor::Box { .. } | boxwood::Contractor::Mohc { .. } | boxwood::Contractor::MohcOg { .. } | boxwood::Contractor::Auto { .. } | _ => {} } }
    fn traits_0(a: boxwood::Contractor) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq { a }
};
const _: () = {
    fn variants(a: boxwood::Shaving) { match a { boxwood::Shaving::Off { .. } | boxwood::Shaving::All { .. } | boxwood::Shaving::Adaptive { .. } | _ => {} } }
    fn traits_0(a: boxwood::Shaving) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + Default + PartialEq + Eq { a }
};
const _: () = {
    fn fields_of_Strategy(a: boxwood::Strategy) { if let boxwood::Strategy { contractor: f0, tau: f1, epsilon: f2, shaving: f3, relaxation: f4, cse: f5, blocks: f6, .. } = a { let _: (boxwood::Contractor,Option<f64>,f64,boxwood::Shaving,bool,boxwood_frontend::Cse,bool,) = (f0,f1,f2,f3,f4,f5,f6,); } }
    fn traits_0(a: boxwood::Strategy) -> impl Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + Clone + Copy + std::fmt::Debug + PartialEq + Default { a }
};
