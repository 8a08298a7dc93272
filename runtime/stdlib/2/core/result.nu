// Functions on `! A E`. Those that give a payload take the Result over.

@ res_is_ok [A E] !A E result → b {
    ?? result { T _ → T  F _ → F }
}

@ res_is_err [A E] !A E result → b {
    ?? result { T _ → F  F _ → T }
}

// Panics with `message` on an error.
@ res_expect [A E] !A E result s message → A {
    ?? result { T value → value  F _ → ( nurl_panic message ) }
}

@ res_unwrap [A E] !A E result → A { ( res_expect [A E] result `res_unwrap on an Err value` ) }

@ res_unwrap_or [A E] !A E result A fallback → A {
    ?? result { T value → value  F _ → fallback }
}

@ res_unwrap_or_else [A E] !A E result ( @ A E ) fallback → A {
    ?? result { T value → value  F error → ( fallback error ) }
}

@ res_ok [A E] !A E result → ?A {
    ?? result { T value → @ ?A { T value }  F _ → @ ?A { F } }
}

@ res_err [A E] !A E result → ?E {
    ?? result { T _ → @ ?E { F }  F error → @ ?E { T error } }
}

@ res_map [A B E] !A E result ( @ B A ) change → !B E {
    ?? result {
        T value → @ !B E { T ( change value ) }
        F error → @ !B E { F error }
    }
}

@ res_and_then [A B E] !A E result ( @ !B E A ) next → !B E {
    ?? result {
        T value → ( next value )
        F error → @ !B E { F error }
    }
}

@ res_map_err [A E G] !A E result ( @ G E ) change → !A G {
    ?? result {
        T value → @ !A G { T value }
        F error → @ !A G { F ( change error ) }
    }
}
