//! Tables of curves, and the commands that report on a curve.

use crate::common::cli::*;
use crate::common::*;
use serde_json::{Value, json};
use std::io::Write;
use std::process::Stdio;

fn on_table(bytes: &[u8], args: &[&str]) -> (String, String, Option<i32>) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let output = run(&[args, &["--input", file.path().to_str().unwrap()]].concat());
    (
        text(&output.stdout),
        text(&output.stderr).replace(file.path().to_str().unwrap(), "FILE"),
        output.status.code(),
    )
}

#[test]
fn labels_and_order_are_kept_however_the_file_was_saved() {
    let table = "# curves\n8.96.3.a.1:[[2,18]]:0:[x⁴+y^4+z^4]\n\n  \n[x^3*y + y^3*z \\\n + z^3*x]:Kléin#1  # a comment: x^4\n\"1,0,0,0,0,0,0,0,0,0,1,0,0,0,1\"";
    let expected = "8.96.3.a.1:[[2,18]]:0:5,6\nKléin#1:5,0\n1,0,0,0,0,0,0,0,0,0,1,0,0,0,1:5,6\n";
    for bytes in saved_as(table) {
        assert_eq!(
            on_table(&bytes, &["traces", "-j2", "-p5"]),
            (expected.to_owned(), String::new(), Some(0))
        );
    }
}

#[test]
fn many_curves_come_in_order_on_any_number_of_threads() {
    let curves = random_curves(1, 150, 3);
    let table: String = curves
        .iter()
        .enumerate()
        .map(|(i, curve)| format!("{i}:{curve}\n"))
        .collect();
    let row = |i: usize, p: u64| {
        format!(
            "{i}:{p},{}\n",
            oracle::trace(&curves[i], p).map_or("?".to_owned(), |a| a.to_string())
        )
    };
    let expected: String = (0..curves.len())
        .flat_map(|i| primes(0..=30).map(move |p| row(i, p)))
        .collect();
    for threads in ["1", "5"] {
        assert_eq!(
            on_table(table.as_bytes(), &["traces", "30", "--threads", threads]).0,
            expected
        );
    }
}

#[test]
fn a_bad_line_is_reported_and_the_rest_go_on() {
    let table = [
        &b"a:x^4+y^4+1\nb:x^4+y^4\nc:x^4+y^4+$:7\nx^4+y^4+1:x^4+y^4+2\ncaf\xe9:x^4+y^4+1\n# caf\xe9\n"[..],
        &[b'1'; 3 << 20],
        b"\nd:x^4+y^4+1\nx^4+y^4+1\\",
    ]
    .concat();
    let (output, errors, status) = on_table(&table, &["traces", "5..5"]);
    assert_eq!((output.as_str(), status), ("a:5,6\nd:5,6\n", Some(2)));
    let causes = [
        "line 2: field 2: the curve is singular",
        "line 3: field 2: syntax error at position 9",
        "line 4: fields 1 and 2",
        "line 5: the line is not text",
        "line 7: the line is past",
        "line 9: the file ends",
        "6 of the 8 lines",
    ];
    assert_eq!(errors.lines().count(), causes.len(), "{errors}");
    errors
        .lines()
        .zip(causes)
        .for_each(|(line, cause)| assert!(line.contains(cause), "{line}"));
}

#[test]
fn every_command_takes_a_table_and_gives_what_it_gives_for_one_curve() {
    let commands: [&[&str]; 7] = [
        &["traces", "9"],
        &["matrices", "9"],
        &["lpolys", "9"],
        &["info"],
        &["dirichlet", "9"],
        &["hash"],
        &["moments", "99"],
    ];
    for (args, format) in commands.into_iter().flat_map(|args| [(args, "text"), (args, "json")]) {
        let alone = stdout(&[&args[..1], &[DATABASE], &args[1..], &["--format", format]].concat());
        let (output, _, status) = on_table(
            format!("a\"b:{DATABASE}").as_bytes(),
            &[args, &["--format", format]].concat(),
        );
        assert_eq!((status, output.lines().count()), (Some(0), alone.lines().count()));
        for (labelled, plain) in output.lines().zip(alone.lines()) {
            if let Ok(Value::Object(mut object)) = serde_json::from_str(plain) {
                object.insert("label".to_owned(), json!("a\"b"));
                assert_eq!(serde_json::from_str::<Value>(labelled).unwrap(), Value::Object(object));
            } else {
                assert_eq!((format, labelled), ("text", &*format!("a\"b:{plain}")));
            }
        }
    }
}

