// edition 1.1
@ narrow i32 n → v {}            // error: a sized number type came with NURL v1.8

@ main → i {
    : u16 small 5                // error: a sized number type came with NURL v1.8
    ~ T { break }                // error: `break` came with NURL v2.4
    ( dyn small )                // error: came with NURL v2.3
    : b either || T F            // error: the operator `||` came with NURL v2.1
    ( nurl_print_int small )
    ^ ^^ 1 2                     // warning: the xor operator `^^` came with NURL v2.1
}
