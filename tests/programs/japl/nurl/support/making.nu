$ `resource`
$ `stdlib/core/vec`

: | Shape { Dot  Circle f }

@ main → v {}
@ open s name → Resource { @ Resource { name [ i | 0 ] } }
@ pair → [Resource { [ Resource | ( open `a` ) ( open `b` ) ] }
@ circle f radius → Shape { @ Shape { Circle radius } }
@ allocate b succeeds → *i { ? succeeds # *i ( nurl_zalloc 8 ) # *i 0 }
@ new_words → ( Vec s ) { ( vec_new [s] ) }
