//! What a call of a C function may do to the program's memory.

use super::c_library;
use crate::nif::Name;

/// The C library's functions that take pointers, but neither allocate a string nor write to one.
const READERS: &[&str] = &[
    "atof",
    "atoi",
    "atol",
    "atoll",
    "feof",
    "ferror",
    "fflush",
    "fgetc",
    "fprintf",
    "fputc",
    "fputs",
    "fwrite",
    "getc",
    "memchr",
    "memcmp",
    "putc",
    "strcasecmp",
    "strchr",
    "strcmp",
    "strcspn",
    "strlen",
    "strncasecmp",
    "strncmp",
    "strnlen",
    "strpbrk",
    "strrchr",
    "strspn",
    "strstr",
    "write",
];

/// Whether the function does nothing with its pointers but read strings from them.
pub fn reads_strings(name: Name) -> bool {
    let name = name.as_str();
    (name.starts_with("str") || name.starts_with("ato")) && READERS.contains(&name)
}

/// Whether the function may write to memory that the program can reach, or give it new memory.
pub fn may_change_memory(name: Name) -> bool {
    let Some(prototype) = c_library::find(name) else { return true };
    let has_pointers = prototype.is_variadic
        || prototype.result.is_pointer
        || prototype.params.iter().any(|param| param.is_pointer);
    has_pointers && !READERS.contains(&name.as_str())
}
