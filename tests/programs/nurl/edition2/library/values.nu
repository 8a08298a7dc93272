// Numbers, bytes, paths, dates and seeded random numbers.
$ `stdlib/std/int.nu`
$ `stdlib/std/float.nu`
$ `stdlib/std/bytes.nu`
$ `stdlib/std/path.nu`
$ `stdlib/std/time.nu`
$ `stdlib/std/rng.nu`

// Each of these prints a word, and `end` ends the line.
@ word s text → v { ( nurl_print ( nurl_str_cat3 `<` text `>` ) ) }
@ string String text → v { ( word ( string_data text ) ) }
@ number i value → v { ( word ( nurl_str_int value ) ) }
@ end → v { ( nurl_println `` ) }

@ outcome !i ParseErr result → v {
    ?? result { T value → ( number value )  F error → ( word ( parse_err_msg error ) ) }
}

@ numbers → v {
    ( number ( int_gcd -12 18 ) ) ( number ( int_lcm -4 6 ) ) ( number ( int_gcd INT_MIN 6 ) )
    ( number ( int_isqrt INT_MAX ) ) ( number ( int_isqrt - * 3037000499 3037000499 1 ) ) ( end )
    // expect: <6><12><2><3037000499><3037000498>
    ~ text [ s | `-9223372036854775808` `9223372036854775808` `+` `1 ` ] {
        ( outcome ( int_parse text ) )
    }
    ( end ) // expect: <-9223372036854775808><overflow><empty input><bad format>
    ~ text [ s | ` -1.5e2 ` `0e-999` `-Inf` ` ` `1e999` `1e-999` `0x10` `1.5x` ] {
        ?? ( float_parse text ) {
            T value → ( word ( float_to_string value ) )
            F error → ( word ( parse_err_msg error ) )
        }
    }
    ( end ) // expect: <-150><0><-inf><empty input><bad format><bad format><bad format><bad format>
    ( word ( float_to_string ( float_hypot ( float_round 2.5 ) ( float_round_even 4.5 ) ) ) )
    ( word ? && ( float_is_nan ( float_nan ) ) ( float_is_inf ( float_inf ) ) `odd` `plain` )
    ( end ) // expect: <5><odd>
    : Rng rng ( rng_seed 42 )
    ( number ( rng_next rng ) ) ( number ( rng_next ( mem_dup rng ) ) )
    ( number ( rng_range rng 1000 1100 ) ) ( number ( rng_below rng -1 ) ) ( end )
    // expect: <1546998764402558742><6990951692964543102><1033><0>
}

@ bytes → v {
    : ( Vec u ) data ( bytes_from_str `A` )
    ( bytes_push_u16_be data 0x0102 )
    ( bytes_push_u64_le data 0xf1f2f3f4f5f6f7f8 )
    ( string ( bytes_to_hex data ) ) ( string ( bytes_to_str ( bytes_slice data -5 1 ) ) )
    ~ start [ i | 7 8 -1 9223372036854775807 ] {
        ?? ( bytes_read_u32_le data start ) { T value → ( number # i value )  F → ( word `` ) }
    }
    ~ digits [ s | `4F6b` `4f6` ] {
        ?? ( bytes_from_hex digits ) {
            T read → ( string ( bytes_to_str read ) )
            F _ → ( word `` )
        }
    }
    ( end ) // expect: <410102f8f7f6f5f4f3f2f1><A><4059231220><><><><Ok><>
}

@ paths → v {
    ~ path [ s | `/a/b.tar.gz/` `.profile` `/` `..\\x//./y/../z.c` `/../a/..` `C:\\a\\..` `` ] {
        ( string ( path_dirname path ) ) ( string ( path_basename path ) )
        ( string ( path_extension path ) ) ( string ( path_normalize path ) )
        ( string ( path_join path `/n` ) ) ( end )
    }
    // expect: </a><b.tar.gz><gz></a/b.tar.gz></a/b.tar.gz/n>
    // expect: <.><.profile><><.profile><.profile/n>
    // expect: </><><></></n>
    // expect: <..\x//./y/..><z.c><c><../x/z.c><..\x//./y/../z.c/n>
    // expect: </../a><..><></></../a/../n>
    // expect: <C:\a><..><><C:/><C:\a\../n>
    // expect: <.><><><.></n>
}

@ dates → v {
    ~ seconds [ i | -1 951825600 4107542400 -62135596800 ] {
        ( string ( time_format_http ( time_from_unix seconds ) ) )
        ( number - ( time_to_unix ( time_from_unix seconds ) ) seconds ) ( end )
    }
    // expect: <Wed, 31 Dec 1969 23:59:59 GMT><0>
    // expect: <Tue, 29 Feb 2000 12:00:00 GMT><0>
    // expect: <Mon, 01 Mar 2100 00:00:00 GMT><0>
    // expect: <Mon, 01 Jan 0001 00:00:00 GMT><0>
    : Time sunday ( time_add_days ( time_from_unix 0 ) 66 )
    ( string ( time_format sunday `%A %e %B %j %I%p %u %D %q%%%` ) )
    ( end ) // expect: <Sunday  8 March 067 12AM 7 03/08/70 %q%%>
    ~ text [ s | `1970-01-02t05:30:01.25+05:30` `1970-01-01T00:00:00-0100` `2023-02-29T00:00:00Z`
                 `1970-01-01T00:00:00Zx` `1970-01-01` ] {
        ( outcome ( time_parse_iso text ) )
    }
    ( end ) // expect: <86401><3600><bad format><trailing garbage><empty input>
}

@ main → v { ( numbers ) ( bytes ) ( paths ) ( dates ) }
