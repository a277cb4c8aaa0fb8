//! Roots that are not regular or not in the interior. Each rule confirms a true claim, and not a forged one beside it.

use std::f64::consts::PI;

use super::*;

/// A root within rounding of a point, which claims to be alone up to a distance.
fn root_at(point: &[f64], radius: f64) -> Region {
    let around = |radius: f64| point.iter().map(|x| [x - radius, x + radius]).collect::<Vec<_>>();
    proved(&around(1e-12), &around(radius))
}

fn exists(bounds: &[[f64; 2]]) -> Region {
    Region { exists: true, ..claim(Kind::Unknown, bounds) }
}

/// The model has `#` for a number. The claim is true if that is zero, and false if it is far too small to see.
#[track_caller]
fn assert_exact(model: &str, region: &Region) {
    assert_verdict(&model.replace('#', "0"), region, "confirmed");
    assert_not_confirmed(&model.replace('#', "1e-40"), region);
}

#[test]
fn a_root_on_a_face_is_confirmed_only_if_it_is_exactly_there() {
    let face = |equations| format!("variables x in [0, 1]; y in [0, 2]; constraints {equations}; end");
    let root = root_at(&[0.0, SQRT_2], 0.1);
    assert_exact(&face("x*(exp(y) - 1) + # = 0; y^2 + sin(x) = 2"), &root);
    assert_exact(&face("x*y + 0.1*x + # = 0; y^2 + x = 2"), &root);
    assert_exact(&face("sin(x + #)*y = 0; y^2 + x = 2"), &root);
    let top = "variables x in [0, 1]; y in [0, 2]; constraints (1 + # - x)*(y - 3) = 0; y^2 = x + 1; end";
    assert_exact(top, &root_at(&[1.0, SQRT_2], 0.1));
}

#[test]
fn a_face_need_not_be_a_double() {
    let tenth = "variables x in [0.1, 1]; y in [0, 2]; constraints x*y + # = y/10; y^2 = 1.9 + x; end";
    assert_exact(tenth, &root_at(&[0.1, SQRT_2], 0.05));
    assert_exact("variables x in [0.1, 1]; constraints 10*x + # = 1; end", &root_at(&[0.1], 0.05));
    assert_exact("variables x in [0, 0.1 - #]; constraints 10*x = 1; end", &root_at(&[0.1], 0.05));
    assert_exact("variables x in [0, pi/3]; constraints 2*cos(x) + # = 1; end", &root_at(&[PI / 3.0], 0.5));
    assert_not_confirmed("variables x in [0, 3.1415926535897932]; constraints sin(x) = 0; end", &root_at(&[PI], 0.5));
}

#[test]
fn a_tight_inequality_must_follow_from_the_equations() {
    let model = |constraints| format!("variables x; y; constraints {constraints}; end");
    let root = root_at(&[SQRT_2, SQRT_2], 0.1);
    assert_exact(&model("x^2 = 2; y = x; 3*x^2 + # <= 6"), &root);
    assert_exact(&model("x^2 = 2; y = x; x^2 + y + # <= 2 + x"), &root);
    assert_exact(&model("x^2 = 2; y = x; x^4 + # <= 4"), &root);
    assert_exact(&model("exp(y)*(x*y - 2) = 0; y = x; x*y >= 2 + #"), &root);
    assert_exact(&model("x^2 = 2; y = x^3/2; sin(y + #) <= sin(x*x*x/2)"), &root);
    assert_not_confirmed(&model("x^2 = 2; y = x; x^2 < 2"), &root);
    assert_not_confirmed(&model("x^2 = 2; y = x; (x - y)/(x^2 - 2) <= 0"), &root);
    assert_not_confirmed(&model("x^2 = 2; y = x; 0*ln(x^2 - 2) <= 0"), &root);
}

#[test]
fn an_exact_point_may_satisfy_more_equations_than_there_are_variables() {
    let model = |equations| format!("variables x; y; constraints {equations}; end");
    assert_exact(&model("3*x = 1; x + y = 1; x*y = 2/9 + #"), &root_at(&[1.0 / 3.0, 2.0 / 3.0], 0.1));
    assert_exact(&model("x = 1.23456789012; y = 4/9; sqrt(y)*x = 2.46913578024/3 + #"), &{
        let [x, y] = [1.23456789012f64, 4.0 / 9.0].map(|x| [x.next_down(), x.next_up()]);
        claim(Kind::Unique, &[x, y])
    });
    assert_exact(&model("9*x = 4; 3*y = 2; sqrt(x + #) = y"), &root_at(&[4.0 / 9.0, 2.0 / 3.0], 0.1));
    assert_exact(&model("sin(x) = 0; cos(y) = 0.5; x = 3*y + #"), &root_at(&[PI, PI / 3.0], 0.1));
    assert_exact(&model("tan(x) = -1; sin(y) = -0.5; 14*x = 9*y + #"), &root_at(&[0.75 * PI, 7.0 * PI / 6.0], 0.1));
}

