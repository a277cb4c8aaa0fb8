//! AMPL's `.nl` files. The texts here part their records with `;`, and mark a double with a point.

use std::fs;
use std::path::Path;

use boxwood_frontend::{Layout, Model, ModelError, read, read_file};

use crate::support::{constraints, domains, model, satisfies, text, value_at, warnings};

const HEADER: &str = "g3 1 1 0 # problem sample; 3 3 1 1 1; 2 1; 0 0; 2 2 2; 0 0 0 1; 0 1 0 0 0; 6 1; 0 0; 1 0 0 0 0";
/// It has each kind of segment and of number.
const BODY: &str = "S 4 1 scale; 0 2.0; V 3 1 0; 0 2.0; o 41; v 1; C 0; o 5; v 3; s 2; C 1; o 54; 3; v 0; l 7; v 1; \
    C 2; n 0.0; O 0 1; o 2; v 3; n 0.5; d 1; 0 1.0; x 1; 1 0.5; r; #0 1.0 4.0; #1 9.0; #4 0.25; \
    b; #2 -1.0; #3; #0 0.0 5.0; k 2; 2; 4; J 0 2; 0 0.0; 1 0.0; J 1 2; 0 -1.0; 2 1.0; J 2 2; 1 -3.0; 2 -1.0; G 0 1; 2 1.5";

fn lines(records: &str) -> String {
    records.split(';').map(|record| format!("{}\n", record.trim())).collect()
}

/// A file in text. A `#` in the body marks the digit that opens a bound.
fn in_text(header: &str, body: &str) -> String {
    let joined = |record: &str| match record.split_once(' ') {
        Some((letter, rest)) if letter.starts_with(char::is_alphabetic) => format!("{letter}{rest}\n"),
        _ => format!("{}\n", record.trim_start_matches('#')),
    };
    lines(header) + &body.split(';').map(str::trim).map(joined).collect::<String>()
}

fn in_binary(is_big_endian: bool) -> Vec<u8> {
    let arithmetic = if is_big_endian { "0 0 2 1" } else { "0 0 1 1" };
    let mut bytes = lines(&HEADER.replacen('g', "b", 1).replace("0 0 0 1", arithmetic)).into_bytes();
    for word in BODY.split([' ', ';']).filter(|word| !word.is_empty()) {
        let mut item = match (word.parse::<i32>(), word.parse::<f64>()) {
            (Ok(short), _) if bytes.ends_with(b"s") => (short as i16).to_le_bytes().to_vec(),
            (Ok(integer), _) => integer.to_le_bytes().to_vec(),
            (_, Ok(real)) => real.to_le_bytes().to_vec(),
            _ if word == "scale" => 5_i32.to_le_bytes().to_vec(),
            _ => word.trim_start_matches('#').into(),
        };
        if is_big_endian {
            item.reverse();
        }
        bytes.extend(item);
        bytes.extend(if word == "scale" { word } else { "" }.bytes());
    }
    bytes
}

fn nl(bytes: impl AsRef<[u8]>) -> Result<Model, ModelError> {
    read("m.nl", bytes.as_ref(), None).map(|parsed| parsed.model)
}

/// A model of two free variables with this objective.
fn with_objective(expression: &str) -> Result<Model, ModelError> {
    nl(in_text("g; 2 0 1; 0 1; 0 0; 0 2; 0 0; 0 0; 0 0; 0 0; 0", &format!("O 0 0; {expression}; b; #3; #3")))
}

#[test]
fn text_and_both_byte_orders_give_the_same_model() {
    let plain = in_text(HEADER, BODY);
    let from_windows = format!("\u{feff}{}\r\n", plain.replace('\n', "\t# é\r\n"));
    for bytes in [plain.into_bytes(), from_windows.into_bytes(), in_binary(false), in_binary(true)] {
        let model = nl(bytes).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(domains(&model.variables), "x(1) [-1.0, inf]; x(2) [-inf, inf]; x(3) [0.0, 5.0]");
        assert_eq!(
            constraints(&model),
            "1 - (sin(x(2)) + 2*x(1))^2 <= 0; (sin(x(2)) + 2*x(1))^2 - 4 <= 0; \
             x(1) + 7 + x(2) + (-x(1) + x(3)) - 9 <= 0; -3*x(2) - x(3) - 0.25 = 0; saw(x(3)) = 0"
        );
        assert_eq!(text(&model, model.objective.unwrap()), "(sin(x(2)) + 2*x(1))*0.5 + 1.5*x(3)");
        assert!(model.maximizes);
    }
}

#[test]
fn a_number_is_the_double_that_it_denotes() {
    let model = with_objective("n 0.1").unwrap();
    let value = model.graph.constant(model.objective.unwrap()).unwrap();
    assert_eq!([value.lo(), value.hi()], [0.1; 2]);
}

