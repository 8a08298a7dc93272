// edition 1.1
& `libc` @ printf s format ... → i        // error: variadic FFI with `...` came with NURL v1.9
pub @ visible → v {}                      // error: `pub` visibility came with NURL v2.0
@ bump inout i n → v {}                   // error: `inout` came with NURL v2.1
@ largest [A: Ord] A a → A { a }          // error: a trait bound on a type parameter came with NURL v2.2
@ greet s name = `you` → v {}             // error: a default argument came with NURL v2.2
: i AREA * 2 3                            // error: a folded constant expression came with NURL v2.2
@ draw %Shape shape → v {}                // error: a trait object came with NURL v2.3
inline @ quick → v {}                     // error: `inline` modifier came with NURL v2.7
unsafe @ risky → v {}                     // error: `unsafe` modifier came with NURL v2.8

@ arms Color c → v {
    ?? c { Red | Green → {}  _ → {} }     // error: an or-pattern came with NURL v2.2
    ?? c { Red ? T → {}  _ → {} }         // error: a match guard came with NURL v2.2
    ( greet name: `me` )                  // error: a named argument came with NURL v2.2
    : b both && T F                       // error: the operator `&&` came with NURL v2.1
}
