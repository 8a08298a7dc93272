// A calculator: a recursive-descent parser whose errors travel as Results.
// It has no `free` in it. The messages are owned strings, and are dropped on every path.

// A number, and the offset of the text that follows it.
: Parsed { f value  i rest }

@ skip_spaces s text i start → i {
    : ~ i at start
    ~ ( nurl_is_space . text at ) { = at + at 1 }
    at
}

@ is_at s text i at s symbol → b { == . text at . symbol 0 }

@ fail s problem i at → ! Parsed s {
    @ ! Parsed s { F ( nurl_str_cat3 problem ` at column ` ( nurl_str_int + at 1 ) ) }
}

@ succeed s text f value i end → ! Parsed s {
    @ ! Parsed s { T @ Parsed { value ( skip_spaces text end ) } }
}

// factor = number | "-" factor | "(" sum ")"
@ factor s text i start → ! Parsed s {
    : i at ( skip_spaces text start )
    ? ( is_at text at `-` ) {
        : Parsed inner \ ( factor text + at 1 )
        ^ ( succeed text ~ . inner value . inner rest )
    } {}
    ? ( is_at text at `(` ) {
        : Parsed inner \ ( sum text + at 1 )
        ? ! ( is_at text . inner rest `)` ) { ^ ( fail `expected )` . inner rest ) } {}
        ^ ( succeed text . inner value + . inner rest 1 )
    } {}
    : ~ i end at
    ~ | != ( nurl_is_digit . text end ) 0 ( is_at text end `.` ) { = end + end 1 }
    ? == end at
        ( fail `expected a number` at )
        ( succeed text ( nurl_str_to_float ( nurl_str_slice text at - end at ) ) end )
}

// product = factor (("*" | "/") factor)*
@ product s text i start → ! Parsed s {
    : ~ Parsed left \ ( factor text start )
    ~ | ( is_at text . left rest `*` ) ( is_at text . left rest `/` ) {
        : b divides ( is_at text . left rest `/` )
        : Parsed right \ ( factor text + . left rest 1 )
        ? & divides == . right value 0.0 { ^ ( fail `division by zero` . left rest ) } {}
        : f value ? divides / . left value . right value * . left value . right value
        = left @ Parsed { value . right rest }
    }
    @ ! Parsed s { T left }
}

// sum = product (("+" | "-") product)*
@ sum s text i start → ! Parsed s {
    : ~ Parsed left \ ( product text start )
    ~ | ( is_at text . left rest `+` ) ( is_at text . left rest `-` ) {
        : f sign ? ( is_at text . left rest `+` ) 1.0 -1.0
        : Parsed right \ ( product text + . left rest 1 )
        = left @ Parsed { + . left value * sign . right value  . right rest }
    }
    @ ! Parsed s { T left }
}

@ evaluate s text → ! Parsed s {
    : Parsed whole \ ( sum text 0 )
    ? == . text . whole rest 0 @ ! Parsed s { T whole } ( fail `unexpected text` . whole rest )
}

@ main → v {
    ~ line [ s | `1 + 2 * 3` `-(1.5 + 2) / 7` `4 / (2 - 2)` `(1 + 2` `2 2` ] {
        ( printf `%-16s%s\n` line ?? ( evaluate line ) {
            T parsed  → ( nurl_str_cat `= ` ( nurl_str_float . parsed value ) )
            F problem → problem
        } )
    }
}

// expect: 1 + 2 * 3       = 7
// expect: -(1.5 + 2) / 7  = -0.5
// expect: 4 / (2 - 2)     division by zero at column 3
// expect: (1 + 2          expected ) at column 7
// expect: 2 2             unexpected text at column 3
