// edition 2
// Bounds, supertraits, associated types and trait objects.

% Named [T] {
    @ name T self → s
    @ introduce T self → v { ( nurl_print ( name self ) ) ( nurl_print `: ` ) }
}
% Animal [T] : Named {
    @ legs T self → i
    @ grow inout T self i by → v
}

: Dog { i puppies }
: Wrapper [A] { A inner }
: | Bird { Hen  Duck }

% Named Dog { @ name Dog dog → s { `dog` } }
% Animal Dog {
    @ legs Dog dog → i { * 4 + 1 . dog puppies }
    @ grow inout Dog dog i by → v { = . dog puppies + . dog puppies by }
}
% Named Bird {
    @ name Bird bird → s { ?? bird { Hen → `hen`  Duck → `duck` } }
    @ introduce Bird bird → v { ( nurl_print ( name bird ) ) ( nurl_print `! ` ) }
}
% Animal Bird {
    @ legs Bird bird → i { 2 }
    @ grow inout Bird bird i by → v { = bird Duck }
}
% Named [A] ( Wrapper A ) { @ name ( Wrapper A ) self → s { ( name . self inner ) } }

// A bound needs an impl, but no declaration.
% Ord i { @ order i a i b → i { - a b } }
@ larger [A: Ord] A a A b → A { ? > ( order a b ) 0 a b }
@ report [A: Animal: Named] A animal → v {
    ( introduce animal )
    ( nurl_println_int ( legs animal ) )
}

% Source [T] {
    type Item
    @ take T self → Item
    @ take_or T self b wanted Item other → Item {
        : Item own ( take self )
        ? wanted own other
    }
}
% Source Dog { type Item i  @ take Dog dog → i { . dog puppies } }
% Source Bird { type Item s  @ take Bird bird → Item { ( name bird ) } }

: Pen { %Animal resident  i number }
@ adopt b wants_dog → % Animal { ? wants_dog ( dyn Animal @ Dog { 0 } ) ( dyn Animal Hen ) }

@ main → i {
    ( nurl_println_int ( larger [i] 3 8 ) )           // expect: 8
    ( report [Dog] @ Dog { 1 } )                      // expect: dog: 8
    ( nurl_println_int ( take_or @ Dog { 3 } T 0 ) )  // expect: 3
    ( nurl_println ( take_or Duck F `none` ) )        // expect: none

    : ~ %Animal pet ( adopt T )
    ( grow pet 2 )
    ( report [%Animal] pet )                          // expect: dog: 12
    : ~ Pen pen @ Pen { ( adopt F ) 1 }
    ( grow . pen resident 1 )
    ( report [%Animal] . pen resident )               // expect: duck! 2

    : %Named wrapped ( dyn Named @ ( Wrapper Dog ) { @ Dog { 0 } } )
    ( introduce wrapped )
    ( nurl_println ( name ( dyn Named pet ) ) )       // expect: dog: dog
    0
}
