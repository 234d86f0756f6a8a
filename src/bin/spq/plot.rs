//! The histogram of the normalised a1 under the density for USp(6), as SVG.

use spq::{Curve, Moments, usp6_density};
use std::ops::RangeInclusive;

const LEFT: f64 = 56.0;
const RIGHT: f64 = 744.0;
const TOP: f64 = 76.0;
const BOTTOM: f64 = 396.0;
const BARS: &str = "#7fa6d0";
const LINE: &str = "#b5341c";
/// The most characters of the equation that fit in the title.
const TITLE: usize = 88;

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{text}</text>"#)
}

pub fn svg(curve: &Curve, primes: &RangeInclusive<u64>, moments: &Moments) -> String {
    let width = 12.0 / moments.histogram.len() as f64;
    let highest = moments
        .histogram
        .iter()
        .fold(usp6_density(0.0), |highest, share| highest.max(share / width));
    let tick = [0.1, 0.2, 0.5, 1.0, 2.0]
        .into_iter()
        .find(|tick| highest <= 6.0 * tick)
        .unwrap_or(2.0);
    let ticks = (highest / tick) as u32 + 1;
    let x = |a1: f64| LEFT + (a1 + 6.0) / 12.0 * (RIGHT - LEFT);
    let y = |density: f64| BOTTOM - density / (tick * f64::from(ticks)) * (BOTTOM - TOP);

    let mut title = format!("{curve} = 0");
    if title.len() > TITLE {
        title.replace_range(TITLE - 1.., "…");
    }
    let (start, end, zeros) = (primes.start(), primes.end(), 100.0 * moments.zero_traces);
    let mut parts = vec![
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="768" height="448" viewBox="0 0 768 448" font-family="sans-serif" font-size="13" fill="#222">"##.to_owned(),
        r#"<rect width="768" height="448" fill="white"/>"#.to_owned(),
        label(LEFT, 26.0, "start", &title),
        label(LEFT, 48.0, "start", &format!("{} good primes from {start} to {end}. Those with a₁ = 0 ({zeros:.2}%) are not drawn.", moments.primes)),
        label(x(0.0), BOTTOM + 40.0, "middle", "a₁ / √p"),
        format!(r#"<g transform="rotate(-90)">{}</g>"#, label(-(TOP + BOTTOM) / 2.0, 16.0, "middle", "density")),
    ];
    for density in (0..=ticks).map(|i| tick * f64::from(i)) {
        parts.push(format!(
            r##"<path d="M{LEFT} {:.1}H{RIGHT}" stroke="#ddd"/>"##,
            y(density)
        ));
        parts.push(label(LEFT - 6.0, y(density) + 4.0, "end", &format!("{density:.1}")));
    }
    parts.extend((-6..=6).map(|a1| label(x(a1.into()), BOTTOM + 18.0, "middle", &a1.to_string().replace('-', "−"))));
    for (bin, share) in moments.histogram.iter().enumerate().filter(|(_, share)| **share > 0.0) {
        let (from, top) = (bin as f64 * width - 6.0, y(share / width));
        parts.push(format!(
            r#"<path d="M{:.1} {BOTTOM}V{top:.1}H{:.1}V{BOTTOM}" fill="{BARS}"/>"#,
            x(from) + 0.4,
            x(from + width) - 0.4
        ));
    }
    let points: Vec<_> = (-120..=120)
        .map(|i| f64::from(i) / 20.0)
        .map(|a1| format!("{:.1},{:.1}", x(a1), y(usp6_density(a1))))
        .collect();
    parts.push(format!(
        r#"<polyline points="{}" fill="none" stroke="{LINE}" stroke-width="2"/>"#,
        points.join(" ")
    ));
    for (row, colour, thickness, name) in [(TOP + 20.0, BARS, 10, "this curve"), (TOP + 40.0, LINE, 2, "USp(6)")] {
        parts.push(format!(
            r#"<path d="M{} {row}h24" stroke="{colour}" stroke-width="{thickness}"/>"#,
            RIGHT - 110.0
        ));
        parts.push(label(RIGHT - 78.0, row + 4.0, "start", name));
    }
    parts.join("\n") + "\n</svg>\n"
}
