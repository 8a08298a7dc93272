// A literal can be written to by any way, and gives its own text each time that it is evaluated.
$ `stdlib/core/string`
& `libc` @ strtok s text s separators → s
& `libc` @ strchr s text i byte → s

: Label { i id  s text }
: | Token { End  Word s }
: Cursor { *v bytes }
: ~ s title `title`
: s MOTTO `motto`

@ capital s text → s { = . text 0 - . text 0 32  text }
@ show s text → v { ( printf `%s ` text ) }
@ blank → s { `..` }

@ round → v {
    ( show ( capital `direct` ) )
    : Label label @ Label { 1 `field` }
    = . . label text 4 68
    ( show . label text )
    ~ text [ s | `one` `two` ] { ( show ( capital text ) ) }
    ?? @ Token { Word `payload` } { Word text → ( show ( capital text ) )  End → {} }
    : s captured `captured`
    : change \ → v { ( capital captured ) }
    ( change )
    ( show captured )

    : s first ( blank )
    : s second ( blank )
    = . first 0 35
    ( nurl_print_str ( nurl_str_cat3 first ` ` second ) )
}

@ by_address → v {
    : s filled `abc`
    ( nurl_memset filled 120 2 )
    : s copied `abc`
    ( nurl_memcpy copied `Z` 1 )
    : s words `one two`
    : s path `a/b`
    = . ( strchr path 47 ) 0 58
    : s offset `xyz`
    = . # s + # i offset 1 0 95
    : Cursor cursor @ Cursor { `raw` }
    = . . cursor bytes 0 82
    : ( Vec s ) all ( vec_new [s] )
    ( vec_push [s] all `ab` )
    ( vec_each [s] all \ s text → v { = . text 1 + . text 1 1 } )
    ( printf `%s %s %s %s %s %s %s\n` filled copied ( strtok words ` ` ) path offset . cursor bytes . ( vec_data [s] all ) 0 )
    ( vec_free [s] all )
}

@ main → v {
    ( round )      // expect: Direct fielD One Two Payload Captured #. ..
    ( round )      // expect: Direct fielD One Two Payload Captured #. ..
    ( by_address ) // expect: xxc Zbc one a:b x_z Raw ac
    ( by_address ) // expect: xxc Zbc one a:b x_z Raw ac
    ( capital title )
    ( capital MOTTO )
    ( printf `%s %s %s\n` title MOTTO `title` ) // expect: Title Motto title
}
