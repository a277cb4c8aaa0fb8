//! The verifier and the text form.

use boxwood_isa::{Constant, ConstantId, Draft, Instruction, Line, Program, Reg, Relation, Role, Terms};

/// Every release must go on reading this file.
const VERSION_1: &str = include_str!("version-1.txt");

fn stored() -> Program {
    VERSION_1.parse().unwrap()
}

#[test]
fn version_1_prints_as_it_was_stored() {
    assert!(stored().to_string().lines().eq(VERSION_1.lines()));
}

#[test]
fn version_1_means_what_it_says() {
    let program = stored();
    assert_eq!(&*program.inputs()[2].name, "a \"quoted\" \\ ; name\nπ");
    assert_eq!(program.occurrences(0), [(Reg(0), vec![Reg(4), Reg(6)])]);
    assert_eq!(program.draft().terms[1].coefficient, Constant { lo: -0.1, hi: (-0.1f64).next_up() });
    let relations: Vec<_> = program.constraints().iter().map(|constraint| constraint.relation).collect();
    assert_eq!(relations, [Relation::Zero, Relation::NonPositive, Relation::Negative, Relation::Defines(Reg(3))]);
}

#[test]
fn constants_read_back_bit_for_bit() {
    let mut draft = stored().draft().clone();
    let spread = (0..2000u64).map(|k| f64::from_bits(k.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
    for value in spread.chain([-0.0, 10.0, 100.0, 1e16, 1e-7, f64::MAX]).filter(|value| value.is_finite()) {
        draft.constants[0] = Constant::exact(value);
        let read: Program = Program::new(draft.clone()).unwrap().to_string().parse().unwrap();
        let Constant { lo, hi } = read.constant(ConstantId(0));
        assert_eq!([lo.to_bits(), hi.to_bits()], [value.to_bits(); 2]);
    }
}

#[test]
fn annotations_and_other_editors_change_nothing() {
    let program = stored();
    let note = |line| (line == Line::Instruction(0, Reg(5))).then(|| "[1, 2]\nr6 = \"more".to_owned());
    let text = program.annotated(note).to_string();
    assert!(text.contains("  r5 = mul r4 r1                     ; [1, 2]\n"), "{text}");
    assert_eq!(format!("\u{feff}{}", text.replace('\n', "\r\n").replace("  ", "\t")).parse(), Ok(program));
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let cases = [
        ("bytecode 1", "bytecode 2", 1, "expected version 1"),
        ("boxwood", "ibex", 1, "must start with"),
        ("r0 = variable", "r0 = auxiliary", 4, "variables must come first"),
        ("\"t1\"", "\"t1", 6, "closing quote"),
        ("\"t1\"", "\"t\\1\"", 6, "a backslash"),
        ("r5 = mul r4 r1", "r6 = mul r4 r1", 11, "expected `r5` or `require`, found `r6`"),
        ("mul r4 r1", "mul r4 r5", 11, "reads r5 before it is written"),
        ("mul r4 r1", "mul r4", 11, "expected a register"),
        ("mul r4 r1", "mul r4 r1 r1", 11, "expected the end of the line"),
        ("mul r4 r1", "times r4 r1", 11, "found `times`"),
        ("r6 = occurrence r0", "r6 = occurrence r5", 12, "no input"),
        ("1*r5", "0*r5", 13, "known sign"),
        ("linear -1", "linear NaN", 13, "no real number"),
        ("require r7", "require r8", 14, "never writes"),
        ("constraint 1", "constraint 2", 16, "expected `1`"),
        ("r1 = r3", "r1 = r2", 58, "not an auxiliary"),
        ("require r1 = r3", "", 57, "lacks its `require`"),
    ];
    for (from, to, line, cause) in cases {
        let error = VERSION_1.replacen(from, to, 1).parse::<Program>().unwrap_err();
        assert!(error.line() == line && error.to_string().contains(cause), "{to}: {error}");
    }
}

#[test]
fn the_verifier_refuses_what_would_read_out_of_bounds() {
    fn refuses(cause: &str, damage: impl Fn(&mut Draft)) {
        let mut draft = stored().draft().clone();
        damage(&mut draft);
        let error = Program::new(draft).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let linear = |start, end| Instruction::Linear(ConstantId(0), Terms { start, end });
    refuses("missing constant", |draft| draft.code[0] = Instruction::Constant(ConstantId(99)));
    refuses("does not take the terms", |draft| draft.code[3] = linear(0, 3));
    refuses("does not take the terms", |draft| draft.code[3] = linear(1, 2));
    refuses("belongs to no instruction", |draft| draft.terms.push(draft.terms[0]));
    refuses("belongs to no constraint", |draft| draft.code.push(draft.code[0]));
    refuses("before it is written", |draft| draft.terms[0].operand = Reg(u32::MAX));
    refuses("before it is written", |draft| draft.code[0] = Instruction::Chi(Reg(0), Reg(0), Reg(4)));
    refuses("does not cover", |draft| draft.constraints[1].code.start += 1);
    refuses("does not cover", |draft| draft.constraints[3].code.end += 1);
    refuses("not an auxiliary", |draft| draft.constraints[3].relation = Relation::Defines(Reg(40)));
    refuses("no real number", |draft| draft.constants[0] = Constant { lo: 2.0, hi: 1.0 });
    refuses("must come first", |draft| draft.inputs[3].role = Role::Variable);
}
