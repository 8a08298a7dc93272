// Files, lines, the environment, the command line and the system's random numbers.
// args: -vvo out --level=1 --level 2 - -- -v
// stdin: first
// stdin: second
$ `stdlib/std/bufio.nu`
$ `stdlib/std/args.nu`
$ `stdlib/std/random.nu`

@ say String text → v { ( nurl_println ( string_data text ) ) }

@ report [A] !A IoErr result → v {
    ?? result { T _ → ( nurl_println `done` )  F error → ( nurl_println ( io_err_msg error ) ) }
}

@ files → !v IoErr {
    ( report [String] ( read_file `missing` ) ) // expect: not found
    ( report [File] ( file_open `missing` ) ) // expect: not found
    ( report [v] ( dir_remove_all `missing` ) ) // expect: not found
    \ ( dir_create_all `tree/a/b/` )
    ( report [v] ( dir_create_all `tree/a` ) ) // expect: done
    \ ( write_file `tree/a/new` `one\r\n\n` )
    ( report [v] ( dir_create_all `tree/a/new` ) ) // expect: already exists
    \ ( append_file_bytes `tree/a/new` ( vec_zeroed [u] 70000 ) )
    \ ( fs_rename `tree/a/new` `tree/lines` )
    ( say ( string_join \ ( dir_list `tree/a` ) ` ` ) ) // expect: b
    ( nurl_println_int - \ ( file_size `tree/lines` ) ( string_len \ ( read_file `tree/lines` ) ) )
    // expect: 0

    : BufReader reader \ ( bufreader_open `tree/lines` )
    : String line ( string_new )
    ~ ( bufreader_read_line_into reader line ) { ( nurl_println_int ( string_len line ) ) }
    // expect: 3
    // expect: 0
    // expect: 70000
    ( bufreader_close reader )
    {
        : File file \ ( file_open `tree/lines` )
        ( say ( bytes_to_str \ ( file_read_chunk file 2 ) ) ) // expect: on
        ( nurl_print_int ( vec_len [u] \ ( file_read_chunk ( mem_dup file ) 1000000 ) ) )
        ( nurl_println ? ( file_eof file ) ` at the end` `` ) // expect: 70004 at the end
    }
    \ ( dir_remove_all `tree` )
    ( nurl_println_int ( nurl_path_type `tree` ) ) // expect: 0

    \ ( env_set `NIFC_SAMPLE` `set` )
    ( say ( env_var_or `NIFC_SAMPLE` `unset` ) ) // expect: set
    \ ( env_unset `NIFC_SAMPLE` )
    ( say ( env_var_or `NIFC_SAMPLE` `unset` ) ) // expect: unset
    @ !v IoErr { T 0 }
}

@ options → v {
    : ArgParser parser ( args_new `tool` `Does things.` )
    ( args_flag parser `verbose` 118 `Say more.` )
    ( args_opt parser `output` 111 `FILE` `` )
    ( args_opt parser `level` 0 `` `` )
    ( args_parse_argv parser )
    ( nurl_print_int ( args_count parser `verbose` ) )
    ( say ( args_value_or parser `output` `none` ) ) // expect: 2out
    ( say ( string_join ( args_values parser `level` ) `,` ) ) // expect: 1,2
    ( say ( string_join ( args_positionals parser ) `,` ) ) // expect: -,-v
    ~ word [ s | `-vx` `--output` `--verbose=1` ] {
        ( args_parse parser ( string_split ( string_from word ) ` ` ) )
        ( nurl_println ( args_error parser ) )
    }
    // expect: unknown option: -x
    // expect: option '--output' requires a value
    // expect: option '--verbose' takes no value
    ( nurl_print ( string_data ( string_replace ( args_usage parser ) `\n\n` `\n` ) ) )
    // expect: Usage: tool [OPTIONS] [ARGS]
    // expect: Does things.
    // expect: Options:
    // expect:   -v, --verbose
    // expect:       Say more.
    // expect:   -o, --output FILE
    // expect:       --level VALUE
}

@ main → v {
    ?? ( files ) { T → {}  F error → ( nurl_println ( io_err_msg error ) ) }
    ( options )
    ?? ( bufreader_read_line ( bufreader_stdin ) ) { T line → ( say line )  F → {} }
    // expect: first
    ( nurl_println ( nurl_read_line ) ) // expect: second
    ( nurl_print_int / ( rand_range 70 80 ) 10 )
    ( nurl_println ? ( string_eq ( rand_hex_str 300 ) ( rand_hex_str 300 ) ) ` same` ` differ` )
    // expect: 7 differ
}
