// edition 2
// Values that would have no owner, or two.
$ `stdlib/core/string.nu`

: Label { s text }
: File { i descriptor }
% Drop File { @ drop File self → v {} }
: ~ s last ``

% Sink [S] { @ accept S self String text → v } // error: differ on keeping argument 2
: Keeper { ( Vec String ) kept }
% Sink Keeper { @ accept Keeper self String text → v { ( vec_push [String] . self kept text ) } }
% Sink i { @ accept i self String text → v {} }

@ fresh_strings ( Vec s ) views → v {
    : Label label @ Label { ( nurl_str_int 1 ) } // error: nothing would own it
    ( vec_push [s] views ( nurl_str_int 2 ) )    // error: nothing would own it
    = last ( nurl_str_int 3 )                    // error: nothing would own it
}

unsafe @ freed_twice → v {
    : s text ( nurl_str_int 1 )
    ( nurl_free text ) // error: `text` is dropped at the end of its scope
}

@ copies ( Vec File ) files ( Vec File ) more → v {
    ( vec_push [File] more ( vec_at [File] files 0 ) ) // error: a borrowed `File` would have
    ( vec_clone [File] files )                         // error: a borrowed `File` would have
}

@ main → v {
    ( accept ( dyn Sink @ Keeper { ( vec_new [String] ) } ) ( string_new ) )
    ( accept ( dyn Sink 1 ) ( string_new ) )
}
