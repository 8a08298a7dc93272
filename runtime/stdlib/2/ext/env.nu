// The command line, environment variables and the working directory.

$ `stdlib/std/fs.nu`

// The program's name is argument 0.
@ env_args_count → i { ( nurl_argc ) }

// Empty if there is no such argument.
@ env_arg i index → String {
    ? || < index 0 >= index ( nurl_argc ) ( string_new ) ( string_from ( nurl_argv index ) )
}

@ env_args_list → ( Vec String ) {
    : ( Vec String ) all ( vec_new [String] )
    ~ < ( vec_len [String] all ) ( nurl_argc ) {
        ( vec_push [String] all ( env_arg ( vec_len [String] all ) ) )
    }
    all
}

@ env_get s name → ?String {
    : s value ( nurl_env_get name )
    ? == # i value 0 @ ?String { F } @ ?String { T ( string_from value ) }
}

@ env_var_or s name s fallback → String {
    ?? ( env_get name ) { T value → value  F → ( string_from fallback ) }
}

@ env_set s name s value → !v IoErr { ( __io_outcome == ( nurl_env_set name value ) 0 ) }
@ env_unset s name → !v IoErr { ( __io_outcome == ( nurl_env_unset name ) 0 ) }
@ env_chdir s path → !v IoErr { ( __io_outcome == ( nurl_chdir path ) 0 ) }

@ env_cwd → !String IoErr {
    : s path ( nurl_cwd )
    ? == # i path 0 @ !String IoErr { F ( __io_error ) } @ !String IoErr { T ( string_from path ) }
}
