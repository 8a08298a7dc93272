//! Large files for the library's benchmarks, the same on every run.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use fastrand::Rng;

const LEAST_BYTES: usize = 50 << 20;

const NAMES: [&str; 8] =
    ["Ada", "Brontë", "Chen Wei", "Dmitri", "Eleanor", "Farouk", "Grace Murray", "Håkon"];
const CITIES: [&str; 6] = ["Lisbon", "Nairobi", "Zürich", "Osaka", "Valparaíso", "Leeds"];
const GOODS: [&str; 6] = ["kettle", "desk-lamp", "notebook", "cable", "umbrella", "bookshelf"];
const REMARKS: [&str; 6] = [
    "",
    "leave at the door",
    "gift",
    "second floor, ring twice",
    "marked \"fragile\"",
    "call first\nthen deliver",
];

#[derive(Clone, Copy)]
pub enum Input {
    AccessLog,
    JsonDocument,
    JsonLines,
    Csv,
}

impl Input {
    pub fn file_name(self) -> &'static str {
        match self {
            Self::AccessLog => "access.log",
            Self::JsonDocument => "orders.json",
            Self::JsonLines => "orders.jsonl",
            Self::Csv => "orders.csv",
        }
    }

    /// Never holds the whole text, since our own memory counts towards the peak of our children.
    pub fn write(self, path: &Path) -> io::Result<()> {
        let (start, between, end) = match self {
            Self::JsonDocument => ("[", ",\n", "]\n"),
            Self::Csv => ("", "\r\n", "\r\n"),
            Self::AccessLog | Self::JsonLines => ("", "\n", "\n"),
        };
        let mut file = BufWriter::new(File::create(path)?);
        let mut rng = Rng::with_seed(1);
        let (mut written, mut number) = (0, 0);
        while written < LEAST_BYTES {
            let record = match self {
                Self::AccessLog => log_line(&mut rng, number),
                Self::JsonDocument | Self::JsonLines => json_order(&mut rng, number),
                Self::Csv => csv_order(&mut rng, number),
            };
            write!(file, "{}{record}", if number == 0 { start } else { between })?;
            written += record.len();
            number += 1;
        }
        file.write_all(end.as_bytes())?;
        file.flush()
    }
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

fn price(rng: &mut Rng) -> f64 {
    f64::from(rng.u32(100..50_000)) / 100.0
}

fn log_line(rng: &mut Rng, number: usize) -> String {
    let client = format!("10.{}.{}.{}", rng.u8(..4), rng.u8(..), rng.u8(..));
    let (hour, minute, second) = (number / 18_000 % 24, number / 300 % 60, number / 5 % 60);
    let time = format!("14/Mar/2024:{hour:02}:{minute:02}:{second:02} +0000");
    let method = pick(rng, &["GET", "GET", "GET", "POST", "DELETE"]);
    let path = format!("/shop/{}/{}", pick(rng, &GOODS), rng.u32(..10_000));
    let status = pick(rng, &["200", "200", "200", "200", "304", "404", "500"]);
    let size = rng.u32(..200_000);
    let agent = pick(rng, &["Mozilla/5.0 (X11; Linux x86_64)", "curl/8.5.0"]);
    format!(r#"{client} - - [{time}] "{method} {path} HTTP/1.1" {status} {size} "-" "{agent}""#)
}

fn json_order(rng: &mut Rng, number: usize) -> String {
    let items: Vec<_> = (0..rng.usize(1..5))
        .map(|_| {
            serde_json::json!({
                "name": pick(rng, &GOODS),
                "count": rng.u32(1..10),
                "price": price(rng),
            })
        })
        .collect();
    let order = serde_json::json!({
        "id": number,
        "customer": {"name": pick(rng, &NAMES), "city": pick(rng, &CITIES)},
        "position": [rng.f64() * 180.0 - 90.0, rng.f64() * 360.0 - 180.0],
        "items": items,
        "paid": rng.bool(),
        "coupon": null,
        "remark": pick(rng, &REMARKS),
    });
    order.to_string()
}

fn csv_order(rng: &mut Rng, number: usize) -> String {
    let date = format!("2024-{:02}-{:02}", rng.u8(1..13), rng.u8(1..29));
    let (name, city, good) = (pick(rng, &NAMES), pick(rng, &CITIES), pick(rng, &GOODS));
    let (count, price) = (rng.u32(1..10), price(rng));
    let mut remark = pick(rng, &REMARKS).to_owned();
    if remark.contains([',', '"', '\n']) {
        remark = format!("\"{}\"", remark.replace('"', "\"\""));
    }
    format!("{number},{date},{name},{city},{good},{count},{price:.2},{remark}")
}
