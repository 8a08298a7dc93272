//! How fast nifc reads Nim and Zisp, the writing of their NIF included.

use std::fs::File;
use std::io::{BufWriter, Write};

use anyhow::Result;

use crate::measure;
use crate::report::milliseconds;
use crate::toolchain::{Rows, row};
use crate::{Bench, word_count};

const BYTES: usize = 20_000_000;

pub struct Format {
    pub extension: &'static str,
    name: &'static str,
    dialect: &'static str,
    /// Repeated to fill the file, with a number that counts up in place of `$N`.
    sample: &'static str,
}

pub const FORMATS: [Format; 2] = [
    Format { extension: "nim", name: "Nim", dialect: "nim-tokens", sample: NIM },
    Format { extension: "zisp", name: "Zisp", dialect: "zisp-data", sample: ZISP },
];

const NIM: &str = r#"
type Shelf$N* = object
  ## Items in the order of their arrival.
  items: seq[string]
  capacity: int  # never negative

proc addItem$N*(shelf: var Shelf$N, name: string; weight = 1.5): bool {.discardable.} =
  ## Adds `name` unless the shelf is full, and tells whether it did.
  if shelf.items.len >= shelf.capacity or name[0] notin {'a'..'z'}:
    raise newException(ValueError, "no room for " & name & "\n")
  for index in 0 ..< shelf.items.len:
    result = result or (hash(shelf.items[index]) and 0xFF'u32) == $N
  shelf.items.add name
"#;

const ZISP: &str = r#"
;; Adds an item unless the shelf is full.
(define (add-item-$N shelf name & options)
  (let ((count (length shelf.items)) (limit options:capacity))
    (if (>= count limit)
        (raise 'no-room "there is no room for this item\n" {name $N weight 1.5})
        (set! shelf.items `[,name ,(first shelf.items) #true]))))
"#;

pub fn against_word_count(bench: &Bench, format: &Format) -> Result<Rows> {
    let path = bench.scratch("large").with_extension(format.extension);
    let mut file = BufWriter::new(File::create(&path)?);
    for number in 0..BYTES / format.sample.len() {
        file.write_all(format.sample.replace("$N", &number.to_string()).as_bytes())?;
    }
    file.flush()?;

    let mut translate = bench.nifc("translate", &path);
    translate.args(["--to", format.dialect, "-o"]).arg(bench.scratch("read.nif"));
    let costs = measure::in_turns(bench.options.rounds, [(translate, 1), (word_count(&path), 1)])?;
    let label = format!("{}: 20 MB to `{}` against `wc -w`", format.name, format.dialect);
    Ok(vec![row(label, milliseconds, costs.map(|cost| cost.cpu_seconds))])
}
