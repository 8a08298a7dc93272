// A loop can reach defers in another order than they stand in. The last one reached runs first.
$ `stdlib/core/string.nu`

@ main → v {
    : String name ( string_from `kept` )
    ; { ( nurl_println `before the loop` ) }
    : ~ i round 0
    ~ < round 4 {
        ? == round 2 { ; { ( nurl_println ( string_data name ) ) } } {}
        ? != round 2 { ; { ( nurl_println `outer` )  ; { ( nurl_println `inner` ) } } } {}
        = round + round 1
    }
}
// expect: kept
// expect: outer
// expect: inner
// expect: before the loop
