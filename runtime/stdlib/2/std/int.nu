// Arithmetic on `i` beyond the operators. A result that does not fit wraps, as theirs do.

$ `stdlib/core/string.nu`

: i INT_MAX 9223372036854775807
: i INT_MIN -9223372036854775808

@ int_min_val → i { INT_MIN }

@ int_abs i number → i { ( nurl_iabs number ) }
@ int_sign i number → i { ? < number 0 -1 ? > number 0 1 0 }

// A negative exponent gives 0.
@ int_pow i base i exponent → i { ( nurl_ipow base exponent ) }

@ int_gcd i first i second → i {
    : ~ u64 larger # u64 ( int_abs first )
    : ~ u64 smaller # u64 ( int_abs second )
    ~ != smaller 0 {
        : u64 rest % larger smaller
        = larger smaller
        = smaller rest
    }
    # i larger
}

@ int_lcm i first i second → i {
    ? || == first 0 == second 0 0 ( int_abs * / first ( int_gcd first second ) second )
}

// The largest integer whose square is at most `number`, and 0 for a negative one.
@ int_isqrt i number → i {
    ? <= number 0 { ^ 0 } {}
    // Rounding can only make the root of the nearest `f` one too large.
    : i root # i ( nurl_sqrt # f number )
    ? > * root root number - root 1 root
}

// An optional sign, and then nothing but decimal digits.
@ int_parse s text → !i ParseErr { ( string_to_int ( string_from text ) ) }
