// edition 2
// What the generated programs of moves.rs start with. Each `read_` function touches all of a value.
$ `stdlib/core/box.nu`
$ `stdlib/core/option.nu`
$ `stdlib/std/panic.nu`

: Guard { String label }
: Record { String name  ( Vec String ) tags  i count }
: Holder { Guard guard  String note }
: Label { s text  i count }
: | Tree { Leaf  Text String  Branch Record ( Box Tree ) }
: Button { ( @ i ) action }

: ~ i state 1
: ~ i sum 0
: ~ i alive 0
: ~ i fuel 0
: ~ b may_panic F

% Drop Guard {
    @ drop Guard self → v {
        = alive - alive 1
        ( read_string . self label )
        ( risk )
    }
}

% Shape [S] { @ size S self → i  @ title S self → String }
% Shape Record {
    @ size Record self → i { ( read_record self ) }
    @ title Record self → String { . self name }
}
% Shape Guard {
    @ size Guard self → i { ( read_guard self ) }
    @ title Guard self → String { ( fresh ) }
}

@ next → i { = state % * state 48271 2147483647  >> state 6 }
@ flip → b { == & ( next ) 1 0 }
@ seldom → b { == & ( next ) 7 0 }
@ again → b { = fuel - fuel 1  && > fuel 0 != & ( next ) 3 0 }
@ risk → v { ? && may_panic == & ( next ) 31 0 ( panic ( nurl_str_int state ) ) {} }
@ mix i number → i { = sum % + * sum 31 number 1000003  sum }

@ fresh → String { ( string_from ( nurl_str_int ( next ) ) ) }
@ guard sink String label → Guard { = alive + alive 1  @ Guard { label } }
@ strings → ( Vec String ) { ( string_split ( fresh ) `1` ) }
@ record → Record { @ Record { ( fresh ) ( strings ) 0 } }
@ first ( Vec String ) all → String {
    ? || may_panic > ( vec_len [String] all ) 0 ( vec_at [String] all 0 ) ( fresh )
}
@ either s text → s { ? ( flip ) text ( nurl_str_int state ) }
@ short s left s right → s { ( nurl_str_slice ( nurl_str_cat left right ) 0 20 ) }

@ read_text s text → i { ( mix + ( strlen text ) ( nurl_str_get text 0 ) ) }
@ read_string String text → i { ( read_text ( string_data text ) ) }
@ read_guard Guard it → i { ( read_string . it label ) }
@ read_strings ( Vec String ) all → i { ~ it all { ( read_string it ) } sum }
@ read_slice [String all → i { ~ it all { ( read_string it ) } sum }
@ read_guards ( Vec Guard ) all → i { ~ it all { ( read_guard it ) } sum }
@ read_texts ( Vec s ) all → i { ~ it all { ( read_text it ) } sum }
@ read_record Record it → i { ( read_string . it name ) ( read_strings . it tags ) }
@ read_holder Holder it → i { ( read_guard . it guard ) ( read_string . it note ) }
@ read_action ( @ i ) action → i { ? ( again ) ( action ) 0 }
@ read_button Button it → i { ( read_action . it action ) }
@ read_tree Tree it → i {
    ?? it {
        Leaf → 0
        Text text → ( read_string text )
        Branch top rest → + ( read_record top ) ( read_tree ( box_get [Tree] rest ) )
    }
}
