// The declared types differ from those of the C headers.
& `libc` @ puts s msg → i
& `libm` @ sqrt f → f
& `libm` @ pow f f → f
& `libm` @ cbrtf f x → f
& `libc` @ abs i n → i
& `libc` @ strlen s s → i
& `libc` @ strcmp s left s right → i
& `libc` @ strchr i text i byte → s
& `libc` @ isdigit i byte → b
& `libc` @ putchar i byte → v
& `libc` @ write i descriptor s bytes i count → i
& `libc` @ snprintf s buffer i size s format f value → i
& `libc` @ strdup s text → s
& `libc` @ free s memory → v
// No header that nifc knows has this one.
& `libc` @ strchrnul s text i byte → s
// except: wasi mingw s390x x86 (strchrnul takes an int)

@ main → i {
    ( puts `through libc` )                                   // expect: through libc
    ( nurl_print_str ( nurl_str_float ( sqrt ( pow 3.0 4.0 ) ) ) ) // expect: 9
    ( nurl_print_str ( nurl_str_float ( cbrtf 27.0 ) ) )      // expect: 3
    ( nurl_print_int + ( abs -5 ) ( strlen ( nurl_str_int 123 ) ) ) // expect: 8
    ( nurl_print_bool < ( strcmp `a` `b` ) 0 )                // expect: true
    ( nurl_print_str ( strchr # i `key=value` 61 ) )          // expect: =value
    ( nurl_print_str ( strchrnul `a:b` 58 ) )                 // expect: :b
    ( nurl_print_bool ( isdigit 55 ) )                        // expect: true

    ( nurl_print `in ` )
    ( write 1 `order` 5 )
    ( putchar 33 )
    ( nurl_print `\n` )                                       // expect: in order!

    : s buffer ( strdup `12345678` )
    ( snprintf buffer 8 `%.2f` 3.14159 )
    ( nurl_print_str buffer )                                 // expect: 3.14
    ( free buffer )
    : (@ f f) root sqrt
    ( nurl_print_str ( nurl_str_float ( root 2.25 ) ) )       // expect: 1.5
    ^ 0
}
