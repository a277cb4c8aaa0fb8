//! Planted roots in systems that are large enough to reach the code that small ones never do: Hansen's columns in
//! shared groups (over 7 variables), the rewriting of a chain (16 or more), and Newton's bound by the LU factors (over
//! 64).

use std::ops::Range;

use boxwood::verify::{Verdict, Verifier};
use boxwood::{Backend, Cse, Kind, Model, Options, Shaving};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::properties::config;
use crate::random_systems::{holds, solve};

/// The random choices for one variable and its equation.
#[derive(Clone, Debug)]
struct Link {
    root: f64,
    /// How far the domain reaches below and above the root.
    reach: [f64; 2],
    /// The coefficients of the two variables before it and the two after it, in tenths.
    tenths: [i32; 4],
    /// A rising function, of the argument `#`.
    curve: &'static str,
    /// The equation's factor.
    scale: &'static str,
}

fn links(count: Range<usize>) -> impl Strategy<Value = Vec<Link>> {
    let reach = || select(&[0.125, 0.5, 1.0][..]);
    let choices = (
        -16..=16,
        [reach(), reach()],
        [-9..=9, -9..=9, -9..=9, -9..=9],
        select(&["#^3", "exp(#)", "atan(#)", "sinh(#)"][..]),
        select(&["1", "1", "0.001", "7000"][..]),
    );
    let link = |(sixteenths, reach, tenths, curve, scale)| Link {
        root: f64::from(sixteenths) / 16.0,
        reach,
        tenths,
        curve,
        scale,
    };
    vec(choices.prop_map(link), count)
}

/// A model in which each expression equals its own value at the root. `expression` gets the equation's link, and a
/// function that names the variable at an offset from the equation's own.
fn planted(links: &[Link], expression: impl Fn(&Link, &dyn Fn(isize) -> String) -> String) -> String {
    let mut text = "variables\n".to_owned();
    for (k, Link { root, reach, .. }) in links.iter().enumerate() {
        text += &format!("  x{k} in [{}, {}];\n", root - reach[0], root + reach[1]);
    }
    text += "constraints\n";
    for (k, link) in links.iter().enumerate() {
        let side = |name: &dyn Fn(usize) -> String| {
            let at = |offset| k.checked_add_signed(offset).filter(|&j| j < links.len()).map_or("0".into(), name);
            format!("{}*({})", link.scale, expression(link, &at))
        };
        text += &format!("  {} = {};\n", side(&|j| format!("x{j}")), side(&|j| format!("({})", links[j].root)));
    }
    text + "end\n"
}

fn band(link: &Link, x: &dyn Fn(isize) -> String, diagonal: f64) -> String {
    let terms = [-2, -1, 1, 2].iter().zip(link.tenths).map(|(&at, tenths)| format!(" + ({tenths}/10)*{}", x(at)));
    format!("{diagonal}*{} + {}{}", x(0), link.curve.replace('#', &x(0)), terms.collect::<String>())
}

/// Searches for a few nodes on each back end, and returns whether each search proved the root.
fn is_kept_and_proved(text: &str, links: &[Link]) -> Result<bool, TestCaseError> {
    let (model, root) = (Model::parse(text)?, links.iter().map(|link| link.root).collect::<Vec<_>>());
    let mut is_proved = true;
    for (place, backend) in Backend::available().enumerate() {
        let answer = solve(&model, backend, 1e-8, 30);
        let Some(region) = answer.boxes.iter().find(|region| holds(&region.bounds, &root)) else {
            return Err(TestCaseError::fail(format!("{backend} loses the root of\n{text}")));
        };
        is_proved &= region.kind == Kind::Unique;
        if place == 0 && region.kind == Kind::Unique {
            prop_assert_eq!(Verifier::new(&model).region(region), Verdict::Confirmed, "{}", text);
        }
    }
    Ok(is_proved)
}

/// Without rewriting and shaving, only Newton narrows this chain, and so it meets both roots in one cell.
#[test]
fn two_close_roots_of_a_long_chain_are_not_taken_for_one() {
    // The variables are all 1, or they sag in two straight lines by 1/64.
    let sag =
        |depth: f64| (0..129).map(|k: i32| 1.0 - depth * f64::from(64 - (k - 64).abs()) / 64.0).collect::<Vec<_>>();
    let mut options = Options::default();
    (options.strategy.cse, options.strategy.shaving) = (Cse::Off, Shaving::Off);
    (options.threads, options.max_nodes) = (Some(1), Some(10));
    for top in [1.01, 1.03, 1.1] {
        let text = format!(
            "variables x[129] in [0.984, {top}]; constraints x(1) = 1; x(129) = 1;
             for i = 2:64; 2*x(i) = x(i-1) + x(i+1); 2*x(i+64) = x(i+63) + x(i+65); end
             2*x(65) - x(64) - x(66) + 2*(x(65) - 1)^2 = 0; end"
        );
        let boxes = boxwood::solve(&Model::parse(&text).unwrap(), &options).unwrap().boxes;
        for root in [sag(0.0), sag(1.0 / 64.0)] {
            assert!(boxes.iter().any(|region| holds(&region.bounds, &root)), "{} is lost below {top}", root[64]);
        }
    }
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn the_root_of_a_dominant_band_is_proved(links in links(65..130)) {
        let text = planted(&links, |link, x| band(link, x, 4.0));
        prop_assert!(is_kept_and_proved(&text, &links)?, "{}", text);
    }

    /// The signs of these factors cancel, so that the bound by the factors is loose.
    #[test]
    fn the_root_of_a_weak_band_is_kept(mut links in links(65..90)) {
        links.iter_mut().for_each(|link| link.reach = link.reach.map(|reach| reach / 1024.0));
        is_kept_and_proved(&planted(&links, |link, x| band(link, x, 0.25)), &links)?;
    }

    #[test]
    fn the_root_of_a_discretised_second_derivative_is_proved(links in links(18..100)) {
        let curvature = |link: &Link, x: &dyn Fn(isize) -> String| {
            format!("2*{} - {} - {} + 0.001*{}", x(0), x(-1), x(1), link.curve.replace('#', &x(0)))
        };
        let text = planted(&links, curvature);
        prop_assert!(is_kept_and_proved(&text, &links)?, "{}", text);
    }

    /// A product's slope depends on which of its factors has left the centre, which tells Hansen's columns apart.
    #[test]
    fn the_root_of_coupled_products_is_kept(mut links in links(8..20), zoom in select(&[1.0, 8.0, 64.0][..])) {
        links.iter_mut().for_each(|link| link.reach = link.reach.map(|reach| reach / zoom));
        let products = |link: &Link, x: &dyn Fn(isize) -> String| {
            format!("{} + {}*{} - {}*{}*{}", band(link, x, 1.0), x(0), x(1), x(-3), x(-1), x(4))
        };
        is_kept_and_proved(&planted(&links, products), &links)?;
    }
}
