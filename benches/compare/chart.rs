//! Draws ratios as bars, in SVG.

use std::fmt::Write;

const LABEL_WIDTH: f64 = 110.0;
/// The length of a bar whose ratio is 1.
const UNIT: f64 = 400.0;
const ROW: f64 = 20.0;
const TOP: f64 = 56.0;
const MARGIN: f64 = 50.0;

/// One bar for each name, shortest first, and a line at 1 that is labelled `peer`.
pub fn bars(title: &str, peer: &str, mut ratios: Vec<(&str, f64)>) -> String {
    ratios.sort_by(|a, b| a.1.total_cmp(&b.1));
    let longest = ratios.last().map_or(1.0, |&(_, ratio)| ratio.max(1.0));
    let (width, bottom) =
        (LABEL_WIDTH + longest * UNIT + 2.0 * MARGIN, TOP + ratios.len() as f64 * ROW);
    let (height, one) = (bottom + ROW / 2.0, LABEL_WIDTH + UNIT);
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height}" font-family="sans-serif" font-size="13" fill="#1f2328">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="22" font-weight="bold">{title}</text>
<path d="M{one} {} V{bottom}" stroke="#59636e" stroke-dasharray="4 3"/>
<text x="{one}" y="{}" text-anchor="middle" fill="#59636e">{peer}</text>
"##,
        TOP - 6.0,
        TOP - 12.0,
    );
    for (row, (name, ratio)) in ratios.into_iter().enumerate() {
        let (top, length) = (TOP + row as f64 * ROW, ratio * UNIT);
        let (baseline, name_end, figure) =
            (top + 12.0, LABEL_WIDTH - 8.0, LABEL_WIDTH + length + 6.0);
        let _ = writeln!(
            svg,
            r##"<text x="{name_end}" y="{baseline}" text-anchor="end">{name}</text><rect x="{LABEL_WIDTH}" y="{top}" width="{length:.1}" height="15" fill="#2f6fb5"/><text x="{figure:.1}" y="{baseline}">{ratio:.2}</text>"##
        );
    }
    svg + "</svg>\n"
}
