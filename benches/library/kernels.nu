// Small functions, so that the cost of a call is what shows.

@ step i state → i { & + * state 6364136223846793005 1442695040888963407 9223372036854775807 }

@ fraction i state → f { / # f >> state 10 9007199254740992.0 }

@ blend f mean f sample f weight → f { + mean * - sample mean weight }

@ dot [f left [f right → f {
    : ~ f sum 0.0
    : ~ i k 0
    ~ < k . left length {
        = sum + sum * . left k . right k
        = k + k 1
    }
    ^ sum
}