#[test]
fn a_multiple_root_is_confirmed_only_if_it_is_exact_and_alone() {
    let line = |equation| format!("variables x; constraints {equation}; end");
    for equation in ["(10*x - 1)^2 + # = 0", "100*x^2 - 20*x + 1 = #", "(x - 0.1)^3*(x + 5) + #*(0.1 - x) = 0"] {
        assert_exact(&line(equation), &root_at(&[0.1], 0.5));
    }
    assert_exact(&line("x*sin(2*x) + cos(2*x) = 1 + #*x"), &root_at(&[0.0], 1.0));
    assert_exact(&line("exp(x) = 1 + x + #"), &root_at(&[0.0], 3.0));
    assert_exact(&line("x^4 - 4*x^2 + 4 + # = 0"), &root_at(&[SQRT_2], 1.0));
    assert_exact(&line("4*sin(-x)^4 - 4*sin(-x)^2 + 1 + # = 0"), &root_at(&[PI / 4.0], 1.0));
    assert_exact(&line("x^2 + 4/x^2 + # = 4"), &root_at(&[SQRT_2], 1.0));
    assert_not_confirmed(&line("x^4 - 4*x^2 + 4 = 0"), &root_at(&[SQRT_2], 3.0));
    assert_not_confirmed(&line("x^3 - 0.01*x^2 = 0"), &root_at(&[0.0], 0.5));
    assert_not_confirmed(&line("x^2 + 0*ln(x^2) = 0"), &root_at(&[0.0], 0.5));

    let (plane, origin) = (|rows| format!("variables x; y; constraints {rows}; end"), root_at(&[0.0, 0.0], 0.5));
    for equations in ["x^2 + y^4 = #", "x^2 + x*y + y^2 + x^3/9 = #*x", "y = 0; x*x - y = #", "x^2 + y^2 <= #"] {
        assert_exact(&plane(equations), &origin);
    }
    for saddle in ["x^2 + 3*x*y + y^2 = 0", "x^2 + 2*x*y + y^2 = 0", "x^2 - y^2 = 0", "x^2 + y^2 - 3*x^3 = 0"] {
        assert_not_confirmed(&plane(saddle), &origin);
    }
}

#[test]
fn a_spare_equation_must_follow_exactly() {
    let balances = "variables a; b; c; constraints 3*c - 2*a = 0; 2*a - 5*b^2 = 0; 5*b*b - 3*c = #;";
    let root = root_at(&[0.369_371_514_889_956_2, 0.384_380_808_516_739_7, 0.246_247_676_593_304_1], 0.1);
    assert_exact(&format!("{balances} a + b + c = 1; end"), &root);
    let curve = Region { free: vec![1], ..claim(Kind::Manifold, &[[0.3, 0.7], [0.4, 0.5], [0.2, 0.5]]) };
    assert_exact(&format!("{balances} end"), &curve);

    let model = |constraints| format!("variables x; y; constraints {constraints}; end");
    let root = root_at(&[SQRT_2, SQRT_2], 0.1);
    assert_exact(&model("x*y = 2; sin(x - y) = 0; (x + y)^2 + sin(y - x) = x^2 + y^2 + 4 + #"), &root);
    assert_exact(&model("x^2 <= 2; 2*x^2 >= 4 + #; y = x"), &root);
    assert_not_confirmed(&model("x^2 <= 2; 2*x^2 <= 4; y = x"), &root);
    assert_not_confirmed(&model("x^2 <= 2; x^2 > 2; y = x"), &root);
    assert_not_confirmed(&model("x^2 = 2; y = x; x - y + 0*sqrt(1 - x) = 0"), &root);
    assert_not_confirmed(&model("x = y; 2*x = 2*y"), &root);
}

