: Point { i x  i y }
: Rect { Point low  Point high }
: Node { i value  *Node next }

@ moved Point p → Point { = . p x 100  p }
@ sum [i xs → i { : ~ i total 0  ~ x xs { = total + total x }  total }
@ digits → [i { [ i | 0 1 2 3 4 5 6 7 8 9 ] }

@ main → i {
    // Structs are values. A field can be assigned through any path.
    : Rect r @ Rect { @ Point { 3 7 } @ Point { 5 9 } }
    : Point p . r low
    = . p x 42
    = . . r high y 11
    ( nurl_print_int + . p x . . r low x )         // expect: 45
    ( nurl_print_int . . r high y )                // expect: 11
    ( nurl_print_int + . ( moved p ) x . p x )     // expect: 142

    // Slices share their elements. Reading 0 and 1 gives the pointer and the length.
    : [i xs [ i | 10 20 30 ]
    : [i alias xs
    : i i 1
    = . xs i 21
    = . alias 0 11
    ( nurl_print_int . xs length )                 // expect: 3
    ( nurl_print_int . xs 1 )                      // expect: 3
    ( nurl_print_int . . xs ptr 0 )                // expect: 11
    ( nurl_print_int . . xs 0 1 )                  // expect: 21
    ( nurl_print_int + . xs 2 . xs - i 1 )         // expect: 41
    ( nurl_print_int ( sum [ i | 1 2 ] ) )         // expect: 3
    ( nurl_print_int ( sum @ [i { . xs ptr 2 } ) ) // expect: 32
    : [i first ( digits )
    = . first 9 0
    ( nurl_print_int + . ( digits ) 9 . first 9 )  // expect: 9

    : [[Point grid [ [Point | [ Point | p ] [ Point | p p @ Point { 0 0 } ] ]
    = . . . grid i 2 y 8
    ( nurl_print_int . . . grid i 2 y )            // expect: 8

    // Pointers index, and reach fields. A field wins over a variable of its name.
    : *Node nodes ( nurl_zalloc * 2 Z Node )
    : i value 1
    = . nodes value 5
    = . nodes i @ Node { 6 nodes }
    = . . . nodes i next value 7
    ( nurl_print_int + . nodes value . . nodes 1 value ) // expect: 13
    ( nurl_print_bool == . . nodes 0 next 0 )      // expect: true
    ( nurl_free nodes )

    : s buf ( nurl_zalloc 3 )
    = . buf 0 104
    = . buf i 361
    ( nurl_print_str buf )                         // expect: hi
    ( nurl_print_int . `é` 0 )                     // expect: 195
    ( nurl_free buf )
    ^ 0
}
