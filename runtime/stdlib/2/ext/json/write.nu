// The part of `ext/json` that writes.

$ `stdlib/ext/json.nu`
$ `stdlib/std/bytes.nu`

// With no white space.
@ json_stringify Json json → String { ( __json_text json F ) }

// With a line for each element and member, indented by two spaces.
@ json_pretty Json json → String { ( __json_text json T ) }

@ __json_text Json json b is_pretty → String {
    : String text ( string_new )
    ( __write_value text json is_pretty 0 )
    text
}

@ __write_value String text Json json b is_pretty i depth → v {
    ?? json {
        JNull → ( string_push_str text `null` )
        JBool truth → ( string_push_str text ? truth `true` `false` )
        JNum digits → ( string_append text digits )
        JStr string → ( __write_string text string )
        JArr elements → ( __write_items text elements F is_pretty depth )
        JObj members → ( __write_items text members T is_pretty depth )
    }
}

@ __write_items String text ( Vec Json ) items b has_keys b is_pretty i depth → v {
    ( string_push_str text ? has_keys `{` `[` )
    : ~ i index 0
    ~ item items {
        ? && has_keys == % index 2 1 ( string_push_str text ? is_pretty `: ` `:` ) {
            ? > index 0 ( string_push_char text 44 ) {}
            ? is_pretty ( __start_line text + depth 1 ) {}
        }
        ( __write_value text item is_pretty + depth 1 )
        = index + index 1
    }
    ? && is_pretty > index 0 ( __start_line text depth ) {}
    ( string_push_str text ? has_keys `}` `]` )
}

@ __start_line String text i depth → v {
    ( string_push_char text 10 )
    : ~ i missing depth
    ~ > missing 0 {
        ( string_push_str text `  ` )
        = missing - missing 1
    }
}

@ __write_string String text String string → v {
    : ( Slice u ) bytes ( string_bytes string )
    : ~ i at 0
    ( string_push_char text 34 )
    ~ T {
        : ( Slice u ) plain ( __take_plain bytes at )
        ( string_push_bytes text . plain data . plain len )
        ? == at . bytes len { break } {}
        ( __write_escape text ( slice_byte bytes at ) )
        = at + at 1
    }
    ( string_push_char text 34 )
}

@ __write_escape String text i byte → v {
    : s short ?? byte {
        34 → `"`  92 → `\\`  8 → `b`  12 → `f`  10 → `n`  13 → `r`  9 → `t`  _ → ``
    }
    ( string_push_char text 92 )
    ? > ( __text_length short ) 0 { ^ ( string_push_str text short ) } {}
    ( string_push_str text `u00` )
    ( __push_hex_byte text byte )
}
