// Functions on `! A E`.

@ res_is_ok [A E] ! A E result → b {
    ?? result { T → T  F → F }
}

@ res_is_err [A E] ! A E result → b {
    ?? result { T → F  F → T }
}

@ res_unwrap_or [A E] ! A E result A fallback → A {
    ?? result { T value → value  F → fallback }
}

@ res_map [A B E] ! A E result (@ B A) change → ! B E {
    @ ! B E { T ( change \ result ) }
}

@ res_and_then [A B E] ! A E result (@ ! B E A) next → ! B E {
    ( next \ result )
}

@ res_map_err [A E G] ! A E result (@ G E) change → ! A G {
    ?? result {
        T value → @ ! A G { T value }
        F error → @ ! A G { F ( change error ) }
    }
}
