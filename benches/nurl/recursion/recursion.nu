// Recursion on integers: Takeuchi's function, and counting the solutions of n queens.

@ tak i x i y i z → i {
    ? < y x
        ( tak ( tak - x 1 y z ) ( tak - y 1 z x ) ( tak - z 1 x y ) )
        z
}

@ queens i all i columns i left i right → i {
    ? == columns all { ^ 1 } {}
    : ~ i count 0
    : ~ i open & all ~ | columns | left right
    ~ != open 0 {
        : i bit & open - 0 open
        = open - open bit
        = count + count ( queens all | columns bit << | left bit 1 >> | right bit 1 )
    }
    count
}

@ main → i {
    ( nurl_print_int ( tak 32 20 10 ) )
    ( nurl_print_int ( queens - << 1 13 1 0 0 0 ) )
    ^ 0
}
