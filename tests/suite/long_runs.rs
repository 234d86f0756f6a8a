//! Checkpoints, shards, the memory budget, and checking a file afterwards.

use crate::common::cli::*;
use crate::common::*;
use std::fs;
use std::process::Stdio;
use std::time::{Duration, Instant};

/// Kills the run at random moments until it ends, and compares its output with an unbroken run's.
fn check_kills(args: &[&str], variations: &[&[&str]]) {
    let (folder, started, mut rng) = (Folder::new(), Instant::now(), fastrand::Rng::with_seed(1));
    let (expected, whole) = (stdout(args), started.elapsed());
    let (checkpoint, output) = (folder.path("checkpoint"), folder.path("output"));
    let mut kills = 0;
    loop {
        let args = [
            args,
            variations[kills % variations.len()],
            &["--checkpoint", &checkpoint, "--output", &output],
        ]
        .concat();
        let mut child = command(&args).spawn().unwrap();
        std::thread::sleep(whole.mul_f64(rng.f64() * (1 + kills) as f64 / 20.0));
        child.kill().unwrap();
        match child.wait().unwrap().code() {
            None => kills += 1,
            status => break assert_eq!(status, Some(0)),
        }
    }
    assert!(
        kills >= 1 && fs::read_to_string(&output).unwrap() == expected,
        "after {kills} kills"
    );
    assert!(stdout(&[args, &["--checkpoint", &checkpoint]].concat()) == expected);
}

#[test]
fn a_range_survives_kills_and_changes_of_threads_and_memory() {
    check_kills(
        &["matrices", DENSE, "2^16"],
        &[&[], &["--threads", "1"], &["--memory", "40M"]],
    );
    check_kills(&["lpolys", KLEIN, "2^18..2^18+5000", "--format", "magma"], &[&[]]);
}

#[test]
fn a_table_survives_kills() {
    let (folder, table) = (
        Folder::new(),
        random_curves(1, 60, 9)
            .iter()
            .map(|curve| format!("{curve}\n"))
            .collect::<String>(),
    );
    check_kills(
        &["lpolys", "--input", &folder.with("table", table), "600"],
        &[&[], &["--threads", "1"]],
    );
}

#[test]
fn a_foreign_or_damaged_checkpoint_is_refused_by_name_and_left_alone() {
    let folder = Folder::new();
    let (own, output) = (folder.path("own"), folder.with("output", "precious"));
    stdout(&["traces", KLEIN, "500", "--checkpoint", &own]);
    let good = fs::read(&own).unwrap();
    let flipped = |at: usize| [&good[..at], &[good[at] ^ 1], &good[at + 1..]].concat();
    let mut newer = [&good[..15], &[3], &good[16..good.len() - 4]].concat();
    newer.extend(crc32fast::hash(&newer).to_le_bytes());
    for (args, content, cause) in [
        (
            ["traces", FERMAT, "500"],
            good.clone(),
            "another run (curve: x^3*y+x*z^3+y^3*z)",
        ),
        (["traces", KLEIN, "501"], good.clone(), "another run (range: 1..500)"),
        (["lpolys", KLEIN, "500"], good.clone(), "another run (results"),
        (["traces", KLEIN, "500"], flipped(good.len() - 30), "damaged"),
        (["traces", KLEIN, "500"], good[..good.len() - 1].to_vec(), "damaged"),
        (["traces", KLEIN, "500"], newer, "format version 3"),
        (["traces", KLEIN, "500"], b"my notes".to_vec(), "not a checkpoint"),
        (["traces", KLEIN, "500"], Vec::new(), "not a checkpoint"),
    ] {
        let path = folder.with("other", &content);
        let args = [&args[..], &["--checkpoint", &path, "--output", &output]].concat();
        [cause, &path].into_iter().for_each(|cause| fails(&args, 2, cause));
        assert!(fs::read(&path).unwrap() == content && fs::read(&output).unwrap() == b"precious");
    }
    fails(
        &["traces", KLEIN, "500", "--checkpoint", &folder.path("no/folder")],
        1,
        "no/folder",
    );
}

