// Orderings, which give -1, 0 or 1, and the least and greatest by them.

$ `stdlib/core/string.nu`

@ cmp_int i left i right → i { ? < left right -1 ? > left right 1 0 }
@ cmp_float f left f right → i { ? < left right -1 ? > left right 1 0 }
@ cmp_str s left s right → i { ( nurl_str_cmp left right ) }

@ cmp_string String left String right → i {
    ( nurl_memcmp_lex ( string_data left ) ( string_len left )
                      ( string_data right ) ( string_len right ) )
}

@ min_i i left i right → i { ? < right left right left }
@ max_i i left i right → i { ? > right left right left }
@ min_f f left f right → f { ? < right left right left }
@ max_f f left f right → f { ? > right left right left }

@ clamp_i i value i low i high → i { ? < value low low ? > value high high value }
@ clamp_f f value f low f high → f { ? < value low low ? > value high high value }

// Of two equal values, these give the first.
@ min_by [A] A left A right (@ i A A) compare → A { ? > ( compare left right ) 0 right left }
@ max_by [A] A left A right (@ i A A) compare → A { ? < ( compare left right ) 0 right left }

@ clamp_by [A] A value A low A high (@ i A A) compare → A {
    ? < ( compare value low ) 0 low ? > ( compare value high ) 0 high value
}
