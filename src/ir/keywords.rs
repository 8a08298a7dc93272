//! The words that a C compiler reads as something other than a name.

const OF_C: &str = "auto break case char const continue default do double else enum extern float \
    for goto if inline int long register restrict return short signed sizeof static struct switch \
    typedef union unsigned void volatile while bool true false NULL \
    _Alignas _Alignof _Atomic _Bool _Complex _Generic _Imaginary _Noreturn _Pragma _Static_assert \
    _Thread_local";

const OF_COMPILERS: &str = "__alignof __alignof__ __asm __asm__ __attribute __attribute__ \
    __complex__ __const __const__ __extension__ __func__ __imag __imag__ __inline __inline__ \
    __int128 __label__ __real __real__ __restrict __restrict__ __signed __signed__ __thread \
    __typeof __typeof__ __volatile __volatile__ __COUNTER__ __DATE__ __FILE__ __FUNCTION__ \
    __GNUC__ __LINE__ __STDC__ __STDC_HOSTED__ __STDC_VERSION__ __TIME__ __VA_ARGS__ __VERSION__";

/// What C23 adds, and the compilers when they are not asked for a standard.
const NEWER: &str = "alignas alignof constexpr nullptr nullptr_t static_assert thread_local typeof \
    typeof_unqual asm _BitInt _Countof _Decimal32 _Decimal64 _Decimal128 _Float16 _Float32 \
    _Float32x _Float64 _Float64x _Float128 __auto_type __typeof_unqual__";

/// The macros that C23's `<stddef.h>` has, or a compiler in its default mode on some target.
const MACROS: &str = "unreachable linux unix i386 mips sparc sun WIN32 WIN64 WINNT";

/// Whether some version of C reads the word as a keyword.
pub fn is_keyword(name: &str) -> bool {
    is_older_keyword(name) || is_newer_keyword(name)
}

/// Whether the word is a keyword even under `-std=c99`.
pub fn is_older_keyword(name: &str) -> bool {
    is_among(name, if name.starts_with("__") { OF_COMPILERS } else { OF_C })
}

pub fn is_newer_keyword(name: &str) -> bool {
    is_among(name, NEWER)
}

/// Whether the word may be a macro without the program's asking.
pub fn is_predefined(name: &str) -> bool {
    is_among(name, MACROS)
}

fn is_among(name: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == name)
}