#[test]
fn a_root_must_be_alone_in_all_cases_together() {
    let model = |constraints| format!("variables x; y; constraints {constraints}; end");
    let root = root_at(&[SQRT_2, SQRT_2], 0.1);
    assert_exact(&model("x^2 = 2; y = x; chi(x, y - 7, #) = 0"), &root);
    assert_exact(&model("(x^2 - 2)*(x*y - 2 - #) = 0; y = x"), &root);
    assert_exact(&model("min(x^2 - 2, 2 - x^2 + #) = 0; y = x"), &root);
    assert_exact(&model("abs(x^2 - 2) + abs(y - x) = #"), &root);
    assert_exact(&model("max(x^2 - 2, 2 - y^2) = #; y = x"), &root_at(&[SQRT_2, SQRT_2], 1e-3));
    assert_not_confirmed(&model("(x^2 - 2)*(y - 1.4) = 0; y = x"), &root);
    assert_not_confirmed(&model("chi(x - 1.45, x^2 - 2, 0) = 0; y = x"), &root);
    assert_not_confirmed(&model("chi(x - 1.45, x^2 - 2, x - 1.5) = 0; y = x"), &root);
    assert_verdict(&model("chi(x - 1.45, x^2 - 2, x - 1.43) = 0; y = x"), &root, "confirmed");
}

#[test]
fn existence_needs_a_change_of_sign_or_an_exact_point() {
    let line = |equation| format!("variables x; constraints {equation}; end");
    let near_root = exists(&[[1.414, 1.415]]);
    assert_verdict(&line("x^2 - 2 = sin(x^2 - 2)"), &near_root, "confirmed");
    assert_verdict(&line("x^6 - 6*x^4 + 12*x^2 = 9"), &near_root, "refuted: it holds no solution");
    assert_exact(&line("(x^2 - 2)^2 + # = 0"), &near_root);
    assert_exact(&line("x^2 - 2.829*x + 1.4145^2 + # = 0"), &near_root);
    for forged in
        ["1/(x^2 - 2) = 0", "x^2 - 2 + chi(x^2 - 2, -1e-30, 1e-30) = 0", "x^2 - 2 = sin(x^2 - 2); x^2 >= 2 + 1e-40"]
    {
        assert_not_confirmed(&line(forged), &near_root);
    }

    let plane = |equations| format!("variables x; y; constraints {equations}; end");
    let near_root = exists(&[[1.41, 1.42], [1.41, 1.42]]);
    let cube = "x^2 - 2 - sin(x^2 - 2)";
    assert_verdict(&plane(format!("{cube} + 5*(y - x) = 0; exp(y - x) = 1")), &near_root, "confirmed");
    let both = plane(format!("{cube} = 0; {} = 0", cube.replace('x', "y")));
    assert_verdict(&both, &near_root, "confirmed");
    // Each equation changes its sign in the box, but their curves do not meet.
    assert_not_confirmed(&plane(format!("{cube} = 0; {cube} = 1e-30")), &near_root);
    assert_not_confirmed(&plane("(x - y)^3 = 1e-60; x = y".into()), &near_root);
    assert_not_confirmed(&plane(format!("{cube} = 0; y = x + 0.006 + (x^2 - 2)/9")), &near_root);
}

#[test]
fn the_scale_of_equations_and_variables_does_not_matter() {
    let steep = "variables x; y; constraints 1e200*(x^2 - 2) = 0; 1e-100*(y - x) = 0; end";
    assert_verdict(steep, &root_at(&[SQRT_2, SQRT_2], 0.5), "confirmed");
    assert_not_confirmed(steep, &root_at(&[SQRT_2, SQRT_2], 3.0));
    let double = "variables x; constraints exp(6e20*x - 1) = 6e20*x + #; end";
    assert_exact(double, &claim(Kind::Unique, &[[1.666_666_666e-21, 1.666_666_667e-21]]));
    let tiny = "variables x; y; constraints x^2 = 2e-40; sin(1e20*x - y) = 0; end";
    let bounds = [[1.414_213_562_373e-20, 1.414_213_562_374e-20], [SQRT_2 - 1e-12, SQRT_2 + 1e-12]];
    assert_verdict(tiny, &proved(&bounds, &[[1e-20, 2e-20], [1.0, 2.0]]), "confirmed");
    assert_not_confirmed(tiny, &proved(&bounds, &[[1e-20, 2e-20], [1.0, 5.0]]));
}

