// Functions on `? A`. Those that give the value take the Option over.

@ opt_is_some [A] ?A option → b {
    ?? option { T _ → T  F → F }
}

@ opt_is_none [A] ?A option → b {
    ?? option { T _ → F  F → T }
}

// Panics with `message` on None.
@ opt_expect [A] ?A option s message → A {
    ?? option { T value → value  F → ( nurl_panic message ) }
}

@ opt_unwrap [A] ?A option → A { ( opt_expect [A] option `opt_unwrap on a None value` ) }

@ opt_unwrap_or [A] ?A option A fallback → A {
    ?? option { T value → value  F → fallback }
}

@ opt_unwrap_or_else [A] ?A option ( @ A ) fallback → A {
    ?? option { T value → value  F → ( fallback ) }
}

@ opt_ok_or [A E] ?A option E error → !A E {
    ?? option { T value → @ !A E { T value }  F → @ !A E { F error } }
}

@ opt_map [A B] ?A option ( @ B A ) change → ?B {
    ?? option { T value → @ ?B { T ( change value ) }  F → @ ?B { F } }
}

@ opt_and_then [A B] ?A option ( @ ?B A ) next → ?B {
    ?? option { T value → ( next value )  F → @ ?B { F } }
}
