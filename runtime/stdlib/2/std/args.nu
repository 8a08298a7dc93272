// Command lines in GNU's style: `--name`, `--name VALUE`, `--name=VALUE`, `-n VALUE`, `-nVALUE` and
// clusters such as `-abc`. After `--` all is positional, and so is a lone `-`.

$ `stdlib/ext/env.nu`

// A borrow of it shares its contents.
: ArgParser {
    String prog
    String about
    ( Vec __Option ) options
    ( Vec String ) positionals
    String error
}

// `given` has an element for each time that the option was seen, which is empty for a flag.
: __Option {
    String long
    i short
    b takes_value
    String placeholder
    String help
    ( Vec String ) given
}

@ args_new s program s about → ArgParser {
    @ ArgParser {
        ( string_from program ) ( string_from about )
        ( vec_new [__Option] ) ( vec_new [String] ) ( string_new )
    }
}

// Drops the parser now, and not at the end of its scope.
@ args_free sink ArgParser parser → v {}

// ── Declaring. `short` is a character, or 0 for none. ──

@ args_flag ArgParser parser s long i short s help → v {
    ( __declare parser long short F `` help )
}

// The usage shows `placeholder` for the value.
@ args_opt ArgParser parser s long i short s placeholder s help → v {
    ( __declare parser long short T ? == ( __text_length placeholder ) 0 `VALUE` placeholder help )
}

@ __declare ArgParser parser s long i short b takes_value s placeholder s help → v {
    ( vec_push [__Option] . parser options @ __Option {
        ( string_from long ) short takes_value
        ( string_from placeholder ) ( string_from help ) ( vec_new [String] )
    } )
}

@ __by_long ArgParser parser s long → ?__Option {
    ( vec_find [__Option] . parser options \ __Option option → b {
        != ( nurl_str_eq ( string_data . option long ) long ) 0
    } )
}

// ── Parsing. It stops at the first fault, and gives `F`. ──

@ args_parse_argv ArgParser parser → b {
    : ( Vec String ) words ( env_args_list )
    ( vec_remove [String] words 0 )
    ( args_parse parser words )
}

@ args_parse ArgParser parser ( Vec String ) words → b {
    : ~ b are_options_over F
    : ~ i next 0
    ~ < next ( vec_len [String] words ) {
        : String word ( string_clone ( vec_at [String] words next ) )
        = next + next 1
        ? || || are_options_over < ( string_len word ) 2 ! ( string_starts_with word `-` ) {
            ( vec_push [String] . parser positionals word )
        } ? ! ( string_starts_with word `--` ) {
            ? ( __parse_cluster parser word words next ) {} { ^ F }
        } ? > ( string_len word ) 2 {
            ? ( __parse_long parser word words next ) {} { ^ F }
        } { = are_options_over T }
    }
    T
}

@ __refuse ArgParser parser s before String spelling s after → b {
    ( string_clear . parser error )
    ( string_push_str . parser error ( nurl_str_cat3 before ( string_data spelling ) after ) )
    F
}

// Gives an option the word at `next` as its value.
@ __take_value ArgParser parser __Option option String spelling ( Vec String ) words inout i next
               → b {
    ? == next ( vec_len [String] words ) {
        ^ ( __refuse parser `option '` spelling `' requires a value` )
    } {}
    ( vec_push [String] . option given ( string_clone ( vec_at [String] words next ) ) )
    = next + next 1
    T
}

@ __parse_long ArgParser parser String word ( Vec String ) words inout i next → b {
    : i length ( string_len word )
    : i end ?? ( string_index_of word `=` ) { T equals → equals  F → length }
    : String spelling ( string_substr word 0 end )
    : String name ( string_substr spelling 2 end )
    ?? ( __by_long parser ( string_data name ) ) {
        T option → {
            ? && . option takes_value == end length {
                ^ ( __take_value parser option spelling words next )
            } {}
            ? && ! . option takes_value < end length {
                ^ ( __refuse parser `option '` spelling `' takes no value` )
            } {}
            ( vec_push [String] . option given ( string_substr word + end 1 length ) )
            T
        }
        F → ( __refuse parser `unknown option: ` spelling `` )
    }
}

@ __parse_cluster ArgParser parser String word ( Vec String ) words inout i next → b {
    : i length ( string_len word )
    : ~ i index 1
    ~ < index length {
        : i letter ( string_get word index )
        : String spelling ( string_from `-` )
        ( string_push_char spelling letter )
        = index + index 1
        ?? ( vec_find [__Option] . parser options \ __Option it → b { == . it short letter } ) {
            T option ? ! . option takes_value → ( vec_push [String] . option given ( string_new ) )
            T option ? == index length → { ^ ( __take_value parser option spelling words next ) }
            T option → {
                ( vec_push [String] . option given ( string_substr word index length ) )
                ^ T
            }
            F → { ^ ( __refuse parser `unknown option: ` spelling `` ) }
        }
    }
    T
}

// ── Results, by an option's long name ──

@ args_count ArgParser parser s long → i {
    ?? ( __by_long parser long ) { T option → ( vec_len [String] . option given )  F → 0 }
}

@ args_present ArgParser parser s long → b { > ( args_count parser long ) 0 }

// Each value that the option was given.
@ args_values ArgParser parser s long → ( Vec String ) {
    ?? ( __by_long parser long ) {
        T option ? . option takes_value → ( vec_clone [String] . option given )
        _ → ( vec_new [String] )
    }
}

// The last of them.
@ args_value ArgParser parser s long → ?String { ( vec_pop [String] ( args_values parser long ) ) }

@ args_value_or ArgParser parser s long s fallback → String {
    ?? ( args_value parser long ) { T value → value  F → ( string_from fallback ) }
}

// They are lent.
@ args_positionals ArgParser parser → ( Vec String ) { . parser positionals }
@ args_positional_count ArgParser parser → i { ( vec_len [String] . parser positionals ) }

@ args_has_error ArgParser parser → b { ! ( string_is_empty . parser error ) }
@ args_error ArgParser parser → s { ( string_data . parser error ) }

// ── The text for `--help` ──

@ args_usage ArgParser parser → String {
    : String usage ( string_new )
    ( __push_between usage `Usage: ` . parser prog `` )
    ( string_push_str usage ` [OPTIONS] [ARGS]\n` )
    ( __push_between usage `` . parser about `\n` )
    ? ( vec_is_empty [__Option] . parser options ) {} ( string_push_str usage `\nOptions:\n` )
    ~ option . parser options {
        : b has_short > . option short 0
        ( string_push_str usage ? has_short `  -` `   ` )
        ( string_push_char usage ? has_short . option short 32 )
        ( __push_between usage ? has_short `, --` `  --` . option long `` )
        ( __push_between usage ` ` . option placeholder `` )
        ( string_push_char usage 10 )
        ( __push_between usage `      ` . option help `\n` )
    }
    usage
}

// Adds nothing if `part` is empty.
@ __push_between String usage s before String part s after → v {
    ? ( string_is_empty part ) { ^ } {}
    ( string_push_str usage ( nurl_str_cat3 before ( string_data part ) after ) )
}
