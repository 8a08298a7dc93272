// A string that is made from the one it replaces reuses its bytes, which nothing else may notice.
: Page { s head  s body }
: ~ s journal ``

@ digit i n → s { ( nurl_str_int n ) }
@ log s text → s { = journal ( nurl_str_cat journal text )  text }
@ with_footer Page page → s { = . page body ( nurl_str_cat . page body `.` )  . page body }

@ until_three → s {
    : ~ s text ( digit 0 )
    ~ n [ i | 1 2 3 4 ] { = text ( nurl_str_cat3 text ( digit n ) ? == n 3 { ^ text } `,` ) }
    `never`
}

@ main → v {
    : ~ s text ``
    : ~ s copy ``
    ~ n [ i | 1 2 3 4 5 6 ] {
        = text ( nurl_str_cat text ( digit n ) )
        ? == n 4 { = copy text } {}
    }
    ( printf `%s %s\n` text copy )                             // expect: 123456 1234
    = text ( nurl_str_cat text text )
    ( printf `%s ` ( nurl_str_cat text { = text ( nurl_str_cat text `!` )  `?` } ) )
    = text ( nurl_str_cat text { = text ( digit 9 )  text } )
    ( nurl_print_str text )                                    // expect: 123456123456? 123456123456!9

    : ~ s steps ( digit 0 )
    ~ n [ i | 1 2 3 ] {
        : s longer ( nurl_str_cat steps ( digit n ) )
        = steps longer
        = steps ? == n 2 steps ( nurl_str_cat steps `-` )
        ( printf `%s ` longer )
    }
    ( nurl_print_str steps )                                   // expect: 01 01-2 01-23 01-23-

    : ~ s nested `x`
    ~ n [ i | 1 2 3 4 ] { = nested ( nurl_str_cat ( nurl_str_cat3 ( digit n ) `(` nested ) `)` ) }
    = copy nested
    = nested ( nurl_str_slice nested 2 10 )
    = nested ( nurl_str_slice nested 2 7 )
    = nested ( nurl_str_cat4 `<` `<` nested `>` )
    ( printf `%s %s ` nested copy )
    = nested ( nurl_str_slice nested -3 2 )
    = nested ( nurl_str_slice nested 5 1 )
    ( printf `[%s]\n` nested )                                 // expect: <<2(1(x))> 4(3(2(1(x)))) []

    : Page page @ Page { `` `` }
    : [s cells [ s | `a` `b` ]
    ~ n [ i | 1 2 3 4 ] {
        = . page body ( nurl_str_cat . page body ( digit n ) )
        = . cells % n 2 ( nurl_str_cat . cells % n 2 ( digit n ) )
    }
    ( printf `%s %s ` ( with_footer page ) . page body )
    ~ cell cells { ( nurl_print cell ) }
    ( nurl_print_str ( until_three ) )                         // expect: 1234. 1234 a24b1301,2,

    ~ n [ i | 1 2 3 ] { ( log ( digit n ) ) }
    : s earlier journal
    ( log journal )
    = journal ( nurl_str_cat journal ( log `lost` ) )
    ( printf `%s %s ` earlier journal )
    = journal `reset`
    ( log `!` )
    ( nurl_print_str journal )                                 // expect: 123 123123lost reset!

    // What the program frees by hand starts where its allocation does.
    : ~ s freed ( digit 12345 )
    ~ n [ i | 1 2 3 ] { = freed ( nurl_str_cat ( digit n ) freed ) }
    = freed ( nurl_str_slice freed 1 9 )
    ( nurl_print_str freed )                                   // expect: 2112345
    ( nurl_free freed )
}
