$ `stdlib/core/errors`

& `libm` @ cbrt f x → f
& `libc` @ strchr s text i byte → s

: | Light { Red Amber Green }
: ~ i calls 40

@ add i a i b → i { = calls + calls 1  + a b }
@ call_count → i { calls }
@ double u n → u { * n 2 }
@ both b x b y → b { & x y }
@ nothing → v {}
@ main → i { 7 }

@ greet s name → s { ( nurl_str_cat `hello, ` name ) }
@ same s text → s { text }
@ size s text → i { ( nurl_str_len text ) }
@ first_byte s text → s { ( nurl_str_slice text 0 1 ) }
@ spoil s text → s { = . text 0 42  text }

@ half i n → ?i { ? == % n 2 0 @ ?i { T / n 2 } @ ?i { F } }
@ or_else ?s text s fallback → s { ?? text { T given → given  F → fallback } }
@ digit s text → !i ParseErr {
    ? == ( nurl_str_len text ) 0 { ^ @ !i ParseErr { F Empty } } {}
    @ !i ParseErr { T - ( nurl_str_get text 0 ) 48 }
}
@ refuse i n → !f [s { @ !f [s { F [ s | `no` ( nurl_str_int n ) ] } }

@ after Light light → Light { ?? light { Red → Green  Green → Amber  Amber → Red } }