#[test]
fn each_operator_means_what_it_does_in_ampl() {
    let unary = "13 floor 14 ceil 15 abs 16 - 37 tanh 38 tan 39 sqrt 40 sinh 41 sin 42 log10 43 ln 44 exp 45 cosh \
                 46 cos 47 atanh 49 atan 50 asinh 51 asin 52 acosh 53 acos";
    let words: Vec<_> = unary.split(' ').collect();
    let mut cases: Vec<_> =
        words.chunks(2).map(|pair| (format!("o {}; v 0", pair[0]), format!("{}(a)", pair[1]))).collect();
    let binary = [("0", "a + b"), ("1", "a - b"), ("2", "a*b"), ("3", "a/b"), ("5", "a^b"), ("6", "max(a - b, 0)")];
    let others = [("48", "atan2(a, b)"), ("11; 2", "min(a, b)"), ("12; 2", "max(a, b)")];
    cases.extend(binary.iter().chain(&others).map(|(code, same)| (format!("o {code}; v 0; v 1"), same.to_string())));
    for (prefix, infix) in cases {
        let (ours, theirs) = (with_objective(&prefix).unwrap(), model(&format!("variables a, b; minimize {infix};")));
        let shown = text(&ours, ours.objective.unwrap()).replace("x(1)", "a").replace("x(2)", "b");
        assert_eq!(shown, text(&theirs, theirs.objective.unwrap()));
    }
}

#[test]
fn conditions_are_exact_at_their_edges() {
    let cases = [
        ("o 22; v 0; v 1", [true, false, false]),
        ("o 23; v 0; v 1", [true, true, false]),
        ("o 24; v 0; v 1", [false, true, false]),
        ("o 28; v 0; v 1", [false, true, true]),
        ("o 29; v 0; v 1", [false, false, true]),
        ("o 30; v 0; v 1", [true, false, true]),
        ("v 0", [false, true, true]),
        ("o 21; o 29; v 0; n 0; o 24; o 3; v 1; v 0; n 1", [false, true, false]),
        ("o 20; o 24; v 0; n 0; o 22; o 3; v 1; v 0; n 1", [true, false, true]),
        ("o 71; 3; o 24; v 0; n 5; o 24; v 0; n 2; o 22; v 0; v 1", [true, false, true]),
    ];
    for (condition, truths) in cases {
        let plain = with_objective(&format!("o 35; {condition}; n 7; n 9")).unwrap();
        let negated = with_objective(&format!("o 34; {condition}")).unwrap();
        let header = "g; 2 0 0 0 0 1; 0 0; 0 0; 0 0; 0 0; 0 0; 0 0; 0 0; 0";
        let required = nl(in_text(header, &format!("L 0; {condition}; b; #3; #3"))).unwrap();
        for (point, truth) in [[0.0, 1.0], [1.0, 1.0], [2.0, 1.0]].iter().zip(truths) {
            let values = [&plain, &negated].map(|model| value_at(model, model.objective.unwrap(), point));
            assert_eq!(values, if truth { [7.0, 0.0] } else { [9.0, 1.0] }.map(Some), "{condition} at {point:?}");
            assert_eq!(satisfies(&required, point), truth, "{condition} at {point:?}");
        }
    }
}

#[test]
fn integers_are_told_by_their_places() {
    let integers = |nonlinear: &str| {
        let header = format!("g3 1 1 0; 10 0 1; 0 1; 0 0; {nonlinear}; 0 0; 1 1 1 1 1; 0 0; 0 0; 0");
        let model = nl(in_text(&header, &format!("O 0 0; o 2; v 0; v 6; b{}", "; #3".repeat(10)))).unwrap();
        assert_eq!(model.variables[8].domain.outer(), [0.0, 1.0]);
        constraints(&model).replace("saw(x(", "").replace(")) = 0", "")
    };
    // Two variables are nonlinear in both, two in the constraints alone, and three in the objective alone.
    assert_eq!(integers("4 7 2"), "2; 4; 7; 9; 10");
    // JuMP leaves the first two groups' sizes out of each other's counts, and puts the smaller one first.
    assert_eq!(integers("4 5 2"), "2; 4; 7; 9; 10");
    assert_eq!(integers("5 4 2"), "2; 4; 7; 9; 10");
}

#[test]
fn crossed_bounds_leave_no_solution() {
    let model = nl(in_text(HEADER, &BODY.replace("#0 0.0 5.0", "#0 6.0 5.0"))).unwrap();
    assert_eq!(model.variables[2].domain.outer(), [6.0, 6.0]);
    assert!(constraints(&model).contains("; x(3) - 5 <= 0"));
}

