// Panics, and the way to go on after one.

$ `stdlib/core/string.nu`

: PanicInfo { String msg }

// Goes back to the innermost `recover`. Without one it ends the program, with exit code 101.
@ panic s message → v { ( nurl_panic message ) }

// Calls `body`. If that panics, its defers run and what it owns is dropped on the way back here.
@ recover ( @ v ) body → !v PanicInfo {
    : s message ( __recover body )
    ? == # i message 0 { ^ @ !v PanicInfo { T 0 } } {}
    @ !v PanicInfo { F @ PanicInfo { ( string_from message ) } }
}

// Drops `info` now, and not at the end of its scope.
@ panic_info_free sink PanicInfo info → v {}
