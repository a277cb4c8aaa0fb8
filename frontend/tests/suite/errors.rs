//! Bad input is refused with its cause and its place.

use crate::support::{minibex, system};

/// Checks the message for each text, in which `$` marks the place of the error.
fn check(wrap: impl Fn(&str) -> String, cases: &[(&str, &str)]) {
    for (marked, message) in cases {
        let marked = wrap(marked);
        let error = minibex(&marked.replace('$', "")).unwrap_err();
        let before = marked.split('$').next().unwrap();
        let (line, column) = (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
        assert_eq!((error.message(), error.line(), error.column()), (*message, Some(line), Some(column)), "{marked}");
    }
}

#[test]
fn syntax_errors_name_what_was_expected() {
    check(
        system,
        &[
            ("x = 1 +$; y = 2", "expected an expression, found `;`"),
            ("x = 2$y", "expected `;`, found `y`; a product needs `*`"),
            ("x = 0$,5", "expected `;`, found `,`; a decimal number has a point, not a comma"),
            ("x = $(1 + y;", "this `(` is never closed"),
            ("x $== 1", "Minibex writes an equation with `=`"),
            ("0 <= x $>= 1", "a chain of comparisons runs one way, and has no `!=`; join these with `and`"),
            ("0 != x $!= 1", "a chain of comparisons runs one way, and has no `!=`; join these with `and`"),
            ("x = 1 or 2$;", "expected `=`, `!=`, `<=`, `>=`, `<`, `>` or `in`, found `;`"),
            ("x = 1 $|| x = 2", "expected `;`, found `|`; join alternatives with `or`"),
            ("x = 1 $&& y = 2", "unexpected character `&` (U+0026); join constraints with `and`"),
            ("x <$> 1", "expected an expression, found `>`; write `!=` for \"not equal\""),
            ("$v != v", "`!=` compares scalars; compare the entries, and join those with `or` or `and`"),
            ("x$² = 1", "unexpected character `²` (U+00B2); write a power with `^`"),
            ("x = 1 $/* open", "this comment has no `*/` to close it"),
            ("$# note", "`#` starts the 16 hexadecimal digits of a double; a comment starts with `//`"),
            ("x = $#7ff0000000000000", "these bits are not those of a finite number"),
            ("A[0$, 1] = 1", "square brackets hold one index: write `A[i][j]`, or `A(i, j)` counting from 1"),
        ],
    );
}

#[test]
fn misused_names_and_sizes_are_named() {
    check(
        system,
        &[
            ("x = $Y", "unknown name `Y`; did you mean `y`?"),
            ("x = $z", "unknown name `z`"),
            ("x = $sqtr(y)", "unknown function `sqtr`; did you mean `sqrt`?"),
            ("for i = 1:1; s = x; end $s + 1 = 0", "unknown name `s`"),
            ("x = $sin", "`sin` is a function, and needs its arguments in brackets"),
            ("x = $atan2(y)", "`atan2` takes 2 arguments, and has 1 here"),
            ("x = $2(y + 1)", "`2` is a scalar, and has no entries; a product needs `*`"),
            ("$v = 0", "the sizes differ: a column of 3 on the left, and a scalar on the right"),
            ("$v*v = 0", "the sizes differ: a column of 3 cannot multiply a column of 3; a dot product is `u'*v`"),
            ("(v, $x) = 0", "the sizes differ: a scalar cannot stand beside a column of 3"),
            ("sin($A) = 0", "expected a scalar, found a matrix of 2 by 2"),
            ("v($0) = 0", "index 0 is out of range: in round brackets it runs from 1 to 3"),
            ("v[$3] = 0", "index 3 is out of range: in square brackets it runs from 0 to 2"),
            ("v($x) = 0", "an index must be a constant integer"),
            ("sum(i = $2:1, x) = 0", "this sum has no terms: it runs from 2 to 1"),
            ("diff(x, $2*x) = 0", "`diff` differentiates by variables, and this is not one"),
            ("x = $oo", "infinity stands only as a bound of an interval"),
            ("x in $[0, y]", "this must be constant, but it depends on a variable"),
        ],
    );
}

#[test]
fn no_other_function_is_suggested_as_a_spelling() {
    let cases = [
        ("Log10", "; did you mean `log10`?"),
        ("LOG", "; write `ln(x)` for the natural logarithm, or `ln(x)/ln(b)` for the base b"),
        ("coth", "; write `cosh(x)/sinh(x)`"),
        ("sech", "; write `1/cosh(x)`"),
        ("sind", "; write `sin(x*pi/180)`"),
        ("ArcSinh", "; did you mean `arcsinh`?"),
        ("Cos", "; did you mean `cos`?"),
        ("acoth", ""),
        ("cosc", ""),
        ("sinpi", ""),
        ("expi", ""),
        ("logit", ""),
    ];
    for (name, hint) in cases {
        let error = minibex(&system(&format!("x = {name}(y)"))).unwrap_err();
        assert_eq!(error.message(), format!("unknown function `{name}`{hint}"));
    }
}

#[test]
fn faults_of_declarations_are_named() {
    let empty = "the interval is empty: its lower bound is above its upper bound";
    let uncertain = "the interval may be empty: its bounds are too close to tell which is greater; \
                     write them alike, or move them apart";
    check(
        |start| format!("{start} constraints x = 0; end"),
        &[
            ("variables x in $[2, 1];", empty),
            ("variables x in $[0.1000000000000000000001, 0.1];", empty),
            ("variables x in $<0, -1>;", empty),
            ("variables x in $[pi, 3.141592653589793];", empty),
            ("variables x in $<sqrt(2), -1e-30>;", empty),
            ("constants a = $[pi, 3.14159265358979323846]; variables x;", empty),
            ("variables x in $[sqrt(2), 1.41421356237309504];", uncertain),
            ("constants a = 1 + $[sqrt(2), 1.41421356237309504]; variables x;", uncertain),
            ("variables x in [$oo, oo];", "the interval is empty: no real number lies beyond this bound"),
            ("variables x in $[0, 1/0];", "this needs a real number, and its value is not certain to be one"),
            ("variables x;\n$x;", "`x` is already declared, on line 1"),
            ("variables x[$0];", "a size is at least 1, and this is 0"),
            ("variables x[1][2]$[3];", "an array has at most two sizes, its rows and its columns"),
            ("variables x; $constriants x = 1;", "unknown keyword `constriants`; did you mean `constraints`?"),
            (
                "variables x[2] in $(1, 2);",
                "`x` is a column of 2, but this is a row of 2; `,` makes a row and `;` a column",
            ),
            ("function f(a) $a = 1; return a; end variables x in f(1);", "`a` already has a value in this function"),
            (
                "variables x; function f(a) return $x; end minimize f(1);",
                "`x` is not known here: a function sees only its arguments, the constants and earlier functions",
            ),
        ],
    );
}

#[test]
fn an_error_shows_its_line_with_a_mark() {
    let error = minibex("variables speed;\nconstraints\n\tsped^2 = 1; // \x1b[2J\nend").unwrap_err();
    let lines = [
        "m.bch:3:2: error: unknown name `sped`; did you mean `speed`?",
        " 3 |  sped^2 = 1; // \u{fffd}[2J",
        "   |  ^^^^",
    ];
    assert_eq!(error.to_string(), lines.join("\n"));
}

#[test]
fn a_long_line_is_clipped_around_the_mark() {
    let sum = "x + ".repeat(1000);
    let shown = minibex(&system(&format!("{sum}z + {sum}x = 0"))).unwrap_err().to_string();
    let lines: Vec<_> = shown.lines().collect();
    assert_eq!(lines[0], "m.bch:2:4001: error: unknown name `z`");
    assert_eq!((lines[1].len(), lines[1].find('z')), (131, lines[2].find('^')));
}
