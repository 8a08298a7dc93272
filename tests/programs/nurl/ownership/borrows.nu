// A borrow never dangles and nothing leaks, which the sanitizers watch.
: Person { s name  i age }
: Team { Person lead  [s tags }
: Tree { s label  [Tree children }
: ~ s latest `none`

@ text i n → s { ( nurl_str_cat `t` ( nurl_str_int n ) ) }
@ either b fresh s borrowed → s { ? fresh ( text 1 ) borrowed }
@ name_of Person person → s { . person name }
@ local_field → s { : Team team ( team 2 )  . . team lead name }
@ team i n → Team { : s name ( text n )  @ Team { @ Person { name n } [ s | name ( text 0 ) `fixed` ] } }
@ last [s all → s { : ~ s found ``  ~ each all { = found each }  found }
@ rename Person person → Person { = . person name ( text 3 )  person }
@ overwrite [s all s first → s { = . all 0 ( text 4 )  ( nurl_str_cat first `!` ) }
@ greeter s name → (@ s) { : s greeting ( nurl_str_cat `hi ` name )  \ → s { greeting } }
@ remember s value → v { = latest value }
@ chain i links → (@ i) {
    : ~ (@ i) head \ → i { 0 }
    : ~ i n 0
    ~ < n links { : previous head  = head \ → i { : keep previous  n }  = n + n 1 }
    head
}

@ main → i {
    : s s ( nurl_str_cat `a` `b` )
    : [ i  xs [ i | 1 2 3 ]
    ( nurl_print_str ( nurl_str_cat3 ( either T s ) ( either F s ) ( either F `lit` ) ) ) // expect: t1ablit
    : s from_temporary ( either F ( text 5 ) )
    : s field ( name_of @ Person { ( text 6 ) 0 } )
    ( nurl_print_str ( nurl_str_cat3 from_temporary field ( local_field ) ) ) // expect: t5t6t2
    ( nurl_print_str ( last [ s | ( text 7 ) ( text 8 ) ] ) )  // expect: t8

    // The owner is reassigned, or ends, while the borrow lives.
    : ~ s owner ( text 10 )
    : s borrow owner
    = owner ( nurl_str_cat owner `+` )
    = owner `literal`
    : ~ s outer ``
    { : s inner ( text 11 )  = outer inner }
    ( nurl_print_str ( nurl_str_cat3 borrow owner outer ) )    // expect: t10literalt11
    ( nurl_print_str ( nurl_str_cat outer { = outer ( text 12 ) } ) ) // expect: t11t12
    : ~ ?s option @ ?s { T ( text 13 ) }
    ?? option { T held → { = option @ ?s { F }  ( nurl_print_str held ) }  F → {} } // expect: t13
    : ~ [s words [ s | ( text 14 ) ( text 15 ) ]
    ~ word words { = words [ s | word ]  ( nurl_print word ) }
    : i zero 0
    ( nurl_print_str ( overwrite words . words zero ) )        // expect: t14t15t15!
    ( nurl_print_str . words zero )                            // expect: t4

    : Team red ( team 16 )
    : s old . . red lead name
    = . . red lead name ( text 17 )
    = . . red tags 0 . . red lead name
    = . red lead ( rename . red lead )
    ( nurl_print_str ( nurl_str_cat3 old . . red tags zero . . red lead name ) ) // expect: t16t17t3

    : [Tree forest [ Tree | @ Tree { ( text 18 ) [ Tree | @ Tree { ( text 19 ) [ Tree | ] } ] } ]
    = . . forest zero label ( text 20 )
    = . forest 0 . . . forest zero children zero
    ( nurl_print_str . . forest zero label )                   // expect: t19

    : greet ( greeter ( text 21 ) )
    ( nurl_print_str ( greet ) )                               // expect: hi t21
    : long ( chain 200000 )
    ( nurl_print_int ( long ) )                                // expect: 199999
    { : s brief ( text 22 )  ( remember brief ) }
    ( nurl_print_str latest )                                  // expect: t22
    ^ 0
}
