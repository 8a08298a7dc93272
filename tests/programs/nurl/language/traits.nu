: Square { i side }
: Line { i length }
: Box [A] { A content }
: | Mood { Calm  Cross }

% Shape [T] {
    @ area T obj → i
    @ print_info T obj → i {
        ( nurl_print ( nurl_str_int ( area obj ) ) )
        ( nurl_print `\n` )
        ^ ( area obj )
    }
}

% Shape Square { @ area Square obj → i { * . obj side . obj side } }

% Shape Line {
    @ area Line obj → i { 0 }
    @ print_info Line obj → i { ( nurl_print_str `a line` )  -1 }
}

% Stringify [T] { @ stringify T value → s }
% Stringify i { @ stringify i n → s { ^ ( nurl_str_int n ) } }
% Stringify b { @ stringify b truth → s { ? truth `yes` `no` } }
% Stringify Mood { @ stringify Mood mood → s { ?? mood { Calm → `calm`  Cross → `cross` } } }
% Stringify [A] ( Box A ) {
    @ stringify ( Box A ) box → s { ( nurl_str_cat3 `<` ( stringify . box content ) `>` ) }
}

// A method comes before a plain function of its name.
@ stringify f number → s { `a float` }
@ show [A] A value → v { ( nurl_print_str ( stringify value ) ) }

@ main → i {
    ( nurl_print_int ( print_info @ Square { 3 } ) ) // expect: 9
                                                     // expect: 9
    ( nurl_print_int ( print_info @ Line { 3 } ) )   // expect: a line
                                                     // expect: -1
    ( nurl_print_str ( stringify 42 ) )              // expect: 42
    ( nurl_print_str ( stringify Cross ) )           // expect: cross
    ( show [b] T )                                   // expect: yes
    ( show [f] 1.0 )                                 // expect: a float
    ( show [( Box ( Box i ) )] @ ( Box ( Box i ) ) { @ ( Box i ) { 7 } } ) // expect: <<7>>
    ^ 0
}
