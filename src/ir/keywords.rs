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

pub fn is_keyword(name: &str) -> bool {
    let words = if name.starts_with("__") { OF_COMPILERS } else { OF_C };
    words.split(' ').any(|word| word == name)
}
