// ASCII characters. A test gives 1 or 0.

@ is_alpha i char → i { ( nurl_is_alpha char ) }
@ is_digit i char → i { ( nurl_is_digit char ) }
@ is_space i char → i { ( nurl_is_space char ) }
@ is_alnum_us i char → i { ( nurl_is_alnum_ char ) }
@ is_upper i char → i { # i & >= char 65 <= char 90 }
@ is_lower i char → i { # i & >= char 97 <= char 122 }
@ is_hexdigit i char → i { # i >= ( hex_val char ) 0 }

@ to_upper_ascii i char → i { ? ( is_lower char ) - char 32 char }
@ to_lower_ascii i char → i { ? ( is_upper char ) + char 32 char }

// The value of a hexadecimal digit, or -1.
@ hex_val i char → i {
    : i lower ( to_lower_ascii char )
    ? ( is_digit char ) - char 48
    ? & >= lower 97 <= lower 102 - lower 87
    -1
}
