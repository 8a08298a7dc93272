// edition 2
// Traits, and what other files keep to themselves.

$ `support/shapes`

: Nat { i n }
: Sorted [A: Ord] { A least }

% Eq [T] { @ same T a T b → b }
% Ord [T] : Eq { @ rank T self → i }
% Ord Nat { @ rank Nat self → i { 0 } }   // error: `Nat` does not implement the trait `Eq`
% Show i { @ show i n → v {} }
% Show i64 { @ print i64 n → v {} }       // error: `Show` is implemented twice for `i`
% Debug i { @ show i n → v {} }           // error: both `Show` and `Debug` give it to `i`
% Sized Nat {}                            // error: lacks the required method `size`

% Source [T] { type Item  @ take T self → Item }
% Source Nat { @ take Nat self → i { 0 } } // error: does not bind the associated type `Item`
% Source b {
    type Item i
    type Other i                          // error: has no associated type `Other`
    @ take b self → i { 0 }
}
% Consumed [T] { @ finish sink T self → v }
% Made [T] { @ make i seed → i }

@ least [A: Ord] A a → v {}
@ share [A: Send] A a → v {}

@ objects → v {
    ( least [f] 1.0 )                     // error: `f` does not implement the trait `Ord`
    ( share [i] 1 )                       // error: leaves out threads
    Z ( Sorted s )                        // error: `s` does not implement the trait `Ord`
    Z %Ord                                // error: the trait `Ord` cannot be an object
    Z %Source                             // error: the trait `Source` cannot be an object
    Z %Consumed                           // error: the trait `Consumed` cannot be an object
    Z %Made                               // error: the trait `Made` cannot be an object
    Z %Nat                                // error: unknown trait `Nat`
    ( dyn Sized 1.5 )                     // error: `f` does not implement the trait `Sized`
    : %Sized plain @ Square { 1 }         // error: expected `%Sized`, found `Square`
}

@ privacy → v {
    ( helper 1 )                          // error: the function `helper` is private to its file
    : i secret SECRET                     // error: the global `SECRET` is private to its file
    ( __scale 1 )                         // error: `__scale` is ambiguous
}
