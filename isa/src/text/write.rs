//! Printing a program.

use std::fmt::{self, Display, Formatter, Write};

use super::{TITLE, VERSION, keyword};
use crate::{Constant, Instruction, Program, Reg, Relation};

/// The column at which annotations start, if the line leaves room.
const NOTE_COLUMN: usize = 36;

/// A line of a listing that can carry an annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Line {
    /// The declaration of an input.
    Input(Reg),
    /// The heading of the constraint with this index.
    Heading(usize),
    /// The instruction of this constraint that writes this register.
    Instruction(usize, Reg),
    /// The last line of this constraint.
    Requirement(usize),
}

impl Program {
    /// The text form, with a comment beside each line for which `note` gives one. It still reads back.
    pub fn annotated(&self, note: impl Fn(Line) -> Option<String>) -> impl Display {
        Listing { program: self, note }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.annotated(|_| None).fmt(f)
    }
}

struct Listing<'a, F> {
    program: &'a Program,
    note: F,
}

impl<F: Fn(Line) -> Option<String>> Display for Listing<'_, F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{TITLE} {VERSION}\n")?;
        for (reg, input) in (0..).map(Reg).zip(self.program.inputs()) {
            self.line(f, Line::Input(reg), format_args!("{reg} = {} {}", keyword(input.role), Quoted(&input.name)))?;
        }
        (0..self.program.constraints().len()).try_for_each(|k| self.constraint(f, k))
    }
}

impl<F: Fn(Line) -> Option<String>> Listing<'_, F> {
    fn constraint(&self, f: &mut Formatter<'_>, k: usize) -> fmt::Result {
        let program = self.program;
        let constraint = &program.constraints()[k];
        writeln!(f)?;
        self.line(f, Line::Heading(k), format_args!("constraint {k} {}", Quoted(&constraint.source)))?;
        for (input, slots) in program.occurrences(k) {
            write!(f, "  ; slots of {}:", Quoted(&program.inputs()[input.index()].name))?;
            slots.iter().try_for_each(|slot| write!(f, " {slot}"))?;
            writeln!(f)?;
        }
        for (reg, instruction) in program.steps(k) {
            self.line(f, Line::Instruction(k, reg), format_args!("  {reg} = {}", Operation(program, instruction)))?;
        }
        let relation = match constraint.relation {
            Relation::Zero => "= 0".into(),
            Relation::NonPositive => "<= 0".into(),
            Relation::Negative => "< 0".into(),
            Relation::Defines(auxiliary) => format!("= {auxiliary}"),
        };
        self.line(f, Line::Requirement(k), format_args!("  require {} {relation}", constraint.value))
    }

    fn line(&self, f: &mut Formatter<'_>, line: Line, text: fmt::Arguments<'_>) -> fmt::Result {
        let Some(note) = (self.note)(line).filter(|note| !note.is_empty()) else { return writeln!(f, "{text}") };
        let mut text = text.to_string();
        note.lines().try_for_each(|part| writeln!(f, "{:NOTE_COLUMN$} ; {part}", std::mem::take(&mut text)))
    }
}

struct Operation<'a>(&'a Program, Instruction);

impl Display for Operation<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(program, instruction) = *self;
        match instruction {
            Instruction::Constant(id) => write!(f, "constant {}", program.constant(id)),
            Instruction::Occurrence(input) => write!(f, "occurrence {input}"),
            Instruction::Linear(id, terms) => {
                write!(f, "linear {}", program.constant(id))?;
                program.terms(terms).iter().try_for_each(|term| match term.coefficient {
                    Constant { lo, hi } if hi < 0.0 => {
                        write!(f, " - {}*{}", Constant { lo: -hi, hi: -lo }, term.operand)
                    }
                    positive => write!(f, " + {positive}*{}", term.operand),
                })
            }
            Instruction::Unary(op, a) => write!(f, "{} {a}", op.mnemonic()),
            Instruction::Binary(op, a, b) => write!(f, "{} {a} {b}", op.mnemonic()),
            Instruction::Power(a, exponent) => write!(f, "power {a} {exponent}"),
            Instruction::Chi(a, b, c) => write!(f, "chi {a} {b} {c}"),
        }
    }
}

impl Display for Constant {
    /// Prints one double, or two in brackets, each as the shortest decimal that reads back as it.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [lo, hi] = [self.lo, self.hi].map(|bound| format!("{bound:?}").trim_end_matches(".0").to_owned());
        if lo == hi { f.write_str(&lo) } else { write!(f, "[{lo}, {hi}]") }
    }
}

/// A name or a source in quotes, on one line whatever it holds.
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        self.0.chars().try_for_each(|c| match c {
            '"' | '\\' => write!(f, "\\{c}"),
            _ if c.is_control() => write!(f, "{}", c.escape_unicode()),
            _ => f.write_char(c),
        })?;
        f.write_char('"')
    }
}
