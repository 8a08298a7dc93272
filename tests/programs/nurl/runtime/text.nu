@ show_float f x → v { ( nurl_print_str ( nurl_str_float x ) ) }
@ show_all [i numbers → v {
    ~ n numbers { ( nurl_print ( nurl_str_cat ( nurl_str_int n ) `;` ) ) }
    ( nurl_print `\n` )
}

@ main → i {
    ( show_all [ i | ( nurl_str_len `héllo` ) ( nurl_str_get `ab` 1 ) ( nurl_str_get `ab` 2 ) ( nurl_str_get `ab` -1 ) ] )
    // expect: 6;98;0;0;
    ( show_all [ i | ( nurl_str_eq `a` `a` ) ( nurl_str_eq `a` `b` ) ( nurl_str_cmp `a` `z` ) ( nurl_str_cmp `é` `z` ) ] )
    // expect: 1;0;-1;1;
    ( nurl_print_str ( nurl_str_cat4 `a` `` `c` ( nurl_str_int -9223372036854775808 ) ) )
    // expect: ac-9223372036854775808
    ( nurl_print_str ( nurl_str_cat4 ( nurl_str_slice `abcdef` 1 3 ) ( nurl_str_slice `abc` -5 2 )
        ( nurl_str_slice `abc` 9 1 ) ( nurl_str_slice `abc` 2 9223372036854775807 ) ) )
    // expect: bcdabc
    ( show_all [ i | ( nurl_str_len ( nurl_str_slice `abc` 1 -1 ) )
        ( nurl_str_find `banana` `nan` ) ( nurl_str_find `a` `b` ) ( nurl_str_find `a` `` ) ] )
    // expect: 0;2;-1;0;
    ( show_all [ i | ( nurl_str_starts `abc` `ab` ) ( nurl_str_starts `a` `ab` ) ( nurl_str_ends `abc` `bc` ) ( nurl_str_ends `c` `bc` ) ] )
    // expect: 1;0;1;0;
    ( show_all [ i | ( nurl_str_to_int ` -12x` ) ( nurl_str_to_int `x` ) ( nurl_parse_int_range `-1234` 3 ) ( nurl_parse_int_range `7a7` 3 ) ] )
    // expect: -12;0;-12;7;
    ( show_all [ i | ( nurl_memcmp_lex `ab` 2 `abc` 3 ) ( nurl_memcmp_lex `abx` 2 `aby` 2 ) ( nurl_memcmp_lex `b` 1 `ab` 2 )
        ( nurl_memmem_range `aabab` 5 `ab` 2 ) ( nurl_memmem_range `aab` 2 `ab` 2 ) ] )
    // expect: -1;0;1;1;-1;
    ( show_all [ i | ( nurl_is_alpha 97 ) ( nurl_is_alpha 1000 ) ( nurl_is_digit 57 ) ( nurl_is_space 9 ) ( nurl_is_alnum_ 95 ) ] )
    // expect: 1;0;1;1;1;

    ( show_float 1000.0 )                                  // expect: 1000
    ( show_float 3.14159265 )                              // expect: 3.14159
    ( show_float ( nurl_str_to_float `2.5e1x` ) )          // expect: 25
    ( show_float ( nurl_parse_float_range `1.2599` 4 ) )   // expect: 1.25
    ( nurl_print_int ( nurl_str_to_float_safe ` 0.5\t` ) ) // expect: 1
    ( show_float ( nurl_str_float_value ) )                // expect: 0.5
    ( show_all [ i | ( nurl_str_to_float_safe `` ) ( nurl_str_to_float_safe `1e999` ) ( nurl_str_to_float_safe `1x` ) ] )
    // expect: 0;0;0;
    ( show_float ( nurl_str_float_value ) )                // expect: 0

    ( nurl_print_int ( printf `%d|%5ld|%-3s|%.2f|%x|%c|%*d|%%\n` -1 5000000000 `a` 0.5 255 65 3 T ) )
    // expect: -1|5000000000|a  |0.50|ff|A|  1|%
    // expect: 34
    ^ 0
}
