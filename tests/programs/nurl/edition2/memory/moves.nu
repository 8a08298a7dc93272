// edition 2
// Each `Noisy` says when it is dropped, so the output is the order of drops.
$ `stdlib/core/string.nu`

: Noisy { i id }
% Drop Noisy { @ drop Noisy self → v { ( nurl_print `-` ) ( nurl_print_int . self id ) } }
: Two { Noisy first  Noisy second }

@ make i id → Noisy { @ Noisy { id } }
@ show Noisy noisy → v { ( nurl_print `=` ) ( nurl_print_int . noisy id ) }
@ eat sink Noisy noisy → v { ( nurl_print `e` ) }
@ pass_on Noisy noisy → v { ( eat noisy ) }
@ same Noisy noisy → Noisy { ^ noisy }
@ replace inout Noisy noisy → v { = noisy ( make + . noisy id 1 ) }
@ maybe i id → ?Noisy { ? > id 0 @ ?Noisy { T ( make id ) } @ ?Noisy { F } }
@ end → v { ( nurl_println `.` ) }

@ scopes → v {
    : Noisy a ( make 1 )
    { : Noisy b ( make 2 )  : Noisy c ( make 3 ) }
    : Noisy d a
    ( show ( make 4 ) )
    ( make 5 )
    : Two two @ Two { ( make 6 ) ( make 7 ) }
}

@ on_one_path b is_eaten → v {
    : Noisy a ( make 1 )
    ? is_eaten { ( pass_on a ) } {}
    ( nurl_print `|` )
}

@ chosen b is_first → v {
    : Noisy a ( make 1 )
    : Noisy b ( make 2 )
    { : Noisy c ? is_first a b }
    ( nurl_print `|` )
}

@ assignments → v {
    : ~ Noisy a ( make 1 )
    = a ( make 2 )
    ( replace a )
    = a ( same a )
    ( eat a )
    = a ( make 9 )
}

@ parts → v {
    : ~ Two two @ Two { ( make 1 ) ( make 2 ) }
    ( eat . two first )
    = . two first ( make 3 )
    = . two second ( make 4 )
    ( eat . two second )
}

@ rounds → v {
    : ~ i k 0
    ~ T {
        = k + k 1
        : Noisy a ( make k )
        ? == k 1 { continue } {}
        : Noisy b ( make * k 10 )
        ? == k 3 { break } {}
    }
}

// What is already computed is dropped when a later operand leaves.
@ both i first i second → ?Two { @ ?Two { T @ Two { \ ( maybe first ) \ ( maybe second ) } } }

@ deferring → Noisy {
    : Noisy a ( make 1 )
    {
        : Noisy b ( make 2 )
        ; { ( show b )  ; { ( nurl_print `inner` ) } }
    }
    ; { ( show a ) }
    : Noisy c ( make 3 )
    ^ ( make 4 )
}

// What a loop runs over lives on for a defer inside it.
@ deferring_in_a_loop → v {
    ~ noisy [ Noisy | ( make 1 ) ( make 2 ) ] { ; { ( show noisy ) } }
}

// A value that is about to be replaced moves, also from behind `inout`.
: Pile { ( Vec Noisy ) items }
@ with_one_more ( Vec Noisy ) items i id → ( Vec Noisy ) {
    ( vec_push [Noisy] items ( make id ) )
    items
}
@ pile_up inout Pile pile → v { = . pile items ( with_one_more . pile items 2 ) }
@ rebuilding → v {
    : ~ Pile pile @ Pile { ( vec_new [Noisy] ) }
    = . pile items ( with_one_more . pile items 1 )
    ( pile_up pile )
}

// No drop is pending at the call, so it takes no stack.
@ count_down sink String text i left → i {
    ? == left 0 { ^ ( string_len text ) } {}
    ^ ( count_down text - left 1 )
}

@ main → v {
    ( scopes ) ( end )                               // expect: -3-2=4-4-5-6-7-1.
    ( on_one_path T ) ( on_one_path F ) ( end )      // expect: e-1||-1.
    ( chosen T ) ( chosen F ) ( end )                // expect: -1|-2-2|-1.
    ( assignments ) ( end )                          // expect: -1-2e-3-9.
    ( parts ) ( end )                                // expect: e-1-2e-4-3.
    ( rounds ) ( end )                               // expect: -1-20-2-30-3.
    ( both 1 0 ) ( nurl_print `|` ) ( both 2 3 ) ( end ) // expect: -1|-2-3.
    ( deferring ) ( end )                            // expect: -3=1=2inner-2-1-4.
    ( deferring_in_a_loop ) ( end )                  // expect: =2-1-2.
    ( rebuilding ) ( end )                           // expect: -1-2.
    ( nurl_println_int ( count_down ( string_from `four` ) 10000000 ) ) // expect: 4
}