#[test]
fn a_full_disk_is_an_error_and_the_run_resumes() {
    let folder = Folder::new();
    let args = [
        "traces",
        DENSE,
        "2^14",
        "--method",
        "forest",
        "--checkpoint",
        &folder.path("checkpoint"),
    ];
    let full = limited(command(&args), libc::RLIMIT_FSIZE, 3000);
    assert!(
        full.status.code() == Some(1) && text(&full.stderr).contains("checkpoint: File too large"),
        "{}",
        text(&full.stderr)
    );
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 1);
    assert!(stdout(&args) == stdout(&["traces", DENSE, "2^14", "--method", "count"]));
}

/// Runs each shard, and returns the paths of the parts.
fn shards(folder: &Folder, args: &[&str], shards: &[&str]) -> Vec<String> {
    let part = |shard: &&str| {
        let path = folder.path(&shard.replace('/', "-of-"));
        run(&[args, &["--shard", shard, "--output", &path]].concat());
        path
    };
    shards.iter().map(part).collect()
}

fn merge_args(parts: &[String]) -> Vec<&str> {
    ["merge"].into_iter().chain(parts.iter().map(String::as_str)).collect()
}

#[test]
fn shards_merge_into_the_single_run_in_every_format() {
    for (format, range) in ["text", "json", "lpdata", "gp", "magma"]
        .into_iter()
        .flat_map(|format| [(format, "300"), (format, "24..29"), (format, "2")])
    {
        let (folder, args) = (Folder::new(), ["lpolys", KLEIN, range, "--format", format]);
        assert_eq!(
            stdout(&merge_args(&shards(
                &folder,
                &args,
                &["6/6", "1/3", "3/6", "4/6", "5/6"]
            ))),
            stdout(&args)
        );
    }
}

#[test]
fn shards_with_blocks_merge_into_the_single_run() {
    let all = ["1/4", "2/4", "3/4", "4/4"];
    for (range, recurrence, memory) in [
        ("2^15", "auto", "1G"),
        ("20000..40000", "auto", "24M"),
        ("3000", "compressed", "1G"),
        ("1500", "deformation", "1G"),
        ("50", "auto", "1G"),
    ] {
        let folder = Folder::new();
        let options = [
            DENSE,
            range,
            "--recurrence",
            recurrence,
            "--blocks",
            &folder.path("blocks"),
        ];
        if range != "50" {
            fails(
                &[&["matrices"], &options[..], &["--shard", "4/4"]].concat(),
                1,
                "block-1-of-4",
            );
        }
        all.iter()
            .for_each(|shard| drop(stdout(&[&["blocks"], &options[..], &["--shard", shard]].concat())));
        let parts = shards(
            &folder,
            &[&["matrices"], &options[..], &["--memory", memory]].concat(),
            &all,
        );
        assert!(
            stdout(&merge_args(&parts)) == stdout(&["matrices", DENSE, range]),
            "{range}"
        );
        if range != "50" {
            fails(
                &[&["matrices", KLEIN], &options[1..], &["--shard", "4/4"]].concat(),
                2,
                "another run",
            );
        }
    }
}

#[test]
fn shards_start_from_their_carries_and_read_no_block() {
    // 20 shards make two levels. In 24 MB they take several passes.
    for (range, count, recurrence, memory) in [
        ("2^15", 20, "auto", "1G"),
        ("30000..60000", 5, "auto", "24M"),
        ("3000", 3, "compressed", "1G"),
        ("1500", 2, "deformation", "1G"),
        ("600..610", 7, "auto", "1G"),
    ] {
        let folder = Folder::new();
        let blocks = folder.path("blocks");
        let options = [DENSE, range, "--recurrence", recurrence, "--blocks", &blocks];
        let (count_text, all): (_, Vec<_>) = (count.to_string(), (1..=count).map(|i| format!("{i}/{count}")).collect());
        let carries = [
            &["carries"],
            &options[..],
            &["--shards", &count_text, "--memory", memory],
        ]
        .concat();
        fails(&carries, 1, "the first stage has not written");
        for shard in &all {
            stdout(&[&["blocks"], &options[..], &["--shard", shard]].concat());
        }
        stdout(&carries);
        // A run that was stopped goes on with those that are missing.
        let names = || fs::read_dir(&blocks).unwrap().map(|entry| entry.unwrap().path());
        let is_block = |path: &std::path::PathBuf| path.file_name().unwrap().to_str().unwrap().starts_with("block");
        fs::remove_file(names().filter(|path| !is_block(path)).max().unwrap()).unwrap();
        stdout(&carries);
        for block in names().filter(is_block) {
            fs::remove_file(block).unwrap();
        }

        let all: Vec<&str> = all.iter().map(String::as_str).collect();
        let parts = shards(
            &folder,
            &[&["matrices"], &options[..], &["--memory", memory]].concat(),
            &all,
        );
        let by_another_method = stdout(&["matrices", DENSE, range, "--method", "sqrt"]);
        assert!(stdout(&merge_args(&parts)) == by_another_method, "{range}");
        let of_another_curve = [&["carries", KLEIN], &carries[2..]].concat();
        fails(&of_another_curve, 2, "another run");
    }
    fails(
        &["carries", DENSE, "2^15", "--shards", "0", "--blocks", "nowhere"],
        2,
        "at least one shard",
    );
}

