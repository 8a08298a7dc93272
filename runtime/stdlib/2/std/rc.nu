// One value with several owners, which the last of them drops. A cycle of `Rc`s is never dropped,
// so a link that leads back should be a `Weak`.

$ `stdlib/core/mem.nu`

: Rc [A] { *( __Counted A ) ctl }
: Weak [A] { *( __Counted A ) ctl }

// The memory lasts while there are `links`: one for each `Weak`, and one for all the owners.
: __Counted [A] { i owners  i links  A shared }

@ Rc_drop [A] sink ( Rc A ) rc → v {
    : *( __Counted A ) counted . rc ctl
    ? == # i counted 0 { ^ } {}
    = . counted owners - . counted owners 1
    ? > . counted owners 0 { ^ } {}
    : ( Weak A ) last_link @ ( Weak A ) { counted }
    ( __drop . counted shared )
}

@ Weak_drop [A] sink ( Weak A ) weak → v {
    : *( __Counted A ) counted . weak ctl
    ? == # i counted 0 { ^ } {}
    = . counted links - . counted links 1
    ? == . counted links 0 ( nurl_free # *v counted ) {}
}

@ Rc_share [A] ( Rc A ) rc → ( Rc A ) {
    ? != # i . rc ctl 0 { = . . rc ctl owners + . . rc ctl owners 1 } {}
    @ ( Rc A ) { . rc ctl }
}

@ Weak_share [A] ( Weak A ) weak → ( Weak A ) {
    ? != # i . weak ctl 0 { = . . weak ctl links + . . weak ctl links 1 } {}
    @ ( Weak A ) { . weak ctl }
}

// A value whose bytes are all zero.
@ rc_zero [A] → ( Rc A ) {
    : *( __Counted A ) counted ( zalloc [( __Counted A )] 1 )
    = . counted owners 1
    = . counted links 1
    @ ( Rc A ) { counted }
}

@ rc_new [A] A value → ( Rc A ) {
    : ( Rc A ) rc ( rc_zero [A] )
    ( __fill . . rc ctl shared value )
    rc
}

// Another owner of the same value.
@ rc_clone [A] ( Rc A ) rc → ( Rc A ) { ( mem_dup rc ) }

// The value is lent. The checker does not see a change through another owner, which ends the loan.
@ rc_get [A] ( Rc A ) rc → A { . . rc ctl shared }

@ rc_ptr [A] ( Rc A ) rc → *A { ( mem_addr . . rc ctl shared ) }

// Gives the value that was there.
@ rc_replace [A] ( Rc A ) rc A value → A {
    : A old ( __claim . . rc ctl shared )
    ( __fill . . rc ctl shared value )
    old
}

@ rc_set [A] ( Rc A ) rc A value → v { ( rc_replace [A] rc value ) }

@ rc_strong [A] ( Rc A ) rc → i { . . rc ctl owners }
@ rc_weak [A] ( Rc A ) rc → i { - . . rc ctl links 1 }
@ rc_is_unique [A] ( Rc A ) rc → b { == ( rc_strong [A] rc ) 1 }

// Gives up this owner now, and not at the end of its scope.
@ rc_free [A] sink ( Rc A ) rc → v {}

// The last owner lends the value to `hook` first.
@ rc_free_with [A] sink ( Rc A ) rc ( @ v A ) hook → v {
    ? ( rc_is_unique [A] rc ) ( hook ( rc_get [A] rc ) ) {}
}

// A link that does not keep the value alive.
@ rc_downgrade [A] ( Rc A ) rc → ( Weak A ) {
    = . . rc ctl links + . . rc ctl links 1
    @ ( Weak A ) { . rc ctl }
}

// A new owner, unless the value has been dropped.
@ weak_upgrade [A] ( Weak A ) weak → ?( Rc A ) {
    ? || == # i . weak ctl 0 == . . weak ctl owners 0 { ^ @ ?( Rc A ) { F } } {}
    = . . weak ctl owners + . . weak ctl owners 1
    @ ?( Rc A ) { T @ ( Rc A ) { . weak ctl } }
}
