//! Writes the JAPL runtime's Unicode tables from the data in Rust's standard library.
//!
//! `cargo run --example unicode-tables` moves them to the toolchain's version of Unicode.

use std::fmt::Write;
use std::path::Path;
use std::{fs, io};

fn main() -> io::Result<()> {
    let case = [
        mapping("upper", |letter| letter.to_uppercase().collect()),
        mapping("lower", |letter| letter.to_lowercase().collect()),
        edges("cased", |letter| ends_in_final_sigma(&format!("{letter}Σ"))),
        edges("ignorable", is_case_ignorable),
    ];
    write_header("case_table", "japl/case.h", &case.concat())?;
    write_header("printable_table", "nifc.h", &edges("printable", is_printable))
}

fn write_header(name: &str, include: &str, tables: &str) -> io::Result<()> {
    let (major, minor, _) = char::UNICODE_VERSION;
    let guard = format!("JP_{}_H", name.to_uppercase());
    let text = format!(
        "/* Unicode {major}.{minor}. Written by tools/unicode_tables.rs. */\n\
         #ifndef {guard}\n#define {guard}\n\n#include \"{include}\"\n\n\
         /* clang-format off */\n{tables}/* clang-format on */\n\n#endif\n"
    );
    fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("runtime/japl/{name}.h")), text)
}

/// The library keeps these properties private, but they decide how it lowers a sigma.
fn ends_in_final_sigma(text: &str) -> bool {
    text.to_lowercase().ends_with('ς')
}

fn is_case_ignorable(letter: char) -> bool {
    ends_in_final_sigma(&format!("a{letter}Σ")) && !ends_in_final_sigma(&format!("{letter}Σ"))
}

/// After the first character, `escape_debug` has Python's idea of what is printable.
fn is_printable(letter: char) -> bool {
    letter.is_ascii_graphic() || format!("a{letter}").escape_debug().count() == 2
}

/// The code points at which a property changes.
fn edges(name: &str, has: fn(char) -> bool) -> String {
    let holds = |code: u32| char::from_u32(code).is_some_and(has);
    let changes = (1..=char::MAX as u32 + 1).filter(|&code| holds(code) != holds(code - 1));
    array(&format!("uint32_t jp_{name}_edges"), changes.map(|code| format!("{code:#x}")))
}

struct Run {
    first: u32,
    last: u32,
    stride: u32,
    offset: i32,
}

fn mapping(name: &str, map: fn(char) -> Vec<char>) -> String {
    let (mut runs, mut expansions) = (Vec::<Run>::new(), Vec::new());
    for letter in '\0'..=char::MAX {
        match map(letter)[..] {
            [same] if same == letter => {}
            [other] => extend_runs(&mut runs, letter as u32, other as i32 - letter as i32),
            ref several => {
                let codes: Vec<_> = several.iter().map(|&c| format!("{:#x}", c as u32)).collect();
                expansions.push(format!("{{{:#x}, {{{}}}}}", letter as u32, codes.join(", ")));
            }
        }
    }
    let runs = runs.iter().map(|Run { first, last, stride, offset }| {
        format!("{{{first:#x}, {last:#x}, {stride}, {offset}}}")
    });
    array(&format!("jp_case_run jp_{name}_runs"), runs)
        + &array(&format!("jp_case_expansion jp_{name}_expansions"), expansions)
}

fn extend_runs(runs: &mut Vec<Run>, code: u32, offset: i32) {
    if let Some(run) = runs.last_mut().filter(|run| run.offset == offset) {
        let gap = code - run.last;
        if gap == run.stride || (run.first == run.last && gap == 2) {
            (run.last, run.stride) = (code, gap);
            return;
        }
    }
    runs.push(Run { first: code, last: code, stride: 1, offset });
}

fn array(declaration: &str, items: impl IntoIterator<Item = String>) -> String {
    const WIDTH: usize = 100;
    let mut text = format!("static const {declaration}[] = {{");
    let mut column = WIDTH;
    for item in items {
        if column + item.len() + 2 > WIDTH {
            text.push_str("\n   ");
            column = 3;
        }
        let _ = write!(text, " {item},");
        column += item.len() + 2;
    }
    text + "\n};\n"
}
