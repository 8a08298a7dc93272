@ show_all [f numbers → v {
    ~ x numbers { ( nurl_print ( nurl_str_cat ( nurl_str_float x ) `;` ) ) }
    ( nurl_print `\n` )
}

@ main → i {
    ( show_all [ f | ( nurl_sqrt 2.0 ) ( nurl_fabs -1.5 ) ( nurl_floor -1.5 ) ( nurl_ceil -1.5 ) ( nurl_round 2.5 ) ] )
    // expect: 1.41421;1.5;-2;-1;3;
    ( show_all [ f | ( nurl_log ( nurl_exp 2.0 ) ) ( nurl_sin 1.0 ) ( nurl_cos 0.0 ) ( nurl_tan 1.0 ) ( nurl_pow 2.0 10.0 ) ( nurl_atan2 1.0 0.0 ) ] )
    // expect: 2;0.841471;1;1.55741;1024;1.5708;
    ( printf `%d %d %d\n` ( nurl_is_nan ( nurl_sqrt -1.0 ) ) ( nurl_is_inf / -1.0 0.0 ) ( nurl_is_inf 1.0 ) ) // expect: 1 1 0
    ( printf `%ld %ld\n` ( nurl_iabs -3 ) ( nurl_iabs -9223372036854775808 ) ) // expect: 3 -9223372036854775808
    ( printf `%ld %ld %ld %ld\n` ( nurl_ipow -3 3 ) ( nurl_ipow 0 0 ) ( nurl_ipow 2 -1 ) ( nurl_ipow 2 64 ) ) // expect: -27 1 0 0

    : ~ *v words ( nurl_zalloc 16 )
    ( nurl_poke words 1 -7 )
    = words ( nurl_realloc words 32 )
    : *v copy ( nurl_malloc 24 )
    ( nurl_memset copy 255 24 )
    ( nurl_memcpy copy words 16 )
    ( printf `%ld %ld %ld\n` ( nurl_peek copy 0 ) ( nurl_peek copy 1 ) ( nurl_peek copy 2 ) ) // expect: 0 -7 -1
    ( free copy )
    ( nurl_free words )
    ( nurl_free ( malloc 0 ) )

    : i map ( nurl_map_new )
    : ~ i n 0
    ~ < n 1000 { ( nurl_map_put map ( nurl_str_int n ) * n n )  = n + n 1 }
    ~ > n 0 { = n - n 2  ( nurl_map_del map ( nurl_str_int n ) ) }
    ( nurl_map_del map `absent` )
    ( nurl_map_put map `1` 0 )
    : ~ i total 0
    ~ < n 1000 { = total + total ( nurl_map_get map ( nurl_str_int n ) )  = n + n 1 }
    ( printf `%ld %ld %ld %ld\n` total ( nurl_map_size map ) ( nurl_map_has map `1` ) ( nurl_map_has map `2` ) )
    // expect: 166666499 500 1 0
    ( nurl_map_free map )
    ^ 0
}