#[test]
fn carries_that_do_not_fit_are_left_to_the_shards() {
    let folder = Folder::new();
    let args = [
        "carries",
        DENSE,
        "2^20",
        "--shards",
        "2",
        "--memory",
        "24M",
        "--blocks",
        &folder.path("blocks"),
    ];
    let output = command(&args).output().unwrap();
    assert!(output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("each shard will read all the blocks"));
}

#[test]
fn a_sharded_table_keeps_its_order_and_its_exit_status() {
    let folder = Folder::new();
    let args = [
        "traces",
        "--input",
        &folder.with("table", format!("a:{KLEIN}\n# note\nb:{FERMAT}\nc:x^4\nd:{DENSE}\n")),
        "20",
    ];
    let (whole, merged) = (
        run(&args),
        run(&merge_args(&shards(&folder, &args, &["1/3", "2/3", "3/3"]))),
    );
    assert_eq!(
        (text(&merged.stdout), merged.status.code()),
        (text(&whole.stdout), Some(2))
    );
}

#[test]
fn merge_finds_gaps_overlaps_strangers_and_damage() {
    let folder = Folder::new();
    let [one, two, three, half] = &shards(&folder, &["traces", KLEIN, "99"], &["1/3", "2/3", "3/3", "1/2"])[..] else {
        unreachable!()
    };
    let (stranger, whole) = (
        &shards(&folder, &["traces", FERMAT, "99"], &["2/2"])[0],
        fs::read_to_string(two).unwrap(),
    );
    let (cut, edited) = (
        folder.with("cut", &whole[..whole.rfind('#').unwrap()]),
        folder.with("edited", whole.replace("\n41,0", "\n41,1")),
    );
    for (parts, cause) in [
        (vec![one, three], "part 2/3 is missing"),
        (vec![two, three], "part 1/3 is missing"),
        (vec![one, two], "part 3/3 is missing"),
        (vec![one, two, two, three], "overlap"),
        (vec![half, two, three], "overlap"),
        (vec![half, stranger], "different runs"),
        (vec![one, &cut, three], "unfinished"),
        (vec![one, &edited, three], "damaged"),
        (vec![&folder.with("plain", "2,0\n")], "--shard"),
    ] {
        fails(&merge_args(&parts.into_iter().cloned().collect::<Vec<_>>()), 2, cause);
    }
    fails(&["merge", one, two, three, "--output", two], 2, "named twice");
    fails(&["traces", KLEIN, "99", "--shard", "0/3"], 2, "numbered from 1");
}

#[test]
fn the_peak_stays_within_the_memory_limit() {
    let cases: [(&[&str], i64); 6] = [
        (&[DENSE, "2^16"], 24),
        (&[FERMAT, "2^18", "--threads", "64"], 24),
        (&[DATABASE, "2^16", "--threads", "8"], 32),
        (
            &[DENSE, "9000", "--recurrence", "uncompressed", "--method", "forest"],
            48,
        ),
        (
            &[
                DENSE,
                "2000",
                "--recurrence",
                "deformation",
                "--method",
                "forest",
                "--threads",
                "1",
            ],
            80,
        ),
        (&[DENSE, "2^28..2^28+10"], 16),
    ];
    for (args, megabytes) in cases {
        let (folder, limit) = (Folder::new(), format!("{megabytes}M"));
        let mut child = command(&[&["matrices", "--memory", &limit, "--output", &folder.path("out")], args].concat())
            .spawn()
            .unwrap();
        let mut peak = 0;
        while child.try_wait().unwrap().is_none() {
            let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
            peak = status
                .lines()
                .find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse().ok())
                .unwrap_or(peak);
            std::thread::sleep(Duration::from_millis(5));
        }
        assert!(
            child.wait().unwrap().success() && (1..=megabytes * 1024).contains(&peak),
            "{args:?}: {peak} kB"
        );
        assert!(
            fs::read_to_string(folder.path("out")).unwrap() == stdout(&[&["matrices"], &args[..2]].concat()),
            "{args:?}"
        );
    }
}

