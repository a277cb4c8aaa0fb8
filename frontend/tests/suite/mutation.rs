//! Damaged texts give a model or an error, and never a panic.

use boxwood_frontend::{ModelError, Node, Parsed, read, read_bound, read_expression, read_inline};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// Spaces part the tokens, so that whole tokens can be moved.
const TEXTS: [&str; 6] = [
    "constants n = 2 ; * k = 3 ; c [ n ] in [ 1 , 2 ] ; M [ 2 ] [ 2 ] = ( ( 1 , 2 ) ; ( 3 , 4 ) ) ;
     function f ( a , b [ 2 ] ) t = diff ( a * b ( 1 ) , a ) ; return t ^ - 2 ; end
     variables x [ n ] in < 0 , pi > , y in [ - oo , sup ( c ( 1 ) * 2 ) ] ; minimize y ;
     constraints for i = 1 : n ; s = sum ( j = 1 : i , x [ j - 1 ] ) ; s <= f ( y , x ) ; end
     M ( : , 1 ) ' * x = chi ( y , k , #4000000000000000 ) ; integer ( y ) ; ( y in [ 0 , 1e3 ] ) end",
    "Constants c = 2 ^ 3 ; Variables x in { 1 , [ 2 , 3 ] } , n integer in [ 0 , 9 ] tol ( 1 , 0 ) , b binary ;
     Aliases s = | x | ; Functions f ( a ) = a / c ; Objectives MAX s ;
     Constraints b == 1 -> f ( x ) >= n , table ( { x , n } , { 1 , 2 , 3 , 4 } ) ,
     piecewise ( x , { [ 0 , 1 ] : n == 1 , [ 1 , + inf ] : n == x } ) ;",
    "x ^ 2 + y ^ 2 = 1 ; y >= min ( x , [ 0 , 1 ] )",
    "- 2 * pi / mid ( [ 1 , 3 ] )",
    "( 0 < x <= 1 and y != 1 / x ) or x ^ ( ln ( 8 ) / ln ( 2 ) ) = y and ( y = 1 or e ^ 0.5 = [ pi , 4 ] )",
    "Branch parts = 2 ; Domains int $ m [ 1 .. 2 ] in ] pred 0 , +oo [ ; Constraint _c : m [ 1 ] = @pi , m [ 2 ] <= 1 ;",
];

const EXTRAS: &str =
    "0 -1 0.5 1e999 9223372036854775807 -9223372036854775808 2147483647 é \0 \r /* // # ≤ ∞ cross trace % .. 1..";

/// Applies edits, each of which deletes, replaces or inserts a token, or cuts the text short.
fn mutate(text: &str, edits: &[(u8, Index, Index)]) -> String {
    let mut tokens: Vec<_> = text.split_whitespace().collect();
    let pool: Vec<_> = tokens.iter().copied().chain(EXTRAS.split(' ')).collect();
    for (kind, place, choice) in edits {
        let (place, token) = (place.index(tokens.len()), *choice.get(&pool));
        match kind {
            0 => tokens.truncate(place + 1),
            1..=3 => tokens[place] = "",
            4..=5 => tokens.insert(place, token),
            _ => tokens[place] = token,
        }
    }
    tokens.join(" ")
}

fn assert_well_formed(result: Result<Parsed, ModelError>) {
    let model = match result {
        Ok(parsed) => parsed.model,
        Err(error) => return assert!(error.to_string().contains(error.message())),
    };
    for expr in model.graph.reachable(model.constraints.iter().map(|each| each.expr).chain(model.objective)) {
        match model.graph.node(expr) {
            Node::Variable(index) => assert!((index as usize) < model.variables.len()),
            Node::Parameter(index) => assert!((index as usize) < model.parameters.len()),
            _ => {}
        }
    }
}

#[test]
fn the_texts_are_valid_before_they_are_damaged() {
    assert_eq!(read("m", TEXTS[0].as_bytes(), None).unwrap().model.constraints.len(), 6);
    assert_eq!(read("m", TEXTS[1].as_bytes(), None).unwrap().model.constraints.len(), 8);
    assert!(read_inline(TEXTS[2], &[]).is_ok() && read_bound(TEXTS[3]).is_ok());
    assert!(read_inline(TEXTS[4], &[]).is_ok() && read("m", TEXTS[5].as_bytes(), None).is_ok());
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: ProptestConfig::default().cases.max(4000),
        ..ProptestConfig::default()
    })]

    #[test]
    fn damaged_tokens_never_panic(
        text in select(&TEXTS),
        edits in prop::collection::vec((0..16u8, any::<Index>(), any::<Index>()), 1..4),
    ) {
        let text = mutate(text, &edits);
        assert_well_formed(read("m", text.as_bytes(), None));
        assert_well_formed(read_inline(&text, &[]));
        assert_well_formed(read_expression(&text, &[]));
        assert!(read_bound(&text).ok().is_none_or(|[lo, hi]| lo <= hi));
    }

    #[test]
    fn damaged_bytes_never_panic(text in select(&TEXTS), edits in prop::collection::vec(any::<(Index, u8)>(), 1..4)) {
        let mut bytes = text.as_bytes().to_vec();
        for (place, byte) in edits {
            *place.get_mut(&mut bytes) = byte;
        }
        assert_well_formed(read("m.bch", &bytes, None));
        assert_well_formed(read("m.rp", &bytes, None));
    }
}
