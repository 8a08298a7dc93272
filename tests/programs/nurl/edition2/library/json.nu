$ `stdlib/ext/json.nu`
$ `stdlib/core/result.nu`

@ say String text → v { ( nurl_println ( string_data text ) ) }

@ echo s text → v {
    ?? ( json_parse text ) {
        T json → ( say ( json_stringify json ) )
        F error → ( say ( json_format_error error ) )
    }
}

@ nested i depth → String {
    ( string_concat ( string_repeat ( string_from `[` ) depth )
                    ( string_repeat ( string_from `]` ) depth ) )
}

@ look Json json s path → v {
    ?? ( json_get json path ) { T found → ( say ( json_stringify found ) )  F → ( puts `none` ) }
}

@ main → v {
    ( echo ` { "a" : [ 1 , -0.5e+3 , true , false , null ] , "a" : { } } ` )
    // expect: {"a":[1,-0.5e+3,true,false,null],"a":{}}
    ( echo `"\u00e9\u20AC\ud83d\ude00 \ud83d! \/\"\\n\u0000\u001f"` )
    // expect: "é€😀 �! /\"\n\u0000\u001f"
    ( echo ` ` ) // expect: empty input at line 1 col 2
    ( echo `[1,\n 01]` ) // expect: bad format at line 2 col 2
    ( echo `[1,]` ) // expect: bad format at line 1 col 4
    ( echo `[1.]` ) // expect: bad format at line 1 col 2
    ( echo `[-]` ) // expect: bad format at line 1 col 2
    ( echo `1e` ) // expect: bad format at line 1 col 1
    ( echo `["a" "b"]` ) // expect: bad format at line 1 col 6
    ( echo `{"a":"b",}` ) // expect: bad format at line 1 col 10
    ( echo `{"a" 1}` ) // expect: bad format at line 1 col 6
    ( echo `["a", "b` ) // expect: bad format at line 1 col 7
    ( echo `"\u12"` ) // expect: bad format at line 1 col 1
    ( echo `"a\tb"` ) // expect: bad format at line 1 col 3
    ( echo `tru` ) // expect: bad format at line 1 col 1
    ( echo `{} x` ) // expect: trailing garbage at line 1 col 4
    ( echo ( string_data ( nested 100000 ) ) ) // expect: overflow at line 1 col 1025
    : Json deep ( res_unwrap [Json JsonError] ( json_parse ( string_data ( nested 1024 ) ) ) )
    ( nurl_println_int ( string_len ( json_stringify deep ) ) ) // expect: 2048

    : Json scores ( json_arr_new )
    ( json_arr_push scores ( json_float 85.0 ) )
    ( json_arr_push scores ( json_float / 1.0 0.0 ) )
    : Json user ( json_obj_new )
    ( json_obj_set user `name` ( json_int 1 ) )
    ( json_obj_set user `scores` scores )
    : Json before ( json_clone user )
    ( json_obj_set user `name` ( json_str_lit `Ada` ) )
    ( json_arr_push user ( json_str_lit `refused` ) )
    ( say ( json_pretty user ) )
    // expect: {
    // expect:   "name": "Ada",
    // expect:   "scores": [
    // expect:     85.0,
    // expect:     null
    // expect:   ]
    // expect: }
    ( look before `name` ) // expect: 1
    ( look ( json_int 7 ) `` ) // expect: 7
    ( look user `scores.0` ) // expect: 85.0
    ( look user `scores.2.x` ) // expect: none
    ( say ( string_join ( json_obj_keys user ) `,` ) ) // expect: name,scores
    ( nurl_print ? ( json_eq user before ) `same ` `changed ` )
    ( nurl_println ? ( json_eq user ( json_clone user ) ) `same` `changed` ) // expect: changed same
    ( nurl_println_int ( json_as_int ( json_num_lit `99999999999999999999` ) ) ) // expect: 0
}
