//! The commands that print results at primes, as a shell sees them.

use crate::common::cli::*;
use crate::common::*;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};
use std::process::Stdio;

#[test]
fn traces_and_matrices_as_text() {
    let klein = curve(KLEIN);
    let line = |p, value: Option<String>| format!("{p},{}\n", value.unwrap_or("?".into()).replace(' ', ""));
    let traces: String = primes(0..=200)
        .map(|p| line(p, oracle::trace(&klein, p).map(|a| a.to_string())))
        .collect();
    assert_eq!(stdout(&["traces", KLEIN, "2e2"]), traces);
    let matrices: String = primes(5..=32)
        .map(|p| line(p, oracle::cartier_manin(&klein, p).map(|m| format!("{m:?}"))))
        .collect();
    assert_eq!(stdout(&["matrices", KLEIN, "5..2^5"]), matrices);
    assert_eq!(stdout(&["traces", KLEIN, "-p", "7"]), "7,?\n");
    assert_eq!(stdout(&["traces", KLEIN, "24..28"]), "");
}

#[test]
fn a_curve_may_begin_with_a_minus_sign() {
    for text in [
        "-x^4-y^4-z^4",
        "-v^4-u^4-1",
        "-o^4-p^4-h^4",
        "-1,0,0,0,0,0,0,0,0,0,-1,0,0,0,-1",
        "--x^4+y^4+1",
    ] {
        assert_eq!(stdout(&["traces", "--threads", "1", text, "-p", "13"]), "13,-18\n");
    }
}

#[test]
fn the_other_formats() {
    let output = |command, format| stdout(&[command, FERMAT, "2..5", "--format", format]);
    assert_eq!(output("traces", "lpdata"), "[x^4+y^4+z^4] 2 5\n2,?\n3,0\n5,-6\n");
    assert_eq!(output("traces", "gp"), "[2]\n[3,0]\n[5,6]\n");
    assert_eq!(output("traces", "magma"), "[*\n <2>\n,<3,0>\n,<5,6>\n*]\n");
    assert!(output("matrices", "gp").ends_with("[5,Mod([2,0,0;0,2,0;0,0,2],5)]\n"));
    assert!(output("matrices", "magma").ends_with(",<5,Matrix(GF(5),3,3,[2,0,0,0,2,0,0,0,2])>\n*]\n"));
    assert_eq!(output("lpolys", "text"), "2,?\n3,0,9,0\n5,-6,27,-68\n");
    assert!(output("lpolys", "gp").ends_with("[5,Polrev([1,-6,27,-68,135,-150,125],'T)]\n"));
    assert!(output("lpolys", "magma").ends_with(",<5,Polynomial([1,-6,27,-68,135,-150,125])>\n*]\n"));
    assert!(output("lpolys", "json").contains(r#""a_p":0,"lpoly":[0,9,0],"p_rank":0"#));
    let objects: Vec<Value> = output("matrices", "json")
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(objects[0], json!({"p": 2, "good": false}));
    assert_eq!(
        objects[2],
        json!({"p": 5, "good": true, "a_p": 6, "matrix": [[2, 0, 0], [0, 2, 0], [0, 0, 2]], "p_rank": 3, "lpoly_mod_p": [4, 2, 2]})
    );
}

#[test]
fn info_names_the_equation_and_the_discriminant() {
    let info = stdout(&["info", "2x^4 + 2y^4 = -2"]);
    assert!(
        info.contains("equation: x^4+y^4+z^4\n") && info.contains("discriminant: 1099511627776\n"),
        "{info}"
    );
}

#[test]
fn verbose_says_what_ran() {
    let output = run(&[
        "matrices",
        DATABASE,
        "300",
        "--recurrence",
        "uncompressed",
        "--method",
        "forest",
        "--kernel",
        "portable",
        "-v",
    ]);
    let said = text(&output.stderr);
    assert!(
        said.contains("kernel portable") && said.contains("recurrence uncompressed, method forest"),
        "{said}"
    );
}

#[test]
fn bad_input_exits_with_2_and_leaves_the_output_file_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "precious").unwrap();
    for (args, cause) in [
        (&["x^4+y^4", "10"][..], "singular"),
        (&["x^4+y^4+?", "10"], "position 9"),
        (&[KLEIN, "-p", "91"], "91 is not a prime"),
        (&[KLEIN, "-p", "-7"], "-7"),
        (&[KLEIN, "20..10"], "reversed"),
        (&[KLEIN, "2^44"], "2^44"),
        (&[KLEIN, "ten"], "ten"),
        (&[KLEIN], "RANGE"),
        (&[KLEIN, "10", "-p", "5"], "RANGE"),
        (&[KLEIN, "10", "--method", "magic"], "magic"),
        (&[KLEIN, "10", "--memory", "1K"], "16 MB"),
        (&[KLEIN, "10", "--threads", "9999"], "1024"),
    ] {
        fails(
            &[&["traces", "--output", file.path().to_str().unwrap()], args].concat(),
            2,
            cause,
        );
    }
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "precious");
}

#[test]
fn output_goes_to_a_file_or_fails_with_1() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    assert_eq!(stdout(&["traces", FERMAT, "5", "--output", path.to_str().unwrap()]), "");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "2,?\n3,0\n5,6\n");
    fails(
        &["traces", FERMAT, "5", "--output", path.join("below").to_str().unwrap()],
        1,
        "out.txt/below",
    );
    fails(&["traces", FERMAT, "5", "--output", "/dev/full"], 1, "No space left");
}

#[test]
fn results_stream_and_a_closed_pipe_ends_the_run_quietly() {
    let mut child = command(&["traces", DATABASE, "2^23"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (first.as_str(), output.status.code(), text(&output.stderr).as_str()),
        ("2,-2", Some(0), "")
    );
}