#[test]
fn a_fault_is_named_with_its_place() {
    let cases = [
        ("o 41", "o 4", "15:2: error: Boxwood lacks the operator `mod` (o4)"),
        ("o 41", "o 99", "there is no operator o99"),
        ("S 4 1 scale", "F 0 1 -1 gsl_sf_zeta", "Boxwood lacks the imported function `gsl_sf_zeta`"),
        ("scale", "sosno", "Boxwood lacks special ordered sets"),
        ("#1 9.0", "#5 1 2", "Boxwood lacks complementarity constraints"),
        ("n 0.5", "n 0,5", "expected a number, found `0,5`"),
        ("n 0.5", "n 1e999", "expected a finite number"),
        ("#1 9.0", "#1 nan", "expected a number"),
        ("#1 9.0", "#1 -inf", "no number lies within these bounds"),
        ("o 41; v 1", "o 41; v 3", "there is no variable 3, or it is not defined yet"),
        ("C 2", "C 3", "there is no constraint 3"),
        ("C 2", "C 1", "this is given twice"),
        ("C 2; n 0.0; ", "", "the file ends without the segment `C2`"),
        ("o 54; 3", "o 54; 2000000000", "expected an operator, a number or a variable, found `C`"),
        ("k 2", "k 2 2", "expected the end of the line, found `2`"),
        ("k 2", "é 2", "expected the letter of a segment, found `é`"),
        ("3 3 1 1 1", "2000000000 3 1 1 1", "the file is too short"),
        ("0 1 0 0 0", "0 2 0 0 0", "these counts of integer variables do not fit"),
        ("g3", "variables", "1:1: error: expected `g` or `b`"),
    ];
    for (sound, damaged, message) in cases {
        let error = nl(in_text(&HEADER.replace(sound, damaged), &BODY.replace(sound, damaged))).unwrap_err();
        assert!(error.line().is_some() && error.to_string().contains(message), "{error}");
    }
    let bytes = [in_binary(false), b"?".into()].concat();
    let place = format!("at byte {}: expected the letter of a segment", bytes.len() - 1);
    assert!(nl(bytes).unwrap_err().message().starts_with(&place));
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused_and_a_damaged_one_does_no_harm() {
    for whole in [in_text(HEADER, BODY).into_bytes(), in_binary(false)] {
        for place in 0..whole.len() {
            assert!(nl(&whole[..place]).is_err(), "cut at {place}");
            for byte in [0, b'\n', b'-', b'9', b'o', 0x7f, 0xff] {
                let mut damaged = whole.clone();
                damaged[place] = byte;
                if let Ok(model) = nl(damaged) {
                    assert_eq!(model.check(), Ok(()));
                    model.compile(Layout::Shared);
                }
            }
        }
    }
}

#[test]
fn depth_costs_no_stack() {
    let model = with_objective(&format!("{}v 0", "o 41; ".repeat(200_000))).unwrap();
    assert_eq!(model.graph.reachable(model.objective).len(), 200_001);
}

#[test]
fn names_come_from_the_files_beside_it_if_they_fit() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("named-{}.nl", std::process::id()));
    fs::write(&path, in_text(HEADER, BODY)).unwrap();
    fs::write(path.with_extension("row"), "ring\nbudget\nlink\nprofit\n").unwrap();
    let with_columns = |names: &str| {
        fs::write(path.with_extension("col"), names).unwrap();
        read_file(&path).unwrap()
    };
    let model = with_columns("flow['a b']\r\nθ\r\nn").model;
    assert_eq!(model.variables.iter().map(|each| &*each.name).collect::<Vec<_>>(), ["flow['a b']", "θ", "n"]);
    assert_eq!(&*model.constraints[2].source, "constraint 2: budget");
    assert_eq!(warnings(&with_columns("a\nb\n")), ["these names are not used: there are 2, and the model needs 3"]);
    assert_eq!(warnings(&with_columns("a\nb\na\n")), ["these names are not used: `a` is there twice"]);
    for extension in ["nl", "col", "row"] {
        fs::remove_file(path.with_extension(extension)).unwrap();
    }
}

#[test]
fn minibex_maximizes_unless_the_word_is_declared() {
    let maximum = model("variables x in [0, 1]; Maximize -x; constraints x >= 0.5; end");
    assert_eq!((text(&maximum, maximum.objective.unwrap()).as_str(), maximum.maximizes), ("-x", true));
    for declaration in ["maximize", "maximize in [0, 1]", "maximize[1]"] {
        let minimum = model(&format!("variables x; {declaration}; minimize x*maximize;"));
        assert_eq!((minimum.variables.len(), minimum.maximizes), (2, false));
    }
}
