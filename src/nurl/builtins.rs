//! The functions that a program can call without declaring them, and where runtime/nurl/ has them.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::nif::Name;

/// How a built-in function takes an argument or gives its result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Value {
    Int,
    Float,
    Bool,
    Str,
    Pointer,
    Void,
    /// A new string, whose owner the runtime writes through a first argument.
    OwnedStr,
    /// A pointer that the function frees.
    Freed,
    /// A pointer that the function writes through.
    Written,
    /// An integer that the function writes to raw memory.
    Stored,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    /// None, though it may read memory.
    Pure,
    Any,
    /// It may stop the program, so the runtime takes the call's `file:line` as a last argument.
    Stops,
    Exits,
    /// It takes any further numbers and pointers.
    Variadic,
}

pub struct Builtin {
    pub name: &'static str,
    pub params: Vec<Value>,
    pub result: Value,
    pub effect: Effect,
    pub header: &'static str,
}

/// The header of the checks, of raw memory and of ownership.
pub const CORE: &str = "nurl/core.h";
/// The header of printing and reading.
pub const CONSOLE: &str = "nurl/console.h";
pub const LITERALS: &str = "nurl/literals.h";
pub const LOANS: &str = "nurl/loans.h";
pub const TEXT: &str = "nurl/text.h";
/// The header of the turns that a program takes with C on the standard streams.
pub const STREAMS: &str = "nurl/streams.h";
pub const FILES: &str = "nurl/files.h";
pub const MATHS: &str = "nurl/maths.h";

