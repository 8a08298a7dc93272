//! Markdown tables of ratios.

use crate::measure::Cost;

/// Prints a table under a heading, or nothing if it has no rows.
pub fn print_table(title: &str, header: &[&str], rows: &[Vec<String>]) {
    if rows.is_empty() {
        return;
    }
    println!("### {title}\n");
    println!("| {} |", header.join(" | "));
    println!("|---|{}", "--:|".repeat(header.len() - 1));
    for row in rows {
        println!("| {} |", row.join(" | "));
    }
    println!();
}

/// A column of ratios, one for each program.
pub struct Ratio<'a, Costs> {
    pub name: &'a str,
    pub of: fn(&Costs) -> f64,
}

/// Prints each program's ratios, then their geometric means and their maxima.
pub fn print_ratios<Costs>(title: &str, programs: &[(String, Costs)], ratios: &[Ratio<'_, Costs>]) {
    if programs.is_empty() {
        return;
    }
    let row = |label: &str, figure: &dyn Fn(&Ratio<'_, Costs>) -> f64| {
        let cells = ratios.iter().map(|column| ratio(figure(column)));
        [label.to_owned()].into_iter().chain(cells).collect()
    };
    let figures = |column: &Ratio<'_, Costs>| -> Vec<f64> {
        programs.iter().map(|(_, costs)| (column.of)(costs)).collect()
    };
    let mut rows: Vec<Vec<String>> =
        programs.iter().map(|(name, costs)| row(name, &|column| (column.of)(costs))).collect();
    rows.push(row("**geometric mean**", &|column| geometric_mean(&figures(column))));
    rows.push(row("**worst**", &|column| figures(column).into_iter().fold(0.0, f64::max)));
    let header: Vec<_> = ["program"].into_iter().chain(ratios.iter().map(|r| r.name)).collect();
    print_table(title, &header, &rows);
}

pub fn ratio(ratio: f64) -> String {
    let digits = if ratio < 0.1 { 3 } else { 2 };
    format!("{ratio:.digits$}")
}

/// CPU time and peak memory.
pub fn cell(cost: &Cost) -> String {
    format!("{}, {}", milliseconds(cost.cpu_seconds), mebibytes(cost.peak_bytes))
}

pub fn milliseconds(seconds: f64) -> String {
    format!("{:.0} ms", seconds * 1e3)
}

pub fn mebibytes(bytes: f64) -> String {
    format!("{:.1} MiB", bytes / f64::from(1 << 20))
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