#[test]
fn each_limit_is_refused_under_a_cap_of_1_gb() {
    let folder = Folder::new();
    let deep = "(".repeat(500_000);
    for (curve, args, cause) in [
        ("x+".repeat(30 << 20), ["traces", "-", "9"], "limit"),
        ("9".repeat(999_999), ["traces", "-", "9"], "10000 digits"),
        ("x^4+y^4+(9^9999)^9999^9".to_owned(), ["traces", "-", "9"], "limit"),
        (deep, ["traces", "-", "9"], "100 levels"),
        (KLEIN.to_owned(), ["traces", "-", "2^44"], "2^44"),
        (KLEIN.to_owned(), ["lpolys", "-", "2^38"], "2^38"),
        (DATABASE.to_owned(), ["dirichlet", "-", "2^27"], "memory"),
    ] {
        let mut command = command(&args);
        command.stdin(Stdio::from(fs::File::open(folder.with("curve", curve)).unwrap()));
        let output = limited(command, libc::RLIMIT_AS, 1 << 30);
        assert!(
            matches!(output.status.code(), Some(1 | 2)) && text(&output.stderr).contains(cause),
            "{args:?}: {}",
            text(&output.stderr)
        );
    }
}

#[test]
fn many_threads_finish_under_a_cap_on_address_space() {
    let folder = Folder::new();
    let table = folder.with("table", format!("{DENSE}\n").repeat(30));
    for args in [
        &["matrices", DENSE, "2^15"][..],
        &["lpolys", "--input", &table, "500"],
        &["traces", DENSE, "2^15", "--memory", "4G"],
    ] {
        let output = limited(
            command(&[args, &["--threads", "24"]].concat()),
            libc::RLIMIT_AS,
            1_000_000 << 10,
        );
        assert!(
            output.status.success() && text(&output.stdout) == stdout(args),
            "{}",
            text(&output.stderr)
        );
        assert!(text(&output.stderr).contains("of the 24 threads"));
    }
}

/// The last values of a counter in two of a run's files under /proc.
fn written_bytes_and_peak_kilobytes(args: &[&str]) -> [u64; 2] {
    let mut child = command(args).spawn().unwrap();
    let mut values = [0, 0];
    while child.try_wait().unwrap().is_none() {
        for (value, (file, key)) in values.iter_mut().zip([("io", "wchar:"), ("status", "VmHWM:")]) {
            let content = fs::read_to_string(format!("/proc/{}/{file}", child.id())).unwrap_or_default();
            let read = |line: &str| line.strip_prefix(key)?.trim_end_matches("kB").trim().parse().ok();
            *value = content.lines().find_map(read).unwrap_or(*value);
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    assert!(child.wait().unwrap().success());
    values
}

#[test]
fn a_checkpoint_is_written_once_and_takes_no_memory() {
    let folder = Folder::new();
    // Long labels make much output of little work.
    let table = folder.with("table", format!("{}:{KLEIN}\n", "label".repeat(2000)).repeat(100));
    for job in [&["traces", "--input", &table, "300"][..], &["traces", DENSE, "2^16"]] {
        let output = folder.path("output");
        let checkpoint = folder.path(job[job.len() - 1]);
        let args = [
            job,
            &["--memory", "32M", "--checkpoint", &checkpoint, "--output", &output],
        ]
        .concat();
        let [written, peak] = written_bytes_and_peak_kilobytes(&args);
        let size = fs::metadata(&output).unwrap().len();
        assert!(
            (size / 4..4 * size).contains(&written) && peak < 32 << 10,
            "{written} for {size}, in {peak} kB"
        );
    }
}

#[test]
fn merge_reads_pipes() {
    let folder = Folder::new();
    let args = ["traces", KLEIN, "30000"];
    let parts = shards(&folder, &args, &["1/2", "2/2"]);
    for name in ["-", "/dev/stdin"] {
        let merged = piped(&["merge", name, &parts[0]], fs::read(&parts[1]).unwrap());
        assert!(merged.status.success() && text(&merged.stdout) == stdout(&args));
    }
    fails(&["merge", "-", "-"], 2, "standard input");
}