/// For each header: names, their parameters, their result and their effect. The letters are NURL's,
/// with `p` for `*v`, `S` for an owned string, `P` for a freed pointer, `W` for one that is written
/// through and `I` for a stored integer. Only the library and the compiler can call a name that
/// starts with `__`.
type Group = (&'static str, &'static str, char, Effect);
const TABLE: &[(&str, &[Group])] = {
    use Effect::*;
    &[
        (
            CORE,
            &[
                ("nurl_alloc nurl_malloc malloc nurl_zalloc", "i", 'p', Stops),
                ("nurl_realloc", "Pi", 'p', Stops),
                ("nurl_free free", "P", 'v', Any),
                ("nurl_memcpy", "Wpi", 'v', Any),
                ("nurl_memset", "Wii", 'v', Any),
                ("nurl_peek", "pi", 'i', Pure),
                ("nurl_poke", "WiI", 'v', Any),
                ("nurl_exit", "i", 'v', Exits),
                ("nurl_argc nurl_argv_count", "", 'i', Pure),
                ("nurl_argv nurl_argv_get", "i", 's', Stops),
            ],
        ),
        (STREAMS, &[("nurl_flush_stdout", "", 'v', Any)]),
        (
            CONSOLE,
            &[
                ("nurl_print nurl_print_str nurl_eprint nurl_eprintln", "s", 'v', Any),
                ("nurl_print_int", "i", 'v', Any),
                ("nurl_print_bool", "b", 'v', Any),
                ("nurl_flush_stderr", "", 'v', Any),
                ("nurl_read_int", "", 'i', Stops),
                ("nurl_stdin_eof", "", 'i', Any),
                ("nurl_read_line", "", 'S', Stops),
                ("nurl_read_all_stdin", "", 's', Stops),
                ("puts", "s", 'i', Any),
                ("printf", "s", 'i', Variadic),
            ],
        ),
        (
            LOANS,
            &[
                ("__note_store", "ppi", 'v', Stops),
                ("__end_loans", "", 'v', Any),
                ("__free_with_loans", "P", 'v', Any),
                ("__realloc_with_loans", "Pi", 'p', Stops),
                ("__memcpy_with_loans", "Wpi", 'v', Stops),
                ("__poke_with_loans", "WiI", 'v', Stops),
            ],
        ),
        (
            TEXT,
            &[
                ("nurl_str_len __count_bytes nurl_str_to_int", "s", 'i', Pure),
                ("nurl_str_get nurl_parse_int_range", "si", 'i', Pure),
                (
                    "nurl_str_eq nurl_str_cmp nurl_str_find nurl_str_starts nurl_str_ends",
                    "ss",
                    'i',
                    Pure,
                ),
                ("nurl_str_cat", "ss", 'S', Stops),
                ("nurl_str_cat3", "sss", 'S', Stops),
                ("nurl_str_cat4", "ssss", 'S', Stops),
                ("nurl_str_int", "i", 'S', Stops),
                ("nurl_str_float", "f", 'S', Stops),
                ("nurl_str_slice", "sii", 'S', Stops),
                ("nurl_str_to_float", "s", 'f', Pure),
                ("nurl_str_to_float_safe", "s", 'i', Any),
                ("nurl_str_float_value", "", 'f', Pure),
                ("nurl_parse_float_range", "si", 'f', Stops),
                ("nurl_memcmp_lex nurl_memmem_range", "sisi", 'i', Pure),
                ("nurl_is_alpha nurl_is_digit nurl_is_space nurl_is_alnum_", "i", 'i', Pure),
            ],
        ),
        (
            "nurl/map.h",
            &[
                ("nurl_map_new", "", 'i', Stops),
                ("nurl_map_free", "i", 'v', Any),
                ("nurl_map_put", "isi", 'v', Stops),
                ("nurl_map_get nurl_map_has", "is", 'i', Pure),
                ("nurl_map_del", "is", 'v', Any),
                ("nurl_map_size", "i", 'i', Pure),
            ],
        ),
        (
            FILES,
            &[
                ("nurl_read_file", "s", 'S', Stops),
                ("nurl_file_read nurl_read_file_safe nurl_read_file_bytes", "s", 's', Stops),
                ("nurl_last_bytes_len nurl_errno_kind", "", 'i', Any),
                ("nurl_file_open", "ss", 'p', Any),
                ("nurl_file_close", "p", 'v', Stops),
                ("nurl_file_write", "ps", 'v', Stops),
                ("nurl_file_write_range", "psi", 'v', Stops),
                ("nurl_file_write_byte", "pi", 'v', Stops),
                ("nurl_file_del", "s", 'v', Any),
                ("nurl_write_file_safe", "sss", 'i', Any),
                ("nurl_write_file_bytes", "ssis", 'i', Any),
            ],
        ),
        (
            "nurl/system.h",
            &[
                ("nurl_file_exists nurl_file_size nurl_dir_create nurl_dir_remove", "s", 'i', Any),
                ("nurl_chdir nurl_dir_list_open nurl_env_unset", "s", 'i', Any),
                ("nurl_dir_list_next", "i", 's', Stops),
                ("nurl_dir_list_close nurl_sleep_ms", "i", 'v', Any),
                ("nurl_env_get", "s", 's', Stops),
                ("nurl_env_set", "ss", 'i', Any),
                ("nurl_cwd", "", 's', Any),
                ("nurl_now_ms nurl_now_seconds nurl_monotonic_ns", "", 'i', Any),
            ],
        ),
        (
            MATHS,
            &[
                ("nurl_sqrt nurl_fabs nurl_floor nurl_ceil nurl_round", "f", 'f', Pure),
                ("nurl_log nurl_exp nurl_sin nurl_cos nurl_tan", "f", 'f', Pure),
                ("nurl_pow nurl_atan2", "ff", 'f', Pure),
                ("nurl_is_nan nurl_is_inf", "f", 'i', Pure),
                ("nurl_iabs", "i", 'i', Pure),
                ("nurl_ipow", "ii", 'i', Pure),
            ],
        ),
    ]
};

static BUILTINS: LazyLock<FxHashMap<Name, Builtin>> = LazyLock::new(|| {
    let mut builtins = FxHashMap::default();
    for &(header, groups) in TABLE {
        for &(names, params, result, effect) in groups {
            for name in names.split(' ') {
                let (params, result) = (params.chars().map(value).collect(), value(result));
                builtins.insert(Name::new(name), Builtin { name, params, result, effect, header });
            }
        }
    }
    builtins
});

