// JSON values, as RFC 8259 has them. A borrow of an array or an object shares its contents. An
// accessor that meets another kind of value gives None, `F`, 0 or an empty string.

$ `stdlib/core/string.nu`
$ `stdlib/ext/json/parse.nu`
$ `stdlib/ext/json/write.nu`

// A number keeps its text. An object has its keys, as `JStr`, and their values in turn.
: | Json { JNull  JBool b  JNum String  JStr String  JArr ( Vec Json )  JObj ( Vec Json ) }

// ── Making ──

@ json_null → Json { @ Json { JNull } }
@ json_bool b truth → Json { @ Json { JBool truth } }
@ json_str_lit s text → Json { @ Json { JStr ( string_from text ) } }

// `text` is not checked.
@ json_num_lit s text → Json { @ Json { JNum ( string_from text ) } }
@ json_int i number → Json { ( json_num_lit ( nurl_str_int number ) ) }

// A whole number ends in `.0`. NaN and the infinities, which JSON lacks, become null.
@ json_float f number → Json {
    ? != | ( nurl_is_nan number ) ( nurl_is_inf number ) 0 { ^ ( json_null ) } {}
    : String text ( string_from ( nurl_str_float number ) )
    ? || ( string_contains text `.` ) ( string_contains text `e` ) {} ( string_push_str text `.0` )
    @ Json { JNum text }
}

@ json_arr ( Vec Json ) elements → Json { @ Json { JArr elements } }
@ json_obj ( Vec Json ) members → Json { @ Json { JObj members } }
@ json_arr_new → Json { ( json_arr ( vec_new [Json] ) ) }
@ json_obj_new → Json { ( json_obj ( vec_new [Json] ) ) }

@ json_clone Json json → Json { ( mem_dup json ) }

// Drops the value now, and not at the end of its scope.
@ json_free sink Json json → v {}

// ── Kinds ──

@ json_type_name Json json → s {
    ?? json {
        JNull → `null`
        JBool _ → `bool`
        JNum _ → `num`
        JStr _ → `str`
        JArr _ → `arr`
        JObj _ → `obj`
    }
}

@ json_is_null Json json → b { ?? json { JNull → T  _ → F } }
@ json_is_bool Json json → b { ?? json { JBool _ → T  _ → F } }
@ json_is_num Json json → b { ?? json { JNum _ → T  _ → F } }
@ json_is_str Json json → b { ?? json { JStr _ → T  _ → F } }
@ json_is_arr Json json → b { ?? json { JArr _ → T  _ → F } }
@ json_is_obj Json json → b { ?? json { JObj _ → T  _ → F } }

// ── Leaves ──

@ json_bool_val Json json → b { ?? json { JBool truth → truth  _ → F } }
@ json_str_data Json json → s { ?? json { JStr text → ( string_data text )  _ → `` } }

// None too for a number with a fraction or an exponent, and for one that does not fit.
@ json_num_as_i Json json → ?i {
    ?? json {
        JNum text → ?? ( string_to_int text ) { T number → @ ?i { T number }  F _ → @ ?i { F } }
        _ → @ ?i { F }
    }
}

@ json_num_as_f Json json → ?f { ?? json { JNum text → ( string_to_float text )  _ → @ ?f { F } } }

@ json_as_bool Json json → b { ( json_bool_val json ) }
@ json_as_str Json json → s { ( json_str_data json ) }

// `true` is 1.
@ json_as_int Json json → i {
    ?? ( json_num_as_i json ) { T number → number  F → ? ( json_bool_val json ) 1 0 }
}

// ── Arrays. An element is lent. ──

@ json_arr_len Json json → i { ?? json { JArr elements → ( vec_len [Json] elements )  _ → 0 } }

@ json_arr_get Json json i index → ?Json {
    ?? json { JArr elements → ( vec_get [Json] elements index )  _ → @ ?Json { F } }
}

@ json_arr_each Json json ( @ v Json ) visit → v {
    ?? json { JArr elements → ( vec_each [Json] elements visit )  _ → {} }
}

@ json_arr_push Json json Json element → b {
    ?? json { JArr elements → ( vec_push [Json] elements element )  _ → { ^ F } }
    T
}

// ── Objects. A value is lent, and of two equal keys the first counts. ──

// The index of the value of `key`, or -1.
@ __member_index ( Vec Json ) members s key → i {
    : ( Slice u ) sought ( slice_of_str key )
    : ~ i index 1
    ~ < index ( vec_len [Json] members ) {
        ?? ( vec_at [Json] members - index 1 ) {
            JStr name ? ( slice_bytes_eq ( string_bytes name ) sought ) → { ^ index }
            _ → {}
        }
        = index + index 2
    }
    -1
}

@ json_obj_get Json json s key → ?Json {
    ?? json {
        JObj members → ( vec_get [Json] members ( __member_index members key ) )
        _ → @ ?Json { F }
    }
}

@ json_obj_has Json json s key → b { ?? ( json_obj_get json key ) { T _ → T  F → F } }

@ json_obj_set Json json s key Json value → b {
    ?? json { JObj members → ( __set_member members key value )  _ → { ^ F } }
    T
}

@ __set_member ( Vec Json ) members s key Json value → v {
    : i index ( __member_index members key )
    ? >= index 0 { ^ ( vec_put [Json] members index value ) } {}
    ( vec_push [Json] members ( json_str_lit key ) )
    ( vec_push [Json] members value )
}

@ json_obj_each Json json ( @ v s Json ) visit → v {
    ?? json {
        JObj members → {
            : ~ i index 1
            ~ < index ( vec_len [Json] members ) {
                : Json key ( vec_at [Json] members - index 1 )
                ( visit ( json_str_data key ) ( vec_at [Json] members index ) )
                = index + index 2
            }
        }
        _ → {}
    }
}

@ json_obj_keys Json json → ( Vec String ) {
    : ( Vec String ) keys ( vec_new [String] )
    ( json_obj_each json \ s key Json _ → v { ( vec_push [String] keys ( string_from key ) ) } )
    keys
}

// ── Whole trees ──

// Follows a path such as `users.0.name`, in which digits index an array. The value is lent,
// but an empty path gives a copy of the whole.
@ json_get Json json s path → ?Json {
    ? == ( __text_length path ) 0 { ^ @ ?Json { T ( json_clone json ) } } {}
    : ( Vec String ) steps ( string_split ( string_from path ) `.` )
    ( __follow json steps 0 )
}

@ __follow Json json ( Vec String ) steps i taken → ?Json {
    : String step ( vec_at [String] steps taken )
    : ?Json child ?? ( string_to_int step ) {
        T index ? != ( is_digit ( string_get step 0 ) ) 0 → ( json_arr_get json index )
        _ → ( json_obj_get json ( string_data step ) )
    }
    ? == + taken 1 ( vec_len [String] steps ) { ^ child } {}
    ?? child { T inner → ( __follow inner steps + taken 1 )  F → @ ?Json { F } }
}

// Numbers must have the same text, and objects the same order.
@ json_eq Json left Json right → b {
    ?? left {
        JNull → ( json_is_null right )
        JBool one → ?? right { JBool other → == one other  _ → F }
        JNum one → ?? right { JNum other → ( string_eq one other )  _ → F }
        JStr one → ?? right { JStr other → ( string_eq one other )  _ → F }
        JArr one → ?? right { JArr other → ( vec_eq [Json] one other json_eq )  _ → F }
        JObj one → ?? right { JObj other → ( vec_eq [Json] one other json_eq )  _ → F }
    }
}
