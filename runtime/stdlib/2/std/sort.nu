// Sorting and searching a `Vec`, by a closure that is negative, zero or positive for less, equal
// or greater. Elements only ever change places, so each has one owner if the closure panics.

$ `stdlib/core/vec.nu`
$ `stdlib/core/option.nu`

// An introsort, which never takes quadratic time. Equal elements may change their order.
@ sort_by [A] ( Vec A ) vec ( @ i A A ) compare → v {
    : i length ( vec_len [A] vec )
    : ~ i bits 0
    ~ > >> length bits 0 { = bits + bits 1 }
    ( __sort_range [A] vec 0 length * 2 bits compare )
}

// The index of an element that equals `sought`, in a sorted vector.
@ binary_search [A] ( Vec A ) vec A sought ( @ i A A ) compare → ?i {
    : ~ i start 0
    : ~ i end ( vec_len [A] vec )
    ~ < start end {
        : i middle + start >> - - end 1 start 1
        : i order ( compare ( vec_at [A] vec middle ) sought )
        ? == order 0 { ^ @ ?i { T middle } } {}
        ? < order 0 { = start + middle 1 } { = end middle }
    }
    @ ?i { F }
}

@ __precedes [A] ( Vec A ) vec i first i second ( @ i A A ) compare → b {
    < ( compare ( vec_at [A] vec first ) ( vec_at [A] vec second ) ) 0
}

// Swaps two elements if the second precedes the first, and tells whether it did.
@ __order_pair [A] ( Vec A ) vec i first i second ( @ i A A ) compare → b {
    && ( __precedes [A] vec second first compare ) ( vec_swap [A] vec first second )
}

// Sorts from `start` up to but without `end`, by heapsort once `splits` have not been enough.
@ __sort_range [A] ( Vec A ) vec i start i end i splits ( @ i A A ) compare → v {
    ? <= - end start 12 { ^ ( __sort_by_insertion [A] vec start end compare ) } {}
    ? == splits 0 { ^ ( __sort_by_heap [A] vec start - end start compare ) } {}
    : i pivot ( __partition [A] vec start - end 1 compare )
    ( __sort_range [A] vec start pivot - splits 1 compare )
    ( __sort_range [A] vec + pivot 1 end - splits 1 compare )
}

// Splits a range about the median of its ends and its middle, and gives that element's new place.
@ __partition [A] ( Vec A ) vec i first i last ( @ i A A ) compare → i {
    : i middle + first >> - last first 1
    ( __order_pair [A] vec first middle compare )
    ? ( __order_pair [A] vec middle last compare ) {
        ( __order_pair [A] vec first middle compare )
    } {}
    ( vec_swap [A] vec first middle )
    : ~ i low + first 1
    : ~ i high last
    ~ T {
        ~ && <= low high ( __precedes [A] vec low first compare ) { = low + low 1 }
        ~ && <= low high ( __precedes [A] vec first high compare ) { = high - high 1 }
        ? >= low high { break } {}
        ( vec_swap [A] vec low high )
        = low + low 1
        = high - high 1
    }
    ( vec_swap [A] vec first high )
    high
}

@ __sort_by_insertion [A] ( Vec A ) vec i start i end ( @ i A A ) compare → v {
    : ~ i sorted + start 1
    ~ < sorted end {
        : ~ i place sorted
        ~ && > place start ( __order_pair [A] vec - place 1 place compare ) { = place - place 1 }
        = sorted + sorted 1
    }
}

@ __sort_by_heap [A] ( Vec A ) vec i start i count ( @ i A A ) compare → v {
    : ~ i node >> count 1
    ~ > node 0 {
        = node - node 1
        ( __sift_down [A] vec start count node compare )
    }
    : ~ i size - count 1
    ~ > size 0 {
        ( vec_swap [A] vec start + start size )
        ( __sift_down [A] vec start size 0 compare )
        = size - size 1
    }
}

// Lowers `node` in the heap of `size` elements that begins at `start`.
@ __sift_down [A] ( Vec A ) vec i start i size i node ( @ i A A ) compare → v {
    : i left + * node 2 1
    ? >= left size { ^ } {}
    : b goes_right && < + left 1 size ( __precedes [A] vec + start left + + start left 1 compare )
    : i child ? goes_right + left 1 left
    ? ( __order_pair [A] vec + start child + start node compare ) {
        ( __sift_down [A] vec start size child compare )
    } {}
}
