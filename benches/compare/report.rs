//! Markdown tables of ratios, and the verdicts on their targets.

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
    /// The most that the geometric mean may be.
    pub mean_target: Option<f64>,
    /// The most that any one program may be.
    pub worst_target: Option<f64>,
}

/// Prints each program's ratios, then their geometric means and their maxima with the verdicts.
pub fn print_ratios<Costs>(title: &str, programs: &[(String, Costs)], ratios: &[Ratio<'_, Costs>]) {
    if programs.is_empty() {
        return;
    }
    let row = |label: &str, cell: &dyn Fn(&Ratio<'_, Costs>) -> String| {
        [label.to_owned()].into_iter().chain(ratios.iter().map(cell)).collect()
    };
    let column = |ratio: &Ratio<'_, Costs>| -> Vec<f64> {
        programs.iter().map(|(_, costs)| (ratio.of)(costs)).collect()
    };
    let mut rows: Vec<Vec<String>> = programs
        .iter()
        .map(|(name, costs)| row(name, &|ratio| judged((ratio.of)(costs), None)))
        .collect();
    rows.push(row("**geometric mean**", &|ratio| {
        judged(geometric_mean(&column(ratio)), ratio.mean_target)
    }));
    rows.push(row("**worst**", &|ratio| {
        judged(column(ratio).into_iter().fold(0.0, f64::max), ratio.worst_target)
    }));
    let header: Vec<_> = ["program"].into_iter().chain(ratios.iter().map(|r| r.name)).collect();
    print_table(title, &header, &rows);
}

/// A ratio, and whether it meets its target if it has one.
pub fn judged(ratio: f64, target: Option<f64>) -> String {
    let digits = if ratio < 0.1 { 3 } else { 2 };
    match target {
        None => format!("{ratio:.digits$}"),
        Some(most) if ratio <= most => format!("{ratio:.digits$} (meets {most})"),
        Some(most) => format!("{ratio:.digits$} (**misses** {most})"),
    }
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
