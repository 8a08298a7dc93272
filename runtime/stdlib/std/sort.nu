// Sorting and searching a `Vec`, by a closure that is negative, zero or positive for less, equal
// or greater.

$ `stdlib/core/vec.nu`
$ `stdlib/core/option.nu`

// A quicksort, in place, that turns to heapsort where its pivots are bad, so it never takes
// quadratic time. Equal elements may change their order.
@ sort_by [A] ( Vec A ) vec (@ i A A) compare → v {
    : ~ i rounds 0
    : ~ i length ( vec_len [A] vec )
    ~ > length 0 { = rounds + rounds 3  = length >> length 1 }
    ( __quicksort [A] ( vec_data [A] vec ) 0 - ( vec_len [A] vec ) 1 rounds compare )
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

// Sorts from `first` to `last`, both included, partitioning no element more than `rounds` times.
// It recurses into the smaller side, and it stays in range even if `compare` is no ordering.
@ __quicksort [A] *A data i first i last i rounds (@ i A A) compare → v {
    : ~ i low first
    : ~ i high last
    : ~ i rounds_left rounds
    ~ > - high low 12 {
        ? == rounds_left 0 { ^ ( __sort_as_heap [A] data low high compare ) } {}
        = rounds_left - rounds_left 1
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
            ( __quicksort [A] data low right rounds_left compare )
            = low left
        } {
            ( __quicksort [A] data left high rounds_left compare )
            = high right
        }
    }
    ( __insertion_sort [A] data low high compare )
}

@ __sort_as_heap [A] *A data i first i last (@ i A A) compare → v {
    : ~ i parent + first >> - last first 1
    ~ >= parent first {
        ( __sort_sink [A] data first parent last compare )
        = parent - parent 1
    }
    : ~ i end last
    ~ > end first {
        : A greatest . data first
        = . data first . data end
        = . data end greatest
        = end - end 1
        ( __sort_sink [A] data first first end compare )
    }
}

// Moves the element at `start` down the heap that lies from `first` to `last`.
@ __sort_sink [A] *A data i first i start i last (@ i A A) compare → v {
    : A held . data start
    : ~ i gap start
    : ~ i child 0
    ~ <= { = child + - * gap 2 first 1 } last {
        ? & < child last < ( compare . data child . data + child 1 ) 0 { = child + child 1 } {}
        ? >= ( compare held . data child ) 0 { ^ {} } {}
        = . data gap . data child
        = . data child held
        = gap child
    }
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
