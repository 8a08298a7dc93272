// Functions on `? A`.

@ opt_is_some [A] ?A option → b {
    ?? option { T → T  F → F }
}

@ opt_is_none [A] ?A option → b {
    ?? option { T → F  F → T }
}

@ opt_unwrap_or [A] ?A option A fallback → A {
    ?? option { T value → value  F → fallback }
}

@ opt_map [A B] ?A option (@ B A) change → ?B {
    @ ?B { T ( change \ option ) }
}

@ opt_and_then [A B] ?A option (@ ?B A) next → ?B {
    ( next \ option )
}
