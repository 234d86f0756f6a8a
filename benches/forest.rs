//! Varies each size of the forest around its default, which should be on the plateau of the fastest times.

mod common;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use spq::unstable::{Tuning, tuned};
use spq::{Curve, Method, Options, Want};
use std::time::Duration;

fn sizes(criterion: &mut Criterion) {
    let base = Tuning::default();
    let mut tunings = vec![("default".to_owned(), base)];
    tunings.extend([8, 32].map(|run_degree| (format!("run_degree/{run_degree}"), Tuning { run_degree, ..base })));
    tunings
        .extend([20, 40, 80].map(|leaf_degree| (format!("leaf_degree/{leaf_degree}"), Tuning { leaf_degree, ..base })));
    tunings
        .extend([0, 50, 200].map(|flat_groups| (format!("flat_groups/{flat_groups}"), Tuning { flat_groups, ..base })));
    tunings.extend(
        [600, 1200, 5000, 10000]
            .map(|chunk_digits| (format!("chunk_digits/{chunk_digits}"), Tuning { chunk_digits, ..base })),
    );
    tunings.extend(
        [[0, 0], [64, 0], [32, 256], [128, 1024]]
            .map(|content_at| (format!("content_at/{content_at:?}"), Tuning { content_at, ..base })),
    );
    tunings
        .extend([0.15, 0.3, 0.6].map(|tree_share| (format!("tree_share/{tree_share}"), Tuning { tree_share, ..base })));
    for (name, text) in [("dense", common::DENSE), ("database", common::DATABASE)] {
        let (curve, mut group) = (Curve::parse(text).unwrap(), criterion.benchmark_group(name));
        group.sampling_mode(SamplingMode::Flat);
        for (name, tuning) in &tunings {
            // The share of a tree matters only once the memory does.
            let end = if name.starts_with("tree_share") {
                1 << 20
            } else {
                1 << 17
            };
            let options = tuned(Options::new().method(Method::Forest), *tuning);
            group.bench_function(name, |bench| {
                bench.iter(|| {
                    curve
                        .range(0..=end, Want::MATRIX, &options)
                        .unwrap()
                        .map(Result::unwrap)
                        .count()
                })
            });
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(1));
    targets = sizes
}
criterion_main!(benches);
