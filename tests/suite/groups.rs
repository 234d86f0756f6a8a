//! The commands `groups` and `torsion`. The unit tests of `src/zeta` and `tests/hosts/groups.gp` check the mathematics.

use crate::common::cli::*;
use crate::common::*;

#[test]
fn each_format_is_written_and_verified() {
    let folder = Folder::new();
    assert_eq!(stdout(&["groups", FERMAT, "3"]), "2,?\n3,[4,4,4]\n");
    for format in ["text", "json", "gp", "magma", "lpdata"] {
        let rows = stdout(&["groups", FERMAT, "60", "--format", format]);
        let verify = |text: &str| {
            run(&["verify", &folder.with("rows", text), FERMAT, "--sample", "99"])
                .status
                .code()
        };
        assert_eq!(verify(&rows), Some(0), "{format}");
        // Another group of the same order, one whose factors do not divide, and one that is too small.
        for wrong in [["2", "4", "8"], ["8", "4", "2"], ["1", "1", "1"]] {
            let altered = rows.replacen("[4,4,4]", &format!("[{}]", wrong.join(",")), 1).replacen(
                r#"["4","4","4"]"#,
                &format!("{wrong:?}"),
                1,
            );
            assert_eq!(verify(&altered), Some(1), "{format}: {wrong:?}");
        }
    }
}

#[test]
fn checkpoints_and_shards_keep_factors_past_64_bits() {
    let folder = Folder::new();
    let job = ["groups", DATABASE, "8388608..8388700"];
    let whole = stdout(&job);
    assert!(
        whole
            .split([',', '[', ']'])
            .any(|word| word.parse::<u128>().is_ok_and(|factor| factor >> 64 > 0))
    );
    let parts = ["1/2", "2/2"].map(|shard| folder.with(&shard[..1], stdout(&[&job[..], &["--shard", shard]].concat())));
    assert_eq!(stdout(&["merge", &parts[0], &parts[1]]), whole);

    let options = spq::Options::new().checkpoint(Some(folder.path("saved").into()));
    let range = || {
        curve(DATABASE)
            .range(8388608..=8388700, spq::Want::GROUP, &options)
            .unwrap()
    };
    let expected: Vec<_> = range().collect();
    assert!(range().next().is_some());
    assert_eq!(range().collect::<Vec<_>>(), expected);
}

/// The Klein quartic's Jacobian has the rational torsion Z/14.
#[test]
fn torsion_of_a_table() {
    let folder = Folder::new();
    let table = folder.with("curves", format!("klein:{KLEIN}\ndense:{DENSE}\n"));
    assert_eq!(stdout(&["torsion", "-i", &table]), "klein:[14]\ndense:[]\n");
    assert_eq!(
        stdout(&["torsion", KLEIN, "50", "--format", "json"]),
        "{\"torsion\":[\"14\"]}\n"
    );
    fails(&["torsion", KLEIN, "2"], 2, "no odd good prime");
    fails(&["groups", KLEIN, "2^38"], 2, "2^38");
}
