: | Reply { Ok i  Moved s  Failed }
: Point { i x  i y }

% Shape [T] { @ area T obj → i  @ name T obj → s { `shape` } }
% Shape Point { }                            // error: the impl of `Shape` lacks the required method `area`
% Shape i { @ area i n → f { 0.0 } }         // error: `area` has the type `(@ f i)`, but the trait declares `(@ i i)`
% Shape b { @ area b x → i { 0 } }
% Shape b { @ area b x → i { 1 } }           // error: is defined twice
% Drop Point { @ drop Point self → i { 0 } } // error: its method is `@ drop Point self → v`

@ main → i {
    : Reply r @ Reply { Ok 200 }
    ?? r { Ok n → {}  Failed → {} }          // error: the match is not exhaustive: no arm covers `Moved`
    ?? r { Ok 200 → {}  Moved → {}  Failed → {} } // error: no arm covers `Ok`
    ?? r { Failed → {}  Failed → {}  _ → {} } // error: duplicate arm for `Failed`
    ?? r { _ → {}  Failed → {} }             // warning: this arm is never reached
    ?? r { Faild → {}  _ → {} }              // error: `Reply` has no variant `Faild`
    ?? r { Ok a b → {}  _ → {} }             // error: `Ok` takes 1 payload, but 2 are given
    ?? r { Moved 1 → {}  _ → {} }            // error: expected `s`, found `i`
    ?? 1.5 { _ → {} }                        // error: `??` takes an enum, an Option, a Result or `b`
    : Reply a @ Reply { Ok `text` }          // error: expected `i`, found `s`
    : Reply b @ Reply { Gone }               // error: `Reply` has no variant `Gone`
    : Reply c Ok                             // error: the variant `Ok` has a payload
    ( area `text` )                          // error: `area` is not implemented for `s`
    ^ 0
}
