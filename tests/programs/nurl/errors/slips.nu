// A short operator takes what follows, and the error must lead back to it.
: | Shape { Circle i  Square i }
@ add i a i b → i { + a b }

@ swallows_call i a → v {
    : i sum + a                        // error: `+` is short of an operand, so it took the next line as its second operand
    ( nurl_print_int sum )
}

@ swallows_return i a → i {
    : i product * a                    // error: `*` is short of an operand
    ^ 0
}

@ swallows_block i a → v {
    ~ < a { ( nurl_print_int a ) }     // error: `<` is short of an operand, so it took a block as its second operand
}

@ swallows_pattern Shape shape → i {
    ?? shape {
        Circle r → * r                 // error: `*` is short of an operand
        Square side → 1
    }
}

@ swallows_result i a → i {
    ? < a 0 { ( nurl_print_int a ) }   // error: `?` is short of an operand, so it took the next line as its second arm
    ^ a
}

@ swallows_argument i a → i { ( add + a a ) }   // error: `add` takes 2 arguments, but 1 is given
@ has_extra_argument i a → i { ( add + a a a a ) } // error: `add` takes 2 arguments, but 3 are given

@ well_typed i a → i {
    ? < a 0 { ( nurl_print_int a ) }   // warning: `?` is short of an operand
    ( nurl_print_int 0 )
    : i sum + a a a                    // warning: this is an operand too many
    ^ + sum 1 2                        // warning: this is an operand too many
}