fn value(letter: char) -> Value {
    match letter {
        'i' => Value::Int,
        'f' => Value::Float,
        'b' => Value::Bool,
        's' => Value::Str,
        'p' => Value::Pointer,
        'S' => Value::OwnedStr,
        'P' => Value::Freed,
        'W' => Value::Written,
        'I' => Value::Stored,
        _ => Value::Void,
    }
}

pub fn find(name: Name) -> Option<&'static Builtin> {
    BUILTINS.get(&name)
}

pub fn params(name: Name) -> &'static [Value] {
    find(name).map_or(&[], |builtin| &builtin.params)
}

/// Whether the runtime may remember the length of the function's first argument.
pub fn measures(name: Name) -> bool {
    matches!(name.as_str(), "nurl_str_len" | "nurl_str_get" | "nurl_str_slice" | "nurl_str_ends")
}

/// The names that a program can call.
pub fn names() -> impl Iterator<Item = &'static str> {
    BUILTINS.values().filter(|builtin| !builtin.is_private()).map(|builtin| builtin.name)
}

impl Builtin {
    pub fn is_private(&self) -> bool {
        self.name.starts_with("__")
    }

    pub fn c_name(&self) -> &'static str {
        match self.name {
            "malloc" | "nurl_malloc" => "nurl_alloc",
            "free" => "nurl_free",
            "puts" => "nurl_puts",
            "printf" => "nurl_printf",
            "nurl_argv_count" => "nurl_argc",
            "nurl_argv_get" => "nurl_argv",
            "__count_bytes" => "nurl_count_bytes",
            "__note_store" => "nurl_note_store",
            "__end_loans" => "nurl_end_loans",
            "__free_with_loans" => "nurl_free_with_loans",
            "__realloc_with_loans" => "nurl_realloc_with_loans",
            "__memcpy_with_loans" => "nurl_memcpy_with_loans",
            "__poke_with_loans" => "nurl_poke_with_loans",
            name => name,
        }
    }

    /// The name in a program that measures strings, where the runtime must hear of every allocation
    /// and write.
    pub fn c_name_if_measuring(&self) -> &'static str {
        match self.c_name() {
            "nurl_alloc" => "nurl_noted_alloc",
            "nurl_zalloc" => "nurl_noted_zalloc",
            "nurl_realloc" => "nurl_noted_realloc",
            "nurl_memcpy" => "nurl_noted_memcpy",
            "nurl_memset" => "nurl_noted_memset",
            "nurl_poke" => "nurl_noted_poke",
            name => name,
        }
    }
}

/// The part of upstream's runtime that a name belongs to, if nifc leaves that part out.
pub fn out_of_scope(name: &str) -> Option<&'static str> {
    const PARTS: &[(&str, &str)] = &[
        ("http_ tcp_", "networking"),
        ("proc_ signal_", "processes and signals"),
        ("thread_ mutex_ cond_", "threads"),
        ("sha256_ hmac_ rand_", "hashing and random numbers"),
        ("csv_", "CSV"),
        ("log_level_", "logging"),
        ("lex_ sym_ cg_ diag_ print_buf_ get_last_type set_last_type", "upstream's own compiler"),
        ("sb_", "the string builder, which `String` of stdlib/core/string has replaced"),
    ];
    let rest = name.strip_prefix("nurl_")?;
    let covers = |prefixes: &str| prefixes.split(' ').any(|prefix| rest.starts_with(prefix));
    PARTS.iter().find(|(prefixes, _)| covers(prefixes)).map(|(_, part)| *part)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_builtin_is_in_its_header() {
        for builtin in BUILTINS.values() {
            let header = crate::runtime::file(builtin.header).unwrap();
            assert!(header.contains(&format!("{}(", builtin.c_name())), "{}", builtin.name);
        }
    }
}
