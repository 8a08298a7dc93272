// exit: 101
// stderr: division.nu:6: error: division by zero
@ main → i {
    : s held ( nurl_str_int 0 )
    ( nurl_print_str `printed before the stop` ) // expect: printed before the stop
    % 1 ( nurl_str_to_int held )
}
