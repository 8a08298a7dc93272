// edition 2
$ `stdlib/core/string.nu`
$ `stdlib/core/vec.nu`
$ `stdlib/std/panic.nu`

: File { String name  i reads }
% Drop File { unsafe @ drop File self → v { ( printf `close %s\n` ( string_data . self name ) ) } }
: Note { String text }
: Label { s text }
: Button { ( @ i i ) on_click }

% Shape [T] { @ area T self → i }
: Square { i side }
% Shape Square { @ area Square self → i { * . self side . self side } }

@ open s name → File { @ File { ( string_from name ) 0 } }
@ open_all ( Vec s ) names → ( Vec File ) {
    : ( Vec File ) files ( vec_new [File] )
    ~ name names { ( vec_push [File] files ( open name ) ) }
    files
}
@ try_open s name → ?File { @ ?File { T ( open name ) } }
@ read inout File file → i { = . file reads + . file reads 1  . file reads }
@ reads_of ?File file → i { ?? file { T it → . it reads  F → -1 } }
@ close sink File file i code → v {}
@ swap inout File a inout File b → v {}
@ while_open File file ( @ v ) action → v { ( action ) }
@ count_all ( Vec File ) files → i { ( vec_len [File] files ) }

@ note s text → Note { @ Note { ( string_from text ) } }
@ text_of sink Note note → String { . note text }
@ label s text → Label { @ Label { text } }
@ label_of String text → Label { @ Label { ( string_data text ) } }
@ name_label File file → Label { @ Label { ( string_data . file name ) } }
@ label_text Label label → s { . label text }

@ square i side → %Shape { ( dyn Shape @ Square { side } ) }
@ area_of %Shape shape → i { ( area shape ) }

@ button ( @ i i ) on_click → Button { @ Button { on_click } }
@ click Button button → i { : ( @ i i ) handler . button on_click  ( handler 2 ) }
@ rename ( Vec String ) words ( @ String String ) change → v {
    : File scratch ( open `scratch` )
    ; { ( nurl_println `defer` ) }
    : ~ i k 0
    ~ < k ( vec_len [String] words ) {
        ( vec_put [String] words k ( change ( vec_at [String] words k ) ) )
        = k + k 1
    }
}
@ is_recovered ( @ s ) action → b {
    : !v PanicInfo outcome ( recover \ → v { ( panic ( action ) ) } )
    ( nurl_println `went on` )
    ?? outcome { T _ → F  F _ → T }
}
