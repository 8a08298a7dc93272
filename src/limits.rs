//! The limits past which nifc refuses an input instead of exhausting the machine.

/// How deep brackets, blocks and operator chains may nest in a source file.
pub const SOURCE_NESTING: usize = 2_000;

/// How many times a NURL conditional may go on in the block of its second arm. Each is two levels
/// of NIF, and none of the source.
pub const ELSE_BLOCKS: usize = 6_000;

/// The values that the borrow checker follows into each block of one function, added up. Each takes
/// about 40 bytes.
pub const LIVE_VALUES: usize = 10_000_000;

/// How many tokens a program may have, those of its imports included. Each takes about 300 bytes.
pub const TOKENS: usize = 5_000_000;

/// How many nodes a tree that is read from NIF, Nim or Zisp may have.
pub const NODES: usize = 100_000_000;

/// How deep a NIF tree may nest. Lowering adds a few levels for each level of the source.
pub const NIF_NESTING: usize = 20_000;

/// How many times its own size the substitutions of a NIF file may add to it.
pub const NIF_EXPANSION: usize = 64;

/// The size of one NIF file, in bytes.
pub const NIF_BYTES: u64 = 1 << 30;

/// The size of one source file, in bytes.
pub const SOURCE_BYTES: u64 = 64 << 20;

/// How long a line of inheritance may be in nif-c, the object itself included.
pub const INHERITANCE_DEPTH: usize = 256;

/// How many elements an array of nif-c may have.
pub const ARRAY_LENGTH: u64 = i32::MAX as u64;

/// The size of a type of nif-c, in bytes. clang counts the bits of a type in 64 bits.
pub const TYPE_BYTES: u64 = (1 << 61) - 1;

/// The size of one Nim or Zisp file, in bytes.
pub const DATA_BYTES: u64 = 256 << 20;

/// How deep a Zisp datum may nest. The tail of a list is no deeper than the list.
pub const ZISP_NESTING: usize = 10_000;

/// How many parts one Zisp datum may have, which is held whole while it is read.
pub const ZISP_PARTS: usize = 50_000_000;

/// The stack of the thread that compiles: enough for any recursive walk within the limits above.
pub const STACK_BYTES: usize = 1 << 30;

/// How many files `--units` splits the C into.
pub const UNITS: u64 = 1_000;

/// How many errors one run prints.
pub const ERRORS_SHOWN: usize = 20;

/// How many warnings one run prints.
pub const WARNINGS_SHOWN: usize = 100;

/// How many errors, and how many warnings, are kept.
pub const DIAGNOSTICS_KEPT: usize = 10_000;

/// The longest word in a message. Of a longer one, the two ends are shown.
pub const WORD_CHARS: usize = 200;

/// The width of a quoted source line. Of a longer one, a window around the mark is shown.
pub const SNIPPET_COLUMNS: usize = 120;

/// The longest mark under a token.
pub const MARK_CHARS: usize = 60;

/// The size to which the build cache is trimmed, in bytes.
pub const CACHE_BYTES: u64 = 512 << 20;

/// How deep the type arguments of a NURL generic may nest.
pub const INSTANCE_DEPTH: usize = 64;

/// How many instances of generic functions and structs a NURL program may have.
pub const INSTANCES: usize = 100_000;

/// How many fields one NURL value may have, those of its fields included.
pub const VALUE_FIELDS: usize = 1 << 20;
