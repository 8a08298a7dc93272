@ typed -> v {}                    // error: NURL writes its arrow as `→` (U+2192), not `->`
@ main → i {
    ( nurl_print “hello” )         // error: “ is a typographic quote
    ( nurl_print "it's" )          // error: strings are written between backticks
    ( add 1, 2 )                   // error: NURL has no commas
    : i mask 0xFF                  // error: `0xFF` is not a number
    : i größe 1                    // error: `ö` cannot be in a name
    : i times × 2 3                // error: (U+00D7 MULTIPLICATION SIGN) is not part of NURL
}
