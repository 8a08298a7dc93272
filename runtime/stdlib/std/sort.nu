// Sorting and searching a `Vec`, by a closure that is negative, zero or positive for less, equal
// or greater.

$ `stdlib/core/vec.nu`
$ `stdlib/core/option.nu`

// A quicksort, in place. Equal elements may change their order.
@ sort_by [A] ( Vec A ) vec (@ i A A) compare → v {
    ( __quicksort [A] ( vec_data [A] vec ) 0 - ( vec_len [A] vec ) 1 compare )
}

// The index of an element that equals `sought`, in a sorted vector.
@ binary_search [A] ( Vec A ) vec A sought (@ i A A) compare → ?i {
    : ~ i low 0
    : ~ i high - ( vec_len [A] vec ) 1
    ~ <= low high {
        : i middle + low >> - high low 1
        : i order ( compare . ( vec_data [A] vec ) middle sought )
        ? == order 0 { ^ @ ?i { T middle } } {}
        ? < order 0 { = low + middle 1 } { = high - middle 1 }
    }
    @ ?i { F }
}

// Sorts from `first` to `last`, both included. It recurses into the smaller side, so the stack
// stays shallow, and it stays in range even if `compare` is no ordering.
@ __quicksort [A] *A data i first i last (@ i A A) compare → v {
    : ~ i low first
    : ~ i high last
    ~ > - high low 12 {
        : A pivot ( __median [A] . data low . data + low >> - high low 1 . data high compare )
        : ~ i left low
        : ~ i right high
        ~ <= left right {
            ~ & < left high < ( compare . data left pivot ) 0 { = left + left 1 }
            ~ & > right low > ( compare . data right pivot ) 0 { = right - right 1 }
            ? <= left right {
                : A held . data left
                = . data left . data right
                = . data right held
                = left + left 1
                = right - right 1
            } {}
        }
        // Only a `compare` that contradicts itself can leave one side as large as the whole.
        ? | <= left low >= right high { ^ {} } {}
        ? < - right low - high left {
            ( __quicksort [A] data low right compare )
            = low left
        } {
            ( __quicksort [A] data left high compare )
            = high right
        }
    }
    ( __insertion_sort [A] data low high compare )
}

@ __median [A] A first A second A third (@ i A A) compare → A {
    : b rises < ( compare first second ) 0
    ? == rises < ( compare second third ) 0 second
    ? == rises < ( compare first third ) 0 third
    first
}

@ __insertion_sort [A] *A data i first i last (@ i A A) compare → v {
    : ~ i next + first 1
    ~ <= next last {
        : A held . data next
        : ~ i gap next
        ~ & > gap first > ( compare . data - gap 1 held ) 0 {
            = . data gap . data - gap 1
            = gap - gap 1
        }
        = . data gap held
        = next + next 1
    }
}