#[test]
fn independent_tolerances_are_checked_one_by_one() {
    let model = "constants c[40] in [0.81, 1.21]; variables x[40]; constraints for i = 1:40; x(i)^2 = c(i); end end";
    let mut region = proved(&[[0.899_999_999, 1.100_000_001]; 40], &[[0.1, 2.0]; 40]);
    assert_verdict(model, &region, "confirmed");
    region.bounds[33] = Interval::new(0.9, 1.099);
    assert_verdict(model, &region, "refuted");
}

#[test]
fn a_spare_equation_does_not_hinder_tolerances() {
    let model = "constants p in [-0.001, 0.001]; q in [-0.001, 0.001]; variables x; y; constraints
                 (x + p)^2 + 0.3*(x + p) = -0.02; (y - x + q)^2 = 0.1*(y - x + q);
                 (x + p)^2 + 0.3*(x + p) + 0.02 + # = (y - x + q)*(y - x + q - 0.1); end";
    let bounds = [[-0.101_000_2, -0.098_999_8], [-0.102_000_4, -0.097_999_6]];
    let region = proved(&bounds, &[[-0.102, -0.098], [-0.103, -0.097]]);
    assert_exact(model, &region);
    assert_exact(&model.replace("(y - x + q)^2 = 0.1*(y - x + q)", "(y - x + q)*(y - x + q - 0.1) = 0"), &region);
}

#[test]
fn a_ladder_of_tolerances_is_bounded_at_its_corners() {
    let model = "constants r[8] in [99, 101]; g[8] in [9900, 10100]; variables v[8]; constraints
                 (10 - v(1))/r(1) = v(1)/g(1) + (v(1) - v(2))/r(2);
                 for i = 2:7; (v(i-1) - v(i))/r(i) = v(i)/g(i) + (v(i) - v(i+1))/r(i+1); end
                 (v(7) - v(8))/r(8) = v(8)/g(8); end";
    // A node's voltage is extreme if the series resistors before it are at one end, and all others at the other.
    let voltage = |node: usize, sign: f64| {
        let series = |k: usize| if k <= node { 100.0 - sign } else { 100.0 + sign };
        let (mut voltages, mut current) = (vec![1.0], 0.0);
        for k in (0..8).rev() {
            current += voltages[0] / (10_000.0 + 100.0 * sign);
            voltages.insert(0, voltages[0] + current * series(k));
        }
        10.0 * voltages[node + 1] / voltages[0]
    };
    let bounds: Vec<_> = (0..8).map(|node| [voltage(node, -1.0) - 1e-9, voltage(node, 1.0) + 1e-9]).collect();
    let mut region = proved(&bounds, &[[0.0, 11.0]; 8]);
    assert_verdict(model, &region, "confirmed");
    region.bounds[0] = Interval::new(bounds[0][0], bounds[0][1] - 2e-9);
    assert_not_confirmed(model, &region);
}

#[test]
fn a_root_that_many_parameters_move_is_bounded_where_it_is_not_monotone() {
    let model = "constants a[4] in [-1, 1]; variables x; constraints x^3 + 9*x = 10 - a'*a/4; end";
    assert_verdict(model, &claim(Kind::Unique, &[[0.9, 1.000_001]]), "confirmed");
    assert_not_confirmed(model, &claim(Kind::Unique, &[[0.9, 0.999_999]]));
    let twice = "constants a[4] in [0.99, 1.01]; variables x; constraints x^2 = a'*a; end";
    assert_verdict(twice, &proved(&[[1.979_999, 2.020_001]], &[[0.1, 3.0]]), "confirmed");
    assert_not_confirmed(twice, &proved(&[[1.979_999, 2.020_001]], &[[-1.99, 3.0]]));
}

#[test]
fn an_equation_on_a_parameter_narrows_it() {
    let model = |pin| format!("constants g in [-4, 6]; variables x; constraints {pin}; x*g = 3; end");
    let root = root_at(&[1.5], 1.0);
    assert_verdict(&model("g = 2"), &root, "confirmed");
    assert_exact(&model("10*g = 1; x*x*g = 22.5*4 + #"), &root_at(&[30.0], 1.0));
    assert_verdict(&model("g^3 = 8"), &root, "confirmed");
    for forged in ["g^2 = 4", "g = 2; g^2 = 4 + 1e-40", "g = 2; 1 <= 0", "g >= 2"] {
        assert_not_confirmed(&model(forged), &root);
    }
    assert_not_confirmed(&model("g = 7").replace("= 3", "= 10.5"), &root);
}
