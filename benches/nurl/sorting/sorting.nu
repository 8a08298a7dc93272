// A generic merge sort over slices, ordered by a trait.

: Record { i key  i serial }

% Ordered [T] { @ before T a T b → b }
% Ordered Record { @ before Record a Record b → b { < . a key . b key } }

@ merge_sort [A] [A items [A spare i low i high → v {
    ? < - high low 2 { ^ {} } {}
    : i middle / + low high 2
    ( merge_sort [A] items spare low middle )
    ( merge_sort [A] items spare middle high )
    : ~ i left low
    : ~ i right middle
    : ~ i to low
    ~ < to high {
        ? | == left middle & < right high ( before . items right . items left ) {
            = . spare to . items right
            = right + right 1
        } {
            = . spare to . items left
            = left + left 1
        }
        = to + to 1
    }
    = to low
    ~ < to high { = . items to . spare to  = to + to 1 }
}

@ records i count → [Record { @ [Record { ( nurl_zalloc * count Z Record ) count } }

@ main → i {
    : i count 2500000
    : [Record items ( records count )
    : [Record spare ( records count )
    : ~ i seed 42
    : ~ i at 0
    ~ < at count {
        = seed % * seed 48271 2147483647
        = . items at @ Record { % seed 1000000 at }
        = at + at 1
    }
    ( merge_sort [Record] items spare 0 count )
    : ~ i checksum 0
    ~ record items { = checksum % + * checksum 31 . record serial 1000000007 }
    ( nurl_print_int checksum )
    ( nurl_free . items ptr )
    ( nurl_free . spare ptr )
    ^ 0
}
