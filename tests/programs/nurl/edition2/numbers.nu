// Sized numbers, their literals and conversions. Its forms alone make this edition 2.

: i DAY * * 60 60 24
: i WEEK * DAY 7
: i LEAST - -9223372036854775807 1
: u32 MASK - << 1 32 1
: i8 WRAPPED + 100 100
: u64 ALL 0xFFFFFFFFFFFFFFFF
: f32 THIRD 0.333333343

: Pixel { u red  i16 offset  f32 weight }
: | Reading { Small i8  Wide u32  Real f32 }

@ show i n → v { ( nurl_print_int n ) ( nurl_print ` ` ) }
@ real f x → v { ( nurl_print ( nurl_str_float x ) ) ( nurl_print ` ` ) }
@ end → v { ( nurl_println `.` ) }
@ noisy b truth → b { ( nurl_print `!` ) truth }
@ low_half u32 n → u16 { ^ # u16 n }
@ seven → i32 { 7 }

@ main → i {
    ( show DAY ) ( show WEEK ) ( show LEAST ) ( show MASK ) ( show WRAPPED ) ( show ALL ) ( end )
    // expect: 86400 604800 -9223372036854775808 4294967295 -56 -1 .
    ( show 0xff ) ( show 0b101 ) ( show -0x10 ) ( show 0x8000000000000000 ) ( end )
    // expect: 255 5 -16 -9223372036854775808 .
    ( show Z u ) ( show Z u8 ) ( show Z i16 ) ( show Z u32 ) ( show Z f32 ) ( show Z i64 ) ( end )
    // expect: 1 1 2 4 4 8 .

    // Arithmetic wraps at the width, and widening follows the sign of the source.
    : u byte 200
    : i8 tiny -100
    : u16 half 65535
    : i32 most 2147483647
    ( show + byte 100 ) ( show - tiny 100 ) ( show * half half ) ( show + most 1 ) ( end )
    // expect: 44 56 1 -2147483648 .
    ( show # u32 tiny ) ( show # i8 byte ) ( show ~ byte ) ( show ( low_half 0x12345678 ) ) ( end )
    // expect: 4294967196 -56 55 22136 .

    // One unsigned operand makes division, shifts and comparisons unsigned.
    : u two 2
    ( show / tiny 2 ) ( show / tiny two ) ( show >> tiny 2 ) ( show >> tiny two ) ( end )
    // expect: -50 78 -25 39 .
    ( show < tiny 2 ) ( show < tiny two ) ( show >> ALL 60 ) ( show % ALL 10 ) ( end )
    // expect: 1 0 15 5 .

    ( show ^^ 12 10 ) ( show ^^ T T ) ( show ^^ T F ) ( show + 10 > byte 1 ) ( end )
    // expect: 6 0 1 11 .
    ( show && ( noisy F ) ( noisy T ) ) ( show || ( noisy T ) ( noisy T ) )
    ( show ^^ ( noisy T ) ( noisy T ) ) ( end )
    // expect: !0 !1 !!0 .

    // Bindings, fields and payloads convert between widths.
    : ~ Pixel pixel @ Pixel { 300 most 0.5 }
    ( show . pixel red ) ( show . pixel offset )
    = . pixel red most
    = . pixel weight / . pixel weight 4.0
    ( show . pixel red ) ( real . pixel weight ) ( show ( seven ) ) ( end )
    // expect: 44 -1 255 0.125 7 .
    ~ one [ Reading | @ Reading { Small 255 } @ Reading { Wide -1 } @ Reading { Real 1.5 } ] {
        ?? one { Small n → ( show n )  Wide n → ( show n )  Real x → ( real x ) }
    }
    ( end ) // expect: -1 4294967295 1.5 .

    // A float prints as the shortest text that reads back.
    : f32 big 16777216.0
    : f32 one 1.0
    ( real + big one ) ( real + big 1.0 ) ( real % big # f32 7 ) ( real THIRD ) ( end )
    // expect: 16777216 16777217 1 0.3333333432674408 .
    ( real + 0.1 0.2 ) ( real 1.0e21 ) ( real 5.0e-324 ) ( real / 1.0 0.0 ) ( real # f ALL ) ( end )
    // expect: 0.30000000000000004 1e+21 5e-324 inf 1.8446744073709552e+19 .
    ( show # i8 -128.9 ) ( show # u -0.9 ) ( show # u 255.9 ) ( show # i -9223372036854775808.0 )
    ( end ) // expect: -128 0 255 -9223372036854775808 .

    ( nurl_eprint_int 4 ) ( nurl_eprintln_int 2 ) // stderr: 42
    ( nurl_println_int + ( nurl_str_len # s 0 ) ( strlen `four` ) ) // expect: 4
    : i zero ( strcmp `a` `a` )
    ^ / 1 zero // stderr: numbers.nu:77: error: panic: division by zero
    // exit: 101
}
