//! The subcommands and flags of the last release, the hidden ones and the aliases included.

use std::process::Command;

/// Each flag with its other spellings after `|`, and the values to try after `=`.
const MODEL: &str = "--var=x=0:1";
const OUTPUT: &str = "--format=text|json|csv|cov -o|--output=r.json -s|--all|--sols|--trace -q|--quiet --plot=r.svg \
    --axes=x,y";
const SEARCH: &str = "-i|--input=r.json -e|--eps|--eps-min=0.1 --rel-eps=0.1 -t|--timeout=1.5 --threads=2 \
    --max-boxes=1e3 --first|--stop-at-first --pave --checkpoint=saved --checkpoint-every=5 --resume";
const STRATEGY: &str = "--contractor=hc4|box|mohc|mohc-og|auto --tau=0.5 --epsilon=0.2 --shaving=off|all|adaptive \
    --without=relaxation|blocks|relaxation,blocks --stats";
const CSE: &str = "--cse=off|basic|no-conflicts|full|auto";
const IBEX: &str = "-v|--version -E|--eps-max=1 --simpl=2 --boundary=true|false|full-rank|half-ball \
    --forced-params=x --no-split=x --random-seed=-1 --bfs";
const EXTENSIONS: &str = "--extension=natural,horner|taylor|hansen|monotonic|monotonic-taylor|monotonic-hansen|\
    recursive|recursive-hansen|og|recursive-og|og-01";

const SUBCOMMANDS: [(&str, &[&str]); 9] = [
    ("", &["-V|--version -h"]),
    ("solve model", &[MODEL, SEARCH, OUTPUT, STRATEGY, CSE, IBEX]),
    ("verify model result", &[MODEL, "--effort=2 --all"]),
    ("plot result", &["-o|--output|--plot=r.svg --axes=x,y"]),
    ("range x", &[MODEL, EXTENSIONS, "--tolerance=0.1 --format=text|json"]),
    ("inner model", &[MODEL, OUTPUT, "--from=1.5,2 --order=y,x"]),
    ("dump model", &[MODEL, CSE, "--trace"]),
    ("fuzz", &["--seed=7 --seconds=1 --replay=case.txt"]),
    ("completions", &["bash|elvish|fish|powershell|zsh"]),
];

/// The parser refuses an unknown flag or value as soon as it meets it, and so before a final `--help`.
fn is_accepted(subcommand: &str, flag: &str, value: &str) -> bool {
    let words = subcommand.split_whitespace().chain([flag, value, "--help"]).filter(|word| !word.is_empty());
    Command::new(env!("CARGO_BIN_EXE_boxwood")).args(words).output().unwrap().status.success()
}

#[test]
fn every_released_flag_is_accepted() {
    for (subcommand, groups) in SUBCOMMANDS {
        for entry in groups.iter().flat_map(|group| group.split_whitespace()) {
            let (spellings, values) = entry.split_once('=').unwrap_or((entry, ""));
            for (flag, value) in spellings.split('|').flat_map(|flag| values.split('|').map(move |value| (flag, value)))
            {
                assert!(is_accepted(subcommand, flag, value), "boxwood {subcommand} {flag} {value}");
            }
        }
    }
    assert!(!is_accepted("solve model", "--no-such-flag", ""));
    assert!(!is_accepted("solve model", "--cse", "no-such-value"));
}
