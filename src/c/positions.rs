//! Keeps the line numbers that the runtime is told out of a proc, when the C is several files.
//!
//! A new line in the source moves all that follow it. In tables they change one file, and not all.

use std::fmt::Write;

use super::layout::quoted;
use super::printer::{Code, Printer};
use crate::ir::views::Binding;
use crate::nif::Node;

const ROW_ITEMS: usize = 4;

/// The positions that one proc passes on, as C literals.
#[derive(Default)]
pub struct Positions {
    lines: Vec<String>,
    places: Vec<String>,
}

impl Positions {
    fn tables(&self) -> impl Iterator<Item = (&str, &[String])> {
        let tables =
            [("const int nifc_lines", &self.lines), ("char *const nifc_places", &self.places)];
        tables.into_iter().map(|(head, items)| (head, &items[..])).filter(|(_, it)| !it.is_empty())
    }

    pub fn declarations(&self, owner: &str) -> String {
        self.tables()
            .map(|(head, _)| format!("extern {head}_{owner}[];\n"))
            .collect::<Vec<_>>()
            .concat()
    }

    pub fn definitions(&self, owner: &str) -> String {
        let mut text = String::new();
        for (head, items) in self.tables() {
            let rows: Vec<_> = items.chunks(ROW_ITEMS).map(|row| row.join(", ")).collect();
            _ = writeln!(text, "{head}_{owner}[] = {{\n    {}\n}};", rows.join(",\n    "));
        }
        text
    }
}

impl<'a> Printer<'a> {
    /// The entry in a table for an argument that says where it stands: as `file:line`, or as a
    /// number for a parameter named `line`.
    pub fn tabled_position(&self, arg: &Node, param: Option<&Node>) -> Option<Code<'a>> {
        let (mut positions, at) = (self.positions.as_ref()?.borrow_mut(), arg.pos());
        let (table, items, literal) = match (arg.as_int(), arg.as_str()) {
            (Some(line), _)
                if line == i64::from(at.line) && Binding::of(param?)?.name.stem() == "line" =>
            {
                ("lines", &mut positions.lines, line.to_string())
            }
            (_, Some(text)) if text == format!("{}:{}", at.file?, at.line).as_bytes() => {
                ("places", &mut positions.places, quoted(text))
            }
            _ => return None,
        };
        if items.last() != Some(&literal) {
            items.push(literal);
        }
        Some(self.word(format!("nifc_{table}_{}[{}]", self.owner, items.len() - 1)))
    }
}