#[test]
fn standard_input_streams() {
    let mut child = command(&["traces", "--input", "-", "-p", "5"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut output) = (
        child.stdin.take().unwrap(),
        std::io::BufRead::lines(std::io::BufReader::new(child.stdout.take().unwrap())),
    );
    for label in ["first", "second"] {
        writeln!(input, "{label}:{FERMAT}").unwrap();
        assert_eq!(output.next().unwrap().unwrap(), format!("{label}:5,6"));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn arguments_that_suit_no_line_are_refused_once() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path().to_str().unwrap();
    std::fs::write(path, KLEIN).unwrap();
    fails(&["traces", "--input", path, "9..3"], 2, "reversed");
    fails(&["traces", "--input", path, KLEIN, "9"], 2, "either");
    fails(&["traces", "--input", path, "9", "--format", "gp"], 2, "labels");
    fails(&["traces", "--input", path, "9", "--output", path], 2, "named twice");
    fails(&["hash", "--input", "no-such-file"], 2, "no-such-file");
    assert_eq!(std::fs::read_to_string(path).unwrap(), KLEIN);
}

#[test]
fn reports_on_one_curve() {
    assert_eq!(
        stdout(&["dirichlet", FERMAT, "5", "--euler", "2:1+T"]),
        "1,1\n2,-1\n3,0\n4,1\n5,6\n"
    );
    assert!(stdout(&["info", "x^4+3y^4+11"]).contains("bad primes: 2, 3, 11\nfactors: 2^40 * 3^9 * 11^9\n"));
    let picture = tempfile::NamedTempFile::new().unwrap();
    let moments = stdout(&["moments", FERMAT, "5", "--plot", picture.path().to_str().unwrap()]);
    assert!(
        moments.starts_with("primes,2,\nzero traces,0.500000,0\na1^1,-1.3416,0\na1^2,3.6000,1\n"),
        "{moments}"
    );
    // The one nonzero a1 is −6/√5 = −2.68, in the bin that starts at −2.7.
    assert!(
        std::fs::read_to_string(&picture)
            .unwrap()
            .contains(r#"<path d="M245.6 396V"#)
    );
}

#[test]
fn a_column_settles_a_doubt() {
    let table = format!("id,old,new\n1,{KLEIN},{FERMAT}\n");
    let (output, errors, status) = on_table(table.as_bytes(), &["traces", "-p", "29"]);
    assert!(
        output.is_empty() && errors.contains("--column") && status == Some(2),
        "{errors}"
    );
    for column in ["new", "3"] {
        let (output, ..) = on_table(table.as_bytes(), &["traces", "-p", "29", "--column", column]);
        assert_eq!(output, format!("1:{KLEIN}:29,30\n"));
    }
    let (_, errors, status) = on_table(table.as_bytes(), &["traces", "-p", "29", "--column", "newer"]);
    assert!(errors.contains("has the column newer") && status == Some(2), "{errors}");
    fails(&["traces", KLEIN, "9", "--column", "2"], 2, "--input");
}

#[test]
fn a_table_with_no_good_line_leaves_the_output_alone() {
    let folder = Folder::new();
    let output = folder.with("output", "precious");
    for table in ["x^4+y^4\n", "hello\n", ""] {
        let (_, _, status) = on_table(table.as_bytes(), &["traces", "9", "--output", &output]);
        assert_eq!(
            (status, std::fs::read_to_string(&output).unwrap().as_str()),
            (Some(2), "precious")
        );
    }
    let (_, errors, status) = on_table(KLEIN.as_bytes(), &["traces", "9", "--output", "/dev/full"]);
    assert!(errors.contains("No space left") && status == Some(1));
    // A good line in a range with no primes has no rows, and that is its result.
    on_table(KLEIN.as_bytes(), &["traces", "24..28", "--output", &output]);
    assert_eq!(std::fs::read_to_string(&output).unwrap(), "");
}

#[test]
fn an_option_with_no_effect_gets_a_warning() {
    let folder = Folder::new();
    let results = folder.with("results", "5,6\n");
    for (args, warning) in [
        (
            &["hash", KLEIN, "--checkpoint", &folder.path("saved")][..],
            "--checkpoint has no effect",
        ),
        (&["info", KLEIN, "--method", "sqrt"], "--method has no effect"),
        (
            &["moments", KLEIN, "99", "--plot", &folder.path("a.png")],
            "will be SVG",
        ),
        (&["hash", KLEIN, "--euler", "7:1"], "--euler at 7 has no effect"),
        (&["traces", KLEIN, "-p", "5", "-p", "11"], "--prime 5 has no effect"),
        (
            &["verify", &results, FERMAT, "--recurrence", "pencil"],
            "--recurrence has no effect",
        ),
        (
            &[
                "blocks",
                KLEIN,
                "99",
                "--shard",
                "1/1",
                "--blocks",
                &folder.path("b"),
                "-o",
                &results,
            ],
            "--output has no effect",
        ),
        (
            &["lpdata", &folder.path("a"), KLEIN, "9", "16", "--method", "linear"],
            "--method has no effect",
        ),
    ] {
        let output = run(args);
        let said = text(&output.stderr);
        assert!(
            output.status.success() && said.contains(warning) && said.lines().count() == 1,
            "{args:?}: {said}"
        );
    }
}

#[test]
fn long_titles_fit_the_plot() {
    let folder = Folder::new();
    let picture = folder.path("plot.svg");
    stdout(&["moments", DENSE, "10^7..10^7+99", "--a1-only", "--plot", &picture]);
    let svg = std::fs::read_to_string(&picture).unwrap();
    let titles: Vec<&str> = svg
        .lines()
        .filter_map(|line| line.strip_prefix("<text x=\"56.0\"")?.split(['>', '<']).nth(1))
        .collect();
    // In DejaVu Sans at 13 pixels, a digit or a letter is at most 8.3 wide and a sign 10.9.
    let width = |title: &str| {
        title
            .chars()
            .map(|c| if "+^=…".contains(c) { 10.9 } else { 8.3 })
            .sum::<f64>()
    };
    assert!(
        titles[0].ends_with('…') && titles.iter().all(|title| width(title) < 768.0 - 56.0),
        "{titles:?}"
    );
}
