// edition 2
$ `stdlib/core/string.nu`
$ `stdlib/core/vec.nu`

& `c` @ abs i32 n → i32

pub : | Mode { Plain Fancy }
: i LIMIT 7
: ~ s remembered ``

pub @ sum i8 a u b u32 c → i16 { # i16 + + # i a # i b # i c }
pub @ all_bits → u64 { 0xFFFFFFFFFFFFFFFF }
pub @ third f32 x → f32 { / x # f32 3.0 }
pub @ options i n = LIMIT s text = `x` b flag = T → String {
    : String all ( string_from text )
    ( string_push_int all ? flag n 0 )
    all
}
@ hidden → i { 1 }

pub @ shout String text → String { ( string_to_upper text ) }
pub @ size sink String text → i { ( string_len text ) }
pub unsafe @ tail s text → s { # s + # i text 1 }
pub @ numeral i n → s { ? < n 0 # s 0 ( nurl_str_int n ) }
pub unsafe @ remember s text → v { = remembered text }
pub unsafe @ recall → s { remembered }
pub @ parse s text → !i String {
    ? == ( nurl_str_len text ) 0 { ^ @ !i String { F ( string_from `empty` ) } } {}
    @ !i String { T ( nurl_str_len text ) }
}
pub @ first ( Vec String ) words → ?String { ( vec_get [String] words 0 ) }

pub @ split s text → ( Vec String ) { ( string_split ( string_from text ) ` ` ) }
pub @ total ( Vec u ) bytes → i { : ~ i all 0  ~ byte bytes { = all + all # i byte }  all }
pub @ grow ( Vec f ) values → v { ( vec_push [f] values -0.5 ) }
pub @ replace inout ( Vec i ) values → v { = values ( vec_iota -1 0 ) }
pub @ consume sink ( Vec i ) values → i { ( vec_clear [i] values )  0 }
pub @ mark ( Vec String ) words → v { ~ word words { ( string_push_str word `!` ) } }
pub @ extend_rows ( Vec ( Vec i ) ) rows → v { ~ row rows { ( vec_push [i] row -1 ) } }
pub @ longest ( Vec s ) words → s {
    : ~ s best ``
    ~ word words { ? > ( nurl_str_len word ) ( nurl_str_len best ) { = best word } {} }
    best
}
pub @ copy_then_read [f to [f from → f { = . to 0 9.5  : i k 0  . from k }
pub @ halves i n → [f { [ f | / # f n 2.0 0.5 ] }
pub @ count_up inout i n → v { = n + n 1 }
