//! Writes the JAPL runtime's Unicode tables from the data in Rust's standard library, and for
//! the general categories that it lacks, in `regex-syntax`.
//!
//! `cargo run --example unicode-tables` moves them to the toolchain's version of Unicode.

use std::fmt::Write;
use std::path::Path;
use std::{fs, io};

use regex_syntax::hir::{Class, HirKind};

/// The characters whose Numeric_Type is Digit: superscripts, circled digits and the like.
const OTHER_DIGITS: &str = "\
    \u{b2}-\u{b3}\u{b9}\u{1369}-\u{1371}\u{19da}\u{2070}\u{2074}-\u{2079}\u{2080}-\u{2089}\
    \u{2460}-\u{2468}\u{2474}-\u{247c}\u{2488}-\u{2490}\u{24ea}\u{24f5}-\u{24fd}\u{24ff}\
    \u{2776}-\u{277e}\u{2780}-\u{2788}\u{278a}-\u{2792}\u{10a40}-\u{10a43}\u{10e60}-\u{10e68}\
    \u{11052}-\u{1105a}\u{1f100}-\u{1f10a}";

fn main() -> io::Result<()> {
    let is_title = class(r"\p{Lt}");
    let case = [
        mapping("upper", |letter| letter.to_uppercase().collect()),
        mapping("lower", |letter| letter.to_lowercase().collect()),
        edges("cased", |it| it.is_uppercase() || it.is_lowercase() || is_title(it)),
        edges("ignorable", is_case_ignorable),
        edges("upper", char::is_uppercase),
        edges("lower", char::is_lowercase),
        title_exceptions(&is_title),
    ];
    let characters = [
        edges("letter", class(r"\pL")),
        edges("decimal", class(r"\p{Nd}")),
        edges("other_digit", class(&format!("[{OTHER_DIGITS}]"))),
        edges("numeric", char::is_numeric),
    ];
    write_header("character_table", "nifc.h", &characters.concat())?;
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

/// The library keeps the next property private, but it decides how it lowers a sigma.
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

/// The test for a class of a regular expression.
fn class(pattern: &str) -> impl Fn(char) -> bool + use<> {
    let parsed = regex_syntax::parse(pattern).map(|parsed| parsed.into_kind());
    let Ok(HirKind::Class(Class::Unicode(class))) = parsed else {
        panic!("`{pattern}` is no class")
    };
    move |letter| {
        let next = class.ranges().partition_point(|range| range.end() < letter);
        class.ranges().get(next).is_some_and(|range| range.start() <= letter)
    }
}

/// The characters whose title case is not their upper case.
fn title_exceptions(is_title: impl Fn(char) -> bool) -> String {
    let titles: Vec<_> = ('\0'..=char::MAX).filter(|&letter| is_title(letter)).collect();
    let is_georgian = class(r"[\u{10d0}-\u{10ff}]");
    let title = |letter: char| -> Vec<char> {
        let same_letter = |title: &&char| title.to_lowercase().eq(letter.to_lowercase());
        if let Some(&title) = titles.iter().find(same_letter) {
            return vec![title];
        }
        if is_georgian(letter) {
            return vec![letter];
        }
        // Only the first letter stays a capital, and an iota stays below its letter.
        let mut mapped: Vec<_> = letter.to_uppercase().collect();
        let first = mapped.iter().position(|it| it.is_uppercase()).unwrap_or(0);
        for later in &mut mapped[first + 1..] {
            *later = if *later == 'Ι' {
                '\u{345}'
            } else {
                later.to_lowercase().next().unwrap_or(*later)
            };
        }
        mapped
    };
    let cased =
        ('\0'..=char::MAX).filter(|&it| it.to_uppercase().ne([it]) || it.to_lowercase().ne([it]));
    let differing = cased.filter(|&letter| letter.to_uppercase().ne(title(letter)));
    array("jp_case_expansion jp_title_exceptions", differing.map(|it| expansion(it, &title(it))))
}

fn expansion(letter: char, mapped: &[char]) -> String {
    let codes: Vec<_> = mapped.iter().map(|&part| format!("{:#x}", part as u32)).collect();
    format!("{{{:#x}, {{{}}}}}", letter as u32, codes.join(", "))
}

/// The code points at which a property changes.
fn edges(name: &str, has: impl Fn(char) -> bool) -> String {
    let holds = |code: u32| char::from_u32(code).is_some_and(&has);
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
            ref several => expansions.push(expansion(letter, several)),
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
