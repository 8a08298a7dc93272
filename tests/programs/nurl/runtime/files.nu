// exit: 1
// stderr: cannot open 'missing'
@ show_and_free s text → v {
    ( nurl_print_str ? == text 0 `null` text )
    ( nurl_free text )
}

@ main → i {
    ( printf `%ld %ld\n` ( nurl_dir_create `box` ) ( nurl_chdir `box` ) ) // expect: 0 0
    : s here ( nurl_cwd )
    ( nurl_print_int ( nurl_str_ends here `box` ) )          // expect: 1
    ( nurl_free here )

    : *v file ( nurl_file_open `a.txt` `w` )
    ( nurl_file_write file `one ` )
    ( nurl_file_write_range file `two three` 3 )
    ( nurl_file_write_byte file 33 )
    ( nurl_file_close file )
    ( nurl_print_int ( nurl_write_file_safe `a.txt` `?` `a` ) ) // expect: 0
    ( nurl_print_str ( nurl_read_file `a.txt` ) )            // expect: one two!?
    ( nurl_write_file_bytes `a.txt` `bytes and more` 5 `wb` )
    ( show_and_free ( nurl_file_read `a.txt` ) )             // expect: bytes
    ( nurl_free ( nurl_read_file_bytes `a.txt` ) )
    ( printf `%ld %ld %ld\n` ( nurl_last_bytes_len ) ( nurl_file_size `a.txt` ) ( nurl_file_exists `a.txt` ) ) // expect: 5 5 1

    : i listing ( nurl_dir_list_open `.` )
    ( show_and_free ( nurl_dir_list_next listing ) )         // expect: a.txt
    ( show_and_free ( nurl_dir_list_next listing ) )         // expect: null
    ( nurl_dir_list_close listing )
    ( nurl_file_del `a.txt` )
    ( nurl_chdir `..` )
    ( printf `%ld %ld\n` ( nurl_dir_create `box` ) ( nurl_errno_kind ) ) // expect: -1 2
    ( nurl_print_int ( nurl_dir_remove `box` ) )             // expect: 0

    ( printf `%ld %ld %ld\n` ( nurl_file_size `missing` ) ( nurl_dir_list_open `missing` ) ( nurl_errno_kind ) ) // expect: -1 0 0
    ( show_and_free ( nurl_read_file_safe `missing` ) )      // expect: null
    : *v none ( nurl_file_open `missing` `r` )
    ( nurl_file_write none `ignored` )
    ( nurl_file_close none )

    ( nurl_env_set `NURL_TEST` `set` )
    ( show_and_free ( nurl_env_get `NURL_TEST` ) )           // expect: set
    ( nurl_env_unset `NURL_TEST` )
    ( show_and_free ( nurl_env_get `NURL_TEST` ) )           // expect: null

    : i before ( nurl_monotonic_ns )
    ( nurl_sleep_ms 2 )
    ( nurl_sleep_ms -1 )
    ( nurl_print_bool >= - ( nurl_monotonic_ns ) before 1000000 ) // expect: true
    : i seconds ( nurl_now_seconds )
    ( nurl_print_bool & > seconds 1600000000 >= / ( nurl_now_ms ) 1000 seconds ) // expect: true
    ( nurl_read_file `missing` )
    ^ 0
}
