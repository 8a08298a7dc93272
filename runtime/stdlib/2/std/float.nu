// Functions on `f`, with angles in radians. The C functions behind them can be called too.

$ `stdlib/core/string.nu`

: f PI 3.141592653589793
: f TAU 6.283185307179586
: f PI_2 1.5707963267948966
: f E 2.718281828459045
: f SQRT_2 1.4142135623730951
: f LN_2 0.6931471805599453
: f LN_10 2.302585092994046

& `m` @ fabs f x → f
& `m` @ sqrt f x → f
& `m` @ cbrt f x → f
& `m` @ floor f x → f
& `m` @ ceil f x → f
& `m` @ trunc f x → f
& `m` @ round f x → f
& `m` @ rint f x → f
& `m` @ exp f x → f
& `m` @ log f x → f
& `m` @ log2 f x → f
& `m` @ log10 f x → f
& `m` @ sin f x → f
& `m` @ cos f x → f
& `m` @ tan f x → f
& `m` @ erf f x → f
& `m` @ erfc f x → f
& `m` @ pow f x f y → f
& `m` @ hypot f x f y → f
& `m` @ atan2 f y f x → f

@ float_abs f x → f { ( fabs x ) }
@ float_sqrt f x → f { ( sqrt x ) }
@ float_cbrt f x → f { ( cbrt x ) }
@ float_floor f x → f { ( floor x ) }
@ float_ceil f x → f { ( ceil x ) }
@ float_trunc f x → f { ( trunc x ) }
@ float_exp f x → f { ( exp x ) }
@ float_log f x → f { ( log x ) }
@ float_log2 f x → f { ( log2 x ) }
@ float_log10 f x → f { ( log10 x ) }
@ float_sin f x → f { ( sin x ) }
@ float_cos f x → f { ( cos x ) }
@ float_tan f x → f { ( tan x ) }
@ float_erf f x → f { ( erf x ) }
@ float_erfc f x → f { ( erfc x ) }
@ float_pow f x f y → f { ( pow x y ) }
@ float_hypot f x f y → f { ( hypot x y ) }
@ float_atan2 f y f x → f { ( atan2 y x ) }

// A half goes away from zero, or to the even neighbour.
@ float_round f x → f { ( round x ) }
@ float_round_even f x → f { ( rint x ) }

// 0 for NaN too.
@ float_sign f x → f { ? > x 0.0 1.0 ? < x 0.0 -1.0 0.0 }

@ float_nan → f { ( nurl_str_to_float `nan` ) }
@ float_inf → f { ( nurl_str_to_float `inf` ) }
@ float_is_nan f x → b { != ( nurl_is_nan x ) 0 }
@ float_is_inf f x → b { != ( nurl_is_inf x ) 0 }

// The shortest text that reads back as `x`.
@ float_to_string f x → s { ( nurl_str_float x ) }

// A decimal number, `inf`, `infinity` or `nan`, with white space around it or without. A number
// that is too large or too small for a normal `f` is a `BadFormat`.
@ float_parse s text → !f ParseErr {
    : String word ( string_to_lower ( string_trim ( string_from text ) ) )
    ? ( string_is_empty word ) { ^ @ !f ParseErr { F Empty } } {}
    : b is_only_c || ( string_contains word `x` ) ( string_contains word `(` )
    : f number ( nurl_str_to_float ( string_data word ) )
    ? || is_only_c ! ( __is_faithful word number ) { ^ @ !f ParseErr { F BadFormat } } {}
    @ !f ParseErr { T number }
}

// Whether all of `word` is a number, and `number` has lost nothing of it but by rounding.
@ __is_faithful String word f number → b {
    ?? ( string_to_float word ) { T _ → {}  F → { ^ F } }
    ? ( float_is_inf number ) { ^ ( string_contains word `inf` ) } {}
    ? ! < ( fabs number ) 2.2250738585072014e-308 { ^ T } {}
    : ~ i index 0
    ~ && < index ( string_len word ) != ( string_get word index ) 101 {
        ? > ( string_get word index ) 48 { ^ F } {}
        = index + index 1
    }
    T
}
