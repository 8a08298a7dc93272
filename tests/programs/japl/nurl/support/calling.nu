$ `stdlib/core/vec`

: Guard { s name }
% Drop Guard { @ drop Guard self → v { ( printf `drop %s\n` . self name ) } }

@ map [i values (@ i i) change → v {
    : ~ i k 0
    ~ < k . values length { = . values k ( change . values k )  = k + k 1 }
}
@ tell (@ s s [f ?b) listener → s {
    ( nurl_str_cat ( listener ( nurl_str_int 12 ) [ f | 0.5 ] @ ?b { F } ) `.` )
}
@ wait_for (@ b) is_ready → v { ~ ! ( is_ready ) {} }
@ ask (@ i) divisor → i { / 100 ( divisor ) }
@ guarded (@ i) divisor → s {
    : Guard guard @ Guard { ( nurl_str_cat `the ` `guard` ) }
    ; { ( nurl_print_str `defer` ) }
    : ( Vec i ) scratch ( vec_new [i] )
    : s text ( nurl_str_cat3 ( nurl_str_int 1 ) `/` ( nurl_str_int ( ask divisor ) ) )
    ( nurl_print_str `answered` )
    ( vec_free [i] scratch )
    text
}
@ map_vec (@ i i) change → v {
    : ( Vec i ) numbers ( vec_iota 0 2 )
    : ( Vec i ) changed ( vec_map [i i] numbers change )
    ( vec_free [i] changed )
    ( vec_free [i] numbers )
}
@ run_then (@ v) body (@ v) cleanup → v { ; { ( cleanup ) ( nurl_print_str `cleaned` ) }  ( body ) }
